//! The method of moments on 2D scatterers, against the Mie series and finite elements.

use std::f64::consts::{PI, TAU};

use curlscope_analysis::sweep::Sweep;
use curlscope_model::Reading;
use curlscope_simulation::measure::far_field;
use fastrand::Rng;

use super::*;

/// Open space round some bodies, lit by a plane wave of wavelength 1.
fn open(changes: Value) -> Scene {
    let scene = json!({
        "domain": frame(), "mesh": { "h": 1.0 / 30.0 }, "method": { "name": "mom" }, "walls": { "default": "pml" },
        "sources": [{ "kind": "plane-wave", "angle": 20, "wavelength": 1 }],
    });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

fn frame() -> Value {
    json!({ "shape": "rectangle", "min": [-1.5, -1.5], "max": [1.5, 1.5] })
}

fn less(hole: Value) -> Value {
    json!({ "shape": "difference", "of": [frame(), hole] })
}

fn disc(radius: f64) -> Value {
    json!({ "shape": "disc", "centre": [0.1, -0.05], "radius": radius })
}

/// The largest difference between two patterns, wherever the second is within 20 dB of its peak.
fn worst_decibels(found: &[f64], reference: &[f64]) -> f64 {
    let peak = reference.iter().copied().fold(f64::MIN, f64::max);
    let strong = found.iter().zip(reference).filter(|(_, reference)| **reference > peak - 20.0);
    strong.map(|(found, reference)| (found - reference).abs()).fold(0.0, f64::max)
}

#[test]
fn cylinders_are_within_a_twentieth_of_a_decibel_of_the_mie_series() {
    let mut checks = Checks::default();
    let conductor = |ka: f64| json!({ "domain": less(disc(ka / TAU)) });
    let lossy =
        |sigma: f64| json!({ "regions": [{ "where": disc(0.5), "epsilon": 4, "sigma": sigma }] });
    // The last three conductors are at interior resonances, of one polarisation or the other.
    for body in [PI, 2.404_826, 1.841_184, 3.831_706]
        .map(conductor)
        .into_iter()
        .chain([0.0, 3.0, 300.0].map(lossy))
    {
        for polarisation in ["tm", "te"] {
            let scene = open(body.clone()).with(&json!({ "polarisation": polarisation })).unwrap();
            let pattern = far_field(&start(&scene)).and_then(Reading::value).unwrap();
            checks.within(
                format!("{body}, {polarisation}"),
                worst_decibels(&pattern.decibels, &pattern.exact.unwrap()),
                ..0.05,
            );
        }
    }
}

#[test]
fn bodies_with_corners_and_junctions_agree_with_finite_elements() {
    let mut checks = Checks::default();
    let square = json!({ "shape": "rectangle", "min": [-0.4, -0.3], "max": [0.3, 0.4] });
    let fin = json!([{ "points": [[0.3, 0.1], [0.7, 0.2]] }]);
    let coat = json!([{ "where": { "shape": "rectangle", "min": [-0.6, -0.3], "max": [-0.4, 0.4] }, "epsilon": 2, "sigma": 1 }]);
    for polarisation in ["tm", "te"] {
        for bodies in [
            json!({ "domain": less(square.clone()) }),
            json!({ "domain": less(square.clone()), "sheets": fin, "regions": coat }),
        ] {
            let scene = open(bodies.clone())
                .with(&json!({ "polarisation": polarisation, "probes": [[0.9, -0.7]] }))
                .unwrap();
            let graded = "min(1 + 25 hypot(x - 0.7, y - 0.2), 8)";
            let elements = json!({ "method": { "name": "helmholtz", "degree": 4 }, "mesh": { "h": 0.015, "size": graded } });
            let [moments, elements] =
                [scene.clone(), scene.with(&elements).unwrap()].map(|scene| run(&scene));
            let what = format!("{polarisation}, {bodies}");
            checks.within(
                &what,
                worst_decibels(
                    moments.far_field.as_ref().unwrap(),
                    elements.far_field.as_ref().unwrap(),
                ),
                ..0.2,
            );
            checks.within(&what, (phasor(&moments, 0) - phasor(&elements, 0)).norm(), ..0.01);
        }
    }
}

#[test]
fn line_currents_of_every_axis_agree_with_finite_elements_in_every_component() {
    let mut checks = Checks::default();
    for (polarisation, shown) in [("tm", "hx"), ("te", "ey")] {
        for (axis, show) in [("z", None), ("x", Some(shown)), ("y", None)] {
            let source = json!({ "kind": "point", "at": [-0.6, 0.3], "axis": axis, "wavelength": 1.5, "phase": 40 });
            let scene = open(json!({
                "regions": [{ "where": disc(0.3), "epsilon": 3, "mu": 1.5 }], "sources": [source], "polarisation": polarisation,
                "probes": [[0.9, -0.7], [0.15, 0]], "view.show": show,
            }));
            let elements =
                json!({ "method": { "name": "helmholtz", "degree": 4 }, "mesh.h": 0.15 });
            let [moments, elements] =
                [scene.clone(), scene.with(&elements).unwrap()].map(|scene| run(&scene));
            for probe in 0..2 {
                let reference = phasor(&elements, probe);
                checks.within(
                    format!("{polarisation} {axis}"),
                    (phasor(&moments, probe) / reference - 1.0).norm(),
                    ..0.01,
                );
            }
        }
    }
}

#[test]
fn at_an_interior_resonance_the_efie_is_warned_of_and_the_cfie_converges() {
    let with = |equation: &str, h: f64| {
        run(&built_in("interior-resonance", json!({ "method.equation": equation, "mesh.h": h })))
    };
    let [efie, cfie] = ["efie", "cfie"].map(|equation| [0.0982, 0.0491].map(|h| with(equation, h)));
    let error = |report: &Report| report.current_error.unwrap();
    assert!(error(&efie[1]) > error(&efie[0]) && error(&efie[0]) > 0.07);
    assert!(error(&cfie[1]) < 0.6 * error(&cfie[0]) && error(&cfie[0]) < 0.012);
    assert!(efie[1].condition.unwrap() > 1000.0 && cfie[1].condition.unwrap() < 3.0);
    saying(&efie[0].remarks, "near an interior resonance");
    assert!(cfie[0].notes.is_empty(), "{:?}", cfie[0].notes);
    assert_eq!((efie[0].cells, efie[0].unknowns), (64, 64));
}

#[test]
fn the_near_field_converges_at_least_at_its_expected_order() {
    for testing in ["galerkin", "point"] {
        for polarisation in ["tm", "te"] {
            let scene = open(
                json!({ "domain": less(disc(0.5)), "method.testing": testing, "polarisation": polarisation }),
            );
            let findings = study(&scene, &[0.1, 0.05, 0.025]);
            let (order, expected) = (findings.order.unwrap(), findings.expected_order.unwrap());
            assert!(order > expected - 0.2, "{testing} {polarisation}: {order} for {expected}");
            assert!(
                finest(&findings).relative.unwrap() < if testing == "point" { 0.01 } else { 1e-4 }
            );
        }
    }
}

#[test]
fn with_no_exact_solution_a_strip_converges_by_the_differences_of_its_near_field() {
    let findings = study(&built_in("strip", json!({})), &[0.1, 0.05, 0.025, 0.0125]);
    assert!(findings.order.unwrap() > 2.3, "{:?}", findings.order);
}

#[test]
fn a_sweep_follows_the_mie_series_through_the_interior_resonances() {
    let scene = open(json!({ "domain": less(disc(0.5)) }));
    let wavelengths = [PI / 1.0, PI / 1.841_184, PI / 2.404_826, 1.0];
    let mut sweep = Sweep::new(&scene, &Resources::default(), &wavelengths).unwrap();
    assert_eq!(json!(sweep.method()), "mom");
    assert!(sweep.notes.is_empty());
    let by_mfie = Sweep::new(
        &scene.with(&json!({ "method.equation": "mfie" })).unwrap(),
        &Resources::default(),
        &wavelengths,
    )
    .unwrap();
    assert!(saying(&by_mfie.notes, "not checked").warning);
    for place in 0..wavelengths.len() {
        let point = sweep.point(place).unwrap();
        let gap = point.scattered.backscatter.unwrap()
            - point.exact.unwrap().scattered.backscatter.unwrap();
        assert!(gap.abs() < 0.01, "{point:?}");
    }
}

#[test]
fn what_is_not_a_finite_body_in_open_space_is_refused_with_the_reason() {
    for (name, words) in [
        ("guide", "port"),
        ("fresnel", "half-space"),
        ("double-slit", "goes on for ever"),
        ("square", "closed"),
        ("cube", "wires"),
        ("slab-pulse", "two and three dimensions"),
    ] {
        let mut scene = built_in(name, json!({ "method": { "name": "mom" }, "compare": null }));
        if name == "fresnel" {
            scene = scene.with(&json!({ "walls": { "default": "absorbing" } })).unwrap();
        }
        let error = CheckedSimulation::new(&scene, &Resources::default()).err().unwrap();
        assert!(error.message.contains(words), "{name}: {error}");
    }
    let refused = |changes: Value| {
        CheckedSimulation::new(&open(changes), &Resources::default()).err().unwrap()
    };
    assert!(
        refused(json!({ "walls.left": "periodic", "walls.right": "periodic" }))
            .message
            .contains("periodic")
    );
    assert!(
        refused(json!({ "domain": less(disc(0.5)), "sources.0.wavelength": 1e-4 }))
            .message
            .contains("wavelengths long")
    );
    let island = json!({ "shape": "disc", "centre": [3, 0], "radius": 1 });
    assert!(
        refused(json!({ "domain": { "shape": "union", "of": [frame(), island] } }))
            .message
            .contains("separate part")
    );
    let too_fine = refused(json!({ "domain": less(disc(0.5)), "mesh.h": 1e-9 }));
    assert!(too_fine.message.contains("20000"), "{too_fine}");
    assert!(too_fine.fixes[0].label.contains("h = "), "{}", too_fine.fixes[0].label);
    assert!(
        refused(json!({ "domain": less(disc(0.5)), "walls.default": "absorbing" })).fixes[0]
            .label
            .contains("conductor")
    );
}

#[test]
fn long_segments_and_hidden_bodies_are_warned_of() {
    let coarse = run(&open(json!({ "domain": less(disc(0.5)), "mesh.h": 0.2 })));
    assert_eq!(saying(&coarse.remarks, "segments a wavelength").fixes.len(), 1);
    let hidden = run(&open(
        json!({ "domain": less(disc(0.5)), "sheets": [{ "points": [[0, 0], [0.1, 0]] }] }),
    ));
    saying(&hidden.remarks, "Nothing is meshed of sheet 1");
    let empty = run(&open(json!({})));
    assert!(empty.unknowns == 0 && empty.far_field.is_none() && empty.condition.is_none());
}

/// Overlapping conductors, dielectrics and sheets at random, which may meet in any kind of junction.
fn any_bodies(random: &mut Rng) -> Scene {
    let mut place =
        |reach: f64| [(); 2].map(|()| (reach * (2.0 * random.f64() - 1.0) * 20.0).round() / 20.0);
    let [hole, region, corner, from, to] = [0.4, 0.4, 0.3, 0.8, 0.8].map(&mut place);
    let block =
        json!({ "shape": "rectangle", "min": corner, "max": [corner[0] + 0.5, corner[1] + 0.3] });
    open(json!({
        "domain": less(json!({ "shape": "disc", "centre": hole, "radius": 0.25, "name": "body" })),
        "regions": [
            { "where": { "shape": "ellipse", "centre": region, "radii": [0.4, 0.25], "angle": 30 }, "epsilon": 1.0 + 2.0 * random.f64() },
            { "where": block, "mu": 1.5, "sigma": 3.0 * random.f64() },
        ],
        "sheets": [{ "points": [from, to] }],
        "walls.body": (["pec", "pmc"][random.usize(..2)]),
        "polarisation": (["tm", "te"][random.usize(..2)]),
        "sources.0.angle": 360.0 * random.f64(),
        "sources.0.wavelength": 1.5,
        "mesh.h": 0.05,
    }))
}

fn random_bodies_scatter_as_they_do_under_finite_elements(pass: Pass) {
    let mut checks = Checks::default();
    for seed in (0..12).filter(|&seed| !pass.skips(seed < 2)) {
        let scene = any_bodies(&mut Rng::with_seed(seed));
        let amplitudes = |scene: &Scene| -> Vec<f64> {
            run(scene)
                .far_field
                .unwrap()
                .into_iter()
                .map(|decibels| 10f64.powf(decibels / 20.0))
                .collect()
        };
        let elements = json!({ "method": { "name": "helmholtz", "degree": 3 }, "mesh.h": 0.08 });
        let [moments, elements] = [amplitudes(&scene), amplitudes(&scene.with(&elements).unwrap())];
        let worst = moments.iter().zip(&elements).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        // Most of the difference is the elements' own error, at the sheet's edges.
        checks.within(
            format!("seed {seed}"),
            worst / elements.into_iter().fold(0.0, f64::max),
            ..0.03,
        );
    }
}
in_two_passes!(random_bodies_scatter_as_they_do_under_finite_elements);

#[test]
fn what_conductors_enclose_has_no_far_field_and_a_closed_sheet_is_noted() {
    let ring =
        json!([{ "points": [[-0.3, -0.3], [0.3, -0.3], [0.3, 0.3], [-0.3, 0.3], [-0.3, -0.3]] }]);
    let inside = json!([{ "kind": "point", "at": [0.1, 0], "wavelength": 1 }]);
    let report = run(&open(json!({ "sheets": ring, "sources": inside })));
    assert!(report.far_field.is_none());
    saying(&report.remarks, "enclose every source");
    saying(&report.remarks, "closes off some space");
}

#[test]
fn the_drawn_near_field_is_the_integral_that_a_probe_reads() {
    let bodies = json!({ "domain": less(disc(0.3)), "regions": [{ "where": { "shape": "disc", "centre": [-0.8, 0.7], "radius": 0.4 }, "epsilon": 3, "sigma": 0.5 }], "polarisation": "te", "mesh.h": 0.01 });
    let mut simulation = start(&open(bodies));
    let fields = simulation.fields();
    let places = simulation.domain().places(simulation.domain().quadrature_location());
    let solution = simulation.solver().as_moments().unwrap();
    for part in fields.parts() {
        for (&p, drawn) in places.iter().zip(&part.map.values).step_by(97) {
            let (_, direct) = solution.field_at(Some(part.component.into()), p).unwrap();
            assert!((direct.re - drawn).abs() < 1e-6, "{p}: {direct} and {drawn}");
        }
    }
}
