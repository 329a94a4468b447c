//! Studies of one number, whose error bars must hold the true value.

use std::f64::consts::{PI, SQRT_2, TAU};

use curlscope_analysis::convergence::Measure;

use super::*;

/// A study that has run the levels that it chose itself.
pub fn suggested(scene: &Scene, what: Refine) -> Study {
    let mut study = Study::new(scene, &Resources::default(), what).unwrap();
    study
        .suggest()
        .unwrap()
        .into_iter()
        .for_each(|value| study.run(value, &mut |_, _| {}).unwrap());
    study
}

fn at_sizes(scene: &Scene, sizes: &[f64]) -> Study {
    let mut study = Study::new(scene, &Resources::default(), Refine::H).unwrap();
    sizes.iter().for_each(|&h| study.run(h, &mut |_, _| {}).unwrap());
    study
}

/// The arithmetic-geometric mean of 1 and x, which is pi / 2 over an elliptic integral.
pub fn mean(x: f64) -> f64 {
    (0..20).fold((1.0, x), |(a, b): (f64, f64), _| ((a + b) / 2.0, (a * b).sqrt())).0
}

fn static_problems() -> Vec<(&'static str, Scene, Measure, f64)> {
    let rectangle =
        |min: [f64; 2], max: [f64; 2]| json!({ "shape": "rectangle", "min": min, "max": max });
    let disc = |x: f64, radius: f64| json!({ "shape": "disc", "centre": [x, 0], "radius": radius });
    let poisson = |mut scene: Value| {
        scene["method"] = json!({ "name": "poisson" });
        Scene::from_value(scene).unwrap()
    };
    let line = |outer: Value, mut inner: Value| {
        inner["name"] = json!("inner");
        poisson(
            json!({ "domain": { "shape": "difference", "of": [outer, inner] }, "walls": { "inner": { "potential": 1 } } }),
        )
    };
    let square = rectangle([-1.0, -1.0], [1.0, 1.0]);
    let layered = json!({ "regions": [{ "where": disc(0.0, 0.6), "epsilon": 100 }] });
    let stripline = json!({ "domain": rectangle([-3.5, -0.5], [3.5, 0.5]), "walls": { "strip": { "potential": 1 } },
        "sheets": [{ "points": [[-0.5, 0], [0.5, 0]], "name": "strip" }] });
    let black = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([-1.0, -1.0], [0.0, 0.0])];
    let chessboard = json!({ "domain": square, "regions": black.map(|place| json!({ "where": place, "epsilon": 4 })),
        "walls": { "default": "pmc", "left": { "potential": 1 }, "right": "pec" } });
    let torsion = poisson(
        json!({ "domain": rectangle([0.0, 0.0], [1.0, 1.0]), "charge": 1, "probes": [[0.5, 0.5]] }),
    );
    let modes = |name: &str, changes: Value| {
        built_in(name, changes).with(&json!({ "method.count": 2 })).unwrap()
    };
    let slit = json!({ "sheets": [{ "points": [[0, 0], [1, 0]] }], "view.resonance": 1 });

    use Measure::*;
    vec![
        ("coaxial", line(disc(0.0, 1.0), disc(0.0, 0.4)), Capacitance, TAU / 2.5f64.ln()),
        (
            "eccentric",
            line(disc(0.0, 1.0), disc(0.5, 0.4)),
            Capacitance,
            TAU / (0.91f64 / 0.8).acosh(),
        ),
        (
            "layered",
            line(disc(0.0, 1.0), disc(0.0, 0.3)).with(&layered).unwrap(),
            Capacitance,
            TAU / (2f64.ln() / 100.0 - 0.6f64.ln()),
        ),
        // By conformal maps, as is the next.
        (
            "square coaxial",
            line(square, rectangle([-0.5, -0.5], [0.5, 0.5])),
            Capacitance,
            10.234_092_569_4,
        ),
        (
            "stripline",
            poisson(stripline),
            Capacitance,
            4.0 * mean((PI / 2.0).tanh()) / mean(1.0 / (PI / 2.0).cosh()),
        ),
        ("chessboard", poisson(chessboard), Capacitance, 2.0),
        // By Fourier series.
        ("torsion", torsion.clone(), Energy, 0.035_144_253_738_8 / 2.0),
        ("its middle", torsion, Probe, 0.073_671_353_281_5),
        ("L, TM", modes("l-modes", json!({})), Wavenumber, 9.639_723_844_022f64.sqrt()),
        (
            "L, TE",
            modes("l-modes", json!({ "polarisation": "te" })),
            Wavenumber,
            1.475_621_824f64.sqrt(),
        ),
        (
            "disc",
            modes("disc-modes", json!({ "view.resonance": 1 })),
            Wavenumber,
            2.404_825_557_695_773,
        ),
        // The first zero of the Bessel function of order one half.
        ("slit disc", modes("disc-modes", slit), Wavenumber, PI),
    ]
}

#[derive(Default)]
struct Tally {
    checks: Checks,
    studies: usize,
    limits: usize,
}

impl Tally {
    fn add(&mut self, what: String, findings: Findings, truth: f64) {
        self.studies += 1;
        let Some((limit, bar)) = findings.extrapolated.zip(findings.uncertainty) else {
            return assert!(
                findings.notes[0].starts_with("No extrapolated value is given: "),
                "{what}"
            );
        };
        self.limits += 1;
        self.checks.within(format!("{what}: miss over bar"), (limit - truth).abs() / bar, ..1.0);
        // A bar that holds everything would say nothing. A bar from the a posteriori estimate stands
        // in where the levels converge unsteadily, and there the first may be close by chance.
        let is_estimated = findings.notes.iter().any(|note| note.contains("own error estimate"));
        let first = findings.levels[0].value.unwrap();
        self.checks.within(
            format!("{what}: bar over first error"),
            bar / (first - truth).abs(),
            ..if is_estimated { 4.0 } else { 1.0 },
        );
    }

    fn expect_most(&mut self) {
        self.checks.within("share with a limit", self.limits as f64 / self.studies as f64, 0.7..);
    }
}

#[test]
fn the_true_value_is_within_the_bar_as_the_mesh_is_refined() {
    let mut tally = Tally::default();
    for (name, scene, measure, truth) in static_problems() {
        for (degree, sizes) in [
            (1, [0.32, 0.16, 0.08, 0.04]),
            (1, [0.2, 0.135, 0.09, 0.06]),
            (2, [0.4, 0.25, 0.16, 0.1]),
        ] {
            let study = at_sizes(&scene.with(&json!({ "method.degree": degree })).unwrap(), &sizes);
            tally.add(
                format!("{name}, degree {degree} from {}", sizes[0]),
                study.findings_of(measure),
                truth,
            );
        }
    }
    tally.expect_most();
}

#[test]
fn the_true_value_is_within_the_bar_as_the_mesh_adapts_or_the_degree_rises() {
    let mut tally = Tally::default();
    for (name, scene, measure, truth) in static_problems() {
        let adapting =
            json!({ "mesh": { "h": 0.4, "adapt": { "unknowns": 4000 } }, "method.degree": 2 });
        tally.add(
            format!("{name}, adapting"),
            adapt(&scene.with(&adapting).unwrap()).findings_of(measure),
            truth,
        );

        let mut study = Study::new(
            &scene.with(&json!({ "mesh.h": 0.4 })).unwrap(),
            &Resources::default(),
            Refine::Degree,
        )
        .unwrap();
        (1..=4).for_each(|degree| study.run(degree.into(), &mut |_, _| {}).unwrap());
        tally.add(format!("{name}, by degree"), study.findings_of(measure), truth);
    }
    tally.expect_most();
}

#[test]
fn the_true_value_is_within_the_bar_for_waves() {
    let mut tally = Tally::default();
    let at_probe = (0.25 * PI).sin() * (SQRT_2 * PI).cos();
    for (method, kind) in [("fvtd", "structured"), ("fetd", "structured"), ("mimetic", "grid")] {
        let scene =
            cavity(json!({ "method.name": method, "mesh.kind": kind, "probes": [[0.25, 0.5]] }));
        let study = at_sizes(&scene, &[0.125, 0.0625, 0.03125, 0.015625]);
        tally.add(format!("{method}, energy"), study.findings_of(Measure::Energy), 0.125);
        tally.add(format!("{method}, probe"), study.findings_of(Measure::Probe), at_probe);
    }

    // A slab across a guide of width 1.
    let slab = json!({ "domain": { "shape": "rectangle", "min": [0, 0], "max": [4, 1] },
        "walls": { "left": "pml", "right": "pml" }, "method": { "name": "mimetic" }, "end_time": 50,
        "regions": [{ "where": { "shape": "rectangle", "min": [2.5, 0], "max": [2.75, 1] }, "epsilon": 2 }],
        "sources": [{ "kind": "guide-mode", "from": [0.5, 0], "to": [0.5, 1], "wavelength": 1.25, "ramp": 6 }] });
    let [outside, inside] =
        [1.0, 2.0].map(|epsilon: f64| (epsilon * (TAU / 1.25).powi(2) - PI * PI).sqrt());
    let step = (outside - inside) / (outside + inside);
    let phase = num_complex::Complex64::cis(-2.0 * inside * 0.25);
    let reflection = (step * (1.0 - phase) / (1.0 - step * step * phase)).norm();
    let study = at_sizes(&Scene::from_value(slab).unwrap(), &[0.125, 0.0625, 0.03125]);
    tally.add("slab".into(), study.findings_of(Measure::Reflection), reflection);
    tally.expect_most();
}

#[test]
fn where_there_is_no_limit_the_study_says_why() {
    let reason = |study: Study, measure: Measure| {
        let findings = study.findings_of(measure);
        assert!(findings.extrapolated.is_none() && findings.uncertainty.is_none());
        findings.notes[0].clone()
    };
    let sizes = [0.2, 0.1, 0.05];
    let coaxial = |changes: Value| built_in("coaxial-line", changes);
    let straight = coaxial(json!({ "method.curved": false, "mesh.h": 0.3 }));
    let staircase =
        built_in("disc-modes", json!({ "method.basis": "mimetic", "mesh.kind": "staircase" }));
    for (found, words) in [
        (reason(at_sizes(&coaxial(json!({})), &sizes[..2]), Measure::Capacitance), "three levels"),
        (
            reason(at_sizes(&fault("lid", json!({})), &sizes), Measure::Capacitance),
            "no capacitance",
        ),
        (
            reason(at_sizes(&cavity(json!({ "method.dt": 0.005 })), &sizes), Measure::Energy),
            "time step is fixed",
        ),
        (reason(suggested(&straight, Refine::Degree), Measure::Capacitance), "straight cells"),
        (reason(at_sizes(&staircase, &sizes), Measure::Wavenumber), "steps"),
    ] {
        assert!(found.contains(words), "{found}");
    }

    // The field at a sheet's edge is infinite, and so never settles.
    let edge = built_in("microstrip", json!({ "probes": [[1, 1]], "view.show": "ex" }));
    let found = reason(suggested(&edge, Refine::H), Measure::Probe);
    assert!(found.contains("stead"), "{found}");
}

#[test]
fn a_value_that_every_mesh_gets_right_is_its_own_limit() {
    let plates = json!({ "domain": { "shape": "rectangle", "min": [0, 0], "max": [3, 1] }, "method": { "name": "poisson" },
        "walls": { "default": "pmc", "top": { "potential": 1 }, "bottom": "pec" } });
    let findings =
        suggested(&Scene::from_value(plates).unwrap(), Refine::H).findings_of(Measure::Capacitance);
    let bar = findings.uncertainty.unwrap();
    assert!(
        (findings.extrapolated.unwrap() - 3.0).abs() < bar
            && bar < 1e-10
            && findings.order.is_none()
    );
}
