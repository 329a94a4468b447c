use std::f64::consts::{PI, TAU};

use curlscope_simulation::readings;

use super::*;

fn fetd(changes: Value) -> Scene {
    cavity(changes).with(&json!({ "method.name": "fetd" })).unwrap()
}

fn squares(scene: &Scene) -> Vec<f64> {
    run(scene).wavenumbers.unwrap().into_iter().map(|k| k * k).collect()
}

#[test]
fn poisson_converges_on_the_disc() {
    let mut checks = Checks::default();
    for (name, l2, h1) in [
        ("charge-r", [4.0e-3, 9.1e-4, 2.1e-4], [0.048, 0.021, 0.010]),
        ("charge-4", [2.1e-2, 5.1e-3, 1.2e-3], [0.24, 0.11, 0.053]),
    ] {
        let found = study(&built_in(name, json!({})), &[0.2, 0.1, 0.05]);
        let errors: Vec<_> = found.levels.iter().map(|level| level.report.error.unwrap()).collect();
        checks.within("L2 order", found.order.unwrap(), 1.9..);
        checks.within(
            "H1 order",
            (errors[0].h1.unwrap() / errors[2].h1.unwrap()).log2() / 2.0,
            0.9..,
        );
        for k in 0..3 {
            checks.within("L2", errors[k].l2 / l2[k], 0.5..1.5);
            checks.within("H1", errors[k].h1.unwrap() / h1[k], 0.5..1.5);
        }
    }
}

#[test]
fn the_patch_test_is_exact() {
    let plane = "1 + 2x - 3y";
    let scene = built_in(
        "l-corner",
        json!({ "mesh.kind": "jittered", "walls.default.potential": plane, "exact.u": plane }),
    );
    assert!(run(&scene).error.unwrap().l2 < 1e-13);
}

#[test]
fn capacitances_are_the_textbook_ones() {
    let coaxial = run(&built_in("coaxial-line", json!({ "mesh.h": 0.02 }))).capacitance.unwrap();
    assert!((coaxial * 2.5f64.ln() / TAU - 1.0).abs() < 1e-3, "{coaxial}");

    // Two layers in series, between insulating sides.
    let layer = json!([{ "where": { "shape": "rectangle", "min": [0, 0], "max": [1, 0.25] }, "epsilon": 4 }]);
    let walls = json!({ "default": "pmc", "bottom": "pec", "top": { "potential": 2 } });
    let report =
        run(&cavity(json!({ "method.name": "poisson", "walls": walls, "regions": layer })));
    let series = 1.0 / (0.25 / 4.0 + 0.75);
    assert!((report.capacitance.unwrap() - series).abs() < 1e-12);
    assert!((report.energy.unwrap().end - series * 2.0).abs() < 1e-12);
}

#[test]
fn the_time_domain_is_of_second_order() {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        for changes in [
            json!({}),
            json!({ "mesh.kind": "structured", "method.beta": 0 }),
            json!({ "method.carrier": 4 }),
        ] {
            let scene = fetd(json!({ "polarisation": polarisation })).with(&changes).unwrap();
            checks.within(
                format!("{polarisation} {changes}"),
                study(&scene, &[1.0 / 16.0, 1.0 / 32.0, 1.0 / 64.0]).order.unwrap(),
                1.9..,
            );
        }
    }
}

#[test]
fn the_steps_obey_newmarks_three_level_formula() {
    let lossy = json!([{ "where": { "shape": "disc", "radius": 9 }, "sigma": 0.7 }]);
    let changes =
        json!({ "mesh.h": 0.2, "method.beta": 0.1, "walls.default": "pmc", "regions": lossy });
    let mut simulation = start(&with_noise(fetd(changes), TM));
    let (matrices, dt) = (simulation.solver_mut().matrices(), simulation.dt());
    let p = [(); 3].map(|()| {
        simulation.step();
        simulation.fields().scalar().map.values.clone()
    });
    let mut residual = vec![0.0; p[0].len()];
    let weights =
        [[0.1, 0.8, 0.1], [1.0, -2.0, 1.0].map(|w| w / (dt * dt)), [-0.5 / dt, 0.0, 0.5 / dt]];
    for (named, weights) in matrices.iter().zip(weights) {
        (0..3).for_each(|n| named.matrix.add_product(weights[n], &p[n], &mut residual));
    }
    assert!(residual.iter().all(|r| r.abs() < 1e-11), "{residual:?}");
}

#[test]
fn newmark_conserves_energy_and_beta_sets_its_stability() {
    for (polarisation, components) in [("tm", TM), ("te", TE)] {
        let scene = with_noise(
            fetd(json!({ "mesh.h": 0.1, "polarisation": polarisation, "end_time": 1000 })),
            components,
        );
        assert!((march(&mut start(&scene), 10_000) - 1.0).abs() < 1e-10);

        let explicit = explicit_limit(&scene);
        let with_beta = |beta: f64| {
            start(
                &scene.with(&json!({ "method.dt": 50.0 * explicit, "method.beta": beta })).unwrap(),
            )
        };
        assert!((march(&mut with_beta(0.25), 1000) - 1.0).abs() < 1e-9);
        assert!(
            run_to_end(&mut with_beta(0.0), &mut |_| {}).status
                == curlscope_analysis::report::Status::Unstable
        );
    }
}

#[test]
fn a_lossy_mode_decays_at_sigma_over_twice_epsilon() {
    let mut checks = Checks::default();
    // Over whole damped periods the energy falls by exactly exp(-2 rate t).
    let (epsilon, sigma) = (2.0, 0.8);
    let rate: f64 = sigma / (2.0 * epsilon);
    let time = 3.0 * TAU / (2.0 * PI * PI / epsilon - rate * rate).sqrt();
    let regions =
        json!([{ "where": { "shape": "disc", "radius": 9 }, "epsilon": epsilon, "sigma": sigma }]);
    for name in ["fetd", "mimetic", "fvtd"] {
        for polarisation in ["tm", "te"] {
            let changes = json!({ "mesh.h": 0.025, "method.name": name, "polarisation": polarisation, "regions": regions, "end_time": time });
            let energy = run(&cavity(changes)).energy.unwrap();
            checks.within(
                format!("{name} {polarisation}"),
                (energy.start / energy.end).ln() / (2.0 * time) / rate,
                0.99..1.01,
            );
        }
    }
}

#[test]
fn a_travelling_pulse_goes_one_way() {
    let pulse = "exp(-((x - 1.5) / 0.2)^2)";
    for (polarisation, sides, initial) in [
        ("tm", "pmc", json!({ "ez": pulse, "hy": format!("-{pulse}") })),
        ("te", "pec", json!({ "hz": pulse, "ey": pulse })),
    ] {
        let changes = json!({ "domain.max": [3, 0.2], "mesh.h": 0.02, "polarisation": polarisation, "walls.default": sides, "exact": null, "initial": initial, "probes": [[0.5, 0.1], [2.5, 0.1]] });
        let probes = run(&fetd(changes)).probes;
        assert!(probes[0].value.abs() < 2e-3 && (probes[1].value - 1.0).abs() < 0.01, "{probes:?}");
    }
}

/// The relative distance of the scalar field from the reference's, on a lattice of points.
fn mismatch(scene: &Scene, reference: &Scene) -> f64 {
    let probes: Vec<_> =
        (0..64).map(|k| [k % 8, k / 8].map(|i| (f64::from(i) + 0.5) / 8.0)).collect();
    let [a, b] = [scene, reference]
        .map(|scene| run(&scene.with(&json!({ "probes": probes })).unwrap()).probes);
    let square: f64 = a.iter().zip(&b).map(|(a, b)| (a.value - b.value).powi(2)).sum();
    (square / b.iter().map(|b| b.value.powi(2)).sum::<f64>()).sqrt()
}

fn driven_runs_agree_with_finite_volumes(pass: Pass) {
    let mut checks = Checks::default();
    let current = "exp(-((x - 0.4)^2 + (y - 0.55)^2) / 0.2^2) * sin(5t)^3";
    let patch = json!([{ "where": { "shape": "rectangle", "min": [0.5, 0], "max": [1, 0.5] }, "epsilon": 2, "sigma": 3 }]);
    for (polarisation, source) in [
        ("te", json!({ "kind": "current", "jx": current, "jy": current })),
        ("tm", json!({ "kind": "current", "jz": current })),
    ] {
        for regions in [json!([]), patch.clone()] {
            if pass.skips(regions == patch) {
                continue;
            }

            let volumes = cavity(
                json!({ "mesh.h": 0.02, "polarisation": polarisation, "exact": null, "sources": [source], "regions": regions }),
            );
            for name in ["fetd", "mimetic"] {
                let other = volumes.with(&json!({ "method.name": name })).unwrap();
                checks.within(
                    format!("{name} {polarisation} {regions}"),
                    mismatch(&other, &volumes),
                    ..0.02,
                );
            }
        }
    }
}
in_two_passes!(driven_runs_agree_with_finite_volumes);

#[test]
fn the_envelope_beats_the_plain_form_a_hundredfold() {
    let source =
        json!({ "kind": "current", "jy": "sin(4 pi x) * exp(-((t - 6) / 1.5)^2) * sin(4 pi t)" });
    let scene = |dt: f64, carrier: f64| {
        let method = json!({ "dt": dt, "carrier": carrier });
        fetd(
            json!({ "mesh": { "kind": "structured", "h": 0.05 }, "method": method, "polarisation": "te", "exact": null, "sources": [source], "end_time": 8.05 }),
        )
    };
    // The reference has the same mesh and a far shorter step, so only the error in time is left.
    let reference = scene(0.00025, 0.0);
    let (plain, envelope) =
        (mismatch(&scene(0.025, 0.0), &reference), mismatch(&scene(0.025, 4.0 * PI), &reference));
    println!("plain {plain:e}, envelope {envelope:e}");
    assert!(plain > 0.1 && envelope < plain / 100.0);
}

#[test]
fn resonances_converge_to_the_published_values() {
    let mut checks = Checks::default();
    let squared = |values: &[f64]| values.iter().map(|k| k * k).collect::<Vec<_>>();
    for (name, polarisation, published) in [
        (
            "disc-modes",
            "tm",
            squared(&[2.404825558, 3.831705970, 3.831705970, 5.135622302, 5.135622302]),
        ),
        ("disc-modes", "te", squared(&[1.841183781, 1.841183781, 3.054236928, 3.054236928])),
        ("l-modes", "tm", vec![9.6397238440, 15.197252, 2.0 * PI * PI]),
        ("l-modes", "te", vec![1.47562182408, 3.53403136678, PI * PI, PI * PI]),
    ] {
        for basis in ["scalar", "edge"] {
            let worst = |h: f64| {
                let changes = json!({ "mesh.h": h, "polarisation": polarisation, "method.basis": basis, "method.count": published.len() });
                squares(&built_in(name, changes))
                    .iter()
                    .zip(&published)
                    .map(|(a, b)| (a / b - 1.0).abs())
                    .fold(0.0, f64::max)
            };
            checks.within(
                format!("{name} {polarisation} {basis}"),
                worst(0.025),
                ..(worst(0.1) / 5.0).min(3e-3),
            );
        }
    }
}

#[test]
fn an_annulus_has_the_same_te_list_in_both_bases() {
    let scene = |basis: &str| {
        built_in(
            "coaxial-cavity",
            json!({ "mesh.h": 0.04, "polarisation": "te", "method": { "name": "modes", "basis": basis } }),
        )
    };
    let (scalar, edge) = (run(&scene("scalar")), run(&scene("edge")));
    for (a, b) in scalar.wavenumbers.unwrap().iter().zip(edge.wavenumbers.unwrap()) {
        assert!(*a > 1.0 && (a / b - 1.0).abs() < 5e-3, "{a} {b}");
    }
    // One for each node off the walls, and one for the hole.
    let on_walls = start(&scene("edge")).domain().walls.len();
    assert_eq!((scalar.zero_modes, edge.zero_modes), (Some(1), Some(edge.nodes - on_walls + 1)));
}

#[test]
fn only_vector_nodal_elements_have_false_modes() {
    let exact = [1.0, 1.0, 2.0, 4.0, 4.0, 5.0, 5.0, 8.0, 9.0, 9.0];
    for kind in ["crisscross", "distmesh"] {
        let found = squares(&built_in(
            "spurious",
            json!({ "mesh.kind": kind, "method.basis": "edge", "method.count": 10 }),
        ));
        assert!(
            found.len() == 10 && found.iter().zip(exact).all(|(a, b)| (a / b - 1.0).abs() < 0.01),
            "{found:?}"
        );
    }
    let simulation = start(&built_in("spurious", json!({})));
    let resonances = &readings::spectrum(&simulation).unwrap().resonances;
    assert!((resonances[7].wavenumber.powi(2) - 5.98).abs() < 0.01, "{resonances:?}");
    assert_eq!((0..10).filter(|&k| resonances[k].unmatched).collect::<Vec<_>>(), [7]);
    assert!(squares(&built_in("spurious", json!({ "mesh.kind": "distmesh" })))[5] < 0.5);
}
