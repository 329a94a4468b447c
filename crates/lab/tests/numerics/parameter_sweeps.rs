//! Sweeps over a parameter and their targets, against closed forms.

use std::f64::consts::TAU;

use curlscope_analysis::parameter_sweep::{Crossings, ParameterSweep, Range, Sample};

use super::transmission_lines::{hammerstad_jensen, stripline_impedance};
use super::*;

pub fn sweep_of(scene: &WrittenScene, name: &str) -> ParameterSweep {
    ParameterSweep::new(scene, name, 0, Resources::default()).unwrap()
}

pub fn samples(sweep: &ParameterSweep, range: &Range, of: &str) -> Vec<Sample> {
    let sample = |parameter| Sample { parameter, value: sweep.point(parameter).read(of).ok() };
    sweep.values(range).unwrap().into_iter().map(sample).collect()
}

fn points(count: usize) -> Range {
    Range { points: Some(count), ..Range::default() }
}

#[test]
fn a_stripline_follows_the_conformal_map_and_meets_its_target() {
    let scene = json!({
        "parameters": { "w": { "value": 1, "min": 0.2, "max": 2 }, "filling": 2.2, "side": "w/2 + 3" },
        "domain": { "shape": "rectangle", "min": ["-side", -0.5], "max": ["side", 0.5], "name": "box" },
        "regions": [{ "where": "box", "epsilon": "filling" }],
        "sheets": [{ "points": [["-w/2", 0], ["w/2", 0]], "name": "strip" }],
        "walls": { "strip": { "potential": 1 } },
        "mesh": { "h": 0.5, "adapt": { "unknowns": 2000 } },
        "method": { "name": "poisson", "degree": 2 },
    });
    let mut checks = Checks::default();
    let sweep = sweep_of(&scene.into(), "W");
    let found = samples(&sweep, &Range { log: true, ..points(5) }, "impedance");
    for (k, &Sample { parameter, value }) in found.iter().enumerate() {
        assert!((parameter / (0.2 * 10f64.powf(k as f64 / 4.0)) - 1.0).abs() < 1e-12);
        checks.within(
            parameter,
            value.unwrap() / stripline_impedance(parameter, 2.2),
            0.998..1.002,
        );
    }
    let exact_width = 0.83;
    let crossings = sweep.find_target("impedance", stripline_impedance(exact_width, 2.2), &found);
    checks.within("width", crossings.solution.unwrap() / exact_width, 0.995..1.005);
}

#[test]
fn the_built_in_microstrip_is_within_half_a_percent_across_its_slider() {
    let mut checks = Checks::default();
    let sweep = sweep_of(&written("microstrip-width", &json!({})), "w");
    for Sample { parameter, value } in samples(&sweep, &Range::default(), "impedance") {
        checks.within(
            parameter,
            value.unwrap() / hammerstad_jensen(parameter / 1.6, 4.4)[0],
            0.995..1.005,
        );
    }
}

#[test]
fn the_built_in_slab_reflects_as_transmission_line_theory_says() {
    let sweep = sweep_of(&written("slab-in-guide", &json!({})), "d");
    let beta =
        |epsilon: f64| (epsilon * (TAU / 29.979_245_8).powi(2) - (TAU / 45.72).powi(2)).sqrt();
    let (air, slab) = (beta(1.0), beta(4.0));
    let at_face = ((air - slab) / (air + slab)).abs();
    for Sample { parameter: d, value } in samples(&sweep, &points(4), "reflection") {
        let round_trip = num_complex::Complex64::from_polar(1.0, -2.0 * slab * d);
        let exact = (at_face * (1.0 - round_trip) / (1.0 - at_face * at_face * round_trip)).norm();
        assert!((value.unwrap() - exact).abs() < 2e-3, "{d}: {value:?}, {exact}");
    }
}

/// A sweep of `p` from 0 to 4, in which the probe reads this formula exactly.
fn probed(formula: &str, step: Value) -> ParameterSweep {
    let scene = json!({
        "parameters": { "p": { "value": 3, "min": 0, "max": 4, "step": step }, "twice": "2 p" },
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [1, 1] }, "mesh": { "h": 0.5 },
        "method": { "name": "poisson" }, "walls": { "default": { "potential": formula } }, "probes": [[0.5, 0.5]],
    });
    sweep_of(&scene.into(), "p")
}

fn meet(formula: &str, target: f64) -> Crossings {
    let sweep = probed(formula, Value::Null);
    sweep.find_target("probe", target, &samples(&sweep, &points(6), "probe"))
}

#[test]
fn a_target_has_a_solution_only_if_one_value_meets_it() {
    let single = meet("exp(twice)", 10.0);
    assert!((single.solution.unwrap() - 10f64.ln() / 2.0).abs() < 1e-5, "{single:?}");
    let several = meet("(p - 2)^2", 1.0);
    assert!(
        several.crossings.iter().zip([1.0, 3.0]).all(|(found, exact)| (found - exact).abs() < 1e-4)
    );
    for (found, words) in [
        (several, "several crossings of 1 in this range, 2 in all, at p = 1, 3."),
        (meet("p + 1", 6.0), "no crossing of 6 in this range. At the points it runs from 1 to 5."),
        (meet("1 + step(p - 1)", 1.5), "jumps past the target at p = 1,"),
        (meet("1 + 0.015 step(p - 1)", 1.007), "jumps past the target at p = 1,"),
        (meet("1 / (p - 1)", 0.1), "jumps past the target at p = 1"),
        (
            meet("p + 0 sqrt((p - 1.7) (p - 2.3))", 2.0),
            "no reading at p = 2: walls.default.potential",
        ),
    ] {
        assert!(found.solution.is_none() && found.text.contains(words), "{words}: {found:?}");
    }
    // The point at 0.8 fails, and its neighbours still hold the crossing.
    let past_a_gap = meet("p + 0 / (p - 0.8)", 1.0);
    assert!((past_a_gap.solution.unwrap() - 1.0).abs() < 1e-9, "{past_a_gap:?}");
}

#[test]
fn a_parameter_in_whole_steps_keeps_to_them() {
    let sweep = probed("p + 1", json!(1));
    for range in [Range::default(), points(30)] {
        assert_eq!(sweep.values(&range).unwrap(), [0.0, 1.0, 2.0, 3.0, 4.0]);
    }
    let odd_ends = Range { from: Some("7".into()), to: Some("0.4".into()), ..Range::default() };
    assert_eq!(probed("p", json!(2)).values(&odd_ends).unwrap(), [6.0, 4.0, 2.0]);
    let found = samples(&sweep, &Range::default(), "probe");
    let between = sweep.find_target("probe", 2.5, &found);
    assert!(
        between.solution.is_none() && between.text.contains("between p = 1 and p = 2"),
        "{between:?}"
    );
    assert_eq!(sweep.find_target("probe", 3.0, &found).solution, Some(2.0));
}

#[test]
fn a_typed_formula_follows_the_parameters_that_depend_on_the_swept_one() {
    let curve = probed("p", Value::Null).curve_of("sqrt(twice - 2)", [0.0, 3.0], false).unwrap();
    assert_eq!([curve[0].value, curve[curve.len() - 1].value], [None, Some(2.0)]);
}
