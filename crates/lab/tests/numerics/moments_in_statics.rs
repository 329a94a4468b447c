//! The method of moments in statics, against closed forms and published capacitances.

use std::f64::consts::PI;

use curlscope_analysis::convergence::Measure;
use curlscope_model::Reading;

use super::*;

fn in_space(holes: Vec<Value>, changes: Value) -> Scene {
    let is_2d = holes.iter().any(|hole| hole["shape"] == "disc");
    let frame = if is_2d {
        json!({ "shape": "disc", "radius": 9 })
    } else {
        json!({ "shape": "ball", "radius": 9 })
    };
    let scene = json!({
        "domain": { "shape": "difference", "of": ([vec![frame], holes].concat()) },
        "method": { "name": "mom-static" }, "walls": { "default": "pml", "a": { "potential": 1 } }, "mesh": { "h": 0.2 },
    });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

fn ball(name: &str, x: f64) -> Value {
    json!({ "shape": "ball", "centre": [x, 0, 0], "radius": 1, "name": name })
}

fn wire(name: &str, x: f64) -> Value {
    json!({ "shape": "disc", "centre": [x, 0], "radius": 1, "name": name })
}

#[test]
fn a_sphere_has_its_capacitance_and_its_potential_at_five_panels_a_radius() {
    for testing in ["galerkin", "point"] {
        let scene = in_space(
            vec![ball("a", 0.0)],
            json!({ "method.testing": testing, "walls.a.potential": "2 kV", "probes": [[0, 4, 0]] }),
        );
        let mut simulation = start(&scene);
        let found = readings::capacitance(&simulation).and_then(Reading::value).unwrap();
        let error = (found.value - 4.0 * PI).abs();
        assert!(error < 0.01 * 4.0 * PI && error < found.uncertainty, "{found:?}");
        let report = run_to_end(&mut simulation, &mut |_| {});
        assert!((report.probes[0].value / 500.0 - 1.0).abs() < 0.01, "{:?}", report.probes);
        assert!((report.energy.unwrap().end / (found.value * 2e6) - 1.0).abs() < 1e-9);
    }
}

fn the_plate_and_the_cube_extrapolate_to_their_published_values(pass: Pass) {
    let cube = in_space(
        vec![json!({ "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1], "name": "a" })],
        json!({ "mesh.h": null }),
    );
    // The plate's value is Read's, and the cube's is Helsing and Perfekt's.
    for (scene, published) in
        [(built_in("square-plate", json!({})), 0.366_787_4), (cube, 0.660_678_15)]
    {
        for testing in ["galerkin", "point"] {
            if pass.skips((testing == "point") == scene.sheets.is_empty()) {
                continue;
            }
            let scene = scene.with(&json!({ "method.testing": testing })).unwrap();
            let study = extrapolation::suggested(&scene, Refine::H);
            let findings = study.findings_of(Measure::Capacitance);
            let (limit, bar) = findings
                .extrapolated
                .zip(findings.uncertainty)
                .unwrap_or_else(|| panic!("{:?}", findings.notes));
            println!(
                "{testing}: {limit} ± {bar}, at order {:?} for {:?}",
                findings.order, findings.expected_order
            );
            assert!((limit - 4.0 * PI * published).abs() < bar && bar < 0.02 * limit);
        }
    }
}
in_two_passes!(the_plate_and_the_cube_extrapolate_to_their_published_values);

#[test]
fn two_spheres_have_the_matrix_of_their_series() {
    // With cosh(b) = d / 2a, C11 = 4 pi sinh(b) sum 1 / sinh((2n - 1) b), and C12 has the even multiples.
    let b = 1.5f64.acosh();
    let series = |odd: f64| {
        4.0 * PI
            * b.sinh()
            * (1..40).map(|n| 1.0 / ((2.0 * f64::from(n) - odd) * b).sinh()).sum::<f64>()
    };
    let report = run(&in_space(
        vec![ball("a", -1.5), ball("b", 1.5)],
        json!({ "walls.b": { "potential": 0 }, "mesh.h": 0.25 }),
    ));
    let matrix = report.capacitances.unwrap();
    assert!(
        (matrix["a"]["a"] / series(1.0) - 1.0).abs() < 0.015
            && (matrix["a"]["b"] / series(0.0) + 1.0).abs() < 0.025,
        "{matrix:?}"
    );
    // Equal and opposite charges see half the sum of the two.
    assert!((2.0 * report.capacitance.unwrap() / (series(1.0) + series(0.0)) - 1.0).abs() < 0.015);
}

#[test]
fn a_two_wire_line_has_its_closed_form_whatever_the_frame() {
    let scene = in_space(
        vec![wire("a", -1.5), wire("b", 1.5)],
        json!({ "mesh.h": 0.1, "probes": [[0, 5]] }),
    );
    let report = run(&scene);
    assert!((report.capacitance.unwrap() * 1.5f64.acosh() / PI - 1.0).abs() < 1e-4);
    assert!((report.impedance.unwrap() - 119.917 * 1.5f64.acosh()).abs() < 0.02);
    assert!((report.probes[0].value - 0.5).abs() < 1e-6);
    let tight = scene.with(&json!({ "domain.of.0.radius": 2.6, "probes": [] })).unwrap();
    assert!((run(&tight).capacitance.unwrap() / report.capacitance.unwrap() - 1.0).abs() < 1e-9);
}

#[test]
fn a_closed_outer_wall_is_a_shield() {
    let coax = in_space(
        vec![wire("a", 0.0)],
        json!({ "walls.default": "pec", "exact": { "u": "log(9 / r) / log(9)" } }),
    );
    let report = run(&coax);
    assert!((report.capacitance.unwrap() * 9f64.ln() / (2.0 * PI) - 1.0).abs() < 1e-5);
    assert!(
        report.error.unwrap().relative.unwrap() < 1e-4 && report.notes.is_empty(),
        "{report:?}"
    );
}

#[test]
fn a_tube_is_one_conductor_inside_and_out() {
    let round =
        |name: &str, radius: f64| json!({ "shape": "disc", "radius": radius, "name": name });
    let tube = json!({ "shape": "difference", "of": [round("outer", 3.0), round("inner", 2.0)] });
    let walls = json!({ "a": { "potential": 1 }, "inner": "floating", "outer": "floating" });
    let triaxial = in_space(vec![wire("a", 0.0), tube], json!({ "walls": walls }));
    // The gaps from 1 to 2 and from 3 to 9 are in series.
    assert!((run(&triaxial).capacitance.unwrap() * 6f64.ln() / (2.0 * PI) - 1.0).abs() < 1e-4);
    let split =
        triaxial.with(&json!({ "walls.inner": { "potential": 2 }, "walls.outer": "pec" })).unwrap();
    let error = CheckedSimulation::new(&split, &Resources::default()).err().unwrap();
    assert!(error.message.contains("one piece of metal"), "{error}");
}

#[test]
fn a_study_of_small_wires_starts_where_the_meshes_differ() {
    let scene = in_space(
        vec![wire("a", -5.0), wire("b", 5.0)],
        json!({ "domain.of.0.radius": 50, "mesh.h": null, "method.testing": "point" }),
    );
    let findings = extrapolation::suggested(&scene, Refine::H).findings_of(Measure::Capacitance);
    assert!(findings.levels.windows(2).all(|pair| pair[0].report.cells < pair[1].report.cells));
    assert!(
        (findings.extrapolated.unwrap() - PI / 5f64.acosh()).abs() < findings.uncertainty.unwrap()
    );
}

#[test]
fn a_floating_conductor_has_no_charge_and_is_in_series() {
    let walls = json!({ "walls.b": "floating", "walls.c": { "potential": -1 } });
    let report = run(&in_space(vec![wire("a", -3.0), wire("b", 0.0), wire("c", 3.0)], walls));
    // By symmetry the middle one floats to 0 V, so the outer two see (C11 - C13) / 2.
    let matrix = report.capacitances.unwrap();
    assert!(
        (2.0 * report.capacitance.unwrap() / (matrix["a"]["a"] - matrix["a"]["c"]) - 1.0).abs()
            < 1e-6
    );
    assert!((report.energy.unwrap().end / (2.0 * report.capacitance.unwrap()) - 1.0).abs() < 1e-6);
}

#[test]
fn what_has_no_capacitance_says_why() {
    let alone = run(&in_space(vec![wire("a", 0.0)], json!({})));
    assert!(alone.capacitance.is_none());
    saying(&alone.remarks, "two potentials");
    let bent = json!([{ "points": [[2, 0, 0], [3, 0, 0], [3, 1, 0], [2, 1, 0.3]] }]);
    for (holes, changes, words) in [
        (vec![ball("a", 0.0), ball("b", 1.0)], json!({}), "overlap"),
        (vec![ball("a", 0.0)], json!({ "sheets": bent }), "one plane"),
        (vec![ball("a", 0.0)], json!({ "walls.default": "pec" }), "closed"),
        (vec![ball("a", 0.0)], json!({ "mesh.h": 0.001 }), "the limit is 20000"),
        (
            vec![wire("a", 0.0)],
            json!({ "regions": [{ "where": wire("b", 3.0), "epsilon": 2 }] }),
            "dielectric",
        ),
    ] {
        let error =
            CheckedSimulation::new(&in_space(holes, changes), &Resources::default()).err().unwrap();
        assert!(error.message.contains(words), "{error}");
    }
}
