//! A reading is a value where its assumptions hold, and otherwise a reason.

use std::f64::consts::{PI, TAU};

use curlscope_model::Reading;
use curlscope_model::fields::{EvaluationPoint, GridFunction};
use curlscope_simulation::measure::{far_field, line_cut, reflection, shares};
use curlscope_simulation::readings;
use curlscope_solvers::build_domain;
use nalgebra::Vector3;

use super::*;

fn says(report: &Report, words: &str) -> bool {
    report.notes.iter().any(|note| note.contains(words))
}

#[test]
fn a_reflection_is_fitted_only_where_the_guide_is_clear() {
    let mut checks = Checks::default();
    let reflection = run(&fault("obstacle-near-port", json!({}))).reflection.unwrap();
    checks.within("a thin slab", reflection, 0.513..0.533);

    let short = json!({ "end_time": 10 });
    let second = json!({ "kind": "point", "at": [80, 10], "wavelength": 29.979 });
    for (changes, words) in [
        (
            json!({ "regions.0.where.min.0": 19, "regions.0.where.max.0": 19.5 }),
            "straight and empty",
        ),
        (json!({ "sheets": [{ "points": [[18, 0], [18, 3]] }] }), "straight and empty"),
        (json!({ "sources.1": second }), "another source"),
        (json!({ "sources.0.wavelength": 60 }), "below cut-off"),
        (json!({ "sources.0.to.1": 15 }), "does not span"),
    ] {
        let report = run(&fault("obstacle-near-port", short.clone()).with(&changes).unwrap());
        assert!(report.reflection.is_none() && says(&report, words), "{:?}", report.notes);
    }
}

fn a_reflection_waits_for_the_wave_and_is_right_whenever_it_is_given(pass: Pass) {
    let report = run(&fault("reflection-unsettled", json!({})));
    assert!(report.reflection.is_none() && says(&report, "come back"), "{:?}", report.notes);

    // The iris reflects 0.762. Its corners leave this mesh 0.011 out, and half that at half the size.
    let mut checks = Checks::default();
    let readings_until = |end: f64, changes: Value| {
        let mut simulation = start(&fault("reflection-unsettled", changes));
        let mut given = Vec::new();
        while simulation.time() < end {
            march(&mut simulation, 200);
            let reflection = reflection(&simulation).and_then(Reading::value);
            given.extend(reflection.map(|reflection| (simulation.time(), reflection.magnitude)));
        }
        assert!(given.iter().filter(|(time, _)| *time < 1025.0).count() > 5);
        given
    };
    let mut readings = readings_until(1500.0, json!({}));
    let (_, settled) = *readings.last().unwrap();
    checks.within("settled", settled, 0.747..0.777);
    if pass == Pass::Exhaustive {
        readings.extend(readings_until(1000.0, json!({ "sources.0.pulse": 3 })));
    }
    for (time, magnitude) in readings {
        checks.within(time, magnitude - settled, -0.01..0.01);
    }
}
in_two_passes!(a_reflection_waits_for_the_wave_and_is_right_whenever_it_is_given);

#[test]
fn a_pulse_gives_the_same_scattering_width_as_a_steady_wave() {
    let mut simulation = start(&fault("pulse-and-mie", json!({})));
    march(&mut simulation, 700);
    assert!(matches!(far_field(&simulation), Some(Reading::Waiting { .. })));
    simulation.run(&mut |_| {});
    let far_field = far_field(&simulation).unwrap().value().unwrap();
    let gaps = far_field.decibels.iter().zip(far_field.exact.unwrap()).map(|(a, b)| (a - b).abs());
    Checks::default().within("from the Mie series", gaps.fold(0.0, f64::max), ..0.3);
    assert!(far_field.is_scattering);
}

#[test]
fn a_far_field_needs_one_frequency_and_room() {
    for (changes, words) in [
        (json!({ "sources.1.wavelength": 1.3 }), "one wavelength"),
        (json!({ "sources.1.at": [1.9, 0] }), "band of empty space"),
        (json!({}), "has not settled"),
    ] {
        let report = run(&built_in("array", json!({ "end_time": 0.5 })).with(&changes).unwrap());
        assert!(report.far_field.is_none() && says(&report, words), "{:?}", report.notes);
    }
}

#[test]
fn the_estimate_of_div_b_converges() {
    let mut checks = Checks::default();
    let at = |h: f64, changes: &Value| {
        run(&fault("div-b", json!({ "mesh.h": h })).with(changes).unwrap()).div_b.unwrap()
    };
    for changes in [json!({}), json!({ "mesh.kind": "jittered" })] {
        checks.within(&changes, at(0.05, &changes), ..0.3);
        checks.within(&changes, at(0.0125, &changes) / at(0.05, &changes), ..0.125);
    }
    let diverging = json!({ "initial": { "hx": "x^2 + y", "hy": "3y" } });
    checks.within("2x + 3", at(0.05, &diverging), 4.9..5.0);
    let solid = json!({ "mode": null, "end_time": 1e-9, "mesh.kind": "jittered", "initial": { "hx": "x y", "hy": "z^2", "hz": "2z - y z" } });
    checks.within("in 3D", run(&built_in("cube", solid)).div_b.unwrap(), 1.98..2.02);
}

#[test]
fn electrodes_that_touch_have_no_capacitance() {
    for changes in [
        json!({}),
        json!({ "walls": { "default": "pmc", "bottom": { "potential": "step(x - 0.51)" } } }),
    ] {
        let report = run(&fault("lid", changes));
        assert!(report.capacitance.is_none() && report.energy.is_none() && says(&report, "touch"));
    }
    let smooth = run(&fault("lid", json!({ "walls.top.potential": "sin(pi x)" })));
    // The energy of sin(pi x) sinh(pi y) / sinh(pi) is pi coth(pi) / 4.
    assert!((smooth.energy.unwrap().end * 4.0 * PI.tanh() / PI - 1.0).abs() < 0.01);
    assert!(smooth.capacitance.is_none() && says(&smooth, "more than two"));
}

#[test]
fn a_capacitances_uncertainty_is_about_its_error() {
    let mut checks = Checks::default();
    let strip = json!({ "domain": { "shape": "rectangle", "min": [-3, -0.5], "max": [3, 0.5] }, "exact": null,
        "sheets": [{ "points": [[-0.5, 0], [0.5, 0]], "name": "inner" }], "walls.outer": null });
    let ellipse = json!({ "domain.of.1": { "shape": "ellipse", "radii": [0.5, 0.01], "name": "inner" },
        "domain.of.0": { "shape": "ellipse", "radii": [1.3, 1.2], "name": "outer" }, "exact": null });
    for (changes, exact) in [(strip, 5.7645), (ellipse, TAU / (2.5f64 / 0.51).ln())] {
        for h in [0.1, 0.03] {
            let scene =
                built_in("coaxial-line", changes.clone()).with(&json!({ "mesh.h": h })).unwrap();
            let capacitance = readings::capacitance(&start(&scene)).unwrap().value().unwrap();
            checks.within(
                exact,
                capacitance.uncertainty / (capacitance.value - exact).abs(),
                0.3..5.0,
            );
        }
    }
}

#[test]
fn a_contrast_that_rounding_ruins_is_refused_with_one_that_works() {
    let scene = fault("poisson-huge-epsilon", json!({}));
    let error = CheckedSimulation::new(&scene, &Resources::default()).err().unwrap();
    assert!(error.message.contains("round-off"), "{error}");
    let mut checks = Checks::default();
    for changes in [json!(error.fixes[0].values()), json!({ "regions.0.epsilon": 1e9 })] {
        let report = run(&scene.with(&changes).unwrap());
        checks.within(&changes, report.probes[0].value, 0.499..0.501);
        checks.within(&changes, report.capacitance.unwrap(), 1.282..1.292);
    }
}

#[test]
fn an_error_is_given_only_against_this_problems_solution() {
    for (scene, words) in [
        (fault("nothing-to-scatter", json!({})), "nothing here scatters"),
        (fault("error-zero", json!({})), "no cell is that far"),
        (fault("port-off-guide", json!({ "end_time": 10 })), "does not span"),
        (built_in("point-source", json!({ "end_time": 2 })), "steady state"),
    ] {
        let report = run(&scene);
        assert!(report.error.is_none() && says(&report, words), "{:?}", report.notes);
    }
    assert!(start(&fault("port-off-guide", json!({}))).problem().exact.is_none());
}

#[test]
fn a_steady_wave_has_one_peak() {
    let probes = json!({ "probes": [[0, 0], [0.8, 0], [-0.6, 0.6]] });
    for changes in [
        json!({}),
        json!({ "sources.0.ramp": 0.5, "end_time": 7 }),
        json!({ "method.name": "mimetic" }),
    ] {
        for probe in run(&fault("copper-under-pml", probes.clone()).with(&changes).unwrap()).probes
        {
            assert!(
                probe.peaks.len() == 1 && (probe.peaks[0] / TAU - 1.0).abs() < 0.01,
                "{changes}: {probe:?}"
            );
        }
    }
    // A formula has no ramp to wait for, and sets in at the probe half way through the record.
    let late = json!({ "sources": [{ "kind": "current", "jz": "exp(-r^2 / 0.02) sin(2pi t) (1 + tanh(2(t - 7)))" }],
        "probes": [[1, 0]], "domain.min": [-1.2, -0.5], "domain.max": [1.2, 0.5], "end_time": 16 });
    assert_eq!(run(&built_in("point-source", late)).probes[0].peaks.len(), 1);
}

#[test]
fn the_pml_shows_the_same_field_as_the_rest() {
    // Behind the screen the wave is weak, right up to the PML and on into it.
    let mut simulation = start(&built_in("double-slit", json!({ "mesh.h": 0.1, "end_time": 8 })));
    simulation.run(&mut |_| {});
    let cut = line_cut(&mut simulation, [Vector3::new(1.0, 2.5, 0.0), Vector3::new(1.0, 3.7, 0.0)]);
    let quarter_later = {
        let steps = (0.25 / simulation.dt()) as usize;
        march(&mut simulation, steps);
        line_cut(&mut simulation, [Vector3::new(1.0, 2.5, 0.0), Vector3::new(1.0, 3.7, 0.0)])
    };
    let values = cut.values.iter().chain(&quarter_later.values);
    Checks::default().within(
        "in the shadow",
        values.map(|v| v.unwrap().abs()).fold(0.0, f64::max),
        ..0.25,
    );
}

#[test]
fn a_far_field_that_can_never_be_read_says_why() {
    let closed = [[-0.4, -0.4], [0.4, -0.4], [0.4, 0.4], [-0.4, 0.4], [-0.4, -0.4]];
    for (changes, words) in [
        (json!({ "sheets": [{ "points": closed }], "end_time": 14 }), "no wave goes out"),
        (json!({ "walls.bottom": "pec", "end_time": 1 }), "open space all round"),
    ] {
        let scene = built_in("point-source", json!({ "method.name": "mimetic" }));
        let report = run(&scene.with(&changes).unwrap());
        assert!(report.far_field.is_none());
        assert!(report.notes.iter().any(|note| note.contains(words)), "{:?}", report.notes);
    }
}

#[test]
fn a_capacitance_on_a_coarse_mesh_is_said_to_be_too_high() {
    let microstrip = json!({
        "domain": { "shape": "rectangle", "min": [-10, 0], "max": [10, 10] }, "method": { "name": "poisson" },
        "regions": [{ "where": { "shape": "rectangle", "min": [-10, 0], "max": [10, 1] }, "epsilon": 4.4 }],
        "sheets": [{ "points": [[-1, 1], [1, 1]], "name": "strip" }], "walls": { "strip": { "potential": 1 } },
    });
    let scene = Scene::from_value(microstrip).unwrap();
    let coarse = run(&scene);
    let note = coarse.remarks.iter().find(|note| note.text.contains("too high")).unwrap();
    let finer = run(&scene.edited(note.fixes[0].edits()).unwrap());
    assert!(finer.notes.is_empty(), "{:?}", finer.notes);
    // Hammerstad's formula gives 14.1, with no box round it.
    assert!(coarse.capacitance.unwrap() > 15.5 && (finer.capacitance.unwrap() - 14.1).abs() < 0.7);
}

#[test]
fn a_linear_field_is_read_exactly_at_any_place_in_a_cell() {
    let linear = |p: Vector3<f64>| 1.0 + 2.0 * p.x - 3.0 * p.y + 0.5 * p.z;
    let mut random = fastrand::Rng::with_seed(7);
    for name in ["disc", "skewed", "cube"] {
        let domain = build_domain(&built_in(name, json!({})), &Resources::default()).unwrap();
        let at_nodes =
            GridFunction::at_nodes(domain.cells.nodes().into_iter().map(linear).collect());
        let in_cells =
            GridFunction::in_cells(domain.cells.centres().into_iter().map(linear).collect());
        for cell in 0..domain.cells.count() {
            let centre = domain.cells.centre(cell);
            let corner = domain.cells.node(domain.cells.corners(cell)[random.usize(..3)]);
            let point = EvaluationPoint::new(cell, centre.lerp(&corner, random.f64()));
            for map in [&at_nodes, &in_cells] {
                let error = map.at(&domain, &point) - linear(point.at);
                assert!(error.abs() < 1e-6, "{name}, cell {cell}, {:?}: {error}", map.location);
            }
            assert_eq!(at_nodes.as_drawn(&domain, &point), at_nodes.at(&domain, &point));
            assert_eq!(in_cells.as_drawn(&domain, &point), linear(centre));
        }
    }
}

#[test]
fn a_mode_is_shared_among_its_components_as_theory_says() {
    // An eighth of a period into TM110, half the energy is in Ez and a quarter in each of Hx and Hy.
    let eighth = 2f64.sqrt() / 8.0;
    let mut simulation = start(&built_in("cube", json!({ "mode": [1, 1, 0], "end_time": eighth })));
    simulation.run(&mut |_| {});
    let shares = shares(&mut simulation);
    assert_eq!(shares.len(), 6);
    for (share, exact) in shares.iter().zip([0.0, 0.0, 0.5f64.sqrt(), 0.5, 0.5, 0.0]) {
        assert!((share.size - exact).abs() < 0.03, "{share:?}");
    }
}
