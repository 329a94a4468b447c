//! A scene's `method`. It holds the settings of every method, so that changing method and changing back
//! loses nothing.

use curlscope_stepping::Stepper;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::user_defined::{FluxSpec, TableauSpec};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum MethodName {
    Fdtd,
    Fvtd,
    Dg,
    Fetd,
    Mimetic,
    Helmholtz,
    Poisson,
    Modes,
    Mom,
    #[serde(rename = "mom-static")]
    MomStatic,
}

impl MethodName {
    pub const ALL: [Self; 10] = [
        Self::Fdtd,
        Self::Fvtd,
        Self::Dg,
        Self::Fetd,
        Self::Mimetic,
        Self::Helmholtz,
        Self::Poisson,
        Self::Modes,
        Self::Mom,
        Self::MomStatic,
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

/// How the value on a face is taken from the cells. All but the centred flux then upwind.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Flux {
    Godunov,
    #[default]
    Muscl,
    Centred,
    TrulyUpwind,
    Geometric,
    /// A flux that is given by formulas, on triangles.
    Custom,
}

impl Flux {
    /// The fluxes that are built in.
    pub const ALL: [Self; 5] =
        [Self::Godunov, Self::Muscl, Self::Centred, Self::TrulyUpwind, Self::Geometric];

    pub fn name(self) -> &'static str {
        match self {
            Self::Godunov => "Godunov",
            Self::Muscl => "MUSCL",
            Self::Centred => "centred",
            Self::TrulyUpwind => "truly upwind",
            Self::Geometric => "geometrical",
            Self::Custom => "typed",
        }
    }
}

/// The slope limiter of the MUSCL reconstruction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Limiter {
    #[default]
    None,
    BarthJespersen,
}

/// How cells are averaged to a node, for the truly upwind and geometrical schemes.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Weights {
    #[default]
    Linear,
    Distance,
}

/// The integral equation on a closed conductor: for the electric field, the magnetic field, or both combined.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum IntegralEquation {
    #[default]
    Cfie,
    Efie,
    Mfie,
}

/// How the method of moments tests its equation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Testing {
    /// Galerkin's method, on segments that follow curves and crowd towards edges.
    #[default]
    Galerkin,
    /// Point matching, with pulses on equal straight segments.
    Point,
}

/// The design of the perfectly matched layer. What is left out is chosen to suit the method.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct PmlSpec {
    /// The thickness, in cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1, max = 200))]
    pub cells: Option<u32>,
    /// The power of the depth by which the damping grows; 2 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0, max = 8))]
    pub order: Option<f64>,
    /// The amplitude with which a wave at normal incidence would return, were there no mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 1e-30, max = 1))]
    pub reflection: Option<f64>,
    /// Whether to measure the reflection, against the same run in a domain too large to echo.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub measure: bool,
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
    /// The time stepper. By default it is Lax-Wendroff, and RK4 for discontinuous Galerkin.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stepper: Option<Stepper>,
    /// The Butcher tableau of the custom stepper.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tableau: Option<TableauSpec>,
    /// The polynomial degree: 0 to 8 for discontinuous Galerkin (3 by default), and 1 to 6 for
    /// finite elements (1 by default, or 2 at one frequency).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<i64>,
    /// The share of upwinding in discontinuous Galerkin's flux, from 0 for the centred flux to 1
    /// for the upwind one.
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
    /// The angular frequency of the carrier whose envelope finite elements in time solve for.
    #[schemars(range(min = 0))]
    pub carrier: f64,
    #[schemars(range(min = 0, max = 1))]
    pub alpha1: f64,
    #[schemars(range(min = 0, max = 1))]
    pub alpha2: f64,
    /// Drops the off-diagonal terms of the mimetic inner products.
    pub diagonal: bool,
    /// Whether FDTD averages the materials over a cell round each sample. If not, they are staircased.
    pub averaging: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pml: Option<PmlSpec>,
    pub basis: Basis,
    #[schemars(range(min = 1, max = 100))]
    pub count: usize,
    /// The method of moments' equation on closed conductors; the CFIE by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equation: Option<IntegralEquation>,
    /// How the method of moments tests its equation; by Galerkin's method by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub testing: Option<Testing>,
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
            averaging: true,
            pml: None,
            basis: Basis::Scalar,
            count: 8,
            equation: None,
            testing: None,
        }
    }
}
