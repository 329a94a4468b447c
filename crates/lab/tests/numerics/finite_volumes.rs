use curlscope_analysis::report::Status;
use curlscope_simulation::readings;

use super::*;

const SIZES: &[f64] = &[0.1, 0.05, 0.025];

#[test]
fn cavity_modes_converge() {
    let mut checks = Checks::default();
    for kind in ["distmesh", "jittered"] {
        for (flux, order, error) in [
            ("godunov", 0.8, 0.07),
            ("muscl", 1.9, 8e-4),
            ("truly-upwind", 1.9, 1.5e-3),
            ("geometric", 1.9, 5e-3),
        ] {
            for polarisation in ["tm", "te"] {
                let found = study(
                    &cavity(
                        json!({ "mesh.kind": kind, "method.flux": flux, "polarisation": polarisation }),
                    ),
                    SIZES,
                );
                checks.within(
                    format!("{kind} {flux} {polarisation} order"),
                    found.order.unwrap(),
                    order..,
                );
                if polarisation == "tm" {
                    checks.within(format!("{kind} {flux} error"), finest(&found).l2, ..error);
                }
            }
        }
    }
    for polarisation in ["tm", "te"] {
        let scene = cavity(
            json!({ "mesh.kind": "structured", "method.flux": "centred", "polarisation": polarisation }),
        );
        checks.within(
            format!("centred {polarisation} order"),
            study(&scene, SIZES).order.unwrap(),
            0.9..,
        );
    }
}

#[test]
fn structured_errors_match_an_independent_implementation() {
    let mut checks = Checks::default();
    for (flux, error) in [
        ("godunov", 112e-3),
        ("muscl", 2.5e-3),
        ("centred", 32e-3),
        ("truly-upwind", 4.7e-3),
        ("geometric", 17e-3),
    ] {
        let scene = cavity(
            json!({ "mesh": { "kind": "structured", "h": 0.05 }, "method.flux": flux, "method.stepper": "rk4" }),
        );
        checks.within(flux, run(&scene).error.unwrap().l2 / error, 0.95..1.05);
    }
}

#[test]
fn round_cavities_pmc_walls_and_fillings_converge() {
    let mut checks = Checks::default();
    let filled = json!([{ "where": { "shape": "disc", "radius": 9 }, "epsilon": 2, "mu": 1.5 }]);
    for (name, changes) in [
        ("disc", json!({})),
        ("coaxial-cavity", json!({ "polarisation": "te" })),
        ("square", json!({ "walls.default": "pmc", "method.flux": "truly-upwind" })),
        ("square", json!({ "walls.default": "pmc", "polarisation": "te", "regions": filled })),
    ] {
        checks.within(
            format!("{name} {changes}"),
            study(&built_in(name, changes.clone()), SIZES).order.unwrap(),
            1.8..,
        );
    }
}

#[test]
fn centred_leapfrog_conserves_its_energy() {
    for (polarisation, components) in [("tm", TM), ("te", TE)] {
        let changes = json!({ "mesh.h": 0.1, "method.flux": "centred", "method.stepper": "leapfrog", "polarisation": polarisation });
        let drift = march(&mut start(&with_noise(cavity(changes), components)), 10_000) - 1.0;
        assert!(drift.abs() < 1e-12, "{drift}");
    }
}

#[test]
fn an_absorbing_wall_lets_a_pulse_out() {
    let mut checks = Checks::default();
    let pulse = "exp(-((x - 0.5) / 0.15)^2)";
    for method in [
        json!({}),
        json!({ "flux": "truly-upwind" }),
        json!({ "flux": "centred", "stepper": "rk4" }),
        json!({ "name": "fetd" }),
        json!({ "name": "mimetic" }),
    ] {
        for (polarisation, sides, initial) in
            [("tm", "pmc", json!({ "ez": pulse })), ("te", "pec", json!({ "hz": pulse }))]
        {
            let walls = json!({ "default": sides, "left": "absorbing", "right": "absorbing" });
            let changes = json!({ "mesh.h": 0.02, "method": method, "polarisation": polarisation, "walls": walls, "exact": null, "initial": initial });
            let energy = run(&cavity(changes)).energy.unwrap();
            checks.within(format!("{method} {polarisation}"), energy.end / energy.start, ..2e-3);
        }
    }
}

#[test]
fn the_limiter_removes_most_of_the_overshoot() {
    let peak = |limiter: &str| {
        let mut simulation = start(&built_in("square-pulse", json!({ "method.limiter": limiter })));
        simulation.run(&mut |_| {});
        simulation
            .fields()
            .scalar()
            .map
            .values
            .iter()
            .fold(0.0, |most: f64, &value| most.max(value))
    };
    let (free, limited) = (peak("none"), peak("barth-jespersen"));
    assert!(free > 1.09 && (0.98..1.03).contains(&limited), "{free} {limited}");
}

#[test]
fn switching_scheme_carries_the_field_on() {
    let mut running = start(&cavity(json!({})));
    for flux in ["godunov", "muscl", "centred", "truly-upwind", "geometric"] {
        for stepper in ["euler", "lax-wendroff", "leapfrog", "ssp-rk3", "rk4"] {
            let scene = cavity(json!({ "method.flux": flux, "method.stepper": stepper }));
            let mut next = CheckedSimulation::on(&scene, running.domain().clone()).unwrap();
            assert!(next.continue_from(&mut running));
            assert_eq!((next.time(), next.fields()), (running.time(), running.fields()));
            march(&mut next, 4);
            running = next;
        }
    }
    let fields = running.fields();
    assert!(
        running.time() > 0.3
            && readings::errors(&mut running, &fields).unwrap().relative.unwrap() < 0.1
    );
}

#[test]
fn slivers_make_no_flux_gain_energy() {
    let mut checks = Checks::default();
    for flux in ["muscl", "truly-upwind", "geometric"] {
        let scene = fault("sliver", json!({ "method.flux": flux }));
        checks.within(flux, march(&mut start(&scene), 60_000), ..1.0);
        checks.within(flux, march(&mut start(&with_noise(scene, TE)), 20_000), ..1.0);
    }
}

#[test]
fn growth_that_no_step_cures_is_told_from_a_step_that_is_too_long() {
    let unlucky =
        Scene::parse(str::from_utf8(&fault_file("unstable-cells.json")).unwrap()).unwrap();
    for (changes, words) in [
        (json!({}), "No time step cures"),
        (json!({ "method.courant": 0.1 }), "No time step cures"),
        (json!({ "method.courant": 0.8, "method.stepper": "rk4" }), "No time step cures"),
        (json!({ "method.courant": 4 }), "Courant number"),
    ] {
        let scene = with_noise(unlucky.with(&changes).unwrap(), TE);
        let mut simulation = start(&scene);
        simulation.run(&mut |_| {});
        assert!(simulation.gain().unwrap().text.contains(words), "{changes}");
        let note = simulation.blow_up().unwrap();
        assert!(note.text.contains(words), "{changes}: {note}");
        if words != "Courant number" {
            let energy = run(&scene.edited(note.fixes[0].edits()).unwrap()).energy.unwrap();
            assert!(energy.end < energy.start);
        }
    }
    // Just past the limit the growth is slow, and is still the step's.
    let mut simulation = start(&with_noise(
        cavity(
            json!({ "mesh": { "kind": "structured", "h": 0.1 }, "method.courant": 1.02, "end_time": 100 }),
        ),
        TM,
    ));
    simulation.run(&mut |_| {});
    assert!(simulation.blow_up().unwrap().text.contains("Courant number"));
}

#[test]
fn a_blow_up_is_explained_and_its_fix_works() {
    for changes in [
        json!({ "method.courant": 3 }),
        json!({ "method.courant": 1e3, "method.stepper": "rk4", "end_time": 50 }),
        json!({ "method.flux": "centred", "method.stepper": "euler" }),
        json!({ "method.flux": "centred", "method.stepper": "leapfrog", "method.courant": 4 }),
    ] {
        let scene = cavity(json!({ "mesh.h": 0.1, "end_time": 8 })).with(&changes).unwrap();
        let mut simulation = start(&scene);
        let report = run_to_end(&mut simulation, &mut |_| {});
        assert_eq!(report.status, Status::Unstable, "{changes}");
        assert!(report.energy.unwrap().end.is_finite() && simulation.origin().is_some());
        let fix = simulation.blow_up().unwrap().fixes[0].clone();
        assert_eq!(run(&scene.edited(fix.edits()).unwrap()).status, Status::Ok, "{changes}");
    }
}

#[test]
fn the_inspectors_fluxes_add_up_to_the_step_taken() {
    let glass = json!([{ "where": { "shape": "disc", "radius": 0.6 }, "epsilon": 3, "mu": 2 }]);
    for flux in ["godunov", "muscl", "centred", "truly-upwind", "geometric"] {
        for (stepper, weights) in [
            ("euler", &[1.0][..]),
            ("lax-wendroff", &[0.0, 1.0]),
            ("rk4", &[1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0]),
        ] {
            let changes = json!({ "mesh.h": if stepper == "euler" { 0.08 } else { 0.3 }, "method.flux": flux, "method.stepper": stepper, "polarisation": "te", "regions": glass });
            let mut simulation = start(&with_noise(cavity(changes), TE));
            let cells = 0..simulation.domain().cells.count();
            let inspections: Vec<_> = cells.map(|cell| simulation.inspect(cell)).collect();
            let before = simulation.fields();
            simulation.step();
            let after = simulation.fields();
            for (cell, inspection) in inspections.iter().enumerate() {
                for (column, part) in [1, 2, 0].into_iter().enumerate() {
                    let sum = |page: &curlscope_solvers::inspect::Page| {
                        page.tables[1].rows[..3].iter().map(|row| row.values[column]).sum::<f64>()
                    };
                    let rate: f64 = inspection
                        .pages
                        .iter()
                        .zip(weights)
                        .map(|(page, weight)| weight * sum(page))
                        .sum();
                    let change = after.parts()[part].map.values[cell]
                        - before.parts()[part].map.values[cell];
                    assert!((change - simulation.dt() * rate).abs() < 1e-13, "{flux} {stepper}");
                }
            }
        }
    }
}

#[test]
fn the_other_methods_carry_their_field_on_too() {
    for (name, change) in [
        ("fetd", json!({ "method.beta": 0.3, "method.courant": 2 })),
        ("mimetic", json!({ "method.alpha1": 0.5, "method.alpha2": 0.5 })),
    ] {
        let mut running = start(&cavity(json!({ "method.name": name })));
        march(&mut running, 40);
        let mut next = CheckedSimulation::on(
            &running.scene().with(&change).unwrap(),
            running.domain().clone(),
        )
        .unwrap();
        assert!(next.continue_from(&mut running));
        march(&mut next, 10);
        let fields = next.fields();
        assert!(
            next.time() > running.time() && readings::errors(&mut next, &fields).unwrap().l2 < 4e-3,
            "{name}"
        );
    }
}
