//! How far a long request has got.

use std::time::Duration;

use schemars::JsonSchema;
use serde::Serialize;
use web_time::Instant;

/// The least time between two reports. Ten a second move a bar smoothly, and cost nothing beside the stepping.
const MIN_INTERVAL: Duration = Duration::from_millis(100);

/// A report on a request that has not yet been answered: `done` out of `total` units of work.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Progress {
    pub done: u64,
    pub total: u64,
    pub of: WorkUnit,
}

/// What a report of progress counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum WorkUnit {
    TimeSteps,
    /// The fall in the energy of a pulse.
    Decibels,
    /// Hundredths of filling and factorising a dense matrix.
    Percent,
}

/// Turns counts of work done and due into reports: the first, the last, and one every [`MIN_INTERVAL`].
pub fn throttled(of: WorkUnit, listener: &mut dyn FnMut(Progress)) -> impl FnMut(u64, u64) {
    let mut last_report: Option<Instant> = None;
    move |done, total| {
        if done == total || last_report.is_none_or(|time| time.elapsed() >= MIN_INTERVAL) {
            last_report = Some(Instant::now());
            listener(Progress { done, total, of });
        }
    }
}
