//! Waves of one frequency, against exact solutions and against runs in time.

use std::f64::consts::{PI, TAU};

use curlscope_simulation::measure::far_field;
use num_complex::Complex64;

use super::*;

fn at_one_frequency(name: &str, changes: Value) -> Scene {
    let scene = built_in(name, json!({ "method": { "name": "helmholtz" }, "compare": [] }));
    scene.with(&changes).unwrap()
}

#[test]
fn cylinders_scatter_within_a_twentieth_of_a_decibel_of_the_mie_series() {
    let mut checks = Checks::default();
    for name in ["metal-cylinder", "glass-cylinder"] {
        for polarisation in ["tm", "te"] {
            let changes = json!({ "polarisation": polarisation, "mesh.h": 0.1, "method.degree": 3, "sources.0.angle": 25 });
            let simulation = start(&at_one_frequency(name, changes));
            let far_field = far_field(&simulation).unwrap().value().unwrap();
            let exact = far_field.exact.unwrap();
            let peak = exact.iter().copied().fold(f64::MIN, f64::max);
            let away_from_nulls =
                far_field.decibels.iter().zip(&exact).filter(|(_, exact)| **exact > peak - 20.0);
            let worst = away_from_nulls.map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
            checks.within(format!("{name} {polarisation}"), worst, ..0.05);
        }
    }
}

fn the_order_is_one_more_than_the_degree(pass: Pass) {
    // The PML's floor is about 1e-7, and these meshes keep above it. Coarser ones are graded by the
    // cylinder more than by h, and show a lower order.
    let mut checks = Checks::default();
    for name in ["metal-cylinder", "glass-cylinder"] {
        for polarisation in ["tm", "te"] {
            for (degree, sizes) in
                [(1, [0.04, 0.02]), (2, [0.1, 0.05]), (3, [0.16, 0.08]), (4, [0.14, 0.11])]
            {
                if pass.skips(name == "metal-cylinder" && polarisation == "te" && degree % 2 == 0) {
                    continue;
                }
                let changes = json!({ "polarisation": polarisation, "method.degree": degree });
                let findings = study(&at_one_frequency(name, changes), &sizes);
                let what = format!("{name} {polarisation} {degree}, {:?}", finest(&findings));
                checks.within(what, findings.order.unwrap(), f64::from(degree) + 0.8..);
            }
        }
    }
}
in_two_passes!(the_order_is_one_more_than_the_degree);

#[test]
fn every_wave_with_an_exact_solution_is_solved_as_it_stands() {
    let mut checks = Checks::default();
    for name in ["plane-wave", "fresnel", "brewster", "total-reflection", "skin-depth", "guide"] {
        // Those two have side walls that suit only TM.
        let count = if ["plane-wave", "skin-depth"].contains(&name) { 1 } else { 2 };
        for polarisation in &["tm", "te"][..count] {
            let scene = at_one_frequency(name, json!({ "polarisation": polarisation }));
            let error = run(&scene).error.and_then(|error| error.relative);
            checks.within(format!("{name} {polarisation}"), error.unwrap_or(f64::NAN), ..2e-3);
        }
    }
}

#[test]
fn a_line_current_gives_the_hankel_function() {
    let source = json!({ "kind": "point", "at": [0.03, -0.02], "wavelength": 1, "phase": 30 });
    let changes = json!({ "sources": [source], "probes": [[0.83, 0.58]], "mesh.h": 0.08, "method.degree": 3 });
    let found = phasor(&run(&at_one_frequency("point-source", changes)), 0);
    // A phase of zero is a sine.
    let drive = Complex64::cis(PI / 6.0) * -Complex64::I;
    // J0 and -Y0, at one wavelength from the source.
    let exact = -TAU / 4.0 * Complex64::new(0.220_276_908_5, 0.229_108_510_0) * drive;
    assert!((found / exact - 1.0).norm() < 2e-3, "{found} {exact}");
}

fn it_is_what_a_run_in_time_settles_to(pass: Pass) {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        if pass.skips(polarisation == "te") {
            continue;
        }

        // A lossy grating, between periodic walls, with a sheet and an absorbing end.
        let scene = json!({
            "domain": { "shape": "rectangle", "min": [0, 0], "max": [3, 0.6] },
            "walls": { "left": "absorbing", "right": "absorbing", "top": "periodic", "bottom": "periodic" },
            "regions": [{ "where": { "shape": "disc", "centre": [1.5, 0.35], "radius": 0.15 }, "epsilon": 3, "sigma": 6 }],
            "sources": [{ "kind": "plane-wave", "wavelength": 1 }],
            "probes": [[0.6, 0.1], [2.4, 0.5]],
            "mesh": { "h": 0.15 }, "polarisation": polarisation,
        });
        let scene = Scene::from_value(scene).unwrap();
        let steady =
            run(&scene.with(&json!({ "method": { "name": "helmholtz", "degree": 3 } })).unwrap());
        let marched = run(&scene.with(&json!({ "method.name": "dg", "end_time": 20.1 })).unwrap());
        for probe in 0..2 {
            let foretold = (phasor(&steady, probe) * Complex64::cis(TAU * 20.1)).re;
            checks.within(polarisation, (marched.probes[probe].value - foretold).abs(), ..1e-3);
        }
    }
}
in_two_passes!(it_is_what_a_run_in_time_settles_to);

#[test]
fn open_ends_reflect_as_theory_says() {
    let reflection = |end: &str| {
        run(&at_one_frequency("open-ends", json!({ "walls.right": end }))).reflection.unwrap()
    };
    let mut checks = Checks::default();
    // (1 - cos 45°) / (1 + cos 45°)
    checks.within("absorbing", reflection("absorbing"), 0.1711..0.1721);
    checks.within("a short", reflection("pec"), 0.9999..1.0001);
    checks.within("the layer", reflection("pml"), ..1e-3);
}

#[test]
fn what_has_no_steady_state_is_refused() {
    let driven = |wavelength: f64| {
        let source = json!({ "kind": "point", "at": [0.3, 0.4], "wavelength": wavelength });
        at_one_frequency("square", json!({ "mode": null, "sources": [source] }))
    };
    let resonant = driven(2f64.sqrt());
    let error = refusal(&resonant);
    assert!(error.message.contains("is a resonance of this cavity"), "{error}");
    start(&resonant.edited(error.fixes[0].edits()).unwrap());
    let lossy =
        json!([{ "where": { "shape": "disc", "centre": [0.5, 0.5], "radius": 0.2 }, "sigma": 1 }]);
    start(&resonant.with(&json!({ "regions": lossy })).unwrap());
    assert_eq!(run(&driven(1.2)).notes, Vec::<String>::new());

    let mixed = at_one_frequency("array", json!({ "sources.1.wavelength": 0.8 }));
    assert!(refusal(&mixed).message.contains("solves at one frequency"));
    assert!(refusal(&at_one_frequency("square", json!({}))).message.contains("needs a source"));
}

#[test]
fn a_scene_in_si_equals_its_normalised_twin() {
    let guide = |tone: Value, sigma: Value, end_time: Value, method: &str| {
        let mut port = json!({ "kind": "guide-mode", "from": [12, 0], "to": [12, 22.86] });
        port.as_object_mut().unwrap().extend(tone.as_object().unwrap().clone());
        let load = json!({ "shape": "rectangle", "min": [80, 0], "max": [100, 22.86] });
        let changes = json!({
            "sources": [port], "regions": [{ "where": load, "sigma": sigma }], "end_time": end_time,
            "probes": [[70, 10]], "mesh.h": 2.5, "method.name": method,
        });
        run(&built_in("guide", changes))
    };
    for method in ["fvtd", "helmholtz"] {
        let plain = guide(
            json!({ "wavelength": 29.979_245_8 }),
            json!(0.5 * 376.730_313e-3),
            json!(599.584_916),
            method,
        );
        for (frequency, sigma, end) in [
            ("10 GHz", "0.5 S/m", "2 ns"),
            ("10000MHz", "5mS/cm", "2e3ps"),
            ("1e10 hz", "500 mS/m", "0.002 µs"),
        ] {
            let si = guide(json!({ "frequency": frequency }), sigma.into(), end.into(), method);
            assert_eq!(si.steps, plain.steps);
            assert!((si.probes[0].value - plain.probes[0].value).abs() < 1e-8, "{frequency}");
        }
    }
}

#[test]
fn a_wrong_unit_is_named() {
    let guide = built_in("guide", json!({}));
    for (changes, words) in [
        (json!({ "end_time": "2 GHz" }), "end_time: expected a number, or a time"),
        (json!({ "sources.0.frequency": "2 ns" }), "frequency: expected a frequency"),
        (json!({ "sources.0.frequency": 1e10 }), "with its unit"),
        (json!({ "sources.0.frequency": "-1 GHz" }), "more than zero"),
        (json!({ "sources.0.frequency": "10 GHz", "unit": null }), "the scene needs one too"),
    ] {
        let error = guide.with(&changes).unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
}
