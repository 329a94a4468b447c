//! The choices that make up a finite-volume scheme in space.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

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
}

impl Flux {
    pub const ALL: [Self; 5] =
        [Self::Godunov, Self::Muscl, Self::Centred, Self::TrulyUpwind, Self::Geometric];

    pub fn name(self) -> &'static str {
        match self {
            Self::Godunov => "Godunov",
            Self::Muscl => "MUSCL",
            Self::Centred => "centred",
            Self::TrulyUpwind => "truly upwind",
            Self::Geometric => "geometrical",
        }
    }
}

/// Applies to MUSCL.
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

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Scheme {
    pub flux: Flux,
    pub limiter: Limiter,
    pub weights: Weights,
}

impl From<Flux> for Scheme {
    fn from(flux: Flux) -> Self {
        Self { flux, ..Self::default() }
    }
}
