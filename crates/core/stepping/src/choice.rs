//! The choice of time stepper.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::tableau::Tableau;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Stepper {
    Euler,
    #[default]
    LaxWendroff,
    Leapfrog,
    SspRk3,
    Rk4,
    /// By a tableau.
    Custom,
}

/// A stepper, with all that is needed to take a step.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stepping {
    pub stepper: Stepper,
    /// The Butcher tableau. Leapfrog treats E and H differently, and has none.
    pub tableau: Option<Tableau>,
}

impl Stepper {
    /// The built-in steppers.
    pub const ALL: [Self; 5] =
        [Self::Euler, Self::LaxWendroff, Self::Leapfrog, Self::SspRk3, Self::Rk4];

    pub fn name(self) -> &'static str {
        match self {
            Self::Euler => "Euler",
            Self::LaxWendroff => "Lax-Wendroff",
            Self::Leapfrog => "leapfrog",
            Self::SspRk3 => "SSP-RK3",
            Self::Rk4 => "RK4",
            Self::Custom => "your stepper",
        }
    }
}

/// A built-in stepper with its tableau. `Custom`, with no tableau to go by, becomes forward Euler.
impl From<Stepper> for Stepping {
    fn from(stepper: Stepper) -> Self {
        let of = |a: &[&[f64]], b: &[f64]| Some(Tableau::new(a, b));
        let tableau = match stepper {
            Stepper::Euler | Stepper::Custom => of(&[], &[1.0]),
            Stepper::LaxWendroff => of(&[&[], &[0.5]], &[0.0, 1.0]),
            Stepper::Leapfrog => None,
            Stepper::SspRk3 => {
                of(&[&[], &[1.0], &[0.25, 0.25]], &[1.0 / 6.0, 1.0 / 6.0, 2.0 / 3.0])
            }
            Stepper::Rk4 => of(
                &[&[], &[0.5], &[0.0, 0.5], &[0.0, 0.0, 1.0]],
                &[1.0 / 6.0, 1.0 / 3.0, 1.0 / 3.0, 1.0 / 6.0],
            ),
        };
        Self { stepper, tableau }
    }
}

impl Stepping {
    /// See [`Tableau::growth_of_long_waves`].
    pub fn growth_of_long_waves(&self) -> Option<usize> {
        self.tableau?.growth_of_long_waves()
    }
    pub fn order(&self) -> usize {
        self.tableau.map_or(2, |tableau| tableau.order().order)
    }
}
