//! What the page is told of a mesh as it adapts.

use curlscope_analysis::convergence::{Measure, Refine, Study};
use curlscope_diagnostics::CheckedSimulation;
use curlscope_simulation::Stop;
use schemars::JsonSchema;
use serde::Serialize;

use crate::analysis::StudyResults;

#[derive(Serialize, JsonSchema)]
pub struct Adapting {
    pub round: usize,
    /// How many cells are to be refined next.
    pub marked: usize,
    pub stop: Option<Stop>,
    /// The size of the smallest cell.
    pub smallest: f64,
    /// The rounds so far, as the levels of a convergence study.
    pub study: StudyResults,
}

/// One pane's record of its rounds.
#[derive(Default)]
pub struct Rounds(Option<Study>);

impl Rounds {
    /// Records the round that a pane has reached, if it adapts.
    pub fn follow(&mut self, simulation: &mut CheckedSimulation) -> Option<Adapting> {
        let round = simulation.round()?.clone();
        let domain = simulation.domain().clone();
        if self.0.is_none() {
            self.0 = Study::new(simulation.scene(), &domain.resources, Refine::Adapt).ok();
        }
        let study = self.0.as_mut()?;
        study.record_round(simulation);
        let mut results = StudyResults::of(study);
        // Probes can be moved while the rounds go on.
        results.tracked.retain(|tracked| tracked.of != Measure::Probe);
        let sizes = (0..domain.cells.count()).map(|cell| domain.spacing(cell));
        Some(Adapting {
            round: round.number,
            marked: round.marked.len(),
            stop: round.stop,
            smallest: sizes.fold(f64::INFINITY, f64::min),
            study: results,
        })
    }
}
