//! The resolved scene: the whole format, with every unit and constant formula turned into a number.

use crate::dimension::Dimension;
use curlscope_physics::Polarisation;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::amounts::PathsWithUnits;
use crate::boundary::Walls;
use crate::expression::{Expression, FieldSpec};
use crate::mesh::MeshSpec;
use crate::method::MethodSpec;
use crate::region::Region;
use crate::shape::{Point, ShapeSpec, Sheet};
use crate::source::Source;
use crate::unit::Unit;
use crate::view::View;
use crate::wire::{LoadSpec, WireSpec};
use crate::wording::brief;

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
    /// The domain's shape. It is absent when the mesh is a file, and for wires.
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
    /// The regions that materials fill. Later ones lie on top.
    #[serde(default)]
    #[schemars(length(max = 256))]
    pub regions: Vec<Region>,
    #[serde(default)]
    #[schemars(length(max = 256))]
    pub sheets: Vec<Sheet>,
    /// Thin wires in free space, in place of a domain.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = 2000))]
    pub wires: Vec<WireSpec>,
    /// Whether the wires stand over a perfect ground, at z = 0.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ground: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[schemars(length(max = 256))]
    pub loads: Vec<LoadSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub charge: Option<Expression>,
    /// The numbers of a cavity mode to start from and compare with.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(length(min = 1, max = 3), inner(range(max = 50)))]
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
    /// Which values were written with a unit. This is no part of the format.
    #[serde(skip)]
    pub with_units: PathsWithUnits,
}

fn version() -> u32 {
    VERSION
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

impl Scene {
    /// The dimension of the domain's shape, or of the wires. `None` for an imported mesh, which must be read
    /// to tell.
    pub fn dimension(&self) -> Option<Dimension> {
        if self.domain.is_none() && self.has_wires() {
            return Some(Dimension::Three);
        }
        self.domain.as_ref().filter(|_| !self.mesh.is_file()).map(ShapeSpec::dimension)
    }

    pub fn has_wires(&self) -> bool {
        !self.wires.is_empty()
    }

    pub fn is_1d(&self) -> bool {
        self.dimension() == Some(Dimension::One)
    }

    /// The part of the domain at a dotted path, such as `domain.of.1`.
    pub fn shape_at(&self, path: &str) -> Option<&ShapeSpec> {
        let mut indices = path.strip_prefix("domain")?.split(".of.").skip(1);
        indices.try_fold(self.domain.as_ref()?, |shape, index| {
            shape.parts().get(index.parse::<usize>().ok()?)
        })
    }

    /// Whether the value at a dotted path was written with a unit, which leaves no doubt of what it means.
    pub fn has_unit_at(&self, path: &str) -> bool {
        self.with_units.0.contains(path)
    }

    /// The sources that drive a field.
    pub fn active_sources(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().filter(|source| !source.is_passive_port())
    }

    /// A wavelength for a sentence, or with a unit its frequency. Below 1 GHz a wire antenna's is in MHz.
    pub fn describe_wavelength(&self, wavelength: f64) -> String {
        let in_si = |unit: Unit| match unit.hertz(wavelength) {
            hertz if hertz < 1e9 && self.has_wires() => format!("{} MHz", brief(hertz / 1e6)),
            hertz => format!("{} GHz", brief(hertz / 1e9)),
        };
        self.unit.map_or(format!("wavelength {}", brief(wavelength)), in_si)
    }

    /// A time, for a sentence.
    pub fn describe_time(&self, t: f64) -> String {
        let in_si = self.unit.map(|unit| format!(" ({} ns)", brief(t * unit.nanoseconds())));
        format!("t = {}{}", brief(t), in_si.unwrap_or_default())
    }

    /// The scene of one pane, by its index. The first stands for one that there is not.
    pub fn pane(&self, pane: usize) -> Self {
        let mut panes = self.panes();
        panes.swap_remove(if pane < panes.len() { pane } else { 0 })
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

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::Scene;

    #[test]
    fn panes_follow_the_table_that_the_page_shares() {
        let table = include_str!("../../../../tests/fixtures/panes.json");
        for case in serde_json::from_str::<Vec<Value>>(table).unwrap() {
            let scene: Scene = serde_json::from_value(case["scene"].clone()).unwrap();
            let Scene { mesh, method, walls, .. } = &scene.panes()[1];
            let second = json!({ "mesh": mesh, "method": method.name, "walls": walls });
            assert_eq!(second, case["second"], "{}", case["rule"]);
        }
    }
}
