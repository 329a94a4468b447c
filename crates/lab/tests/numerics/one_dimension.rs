//! Every method on an interval.

use std::f64::consts::{PI, TAU};

use super::*;

/// A pulse that goes once round a periodic line.
pub fn round_trip(method: Value) -> Scene {
    let pulse = "exp(-((mod(x - t, 4) - 2) / 0.25)^2)";
    let scene = json!({
        "domain": { "shape": "interval", "min": 0, "max": 4 }, "mesh": { "h": 0.04 }, "method": method,
        "walls": { "default": "periodic" }, "exact": { "ez": pulse, "hy": format!("-{pulse}") }, "end_time": 4,
    });
    Scene::from_value(scene).unwrap()
}

pub fn unit_line(changes: Value) -> Scene {
    let scene =
        json!({ "domain": { "shape": "interval", "min": 0, "max": 1 }, "mesh": { "h": 0.1 } });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

fn magic_methods(courant: f64) -> [Value; 2] {
    [
        json!({ "name": "fdtd", "courant": courant }),
        json!({ "name": "fvtd", "flux": "godunov", "stepper": "euler", "courant": courant }),
    ]
}

#[test]
fn the_magic_time_step_carries_a_pulse_without_error() {
    let mut checks = Checks::default();
    for method in magic_methods(1.0) {
        for (end_time, steps) in [(4.0, 100), (4.013, 100), (4.03, 101), (400.0, 10_000)] {
            let report =
                run(&round_trip(method.clone()).with(&json!({ "end_time": end_time })).unwrap());
            assert_eq!(report.steps, Some(steps), "the run ends at the nearest whole step");
            checks.within(format!("{method} to {end_time}"), report.error.unwrap().l2, ..1e-10);
        }
    }
    for method in magic_methods(0.5) {
        checks.within(&method, run(&round_trip(method.clone())).error.unwrap().l2, 1e-2..);
    }
}

#[test]
fn just_above_the_magic_time_step_the_field_grows() {
    for method in magic_methods(1.01) {
        let scene = with_noise(round_trip(method), &["ez", "hy"])
            .with(&json!({ "end_time": 100 }))
            .unwrap();
        assert_eq!(run(&scene).status, curlscope_analysis::report::Status::Unstable);
    }
}

#[test]
fn linear_elements_have_the_eigenvalues_of_the_closed_form() {
    for walls in ["pec", "pmc"] {
        let scene =
            unit_line(json!({ "method": { "name": "modes", "count": 6 }, "walls.default": walls }));
        let found = run(&scene).wavenumbers.unwrap();
        assert_eq!(found.len(), 6);
        for (k, n) in found.into_iter().zip(1..) {
            let cos = (f64::from(n) * PI * 0.1).cos();
            let squared = 6.0 / 0.01 * (1.0 - cos) / (2.0 + cos);
            assert!((k * k / squared - 1.0).abs() < 1e-9, "{walls}, mode {n}: {k}");
        }
    }
}

#[test]
fn each_method_in_time_has_its_order() {
    let mut checks = Checks::default();
    let standing = json!({ "ez": "sin(2 pi x) cos(2 pi t)", "hy": "cos(2 pi x) sin(2 pi t)" });
    for (method, coarsest, order) in [
        (json!({ "name": "fdtd" }), 0.05, 2.0),
        (json!({ "name": "fvtd", "flux": "godunov", "stepper": "euler" }), 0.005, 1.0),
        (json!({ "name": "fvtd", "flux": "centred", "stepper": "rk4" }), 0.025, 2.0),
        (json!({ "name": "fvtd", "flux": "muscl", "stepper": "rk4" }), 0.025, 2.0),
        (json!({ "name": "dg", "degree": 1 }), 0.05, 2.0),
        (json!({ "name": "dg", "degree": 3 }), 0.125, 4.0),
        (json!({ "name": "fetd" }), 0.025, 2.0),
    ] {
        for walls in ["pec", "periodic"] {
            let scene = unit_line(
                json!({ "method": method, "exact": standing, "end_time": 0.8, "walls.default": walls }),
            );
            let findings = study(&scene, &[coarsest, coarsest / 2.0, coarsest / 4.0]);
            checks.within(format!("{method}, {walls}"), findings.order.unwrap() - order, -0.2..0.3);
            assert_eq!(findings.expected_order, Some(order), "{method}");
        }
    }
}

#[test]
fn the_limiter_makes_no_new_extremum_at_a_step() {
    let peak = |is_limited: bool| {
        let square = "(sign(0.5 - abs(x - 2)) + 1) / 2";
        let method = json!({ "name": "fvtd", "flux": "muscl", "limiter": if is_limited { "barth-jespersen" } else { "none" }, "courant": 0.4 });
        let changes =
            json!({ "exact": null, "initial": { "ez": square, "hy": format!("-{square}") } });
        let mut simulation = start(&round_trip(method).with(&changes).unwrap());
        march(&mut simulation, 100);
        simulation.fields().scalar().map.peak()
    };
    assert!(peak(true) < 1.0 + 1e-12 && peak(false) > 1.02, "{} and {}", peak(true), peak(false));
}

#[test]
fn the_methods_without_time_have_their_orders() {
    let mut checks = Checks::default();
    for degree in 1..=3 {
        let order = f64::from(degree) + 1.0;
        let poisson = unit_line(
            json!({ "method": { "name": "poisson", "degree": degree }, "charge": "pi^2 sin(pi x)", "exact": { "u": "sin(pi x)" } }),
        );
        checks.within(
            format!("Poisson, degree {degree}"),
            study(&poisson, &[0.1, 0.05, 0.025]).order.unwrap() - order,
            -0.1..0.1,
        );
        let helmholtz = unit_line(json!({
            "method": { "name": "helmholtz", "degree": degree }, "walls.default": "absorbing",
            "regions": [{ "where": { "shape": "interval", "min": 0.4, "max": 0.6 }, "epsilon": 4 }],
            "sources": [{ "kind": "plane-wave", "wavelength": 0.7 }],
        }));
        checks.within(
            format!("Helmholtz, degree {degree}"),
            study(&helmholtz, &[0.02, 0.01, 0.005]).order.unwrap() - order,
            -0.2..0.2,
        );
        let wavenumber = |h: f64| {
            run(&unit_line(
                json!({ "method": { "name": "modes", "degree": degree, "count": 2 }, "mesh.h": h }),
            ))
            .wavenumbers
            .unwrap()[1]
        };
        let fall = (wavenumber(0.1) - TAU) / (wavenumber(0.05) - TAU);
        checks.within(
            format!("modes, degree {degree}"),
            fall.log2() - 2.0 * f64::from(degree),
            -0.1..0.1,
        );
    }
}

#[test]
fn two_dielectrics_between_plates_are_capacitors_in_series() {
    let scene = unit_line(json!({
        "method.name": "poisson", "walls": { "left": { "potential": 0 }, "right": { "potential": 1 } },
        "regions": [{ "where": { "shape": "interval", "min": 0, "max": 0.37 }, "epsilon": 4 }],
    }));
    let capacitance = run(&scene).capacitance.unwrap();
    assert!((capacitance * (0.37 / 4.0 + 0.63) - 1.0).abs() < 1e-12, "{capacitance}");
}

/// Sea water at 1 GHz, in millimetres, against the textbook's attenuation constant.
#[test]
fn a_wave_in_a_lossy_medium_decays_at_the_known_rate() {
    let (omega, epsilon) = (TAU * 1e9, 81.0 * 8.854_187_8e-12_f64);
    let tangent = 4.0 / (omega * epsilon);
    let alpha = omega * (1.256_637_06e-6 * epsilon / 2.0 * (tangent.hypot(1.0) - 1.0)).sqrt();
    let mut checks = Checks::default();
    for method in [
        json!({ "name": "fdtd" }),
        json!({ "name": "fvtd" }),
        json!({ "name": "dg", "degree": 2 }),
        json!({ "name": "fetd" }),
        json!({ "name": "helmholtz", "degree": 2 }),
    ] {
        let scene = json!({
            "unit": "mm", "domain": { "shape": "interval", "min": -50, "max": 150 }, "method": method,
            "mesh": { "h": if method["name"] == "dg" { 2.0 } else { 0.5 } }, "walls": { "default": "absorbing" },
            "regions": [{ "where": { "shape": "interval", "min": 0, "max": 150 }, "epsilon": 81, "sigma": "4 S/m" }],
            "sources": [{ "kind": "point", "at": -25, "frequency": "1 GHz", "ramp": 1 }], "probes": [10, 30],
        });
        // The amplitude at a probe is the length of two of its values a quarter of a period apart.
        let [first, second] = ["6 ns", "6.25 ns"].map(|end| {
            let mut scene = scene.clone();
            scene["end_time"] = end.into();
            run(&Scene::from_value(scene).unwrap())
        });
        let amplitude = |k: usize| {
            first.probes[k]
                .phasor
                .map_or(first.probes[k].value.hypot(second.probes[k].value), |[re, im]| {
                    re.hypot(im)
                })
        };
        let found = (amplitude(0) / amplitude(1)).ln() / 0.02;
        checks.within(method, found / alpha, 0.99..1.01);
    }
}

#[test]
fn what_a_line_cannot_have_is_refused_by_its_key() {
    for (changes, key) in [
        (json!({ "method.name": "mimetic" }), "method.name"),
        (json!({ "polarisation": "te" }), "polarisation"),
        (json!({ "probes": [1.5] }), "probes.0"),
        (
            json!({ "regions": [{ "where": { "shape": "disc", "centre": [0, 0], "radius": 1 }, "epsilon": 2 }] }),
            "regions.0.where",
        ),
    ] {
        let scene = unit_line(json!({ "mode": 1 })).with(&changes);
        let error = scene
            .and_then(|scene| CheckedSimulation::new(&scene, &Resources::default()))
            .err()
            .unwrap();
        assert!(error.key.starts_with(key), "{error}");
    }
}

#[test]
fn the_error_has_no_spike_as_an_echo_leaves_the_line() {
    let error = |t: f64| run(&built_in("slab-pulse", json!({ "end_time": t }))).error.unwrap().l2;
    assert!(error(9.0) < error(8.5), "{} and {}", error(8.5), error(9.0));
}

#[test]
fn the_cfl_limits_are_the_textbooks() {
    use curlscope_analysis::stability::{CflLimit, analyse};
    let [yee, godunov] = magic_methods(0.5);
    let centred = json!({ "name": "fvtd", "flux": "centred", "stepper": "rk4" });
    for (method, known) in [(yee, 1.0), (godunov, 1.0), (centred, 8_f64.sqrt())] {
        for h in [0.04, 0.004] {
            let scene = round_trip(method.clone()).with(&json!({ "mesh.h": h })).unwrap();
            let limit = analyse(&scene, &Resources::default()).unwrap().cfl_limit().unwrap();
            assert!(
                matches!(limit, CflLimit::UpTo { courant } if (courant - known).abs() < 4e-3),
                "{method}: {limit:?}"
            );
        }
    }
}

#[test]
fn a_study_says_when_the_magic_step_ends_its_levels_at_different_times() {
    let changes =
        json!({ "exact": null, "initial": { "ez": "exp(-20 (x - 2)^2)" }, "end_time": 1.013 });
    let scene = round_trip(json!({ "name": "fdtd", "courant": 1 })).with(&changes).unwrap();
    saying(&study(&scene, &[0.08, 0.04, 0.02, 0.01]).remarks, "compared at different times");
}

#[test]
fn a_run_at_rest_has_no_relative_error() {
    let mut simulation = start(&built_in("slab-pulse", json!({})));
    let fields = simulation.fields();
    let errors = readings::errors(&mut simulation, &fields).unwrap();
    assert!(errors.l2 < 1e-12 && errors.relative.is_none());
}

#[test]
fn with_no_charge_and_both_ends_grounded_the_potential_is_zero() {
    let line = json!({ "domain": { "shape": "interval", "min": 0, "max": 1 }, "method": { "name": "poisson" } });
    let report = run(&Scene::from_value(line).unwrap());
    assert_eq!(report.energy.unwrap().end, 0.0);
    saying(&report.remarks, "zero everywhere");
}
