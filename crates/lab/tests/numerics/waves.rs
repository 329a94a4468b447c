use std::f64::consts::PI;

use curlscope_analysis::report::Status;
use curlscope_simulation::measure::far_field;
use curlscope_simulation::readings;
use nalgebra::Vector3;

use super::*;

/// The relative error of the scalar field over the last quarter period, where the exact solution holds.
fn scalar_error(simulation: &mut CheckedSimulation) -> f64 {
    simulation.run(&mut |_| {});
    let (mut error, mut norm) = (0.0, 0.0);
    for _ in 0..2 {
        let (fields, t) = (simulation.fields(), simulation.time());
        let difference =
            simulation.reference(&fields).unwrap().difference(fields.scalar(), t).unwrap().values;
        let weights = simulation.domain().weights(fields.scalar().map.location, |_| 1.0);
        for k in (0..difference.len()).filter(|&k| difference[k] != 0.0) {
            error += weights[k] * difference[k].powi(2);
            norm += weights[k] * (fields.scalar().map.values[k] - difference[k]).powi(2);
        }
        march(simulation, (0.25 / simulation.dt()) as usize);
    }
    (error / norm).sqrt()
}

fn guide(end: &str, changes: &Value) -> f64 {
    let scene = built_in(
        "open-ends",
        json!({ "walls.right": end, "sources.0.ramp": 10, "end_time": 40, "compare": [] }),
    );
    run(&scene.with(changes).unwrap()).reflection.unwrap()
}

fn a_guide_mode_at_45_degrees_reflects_as_theory_says(pass: Pass) {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        for method in [
            json!({}),
            json!({ "name": "mimetic" }),
            json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5 }),
        ] {
            if pass.skips(method["name"].is_null() == (polarisation == "tm")) {
                continue;
            }
            let changes = json!({ "polarisation": polarisation, "method": method });
            checks.within(
                format!("Silver-Müller {changes}"),
                guide("absorbing", &changes),
                0.1616..0.1816,
            );
            checks.within(format!("layer {changes}"), guide("pml", &changes), ..5e-3);
        }
    }
}
in_two_passes!(a_guide_mode_at_45_degrees_reflects_as_theory_says);

#[test]
fn the_pml_works_with_every_flux_and_stepper() {
    let mut checks = Checks::default();
    for (flux, stepper) in [
        ("godunov", "euler"),
        ("muscl", "leapfrog"),
        ("centred", "leapfrog"),
        ("centred", "rk4"),
        ("truly-upwind", "ssp-rk3"),
        ("geometric", "lax-wendroff"),
    ] {
        let changes =
            json!({ "mesh.kind": "structured", "method.flux": flux, "method.stepper": stepper });
        checks.within(&changes, guide("pml", &changes), ..0.02);
    }
}

fn cylinders_scatter_as_the_mie_series_says(pass: Pass) {
    let mut checks = Checks::default();
    for (name, h, most) in [
        ("metal-cylinder", 0.05, 0.01),
        ("glass-cylinder", 0.05, 0.03),
        ("metal-cylinder", 0.025, 0.0025),
        ("glass-cylinder", 0.025, 0.008),
    ] {
        if pass.skips(h == 0.05) {
            continue;
        }
        let mut simulation = start(&built_in(name, json!({ "mesh.h": h })));
        checks.within(name, scalar_error(&mut simulation), ..most);
        let far_field = far_field(&simulation).unwrap().value().unwrap();
        let exact = far_field.exact.unwrap();
        let peak = exact.iter().copied().fold(f64::MIN, f64::max);
        let away_from_nulls =
            far_field.decibels.iter().zip(&exact).filter(|(_, exact)| **exact > peak - 15.0);
        checks.within(
            "far field",
            away_from_nulls.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max),
            ..0.5,
        );
    }
}
in_two_passes!(cylinders_scatter_as_the_mie_series_says);

fn every_method_scatters_in_both_polarisations(pass: Pass) {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        for (name, changes, most) in [
            ("metal-cylinder", json!({ "method.flux": "truly-upwind" }), 0.02),
            ("metal-cylinder", json!({ "walls.cylinder": "pmc", "sources.0.angle": 130 }), 0.02),
            (
                "metal-cylinder",
                json!({ "method.name": "mimetic", "mesh": { "kind": "staircase", "h": 0.025 } }),
                0.06,
            ),
            (
                "glass-cylinder",
                json!({ "method.name": "mimetic", "mesh.h": 0.025, "regions.0.mu": 1.3, "regions.0.epsilon": 2 }),
                0.03,
            ),
            (
                "plane-wave",
                json!({ "method.name": "fetd", "mesh.h": 0.025, "walls.default": "absorbing", "sources.0.angle": 20 }),
                0.03,
            ),
            (
                "plane-wave",
                json!({ "method.name": "mimetic", "mesh.h": 0.025, "walls.default": "absorbing", "sources.0.angle": 200 }),
                0.03,
            ),
            ("fresnel", json!({ "mesh.h": 0.05 }), 0.03),
        ] {
            let is_quick = match name {
                "plane-wave" => polarisation == "te",
                "metal-cylinder" => polarisation == "te" && changes["method.name"] == "mimetic",
                "fresnel" => polarisation == "tm",
                _ => false,
            };
            if pass.skips(is_quick) {
                continue;
            }

            let scene = built_in(name, changes.clone())
                .with(&json!({ "polarisation": polarisation }))
                .unwrap();
            checks.within(
                format!("{name} {polarisation} {changes}"),
                scalar_error(&mut start(&scene)),
                ..most,
            );
        }
    }
}
in_two_passes!(every_method_scatters_in_both_polarisations);

fn a_point_current_gives_the_hankel_function_on_any_mesh(pass: Pass) {
    let mut checks = Checks::default();
    // The exact field is written out, -(omega / 4) Re(-j H0 exp(j omega t)), and read at probes.
    let probes: Vec<_> = (0..40)
        .map(f64::from)
        .map(|k| [(0.5 + k / 40.0) * k.cos(), (0.5 + k / 40.0) * k.sin()])
        .collect();
    let hankel = curlscope_physics::Formula::parse(
        "-pi / 2 * (besselj(0, 2pi r) sin(2pi t) - bessely(0, 2pi r) cos(2pi t))",
    )
    .unwrap();
    for changes in [
        json!({ "mesh.h": 0.05 }),
        json!({ "mesh": { "kind": "jittered", "h": 0.04 } }),
        json!({ "mesh.h": 0.02, "method.name": "mimetic" }),
    ] {
        if pass.skips(changes["mesh.h"] == 0.05) {
            continue;
        }

        let scene = built_in(
            "point-source",
            json!({ "domain.min": [-1.5, -1.5], "domain.max": [1.5, 1.5], "probes": probes }),
        );
        let report = run(&scene.with(&changes).unwrap());
        let exact: Vec<_> = probes
            .iter()
            .map(|p| hankel.at(Vector3::new(p[0], p[1], 0.0), report.time.unwrap()))
            .collect();
        let error: f64 = report
            .probes
            .iter()
            .zip(&exact)
            .map(|(probe, exact)| (probe.value - exact).powi(2))
            .sum();
        checks.within(&changes, (error / exact.iter().map(|e| e * e).sum::<f64>()).sqrt(), ..0.02);
        checks.within("as reported", report.error.unwrap().relative.unwrap(), ..0.02);
    }
}
in_two_passes!(a_point_current_gives_the_hankel_function_on_any_mesh);

#[test]
fn a_pulse_on_glass_reflects_minus_a_third() {
    let mut checks = Checks::default();
    for (name, h) in [("fvtd", 0.03), ("fetd", 0.03), ("mimetic", 0.02)] {
        let scene = built_in(
            "interface",
            json!({ "mesh": { "h": h }, "method.name": name, "probes": [[-1, 0.5], [0.5, 0.5]] }),
        );
        let probes = run(&scene).probes;
        checks.within(name, probes[0].value * -3.0, 0.98..1.02);
        checks.within(name, probes[1].value * 1.5, 0.98..1.02);
    }
}

#[test]
fn a_wave_in_a_conductor_has_its_skin_depth() {
    let mut checks = Checks::default();
    let (omega, sigma) = (2.0 * PI, 18.9f64);
    let depth = 1.0 / (omega * (((sigma / omega).hypot(1.0) - 1.0) / 2.0).sqrt());
    for name in ["fvtd", "fetd", "mimetic"] {
        let mut simulation = start(&built_in(
            "skin-depth",
            json!({ "mesh.h": 0.05, "method.name": name, "end_time": 8.1 }),
        ));
        simulation.run(&mut |_| {});
        let (intensity, domain) =
            (simulation.monitor().means().unwrap().intensity(), simulation.domain());
        let logarithms: Vec<_> = intensity.iter().map(|value| value.ln() / 2.0).collect();
        let at = |x: f64| {
            let p = Vector3::new(x, 0.3, 0.0);
            domain
                .stencil(curlscope_model::domain::Location::Cells, domain.nearest(p), p)
                .apply(&logarithms)
        };
        checks.within(name, 0.4 / (at(0.1) - at(0.5)) / depth, 0.97..1.03);
    }
}

#[test]
fn a_very_good_conductor_reflects_like_a_wall() {
    for name in ["fvtd", "fetd", "mimetic"] {
        let changes = json!({ "mesh": { "h": 0.025 }, "method.name": name, "regions.0.epsilon": 1, "regions.0.sigma": 1e7, "probes": [[-1, 0.5]] });
        let reflected = run(&built_in("interface", changes)).probes[0].value;
        assert!((reflected + 1.0).abs() < 0.1, "{name}: {reflected}");
    }
}

fn noise_in_a_lined_box_stays_bounded(pass: Pass) {
    let mut checks = Checks::default();
    let centred = json!({ "flux": "centred", "stepper": "leapfrog" });
    for (kind, method) in [
        ("distmesh", json!({})),
        ("grid", json!({ "name": "mimetic" })),
        ("distmesh", centred.clone()),
        ("structured", centred),
    ] {
        if pass.skips(method["flux"] != "centred") {
            continue;
        }
        let mut simulation = start(&with_noise(
            cavity(
                json!({ "mesh": { "kind": kind, "h": 0.25 }, "walls.default": "pml", "method": method }),
            ),
            TM,
        ));
        let early = march(&mut simulation, 20_000);
        checks.within(&method, march(&mut simulation, 80_000), ..1.01 * early.min(1.0));
    }
}
in_two_passes!(noise_in_a_lined_box_stays_bounded);

#[test]
fn a_cavitys_spectrum_peaks_at_its_resonances() {
    let peaks = run(&built_in("cavity-spectrum", json!({ "end_time": 60 }))).probes.remove(0).peaks;
    let exact = [(1.0, 1.0), (2.0, 1.0), (1.0, 2.0), (3.0, 1.0), (2.0, 2.0)]
        .map(|(m, n): (f64, f64)| PI * (m / 1.5).hypot(n));
    assert!(
        peaks.len() >= 5 && peaks.iter().zip(exact).all(|(peak, k)| (peak / k - 1.0).abs() < 5e-3),
        "{peaks:?} {exact:?}"
    );
}

fn scene_names() -> std::collections::BTreeSet<String> {
    let files = std::fs::read_dir(path("scenes")).unwrap();
    files
        .map(|file| file.unwrap().path().file_stem().unwrap().to_string_lossy().into_owned())
        .collect()
}

/// The quick pass only sets each scene up.
fn every_scene_runs_without_a_warning_or_a_large_error(pass: Pass) {
    for name in scene_names() {
        let own = built_in(&name, json!({}));
        assert!(!own.title.is_empty() && !own.description.is_empty());
        for pane in own.panes() {
            let mut simulation = start(&pane);
            assert!(
                !simulation.notes().iter().any(|note| note.warning),
                "{name}: {:?}",
                simulation.notes()
            );
            if pass == Pass::Quick {
                continue;
            }
            let report = run_to_end(&mut simulation, &mut |_| {});
            println!(
                "{name}: {} cells, {:?} {:?} {:.2} s",
                report.cells,
                report.error.and_then(|e| e.relative),
                report.reflection,
                report.seconds.solve
            );
            // Some scenes are there to show a large error.
            let most = match name.as_str() {
                "ring" | "ripples" => 0.6,
                "square-pulse" | "staircase" | "open-ends" | "guide-end" => 0.3,
                _ => 0.12,
            };
            assert!(
                report.status == Status::Ok
                    && report.error.and_then(|e| e.relative).is_none_or(|e| e < most),
                "{name}: {report:?}"
            );
        }
    }
}
in_two_passes!(every_scene_runs_without_a_warning_or_a_large_error);

fn every_scene_runs_with_each_method_or_offers_one_that_does(pass: Pass) {
    for (k, name) in scene_names().into_iter().enumerate() {
        let own = built_in(&name, json!({}));
        for (m, method) in
            ["fvtd", "fetd", "mimetic", "helmholtz", "poisson", "modes"].into_iter().enumerate()
        {
            // In the quick pass the scenes take the methods in turn.
            if pass.skips(m == k % 6) {
                continue;
            }
            let coarser = own.mesh.h.unwrap() * 1.5;
            let mut scene = own.with(&json!({ "method": { "name": method, "count": 2 }, "mesh": { "h": coarser }, "compare": [] })).unwrap();
            let mut simulation = (0..4)
                .find_map(|_| {
                    let fix = |error: curlscope_scene::LabError| {
                        scene.edited(error.fixes.first().expect(&error.message).edits()).unwrap()
                    };
                    CheckedSimulation::new(&scene, &Resources::default())
                        .map_err(fix)
                        .map_err(|fixed| scene = fixed)
                        .ok()
                })
                .expect(&name);
            march(&mut simulation, 30);
            let energy = readings::energy(&mut simulation)
                .unwrap_or_else(|| simulation.fields().energy(simulation.domain()));
            assert!(simulation.blow_up().is_none() && energy.is_finite(), "{name} {method}");
        }
    }
}
in_two_passes!(every_scene_runs_with_each_method_or_offers_one_that_does);
