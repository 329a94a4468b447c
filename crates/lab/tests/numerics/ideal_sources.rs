//! A point source tends to the ideal one as the mesh is refined, wherever it stands.

use std::f64::consts::{PI, TAU};

use curlscope_analysis::convergence::Measure;
use num_complex::Complex64;

use super::*;

/// Sommerfeld's integral for the probe of `source-on-interface`: its value at a whole period, and its amplitude.
const ON_INTERFACE: [f64; 2] = [0.5124, 1.791];

fn a_source_on_an_interface_tends_to_sommerfelds_integral(pass: Pass) {
    let mut checks = Checks::default();
    let [value, amplitude] = ON_INTERFACE;
    for (method, h, tolerance, is_quick) in [
        (json!({ "name": "helmholtz", "degree": 3 }), 0.12, 0.002, true),
        (json!({ "name": "helmholtz", "degree": 1 }), 0.02, 0.02, true),
        (json!({ "name": "mimetic" }), 0.0125, 0.025, false),
        (json!({ "name": "fvtd" }), 0.04, 0.02, false),
        (json!({ "name": "dg", "degree": 3 }), 0.2, 0.02, false),
    ] {
        if pass.skips(is_quick) {
            continue;
        }
        let report = run(&fault("source-on-interface", json!({ "method": method, "mesh.h": h })));
        checks.within(&method, (report.probes[0].value - value).abs() / amplitude, ..tolerance);
    }
}
in_two_passes!(a_source_on_an_interface_tends_to_sommerfelds_integral);

#[test]
#[ignore = "for npm run test:all"]
fn yees_scheme_keeps_second_order_with_a_source_on_an_interface() {
    let mut study =
        Study::new(&fault("source-on-interface", json!({})), &Resources::default(), Refine::H)
            .unwrap();
    [0.025, 0.02, 0.0125, 0.01].into_iter().for_each(|h| study.run(h, &mut |_, _| {}).unwrap());
    let findings = study.findings_of(Measure::Probe);
    let mut checks = Checks::default();
    checks.within("order", findings.order.unwrap(), 1.7..2.3);
    let miss = (findings.extrapolated.unwrap() - ON_INTERFACE[0]).abs();
    checks.within("miss", miss, ..findings.uncertainty.unwrap().min(0.01));
}

/// The Hankel function of the second kind and order 0, by its asymptotic series. It is good to 1e-5 from |z| = 6.
fn hankel(z: Complex64) -> Complex64 {
    let terms = (1..10).scan(Complex64::ONE, |term, k| {
        *term *= Complex64::I * f64::from((2 * k - 1) * (2 * k - 1)) / (8.0 * f64::from(k) * z);
        Some(*term)
    });
    (2.0 / (PI * z)).sqrt()
        * (-Complex64::I * (z - PI / 4.0)).exp()
        * (1.0 + terms.sum::<Complex64>())
}

#[test]
fn a_source_in_a_lossy_medium_has_the_hankel_functions_phase() {
    let k = Complex64::new(TAU * TAU, -30.0 * TAU).sqrt();
    let exact = Complex64::I * TAU / 4.0 * hankel(0.5 * k);
    let mut checks = Checks::default();
    for (degree, h, tolerance) in [(4, 0.12, 1e-4), (1, 0.02, 0.03)] {
        let report =
            run(&fault("source-in-lossy-medium", json!({ "method.degree": degree, "mesh.h": h })));
        checks.within(
            format!("degree {degree}"),
            (phasor(&report, 0) / exact - 1.0).norm(),
            ..tolerance,
        );
    }
}

#[test]
fn a_probe_inside_a_source_is_warned_of_until_the_mesh_gets_it_right() {
    let scene =
        fault("probe-near-source", json!({ "domain.min": [-0.3, -0.3], "domain.max": [0.3, 0.3] }));
    let found = phasor(&run(&warned_of(&scene, "probes.0")[0]), 0);
    let exact = Complex64::from_polar(1.957, 128.5f64.to_radians());
    Checks::default().within("error", (found / exact - 1.0).norm(), ..0.003);
}

#[test]
fn a_short_ramp_is_noted_as_it_leaves_a_charge() {
    let scene = fault("ramp-leaves-charge", json!({ "mesh.h": 0.05 }));
    let fixed =
        scene.edited(saying(start(&scene).notes(), "static charge").fixes[0].edits()).unwrap();
    // The steady wave changes sign in half a period, and a static field does not.
    let offset = |scene: &Scene| {
        let at = |t: f64| run(&scene.with(&json!({ "end_time": t })).unwrap()).probes[0].value;
        (at(8.0) + at(8.5)).abs() / 2.0
    };
    let mut checks = Checks::default();
    checks.within("with the short ramp", offset(&scene), 0.15..0.25);
    checks.within("after the fix", offset(&fixed), ..0.005);
    for neutral in [fixed, scene.with(&json!({ "sources.0.axis": "z" })).unwrap()] {
        assert_eq!(start(&neutral).notes(), []);
    }
}

#[test]
fn a_source_in_a_gap_one_cell_wide_radiates() {
    let changes = json!({ "domain.of.0.min": [-0.45, -0.45, -0.45], "domain.of.0.max": [0.45, 0.45, 0.45], "end_time": 1.5 });
    let report = run(&fault("feed-gap", changes));
    assert!(
        report.notes.iter().all(|note| !note.contains("cancels"))
            && report.energy.unwrap().end > 1.0
    );
}

#[test]
fn the_energy_round_a_point_source_has_no_limit() {
    let mut study = Study::new(
        &fault("probe-near-source", json!({ "method.degree": 2 })),
        &Resources::default(),
        Refine::H,
    )
    .unwrap();
    [0.4, 0.3, 0.2].into_iter().for_each(|h| study.run(h, &mut |_, _| {}).unwrap());
    saying(&study.findings_of(Measure::Energy).remarks, "is infinite");
}
