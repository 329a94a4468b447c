//! Conducting regions in the time domain: shielding, scattering and loss.

use std::f64::consts::{PI, TAU};

use curlscope_simulation::measure::far_field;

use super::*;

const STEPPERS: [&str; 5] = ["euler", "lax-wendroff", "leapfrog", "ssp-rk3", "rk4"];

/// Each time-domain method, and finite volumes with each stepper.
fn every_way_to_step() -> Vec<Value> {
    let volumes = STEPPERS.map(|stepper| json!({ "stepper": stepper }));
    let others = [
        json!({ "name": "fetd" }),
        json!({ "name": "mimetic" }),
        json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5 }),
    ];
    volumes.into_iter().chain(others).collect()
}
#[test]
fn a_field_started_in_a_conductor_leaves_only_a_little_h() {
    // E dies at once, and leaves H = curl E / sigma: an energy of 0.125 * 2 pi² / sigma².
    let mut checks = Checks::default();
    for method in every_way_to_step() {
        for sigma in [2000.0, 5.8e7] {
            let energy = run(&fault(
                "conductor-energy",
                json!({ "method": method, "regions.0.sigma": sigma }),
            ))
            .energy
            .unwrap();
            checks.within(format!("{method} start"), energy.start, 0.123..0.127);
            checks.within(
                format!("{method} {sigma}"),
                energy.end * (sigma / PI).powi(2) / 0.25,
                0.9..1.1,
            );
        }
    }
}

fn copper_holds_no_field_and_scatters_like_a_wall(pass: Pass) {
    let mut checks = Checks::default();
    let probes = json!({ "probes": [[0, 0], [-0.55, 0], [0, 0.7]] });
    let hole = json!({ "regions": [], "probes": [[-0.55, 0], [0, 0.7]], "domain": { "shape": "difference", "of": [
        { "shape": "rectangle", "min": [-1, -1], "max": [1, 1] }, { "shape": "disc", "radius": 0.3 }] } });
    for polarisation in ["tm", "te"] {
        let scene = fault("copper-under-pml", probes.clone())
            .with(&json!({ "polarisation": polarisation, "end_time": 10.1 }))
            .unwrap();
        let wall = run(&scene.with(&hole).unwrap());
        for stepper in ["lax-wendroff", "leapfrog", "rk4"] {
            if pass.skips(stepper == "lax-wendroff") {
                continue;
            }

            let copper = run(&scene.with(&json!({ "method.stepper": stepper })).unwrap());
            let what = format!("{polarisation} {stepper}");
            checks.within(
                &what,
                copper.probes[0].value.abs(),
                ..if polarisation == "tm" { 1e-6 } else { 0.01 },
            );
            for k in 0..2 {
                checks.within(
                    &what,
                    copper.probes[k + 1].value - wall.probes[k].value,
                    -0.05..0.05,
                );
            }
            // The scattered field inside is minus the incident one.
            checks.within(
                &what,
                copper.energy.unwrap().end - wall.energy.unwrap().end - 0.09 * PI / 2.0,
                -0.05..0.05,
            );
        }
    }
}
in_two_passes!(copper_holds_no_field_and_scatters_like_a_wall);

#[test]
fn a_thin_plate_of_copper_stops_a_pulse_with_every_flux() {
    let mut checks = Checks::default();
    for flux in ["godunov", "muscl", "centred", "truly-upwind", "geometric"] {
        for (polarisation, initial) in [
            ("tm", json!({ "ez": "exp(-20(x - 1)^2)", "hy": "-exp(-20(x - 1)^2)" })),
            ("te", json!({ "ey": "exp(-20(x - 1)^2)", "hz": "exp(-20(x - 1)^2)" })),
        ] {
            let scene = fault(
                "staircase-loses-sheet",
                json!({
                    "domain": { "shape": "rectangle", "min": [0, 0], "max": [4, 0.2] }, "mesh": { "kind": "structured", "h": 0.05 },
                    "regions": [{ "where": { "shape": "rectangle", "min": [2, 0], "max": [2.05, 0.2] }, "sigma": 1e9 }],
                    "walls": { "default": if polarisation == "tm" { "pmc" } else { "pec" } }, "probes": [[3, 0.1]],
                    "method": { "flux": flux, "stepper": "rk4" }, "polarisation": polarisation, "initial": initial,
                }),
            );
            checks.within(
                format!("{flux} {polarisation}"),
                run(&scene).probes[0].value.abs(),
                ..1e-6,
            );
        }
    }
}

#[test]
fn loss_keeps_each_steppers_order() {
    let mut checks = Checks::default();
    for (stepper, order) in
        [("euler", 1.0), ("lax-wendroff", 2.0), ("leapfrog", 2.0), ("ssp-rk3", 3.0), ("rk4", 4.0)]
    {
        for polarisation in ["tm", "te"] {
            let scene = cavity(json!({
                "polarisation": polarisation, "mesh.h": 0.1, "method.stepper": stepper,
                "method.flux": if stepper == "leapfrog" { "centred" } else { "muscl" },
                "regions": [{ "where": { "shape": "disc", "radius": 2 }, "sigma": 3 }],
                "sources": [{ "kind": "current", if polarisation == "tm" { "jz" } else { "jx" }: "x y sin(9t)" }],
            }));
            let found = refine(&scene, Refine::Dt, &[0.008, 0.004, 0.002, 0.001]);
            checks.within(
                format!("{stepper} {polarisation}"),
                found.order.unwrap(),
                order - 0.1..order + 0.1,
            );
        }
    }
    let stiff = refine(
        &fault("conductor-dt-study", json!({ "end_time": 4 })),
        Refine::Dt,
        &[0.004, 0.002, 0.001],
    );
    checks.within("stiff", stiff.order.unwrap(), 1.5..2.2);
}

/// A metal box under a plane wave, whose inside resonates near the wave's own frequency.
fn shielded(changes: Value) -> Scene {
    let square =
        |half: f64| json!({ "shape": "rectangle", "min": [-half, -half], "max": [half, half] });
    let scene = json!({
        "domain": square(1.3), "mesh": { "h": 0.05 }, "walls": { "default": "pml" },
        "regions": [{ "where": { "shape": "difference", "of": [square(0.5), square(0.354)] }, "sigma": 1e7 }],
        "sources": [{ "kind": "plane-wave", "wavelength": 1, "angle": 20 }],
        "probes": [[0.1, 0.05]], "end_time": 14,
    });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

#[test]
fn a_metal_box_keeps_a_plane_wave_out() {
    let mut checks = Checks::default();
    let outline =
        [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(|p| p.map(|x| 0.354 * f64::from(x)));
    for walls in [json!({}), json!({ "regions": [], "sheets": [{ "points": outline }] })] {
        for (name, polarisation) in
            [("fvtd", "tm"), ("fvtd", "te"), ("mimetic", "tm"), ("mimetic", "te")]
        {
            let scene = shielded(
                json!({ "method.name": name, "polarisation": polarisation, "mesh.h": 0.08 }),
            );
            let inside = run(&scene.with(&walls).unwrap()).probes[0].value;
            checks.within(format!("{name} {polarisation} {walls}"), inside.abs(), ..1e-4);
        }
    }
}

#[test]
#[ignore = "for npm run test:all"]
fn a_hollow_cylinder_scatters_as_a_solid_one() {
    let mut checks = Checks::default();
    let ring: Vec<_> = (0..=64)
        .map(|k| <[f64; 2]>::from(0.5 * curlscope_mesh::direction(TAU * f64::from(k % 64) / 64.0)))
        .collect();
    for polarisation in ["tm", "te"] {
        let mut solid = start(&built_in("metal-cylinder", json!({ "polarisation": polarisation })));
        solid.run(&mut |_| {});
        let mie = far_field(&solid).unwrap().value().unwrap().exact.unwrap();
        let changes = json!({ "regions": [], "sheets": [{ "points": ring }], "polarisation": polarisation, "sources.0.angle": 0 });
        let hollow = run(&shielded(changes)).far_field.unwrap();
        let worst = hollow.iter().zip(&mie).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        checks.within(polarisation, worst, ..0.4);
    }
}

#[test]
fn a_plate_one_cell_thick_stops_hz() {
    let mut checks = Checks::default();
    for name in ["fvtd", "fetd", "mimetic"] {
        let scene = json!({
            "domain": { "shape": "rectangle", "min": [0, 0], "max": [1, 1] },
            "method": { "name": name }, "polarisation": "te",
            "regions": [{ "where": { "shape": "rectangle", "min": [0.5, 0], "max": [0.54, 1] }, "sigma": 1e9 }],
            "sources": [{ "kind": "point", "at": [0.2, 0.3], "wavelength": 1, "pulse": 1 }],
            "probes": [[0.8, 0.5], [0.6, 0.1]], "end_time": 10,
        });
        for probe in run(&Scene::from_value(scene).unwrap()).probes {
            checks.within(name, probe.value.abs(), ..1e-3);
        }
    }
}

#[test]
fn a_source_over_a_conductor_is_as_over_a_wall() {
    let mut checks = Checks::default();
    for (name, polarisation, axis) in [
        ("fetd", "te", "x"),
        ("fetd", "te", "z"),
        ("fetd", "tm", "z"),
        ("fvtd", "te", "x"),
        ("mimetic", "te", "x"),
    ] {
        let probes: Vec<_> =
            (1..9).map(|k| [0.1 * f64::from(k) - 0.4, 0.25 + 0.07 * f64::from(k)]).collect();
        let scene = json!({
            "domain": { "shape": "rectangle", "min": [-1.5, 0], "max": [1.5, 1.5] }, "mesh": { "h": 0.05 },
            "method": { "name": name }, "polarisation": polarisation, "walls": { "default": "absorbing", "bottom": "pec" },
            "sources": [{ "kind": "point", "at": [0, 0.03], "wavelength": 1, "axis": axis }],
            "probes": probes, "end_time": 5,
        });
        let wall = Scene::from_value(scene).unwrap();
        let slab = json!({ "shape": "rectangle", "min": [-1.5, -0.2], "max": [1.5, 0] });
        let conductor = wall.with(&json!({ "domain.min": [-1.5, -0.2], "regions": [{ "where": slab, "sigma": 1e9 }] })).unwrap();
        let [expected, found] = [wall, conductor].map(|scene| run(&scene).probes);
        let norm: f64 = expected.iter().map(|probe| probe.value.powi(2)).sum();
        let error: f64 = expected.iter().zip(found).map(|(a, b)| (a.value - b.value).powi(2)).sum();
        checks.within(format!("{name} {polarisation} {axis}"), (error / norm).sqrt(), ..0.05);
    }
}
