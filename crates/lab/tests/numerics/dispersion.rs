//! Dispersion, against tables, closed formulas, and waves that are really marched.

use std::f64::consts::{PI, SQRT_2, TAU};

use curlscope_analysis::dispersion::{Dispersion, Lattice, Point, Scale, Status, Wave};
use num_complex::Complex64;

use super::*;

/// A torus of so many cells a side, with a wave that fits it so many times along x and along y.
fn torus(kind: &str, method: &Value, side: f64, [m, n]: [f64; 2]) -> Scene {
    let length = m.hypot(n);
    let wave = format!("cos(2 pi ({m} x + {n} y - {length} t) / {side})");
    let scene = json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [side, side] },
        "walls": { "default": "periodic" },
        "mesh": { "kind": kind, "h": 1 },
        "method": method,
        "exact": { "ez": wave, "hx": format!("{} {wave}", n / length), "hy": format!("-{} {wave}", m / length) },
    });
    Scene::from_value(scene).unwrap()
}

fn analysed(kind: &str, method: Value) -> Dispersion {
    Dispersion::new(&torus(kind, &method, 10.0, [1.0, 0.0]), Scale::OF_LATTICE).unwrap()
}

fn at(dispersion: &mut Dispersion, cells: f64, angle: f64) -> Point {
    dispersion.point(Wave { cells, angle }).unwrap()
}

#[test]
fn the_table_is_met_to_three_digits() {
    let mut checks = Checks::default();
    let godunov = [[-2.264e-2, 0.3761], [-2.263e-2, 0.2821], [-5.689e-3, 0.6112]];
    let table = [
        (json!({ "flux": "godunov" }), godunov),
        (json!({ "name": "dg", "degree": 0 }), godunov),
        (json!({ "flux": "centred" }), [[-1.637e-2, 1.0], [-8.204e-3, 1.0], [-4.107e-3, 1.0]]),
        (json!({ "flux": "muscl" }), [[5.176e-3, 0.9740], [1.012e-2, 0.9298], [1.353e-3, 0.9966]]),
        (
            json!({ "flux": "truly-upwind" }),
            [[1.388e-2, 0.9177], [1.833e-2, 0.8623], [3.950e-3, 0.9890]],
        ),
        (
            json!({ "flux": "geometric" }),
            [[5.564e-2, 0.8830], [8.008e-2, 0.7979], [1.479e-2, 0.9841]],
        ),
        (
            json!({ "name": "dg", "degree": 1 }),
            [[1.473e-4, 0.9894], [3.590e-4, 0.9799], [9.605e-6, 0.9987]],
        ),
        (
            json!({ "name": "dg", "degree": 2 }),
            [[4.645e-7, 1.0], [1.880e-6, 0.9999], [7.291e-9, 1.0]],
        ),
    ];
    for (mut method, row) in table {
        method["stepper"] = "rk4".into();
        method["courant"] = 1e-3.into();
        let mut dispersion = analysed("structured", method.clone());
        for ([cells, angle], [excess, amplitude]) in
            [[10.0, 0.0], [10.0, 45.0], [20.0, 0.0]].into_iter().zip(row)
        {
            let point = at(&mut dispersion, cells, angle);
            let what = format!("{method}, {cells}, {angle}");
            checks.within(&what, ((point.speed.unwrap() - 1.0) / excess - 1.0).abs(), ..5e-4);
            checks.within(&what, (point.amplitude.unwrap() - amplitude).abs(), ..6e-5);
        }
    }
}

#[test]
fn the_square_grid_obeys_yees_formula() {
    let mut checks = Checks::default();
    for dt in [1e-4, 0.25, 0.5, 1.0 / SQRT_2] {
        let mut dispersion = analysed("grid", json!({ "name": "mimetic", "dt": dt }));
        for cells in [2.1, 3.0, 10.0, 77.0, 1000.0] {
            for angle in [0.0, 17.0, 45.0, 120.0f64] {
                let k = TAU / cells;
                let [sx, sy] = [angle.to_radians().cos(), angle.to_radians().sin()]
                    .map(|part| (k * part / 2.0).sin());
                let speed = 2.0 * (dt * sx.hypot(sy)).asin() / (k * dt);
                let point = at(&mut dispersion, cells, angle);
                let what = format!("{dt}, {cells}, {angle}");
                checks.within(&what, (point.speed.unwrap() - speed).abs(), ..1e-10);
                checks.within(&what, 1.0 - point.amplitude.unwrap(), ..1e-10);
            }
        }
    }
}

#[test]
fn linear_elements_on_equilateral_triangles_obey_their_formula() {
    let mut checks = Checks::default();
    let mut dispersion = analysed("distmesh", json!({ "name": "fetd", "dt": 0.3 }));
    assert_eq!(dispersion.lattice(), Lattice::Equilateral);
    for (cells, angle) in [(3.0, 0.0), (3.0, 30.0), (10.0, 11.0)] {
        let k = TAU / cells;
        let along = |edge: f64| (k * (angle - edge).to_radians().cos()).cos();
        let sum = along(0.0) + along(60.0) + along(120.0);
        let omega = (8.0 * (3.0 - sum) / (3.0 + sum)).sqrt();
        let speed = 2.0 * (omega * 0.3 / 2.0).atan() / (k * 0.3);
        checks.within(
            angle,
            (at(&mut dispersion, cells, angle).speed.unwrap() - speed).abs(),
            ..1e-12,
        );
    }
}

/// The lag in radians and the loss in nepers, each over a period, from ten periods of marching.
fn marched(simulation: &mut CheckedSimulation, wave: Wave) -> [f64; 2] {
    let k = TAU / wave.cells;
    let (sine, cosine) = wave.angle.to_radians().sin_cos();
    let location = simulation.fields().scalar().map.location;
    let domain = simulation.domain();
    let places = domain.places(location).into_iter().zip(domain.weights(location, |_| 1.0));
    let kernel: Vec<_> = places
        .map(|(p, weight)| weight * Complex64::cis(-k * (p.x * cosine + p.y * sine)))
        .collect();

    // The field's part along exp(j k . x), with the true wave's turning taken off.
    let in_period = (wave.cells / simulation.dt()).round() as usize;
    let mut phasors: Vec<Complex64> = Vec::new();
    for _ in 0..16 * in_period {
        simulation.step();
        let fields = simulation.fields();
        let part: Complex64 =
            kernel.iter().zip(&fields.scalar().map.values).map(|(a, b)| a * b).sum();
        phasors.push(part * Complex64::cis(k * simulation.time()));
    }

    // The start also sets off a little of the backward wave and of false ones. A smooth mean removes them.
    let span = 6 * in_period;
    let window = |step: usize| (PI * step as f64 / span as f64).sin().powi(16);
    let mean = |period: usize| -> Complex64 {
        (0..span).map(|step| window(step) * phasors[period * in_period + step]).sum()
    };
    let change: Complex64 = (0..10).map(|period| (mean(period + 1) / mean(period)).ln()).sum();
    let periods = 10.0 * in_period as f64 * simulation.dt() / wave.cells;
    [change.im / periods, -change.re / periods]
}

fn a_marched_wave_lags_and_fades_as_foretold(pass: Pass) {
    let mut checks = Checks::default();
    let triangles = ["structured", "crisscross"].as_slice();
    let cases = [
        (json!({ "flux": "godunov", "stepper": "euler" }), triangles),
        (json!({ "flux": "muscl" }), triangles),
        (json!({ "flux": "muscl", "stepper": "leapfrog" }), triangles),
        (json!({ "flux": "centred", "stepper": "leapfrog" }), triangles),
        (json!({ "flux": "truly-upwind", "stepper": "ssp-rk3" }), triangles),
        (json!({ "flux": "geometric", "stepper": "rk4" }), triangles),
        (json!({ "name": "dg", "degree": 1, "upwinding": 0.5 }), triangles),
        (json!({ "name": "dg", "degree": 2, "courant": 1 }), triangles),
        (json!({ "name": "fetd" }), triangles),
        (json!({ "name": "fetd", "beta": 0.1 }), triangles),
        (json!({ "name": "fetd", "degree": 2, "courant": 2 }), triangles),
        (json!({ "name": "mimetic", "courant": 1 }), &["grid"]),
        (json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5, "courant": 2 }), &["grid"]),
        (json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.7 }), &["grid"]),
    ];
    for ((method, kinds), quick) in cases.into_iter().zip(["tm", "te"].into_iter().cycle()) {
        for (kind, polarisation) in kinds.iter().flat_map(|kind| [(kind, "tm"), (kind, "te")]) {
            if pass.skips(*kind != "crisscross" && polarisation == quick) {
                continue;
            }
            let mut scene = torus(kind, &method, 20.0, [2.0, 1.0]);
            if polarisation == "te" {
                let exact = json!(scene.exact);
                let opposite = |name: &str| format!("-({})", exact[name].as_str().unwrap());
                let dual = json!({ "hz": exact["ez"], "ex": opposite("hx"), "ey": opposite("hy") });
                scene = scene.with(&json!({ "polarisation": "te", "exact": dual })).unwrap();
            }
            let mut simulation = start(&scene);
            let scale = Scale::of(&simulation).unwrap();
            let wave = scale.wave.unwrap();
            checks.within("the scene's own wavelength", wave.cells * 5f64.sqrt(), 19.9999..20.0001);

            let as_run = scene.with(&json!({ "method.courant": simulation.courant() })).unwrap();
            let point = Dispersion::new(&as_run, scale).unwrap().point(wave).unwrap();
            let foretold = [TAU * (1.0 - point.speed.unwrap()), -point.amplitude.unwrap().ln()];
            for (name, (seen, due)) in
                ["lag", "loss"].iter().zip(marched(&mut simulation, wave).into_iter().zip(foretold))
            {
                let what = format!("{method}, {kind}, {polarisation}: {name} of {due:.3e}");
                checks.within(what, (seen - due).abs(), ..(0.02 * due.abs()).max(1e-9));
            }
        }
    }
}
in_two_passes!(a_marched_wave_lags_and_fades_as_foretold);

#[test]
fn a_carrier_takes_away_the_lag_of_a_long_step() {
    let mut checks = Checks::default();
    let method = json!({ "name": "fetd", "carrier": 0.7, "dt": 1 });
    let mut simulation = start(&torus("structured", &method, 20.0, [2.0, 1.0]));
    let wave = Scale::of(&simulation).unwrap().wave.unwrap();
    let speed = analysed("structured", method).point(wave).unwrap().speed.unwrap();
    let [lag, _] = marched(&mut simulation, wave);
    checks.within("lag", lag / (TAU * (1.0 - speed)), 0.98..1.02);
}

#[test]
fn unstable_steps_and_waves_that_are_too_short_are_marked() {
    let status = |kind: &str, method: Value, cells: f64, angle: f64| {
        let point = at(&mut analysed(kind, method), cells, angle);
        assert_eq!(point.speed.is_some(), point.status == Status::Ok);
        point.status
    };
    let yee = |dt: f64| json!({ "name": "mimetic", "dt": dt });
    assert_eq!(status("grid", yee(0.707), 10.0, 0.0), Status::Ok);
    assert_eq!(status("grid", yee(0.708), 10.0, 0.0), Status::Unstable);
    assert_eq!(status("grid", yee(0.5), 1.9, 0.0), Status::TooShort);
    assert_eq!(status("grid", yee(0.5), 1.9, 45.0), Status::Ok);
    let long_step = json!({ "name": "fetd", "dt": 6 });
    assert_eq!(status("structured", long_step, 10.0, 0.0), Status::TooShort);
    assert_eq!(status("distmesh", json!({ "stepper": "euler" }), 10.0, 0.0), Status::Unstable);
    assert_eq!(status("structured", json!({ "courant": 3 }), 10.0, 0.0), Status::Unstable);
    for (courant, due) in [(1.0, Status::Ok), (3.0, Status::Unstable)] {
        let top = json!({ "name": "dg", "degree": 8, "courant": courant });
        assert_eq!(status("distmesh", top, 1.0, 20.0), due);
    }
}

#[test]
fn a_high_degree_carries_a_wave_that_is_shorter_than_its_cells() {
    let mut checks = Checks::default();
    for name in ["dg", "fetd"] {
        let mut dispersion =
            analysed("distmesh", json!({ "name": name, "degree": 6, "courant": 0.05 }));
        let point = at(&mut dispersion, 0.9, 10.0);
        checks.within(name, (point.speed.unwrap() - 1.0).abs(), ..1e-3);
    }
}

#[test]
fn the_sentence_gives_the_lag_and_the_height_after_ten_wavelengths() {
    let mut dispersion = analysed("structured", json!({ "courant": 1e-3 }));
    let sentence = dispersion.curves(0.0, Some(10.0)).unwrap().sentence.unwrap();
    assert_eq!(
        sentence,
        "After 10 wavelengths this wave is 19 degrees early and keeps 77% of its amplitude."
    );
}

#[test]
fn yees_grid_has_no_false_branch_and_the_centred_flux_has_lasting_ones() {
    let branches =
        |kind: &str, method: Value| analysed(kind, method).branches(0.0).unwrap().value().unwrap();
    let yee = branches("grid", json!({ "name": "mimetic" }));
    assert!(yee.physical.len() > 20 && yee.lasting.is_empty() && yee.fading.is_empty());
    let centred = branches("crisscross", json!({ "flux": "centred", "stepper": "leapfrog" }));
    assert!(centred.lasting.iter().any(|&[_, omega]| omega > 0.5), "{centred:?}");
    assert!(centred.fading.is_empty(), "{centred:?}");
    assert!(!branches("structured", json!({ "flux": "godunov" })).fading.is_empty());
}

#[test]
fn a_flux_that_moves_nothing_is_not_blamed_on_the_wavelength() {
    let still = json!({ "flux": "custom", "custom": { "e_star": "el", "t_star": "tl" } });
    let point = analysed("structured", still).point(Wave { cells: 1000.0, angle: 0.0 }).unwrap();
    assert_eq!(point.status, Status::Standing);
}

#[test]
fn it_says_how_the_scenes_own_run_differs() {
    let left_out = |kind: &str, changes: Value| {
        let scene = torus(kind, &json!({}), 10.0, [1.0, 0.0]).with(&changes).unwrap();
        Dispersion::new(&scene, Scale::of(&start(&scene)).unwrap()).unwrap().left_out()
    };
    assert_eq!(left_out("structured", json!({})), None);
    assert!(left_out("jittered", json!({})).unwrap().contains("shorter"));
    let everywhere = json!({ "shape": "disc", "centre": [0, 0], "radius": 1000 });
    let lossy = json!({ "regions": [{ "where": everywhere, "sigma": 0.1 }] });
    assert!(left_out("structured", lossy).unwrap().contains("Conductivity"));
}
