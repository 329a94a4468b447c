//! Sketches beside sums. A term and the marks that it comes from name the same part, and light up together.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Sketch;

/// Terms that fall short of their total by under this share of the largest have no remainder. It is a
/// margin over round-off, which a solve magnifies.
const ROUND_OFF_REMAINDER: f64 = 1e-9;

/// Which of a board's choices are made, each from 0. One past the end of its list stands for the last.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "BoardSelection")]
pub struct Selection {
    pub stage: usize,
    pub view: usize,
    pub side: usize,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Term {
    /// The term in symbols, with a minus sign first if it is subtracted.
    pub symbol: String,
    /// The numbers whose product is the term, with its sign.
    pub factors: Vec<f64>,
    pub part: Option<String>,
}

impl Term {
    pub fn new(symbol: impl Into<String>, factors: impl Into<Vec<f64>>) -> Self {
        Self { symbol: symbol.into(), factors: factors.into(), part: None }
    }

    pub fn of(self, part: impl Into<String>) -> Self {
        Self { part: Some(part.into()), ..self }
    }

    pub fn value(&self) -> f64 {
        self.factors.iter().product()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum SumStyle {
    /// A line for each term, with its factors, over the total.
    Column,
    /// A line of the terms' symbols, over a line of their values.
    Row,
    /// The formula and the total. A term is shown only while it is pointed at.
    Total,
}

/// An equation, `left = formula`, with the numbers in.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Sum {
    pub style: SumStyle,
    pub left: String,
    /// The right-hand side in brief. It is empty if the terms say it all.
    pub formula: String,
    pub terms: Vec<Term>,
    /// The left-hand side. Where the solver has a value for it, this is that value, not the terms' sum.
    pub total: f64,
}

impl Sum {
    pub fn new(style: SumStyle, left: impl Into<String>, formula: &str, total: f64) -> Self {
        Self { style, left: left.into(), formula: formula.into(), terms: Vec::new(), total }
    }

    /// A value that the other sums use, such as the time step.
    pub fn given(symbol: &str, value: f64) -> Self {
        Self::new(SumStyle::Total, symbol, "", value)
    }

    pub fn with(mut self, terms: impl IntoIterator<Item = Term>) -> Self {
        self.terms.extend(terms);
        self
    }

    /// The total less the terms.
    pub fn remainder(&self) -> f64 {
        self.total - self.terms.iter().map(Term::value).sum::<f64>()
    }

    /// Adds what the terms leave of the total as a term of its own, in words, unless it is round-off.
    /// `scale` is the size of the numbers that the terms were made from.
    pub fn with_remainder(self, words: &str, scale: f64) -> Self {
        let largest = self.terms.iter().fold(scale, |most, term| most.max(term.value().abs()));
        let remainder = self.remainder();
        let is_real = remainder.abs() > ROUND_OFF_REMAINDER * largest;
        self.with(is_real.then(|| Term::new(format!("[{words}]"), [remainder])))
    }
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct BoardPanel {
    /// Words over the sketch, where a board has two.
    pub heading: String,
    pub sketch: Sketch,
    pub sums: Vec<Sum>,
}

#[derive(Debug, Clone, Default, Serialize, JsonSchema)]
pub struct Board {
    pub title: String,
    /// A sentence or two on what the figure shows, as plain text.
    pub caption: String,
    pub panels: Vec<BoardPanel>,
    /// Sums that draw on every panel.
    pub conclusions: Vec<Sum>,
    /// The names of the choices of each kind, and those that are made.
    pub stages: Vec<String>,
    pub views: Vec<String>,
    pub sides: Vec<String>,
    pub selection: Selection,
}

impl Board {
    /// A board with nothing on it yet, with the selection brought within its choices.
    pub fn choosing(
        wanted: Selection,
        stages: Vec<String>,
        views: Vec<String>,
        sides: Vec<String>,
    ) -> Self {
        let within = |choice: usize, names: &[String]| choice.min(names.len().saturating_sub(1));
        let selection = Selection {
            stage: within(wanted.stage, &stages),
            view: within(wanted.view, &views),
            side: within(wanted.side, &sides),
        };
        Self { stages, views, sides, selection, ..Self::default() }
    }

    /// The board with one sketch, and its sums beside it.
    pub fn showing(self, title: String, caption: String, sketch: Sketch, sums: Vec<Sum>) -> Self {
        let panels = vec![BoardPanel { heading: String::new(), sketch, sums }];
        Self { title, caption, panels, ..self }
    }
}
