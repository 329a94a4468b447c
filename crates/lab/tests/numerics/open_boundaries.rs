//! The PML against evanescent waves, in tiny domains, and round imported meshes.

use std::f64::consts::{FRAC_2_PI, TAU};

use curlscope_simulation::export;
use num_complex::Complex64;

use super::*;

#[test]
fn a_grating_near_a_rayleigh_anomaly_has_the_field_that_rcwa_gives() {
    let report = run(&fault("grating-near-rayleigh", json!({})));
    let mut checks = Checks::default();
    for (k, exact) in [2.492, 0.655, 2.506, 0.510].into_iter().enumerate() {
        checks.within(format!("probe {k}"), (phasor(&report, k).norm() - exact).abs(), ..0.003);
    }
    assert!(report.remarks.iter().all(|note| !note.warning), "{:?}", report.notes);
}

/// A guide of width 1, driven in its first mode just below cut-off.
fn below_cut_off(method: Value) -> Scene {
    Scene::from_value(json!({
        "domain": { "shape": "rectangle", "min": [-1, 0], "max": [1, 1] }, "walls": { "left": "pml", "right": "pml" },
        "sources": [{ "kind": "guide-mode", "from": [0, 0], "to": [0, 1], "wavelength": 2.05, "ramp": 10 }],
        "mesh": { "h": 0.1 }, "method": method, "probes": [[0.5, 0.5], [0.95, 0.5]], "end_time": 60,
    }))
    .unwrap()
}

#[test]
fn an_evanescent_mode_decays_as_if_the_guide_had_no_end_or_is_warned_of() {
    let report = run(&below_cut_off(json!({ "name": "helmholtz", "degree": 3 })));
    let rate = ((TAU / 2.0).powi(2) - (TAU / 2.05).powi(2)).sqrt();
    let ratio = phasor(&report, 1) / phasor(&report, 0);
    Checks::default().within("error", (ratio - (-0.45 * rate).exp()).norm(), ..2e-3);
    saying(&run(&below_cut_off(json!({ "name": "mimetic" }))).remarks, "The PML sends back");
}

#[test]
fn a_pml_that_works_is_not_blamed_for_a_wall_that_is_lit_inside_it_or_for_its_own_stretching() {
    for (name, changes) in [
        ("double-slit", json!({ "method.name": "helmholtz", "mesh.h": 0.3 })),
        ("double-slit", json!({ "mesh.h": 0.2 })),
        ("guide-cut-off", json!({ "mesh.h": 2 })),
    ] {
        let notes = run(&built_in(name, changes)).notes;
        assert!(!notes.iter().any(|note| note.contains("sends back")), "{name}: {notes:?}");
    }
}

#[test]
fn a_domain_far_smaller_than_a_wavelength_has_the_field_of_open_space() {
    let mut checks = Checks::default();
    for (wavelength, degree, tolerance) in [(30.0, 1, 0.01), (1e3, 2, 0.002), (1e6, 3, 0.002)] {
        let changes = json!({ "unit": "m", "sources.0.wavelength": format!("{wavelength} m"), "probes": [[0.7, 0]], "mesh.h": 0.2, "method.degree": degree });
        let report = run(&fault("probe-near-source", changes));
        // The Hankel function to second order in its argument.
        let x = TAU / wavelength * 0.7;
        let bessel = 1.0 - x * x / 4.0;
        let neumann = FRAC_2_PI * (((x / 2.0).ln() + 0.577_215_664_9) * bessel + x * x / 4.0);
        let exact = Complex64::I * TAU / wavelength / 4.0 * Complex64::new(bessel, -neumann);
        checks.within(
            format!("wavelength {wavelength}"),
            (phasor(&report, 0) / exact - 1.0).norm(),
            ..tolerance,
        );
    }
}

#[test]
fn no_energy_is_left_in_an_empty_domain_in_te() {
    for changes in [json!({}), json!({ "method.alpha1": 0.5, "method.alpha2": 0.5 })] {
        let energy = run(&fault("pml-energy-te", changes)).energy.unwrap();
        Checks::default().within("share left", energy.end / energy.start, ..1e-5);
    }
}

#[test]
fn a_dielectric_that_meets_the_pml_is_meshed_as_finely_there() {
    for h in [0.059, 0.06, 0.061] {
        let domain = curlscope_solvers::build_domain(
            &fault("pml-coarse-in-dielectric", json!({ "mesh.h": h })),
            &Resources::default(),
        );
        Checks::default().within(
            format!("cells a wavelength at h = {h}"),
            1.0 / domain.unwrap().max_transit_time(),
            13.0..,
        );
    }
}

/// The scene on its own mesh, as that is read back from a Gmsh file that has no PML.
fn imported(scene: &Scene) -> Scene {
    let closed = scene.with(&json!({ "walls": { "default": "absorbing" } })).unwrap();
    let gmsh =
        export::gmsh(&curlscope_solvers::build_domain(&closed, &Resources::default()).unwrap());
    scene.with(&json!({ "domain": null, "mesh": { "gmsh": gmsh } })).unwrap()
}

#[test]
fn an_imported_mesh_gets_a_pml_and_scatters_as_mies_series_says() {
    let scene = Scene::from_value(json!({
        "domain": { "shape": "rectangle", "min": [-1.5, -1.5], "max": [1.5, 1.5] }, "walls": { "default": "pml" },
        "regions": [{ "where": { "shape": "disc", "radius": 0.5 }, "epsilon": 3 }], "mesh": { "h": 0.2 },
        "method": { "name": "helmholtz", "degree": 3 }, "sources": [{ "kind": "plane-wave", "wavelength": 1 }],
    }));
    let decibels = run(&imported(&scene.unwrap())).far_field.unwrap();
    let mut checks = Checks::default();
    for (degrees, exact) in [(0, 13.115), (90, 0.269), (180, 0.179)] {
        checks.within(format!("{degrees} degrees"), (decibels[degrees / 2] - exact).abs(), ..0.05);
    }
}

#[test]
fn an_imported_guides_walls_and_filling_carry_on_into_its_pml() {
    let changes = json!({ "walls.top": "pmc", "walls.bottom": "pmc", "sources.0.mode": 0, "mesh.h": 0.2,
        "regions": [{ "where": { "shape": "rectangle", "min": [-1, 0], "max": [1, 1] }, "epsilon": 2 }] });
    let scene = imported(
        &below_cut_off(json!({ "name": "helmholtz", "degree": 3 })).with(&changes).unwrap(),
    );
    let report = run(&scene.with(&json!({ "regions.0.where": "domain" })).unwrap());
    let delay = Complex64::cis(-0.45 * TAU / 2.05 * 2f64.sqrt());
    Checks::default().within(
        "error",
        (phasor(&report, 1) / phasor(&report, 0) - delay).norm(),
        ..2e-3,
    );
}
