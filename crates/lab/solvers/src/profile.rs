//! How a method presents itself: its controls, its formulas and its names. The page is built from
//! these, and the conditions let it follow the settings without asking the lab.

use curlscope_physics::Polarisation;
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value, json};

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Profile {
    /// The method's name in the Method control.
    pub label: &'static str,
    /// The method's values for the settings that a scene may leave unsaid.
    pub defaults: Map<String, Value>,
    pub controls: Vec<Control>,
    /// The formula card, a paragraph at a time.
    pub card: Vec<Cases<Account>>,
    pub names: Names,
    /// The settings whose every pair has a stability limit in a table.
    pub pairs: Option<Pairs>,
    /// Whether some of the method's settings allow steps far past Courant number 1.
    pub has_long_steps: bool,
    /// Whether the method keeps div B at zero, which is then worth a plot.
    pub keeps_div_b: bool,
}

/// Values by setting, from an object.
pub fn settings(object: Value) -> Map<String, Value> {
    object.as_object().cloned().unwrap_or_default()
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(tag = "test", rename_all = "kebab-case")]
pub enum Condition {
    OneOf {
        setting: String,
        values: Vec<Value>,
    },
    Below {
        setting: String,
        limit: f64,
    },
    Dimension {
        is: usize,
    },
    /// The scene is in 2D or 3D.
    Multidimensional,
    /// Some wall or interface is curved.
    HasCurves,
    /// The mesh is, or is not, of triangles.
    Triangles {
        is: bool,
    },
}

impl Condition {
    pub fn is(setting: &str, value: impl Serialize) -> Self {
        Self::one_of(setting, &[value])
    }

    pub fn one_of(setting: &str, values: &[impl Serialize]) -> Self {
        Self::OneOf {
            setting: setting.into(),
            values: values.iter().map(|value| json!(value)).collect(),
        }
    }

    pub fn below(setting: &str, limit: f64) -> Self {
        Self::Below { setting: setting.into(), limit }
    }
}

/// The first case whose conditions all hold is the one that counts.
pub type Cases<T> = Vec<Case<T>>;

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[schemars(rename = "{T}Case")]
pub struct Case<T> {
    pub when: Vec<Condition>,
    pub gives: T,
}

pub fn when<T>(conditions: impl Into<Vec<Condition>>, gives: impl Into<T>) -> Case<T> {
    Case { when: conditions.into(), gives: gives.into() }
}

/// The case that always holds.
pub fn otherwise<T>(gives: impl Into<T>) -> Case<T> {
    when([], gives)
}

/// A formula, and a sentence on what to expect of it.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Account {
    /// The formula, in TeX.
    pub formula: &'static str,
    pub sentence: &'static str,
}

/// A few words each, by which panes and curves are told apart. `{beta}` stands for that setting's
/// value, and `{resonance}` for the one on show.
#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct Names {
    /// The scheme's name, which is always shown. The variety and the remark are shown only where
    /// panes differ in them.
    pub scheme: Cases<String>,
    pub variety: Cases<String>,
    pub remark: Cases<String>,
}

/// Where a control stands on the page. Lessons ask for controls by these names.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Slot {
    Degree,
    Curved,
    Upwinding,
    Flux,
    Reconstruction,
    Stepper,
    Alphas,
    Beta,
    Carrier,
    Diagonal,
    Averaging,
    Basis,
    Equation,
    Testing,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Control {
    pub slot: Slot,
    pub label: &'static str,
    /// The control is shown if all of these conditions hold.
    pub when: Vec<Condition>,
    pub input: Input,
}

impl Control {
    pub fn new(slot: Slot, label: &'static str, input: Input) -> Self {
        Self { slot, label, when: Vec::new(), input }
    }

    pub fn only_if(mut self, condition: Condition) -> Self {
        self.when.push(condition);
        self
    }
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Input {
    Select {
        choices: Vec<Choice>,
        /// The label to show when the settings match none of the choices.
        other: Option<&'static str>,
    },
    Toggle {
        setting: &'static str,
        on: Value,
        off: Value,
    },
    Slider {
        setting: &'static str,
        min: f64,
        max: f64,
        step: f64,
    },
    Number {
        setting: &'static str,
        min: f64,
        max: Option<f64>,
        is_whole: bool,
    },
}

impl Input {
    pub fn select(choices: impl Into<Vec<Choice>>) -> Self {
        Self::Select { choices: choices.into(), other: None }
    }
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Choice {
    pub id: String,
    pub label: String,
    /// The label for a narrow column.
    pub short_label: String,
    /// New values, by setting.
    pub set: Map<String, Value>,
    /// The settings that give the same thing in the form that a user can change, if there is one.
    pub written: Option<Map<String, Value>>,
}

impl Choice {
    /// The choice of one value for one setting. Its label is `name` with a capital.
    pub fn new(setting: &str, value: impl Serialize, name: &str) -> Self {
        let value = json!(value);
        let label = name[..1].to_uppercase() + &name[1..];
        Self {
            id: value.as_str().unwrap_or(name).into(),
            short_label: label.clone(),
            label,
            set: Map::from_iter([(setting.into(), value)]),
            written: None,
        }
    }

    /// The conditions that hold once this is chosen.
    pub fn conditions(&self) -> Vec<Condition> {
        self.set.iter().map(|(setting, value)| Condition::is(setting, value)).collect()
    }

    /// The case that names a pane by this choice's label, when it is chosen.
    pub fn as_name(&self) -> Case<String> {
        when(self.conditions(), &self.label)
    }
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Pairs {
    pub rows: Vec<Choice>,
    pub columns: Vec<Choice>,
}

/// Which field has its DOFs on each part of a 2D mesh.
#[derive(Debug, Clone, Default, PartialEq, Serialize, JsonSchema)]
pub struct DofLocations {
    pub nodes: Option<&'static str>,
    /// The field at nodes that each cell has to itself.
    pub own_nodes: Option<&'static str>,
    /// The field whose flux through each edge is a DOF.
    pub across: Option<&'static str>,
    /// The field whose circulation along each edge is a DOF.
    pub along: Option<&'static str>,
    pub cells: Option<&'static str>,
}

impl DofLocations {
    pub fn at_nodes(what: &'static str) -> Self {
        Self { nodes: Some(what), ..Self::default() }
    }

    pub fn scalar_at_nodes(polarisation: Polarisation) -> Self {
        Self::at_nodes(match polarisation {
            Polarisation::Tm => "Ez",
            Polarisation::Te => "Hz",
        })
    }
}
