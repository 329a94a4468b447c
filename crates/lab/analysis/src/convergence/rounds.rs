//! A study whose levels are the rounds of adapting.

use curlscope_diagnostics::CheckedSimulation;
use curlscope_scene::Result;
use curlscope_simulation::MAX_FIRST_SHARE;

use super::fit::slope;
use super::stored::StoredLevel;
use super::{Findings, Level, Solution, Study};

/// The slope is fitted to the rounds that have at least this share of the last one's unknowns.
const LATE: f64 = 0.1;

impl Study {
    /// Runs one more round. False if adapting had already ended, or has now met the cell limit.
    pub fn run_round(&mut self) -> Result<bool> {
        let (mut simulation, is_new) = match self.adapting.take() {
            Some(mut simulation) => {
                let is_new = simulation.refine()?;
                (simulation, is_new)
            }
            None => {
                let first = CheckedSimulation::unadapted(&self.scene, &self.resources);
                (first.map_err(|error| self.without_overruled_fixes(error))?, true)
            }
        };
        self.record_round(&mut simulation);
        self.adapting = Some(simulation);
        Ok(is_new)
    }

    /// Takes the round that a simulation of this scene has reached, in place of any earlier record of it.
    pub fn record_round(&mut self, simulation: &mut CheckedSimulation) {
        let (report, facts, snapshot) = Solution::of(simulation, &mut |_, _| {}).into_parts();
        let stored = StoredLevel::new(simulation.scene(), simulation.domain().clone(), snapshot);
        let size = (report.unknowns.max(1) as f64).powf(-0.5);
        let level = Level::new(report, facts, &stored, size);
        self.levels.truncate(stored.domain.round);
        self.levels.push(Level { h: stored.domain.mean_spacing(), ..level });
        self.stored = Some(stored);
    }

    /// The findings of a study of adapting. Its orders are those of the error estimate against the
    /// mean cell size.
    pub(super) fn findings_of_rounds(&self) -> Findings {
        let point = |level: &Level| {
            let estimate = level.report.estimate.filter(|&estimate| estimate > 0.0)?;
            Some([level.size.ln(), estimate.ln()])
        };
        let order_of =
            |levels: &[Level]| slope(&levels.iter().filter_map(point).collect::<Vec<_>>());
        let mut levels = self.levels.clone();
        for k in 1..levels.len() {
            levels[k].order = order_of(&self.levels[k - 1..=k]);
        }

        let most = levels.last().map_or(0, |last| last.report.unknowns) as f64;
        let first_late =
            levels.partition_point(|level| (level.report.unknowns as f64) < LATE * most);
        // Until the first mesh is outgrown, the slope shows only how much of that mesh was wasted.
        let has_outgrown = levels
            .first()
            .is_some_and(|first| (first.report.unknowns as f64) < MAX_FIRST_SHARE * most);
        let order = order_of(&levels[first_late..]).filter(|_| has_outgrown);
        let mut notes = Vec::new();
        let degree = levels.last().and_then(|last| last.degree).unwrap_or(1) as f64;
        let mut expected = degree;
        if degree > 1.0 && self.stored.as_ref().is_some_and(|stored| stored.domain.has_chords) {
            notes.push(
                "Straight cells miss a curve, and many cells are spent on following it.".into(),
            );
            expected = expected.min(3.0);
        }
        Findings {
            order,
            slope: order.map(|order| -order / 2.0),
            expected_order: Some(expected),
            ..self.bare_findings(levels, &notes)
        }
    }
}
