//! The choice of time stepper.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Stepper {
    Euler,
    #[default]
    LaxWendroff,
    Leapfrog,
    SspRk3,
    Rk4,
}

impl Stepper {
    pub const ALL: [Self; 5] =
        [Self::Euler, Self::LaxWendroff, Self::Leapfrog, Self::SspRk3, Self::Rk4];

    pub fn name(self) -> &'static str {
        match self {
            Self::Euler => "Euler",
            Self::LaxWendroff => "Lax-Wendroff",
            Self::Leapfrog => "leapfrog",
            Self::SspRk3 => "SSP-RK3",
            Self::Rk4 => "RK4",
        }
    }

    /// One step multiplies a mode by the series of exp(dt lambda), cut off after this power.
    /// Leapfrog treats E and H differently, and has no such polynomial.
    pub fn degree(self) -> Option<u32> {
        match self {
            Self::Euler => Some(1),
            Self::LaxWendroff => Some(2),
            Self::Leapfrog => None,
            Self::SspRk3 => Some(3),
            Self::Rk4 => Some(4),
        }
    }
}
