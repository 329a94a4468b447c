//! One condition on a run's reading, or on a scene's setting.

use curlscope_scene::{BRIEF_FIGURES, Expression, LabError, Parameters, Result, brief, refuse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::number::{Target, Tolerance, with_unit};
use super::quantities::{Quantity, Values, is_same_value};

/// A goal as its author wrote it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Written {
    reading: Option<String>,
    setting: Option<String>,
    below: Option<f64>,
    above: Option<f64>,
    near: Option<Expression>,
    tolerance: Option<Tolerance>,
    equals: Option<Value>,
    text: Option<String>,
}

enum Condition {
    /// An open interval, of which at least one end is given.
    Between {
        above: Option<f64>,
        below: Option<f64>,
    },
    Near(Target),
    OneOf(Vec<Value>),
}

pub struct Goal {
    quantity: Quantity,
    condition: Condition,
    /// The author's words for the goal, in place of the usual ones.
    text: Option<String>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct GoalResult {
    pub is_met: bool,
    /// The value that was found, as text. Null if the run or the scene has none.
    pub found: Option<String>,
}

fn value_in_words(value: &Value, figures: usize, unit: &str) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(count) if count.is_u64() => count.to_string(),
        _ => value.as_f64().map_or(value.to_string(), |number| with_unit(number, figures, unit)),
    }
}

impl Goal {
    /// `key` is the goal's path in the lesson's step, for messages.
    pub fn from_value(key: &str, json: Value, parameters: &Parameters) -> Result<Self> {
        let Written { reading, setting, below, above, near, tolerance, equals, text } =
            serde_json::from_value(json).map_err(|error| LabError::new(key, error))?;
        let quantity = match (reading, setting) {
            (Some(path), None) => Quantity::reading(&format!("{key}.reading"), &path)?,
            (None, Some(path)) => Quantity::setting(&format!("{key}.setting"), &path)?,
            _ => return refuse(key, "expected either a `reading` or a `setting`"),
        };
        if tolerance.is_some() && near.is_none() {
            return refuse(format!("{key}.tolerance"), "this key goes with `near`");
        }
        let condition = match (above.or(below), near, equals) {
            (Some(_), None, None) => Condition::Between { above, below },
            (None, Some(value), None) => {
                Condition::Near(Target::new(key, &value, tolerance, parameters)?)
            }
            (None, None, Some(Value::Array(values))) => Condition::OneOf(values),
            (None, None, Some(value)) => Condition::OneOf(vec![value]),
            _ => {
                return refuse(
                    key,
                    "expected one of: `below` or `above` (or both), `near`, `equals`",
                );
            }
        };
        if let Some((above, below)) = above.zip(below).filter(|(above, below)| above >= below) {
            return refuse(
                key,
                format!("nothing is above {} and below {}", brief(above), brief(below)),
            );
        }
        Ok(Self { quantity, condition, text })
    }

    /// The dotted path of the goal's reading or setting.
    pub fn path(&self) -> &str {
        &self.quantity.path
    }

    /// The significant figures to which the goal's numbers, and the value that was found, are written.
    fn significant_figures(&self) -> usize {
        match &self.condition {
            Condition::Near(target) => target.significant_figures(),
            _ => BRIEF_FIGURES,
        }
    }

    pub fn in_words(&self) -> String {
        let figures = self.significant_figures();
        let Quantity { name, unit, .. } = &self.quantity;
        let condition = match &self.condition {
            Condition::Between { above, below } => {
                let ends = [("over", above), ("under", below)].into_iter();
                let ends = ends.filter_map(|(word, end)| {
                    Some(format!("{word} {}", with_unit((*end)?, figures, unit)))
                });
                ends.collect::<Vec<_>>().join(" and ")
            }
            Condition::Near(target) => {
                format!(
                    "within {} of {}",
                    target.tolerance.in_words(unit),
                    with_unit(target.value, figures, unit)
                )
            }
            Condition::OneOf(values) => {
                let values: Vec<_> =
                    values.iter().map(|value| value_in_words(value, figures, unit)).collect();
                format!("is {}", values.join(" or "))
            }
        };
        self.text.clone().unwrap_or(format!("{name} {condition}"))
    }

    pub fn result(&self, values: &Values) -> GoalResult {
        let found = values.get(&self.quantity);
        let found = found.as_ref();
        let is_met = found.is_some_and(|found| match &self.condition {
            Condition::Between { above, below } => found.as_f64().is_some_and(|number| {
                above.is_none_or(|end| number > end) && below.is_none_or(|end| number < end)
            }),
            Condition::Near(target) => {
                found.as_f64().is_some_and(|number| target.is_hit_by(number))
            }
            Condition::OneOf(wanted) => wanted.iter().any(|value| is_same_value(value, found)),
        });
        let in_words =
            |found| value_in_words(found, self.significant_figures(), self.quantity.unit);
        GoalResult { is_met, found: found.map(in_words) }
    }
}
