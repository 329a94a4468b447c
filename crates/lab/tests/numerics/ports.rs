//! S-parameters, against exact ones and the laws that any lossless junction obeys.

use std::f64::consts::{PI, TAU};

use curlscope_analysis::sweep::{self, Point, Sweep};
use nalgebra::DMatrix;
use num_complex::Complex64;

use super::*;

fn port(from: [f64; 2], to: [f64; 2], mode: u32, amplitude: f64) -> Value {
    json!({ "kind": "guide-mode", "from": from, "to": to, "mode": mode, "wavelength": 1.4, "amplitude": amplitude })
}

/// A guide of width 1, with ports at 0.5 and 4.5, and a slab from 2 to 2.6.
fn slab(polarisation: &str, mode: u32, [epsilon, mu]: [f64; 2]) -> Scene {
    let slab = json!({ "shape": "rectangle", "min": [2, 0], "max": [2.6, 1] });
    Scene::from_value(json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [5, 1] },
        "walls": { "left": "pml", "right": "pml" },
        "regions": [{ "where": slab, "epsilon": epsilon, "mu": mu }],
        "sources": [port([0.5, 0.0], [0.5, 1.0], mode, 1.0), port([4.5, 1.0], [4.5, 0.0], mode, 0.0)],
        "mesh": { "h": 0.2 }, "method": { "name": "helmholtz", "degree": 4 }, "polarisation": polarisation,
    }))
    .unwrap()
}

/// Those of E across the guide: S11, S21 and S22.
fn exact_slab(scene: &Scene, mode: u32, wavelength: f64) -> [Complex64; 3] {
    let (epsilon, mu) = (scene.regions[0].epsilon, scene.regions[0].mu);
    let beta =
        |square: f64| (square * (TAU / wavelength).powi(2) - (f64::from(mode) * PI).powi(2)).sqrt();
    let (b1, b2) = (beta(1.0), beta(epsilon * mu));
    let g = match scene.polarisation {
        curlscope_physics::Polarisation::Tm => (b1 - b2 / mu) / (b1 + b2 / mu),
        curlscope_physics::Polarisation::Te => (b2 / epsilon - b1) / (b2 / epsilon + b1),
    };
    let through = Complex64::cis(-b2 * 0.6);
    let p = through * through;
    let (reflected, passed) =
        (g * (1.0 - p) / (1.0 - g * g * p), (1.0 - g * g) * through / (1.0 - g * g * p));
    let delay = |length: f64| Complex64::cis(-b1 * length);
    [reflected * delay(3.0), passed * delay(3.4), reflected * delay(3.8)]
}

fn swept(scene: &Scene, ends: [&str; 2], count: usize) -> Vec<Point> {
    let wavelengths = sweep::band(ends, count, scene.unit).unwrap();
    let mut sweep = Sweep::new(scene, &Resources::default(), &wavelengths).unwrap();
    (0..wavelengths.len()).map(|place| sweep.point(place).unwrap()).collect()
}

fn matrix(point: &Point) -> DMatrix<Complex64> {
    let rows = point.s.as_ref().unwrap();
    DMatrix::from_fn(rows.len(), rows.len(), |i, j| Complex64::new(rows[i][j][0], rows[i][j][1]))
}

fn largest(matrix: DMatrix<Complex64>) -> f64 {
    matrix.iter().map(|entry| entry.norm()).fold(0.0, f64::max)
}

#[test]
fn a_slab_has_its_exact_parameters_across_the_band() {
    let mut checks = Checks::default();
    for (polarisation, mode, material) in [
        ("tm", 1, [2.56, 1.0]),
        ("tm", 1, [1.5, 2.0]),
        ("te", 0, [4.0, 1.0]),
        ("te", 1, [2.0, 1.3]),
    ] {
        let scene = slab(polarisation, mode, material);
        // The cut-off is at 2.
        let error = |point: &Point| {
            let [s11, s21, s22] = exact_slab(&scene, mode, point.wavelength);
            largest(matrix(point) - DMatrix::from_row_slice(2, 2, &[s11, s21, s21, s22]))
        };
        let worst = swept(&scene, ["1.98", "1.02"], 17).iter().map(error).fold(0.0, f64::max);
        checks.within(format!("{polarisation} {mode} {material:?}"), worst, ..1e-4);
    }
}

#[test]
fn a_lossless_junction_is_unitary_and_reciprocal() {
    // A tee of three unlike arms, one of them filled, with a post off its centre.
    let rectangle =
        |min: [f64; 2], max: [f64; 2]| json!({ "shape": "rectangle", "min": min, "max": max });
    let arms = [
        rectangle([-4.0, 0.0], [0.5, 1.0]),
        rectangle([0.0, 0.0], [4.0, 0.9]),
        rectangle([-0.3, 0.0], [0.5, 4.5]),
    ];
    let post = json!({ "shape": "disc", "centre": [0.2, 0.3], "radius": 0.1 });
    let scene = json!({
        "domain": { "shape": "difference", "of": [{ "shape": "union", "of": arms }, post] },
        "walls": { "left": "pml", "right": "absorbing", "top": "pml" },
        "regions": [{ "where": rectangle([-1.0, 1.5], [1.0, 5.0]), "epsilon": 1.4 }],
        "sources": [
            port([-3.6, 0.0], [-3.6, 1.0], 1, 1.0),
            port([3.6, 0.9], [3.6, 0.0], 1, 0.0),
            port([-0.3, 4.1], [0.5, 4.1], 1, 0.0),
        ],
        "mesh": { "h": 0.15 }, "method": { "name": "helmholtz", "degree": 4 },
    });
    let mut checks = Checks::default();
    for point in swept(&Scene::from_value(scene).unwrap(), ["1.7", "1.1"], 5) {
        let s = matrix(&point);
        checks.within("unitary", largest(s.adjoint() * &s - DMatrix::identity(3, 3)), ..1e-4);
        checks.within("symmetric", largest(s.transpose() - &s), ..1e-4);
        checks.within("unlike ports", (s[(0, 0)] - s[(1, 1)]).norm(), 0.01..);
    }
}

fn a_run_gives_the_transmission_in_time_as_at_one_frequency(pass: Pass) {
    let scene = slab("tm", 1, [2.56, 1.0]);
    let [s11, s21, _] = exact_slab(&scene, 1, 1.4);
    let mut checks = Checks::default();
    for (changes, most) in [
        (json!({}), 1e-5),
        (
            json!({ "method": { "name": "dg" }, "mesh.h": 0.3, "end_time": 60, "sources.0.ramp": 8 }),
            3e-3,
        ),
        (
            json!({ "method": { "name": "fvtd" }, "mesh.h": 0.05, "end_time": 60, "sources.0.ramp": 8 }),
            1e-2,
        ),
    ] {
        if pass.skips(changes["method"]["name"] != "fvtd") {
            continue;
        }

        let report = run(&scene.with(&changes).unwrap());
        checks.within(&changes, (report.reflection.unwrap() - s11.norm()).abs(), ..most);
        checks.within(&changes, (report.transmission.unwrap() - s21.norm()).abs(), ..most);
    }
}
in_two_passes!(a_run_gives_the_transmission_in_time_as_at_one_frequency);

#[test]
fn a_study_of_the_transmission_brackets_the_true_one() {
    let scene = slab("tm", 1, [2.56, 1.0])
        .with(&json!({ "method.degree": 1, "mesh.kind": "structured" }))
        .unwrap();
    let mut study = Study::new(&scene, &Resources::default(), Refine::H).unwrap();
    [0.1, 0.05, 0.025, 0.0125].into_iter().for_each(|h| study.run(h, &mut |_, _| {}).unwrap());
    let found = json!(study.findings_of(curlscope_analysis::convergence::Measure::Transmission));
    let miss =
        found["extrapolated"].as_f64().expect("a limit") - exact_slab(&scene, 1, 1.4)[1].norm();
    assert!(miss.abs() <= found["uncertainty"].as_f64().unwrap(), "{found}");
}

#[test]
fn a_port_that_cannot_be_read_says_why() {
    let scene = slab("tm", 1, [2.56, 1.0]);
    let points = swept(&scene, ["2.5", "1.5"], 2);
    assert!(points[0].s.is_none() && points[0].reason.as_ref().unwrap().contains("below cut-off"));
    assert!(points[1].s.is_some());

    let turned = scene.with(&json!({ "sources.1": port([4.9, 0.0], [4.9, 1.0], 1, 0.0) })).unwrap();
    let error = Sweep::new(&turned, &Resources::default(), &[1.4]).map(drop).unwrap_err();
    assert!(error.message.contains("in front of port 2"), "{error}");
}

#[test]
fn touchstone_has_two_ports_by_columns_and_more_by_rows() {
    let numbers = |ports: usize| {
        let row = |i: usize| (1..=ports).map(|j| [(10 * i + j) as f64, 0.5]).collect();
        let point = Point {
            input_impedance: None,
            wavelength: 1.0,
            frequency: 9.0,
            s: Some((1..=ports).map(row).collect()),
            scattered: sweep::Scattered::default(),
            angle: None,
            exact: None,
            reason: None,
        };
        let text = sweep::touchstone(&[point], ports, false);
        let words = text.lines().skip(2).flat_map(str::split_whitespace);
        words.skip(1).step_by(2).map(|word| word.parse().unwrap()).collect::<Vec<f64>>()
    };
    assert_eq!(numbers(2), [11.0, 21.0, 12.0, 22.0]);
    assert_eq!(numbers(3)[..4], [11.0, 12.0, 13.0, 21.0]);
}

/// A sweep of one point is solved as the scene stands.
#[test]
fn a_sweep_agrees_with_each_of_its_points_solved_alone() {
    let plug = json!({ "shape": "rectangle", "min": [40, 0], "max": [50, 22.86] });
    let cases = [
        ("filter", json!({})),
        ("filter", json!({ "walls.left": "pec", "walls.right": "pmc" })),
        ("filter", json!({ "regions": [{ "where": plug, "sigma": 0.01 }] })),
        // Power leaks out here, which shutting the openings would hide.
        ("horn", json!({ "mesh.h": 0.2 })),
        ("quarter-wave", json!({})),
    ];

    let mut checks = Checks::default();
    for (name, changes) in cases {
        let scene = built_in(name, changes.clone());
        let own = scene.sources[0].signal().unwrap().wavelength;
        let wavelengths: Vec<_> = (0..11).map(|k| own / (0.85 + 0.03 * f64::from(k))).collect();
        let mut whole = Sweep::new(&scene, &Resources::default(), &wavelengths).unwrap();
        for (place, &wavelength) in wavelengths.iter().enumerate() {
            let mut alone = Sweep::new(&scene, &Resources::default(), &[wavelength]).unwrap();
            let [a, b] =
                [whole.point(place), alone.point(0)].map(|own| own.unwrap().s.unwrap().concat());
            let gap =
                a.iter().zip(b).map(|(a, b)| (a[0] - b[0]).hypot(a[1] - b[1])).fold(0.0, f64::max);
            checks.within(format!("{name} {changes} {wavelength}"), gap, ..2e-5);
        }
    }
}
