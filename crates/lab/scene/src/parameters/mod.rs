//! Named parameters: numbers that any formula of a scene may use.
//!
//! They belong to the scene as written. Resolving it puts each one's value in place of its name, so
//! solvers never see them. `definitions.rs` reads them, and `formulas.rs` evaluates a text that uses them.

mod definitions;
mod formulas;

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

pub(crate) use self::definitions::{MAX_PARAMETERS, ParameterSpec};
use crate::error::{LabError, Result, refuse};
use crate::si::Measurand;
use crate::suggestion::suggestion;
use crate::unit::Unit;
use crate::wording::{brief, quoted, rounded};

/// A number that has been converted between units is rounded to this many figures, which removes the round-off.
const EXACT_FIGURES: usize = 13;

/// A plain number was meant in the parameter's unit if that brings it this many times nearer to the range.
const MIN_FACTOR_OUT: f64 = 5.0;

/// A parameter, with its numbers in the scene's own units.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Parameter {
    /// The name, in the case that its author gave it.
    pub name: String,
    pub value: f64,
    pub min: Option<f64>,
    pub max: Option<f64>,
    pub step: Option<f64>,
    pub unit: Option<ParameterUnit>,
    /// Whether the scene uses the parameter, directly or through another. Only
    /// [`WrittenScene::canonical`](crate::WrittenScene::canonical) finds that out.
    pub is_used: bool,
    /// The indices of the parameters that its value's formula names.
    #[serde(skip)]
    inputs: Vec<usize>,
}

/// The unit that a parameter was written in.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct ParameterUnit {
    pub symbol: String,
    /// The unit's size in the scene's units: 0.1 for mm in a scene in cm.
    pub size: f64,
    #[serde(skip)]
    measurand: Measurand,
}

/// A scene's parameters, in the order written.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Parameters {
    list: Vec<Parameter>,
    /// The scene's unit of length.
    unit: Option<Unit>,
}

impl Parameter {
    /// A number in the scene's units, in the parameter's own.
    pub fn in_own_unit(&self, value: f64) -> f64 {
        self.unit.as_ref().map_or(value, |unit| rounded(value / unit.size, EXACT_FIGURES))
    }

    /// The parameter's symbol after a space, or nothing if it has no unit.
    pub fn suffix(&self) -> String {
        self.unit.as_ref().map_or(String::new(), |unit| format!(" {}", unit.symbol))
    }

    /// A value as a scene would write it for this parameter: with its unit, if it has one.
    pub fn written(&self, value: f64) -> Value {
        match self.unit {
            Some(_) => format!("{}{}", self.in_own_unit(value), self.suffix()).into(),
            None => value.into(),
        }
    }

    /// The parameter at a value, for a sentence: "w = 1.5 mm".
    pub fn describe(&self, value: f64) -> String {
        format!("{} = {}{}", self.name, brief(self.in_own_unit(value)), self.suffix())
    }

    /// Refuses a plain number that is far from the parameter's range, but would be near it in the
    /// parameter's unit. A plain number is always in the scene's own units.
    fn check_plain(&self, plain: f64, usual: [f64; 2]) -> Result<()> {
        let Some(unit) = &self.unit else { return Ok(()) };
        let [least, most] =
            [usual[0].abs().min(usual[1].abs()), usual[0].abs().max(usual[1].abs())];
        let least = if usual[0] * usual[1] > 0.0 { least } else { 0.0 };
        // The factor by which a value is too large or too small for the range, or 1.
        let factor_out = |value: f64| (value.abs() / most).max(least / value.abs()).max(1.0);
        if plain == 0.0
            || most == 0.0
            || factor_out(plain) < MIN_FACTOR_OUT * factor_out(plain * unit.size)
        {
            return Ok(());
        }
        let message = format!(
            "a plain number is in the scene's own units, so this is {}. Write \"{} {}\" if you mean that",
            self.describe(plain),
            brief(plain),
            unit.symbol
        );
        refuse("", message)
    }
}

impl Parameters {
    pub fn list(&self) -> &[Parameter] {
        &self.list
    }

    fn index_of(&self, name: &str) -> Option<usize> {
        self.list.iter().position(|parameter| parameter.name.eq_ignore_ascii_case(name.trim()))
    }

    /// The parameter of a name, in any case.
    pub fn get(&self, name: &str) -> Result<&Parameter> {
        self.index_of(name).map(|k| &self.list[k]).ok_or_else(|| {
            let names: Vec<_> = self.list.iter().map(|parameter| parameter.name.as_str()).collect();
            let advice = if names.is_empty() {
                "The scene has none.".into()
            } else {
                suggestion(name, &names)
            };
            LabError::new("", format!("there is no parameter {}. {advice}", quoted(name)))
        })
    }

    /// Reads a text as a value for one of the parameters, such as an end of a sweep.
    pub fn value_for(&self, parameter: &Parameter, text: &str) -> Result<f64> {
        let allowed =
            parameter.unit.as_ref().map_or(Measurand::ALL.into(), |unit| vec![unit.measurand]);
        let (measurand, value) = self.amount(text, &allowed)?;
        if measurand.is_none() {
            let around_value = [parameter.value / 2.0, 2.0 * parameter.value];
            let range = parameter.min.zip(parameter.max).map_or(around_value, Into::into);
            parameter.check_plain(value, range)?;
        }
        Ok(value)
    }

    /// Marks as used the parameters that a formula names, and those that they depend on.
    pub(crate) fn mark_used_by(&mut self, text: &str) {
        let mut found = self.named_in(text);
        while let Some(k) = found.pop() {
            if !std::mem::replace(&mut self.list[k].is_used, true) {
                found.extend(&self.list[k].inputs);
            }
        }
    }
}

#[cfg(test)]
mod tests;
