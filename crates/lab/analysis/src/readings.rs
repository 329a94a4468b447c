//! The readings of a run that are one number each, by the names that sweeps and exercises give them.
//!
//! A name is a dotted path into the [`Report`]'s JSON, or one of a study's [`Measure`]s. So a number
//! that is added to the report can be swept at once. An entry in [`KNOWN`] gives it a label and a unit.
//! `gigahertz` is the `wavenumbers` as frequencies.

use std::f64::consts::TAU;

use curlscope_scene::{Result, Scene, Source, quoted, refuse, suggestion};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Value, json};

use crate::convergence::Measure;
use crate::report::{Report, Status};

/// Each reading's name, its label and its unit, with those of most interest first. `N` stands for an
/// index from 0, which the label counts from 1.
const KNOWN: [(&str, &str, &str); 32] = [
    ("pml_reflection", "PML reflection", "dB"),
    ("input_resistance", "Input resistance", "Ω"),
    ("input_reactance", "Input reactance", "Ω"),
    ("gain", "Gain", "dBi"),
    ("differential_impedance", "Differential impedance", "Ω"),
    ("odd_impedance", "Odd impedance", "Ω"),
    ("even_impedance", "Even impedance", "Ω"),
    ("impedance", "Impedance", "Ω"),
    ("effective_epsilon", "Effective permittivity", ""),
    ("capacitance", "Capacitance / ε₀", ""),
    ("mutual_capacitance", "Mutual capacitance / ε₀", ""),
    ("inductance", "Inductance", "H/m"),
    ("reflection", "Reflection", ""),
    ("transmission", "Transmission", ""),
    ("gigahertz.N", "Resonance N", "GHz"),
    ("wavenumbers.N", "Wavenumber N", ""),
    ("error.l2", "Error", ""),
    ("error.relative", "Relative error", ""),
    ("error.h1", "H1 error", ""),
    ("far_field.N", "Far field at N", "dB"),
    ("condition", "Condition number", ""),
    ("current_error", "Error in the current", ""),
    ("probes.N.magnitude", "Magnitude at probe N", ""),
    ("probes.N.value", "Probe N", ""),
    ("energy.end", "Final energy", ""),
    ("estimate", "Estimated error", ""),
    ("div_b", "div B", ""),
    ("cells", "Cells", ""),
    ("nodes", "Nodes", ""),
    ("unknowns", "Unknowns", ""),
    ("steps", "Time steps", ""),
    ("dt", "Time step", ""),
];

/// A far field has a value every so many degrees.
const FAR_FIELD_STEP: usize = 2;
/// The most entries of one list, such as the wavenumbers, that are offered.
const MAX_OFFERED: usize = 16;

/// A reading's name, and how it is written for people.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct ReadingName {
    pub name: String,
    pub label: String,
    pub unit: &'static str,
}

impl ReadingName {
    /// Looks up a labelled reading by name. An unknown name is an error at `key`.
    pub fn known(key: &str, name: &str) -> Result<Self> {
        let index = name.split('.').find_map(|part| part.parse::<u16>().ok());
        let pattern = index.map_or(name.into(), |index| name.replacen(&index.to_string(), "N", 1));
        let is_it = |known: &str| known == pattern && known.contains('N') == index.is_some();
        let Some(&(_, label, unit)) = KNOWN.iter().find(|(known, ..)| is_it(known)) else {
            let known = KNOWN.map(|(known, ..)| known.replace('N', "0"));
            let advice = suggestion(name, &known.each_ref().map(String::as_str));
            return refuse(key, format!("there is no reading {}. {advice}", quoted(name)));
        };
        let label = match index.map(usize::from) {
            Some(k) if name.starts_with("far_field") => {
                label.replace(" N", &format!(" {}°", FAR_FIELD_STEP * k))
            }
            Some(k) => label.replace(" N", &format!(" {}", k + 1)),
            None => label.into(),
        };
        Ok(Self { name: name.into(), label, unit })
    }

    /// Every reading that has a label, with the first entry of each list.
    pub fn all() -> Vec<Self> {
        KNOWN.iter().map(|(pattern, ..)| Self::any(&pattern.replace('N', "0"))).collect()
    }

    /// A reading of any name. One that has no label is labelled by its name.
    pub fn any(name: &str) -> Self {
        Self::known("", name).unwrap_or(Self { name: name.into(), label: name.into(), unit: "" })
    }
}

/// The study's measure of a name, if there is one.
pub fn measure_named(name: &str) -> Option<Measure> {
    Measure::ALL.into_iter().find(|measure| measure.name() == name)
}

/// The numbers of one run.
pub struct Readings<'a> {
    scene: &'a Scene,
    report: &'a Report,
    json: Value,
}

impl<'a> Readings<'a> {
    pub fn of(scene: &'a Scene, report: &'a Report) -> Self {
        Self { scene, report, json: json!(report) }
    }

    /// The report's entry at a dotted path.
    pub fn entry(&self, path: &str) -> Option<&Value> {
        self.json.pointer(&format!("/{}", path.replace('.', "/"))).filter(|value| !value.is_null())
    }

    /// A reading's value. `None` if the run does not give it, or blew up.
    pub fn get(&self, name: &str) -> Option<f64> {
        match measure_named(name) {
            Some(measure) => measure.read(self.scene, self.report),
            None if self.report.status != Status::Ok => None,
            None if name.starts_with("gigahertz.") => {
                let wavenumber = self.get(&name.replacen("gigahertz", "wavenumbers", 1))?;
                Some(self.scene.unit?.hertz(TAU / wavenumber) / 1e9)
            }
            None => self.entry(if name == "error" { "error.l2" } else { name })?.as_f64(),
        }
    }

    /// The readings that the run has and that have a label, with those of most interest first. A far
    /// field is given along the axes.
    pub fn offered(&self) -> Vec<(ReadingName, f64)> {
        let names = KNOWN.iter().flat_map(|&(pattern, ..)| {
            let (count, step) = match pattern {
                "far_field.N" => (4, 90 / FAR_FIELD_STEP),
                _ if pattern.contains('N') => (MAX_OFFERED, 1),
                _ => (1, 1),
            };
            (0..count).map(move |k| pattern.replace('N', &(k * step).to_string()))
        });
        let is_lit =
            self.scene.sources.iter().any(|source| matches!(source, Source::PlaneWave { .. }));
        let labelled = |name: &str| {
            let reading = ReadingName::any(name);
            let label =
                reading.label.replace("Far field", if is_lit { "RCS / λ" } else { "Directivity" });
            ReadingName { label, ..reading }
        };
        names.filter_map(|name| Some((labelled(&name), self.get(&name)?))).collect()
    }
}
