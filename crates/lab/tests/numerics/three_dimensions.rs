use std::f64::consts::PI;

use curlscope_analysis::report::MeshReport;
use curlscope_simulation::readings;

use super::*;

const SIX: &[&str] = &["ex", "ey", "ez", "hx", "hy", "hz"];

/// The cube's (1, 1, 1) mode with E along (1, 1, -2), written out.
fn cube(changes: Value) -> Scene {
    let (c, s) = ("cos(sqrt(3) pi t)", "sqrt(3) sin(sqrt(3) pi t)");
    let exact = json!({
        "ex": format!("cos(pi x) sin(pi y) sin(pi z) {c}"),
        "ey": format!("sin(pi x) cos(pi y) sin(pi z) {c}"),
        "ez": format!("-2 sin(pi x) sin(pi y) cos(pi z) {c}"),
        "hx": format!("sin(pi x) cos(pi y) cos(pi z) {s}"),
        "hy": format!("-cos(pi x) sin(pi y) cos(pi z) {s}"),
    });
    built_in("cube", json!({ "mode": null, "exact": exact })).with(&changes).unwrap()
}

fn distorted(h: f64) -> Scene {
    cube(
        json!({ "mesh": { "distortion": "sine", "h": h }, "method": { "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5 } }),
    )
}

#[test]
fn the_cubes_mode_converges_on_tetrahedra() {
    let mut checks = Checks::default();
    for (flux, error, order) in [
        ("muscl", 0.013, 1.7),
        ("truly-upwind", 0.022, 1.7),
        ("geometric", 0.07, 1.7),
        ("godunov", 0.27, 0.85),
    ] {
        let found = study(&cube(json!({ "method.flux": flux })), &[1.0 / 8.0, 1.0 / 16.0]);
        checks.within(flux, finest(&found).relative.unwrap(), ..error);
        checks.within(flux, found.order.unwrap(), order..);
    }
}

fn no_flux_grows_from_noise(pass: Pass) {
    let mut checks = Checks::default();
    let gmsh = std::fs::read_to_string(path("tests/fixtures/meshes/cube.msh")).unwrap();
    for (name, changes) in [
        ("Gmsh", json!({ "mesh": { "gmsh": gmsh }, "domain": null })),
        (
            "jittered",
            json!({ "mesh": { "kind": "jittered", "h": 0.25 }, "walls": { "default": "pmc", "left": "absorbing", "top": "pec" } }),
        ),
        ("ball", json!({ "mesh.h": 0.5, "domain": { "shape": "ball", "radius": 1 } })),
        (
            "cylinder",
            json!({ "mesh.h": 0.4, "domain": { "shape": "cylinder", "radius": 1, "height": 1 } }),
        ),
    ] {
        for flux in ["godunov", "muscl", "centred", "truly-upwind", "geometric"] {
            if pass.skips(matches!(name, "jittered" | "ball")) {
                continue;
            }

            let scene = cube(changes.clone())
                .with(&json!({ "method.flux": flux, "method.stepper": "ssp-rk3" }))
                .unwrap();
            let mut simulation = start(&with_noise(scene, SIX));
            let early = march(&mut simulation, 1000);
            checks.within(
                format!("{name} {flux}"),
                march(&mut simulation, 1500),
                ..1.001 * early.min(1.0),
            );
        }
    }
}
in_two_passes!(no_flux_grows_from_noise);

#[test]
fn centred_leapfrog_conserves_energy_in_a_material() {
    let regions = json!([{ "where": { "shape": "ball", "radius": 0.7 }, "epsilon": 3, "mu": 2 }]);
    let changes = json!({ "mesh": { "kind": "jittered", "h": 0.25 }, "method.flux": "centred", "method.stepper": "leapfrog", "regions": regions });
    assert!((march(&mut start(&with_noise(cube(changes), SIX)), 2000) - 1.0).abs() < 1e-12);
}

#[test]
fn a_pulse_meets_glass_and_leaves_by_absorbing_walls() {
    let mut checks = Checks::default();
    let scene = built_in(
        "interface",
        json!({
            "domain": { "shape": "box", "min": [-2, 0, 0], "max": [1, 0.05, 0.05] },
            "regions.0.where": { "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1] },
            "walls": { "default": "pec", "front": "pmc", "back": "pmc", "left": "absorbing", "right": "absorbing" },
            "mesh": { "h": 0.025 },
        }),
    );
    for method in [json!({}), json!({ "flux": "truly-upwind" }), json!({ "name": "mimetic" })] {
        let mut simulation = start(&scene.with(&json!({ "method": method })).unwrap());
        checks.within(
            &method,
            run_to_end(&mut simulation, &mut |_| {}).error.unwrap().relative.unwrap(),
            ..0.1,
        );
        let steps = simulation.total_steps() as usize;
        checks.within("energy left", march(&mut simulation, steps), ..2e-3);
    }
}

#[test]
fn both_methods_answer_a_current_alike() {
    // Driving the (1, 1, 0) pattern with sin(t) gives Ez = (cos(w t) - cos t) / (w² - 1), w² = 2 pi².
    let source = json!([{ "kind": "current", "jz": "sin(pi x) sin(pi y) sin(t)" }]);
    let exact = ((2f64.sqrt() * PI * 0.7).cos() - 0.7f64.cos()) / (2.0 * PI * PI - 1.0);
    for name in ["fvtd", "mimetic"] {
        let changes = json!({ "exact": null, "sources": source, "mesh.h": 1.0 / 15.0, "method.name": name, "end_time": 0.7, "probes": [[0.5, 0.5, 0.5]] });
        let value = run(&cube(changes)).probes[0].value;
        assert!((value / exact - 1.0).abs() < 0.03, "{name}: {value} {exact}");
    }
}

#[test]
fn mimetic_hexahedra_keep_their_order_and_their_invariants() {
    let mut checks = Checks::default();
    checks.within(
        "order",
        study(&distorted(0.1), &[1.0 / 6.0, 1.0 / 12.0, 1.0 / 18.0]).order.unwrap(),
        1.85..,
    );
    let mut simulation = start(&distorted(1.0 / 6.0));
    checks.within("energy drift", (march(&mut simulation, 2000) - 1.0).abs(), ..1e-10);
    checks.within("div B", readings::div_b(&mut simulation).unwrap(), ..1e-10);
}

#[test]
fn the_cube_has_its_resonances_and_no_others() {
    let scene = distorted(1.0 / 12.0)
        .with(&json!({ "method": { "name": "modes", "basis": "mimetic", "count": 6 } }))
        .unwrap();
    let report = run(&scene);
    for (k, exact) in report.wavenumbers.unwrap().into_iter().zip([2.0, 2.0, 2.0, 3.0, 3.0, 5.0]) {
        assert!(((k / PI).powi(2) / exact - 1.0).abs() < 0.03, "{k}");
    }
    assert_eq!(report.zero_modes, Some(11 * 11 * 11));
}

#[test]
fn round_solids_have_their_volumes() {
    for (domain, volume) in [
        (json!({ "shape": "ball", "radius": 1 }), 4.0 * PI / 3.0),
        (json!({ "shape": "cylinder", "radius": 1, "height": 2 }), 2.0 * PI),
    ] {
        let report =
            MeshReport::of(start(&cube(json!({ "domain": domain, "mesh.h": 0.125 }))).domain());
        assert!(
            (report.measure / volume - 1.0).abs() < 0.01 && report.quality.min > 0.2,
            "{report:?}"
        );
    }
}
