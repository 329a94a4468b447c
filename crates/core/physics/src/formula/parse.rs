//! A recursive-descent parser for formulas, with this grammar:
//!
//! ```text
//! sum     = product { ("+" | "-") product }
//! product = signed { ["*" | "/"] signed }
//! signed  = ("+" | "-") signed | atom ["^" signed]
//! atom    = number | name | name "(" sum ["," sum] ")" | "(" sum ")"
//! ```

use std::rc::Rc;

use nalgebra::Vector3;

use super::functions::{self, BINARY, CONSTANTS, COORDINATES, UNARY, find};
use super::tokens::{Token, tokens};
use super::{FormulaError, Operator, Step};
use crate::spelling::closest;

const MAX_CHARACTERS: usize = 4096;
pub const MAX_NESTING: usize = 64;

/// What kind of step the text asked for, and at which character.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub role: Role,
    pub position: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Value,
    /// A variable, by its index. Its step is only a placeholder.
    Variable(usize),
    /// A sum, a difference or a change of sign.
    Sum,
    Product,
    Quotient,
    Power,
    Function,
}

/// Parses a formula into steps. If `variables` are given, they replace the coordinates and the
/// time. `constants` are further names for numbers.
pub(super) fn parse(
    text: &str,
    variables: Option<&[&str]>,
    constants: &[(String, f64)],
) -> Result<(Vec<Step>, Vec<Mark>), FormulaError> {
    let text: Vec<char> = text.chars().take(MAX_CHARACTERS + 1).collect();
    if text.len() > MAX_CHARACTERS {
        let message = format!("the formula passes the limit of {MAX_CHARACTERS} characters");
        return Err(FormulaError { message, position: MAX_CHARACTERS });
    }
    let mut parser = Parser {
        tokens: tokens(&text)?,
        next: 0,
        depth: 0,
        variables,
        constants,
        steps: Vec::new(),
        marks: Vec::new(),
    };
    parser.sum()?;
    match parser.peek() {
        Token::End => Ok((parser.steps, parser.marks)),
        Token::Sign(')') => parser.fail("this \")\" closes nothing"),
        Token::Sign(',') => parser.fail("unexpected \",\" (decimals take a point)"),
        _ => parser.fail("expected an operator"),
    }
}

struct Parser<'a> {
    variables: Option<&'a [&'a str]>,
    constants: &'a [(String, f64)],
    tokens: Vec<(Token, usize)>,
    next: usize,
    depth: usize,
    steps: Vec<Step>,
    marks: Vec<Mark>,
}

/// The index of the step that holds the value just read.
type Parsed = Result<usize, FormulaError>;

impl Parser<'_> {
    fn position(&self) -> usize {
        self.tokens[self.next].1
    }
    fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    fn fail<T>(&self, message: impl Into<String>) -> Result<T, FormulaError> {
        Err(FormulaError { message: message.into(), position: self.position() })
    }

    fn take(&mut self, sign: char) -> bool {
        let found = *self.peek() == Token::Sign(sign);
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, sign: char) -> Result<(), FormulaError> {
        if self.take(sign) { Ok(()) } else { self.fail(format!("expected \"{sign}\"")) }
    }

    /// Adds a step, working it out now if its operands are numbers.
    fn push(&mut self, step: Step, role: Role, position: usize) -> usize {
        let number = |k: usize| if let Step::Number(n) = self.steps[k] { Some(n) } else { None };
        let operands: Option<Vec<f64>> = step.operands().map(number).collect();
        let step = match operands {
            Some(operands) if !operands.is_empty() => {
                self.steps.truncate(self.steps.len() - operands.len());
                let first = self.steps.len();
                Step::Number(step.renumbered(|k| k - first).value(&operands, Vector3::zeros(), 0.0))
            }
            _ => step,
        };
        self.marks.truncate(self.steps.len());
        let role = if matches!(step, Step::Number(_)) { Role::Value } else { role };
        self.marks.push(Mark { role, position });
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn sum(&mut self) -> Parsed {
        let mut left = self.product()?;
        loop {
            let position = self.position();
            let operator = if self.take('+') {
                Operator::Add
            } else if self.take('-') {
                Operator::Other(|a, b| a - b)
            } else {
                return Ok(left);
            };
            let right = self.product()?;
            left = self.push(Step::Binary(operator, left, right), Role::Sum, position);
        }
    }

    fn product(&mut self) -> Parsed {
        let mut left = self.signed()?;
        loop {
            let position = self.position();
            let (operator, role) = if self.take('/') {
                (Operator::Other(|a, b| a / b), Role::Quotient)
            } else if self.take('*') || matches!(self.peek(), Token::Name(_) | Token::Sign('(')) {
                (Operator::Multiply, Role::Product)
            } else {
                return Ok(left);
            };
            let right = self.signed()?;
            left = self.push(Step::Binary(operator, left, right), role, position);
        }
    }

    fn signed(&mut self) -> Parsed {
        if self.depth > MAX_NESTING {
            return self.fail(format!("the formula nests deeper than the limit of {MAX_NESTING}"));
        }
        self.depth += 1;
        let position = self.position();
        let value = if self.take('+') {
            self.signed()?
        } else if self.take('-') {
            let operand = self.signed()?;
            self.push(Step::Unary(|a| -a, operand), Role::Sum, position)
        } else {
            let base = self.atom()?;
            let position = self.position();
            if self.take('^') {
                let exponent = self.signed()?;
                self.push(
                    Step::Binary(Operator::Other(functions::power), base, exponent),
                    Role::Power,
                    position,
                )
            } else {
                base
            }
        };
        self.depth -= 1;
        Ok(value)
    }

    fn atom(&mut self) -> Parsed {
        let position = self.position();
        let step = match self.peek().clone() {
            Token::Sign('(') => {
                self.next += 1;
                let inner = self.sum()?;
                return self.expect(')').map(|()| inner);
            }
            Token::Number(value) => Step::Number(value),
            Token::Name(name) if self.variables.is_some() => return self.variable(&name),
            Token::Name(name) if name == "t" => Step::Time,
            Token::Name(name) => match (self.constant(&name), find(COORDINATES, &name)) {
                (Some(value), _) => Step::Number(value),
                (_, Some(coordinate)) => Step::Place(Rc::new(coordinate)),
                _ => return self.call(&name),
            },
            Token::End => return self.fail("the formula ends too soon"),
            Token::Sign(sign) => return self.fail(format!("expected a value, not \"{sign}\",")),
        };
        self.next += 1;
        Ok(self.push(step, Role::Value, position))
    }

    fn constant(&self, name: &str) -> Option<f64> {
        let given = self.constants.iter().find(|(known, _)| known == name);
        given.map(|&(_, value)| value).or(find(CONSTANTS, name))
    }

    fn variable(&mut self, name: &str) -> Parsed {
        let variables = self.variables.unwrap_or_default();
        let (step, role) = match (variables.iter().position(|known| *known == name), name) {
            (Some(place), _) => (Step::Time, Role::Variable(place)),
            // The constant e would be taken for the field.
            (None, "pi") => (Step::Number(std::f64::consts::PI), Role::Value),
            _ if find(UNARY, name).is_some() || find(BINARY, name).is_some() => {
                return self.call(name);
            }
            _ => {
                return self.fail(format!(
                    "the names here are {}; \"{name}\" is unknown",
                    variables.join(", ")
                ));
            }
        };
        let position = self.position();
        self.next += 1;
        Ok(self.push(step, role, position))
    }

    fn call(&mut self, name: &str) -> Parsed {
        let position = self.position();
        let unary = find(UNARY, name);
        let binary = find(BINARY, name);
        if unary.is_none() && binary.is_none() {
            let mut known: Vec<_> = self.constants.iter().map(|(name, _)| name.as_str()).collect();
            known.extend(functions::names().map(|name| -> &str { name }));
            let hint = closest(name, known).map(|n| format!(" (did you mean \"{n}\"?)"));
            return self.fail(format!("unknown name \"{name}\"{}", hint.unwrap_or_default()));
        }
        self.next += 1;
        self.expect('(')?;
        let first = self.sum()?;
        let step = if let Some(function) = binary {
            let is_bad_order =
                matches!(self.steps[first], Step::Number(n) if !functions::is_bessel_order(n));
            if name.starts_with("bessel") && is_bad_order {
                let most = functions::MAX_BESSEL_ORDER;
                return self.fail(format!("the order must be a whole number up to {most}"));
            }
            self.expect(',')?;
            Step::Binary(Operator::Other(function), first, self.sum()?)
        } else {
            Step::Unary(unary.unwrap_or(|a| a), first)
        };
        self.expect(')')?;
        Ok(self.push(step, Role::Function, position))
    }
}
