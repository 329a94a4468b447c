//! Seeded studies with known answers, across quantities, degrees, refinement ratios and singular
//! geometries. With four levels or more, no error bar may miss.

use std::f64::consts::{PI, SQRT_2, TAU};

use curlscope_analysis::convergence::Measure;
use curlscope_physics::exact::line_current;
use fastrand::Rng;
use num_complex::Complex64;

use super::extrapolation::mean;
use super::random::{between, pick};
use super::*;

/// A problem, a quantity of it, that quantity's true value, and the finest h that is quick at degree 1.
struct Known {
    scene: Value,
    measure: Measure,
    truth: f64,
    finest: f64,
}

fn rectangle(min: [f64; 2], max: [f64; 2]) -> Value {
    json!({ "shape": "rectangle", "min": min, "max": max })
}

/// Cohn's capacitance of a stripline, 4 K(k) / K(k'), from the modulus k of its conformal map.
fn cohn(k: f64) -> f64 {
    4.0 * mean(k) / mean((1.0 - k * k).sqrt())
}

fn poisson(random: &mut Rng) -> Value {
    json!({ "name": "poisson", "degree": random.u8(1..=3) })
}

fn eccentric_coaxial(random: &mut Rng) -> Known {
    let [radius, offset] = [between(random, 0.15, 0.5), between(random, 0.0, 0.35)];
    let inner =
        json!({ "shape": "disc", "centre": [offset, 0], "radius": radius, "name": "inner" });
    let capacitance = TAU / ((1.0 + radius * radius - offset * offset) / (2.0 * radius)).acosh();
    let (measure, truth) = pick(
        random,
        &[(Measure::Capacitance, capacitance), (Measure::Impedance, 376.730_313_412 / capacitance)],
    );
    let scene = json!({ "domain": { "shape": "difference", "of": [{ "shape": "disc", "radius": 1 }, inner] },
        "walls": { "inner": { "potential": 1 } }, "method": poisson(random) });
    Known { scene, measure, truth, finest: 0.03 }
}

/// Whole, or halved by a wall of symmetry.
fn stripline(random: &mut Rng) -> Known {
    let (half_width, is_half) = (between(random, 0.05, 0.7), random.bool());
    let scene = json!({ "domain": rectangle([-4.0, 0.0], [4.0, if is_half { 0.5 } else { 1.0 }]),
        "sheets": [{ "points": [[-half_width, 0.5], [half_width, 0.5]], "name": "strip" }],
        "walls": { "strip": { "potential": 1 }, "top": if is_half { "pmc" } else { "pec" } }, "method": poisson(random) });
    let truth = cohn((PI * half_width).tanh()) / if is_half { 2.0 } else { 1.0 };
    Known { scene, measure: Measure::Capacitance, truth, finest: 0.04 }
}

fn coupled_striplines(random: &mut Rng) -> Known {
    let [width, gap] = [between(random, 0.3, 0.8), between(random, 0.1, 0.5)];
    let [near, far] = [width, width + gap].map(|length| (PI * length / 2.0).tanh());
    let [even, odd] = [near * far, near / far].map(cohn);
    let (measure, truth) = pick(
        random,
        &[
            (Measure::Capacitances, (even + odd) / 2.0),
            (Measure::MutualCapacitance, (even - odd) / 2.0),
        ],
    );
    let strip = |side: f64, name: &str| json!({ "points": [[side * gap / 2.0, 0.5], [side * (gap / 2.0 + width), 0.5]], "name": name });
    let scene = json!({ "domain": rectangle([-4.0, 0.0], [4.0, 1.0]), "sheets": [strip(-1.0, "a"), strip(1.0, "b")],
        "walls": { "a": { "potential": 1 }, "b": { "potential": 0 } }, "method": poisson(random) });
    Known { scene, measure, truth, finest: 0.04 }
}

/// By Keller's duality, its capacitance is the geometric mean of its two permittivities.
fn chessboard(random: &mut Rng) -> Known {
    let epsilon = between(random, 1.5, 12.0);
    let black = [rectangle([0.0, 0.0], [1.0, 1.0]), rectangle([-1.0, -1.0], [0.0, 0.0])];
    let scene = json!({ "domain": rectangle([-1.0, -1.0], [1.0, 1.0]), "regions": black.map(|place| json!({ "where": place, "epsilon": epsilon })),
        "walls": { "default": "pmc", "left": { "potential": 1 }, "right": "pec" }, "method": poisson(random) });
    Known {
        scene,
        measure: pick(random, &[Measure::Capacitance, Measure::EffectiveEpsilon]),
        truth: epsilon.sqrt(),
        finest: 0.035,
    }
}

fn resonator(random: &mut Rng) -> Known {
    let size = between(random, 0.8, 1.2);
    let disc = json!({ "shape": "disc", "radius": size });
    let l_shape = json!({ "shape": "difference", "of": [rectangle([-size; 2], [size; 2]), rectangle([0.0; 2], [size; 2])] });
    let (mut scene, wavenumber) = pick(
        random,
        &[
            (json!({ "domain": disc }), 2.404_825_557_695_773),
            (json!({ "domain": disc, "sheets": [{ "points": [[0, 0], [size, 0]] }] }), PI),
            (json!({ "domain": l_shape }), 9.639_723_844_022f64.sqrt()),
            (json!({ "domain": l_shape, "polarisation": "te" }), 1.475_621_823_973f64.sqrt()),
        ],
    );
    scene["method"] = json!({ "name": "modes", "count": 1, "degree": random.u8(1..=3) });
    Known { scene, measure: Measure::Wavenumber, truth: wavenumber / size, finest: 0.04 }
}

fn slab_in_a_guide(random: &mut Rng) -> Known {
    let [epsilon, length] = [between(random, 1.5, 4.0), between(random, 0.2, 0.5)];
    let (polarisation, mode, wavelength) = pick(random, &[("te", 0, 3.0), ("tm", 1, 1.5)]);
    let [outside, inside] = [1.0, epsilon]
        .map(|e: f64| (e * (TAU / wavelength).powi(2) - (f64::from(mode) * PI).powi(2)).sqrt());
    let step = (outside - inside) / (outside + inside);
    let phase = Complex64::cis(-2.0 * inside * length);
    let reflection = (step * (1.0 - phase) / (1.0 - step * step * phase)).norm();
    let (measure, truth) = pick(
        random,
        &[
            (Measure::Reflection, reflection),
            (Measure::Transmission, (1.0 - reflection * reflection).sqrt()),
        ],
    );
    let port = |x: f64, y: [f64; 2], amplitude: f64| json!({ "kind": "guide-mode", "from": [x, y[0]], "to": [x, y[1]], "mode": mode, "wavelength": wavelength, "amplitude": amplitude });
    let ends = pick(random, &["pml", "absorbing"]);
    let scene = json!({ "domain": rectangle([0.0, 0.0], [4.0, 1.0]), "polarisation": polarisation, "walls": { "left": ends, "right": ends },
        "regions": [{ "where": rectangle([1.8, 0.0], [1.8 + length, 1.0]), "epsilon": epsilon }],
        "sources": [port(0.2, [0.0, 1.0], 1.0), port(3.8, [1.0, 0.0], 0.0)], "method": { "name": "helmholtz", "degree": random.u8(1..=3) } });
    Known { scene, measure, truth, finest: 0.035 }
}

fn line_source(random: &mut Rng) -> Known {
    let [wavelength, x, y] =
        [between(random, 1.0, 4.0), between(random, 0.55, 0.9), between(random, -0.8, 0.8)];
    let signal = curlscope_physics::Signal {
        wavelength,
        amplitude: 1.0,
        phase: 0.0,
        envelope: curlscope_physics::Envelope::Steady,
    };
    let scene = json!({ "domain": rectangle([-1.0, -1.0], [1.0, 1.0]), "walls": { "default": "pml" }, "probes": [[x, y]],
        "sources": [{ "kind": "point", "at": [0, 0], "wavelength": wavelength }], "method": { "name": "helmholtz", "degree": random.u8(1..=3) } });
    Known {
        scene,
        measure: Measure::Probe,
        truth: line_current(&signal, [x, y].into())[2].re,
        finest: 0.04,
    }
}

fn ringing_cavity(random: &mut Rng) -> Known {
    let [x, y, t] =
        [between(random, 0.15, 0.85), between(random, 0.15, 0.85), between(random, 0.3, 1.2)];
    let method = pick(
        random,
        &[
            json!({ "name": "fvtd" }),
            json!({ "name": "fetd" }),
            json!({ "name": "mimetic" }),
            json!({ "name": "dg", "degree": 2 }),
        ],
    );
    let at_probe = (PI * x).sin() * (PI * y).sin() * (SQRT_2 * PI * t).cos();
    let (measure, truth) = pick(random, &[(Measure::Probe, at_probe), (Measure::Energy, 0.125)]);
    let scene = json!(cavity(json!({ "method": method, "probes": [[x, y]], "end_time": t })));
    Known { scene, measure, truth, finest: 0.02 }
}

const FAMILIES: [fn(&mut Rng) -> Known; 8] = [
    eccentric_coaxial,
    stripline,
    coupled_striplines,
    chessboard,
    resonator,
    slab_in_a_guide,
    line_source,
    ringing_cavity,
];

/// The limit and its error bar, if the study gives them.
fn limit(scene: &Scene, refine: Refine, levels: &[f64], measure: Measure) -> Option<(f64, f64)> {
    let mut study = Study::new(scene, &Resources::default(), refine).unwrap();
    levels.iter().for_each(|&level| study.run(level, &mut |_, _| {}).unwrap());
    let findings = study.findings_of(measure);
    let values: Vec<_> = findings.levels.iter().map(|level| (level.value, level.order)).collect();
    println!(
        "{measure:?} at {levels:.3?}, expecting order {:?}: {values:?} {:?}",
        findings.expected_order,
        findings.notes.first()
    );
    findings.extrapolated.zip(findings.uncertainty)
}

fn no_error_bar_misses_and_at_least_half_of_the_studies_give_one(pass: Pass) {
    let mut checks = Checks::default();
    let last = std::env::var("CURLSCOPE_SEEDS").map_or(0, |count| count.parse().unwrap());
    let seeds: Vec<_> = (0..u64::max(last, 216)).filter(|&seed| !pass.skips(seed < 16)).collect();
    let mut limits = 0.0;
    for &seed in &seeds {
        let random = &mut Rng::with_seed(seed);
        let Known { scene, measure, truth, finest } =
            FAMILIES[seed as usize % FAMILIES.len()](random);
        let scene = Scene::from_value(scene).unwrap();
        let degree = curlscope_solvers::degree_of(&scene).unwrap_or(1) as f64;
        let finest = finest * degree.powf(0.7) * between(random, 1.0, 1.5);
        let count = pick(random, &[4, 4, 5]);
        let ratio = between(random, 1.3, 2.0).min((0.55 / finest).powf(1.0 / f64::from(count - 1)));
        let sizes: Vec<_> = (0..count).rev().map(|k| finest * ratio.powi(k)).collect();
        if let Some((value, bar)) = limit(&scene, Refine::H, &sizes, measure) {
            limits += 1.0;
            checks.within(
                format!("seed {seed}, degree {degree}, truth {truth}: miss over bar"),
                (value - truth).abs() / bar,
                ..1.0,
            );
        }
    }
    checks.within("share with a limit", limits / seeds.len() as f64, 0.5..);
}
in_two_passes!(no_error_bar_misses_and_at_least_half_of_the_studies_give_one);

#[test]
fn a_slow_or_a_lasting_error_is_in_the_bar_or_there_is_no_limit() {
    for (name, refine, levels, measure, truth) in [
        (
            "mutual-error-bar",
            Refine::H,
            [0.4, 0.286, 0.204, 0.146],
            Measure::MutualCapacitance,
            -0.742_755,
        ),
        (
            "reflection-error-bar",
            Refine::H,
            [0.4, 0.2, 0.1, 0.05],
            Measure::Reflection,
            0.311_265_14,
        ),
        ("grating-near-rayleigh", Refine::Degree, [2.0, 3.0, 4.0, 5.0], Measure::Probe, 0.283_00),
    ] {
        let found = limit(&fault(name, json!({})), refine, &levels, measure);
        assert!(found.is_none_or(|(value, bar)| (value - truth).abs() < bar), "{name}: {found:?}");
    }

    let gmsh =
        std::fs::read_to_string(path("tests/fixtures/meshes/coax-second-order.msh")).unwrap();
    let scene = json!({ "mesh": { "gmsh": gmsh }, "method": { "name": "poisson", "degree": 2 }, "walls": { "inner": { "potential": 1 } } });
    let mut study =
        Study::new(&Scene::from_value(scene).unwrap(), &Resources::default(), Refine::Degree)
            .unwrap();
    [2.0, 3.0, 4.0].into_iter().for_each(|degree| study.run(degree, &mut |_, _| {}).unwrap());
    let findings = study.findings_of(Measure::Impedance);
    assert!(
        findings.extrapolated.is_none() && findings.notes[0].contains("the same on every level")
    );
}
