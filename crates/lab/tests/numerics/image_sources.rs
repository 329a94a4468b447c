//! Sources beside PEC and PMC walls, against the method of images.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::Turning;
use curlscope_physics::Formula;
use nalgebra::{Vector2, Vector3};

use super::*;

/// The scalar field of a unit line current at a wavelength of 1.
fn hankel(offset: Vector2<f64>, t: f64) -> f64 {
    let formula =
        Formula::parse("-pi / 2 * (besselj(0, 2pi r) sin(2pi t) - bessely(0, 2pi r) cos(2pi t))");
    formula.unwrap().at(offset.push(0.0), t)
}

/// The relative error over an arc of probes round the origin, from one angle to another.
fn error_on_arc(
    scene: &Scene,
    [from, to]: [f64; 2],
    exact: impl Fn(Vector2<f64>, f64) -> f64,
) -> f64 {
    let place = |k: u32| {
        curlscope_mesh::direction(from + (to - from) * (f64::from(k) + 0.5) / 24.0)
            * (0.6 + f64::from(k % 6) / 10.0)
    };
    let probes: Vec<_> = (0..24).map(place).collect();
    let report = run(&scene
        .with(&json!({ "probes": probes.iter().map(|p| [p.x, p.y]).collect::<Vec<_>>() }))
        .unwrap());
    let (mut error, mut norm) = (0.0, 0.0);
    for (probe, &p) in report.probes.iter().zip(&probes) {
        let exact = exact(p, report.time.unwrap());
        error += (probe.value - exact).powi(2);
        norm += exact * exact;
    }
    (error / norm).sqrt()
}

fn a_source_near_a_wall_has_the_field_of_its_image(pass: Pass) {
    let mut checks = Checks::default();
    for (height, exact) in [(0.01, 0.0419), (0.05, 0.2069)] {
        let probe =
            run(&fault("source-near-pec", json!({ "sources.0.at": [0, height] }))).probes[0].value;
        checks.within(height, probe / exact, 0.95..1.05);
    }
    for name in ["fvtd", "mimetic"] {
        let on_wall = fault(
            "source-near-pec",
            json!({ "sources.0.at": [0.013, 0], "method.name": name, "end_time": 4 }),
        );
        checks.within("on the wall", run(&on_wall).probes[0].value.abs(), ..1e-12);
    }

    let small = json!({ "domain.min": [-1.3, 0], "domain.max": [1.3, 1.3], "end_time": 7 });
    for (changes, sign) in [
        (json!({}), -1.0),
        (json!({ "method.name": "mimetic" }), -1.0),
        (json!({ "walls.bottom": "pmc" }), 1.0),
        (json!({ "polarisation": "te" }), 1.0),
        (json!({ "polarisation": "te", "walls.bottom": "pmc", "method.name": "mimetic" }), -1.0),
        (
            json!({ "domain.min": [-1.3, -0.4], "walls.bottom": "pml", "sheets": [{ "points": [[-1.3, 0], [1.3, 0]] }] }),
            -1.0,
        ),
        (
            json!({ "domain.min": [-1.3, -0.4], "walls.bottom": "pml", "method.name": "mimetic",
            "regions": [{ "where": { "shape": "rectangle", "min": [-2, -1], "max": [2, 0] }, "sigma": 1e8 }] }),
            -1.0,
        ),
    ] {
        for at in [Vector2::new(0.02, 0.015), Vector2::new(0.0, 0.12)] {
            if pass.skips(at.y < 0.1) {
                continue;
            }

            let scene = fault("source-near-pec", small.clone()).with(&changes).unwrap();
            let scene = scene.with(&json!({ "sources.0.at": [at.x, at.y] })).unwrap();
            let exact = |p, t| hankel(p - at, t) + sign * hankel(p - Vector2::new(at.x, -at.y), t);
            checks.within(
                format!("{changes} {at}"),
                error_on_arc(&scene, [0.0, PI], exact),
                ..0.05,
            );
        }
    }
}
in_two_passes!(a_source_near_a_wall_has_the_field_of_its_image);

#[test]
fn a_source_in_a_corner_has_three_images() {
    let at = Vector2::new(0.04, 0.03);
    let scene = fault(
        "source-near-pec",
        json!({
            "domain.min": [0, 0], "domain.max": [1.3, 1.3], "walls.left": "pmc", "sources.0.at": [at.x, at.y], "end_time": 7,
        }),
    );
    let images = [
        Vector2::new(1.0, 1.0),
        Vector2::new(-1.0, 1.0),
        Vector2::new(1.0, -1.0),
        Vector2::new(-1.0, -1.0),
    ];
    let exact =
        |p, t| images.iter().map(|flip| flip.y * hankel(p - at.component_mul(flip), t)).sum();
    Checks::default().within("corner", error_on_arc(&scene, [0.0, PI / 2.0], exact), ..0.05);
}

#[test]
fn a_current_in_the_plane_has_its_image_too() {
    // Hz of a current J is the derivative of a line source's field across J, over j omega.
    let dipole = |offset: Vector2<f64>, along: Vector2<f64>, t: f64| {
        let step = 1e-4 * along.quarter_turn();
        (hankel(offset - step, t - 0.25) - hankel(offset + step, t - 0.25)) / 2e-4 / TAU
    };
    let (mut checks, at) = (Checks::default(), Vector2::new(0.0, 0.03));
    for (axis, along, sign) in [("x", Vector2::x(), -1.0), ("y", Vector2::y(), 1.0)] {
        let scene = fault(
            "source-near-pec",
            json!({
                "domain.min": [-1.3, 0], "domain.max": [1.3, 1.3], "end_time": 7, "polarisation": "te",
                "sources.0.at": [at.x, at.y], "sources.0.axis": axis,
            }),
        );
        let exact = |p, t| -dipole(p - at, along, t) - sign * dipole(p + at, along, t);
        checks.within(axis, error_on_arc(&scene, [0.0, PI], exact), ..0.05);
    }
}

#[test]
fn a_dipole_over_ground_radiates_as_a_pair_in_free_space() {
    let mut checks = Checks::default();
    let point = |z: f64, amplitude: f64, axis: &str| json!({ "kind": "point", "at": [0, 0, z], "axis": axis, "amplitude": amplitude, "wavelength": 1, "ramp": 1 });
    for (axis, sign) in [("x", -1.0), ("z", 1.0)] {
        let common = json!({ "domain.min": [-0.6, -0.6, -0.6], "domain.max": [0.6, 0.6, 0.6], "mesh.h": 0.05, "end_time": 1.9,
            "probes": [[0.1, 0.35, 0.35]], "view": { "show": format!("e{axis}") } });
        let pair = built_in("dipole", common)
            .with(&json!({ "sources": [point(0.03, 1.0, axis), point(-0.03, sign, axis)] }))
            .unwrap();
        let grounded = pair.with(&json!({ "domain.min.2": 0, "walls.bottom": "pec", "sources": [point(0.03, 1.0, axis)] })).unwrap();
        checks.within(
            axis,
            run(&grounded).probes[0].value / run(&pair).probes[0].value,
            0.95..1.05,
        );
    }
}

#[test]
fn a_source_never_reaches_through_a_wall() {
    let port =
        json!({ "kind": "guide-mode", "from": [0.95, 0], "to": [0.95, 1], "wavelength": 1.4 });
    let copper = json!({ "domain": { "shape": "rectangle", "min": [0, 0], "max": [2, 1] },
        "regions": [{ "where": { "shape": "rectangle", "min": [1, 0], "max": [1.02, 1] }, "sigma": 1e9 }] });
    for name in ["fvtd", "fetd", "mimetic"] {
        for changes in [
            json!({}),
            json!({ "polarisation": "te" }),
            json!({ "sources": [port] }),
            copper.clone(),
        ] {
            let scene =
                fault("source-through-wall", json!({ "method.name": name, "end_time": 4.35 }));
            let probes = run(&scene.with(&changes).unwrap()).probes;
            assert!(
                probes[0].value.abs() > 0.01 && probes[1].value.abs() < 1e-6,
                "{name} {changes}: {probes:?}"
            );
        }
    }
}

#[test]
fn a_port_before_a_short_launches_what_its_image_leaves() {
    let beta = (TAU * TAU / 2.0 - PI * PI).sqrt();
    let changes = json!({ "walls.left": "pec", "walls.right": "pml", "compare": [], "sources.0.from.0": 0.06, "sources.0.to.0": 0.06, "end_time": 20 });
    let mut simulation = start(&built_in("open-ends", changes));
    simulation.run(&mut |_| {});
    let cell = simulation.domain().find(Vector3::new(2.0, 0.5, 0.0)).unwrap();
    let amplitude = simulation.monitor().means().unwrap().phasors(cell)[2].norm();
    Checks::default().within("port", amplitude / (2.0 * (beta * 0.06).sin()), 0.95..1.05);
}
