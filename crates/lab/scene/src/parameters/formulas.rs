//! Evaluates a text that may name parameters and end in a unit, such as "h + 35 um".

use curlscope_physics::{Formula, FormulaError, is_built_in_name, names_in, with_names_replaced};

use super::{Parameter, Parameters};
use crate::error::{LabError, Result, refuse};
use crate::expression::Expression;
use crate::si::{self, Ending, Measurand};
use crate::wording::quoted;

fn unreadable(error: FormulaError) -> LabError {
    LabError { position: Some(error.position), ..LabError::new("", error) }
}

impl Parameters {
    /// The indices of the parameters that a text names.
    pub(super) fn named_in(&self, text: &str) -> Vec<usize> {
        // A unit may have a letter that no formula has, as µm does.
        let names = names_in(text).or_else(|| names_in(si::ending(text)?.before));
        names.into_iter().flatten().filter_map(|name| self.index_of(&name)).collect()
    }

    pub fn are_named_in(&self, text: &str) -> bool {
        !self.list.is_empty() && !self.named_in(text).is_empty()
    }

    /// Parses a formula, with the value that `value_of` gives to each parameter and its index.
    fn parse_with(
        &self,
        text: &str,
        value_of: &dyn Fn(usize, &Parameter) -> f64,
    ) -> Result<Formula, FormulaError> {
        let constant = |(k, parameter): (usize, &Parameter)| {
            (parameter.name.to_lowercase(), value_of(k, parameter))
        };
        Formula::parse_with(text, &self.list.iter().enumerate().map(constant).collect::<Vec<_>>())
    }

    /// Parses a formula, in which the parameters are constants.
    pub fn formula(&self, text: &str) -> Result<Formula> {
        self.parse_with(text, &|_, parameter| parameter.value).map_err(unreadable)
    }

    /// A formula with each parameter's value in place of its name.
    pub(crate) fn with_values(&self, text: &str) -> String {
        let value = |name: &str| Some(format!("({:?})", self.list[self.index_of(name)?].value));
        with_names_replaced(text, &value).unwrap_or(text.into())
    }

    /// A formula in x, y, z, t and the parameters, as one without the parameters.
    pub(crate) fn expression(&self, text: &str) -> Result<Expression> {
        Ok(match self.formula(text)?.as_constant() {
            Some(_) => Expression::Number(self.number(text)?),
            None => Expression::Text(self.with_values(text)),
        })
    }

    /// The value of a formula in the parameters alone.
    pub(crate) fn number(&self, text: &str) -> Result<f64> {
        let formula = self.formula(text).map_err(|error| LabError {
            message: format!(
                "in {}, {}{}",
                quoted(text),
                error.message,
                self.on_misplaced_unit(text)
            ),
            ..error
        })?;
        match formula.as_constant() {
            Some(value) if value.is_finite() => Ok(value),
            Some(_) => {
                refuse("", format!("{} has no finite value{}", quoted(text), self.values_in(text)))
            }
            None => refuse(
                "",
                format!("expected one number, but {} varies with x, y, z or t", quoted(text)),
            ),
        }
    }

    /// A clause to add to a formula's error, if one of its names is a unit's symbol.
    fn on_misplaced_unit(&self, text: &str) -> &'static str {
        let is_unit = |name: &String| {
            self.index_of(name).is_none() && si::ending(&format!("1 {name}")).is_some()
        };
        if names_in(text).iter().flatten().any(is_unit) {
            ". A unit may stand only at the very end, and only where an amount of its kind may"
        } else {
            ""
        }
    }

    /// The values of a formula's parameters, to end a sentence with: ", at w = 2 and h = 1".
    pub(crate) fn values_in(&self, text: &str) -> String {
        let named = self.named_in(text);
        let listed = self.list.iter().enumerate().filter(|(k, _)| named.contains(k));
        let values: Vec<_> =
            listed.map(|(_, parameter)| parameter.describe(parameter.value)).collect();
        if values.is_empty() { String::new() } else { format!(", at {}", values.join(" and ")) }
    }

    /// A sentence to add to the error for a text that is no number, if it has a name that nothing defines.
    pub(crate) fn on_unknown_name(&self, text: &str) -> String {
        let names = names_in(si::ending(text).map_or(text, |ending| ending.before));
        let unknown = names.into_iter().flatten().find(|name| !is_built_in_name(name));
        let error = unknown.and_then(|name| self.get(&name).err());
        error.map_or(String::new(), |error| format!("; {}", error.message))
    }

    /// The unit with which a text ends, if it is an allowed one and what comes before it is a number.
    pub(crate) fn ending_of<'a>(&self, text: &'a str, allowed: &[Measurand]) -> Option<Ending<'a>> {
        let is_number = |text: &str| {
            self.formula(text).is_ok_and(|formula| formula.as_constant().is_some())
                || si::number(text).is_ok_and(|number| number.is_some())
        };
        // Where any kind of amount may stand, a parameter named H or F is that parameter, and no unit.
        let is_parameter = |ending: &Ending| {
            ending.measurand.is_lumped() && allowed.len() > 1 && self.formula(text).is_ok()
        };
        si::ending(text).filter(|ending| {
            allowed.contains(&ending.measurand) && is_number(ending.before) && !is_parameter(ending)
        })
    }

    /// As [`Self::ending_of`], but it is an error if the unit could be a parameter too.
    fn sure_ending_of<'a>(
        &self,
        text: &'a str,
        allowed: &[Measurand],
    ) -> Result<Option<Ending<'a>>> {
        match self.ending_of(text, allowed) {
            Some(Ending { before, symbol, .. }) if self.formula(text).is_ok() => {
                let message = format!(
                    "{} is ambiguous, as {symbol} is both a unit and a parameter. Write \"{}*{symbol}\" for the parameter, or give the parameter another name",
                    quoted(text),
                    before.trim()
                );
                refuse("", message)
            }
            ending => Ok(ending),
        }
    }

    /// The parameters that the text of another's value depends on.
    pub(super) fn inputs_of(&self, text: &str) -> Result<Vec<usize>> {
        let ending = self.sure_ending_of(text, &Measurand::ALL)?;
        Ok(self.named_in(ending.map_or(text, |ending| ending.before)))
    }

    /// The power of a measurand in a formula's dimensions, found by doubling every amount of it.
    /// `unit` is the measurand and size of a unit at the formula's end.
    fn power_of(&self, of: Measurand, text: &str, unit: Option<(Measurand, f64)>) -> f64 {
        let evaluate = |scale: f64, value_of: fn(usize, &Parameter) -> f64| {
            let factor =
                |measurand: Option<Measurand>| if measurand == Some(of) { scale } else { 1.0 };
            let ending =
                unit.map(|(measurand, size)| format!("({:?})", size * factor(Some(measurand))));
            let formula = self.parse_with(
                &(text.to_owned() + &ending.unwrap_or_default()),
                &|k, parameter| {
                    value_of(k, parameter)
                        * factor(parameter.unit.as_ref().map(|unit| unit.measurand))
                },
            );
            formula.ok().and_then(|formula| formula.as_constant()).unwrap_or(f64::NAN)
        };
        let ratio = |value_of| evaluate(2.0, value_of) / evaluate(1.0, value_of);
        let at_own_values = ratio(|_, parameter| parameter.value);
        // A formula that is zero shows no scaling, so it is tried at other, unequal values.
        if at_own_values.is_finite() {
            at_own_values
        } else {
            ratio(|k, _| (2.0 + k as f64).sqrt())
        }
        .log2()
    }

    /// Reads an amount's measurand, and its value in the scene's units. The measurand is `None` for a plain
    /// number, and for a formula whose dimensions are those of no measurand.
    ///
    /// In a formula with parameters a unit is a factor, so that "h + 35 um" adds 35 µm to h.
    pub fn amount(&self, text: &str, allowed: &[Measurand]) -> Result<(Option<Measurand>, f64)> {
        let ending = self.sure_ending_of(text, allowed)?;
        let formula = ending.map_or(text, |ending| ending.before);
        if !self.are_named_in(formula) {
            return si::amount(text, allowed, self.unit).map_err(|error| LabError {
                message: error.message.clone() + &self.on_unknown_name(text),
                ..error
            });
        }
        let size_of = |ending: Ending| Ok((ending.measurand, ending.size(text, self.unit)?));
        let unit = ending.map(size_of).transpose()?;
        let factor = unit.map_or(String::new(), |(_, size)| format!("({size:?})"));
        let value = self.number(&format!("{formula}{factor}"))?;

        let powers = Measurand::ALL.map(|of| (of, self.power_of(of, formula, unit)));
        let is_power = |power: f64, wanted: f64| (power - wanted).abs() < 1e-9;
        if let Some(Ending { symbol, measurand, .. }) = ending
            && powers.iter().any(|&(of, power)| of == measurand && is_power(power, 2.0))
        {
            let message =
                format!("{} has a unit already, so leave out the {symbol}", quoted(formula.trim()));
            return refuse("", message);
        }
        // In "a + b mm", the unit could be meant for the whole sum.
        if let Some((Ending { symbol, .. }, (measurand, size))) = ending.zip(unit)
            && !formula.trim_end().ends_with(|c: char| c.is_ascii_digit())
            && powers.iter().any(|&(of, power)| of == measurand && !is_power(power, 1.0))
            && size != 1.0
        {
            let message = format!(
                "in {}, the {symbol} would apply to the last term alone. Put the sum in brackets, or give the parameters units",
                quoted(text)
            );
            return refuse("", message);
        }
        let present: Vec<_> =
            powers.into_iter().filter(|&(_, power)| !is_power(power, 0.0)).collect();
        let measurand = match present[..] {
            [(measurand, power)] if is_power(power, 1.0) => measurand,
            _ => return Ok((None, value)),
        };
        // With c = 1, a length serves as the time that light takes to cross it.
        let is_extent = |of: &Measurand| matches!(of, Measurand::Length | Measurand::Time);
        if allowed.is_empty()
            || allowed.contains(&measurand)
            || (is_extent(&measurand) && allowed.iter().any(is_extent))
        {
            return Ok((Some(measurand), value));
        }
        let wanted: Vec<_> = allowed.iter().map(|of| of.name()).collect();
        refuse(
            "",
            format!(
                "expected {}, but {} is {}",
                wanted.join(" or "),
                quoted(text),
                measurand.name()
            ),
        )
    }

    /// The wavelength of a frequency, which must have its unit or come from a parameter that has.
    pub fn wavelength(&self, frequency: &str) -> Result<f64> {
        let amount = self.amount(frequency, &[Measurand::Frequency])?;
        if amount.0.is_none() && self.are_named_in(frequency) {
            let message = format!(
                "a frequency must have a unit in every term, and {} has not. Write amounts such as \"10 GHz\"",
                quoted(frequency)
            );
            return refuse("", message);
        }
        si::wavelength_of(amount, frequency, &[Measurand::Frequency])
    }
}
