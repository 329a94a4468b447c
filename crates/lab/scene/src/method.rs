//! The discretisation: mesh and method. Each holds the settings of all its kinds, so that
//! changing kind and changing back loses nothing.

use curlscope_fvtd::{Flux, Limiter, Weights};
use curlscope_stepping::Stepper;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Expression, FluxSpec, TableauSpec};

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

/// Refining stops at the first mesh that reaches either. With neither, it is at 20,000 unknowns.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Adapt {
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1, max = 1_000_000))]
    pub unknowns: Option<usize>,
    /// For the relative estimate of the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub tolerance: Option<f64>,
}

impl Adapt {
    /// The unknowns at which to stop, if the tolerance is not all that is asked.
    pub fn enough_unknowns(&self) -> Option<usize> {
        self.unknowns.or(self.tolerance.is_none().then_some(20_000))
    }
}

impl MeshSpec {
    pub fn is_file(&self) -> bool {
        self.kind.map_or(self.path.is_some() || self.gmsh.is_some(), |kind| kind == MeshKind::File)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum MethodName {
    Fvtd,
    Dg,
    Fetd,
    Mimetic,
    Helmholtz,
    Poisson,
    Modes,
}

impl MethodName {
    pub const ALL: [Self; 7] = [
        Self::Fvtd,
        Self::Dg,
        Self::Fetd,
        Self::Mimetic,
        Self::Helmholtz,
        Self::Poisson,
        Self::Modes,
    ];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Basis {
    Scalar,
    Edge,
    VectorNodal,
    Mimetic,
}

impl Basis {
    pub const ALL: [Self; 4] = [Self::Scalar, Self::Edge, Self::VectorNodal, Self::Mimetic];
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Method")]
pub struct MethodSpec {
    pub name: MethodName,
    pub flux: Flux,
    /// The formulas of the custom flux.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub custom: Option<FluxSpec>,
    /// By default Lax-Wendroff, and RK4 for discontinuous Galerkin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stepper: Option<Stepper>,
    /// That of the custom stepper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tableau: Option<TableauSpec>,
    /// Of the polynomials: 0 to 8 for discontinuous Galerkin (3), and 1 to 6 for finite elements (1, or 2 at one frequency).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<i64>,
    /// From 0 for the centred flux to 1 for the upwind one.
    #[schemars(range(min = 0, max = 1))]
    pub upwinding: f64,
    /// Whether cells follow curved walls and interfaces, from degree 2.
    pub curved: bool,
    pub limiter: Limiter,
    pub weights: Weights,
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub courant: f64,
    /// The time step itself, in place of `courant`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub dt: Option<f64>,
    #[schemars(range(min = 0, max = 1))]
    pub beta: f64,
    /// An angular frequency.
    #[schemars(range(min = 0))]
    pub carrier: f64,
    #[schemars(range(min = 0, max = 1))]
    pub alpha1: f64,
    #[schemars(range(min = 0, max = 1))]
    pub alpha2: f64,
    /// Drops the off-diagonal terms of the mimetic inner products.
    pub diagonal: bool,
    pub basis: Basis,
    #[schemars(range(min = 1, max = 100))]
    pub count: usize,
}

impl Default for MethodSpec {
    fn default() -> Self {
        Self {
            name: MethodName::Fvtd,
            flux: Flux::default(),
            custom: None,
            stepper: None,
            tableau: None,
            degree: None,
            upwinding: 1.0,
            curved: true,
            limiter: Limiter::default(),
            weights: Weights::default(),
            courant: 0.5,
            dt: None,
            beta: 0.25,
            carrier: 0.0,
            alpha1: 0.0,
            alpha2: 1.0,
            diagonal: false,
            basis: Basis::Scalar,
            count: 8,
        }
    }
}
