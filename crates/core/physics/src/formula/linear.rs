//! A formula that is linear in some named fields, and so is no more than a coefficient for each.

use nalgebra::Vector3;

use super::parse::{Mark, Role, parse};
use super::{FormulaError, Step};

/// How a subexpression depends on the fields.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Zero,
    /// The subexpression has no field in it.
    Coefficient,
    Linear,
}

/// A formula that is linear in `N` named fields. Its coefficients may depend on further named
/// parameters.
#[derive(Clone)]
pub struct LinearFormula<const N: usize> {
    steps: Vec<Step>,
    marks: Vec<Mark>,
}

/// The kind of a step's result, or why it is not linear in the fields.
fn kind_of(step: &Step, role: Role, operands: &[Kind]) -> Result<Kind, &'static str> {
    use Kind::{Coefficient, Linear, Zero};
    match (role, operands) {
        (Role::Value, _) if matches!(step, Step::Number(0.0)) => Ok(Zero),
        _ if !operands.contains(&Linear) => Ok(Coefficient),
        (Role::Sum, _) if operands.contains(&Coefficient) => {
            Err("it adds a term that has no field")
        }
        (Role::Product, [Linear, Linear]) => Err("it multiplies two fields"),
        (Role::Quotient, [_, Linear]) => Err("it divides by a field"),
        (Role::Power, _) => Err("it has a field in a power"),
        (Role::Function, _) => Err("it takes a function of a field"),
        _ => Ok(Linear),
    }
}

impl<const N: usize> LinearFormula<N> {
    pub fn parse(text: &str, fields: [&str; N], parameters: &[&str]) -> Result<Self, FormulaError> {
        let (steps, marks) = parse(text, Some(&[&fields, parameters].concat()), &[])?;
        let nonlinear_parts = |why: &str, position: usize| FormulaError {
            message: format!("the formula is not linear: {why}"),
            position,
        };
        let mut kinds = Vec::new();
        for (step, &Mark { role, position }) in steps.iter().zip(&marks) {
            let operands: Vec<_> = step.operands().map(|earlier| kinds[earlier]).collect();
            kinds.push(match role {
                Role::Variable(place) if place < N => Kind::Linear,
                _ => {
                    kind_of(step, role, &operands).map_err(|why| nonlinear_parts(why, position))?
                }
            });
        }
        if kinds.last() == Some(&Kind::Coefficient) {
            return Err(nonlinear_parts("it has no field, starting", 0));
        }
        Ok(Self { steps, marks })
    }

    pub fn coefficients(&self, parameters: &[f64]) -> [f64; N] {
        std::array::from_fn(|field| {
            let mut values = Vec::with_capacity(self.steps.len());
            for (step, mark) in self.steps.iter().zip(&self.marks) {
                values.push(match mark.role {
                    Role::Variable(place) if place < N => f64::from(place == field),
                    Role::Variable(place) => parameters[place - N],
                    _ => step.value(&values, Vector3::zeros(), 0.0),
                });
            }
            values[values.len() - 1]
        })
    }
}
