//! Every method as data. What it says a method takes comes from the same place as the refusals.

use curlscope_model::requirements::Equation;
use curlscope_physics::Polarisation;
use curlscope_scene::{Dimension, MethodName, MethodSpec};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::profile::Input;
use crate::profile::{DofLocations, Profile};
use crate::registry::of;
use crate::solver::Capabilities;

#[derive(Debug, Clone, Serialize, JsonSchema)]
#[schemars(rename = "MethodEntry")]
pub struct Entry {
    pub name: MethodName,
    pub equation: Equation,
    /// The first whose settings the method has is the one that counts. The last asks for none.
    pub variants: Vec<Variant>,
    #[serde(flatten)]
    pub profile: Profile,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Variant {
    pub set: Map<String, Value>,
    pub layout: Layout,
}

/// The meshes that a method takes, and what it keeps on them.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Layout {
    pub needs_grid: bool,
    pub dimensions: &'static [Dimension],
    pub capabilities: Capabilities,
    pub tm: DofLocations,
    pub te: DofLocations,
}

pub fn catalogue() -> Vec<Entry> {
    MethodName::ALL.into_iter().map(entry).collect()
}

fn entry(name: MethodName) -> Entry {
    let defaults = MethodSpec { name, ..MethodSpec::default() };
    let method = of(&defaults);
    let profile = method.profile();

    let usual = variant(&defaults, Map::new());
    let mut variants = Vec::new();
    for control in &profile.controls {
        if let Input::Select { choices, .. } = &control.input {
            variants.extend(choices.iter().map(|choice| variant(&defaults, choice.set.clone())));
        }
    }
    variants.retain(|variant| variant.layout != usual.layout);
    variants.push(usual);

    Entry { name, equation: method.equation(), variants, profile }
}

fn variant(defaults: &MethodSpec, set: Map<String, Value>) -> Variant {
    let mut settings = json!(defaults);
    for (setting, value) in &set {
        settings[setting] = value.clone();
    }
    let spec = serde_json::from_value(settings).expect("a control sets only what a scene can hold");
    let method = of(&spec);
    let support = method.support();
    let layout = Layout {
        needs_grid: support.needs_grid(),
        dimensions: support.dimensions,
        capabilities: method.capabilities(),
        tm: method.dof_locations(Polarisation::Tm),
        te: method.dof_locations(Polarisation::Te),
    };
    Variant { set, layout }
}
