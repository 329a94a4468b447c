//! The readings and settings that a goal can name, and their values after a run.

use curlscope_scene::{Parameters, Result, Scene, quoted, refuse, suggestion};
use curlscope_solvers as solvers;
use serde_json::{Value, json};

use crate::readings::{ReadingName, Readings};
use crate::report::Report;

/// Two numbers are one if they agree to this fraction. A value that has passed through a unit or a
/// link may differ in its last digits.
const SAME_NUMBER: f64 = 1e-12;

/// The settings that the page's controls have names for.
const SETTINGS: [(&str, &str); 9] = [
    ("method.name", "Method"),
    ("method.flux", "Flux"),
    ("method.stepper", "Time stepper"),
    ("method.courant", "Courant number"),
    ("method.degree", "Degree"),
    ("method.basis", "Basis"),
    ("mesh.h", "Mesh size"),
    ("mesh.kind", "Kind of mesh"),
    ("polarisation", "Polarisation"),
];

/// The keys of a scene that say what is solved and how, as opposed to how it is shown.
pub const SCENE_KEYS: [&str; 16] = [
    "unit",
    "parameters",
    "domain",
    "mesh",
    "method",
    "polarisation",
    "walls",
    "regions",
    "sheets",
    "charge",
    "mode",
    "initial",
    "exact",
    "sources",
    "probes",
    "end_time",
];

pub struct Quantity {
    is_reading: bool,
    pub path: String,
    pub name: String,
    pub unit: &'static str,
}

/// Refuses a dotted path that does not start with a key of the scene.
pub fn check_scene_path(key: &str, path: &str) -> Result<()> {
    let first = path.split('.').next().unwrap_or(path);
    if SCENE_KEYS.contains(&first) {
        return Ok(());
    }
    refuse(key, format!("a scene has no {}. {}", quoted(first), suggestion(first, &SCENE_KEYS)))
}

impl Quantity {
    pub fn reading(key: &str, path: &str) -> Result<Self> {
        let ReadingName { name, label, unit } = ReadingName::known(key, path)?;
        Ok(Self { is_reading: true, path: name, name: label, unit })
    }

    pub fn setting(key: &str, path: &str) -> Result<Self> {
        check_scene_path(key, path)?;
        let name = SETTINGS.iter().find(|(known, _)| *known == path).map_or(path, |(_, name)| name);
        let name = name.strip_prefix("parameters.").unwrap_or(name);
        Ok(Self { is_reading: false, path: path.into(), name: name.into(), unit: "" })
    }
}

pub struct Values<'a> {
    readings: Readings<'a>,
    parameters: &'a Parameters,
    settings: Value,
}

impl<'a> Values<'a> {
    /// A setting that the scene leaves to its method has the value that the method gave it.
    pub fn of(scene: &'a Scene, parameters: &'a Parameters, report: &'a Report) -> Self {
        let mut settings = json!(scene);
        for (key, default) in solvers::of(&scene.method).profile().defaults {
            if settings["method"][&key].is_null() {
                settings["method"][&key] = default;
            }
        }
        settings["mesh"]["kind"] = json!(solvers::kind_of(scene));
        Self { readings: Readings::of(scene, report), parameters, settings }
    }

    pub fn get(&self, Quantity { is_reading, path, .. }: &Quantity) -> Option<Value> {
        if *is_reading {
            // A count stays a whole number.
            return self
                .readings
                .entry(path)
                .cloned()
                .or_else(|| Some(self.readings.get(path)?.into()));
        }
        if let Some(name) = parameter_at(path) {
            return Some(self.parameters.get(name).ok()?.value.into());
        }
        let found = self.settings.pointer(&format!("/{}", path.replace('.', "/")));
        found.filter(|value| !value.is_null()).cloned()
    }
}

/// The name of the parameter whose value a dotted path leads to.
pub fn parameter_at(path: &str) -> Option<&str> {
    let name = path.strip_prefix("parameters.")?;
    Some(name.strip_suffix(".value").unwrap_or(name))
}

/// Whether two values are equal, with numbers compared as numbers, so that 2 is 2.0.
pub fn is_same_value(a: &Value, b: &Value) -> bool {
    match a.as_f64().zip(b.as_f64()) {
        Some((a, b)) => (a - b).abs() <= SAME_NUMBER * a.abs().max(b.abs()),
        None => a == b,
    }
}
