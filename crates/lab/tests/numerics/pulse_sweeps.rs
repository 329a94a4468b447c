//! Spectra from one pulse, and the same from the frequency domain.

use std::f64::consts::TAU;

use curlscope_analysis::sweep::{self, Point, PulseSweep, Sweep};

use super::*;

fn wavelengths(ends: [&str; 2], points: usize, scene: &Scene) -> Vec<f64> {
    sweep::band(ends, points, scene.unit).unwrap()
}

fn in_time(scene: &Scene, ends: [&str; 2], points: usize) -> Vec<Point> {
    PulseSweep::new(scene, &Resources::default(), &wavelengths(ends, points, scene))
        .unwrap()
        .run(&mut |_, _| {})
        .unwrap()
}

fn in_frequency(scene: &Scene, ends: [&str; 2], points: usize) -> Vec<Point> {
    let mut sweep =
        Sweep::new(scene, &Resources::default(), &wavelengths(ends, points, scene)).unwrap();
    (0..points).map(|place| sweep.point(place).unwrap()).collect()
}

/// Airy's formula for a lossless slab of index 2 and thickness 0.5.
fn airy(wavelength: f64) -> f64 {
    let finesse =
        4.0 * (1.0 / 9.0) / (1.0_f64 - 1.0 / 9.0).powi(2) * (TAU / wavelength).sin().powi(2);
    finesse / (1.0 + finesse)
}

fn slab(dimension: usize, method: &Value, h: f64) -> Scene {
    let span = |min: f64, max: f64| match dimension {
        1 => json!({ "shape": "interval", "min": min, "max": max }),
        _ => json!({ "shape": "rectangle", "min": [min, 0], "max": [max, 2.0 * h] }),
    };
    let walls = if dimension == 1 {
        json!({ "default": "pml" })
    } else {
        json!({ "default": "pml", "top": "periodic", "bottom": "periodic" })
    };
    let scene = json!({
        "domain": span(0.0, 3.0), "mesh": { "h": h }, "method": method, "walls": walls,
        "regions": [{ "where": span(1.5, 2.0), "epsilon": 4 }], "sources": [{ "kind": "plane-wave", "wavelength": 1 }],
    });
    Scene::from_value(scene).unwrap()
}

#[test]
fn a_slab_reflects_as_airy_says_across_a_band_of_three_to_one() {
    let mut checks = Checks::default();
    let mut check = |what: String, points: Vec<Point>, most: f64| {
        let errors = points.iter().flat_map(|Point { wavelength, scattered, exact, .. }| {
            assert!(
                (exact.unwrap().scattered.reflectance.unwrap() - airy(*wavelength)).abs() < 1e-12
            );
            [
                scattered.reflectance.unwrap() - airy(*wavelength),
                scattered.transmittance.unwrap() - (1.0 - airy(*wavelength)),
            ]
        });
        checks.within(what, errors.map(f64::abs).fold(0.0, f64::max), ..most);
    };
    for dimension in [1, 2] {
        for (method, h) in
            [(json!({ "name": "fdtd" }), 0.005), (json!({ "name": "dg", "degree": 3 }), 0.125)]
        {
            check(
                format!("{method} in {dimension}D"),
                in_time(&slab(dimension, &method, h), ["1.8", "0.6"], 15),
                0.01,
            );
        }
        let elements = slab(dimension, &json!({ "name": "helmholtz", "degree": 4 }), 0.05);
        check(
            format!("the frequency domain in {dimension}D"),
            in_frequency(&elements, ["1.8", "0.6"], 15),
            1e-4,
        );
    }
    for name in ["fvtd", "fetd"] {
        let scene = slab(1, &json!({ "name": name }), 0.005)
            .with(&json!({ "walls.default": "absorbing" }))
            .unwrap();
        check(name.into(), in_time(&scene, ["1.8", "0.6"], 15), 0.01);
    }
}

#[test]
fn a_cylinder_scatters_back_as_the_mie_series_says() {
    let mut checks = Checks::default();
    let scene = built_in("total-field", json!({ "mesh.h": 0.04 }));
    let coarser = scene
        .with(&json!({ "mesh.h": 0.2, "method": { "name": "helmholtz", "degree": 3 } }))
        .unwrap();
    for (way, points, most) in [
        ("one pulse", in_time(&scene, ["2", "1"], 4), 0.3),
        ("the frequency domain", in_frequency(&coarser, ["2", "1"], 4), 0.03),
    ] {
        for point in points {
            let error = point.scattered.backscatter.unwrap()
                - point.exact.unwrap().scattered.backscatter.unwrap();
            checks.within(format!("{way}, {}", point.wavelength), error.abs(), ..most);
        }
    }
}

#[test]
fn open_ends_reflect_against_angle_as_theory_says() {
    let mut checks = Checks::default();
    for name in ["fdtd", "fvtd"] {
        let silver_muller: fn(f64) -> f64 = |cos| (1.0 - cos) / (1.0 + cos);
        let ends = [
            (json!({ "method.name": name }), silver_muller),
            (
                json!({ "method": { "name": name, "pml": { "cells": 16, "reflection": 0.01 } }, "walls.right": "pml" }),
                |cos| 0.01_f64.powf(cos),
            ),
        ];
        for (changes, theory) in ends {
            for point in in_time(&built_in("guide-end", changes.clone()), ["1.7", "1.1"], 4) {
                let cos = (1.0 - (point.wavelength / 2.0).powi(2)).sqrt();
                assert!((point.angle.unwrap().to_radians().cos() - cos).abs() < 1e-9);
                assert!((point.exact.unwrap().reflection.unwrap() - theory(cos)).abs() < 1e-9);
                let [re, im] = point.s.unwrap()[0][0];
                checks.within(
                    format!("{changes}, {}", point.wavelength),
                    (re.hypot(im) - theory(cos)).abs(),
                    ..0.01,
                );
            }
        }
    }
}

#[test]
fn two_ports_have_the_same_s_matrix_both_ways() {
    let port = |x: f64, is_first: bool| {
        let (from, to) = if is_first { (0, 1) } else { (1, 0) };
        json!({ "kind": "guide-mode", "from": [x, from], "to": [x, to], "wavelength": 1.4 })
    };
    let scene = json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [6, 1] }, "mesh": { "h": 0.025 }, "method": { "name": "fdtd" },
        "walls": { "default": "pec", "left": "pml", "right": "pml" }, "sources": [port(0.5, true), port(5.5, false)],
        "regions": [{ "where": { "shape": "rectangle", "min": [2.8, 0], "max": [3.1, 1] }, "epsilon": 2.5 }],
    });
    let scene = Scene::from_value(scene).unwrap();
    let coarser = scene
        .with(&json!({ "mesh.h": 0.1, "method": { "name": "helmholtz", "degree": 3 } }))
        .unwrap();
    let mut checks = Checks::default();
    for (pulse, steady) in in_time(&scene, ["1.7", "1.1"], 4).into_iter().zip(in_frequency(
        &coarser,
        ["1.7", "1.1"],
        4,
    )) {
        let gaps = pulse
            .s
            .unwrap()
            .concat()
            .into_iter()
            .zip(steady.s.unwrap().concat())
            .map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1]));
        checks.within(pulse.wavelength, gaps.fold(0.0, f64::max), ..0.02);
    }
}

#[test]
fn a_field_that_never_dies_away_is_said_not_to() {
    // A half-wave cavity between two Bragg mirrors, each of four quarter-wave layers of index 3.
    let layer = |k: u32| {
        let min = 0.1 + f64::from(k) / 3.0 + if k < 4 { 0.0 } else { 0.25 };
        json!({ "where": { "shape": "interval", "min": min, "max": min + 1.0 / 12.0 }, "epsilon": 9 })
    };
    let scene = slab(1, &json!({ "name": "fdtd", "courant": 1 }), 1.0 / 60.0)
        .with(&json!({ "regions": (0..8).map(layer).collect::<Vec<_>>() }))
        .unwrap();
    let mut sweep =
        PulseSweep::new(&scene, &Resources::default(), &wavelengths(["1.01", "0.99"], 41, &scene))
            .unwrap();
    let points = sweep.run(&mut |_, _| {}).unwrap();
    saying(&sweep.notes, "The energy did not die away");
    assert!(
        points.iter().any(|point| point.reason.is_some() && point.scattered.reflectance.is_none())
    );
}
