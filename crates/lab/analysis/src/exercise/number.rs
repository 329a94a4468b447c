//! A number that is wanted within a tolerance, and a student's answer to it.

use curlscope_scene::{
    BRIEF_FIGURES, Expression, LabError, Parameters, Result, brief, quoted, refuse, si, to_figures,
};
use serde::Deserialize;

/// A wrong answer within this many tolerances is called close.
const CLOSE: f64 = 5.0;
/// The slack on a tolerance, so that an answer on its very edge is not lost to rounding.
const EDGE_SLACK: f64 = 1.0 + 1e-9;
/// The most significant figures that are written, however tight the tolerance.
const MAX_FIGURES: usize = 15;
const DEFAULT_TOLERANCE: Tolerance = Tolerance::Relative(0.01);

#[derive(Debug, Clone, Copy, Deserialize)]
#[serde(
    untagged,
    deny_unknown_fields,
    expecting = "a `tolerance` is a fraction such as 0.01, or { \"absolute\": 0.5 }"
)]
pub enum Tolerance {
    /// A fraction of the right value.
    Relative(f64),
    Absolute {
        absolute: f64,
    },
}

impl Tolerance {
    /// The tolerance that was given, or the default. `key` is the path of the object that holds it.
    pub fn checked(key: &str, given: Option<Self>) -> Result<Self> {
        let fault = match given.unwrap_or(DEFAULT_TOLERANCE) {
            Self::Relative(fraction) if !(0.0..1.0).contains(&fraction) => {
                "expected a fraction from 0 up to 1, such as 0.01 for 1%"
            }
            Self::Absolute { absolute } if absolute < 0.0 => "expected 0 or more",
            tolerance => return Ok(tolerance),
        };
        refuse(format!("{key}.tolerance"), fault)
    }

    pub fn in_words(self, unit: &str) -> String {
        match self {
            Self::Relative(fraction) => format!("{}%", brief(100.0 * fraction)),
            Self::Absolute { absolute } => with_unit(absolute, BRIEF_FIGURES, unit),
        }
    }
}

pub struct Target {
    pub value: f64,
    pub tolerance: Tolerance,
}

impl Target {
    /// `key` is the path of the object that holds the value and its tolerance, for messages.
    pub fn new(
        key: &str,
        value: &Expression,
        tolerance: Option<Tolerance>,
        parameters: &Parameters,
    ) -> Result<Self> {
        let value = match value {
            Expression::Number(number) => Some(*number),
            Expression::Text(text) => parameters
                .formula(text)
                .map_err(|error| LabError { key: key.into(), ..error })?
                .as_constant(),
        };
        let Some(value) = value.filter(|value| value.is_finite()) else {
            return refuse(key, "expected a number, or a formula with no x, y, z or t");
        };
        match Tolerance::checked(key, tolerance)? {
            Tolerance::Relative(_) if value == 0.0 => refuse(
                format!("{key}.tolerance"),
                "a value of 0 needs an absolute tolerance, such as { \"absolute\": 0.01 }",
            ),
            tolerance => Ok(Self { value, tolerance }),
        }
    }

    /// The greatest distance from the value that is still right.
    fn margin(&self) -> f64 {
        EDGE_SLACK
            * match self.tolerance {
                Tolerance::Relative(fraction) => fraction * self.value.abs(),
                Tolerance::Absolute { absolute } => absolute,
            }
    }

    pub fn is_hit_by(&self, answer: f64) -> bool {
        (answer - self.value).abs() <= self.margin()
    }

    /// The significant figures that show the target's value down to a tenth of its tolerance.
    pub fn significant_figures(&self) -> usize {
        let decade = |x: f64| x.abs().log10().floor();
        let needed = decade(self.value) - decade(self.margin()) + 2.0;
        (needed as usize).clamp(BRIEF_FIGURES, MAX_FIGURES)
    }

    /// What is wrong with an answer, in words that do not give the right one away. `None` if it is right.
    pub fn fault_of(&self, answer: f64, unit: &str) -> Option<String> {
        let tolerance = self.tolerance.in_words(unit);
        let decades = (self.value / answer).log10().round();
        Some(if self.is_hit_by(answer) {
            return None;
        } else if (answer - self.value).abs() <= CLOSE * self.margin() {
            format!("Close, but not within {tolerance}.")
        } else if self.is_hit_by(-answer) {
            "Not yet: check the sign.".into()
        } else if self.is_hit_by(answer * 10f64.powf(decades)) {
            "Not yet: that is out by a power of ten, so check the unit.".into()
        } else {
            format!("Not yet: that is not within {tolerance}.")
        })
    }
}

pub fn with_unit(value: f64, figures: usize, unit: &str) -> String {
    format!("{} {unit}", to_figures(value, figures)).trim_end().into()
}

/// Reads a typed answer: a number or a constant formula, which the exercise's unit may follow.
pub fn read(text: &str, unit: &str) -> Result<f64> {
    let plain = text.trim().replace('−', "-").replace(['×', '·'], "*");
    let spellings = if unit == "Ω" { &["Ω", "ohms", "ohm"][..] } else { &[unit] };
    let without = |unit: &&str| {
        let (digits, ending) = plain.split_at_checked(plain.len().checked_sub(unit.len())?)?;
        ending.eq_ignore_ascii_case(unit).then_some(digits)
    };
    match si::number(spellings.iter().find_map(without).unwrap_or(&plain))? {
        Some(number) => Ok(number),
        None if unit.is_empty() => refuse("", format!("expected a number, found {}", quoted(text))),
        None => refuse("", format!("expected a number in {unit}, found {}", quoted(text))),
    }
}
