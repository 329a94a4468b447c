//! Formulas in x, y, z and t.
//!
//! The parser is our own because the general ones read `-x^2` and `2^3^2` otherwise than
//! mathematicians do, and because [`Sampled`] needs the expression's structure.

mod functions;
mod linear;
mod names;
mod parse;
mod range;
mod sampled;
mod tokens;

use std::ops::{Add, Mul};
use std::rc::Rc;

use nalgebra::Vector3;

pub use self::linear::LinearFormula;
pub use self::names::{is_built_in_name, is_name, names_in, with_names_replaced};
pub use self::parse::MAX_NESTING;
pub use self::sampled::Sampled;

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[error("{message} at character {}", position + 1)]
pub struct FormulaError {
    pub message: String,
    /// Where the error is, in characters from 0.
    pub position: usize,
}

/// One step of a formula. Operands are the places of earlier steps.
#[derive(Clone)]
enum Step {
    Number(f64),
    Time,
    Place(Rc<dyn Fn(Vector3<f64>) -> f64>),
    Unary(fn(f64) -> f64, usize),
    Binary(Operator, usize, usize),
}

#[derive(Clone, Copy)]
enum Operator {
    Add,
    Multiply,
    Other(fn(f64, f64) -> f64),
}

impl Operator {
    fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Multiply => a * b,
            Self::Other(function) => function(a, b),
        }
    }
}

impl Step {
    fn value(&self, earlier: &[f64], p: Vector3<f64>, t: f64) -> f64 {
        match *self {
            Self::Number(value) => value,
            Self::Time => t,
            Self::Place(ref function) => function(p),
            Self::Unary(function, a) => function(earlier[a]),
            Self::Binary(operator, a, b) => operator.apply(earlier[a], earlier[b]),
        }
    }

    fn operands(&self) -> impl Iterator<Item = usize> {
        let (a, b) = match *self {
            Self::Unary(_, a) => (Some(a), None),
            Self::Binary(_, a, b) => (Some(a), Some(b)),
            _ => (None, None),
        };
        a.into_iter().chain(b)
    }

    fn renumbered(&self, place: impl Fn(usize) -> usize) -> Self {
        match *self {
            Self::Unary(function, a) => Self::Unary(function, place(a)),
            Self::Binary(operator, a, b) => Self::Binary(operator, place(a), place(b)),
            _ => self.clone(),
        }
    }
}

/// A list of steps, the last of which is the value.
#[derive(Clone)]
pub struct Formula(Vec<Step>);

impl Formula {
    pub fn parse(text: &str) -> Result<Self, FormulaError> {
        Self::parse_with(text, &[])
    }

    /// Parses a formula that may also use some named constants, whose names are in lower case.
    pub fn parse_with(text: &str, constants: &[(String, f64)]) -> Result<Self, FormulaError> {
        parse::parse(text, None, constants).map(|(steps, _)| Self(steps))
    }

    pub fn constant(value: f64) -> Self {
        Self(vec![Step::Number(value)])
    }

    pub fn time() -> Self {
        Self(vec![Step::Time])
    }

    pub fn of_place(function: impl Fn(Vector3<f64>) -> f64 + 'static) -> Self {
        Self(vec![Step::Place(Rc::new(function))])
    }

    /// The value, if the formula is a number once worked out.
    pub fn as_constant(&self) -> Option<f64> {
        if let [Step::Number(value)] = self.0[..] { Some(value) } else { None }
    }

    pub fn map(mut self, function: fn(f64) -> f64) -> Self {
        self.0.push(Step::Unary(function, self.0.len() - 1));
        self
    }

    /// The formula with `time` in place of t.
    pub fn at_time(&self, time: Self) -> Self {
        let mut steps = time.0;
        let offset = steps.len();
        steps.extend(self.0.iter().map(|step| match step {
            Step::Time => Step::Unary(|t| t, offset - 1),
            _ => step.renumbered(|k| k + offset),
        }));
        Self(steps)
    }

    /// The rate of change, by central differences over `span`, a small part of any period.
    pub fn rate(&self, span: f64) -> Self {
        let shifted = |by: f64| self.at_time(Self::time() + Self::constant(by));
        (shifted(span / 2.0) + shifted(-span / 2.0) * -1.0) * (1.0 / span)
    }

    pub fn at(&self, p: Vector3<f64>, t: f64) -> f64 {
        let mut values = Vec::with_capacity(self.0.len());
        for step in &self.0 {
            values.push(step.value(&values, p, t));
        }
        values[values.len() - 1]
    }

    /// Whether the formula is a product whose last factor depends on time alone and is zero at time 0.
    pub fn starts_at_zero(&self) -> bool {
        let Some(&Step::Binary(Operator::Multiply, _, factor)) = self.0.last() else {
            return false;
        };
        let mut values = Vec::new();
        for step in &self.0[..=factor] {
            let is_of_place =
                matches!(step, Step::Place(_)) || step.operands().any(|k| f64::is_nan(values[k]));
            values.push(if is_of_place {
                f64::NAN
            } else {
                step.value(&values, Vector3::zeros(), 0.0)
            });
        }
        values[factor] == 0.0
    }

    /// Prepares to evaluate the formula at the same points again and again.
    pub fn sample(&self, points: &[Vector3<f64>]) -> Sampled {
        Sampled::new(&self.0, points)
    }

    fn combine(mut self, operator: Operator, other: Self) -> Self {
        let offset = self.0.len();
        self.0.extend(other.0.iter().map(|step| step.renumbered(|k| k + offset)));
        self.0.push(Step::Binary(operator, offset - 1, self.0.len() - 1));
        self
    }
}

impl Add for Formula {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.combine(Operator::Add, other)
    }
}

impl Mul for Formula {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.combine(Operator::Multiply, other)
    }
}

impl Mul<f64> for Formula {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self * Self::constant(factor)
    }
}

#[cfg(test)]
mod tests;
