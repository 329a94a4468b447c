//! The scene's unit of length, which ties its normalised quantities to SI units.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::wording::brief;

/// The speed of light, in metres a second.
pub const LIGHT: f64 = 299_792_458.0;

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

    fn symbol(self) -> &'static str {
        match self {
            Self::M => "m",
            Self::Cm => "cm",
            Self::Mm => "mm",
            Self::Um => "µm",
            Self::Nm => "nm",
        }
    }

    pub fn hertz(self, wavelength: f64) -> f64 {
        LIGHT / (wavelength * self.metres())
    }
}

/// A length for a sentence, with the scene's unit if it has one.
pub fn describe_length(length: f64, unit: Option<Unit>) -> String {
    unit.map_or(brief(length), |unit| format!("{} {}", brief(length), unit.symbol()))
}
