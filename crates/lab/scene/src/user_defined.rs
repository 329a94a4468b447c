//! A flux and a time stepper as a user writes them. They are read into numbers, and never run as code.

use curlscope_stepping::{MAX_STAGES, Tableau};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{LabError, Result, refuse};
use crate::expression::Expression;

/// Every coefficient of a user-defined scheme must be under this in magnitude.
pub const LARGEST_WEIGHT: f64 = 1e6;

/// The names that a flux's formulas have for fields and admittances.
pub(crate) const FLUX_NAMES: [&str; 12] =
    ["q", "qn", "slope", "qa", "qb", "qo", "el", "er", "tl", "tr", "yl", "yr"];

#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "CustomFlux")]
pub struct FluxSpec {
    /// What a cell gives an edge, from q, qn, slope, qa, qb and qo. By default, q.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<Expression>,
    /// The flux of E, from el, er, tl, tr, yl and yr. By default, the upwind one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub e_star: Option<Expression>,
    /// The flux of T, from el, er, tl, tr, yl and yr. By default, the upwind one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub t_star: Option<Expression>,
}

/// An explicit Butcher tableau. Its entries are numbers, or formulas such as "1/6".
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Tableau")]
pub struct TableauSpec {
    /// A row for each stage, with a weight for each stage before it.
    #[schemars(length(max = 8), inner(length(max = 8)))]
    pub a: Vec<Vec<Expression>>,
    #[schemars(length(min = 1, max = 8))]
    pub b: Vec<Expression>,
}

fn numbers(key: &str, entries: &[Expression]) -> Result<Vec<f64>> {
    let number = |(k, entry): (usize, &Expression)| {
        let key = format!("{key}.{k}");
        let value = entry.compile(&key)?.as_constant().filter(|value| value.abs() < LARGEST_WEIGHT);
        value.ok_or(LabError::new(key, "expected a number under a million, such as 0.5 or 1/6"))
    };
    entries.iter().enumerate().map(number).collect()
}

impl TableauSpec {
    /// Evaluates the tableau. `a` may be written out square, or without its empty first row.
    pub fn compile(&self) -> Result<Tableau> {
        let b = numbers("method.tableau.b", &self.b)?;
        let skipped = usize::from(self.a.len() + 1 == b.len());
        if self.a.len() + skipped != b.len() || b.len() > MAX_STAGES {
            let message = format!(
                "expected a row for each of b's {} stages, found {}",
                b.len(),
                self.a.len()
            );
            return refuse("method.tableau.a", message);
        }
        let mut a = vec![Vec::new(); skipped];
        for (k, entries) in self.a.iter().enumerate() {
            let key = format!("method.tableau.a.{k}");
            let row = numbers(&key, entries)?;
            if let Some(j) = (a.len()..row.len()).find(|&j| row[j] != 0.0) {
                let message = format!(
                    "the tableau must be explicit, but stage {} uses stage {}. A stage may use only those before it",
                    a.len() + 1,
                    j + 1
                );
                return refuse(format!("{key}.{j}"), message);
            }
            a.push(row);
        }
        Ok(Tableau::new(&a, &b))
    }
}
