//! Impedances, matrices of capacitances and floating conductors, against closed forms.

use std::f64::consts::{PI, TAU};

use super::*;

const ETA_0: f64 = 376.730_313;

/// Hammerstad and Jensen's impedance and effective permittivity, for a strip `u` times as wide as it is high.
fn hammerstad_jensen(u: f64, epsilon: f64) -> [f64; 2] {
    let f = 6.0 + (TAU - 6.0) * (-(30.666 / u).powf(0.7528)).exp();
    let in_air = ETA_0 / TAU * (f / u + (1.0 + 4.0 / (u * u)).sqrt()).ln();
    let a = 1.0
        + ((u.powi(4) + (u / 52.0).powi(2)) / (u.powi(4) + 0.432)).ln() / 49.0
        + (1.0 + (u / 18.1).powi(3)).ln() / 18.7;
    let b = 0.564 * ((epsilon - 0.9) / (epsilon + 3.0)).powf(0.053);
    let effective = (epsilon + 1.0) / 2.0 + (epsilon - 1.0) / 2.0 * (1.0 + 10.0 / u).powf(-a * b);
    [in_air / effective.sqrt(), effective]
}

#[test]
fn a_microstrip_has_the_published_impedance() {
    let mut checks = Checks::default();
    for (width, epsilon) in [(2.0, 4.4), (0.6, 9.8), (5.0, 2.2)] {
        // The formulas are for an open line, so the box is made large.
        let changes = json!({
            "domain.min": [-60, 0], "domain.max": [60, 60], "mesh.h": 6, "mesh.adapt.unknowns": 8000,
            "regions.0.where.min": [-60, 0], "regions.0.where.max": [60, 1], "regions.0.epsilon": epsilon,
            "sheets.0.points": [[-width / 2.0, 1], [width / 2.0, 1]],
        });
        let report = run(&built_in("microstrip", changes));
        let [impedance, effective] = hammerstad_jensen(width, epsilon);
        checks.within("impedance", report.impedance.unwrap() / impedance, 0.99..1.01);
        checks.within("epsilon", report.effective_epsilon.unwrap() / effective, 0.99..1.01);
    }
}

#[test]
fn a_coaxial_line_has_its_impedance_whatever_its_potentials() {
    let filling = json!([{ "where": { "shape": "disc", "radius": 2 }, "epsilon": 2.25 }]);
    for potential in [0.0, 1.0, -7.0] {
        let changes = json!({ "method.degree": 4, "mesh.h": 0.15, "regions": filling, "exact": null, "walls.inner.potential": potential });
        let report = run(&built_in("coaxial-line", changes));
        let exact = ETA_0 / (2.0 * PI * 1.5) * 2.5f64.ln();
        assert!((report.impedance.unwrap() / exact - 1.0).abs() < 1e-6, "{report:?}");
        assert!((report.effective_epsilon.unwrap() - 2.25).abs() < 1e-9);
    }
}

/// A core of radius 0.2, a screen from 0.5 to 0.6, and a jacket at 1. Inside the screen, epsilon is 3.
fn triaxial(screen: Value) -> Scene {
    let disc = |radius: f64, name: &str| json!({ "shape": "disc", "radius": radius, "name": name });
    let ring = json!({ "shape": "difference", "of": [{ "shape": "disc", "radius": 0.6 }, { "shape": "disc", "radius": 0.5 }], "name": "screen" });
    Scene::from_value(json!({
        "domain": { "shape": "difference", "of": [disc(1.0, "jacket"), ring, disc(0.2, "core")] },
        "regions": [{ "where": { "shape": "disc", "radius": 0.55 }, "epsilon": 3 }],
        "walls": { "core": { "potential": 1 }, "screen": screen, "jacket": "pec" },
        "mesh": { "h": 0.08 }, "method": { "name": "poisson", "degree": 4 }, "probes": [[0.8, 0]],
    }))
    .unwrap()
}

/// Inside the screen, and outside it.
fn triaxial_gaps() -> [f64; 2] {
    [3.0 * TAU / 2.5f64.ln(), TAU / (1.0f64 / 0.6).ln()]
}

#[test]
fn three_concentric_conductors_have_their_exact_matrix() {
    let [inner, outer] = triaxial_gaps();
    let exact = [[inner, -inner, 0.0], [-inner, inner + outer, -outer], [0.0, -outer, outer]];
    let found = run(&triaxial(json!("pec"))).capacitances.unwrap();
    let names = ["core", "screen", "jacket"];
    for (row, a) in exact.iter().zip(names) {
        for (exact, b) in row.iter().zip(names) {
            assert!((found[a][b] - exact).abs() < 1e-6, "{a} {b} {found:?}");
        }
    }
}

#[test]
fn the_matrix_is_symmetric_and_each_row_sums_to_zero() {
    let report = run(&built_in("coupled-strips", json!({ "sheets.1.points.1": [3.5, 1.4] })));
    let found = report.capacitances.unwrap();
    assert_eq!(found.len(), 3);
    for (a, row) in &found {
        assert!(row.values().sum::<f64>().abs() < 1e-9, "{found:?}");
        assert!(row.iter().all(|(b, entry)| (entry - found[b][a]).abs() < 1e-12 && (*entry > 0.0) == (a == b)));
    }
}

#[test]
fn a_floating_screen_divides_the_potential() {
    let [inner, outer] = triaxial_gaps();
    let report = run(&triaxial(json!("floating")));
    let screen = inner / (inner + outer);
    assert!((report.capacitance.unwrap() - screen * outer).abs() < 1e-6, "{report:?}");
    assert!((report.probes[0].value - screen * 0.8f64.ln() / 0.6f64.ln()).abs() < 1e-5);

    let unnamed =
        json!({ "walls": { "core": { "potential": 1 }, "jacket": "pec", "default": "floating" } });
    let unnamed = run(&triaxial(json!("pec")).with(&unnamed).unwrap());
    assert!((unnamed.capacitance.unwrap() - screen * outer).abs() < 1e-6, "{unnamed:?}");

    let adrift = json!({ "walls.core": "floating", "walls.jacket": "floating" });
    let adrift = triaxial(json!("floating")).with(&adrift).unwrap();
    let error = CheckedSimulation::new(&adrift, &Resources::default()).map(drop).unwrap_err();
    assert!(error.message.contains("any constant could be added"), "{error}");
}
