//! A scene's `mesh`. It holds the settings of every kind of mesh, so that changing kind and changing back
//! loses nothing.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::expression::Expression;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum MeshKind {
    Distmesh,
    Structured,
    Crisscross,
    Jittered,
    Grid,
    Staircase,
    File,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Distortion {
    #[default]
    None,
    Sine,
    Random,
}

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MeshSpec {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<MeshKind>,
    /// Edge length. By default a twentieth of the domain's longest side; an eighth in 3D.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub h: Option<f64>,
    /// Relative edge length, for DistMesh. Edges are `h` long where it is least.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Expression>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distortion: Option<Distortion>,
    /// How much jitter or distortion.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 1))]
    pub amount: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u32>,
    /// A Gmsh file or a table of points, relative to the scene.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<String>,
    /// The table of triangles that goes with a table of points.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub triangles: Option<String>,
    /// The text of a Gmsh file, in place of `path`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gmsh: Option<String>,
    /// How many times to halve every edge of an imported mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(max = 12))]
    pub refine: Option<u32>,
    /// Makes an imported mesh's nodes that are in the same place one, which closes its seams.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub merge: Option<bool>,
    /// Refines the mesh where the estimated error is largest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapt: Option<Adapt>,
}

/// When adaptive refinement stops: at the first mesh that reaches either limit. With neither, it
/// stops at 20,000 unknowns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Adapt {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1, max = 1_000_000))]
    pub unknowns: Option<usize>,
    /// The relative error estimate at which to stop.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Adapt {
    /// The unknowns at which to stop, if neither target is given.
    pub const DEFAULT_UNKNOWNS: usize = 20_000;

    /// The unknowns at which to stop, if the tolerance is not all that is asked.
    pub fn enough_unknowns(&self) -> Option<usize> {
        self.unknowns.or(self.tolerance.is_none().then_some(Self::DEFAULT_UNKNOWNS))
    }
}

impl MeshSpec {
    pub fn is_file(&self) -> bool {
        self.kind.map_or(self.path.is_some() || self.gmsh.is_some(), |kind| kind == MeshKind::File)
    }
}

impl MeshKind {
    /// Whether the cells are quadrilaterals or hexahedra.
    pub fn is_grid(self) -> bool {
        matches!(self, Self::Grid | Self::Staircase)
    }
}
