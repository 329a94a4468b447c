//! Yee's scheme on a uniform grid.

use curlscope_analysis::report::Status;

use super::one_dimension::unit_line;
use super::*;

fn empty_box(dimension: usize, h: f64) -> Scene {
    let domain = match dimension {
        1 => json!({ "shape": "interval", "min": 0, "max": 1 }),
        2 => json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] }),
        _ => json!({ "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1] }),
    };
    Scene::from_value(json!({ "domain": domain, "mesh": { "h": h }, "method": { "name": "fdtd" } }))
        .unwrap()
}

#[test]
fn the_courant_limit_is_one_over_the_root_of_the_dimension() {
    for (dimension, components) in [(1, &["ez", "hy"][..]), (2, TM), (3, &["ex", "ey", "ez"])] {
        let noisy = with_noise(empty_box(dimension, 0.05), components);
        let at = |share: f64| {
            noisy
                .with(
                    &json!({ "method.courant": share / (dimension as f64).sqrt(), "end_time": 30 }),
                )
                .unwrap()
        };
        let energy = run(&at(0.7)).energy.unwrap();
        assert!((energy.end / energy.start - 1.0).abs() < 1e-10, "{dimension}D");
        assert_eq!(run(&at(0.999)).status, Status::Ok, "{dimension}D");
        assert_eq!(run(&at(1.01)).status, Status::Unstable, "{dimension}D");
    }
}

#[test]
fn in_a_cavity_it_equals_the_mimetic_method() {
    let flat = |polarisation: &str, scalar: &str| {
        empty_box(2, 0.05).with(&json!({ "polarisation": polarisation, "initial": { scalar: "x (1 - x) y (1 - y) exp(3x - y)" }, "probes": [[0.325, 0.425], [0.725, 0.175]] }))
    };
    let solid = empty_box(3, 0.1).with(&json!({ "initial": { "ez": "x (1 - x) y (1 - y) exp(3x - y) (1 + z)" }, "probes": [[0.35, 0.45, 0.25], [0.75, 0.15, 0.65]] }));
    for scene in [flat("tm", "ez"), flat("te", "hz"), solid] {
        let scene = scene
            .unwrap()
            .with(&json!({ "method.dt": 0.02, "end_time": 6, "mesh.kind": "grid" }))
            .unwrap();
        let [own, mimetic] = ["fdtd", "mimetic"]
            .map(|name| run(&scene.with(&json!({ "method.name": name })).unwrap()));
        for (a, b) in own.probes.iter().zip(&mimetic.probes) {
            assert!(
                a.value.abs() > 1e-3 && (a.value - b.value).abs() < 1e-12,
                "{} and {}",
                a.value,
                b.value
            );
        }
    }
}

#[test]
fn it_is_of_second_order_in_two_and_three_dimensions() {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        let square = cavity(json!({ "polarisation": polarisation, "method.name": "fdtd" }));
        checks.within(polarisation, study(&square, &[0.1, 0.05, 0.025]).order.unwrap(), 1.9..2.1);
        let cube = empty_box(3, 0.1)
            .with(&json!({ "polarisation": polarisation, "mode": [1, 2, 1], "end_time": 1 }))
            .unwrap();
        checks.within(
            format!("{polarisation} in a cube"),
            study(&cube, &[0.1, 0.05, 0.025]).order.unwrap(),
            1.9..2.1,
        );
    }
}

/// The largest field outside the total-field box of an empty grid, in decibels from the incident wave.
fn leak(dimension: usize, polarisation: &str, angle: f64) -> f64 {
    let shape = |half: f64| match dimension {
        1 => json!({ "shape": "interval", "min": -half, "max": half }),
        _ => json!({ "shape": "rectangle", "min": [-half, -half], "max": [half, half] }),
    };
    let scene = json!({
        "domain": shape(1.5), "mesh": { "h": 0.05 }, "method": { "name": "fdtd" }, "walls": { "default": "pml" }, "polarisation": polarisation,
        "sources": [{ "kind": "plane-wave", "wavelength": 1, "angle": angle, "total_field": shape(1.0) }], "end_time": 100,
    });
    let mut simulation = start(&Scene::from_value(scene).unwrap());
    let (mut inside, mut outside) = (0.0_f64, 0.0_f64);
    for _ in 0..100 {
        march(&mut simulation, 7);
        let (domain, fields) = (simulation.domain().clone(), simulation.fields());
        let values =
            &fields.scalar().map.moved_to(&domain, curlscope_model::domain::Location::Cells);
        for (value, centre) in values.iter().zip(domain.cells.centres()) {
            let largest = if centre.amax() > 1.05 { &mut outside } else { &mut inside };
            *largest = largest.max(value.abs());
        }
    }
    assert!((0.95..1.05).contains(&inside), "the wave itself has {inside}");
    20.0 * outside.log10()
}

#[test]
fn little_leaks_into_the_scattered_field_region() {
    let mut checks = Checks::default();
    for angle in [0.0, 180.0] {
        checks.within(format!("1D, {angle}°"), leak(1, "tm", angle), ..-80.0);
    }
    for polarisation in ["tm", "te"] {
        for angle in [0.0, 90.0, 180.0, 7.0, 22.5, 30.0, 45.0, 71.0, 200.0, 313.0] {
            let most = if angle % 90.0 == 0.0 { -80.0 } else { -40.0 };
            checks.within(
                format!("{polarisation}, {angle}°"),
                leak(2, polarisation, angle),
                ..most,
            );
        }
    }
}

#[test]
fn averaging_keeps_the_second_order_that_a_staircase_loses() {
    // The face of the dielectric is a third of a cell from a grid line, at each of these sizes.
    let order = |is_averaged: bool| {
        let scene = unit_line(json!({
            "method": { "name": "fdtd", "averaging": is_averaged }, "mode": 1, "end_time": 2,
            "regions": [{ "where": { "shape": "interval", "min": 0, "max": 1.0 / 3.0 }, "epsilon": 4 }],
        }));
        study(&scene, &[1.0 / 40.0, 1.0 / 160.0, 1.0 / 640.0]).order.unwrap()
    };
    let mut checks = Checks::default();
    checks.within("averaged", order(true), 1.8..2.2);
    checks.within("staircased", order(false), 0.8..1.2);
}

#[test]
fn no_magnetic_charge_appears_at_a_pml_a_port_or_a_total_field_boundary() {
    for name in ["total-field", "guide-end"] {
        let div_b = run(&built_in(name, json!({ "mesh.h": 0.05, "end_time": 12 }))).div_b.unwrap();
        assert!(div_b < 1e-11, "{name}: {div_b}");
    }
}

#[test]
fn its_limit_on_cells_is_its_own() {
    let cells = |scene: &Scene| {
        curlscope_solvers::build_domain(scene, &Resources::default())
            .map(|domain| domain.cells.count())
    };
    let large = empty_box(2, 1.0 / 1500.0);
    assert_eq!(cells(&large).unwrap(), 2_250_000);
    assert_eq!(
        cells(&large.with(&json!({ "method.name": "mimetic", "mesh.kind": "grid" })).unwrap())
            .unwrap_err()
            .key,
        "mesh.h"
    );
    assert_eq!(cells(&empty_box(3, 1.0 / 253.0)).unwrap_err().key, "mesh.h");
}
