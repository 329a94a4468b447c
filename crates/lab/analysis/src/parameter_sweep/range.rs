//! The values that a sweep gives its parameter.

use curlscope_scene::{LabError, Result, refuse, rounded};
use schemars::JsonSchema;
use serde::Deserialize;

use super::ParameterSweep;

pub const MAX_POINTS: usize = 1001;
const DEFAULT_POINTS: usize = 10;
/// A parameter in whole steps is by default run at every one, if there are no more than this.
const MAX_DEFAULT_STEPS: usize = 25;
/// Values are rounded to this many figures, so that 0.2 + 2 * 0.2 is 0.6.
const FIGURES: usize = 12;

/// A sweep's range as the user gave it. An end that is left out is the parameter's own.
#[derive(Debug, Clone, Default, Deserialize, JsonSchema)]
pub struct Range {
    /// A number, an amount with a unit, or a formula in the parameters.
    pub from: Option<String>,
    pub to: Option<String>,
    pub points: Option<usize>,
    /// Whether the values are spaced by ratio.
    pub log: bool,
}

/// So many values from one end to the other, evenly spaced or by ratio.
pub(super) fn spaced(
    [from, to]: [f64; 2],
    count: usize,
    is_logarithmic: bool,
) -> impl Iterator<Item = f64> {
    (0..count).map(move |k| {
        let share = k as f64 / (count - 1).max(1) as f64;
        if is_logarithmic {
            return from * (to / from).powf(share);
        }
        let value = from * (1.0 - share) + to * share;
        // Where the range passes through zero, round-off would leave a speck.
        if value.abs() < 1e-14 * (to - from).abs() && k > 0 && k + 1 < count { 0.0 } else { value }
    })
}

/// Moves the ends of a range inwards, to the nearest steps from `origin`. `None` if it holds no step.
fn on_steps([from, to]: [f64; 2], origin: f64, step: f64) -> Option<[f64; 2]> {
    let low = origin + ((from.min(to) - origin) / step).ceil() * step;
    let high = origin + ((from.max(to) - origin) / step).floor() * step;
    (low <= high).then_some(if from <= to { [low, high] } else { [high, low] })
}

impl ParameterSweep {
    /// The parameter's step, if it is a whole number. The parameter then takes no value between steps.
    pub(super) fn whole_step(&self) -> Option<f64> {
        self.parameter.step.filter(|step| step.fract() == 0.0 && self.parameter.unit.is_none())
    }

    /// The values to run, in the scene's units. An error's key is the part of the range at fault.
    pub fn values(&self, range: &Range) -> Result<Vec<f64>> {
        let (parameter, parameters) = (&self.parameter, self.written.parameters()?);
        let end = |key: &str, text: &Option<String>, own: Option<f64>| match text {
            Some(text) => (parameters.value_for(parameter, text))
                .map_err(|error| LabError { key: key.into(), ..error }),
            None => own.ok_or_else(|| {
                LabError::new(
                    key,
                    format!("{} has no range of its own, so give both ends", parameter.name),
                )
            }),
        };
        let ends = [end("from", &range.from, parameter.min)?, end("to", &range.to, parameter.max)?];
        let origin = parameter.min.unwrap_or(parameter.value);
        let [from, to] = match self.whole_step() {
            Some(step) => on_steps(ends, origin, step).ok_or_else(|| {
                let message = format!(
                    "{} goes in steps of {step} from {origin}, and none is in this range",
                    parameter.name
                );
                LabError::new("from", message)
            })?,
            None => ends,
        };
        let steps = self.whole_step().map(|step| ((to - from).abs() / step).round() as usize + 1);
        let usual = if from == to { 1 } else { DEFAULT_POINTS };
        let count =
            range.points.or(steps.filter(|&steps| steps <= MAX_DEFAULT_STEPS)).unwrap_or(usual);
        if !(1..=MAX_POINTS).contains(&count) {
            return refuse("points", format!("expected from 1 to {MAX_POINTS}, found {count}"));
        } else if range.points.is_some() && (count == 1) != (ends[0] == ends[1]) {
            return refuse(
                "points",
                "expected one point if the two ends are the same, and more if they are not",
            );
        } else if range.log && !(from.min(to) > 0.0 || from.max(to) < 0.0) {
            return refuse("log", "a range that is spaced by ratio cannot reach or cross zero");
        }

        let size = parameter.unit.as_ref().map_or(1.0, |unit| unit.size);
        let tidy = |value: f64| match self.whole_step() {
            Some(step) => origin + ((value - origin) / step).round() * step,
            None => rounded(rounded(value / size, FIGURES) * size, f64::DIGITS as usize),
        };
        let mut values: Vec<_> = spaced([from, to], count, range.log).map(tidy).collect();
        values.dedup();
        Ok(values)
    }
}
