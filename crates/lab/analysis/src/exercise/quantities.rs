//! The readings and settings that a goal can name, and their values after a run.

use curlscope_scene::{Result, Scene, quoted, refuse, suggestion};
use curlscope_solvers as solvers;
use serde_json::{Value, json};

use crate::report::Report;

/// Two numbers are one if they agree to this fraction. A value that has passed through a unit or a
/// link may differ in its last digits.
const SAME_NUMBER: f64 = 1e-12;

/// Each reading's dotted path in a [`Report`], its name, and its unit. `N` stands for an index from 0,
/// which the name counts from 1.
const READINGS: [(&str, &str, &str); 18] = [
    ("cells", "Cells", ""),
    ("nodes", "Nodes", ""),
    ("unknowns", "Unknowns", ""),
    ("steps", "Time steps", ""),
    ("dt", "Time step", ""),
    ("error.l2", "Error", ""),
    ("error.relative", "Relative error", ""),
    ("error.h1", "H1 error", ""),
    ("estimate", "Estimated error", ""),
    ("energy.end", "Final energy", ""),
    ("div_b", "div B", ""),
    ("capacitance", "Capacitance / ε₀", ""),
    ("impedance", "Impedance", "Ω"),
    ("effective_epsilon", "Effective permittivity", ""),
    ("reflection", "Reflection", ""),
    ("transmission", "Transmission", ""),
    ("wavenumbers.N", "Wavenumber N", ""),
    ("probes.N.value", "Probe N", ""),
];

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
pub const SCENE_KEYS: [&str; 15] = [
    "unit",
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
    path: String,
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
        let index = path.split('.').find_map(|part| part.parse::<u16>().ok());
        let pattern = index.map_or(path.into(), |index| path.replacen(&index.to_string(), "N", 1));
        let is_it = |known: &str| known == pattern && known.contains('N') == index.is_some();
        let Some(&(_, name, unit)) = READINGS.iter().find(|(known, ..)| is_it(known)) else {
            let known = READINGS.map(|(known, ..)| known.replace('N', "0"));
            let advice = suggestion(path, &known.each_ref().map(String::as_str));
            return refuse(key, format!("there is no reading {}. {advice}", quoted(path)));
        };
        let name = index
            .map_or(name.into(), |index| name.replace(" N", &format!(" {}", u32::from(index) + 1)));
        Ok(Self { is_reading: true, path: path.into(), name, unit })
    }

    pub fn setting(key: &str, path: &str) -> Result<Self> {
        check_scene_path(key, path)?;
        let name = SETTINGS.iter().find(|(known, _)| *known == path).map_or(path, |(_, name)| name);
        Ok(Self { is_reading: false, path: path.into(), name: name.into(), unit: "" })
    }
}

pub struct Values {
    readings: Value,
    settings: Value,
}

impl Values {
    /// A setting that the scene leaves to its method has the value that the method gave it.
    pub fn of(scene: &Scene, report: &Report) -> Self {
        let mut settings = json!(scene);
        for (key, default) in solvers::of(&scene.method).profile().defaults {
            if settings["method"][&key].is_null() {
                settings["method"][&key] = default;
            }
        }
        settings["mesh"]["kind"] = json!(solvers::kind_of(scene));
        Self { readings: json!(report), settings }
    }

    pub fn get(&self, quantity: &Quantity) -> Option<&Value> {
        let root = if quantity.is_reading { &self.readings } else { &self.settings };
        root.pointer(&format!("/{}", quantity.path.replace('.', "/")))
            .filter(|value| !value.is_null())
    }
}

/// Whether two values are equal, with numbers compared as numbers, so that 2 is 2.0.
pub fn is_same_value(a: &Value, b: &Value) -> bool {
    match a.as_f64().zip(b.as_f64()) {
        Some((a, b)) => (a - b).abs() <= SAME_NUMBER * a.abs().max(b.abs()),
        None => a == b,
    }
}
