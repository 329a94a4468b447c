//! Impedances, matrices of capacitances and floating conductors, against closed forms.

use std::f64::consts::{PI, TAU};

use super::*;

const ETA_0: f64 = 376.730_313;

/// K(k') / K(k), the ratio of complete elliptic integrals, by the arithmetic-geometric mean.
fn elliptic_ratio(k: f64) -> f64 {
    let mean =
        |b: f64| (0..12).fold((1.0, b), |(a, b): (f64, f64), _| ((a + b) / 2.0, (a * b).sqrt())).0;
    mean((1.0 - k * k).sqrt()) / mean(k)
}

/// The impedance of a thin strip midway between planes that are 1 apart, by a conformal map.
pub fn stripline_impedance(width: f64, epsilon: f64) -> f64 {
    ETA_0 / (4.0 * epsilon.sqrt()) * elliptic_ratio((PI * width / 2.0).tanh())
}

/// Cohn's odd and even impedances of two such strips (IRE Transactions on MTT 3, 1955).
fn cohn(width: f64, gap: f64, epsilon: f64) -> [f64; 2] {
    let [inner, outer] = [width, width + gap].map(|length| (PI * length / 2.0).tanh());
    [inner / outer, inner * outer].map(|k| ETA_0 / (4.0 * epsilon.sqrt()) * elliptic_ratio(k))
}

/// Strips of these widths, on either side of a gap, between planes that are 1 apart.
fn coupled_stripline([left, right]: [f64; 2], gap: f64, walls: Value) -> Scene {
    let outer = json!({ "shape": "rectangle", "min": [-4, -0.5], "max": [4, 0.5], "name": "box" });
    let strip =
        |name: &str, from: f64, to: f64| json!({ "name": name, "points": [[from, 0], [to, 0]] });
    Scene::from_value(json!({
        "domain": outer, "regions": [{ "where": "box", "epsilon": 2.2 }], "walls": walls,
        "sheets": [strip("a", -gap / 2.0 - left, -gap / 2.0), strip("b", gap / 2.0, gap / 2.0 + right)],
        "mesh": { "h": 0.4, "adapt": { "unknowns": 3000 } }, "method": { "name": "poisson", "degree": 2 },
    }))
    .unwrap()
}

#[test]
fn a_coupled_pair_has_cohns_impedances_however_it_is_driven() {
    let mut checks = Checks::default();
    let volts = |potential: f64| json!({ "potential": potential });
    for (width, gap, walls) in [
        (0.5, 0.2, json!({ "a": volts(1.0), "b": "pec" })),
        (1.0, 0.05, json!({ "a": volts(1.0), "b": volts(-1.0) })),
        (0.3, 1.0, json!({ "a": "floating", "b": volts(1.0) })),
        (0.5, 0.1, json!({ "a": volts(1.0), "b": volts(1.0) })),
        (0.5, 0.2, json!({ "a": volts(1.0), "b": "pec", "box": "pec" })),
    ] {
        let report = run(&coupled_stripline([width; 2], gap, walls));
        let [odd, even] = cohn(width, gap, 2.2);
        checks.within("odd", report.odd_impedance.unwrap() / odd, 0.995..1.005);
        checks.within("even", report.even_impedance.unwrap() / even, 0.995..1.005);
        checks.within(
            "differential",
            report.differential_impedance.unwrap() / (2.0 * odd),
            0.995..1.005,
        );
    }
}

#[test]
fn a_pair_that_is_not_symmetric_has_no_odd_and_even_impedances() {
    let driven = json!({ "a": { "potential": 1 }, "b": "pec" });
    let unequal = coupled_stripline([0.5, 0.51], 0.2, driven.clone());
    let half_filled =
        json!({ "regions.0.where": { "shape": "rectangle", "min": [-4, -0.5], "max": [0, 0.5] } });
    let half_filled = coupled_stripline([0.5; 2], 0.2, driven).with(&half_filled).unwrap();
    // On so coarse a mesh, the self-capacitances differ by less than their errors.
    let raised = json!({ "sheets.1.points": [[0.1, 0.1], [0.6, 0.1]], "mesh": { "h": 0.2 }, "method.degree": 1 });
    let raised = unequal.with(&raised).unwrap();
    let adapted = |scene: Scene| scene.with(&json!({ "mesh.adapt.unknowns": 800 })).unwrap();
    for scene in [adapted(unequal), adapted(half_filled), raised] {
        let report = run(&scene);
        assert_eq!(report.odd_impedance, None);
        assert!(
            report.notes.iter().any(|note| note.contains("not a symmetric pair")),
            "{:?}",
            report.notes
        );
    }
}

#[test]
fn far_apart_each_microstrip_of_a_pair_is_a_single_line() {
    let strip =
        |name: &str, x: f64| json!({ "name": name, "points": [[x - 1.0, 1], [x + 1.0, 1]] });
    let report = run(&built_in(
        "microstrip",
        json!({
            "domain.min": [-90, 0], "domain.max": [90, 60], "mesh.h": 12, "mesh.adapt.unknowns": 4000,
            "regions.0.where.min": [-90, 0], "regions.0.where.max": [90, 1],
            "sheets": [strip("strip", -20.0), strip("other", 20.0)], "walls.other.potential": -1,
        }),
    ));
    let [single, _] = hammerstad_jensen(2.0, 4.4);
    for impedance in [report.odd_impedance, report.even_impedance] {
        assert!((impedance.unwrap() / single - 1.0).abs() < 0.005, "{report:?}");
    }
}

/// Hammerstad and Jensen's impedance and effective permittivity, for a strip `u` times as wide as it is high.
pub fn hammerstad_jensen(u: f64, epsilon: f64) -> [f64; 2] {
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
        assert!((report.inductance.unwrap() / (2e-7 * 2.5f64.ln()) - 1.0).abs() < 1e-6);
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
