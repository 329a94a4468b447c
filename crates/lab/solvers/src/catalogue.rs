//! Every method as data. What it says a method takes comes from the same place as the refusals.

use curlscope_model::mesh_kinds::generated_kinds;
use curlscope_model::requirements::Equation;
use curlscope_physics::Polarisation;
use curlscope_scene::{BoundaryKind, Dimension, MeshKind, MethodName, MethodSpec};
use schemars::JsonSchema;
use serde::Serialize;
use serde_json::{Map, Value, json};

use super::profile::Input;
use crate::profile::{DofLocations, Profile};
use crate::registry::{all_with_defaults, of};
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
    pub dimensions: &'static [Dimension],
    /// One entry for each of `dimensions`.
    pub meshes: Vec<MeshChoices>,
    pub unsupported_boundaries: Vec<BoundaryKind>,
    pub capabilities: Capabilities,
    pub tm: DofLocations,
    pub te: DofLocations,
}

/// The kinds of generated mesh that a method takes in one dimension. The first is the default.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct MeshChoices {
    pub dimension: Dimension,
    pub kinds: &'static [MeshKind],
    /// Whether the Courant number is c dt / dx there. Otherwise it goes by the cells' inradius.
    pub is_courant_by_spacing: bool,
}

pub fn catalogue() -> Vec<Entry> {
    all_with_defaults().map(entry).collect()
}

fn entry(defaults: MethodSpec) -> Entry {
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

    Entry { name: defaults.name, equation: method.equation(), variants, profile }
}

fn variant(defaults: &MethodSpec, set: Map<String, Value>) -> Variant {
    let mut settings = json!(defaults);
    for (setting, value) in &set {
        settings[setting] = value.clone();
    }
    let spec = serde_json::from_value(settings).expect("a control sets only what a scene can hold");
    let method = of(&spec);
    let support = method.support();
    let choices = |&dimension: &Dimension| MeshChoices {
        dimension,
        kinds: generated_kinds(support.cell_family(), dimension),
        is_courant_by_spacing: support.courant_by_spacing.contains(&dimension),
    };
    let unsupported = support.unsupported_boundaries.iter().flat_map(|refused| refused.kinds);
    let layout = Layout {
        dimensions: support.dimensions,
        meshes: support.dimensions.iter().map(choices).collect(),
        unsupported_boundaries: unsupported.copied().collect(),
        capabilities: method.capabilities(),
        tm: method.dof_locations(Polarisation::Tm),
        te: method.dof_locations(Polarisation::Te),
    };
    Variant { set, layout }
}
