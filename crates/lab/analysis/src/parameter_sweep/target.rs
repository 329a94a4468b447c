//! The value of a parameter at which a reading meets a target.

use curlscope_scene::{brief, to_figures};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::ParameterSweep;
use super::root::{Evaluation, close_in};
use crate::readings::ReadingName;

/// A crossing is refined until the reading is within this share of the target. That is finer than a
/// mesh is usually accurate.
const TOLERANCE: f64 = 1e-5;
/// From one mesh to the next a reading has small steps, so it may miss the target however small the bracket
/// is. A miss of this share of the target is always taken for that noise.
const NOISE: f64 = 1e-3;
/// A larger miss is noise too if it is under these shares of the target, and of the change between the
/// sweep's two points. Otherwise the reading jumps past the target.
const MAX_NOISE: f64 = 0.01;
const MAX_NOISE_OF_RISE: f64 = 0.05;
/// Of several crossings, only so many are refined.
const MAX_REFINED: usize = 8;

/// A reading at one value of the parameter.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
pub struct Sample {
    pub parameter: f64,
    /// Null if there is no reading there.
    pub value: Option<f64>,
}

#[derive(Debug, Serialize, JsonSchema)]
pub struct Crossings {
    /// The value of the parameter that meets the target, if there is just one.
    pub solution: Option<f64>,
    /// Each value that was found to meet it.
    pub crossings: Vec<f64>,
    /// The outcome, as a sentence or two.
    pub text: String,
}

/// A search for the values of a sweep's parameter at which one reading meets a target.
struct Search<'a> {
    sweep: &'a ParameterSweep,
    reading: ReadingName,
    target: f64,
}

impl Search<'_> {
    fn with_unit(&self, value: f64) -> String {
        format!("{} {}", brief(value), self.reading.unit).trim_end().into()
    }

    /// Refines a bracket of the reading's excess over the target. The error says why it holds no solution.
    fn refine(&self, bracket: [Evaluation; 2]) -> Result<Evaluation, String> {
        let at = |value: f64| self.sweep.parameter.describe(value);
        let [(low, at_low), (high, at_high)] = bracket;
        if at_low == 0.0 {
            return Ok((low, 0.0));
        }
        let between = format!("It passes the target between {} and {}", at(low), at(high));
        if self.sweep.whole_step().is_some() {
            return Err(format!(
                "{between}, but {} goes in whole steps.",
                self.sweep.parameter.name
            ));
        }
        // A reading that hardly varies must be matched more closely to fix the parameter.
        let rise = (at_high - at_low).abs();
        let scale = if self.target == 0.0 { rise } else { self.target.abs() };
        let tolerance = TOLERANCE * scale.min(100.0 * rise);
        let mut excess = |value: f64| {
            let reading = self.sweep.point(value).read(&self.reading.name);
            reading.map(|found| found - self.target).map_err(|reason| {
                format!(
                    "{between}, but there is no reading at {}: {}.",
                    at(value),
                    reason.trim_end_matches('.')
                )
            })
        };
        let [(best, miss), (_, other)] = close_in(bracket, tolerance, &mut excess)?;
        if miss.abs() > (NOISE * scale).max((MAX_NOISE * scale).min(MAX_NOISE_OF_RISE * rise)) {
            let [a, b] = [miss, other].map(|excess| self.with_unit(self.target + excess));
            return Err(format!("It jumps past the target at {}, between {a} and {b}.", at(best)));
        }
        Ok((best, miss))
    }

    fn without_crossing(&self, excesses: &[Evaluation]) -> String {
        let readings = || excesses.iter().map(|(_, excess)| self.target + excess);
        let Some((least, most)) = readings().reduce(f64::min).zip(readings().reduce(f64::max))
        else {
            return "No crossing can be found, as no point has the reading.".into();
        };
        format!(
            "{} has no crossing of {} in this range. At the points it runs from {} to {}.",
            self.reading.label,
            self.with_unit(self.target),
            self.with_unit(least),
            self.with_unit(most)
        )
    }
}

/// Each two neighbours that lie on opposite sides of zero. A point at zero is a bracket by itself.
fn brackets(excesses: &[Evaluation]) -> Vec<[Evaluation; 2]> {
    let from = |(k, &point): (usize, &Evaluation)| match excesses.get(k + 1) {
        _ if point.1 == 0.0 => Some([point, point]),
        Some(&next) if next.1 != 0.0 && (next.1 > 0.0) != (point.1 > 0.0) => Some([point, next]),
        _ => None,
    };
    excesses.iter().enumerate().filter_map(from).collect()
}

impl ParameterSweep {
    /// Finds where a reading meets a target, by further runs between the sweep's own `samples`.
    pub fn find_target(&self, reading: &str, target: f64, samples: &[Sample]) -> Crossings {
        let search = Search { sweep: self, reading: ReadingName::any(reading), target };
        // A point that misses the target only by round-off is on it.
        let excess = |sample: &Sample| {
            let excess = sample.value? - target;
            Some((
                sample.parameter,
                if excess.abs() <= 1e-12 * target.abs() { 0.0 } else { excess },
            ))
        };
        let excesses: Vec<_> = samples.iter().filter_map(excess).collect();
        let brackets = brackets(&excesses);
        let outcomes: Vec<_> =
            brackets.iter().take(MAX_REFINED).map(|&bracket| search.refine(bracket)).collect();
        let crossings: Vec<_> = outcomes.iter().flatten().map(|&(value, _)| value).collect();

        let (label, wanted, parameter) =
            (&search.reading.label, search.with_unit(target), &self.parameter);
        let written =
            |&value: &f64| to_figures(parameter.in_own_unit(value), 4) + &parameter.suffix();
        let places = format!(
            "{} = {}",
            parameter.name,
            crossings.iter().map(written).collect::<Vec<_>>().join(", ")
        );
        let summary = match (brackets.len(), crossings.len()) {
            (0, _) => search.without_crossing(&excesses),
            (_, 0) => format!("{label} is not {wanted} at any value that was tried."),
            (1, _) => match outcomes[0] {
                Ok((_, miss)) if miss.abs() > NOISE / 10.0 * target.abs() && target != 0.0 => {
                    format!(
                        "{label} comes nearest to {wanted} at {places}, where it is {}.",
                        search.with_unit(target + miss)
                    )
                }
                _ => format!("{label} is {wanted} at {places}."),
            },
            (count, found) => format!(
                "{label} has several crossings of {wanted} in this range, {count} in all, {} {places}. Narrow the range to choose one.",
                if found == count { "at" } else { "among them" }
            ),
        };
        let sentences: Vec<_> =
            [summary].into_iter().chain(outcomes.into_iter().filter_map(Result::err)).collect();
        let solution = crossings.first().copied().filter(|_| brackets.len() == 1);
        Crossings { solution, crossings, text: sentences.join(" ") }
    }
}
