//! What a lesson or a scene's description says, set against a run.
//!
//! A claim quotes the text (`says`) and points (`at`) into one kind of result (`of`). The number
//! in the quotation must be the result rounded, or `within` so much of it. A claim in words gives
//! `equals`, `above`, `below` or `near`. It may `set` keys, choose a `pane`, and `scale` the result.

use curlscope_analysis::sweep::{self, PulseSweep};
use std::collections::HashMap;
use std::f64::consts::TAU;

use curlscope_analysis::dispersion::{Dispersion, Point, Scale, Wave};
use curlscope_analysis::report::MeshReport;
use curlscope_analysis::report_card::grade;
use curlscope_analysis::stability::analyse;
use curlscope_mesh::Turning;
use curlscope_model::domain::Location;
use curlscope_simulation::measure::line_cut;
use nalgebra::{Vector2, Vector3};

use super::extrapolation::suggested;
use super::*;

pub fn read(file: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path(file)).unwrap()).unwrap()
}

/// Checks claims, and runs a scene only once however many of them point into the same result.
#[derive(Default)]
pub struct Checker(HashMap<String, Value>);

impl Checker {
    /// Returns what is wrong with a claim, if anything.
    pub fn check(&mut self, claim: &Value, scene: &WrittenScene, step: &Value) -> Option<String> {
        let panes = rewritten(scene, &claim["set"]).resolve().unwrap().panes();
        let scene = &panes[claim["pane"].as_u64().unwrap_or(0) as usize];
        let key = json!([
            scene,
            claim["of"],
            claim["along"],
            claim["measure"],
            step["inspect"],
            step["working"],
            step["band"]
        ]);
        let results = self.0.entry(key.to_string()).or_insert_with(|| results(scene, claim, step));
        let found = results.pointer(claim["at"].as_str().unwrap()).unwrap_or(&Value::Null);
        (!holds(claim, found)).then(|| format!("says {}, but it is {found}", claim["says"]))
    }
}

pub fn point(coordinates: &Value) -> Vector3<f64> {
    [0, 1, 2].map(|k| coordinates[k].as_f64().unwrap_or(0.0)).into()
}

/// The results of the kind that a claim is `of`. A lesson's `step` says which cell and which choices.
pub fn results(scene: &Scene, claim: &Value, step: &Value) -> Value {
    let mut simulation = start(scene);
    let line = [point(&claim["along"][0]), point(&claim["along"][1])];
    match claim["of"].as_str().unwrap() {
        "wave" => {
            simulation.run(&mut |_| {});
            wave_along(&simulation, line)
        }
        "field" => {
            simulation.run(&mut |_| {});
            field_along(&mut simulation, line)
        }
        "converge" => {
            let findings = suggested(scene, Refine::H).findings();
            let mut value = json!(findings);
            if let [.., coarse, fine] = &findings.levels[..] {
                let [before, after] = [coarse, fine].map(|level| level.report.error?.h1);
                let slope = |(before, after): (f64, f64)| (before / after).log(coarse.h / fine.h);
                value["h1_order"] = json!(before.zip(after).map(slope));
            }
            value
        }
        "pulse" => {
            let band = &step["band"];
            let [from, to] = ["from", "to"]
                .map(|end| band[end].as_str().map_or(band[end].to_string(), String::from));
            let wavelengths =
                sweep::band([&from, &to], band["points"].as_u64().unwrap() as usize, scene.unit)
                    .unwrap();
            let points = PulseSweep::new(scene, &Resources::default(), &wavelengths)
                .unwrap()
                .run(&mut |_, _| {})
                .unwrap();
            let misses = points.iter().filter_map(|point| {
                Some((point.scattered.reflectance? - point.exact?.scattered.reflectance?).abs())
            });
            let s11: Vec<_> = points
                .iter()
                .map(|point| point.s.as_ref().map(|s| s[0][0][0].hypot(s[0][0][1])))
                .collect();
            json!({ "worst_miss": misses.reduce(f64::max), "s11": s11, "points": points })
        }
        "degrees" => json!(suggested(scene, Refine::Degree).findings()),
        "adapt" => json!(adapt(scene).findings()),
        "values" => {
            let measure = serde_json::from_value(claim["measure"].clone()).unwrap();
            let study = suggested(scene, Refine::H);
            json!(
                if scene.mesh.adapt.is_some() { adapt(scene) } else { study }.findings_of(measure)
            )
        }
        "dispersion" => {
            let scale = Scale::of(&simulation).unwrap();
            let own = scale.wave.unwrap();
            let mut dispersion = Dispersion::new(scene, scale).unwrap();
            let mut at = |angle: f64| dispersion.point(Wave { angle, ..own }).unwrap();
            let lead = |point: Point| 3600.0 * (point.speed.unwrap() - 1.0);
            json!({
                "early": lead(at(own.angle)),
                "late": -lead(at(own.angle)),
                "height": at(own.angle).amplitude.unwrap().powi(10),
                "diagonal_speed": at(45.0).speed,
                "diagonal_gain": lead(at(45.0)) - lead(at(0.0)),
            })
        }
        "working" => super::shown_working::results(&mut simulation, step),
        "card" => json!(grade(scene).unwrap()),
        "mesh" => json!(MeshReport::of(simulation.domain())),
        "limit" => json!(analyse(scene, &Resources::default()).unwrap().cfl_limit().unwrap()),
        "matrix" => {
            let matrix = simulation.solver_mut().matrices().remove(0).matrix;
            json!({ "per_row": matrix.stored() as f64 / matrix.rows() as f64 })
        }
        "cell" => {
            let cell = simulation.domain().find(point(&step["inspect"])).unwrap();
            let inspection = simulation.inspect(cell);
            let largest = |k: usize| {
                inspection.pages[0].tables[k]
                    .rows
                    .iter()
                    .flat_map(|row| &row.values)
                    .fold(0.0, |a, &b| b.max(a))
            };
            let (stencil, stages, sides) =
                (inspection.stencil.len(), inspection.pages.len(), inspection.outline.len());
            json!({ "largest": largest(0), "assembled": largest(1), "functions": inspection.pages[0].tables[1].rows.len(), "stencil": stencil, "stages": stages, "sides": sides })
        }
        "split" => {
            simulation.run(&mut |_| {});
            let squares: Vec<f64> = simulation
                .fields()
                .parts()
                .iter()
                .map(|part| part.map.values.iter().map(|v| v * v).sum())
                .collect();
            json!({ "te_share": ((squares[0] + squares[1] + squares[5]) / squares.iter().sum::<f64>()).sqrt() })
        }
        _ => {
            let report = run_to_end(&mut simulation, &mut |_| {});
            let mut value = json!(report);
            value["power_returned"] = json!(report.reflection.map(|size| size * size));
            value["power_passed"] = json!(report.transmission.map(|size| size * size));
            value["kept"] = json!(report.energy.map(|energy| energy.end / energy.start));
            value["squares"] = report.wavenumbers.iter().flatten().map(|k| k * k).collect();
            if let [first, second] = &report.probes[..] {
                let magnitudes =
                    [first, second].map(|probe| probe.phasor.map(|[re, im]| re.hypot(im)));
                value["probe_ratio"] = json!(magnitudes[0].zip(magnitudes[1]).map(|(a, b)| a / b));
            }
            // Light goes 299.79 mm in a nanosecond.
            let first_peak = report.probes.first().and_then(|probe| probe.peaks.first());
            value["gigahertz"] = json!(first_peak.map(|omega| omega / TAU * 299.792_458));
            value["lowest_gigahertz"] =
                json!(report.wavenumbers.map(|all| all[0] / TAU * 299.792_458));
            value
        }
    }
}

/// The steady wave along a line, from the phasors of the scalar field.
fn wave_along(simulation: &CheckedSimulation, [from, to]: [Vector3<f64>; 2]) -> Value {
    let (domain, means) = (simulation.domain(), simulation.monitor().means().unwrap());
    let in_cells = (0..domain.cells.count()).map(|cell| means.phasors(cell)[2]);
    let (real, imaginary): (Vec<f64>, Vec<f64>) = in_cells.map(|u| (u.re, u.im)).unzip();
    let places: Vec<Vector3<f64>> =
        (0..=200).map(|k| from.lerp(&to, f64::from(k) / 200.0)).collect();
    let phasor = |&p: &Vector3<f64>| {
        let stencil = domain.stencil(Location::Cells, domain.find(p).unwrap(), p);
        Vector2::new(stencil.apply(&real), stencil.apply(&imaginary))
    };
    let phasors: Vec<Vector2<f64>> = places.iter().map(phasor).collect();
    let sizes: Vec<f64> = phasors.iter().map(|phasor| phasor.norm()).collect();
    let (least, most) = extremes(&sizes);
    let turned: f64 = phasors.windows(2).map(|pair| pair[0].angle_to(&pair[1])).sum();
    let (length, ratio) = ((from - to).norm(), sizes[200] / sizes[0]);
    json!({
        "least": least,
        "most": most,
        "ratio": ratio,
        "reflected": (most - least) / (most + least),
        "wavelength": TAU * length / turned.abs(),
        "decay_length": -length / ratio.ln(),
    })
}

/// The field along a line at the end time. `lead` is how far it is ahead of the exact one.
fn field_along(simulation: &mut CheckedSimulation, line: [Vector3<f64>; 2]) -> Value {
    let cut = line_cut(simulation, line);
    let values: Vec<f64> = cut.values.iter().map(|value| value.unwrap()).collect();
    let exact: Vec<f64> = cut.exact.iter().flatten().copied().collect();
    // Moving f on by a little distance d changes it by -d f'.
    let (mut overlap, mut slopes) = (0.0, 0.0);
    for k in 1..exact.len().saturating_sub(1) {
        let slope = (exact[k + 1] - exact[k - 1]) / (2.0 * cut.distances[1]);
        overlap += (values[k] - exact[k]) * slope;
        slopes += slope * slope;
    }
    let (least, most) = extremes(&values);
    let peak = values.iter().position(|&value| value == most).unwrap();
    json!({
        "least": least,
        "most": most,
        "largest": most.max(-least),
        "peak_at": cut.distances[peak],
        "ratio": values[values.len() - 1] / values[0],
        "lead": -overlap / slopes,
    })
}

fn extremes(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::MAX, f64::MIN), |(least, most), &v| (least.min(v), most.max(v)))
}

fn holds(claim: &Value, found: &Value) -> bool {
    if !claim["equals"].is_null() {
        return claim["equals"] == *found;
    }
    let (Some(says), Some(found)) = (claim["says"].as_str(), found.as_f64()) else {
        return false;
    };
    if let Some(least) = claim["above"].as_f64() {
        return found > least;
    }
    if let Some(value) = claim["near"].as_f64() {
        return (found - value).abs() <= claim["within"].as_f64().unwrap();
    }
    if let Some(most) = claim["below"].as_f64() {
        return found < most;
    }
    let says = says.replace('−', "-");
    let number = says.split([' ', '%']).find(|word| word.parse::<f64>().is_ok()).unwrap();
    let rounding =
        0.5 * 0.1f64.powi(number.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32));
    let found =
        found * claim["scale"].as_f64().unwrap_or(if says.contains('%') { 100.0 } else { 1.0 });
    (found - number.parse::<f64>().unwrap()).abs() <= claim["within"].as_f64().unwrap_or(rounding)
}
