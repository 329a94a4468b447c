//! The methods against exact solutions, conservation laws and published values, through scenes.

#[macro_use]
mod pass;

mod adaptivity;
mod claims;
mod complaints;
mod conductors;
mod convergence;
mod degrees;
mod diagnostics;
mod discontinuous_galerkin;
mod dispersion;
mod energy_growth;
mod error_bars;
mod exercises;
mod extrapolation;
mod fdtd;
mod files;
mod finite_elements;
mod finite_volumes;
mod frequency_domain;
mod geometry;
mod history;
mod homework;
mod ideal_sources;
mod image_sources;
mod input;
mod lessons;
mod measurements;
mod methods;
mod mimetic;
mod mimetic_triangles;
mod moments_in_statics;
mod moments_on_scatterers;
mod moments_on_wires;
mod one_dimension;
mod open_boundaries;
mod parameter_sweeps;
mod periodic;
mod pml_design;
mod ports;
mod pulse_sweeps;
mod random;
mod random_junctions;
mod scenes;
mod shown_working;
mod skin_depth;
mod stability;
mod sweep_faults;
mod three_dimensions;
mod transmission_lines;
mod true_reasons;
mod user_defined;
mod waves;
mod working;

use std::path::PathBuf;

use curlscope_analysis::convergence::{Findings, Refine, Study};
use curlscope_analysis::report::{Report, run_to_end};
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{Scene, WrittenScene};
use curlscope_simulation::readings;
use curlscope_solvers::solver::TimeEquation;
use serde_json::{Value, json};

use crate::complaints::{refusal, saying, warned_of, warnings};
use crate::pass::Pass;

fn path(from_root: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../..").join(from_root)
}

/// A scene as written, with new values at some dotted paths.
fn rewritten(scene: &WrittenScene, changes: &Value) -> WrittenScene {
    let mut scene = scene.clone();
    for (path, value) in changes.as_object().into_iter().flatten() {
        scene.set(path, value.clone()).unwrap();
    }
    scene
}

/// A built-in scene as written, with its defaults filled in, and with changes.
fn written(name: &str, changes: &Value) -> WrittenScene {
    let text = std::fs::read_to_string(path(&format!("scenes/{name}.json"))).unwrap();
    let scene = WrittenScene::parse(&text).unwrap();
    rewritten(&scene.canonical(&scene.clone().resolve().unwrap()).unwrap().0, changes)
}

/// A built-in scene, with changes.
fn built_in(name: &str, changes: Value) -> Scene {
    written(name, &changes).resolve().unwrap()
}

fn fault_file(name: &str) -> Vec<u8> {
    std::fs::read(path(&format!("tests/fixtures/faults/{name}"))).unwrap()
}

/// One of the small inputs on which it is easy to be silently wrong, with changes.
fn fault(name: &str, changes: Value) -> Scene {
    let mut scene =
        Scene::parse(str::from_utf8(&fault_file(&format!("{name}.json"))).unwrap()).unwrap();
    scene.mesh.gmsh =
        scene.mesh.path.take().map(|path| String::from_utf8(fault_file(&path)).unwrap());
    scene.with(&changes).unwrap()
}

/// The unit square's (1, 1) mode, written out so as not to rest on the lab's own cavity modes.
fn cavity(changes: Value) -> Scene {
    let exact = if changes["polarisation"] == "te" {
        json!({
            "hz": "cos(pi x) cos(pi y) cos(sqrt(2) pi t)",
            "ex": "-cos(pi x) sin(pi y) sin(sqrt(2) pi t) / sqrt(2)",
            "ey": "sin(pi x) cos(pi y) sin(sqrt(2) pi t) / sqrt(2)",
        })
    } else {
        json!({
            "ez": "sin(pi x) sin(pi y) cos(sqrt(2) pi t)",
            "hx": "-sin(pi x) cos(pi y) sin(sqrt(2) pi t) / sqrt(2)",
            "hy": "cos(pi x) sin(pi y) sin(sqrt(2) pi t) / sqrt(2)",
        })
    };
    let square = json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] });
    Scene::from_value(json!({ "domain": square, "exact": exact, "end_time": 1 }))
        .unwrap()
        .with(&changes)
        .unwrap()
}

/// Starts every component from a fixed hash of position, which is as rough as random data.
fn with_noise(scene: Scene, components: &[&str]) -> Scene {
    let noise = |(name, k): (&&str, u32)| {
        (
            name.to_string(),
            json!(format!("mod(4375.85 sin(1298.9x + 7823.3y + 3771.9z + {k}), 1) - 0.5")),
        )
    };
    let initial: serde_json::Map<_, _> = components.iter().zip(0..).map(noise).collect();
    scene.with(&json!({ "initial": initial, "exact": null, "mode": null })).unwrap()
}

const TM: &[&str] = &["ez", "hx", "hy"];
const TE: &[&str] = &["hz", "ex", "ey"];

fn start(scene: &Scene) -> CheckedSimulation {
    CheckedSimulation::new(scene, &Resources::default()).unwrap()
}

fn run(scene: &Scene) -> Report {
    run_to_end(&mut start(scene), &mut |_| {})
}

/// The phasor at one probe, of a scene that is solved at one frequency.
fn phasor(report: &Report, probe: usize) -> num_complex::Complex64 {
    let [re, im] = report.probes[probe].phasor.unwrap();
    num_complex::Complex64::new(re, im)
}

/// Takes so many steps, and returns the final energy over the first, or NaN if there is none.
fn march(simulation: &mut CheckedSimulation, steps: usize) -> f64 {
    (0..steps).for_each(|_| simulation.step());
    readings::energy(simulation).unwrap_or(f64::NAN) / simulation.start_energy()
}

/// The longest stable step of an explicit second-order scheme: 2 over the mesh's highest angular frequency.
fn explicit_limit(scene: &Scene) -> f64 {
    let mut simulation = start(scene);
    let TimeEquation::SecondOrder(solver) =
        simulation.solver_mut().as_time_stepping().unwrap().time_equation()
    else {
        panic!("first order")
    };
    2.0 / solver.pencil().highest().unwrap().sqrt()
}

fn refine(scene: &Scene, what: Refine, values: &[f64]) -> Findings {
    let mut study = Study::new(scene, &Resources::default(), what).unwrap();
    values.iter().for_each(|&value| study.run(value, &mut |_, _| {}).unwrap());
    study.findings()
}

fn study(scene: &Scene, sizes: &[f64]) -> Findings {
    refine(scene, Refine::H, sizes)
}

/// Every round of adapting.
fn adapt(scene: &Scene) -> Study {
    let mut study = Study::new(scene, &Resources::default(), Refine::Adapt).unwrap();
    while study.run_round().unwrap() {}
    study
}

fn finest(findings: &Findings) -> curlscope_model::fields::Errors {
    findings.levels.last().unwrap().report.error.unwrap()
}

/// Prints every figure, then fails if any was out of range, so that one run shows them all.
#[derive(Default)]
struct Checks(Vec<String>);

impl Checks {
    fn within(
        &mut self,
        what: impl std::fmt::Display,
        value: f64,
        range: impl std::ops::RangeBounds<f64> + std::fmt::Debug,
    ) {
        let line = format!("{what}: {value:.4e}, wanted {range:?}");
        println!("{line}");
        self.0.extend((!range.contains(&value)).then_some(line));
    }
}

impl Drop for Checks {
    fn drop(&mut self) {
        assert!(
            self.0.is_empty() || std::thread::panicking(),
            "out of range:\n{}",
            self.0.join("\n")
        );
    }
}
