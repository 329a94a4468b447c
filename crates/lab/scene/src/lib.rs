//! The scene format. These types are its one definition: the JSON Schema, the page's TypeScript
//! types and the checks on input are all derived from them.

mod conform;
mod error;
mod method;
mod read;
mod shape;
pub mod si;
mod source;
mod typed;
mod view;

use std::collections::BTreeMap;

use curlscope_physics::{Component, Field, Formula, Material, Polarisation};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use error::{Fix, Result, SceneError, brief, quoted, refuse, rounded, suggestion, without};
pub use method::{Adapt, Basis, Distortion, MeshKind, MeshSpec, MethodName, MethodSpec};
pub use read::{parse_json, set_path};
pub use shape::{MOST_SIDES, Point, ShapeSpec, Sheet, check_corners};
pub use source::{Axis, SignalSpec, Source};
pub use typed::{FluxSpec, LARGEST_WEIGHT, TableauSpec};
pub use view::{Quantity, View};

pub const VERSION: u32 = 1;

/// A problem, and how to solve and show it. Units are normalised so that c = 1.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Scene {
    #[serde(default = "version")]
    #[schemars(range(min = 1))]
    pub version: u32,
    #[serde(default)]
    pub title: String,
    /// A sentence on what to watch.
    #[serde(default)]
    pub description: String,
    /// The unit of length, which adds frequencies and times in SI units to readouts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    /// Absent when the mesh is a file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub domain: Option<ShapeSpec>,
    #[serde(default)]
    pub mesh: MeshSpec,
    #[serde(default)]
    pub method: MethodSpec,
    #[serde(default)]
    pub polarisation: Polarisation,
    #[serde(default)]
    pub walls: Walls,
    /// Later ones lie on top.
    #[serde(default)]
    #[schemars(length(max = 256))]
    pub regions: Vec<Region>,
    #[serde(default)]
    #[schemars(length(max = 256))]
    pub sheets: Vec<Sheet>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub charge: Option<Expression>,
    /// The numbers of a cavity mode to start from and compare with.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(min = 2, max = 3), inner(range(max = 50)))]
    pub mode: Option<Vec<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub initial: Option<FieldSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<FieldSpec>,
    #[serde(default)]
    #[schemars(length(max = 64))]
    pub sources: Vec<Source>,
    #[serde(default)]
    #[schemars(length(max = 64))]
    pub probes: Vec<Point>,
    /// When a run ends and errors are compared. By default, the domain's longest side.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub end_time: Option<f64>,
    #[serde(default)]
    pub view: View,
    /// Further panes, which run the same problem beside the first.
    #[serde(default)]
    #[schemars(length(max = 3))]
    pub compare: Vec<Pane>,
}

fn version() -> u32 {
    VERSION
}

fn one() -> f64 {
    1.0
}

/// What a further pane does differently. Each part given replaces the scene's own whole.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Pane {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mesh: Option<MeshSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub method: Option<MethodSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub walls: Option<Walls>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Unit {
    M,
    Cm,
    Mm,
    Um,
    Nm,
}

impl Unit {
    /// The time that light takes to cross one unit.
    pub fn nanoseconds(self) -> f64 {
        self.metres() / 0.299_792_458
    }

    pub fn metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Cm => 1e-2,
            Self::Mm => 1e-3,
            Self::Um => 1e-6,
            Self::Nm => 1e-9,
        }
    }
}

/// By `default`, by side, by a shape's name or by a mesh file's group.
pub type Walls = BTreeMap<String, WallSpec>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
pub enum WallSpec {
    Kind(WallKind),
    Potential { potential: Expression },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum WallKind {
    Pec,
    Pmc,
    Absorbing,
    Pml,
    Periodic,
    /// A conductor that is joined to nothing. To a wave it is PEC.
    Floating,
}

impl WallSpec {
    /// A wall held at a potential is a conductor.
    pub fn kind(&self) -> WallKind {
        if let Self::Kind(kind) = self { *kind } else { WallKind::Pec }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Region {
    #[serde(rename = "where")]
    pub place: Place,
    #[serde(default = "one")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub epsilon: f64,
    #[serde(default = "one")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub mu: f64,
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub sigma: f64,
}

impl Region {
    pub fn material(&self) -> Material {
        Material { epsilon: self.epsilon, mu: self.mu, sigma: self.sigma }
    }
}

/// A shape, or the name of one in the domain or of a group in a mesh file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Place {
    Name(String),
    Shape(ShapeSpec),
}

/// A formula, or a plain number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Expression {
    Number(f64),
    Text(String),
}

impl Expression {
    pub fn compile(&self, key: &str) -> Result<Formula> {
        match self {
            Self::Number(value) => Ok(Formula::constant(*value)),
            Self::Text(text) => Formula::parse(text).map_err(|error| SceneError {
                position: Some(error.position),
                ..SceneError::new(key, error)
            }),
        }
    }
}

/// A formula for each component. Missing ones are zero.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FieldSpec(pub BTreeMap<Component, Expression>);

impl JsonSchema for FieldSpec {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "FieldSpec".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let names = Component::MAXWELL.into_iter().chain([Component::U]).map(Component::name);
        let properties: BTreeMap<_, _> =
            names.map(|name| (name, generator.subschema_for::<Expression>())).collect();
        schemars::json_schema!({ "type": "object", "properties": properties, "additionalProperties": false })
    }
}

impl FieldSpec {
    pub fn compile(&self, key: &str) -> Result<Field> {
        self.0
            .iter()
            .map(|(&c, text)| Ok((c, text.compile(&format!("{key}.{}", c.name()))?)))
            .collect()
    }
}

impl Scene {
    /// The sources that drive a field.
    pub fn drivers(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().filter(|source| !source.only_listens())
    }

    /// A wavelength for a sentence, or with a unit its frequency.
    pub fn tone(&self, wavelength: f64) -> String {
        let in_si = |unit: Unit| format!("{} GHz", brief(unit.hertz(wavelength) / 1e9));
        self.unit.map_or(format!("wavelength {}", brief(wavelength)), in_si)
    }

    /// A time, for a sentence.
    pub fn moment(&self, t: f64) -> String {
        let in_si = self.unit.map(|unit| format!(" ({} ns)", brief(t * unit.nanoseconds())));
        format!("t = {}{}", brief(t), in_si.unwrap_or_default())
    }
    /// The scene of each pane, the first being this one without its further panes.
    pub fn panes(&self) -> Vec<Self> {
        let first = Self { compare: Vec::new(), ..self.clone() };
        let further = self.compare.iter().map(|pane| {
            let mut mesh = pane.mesh.clone().unwrap_or_else(|| first.mesh.clone());
            // An imported mesh is held once, however many panes use it.
            if mesh.is_file() && mesh.gmsh.is_none() {
                mesh.gmsh.clone_from(&first.mesh.gmsh);
            }
            let walls = pane.walls.clone().unwrap_or_else(|| first.walls.clone());
            Self {
                mesh,
                method: pane.method.as_ref().unwrap_or(&first.method).clone(),
                walls,
                ..first.clone()
            }
        });
        [first.clone()].into_iter().chain(further).collect()
    }
}
