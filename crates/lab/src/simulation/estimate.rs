//! How far out a solution is thought to be, with no exact one to go by.

use schemars::JsonSchema;
use serde::Serialize;

use super::Simulation;
use crate::methods::support::Support;
use crate::reading::Reading;
use crate::solver::{AnySolver, Estimate};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct ErrorEstimate {
    /// In the H1 seminorm weighted by the material, as a share of the field's own.
    pub relative: f64,
    /// That over the true error, if that is known and is more than round-off.
    pub effectivity: Option<f64>,
}

impl Simulation {
    /// Why a method that estimates its error cannot do so here.
    pub(super) fn no_estimate(&self) -> Option<String> {
        let AnySolver::Potential(solver) = &self.solver else { return None };
        let place = self.domain.place(solver.potential_jump()?);
        Some(format!(
            "the potential jumps at {place}, so the error in its gradient is infinite on any mesh"
        ))
    }

    /// This does not work it out.
    pub(super) fn has_estimate(&self) -> bool {
        Support::of(&self.scene).estimates && self.no_estimate().is_none()
    }

    pub(super) fn estimated(&self) -> Option<&Estimate> {
        match &self.solver {
            _ if !self.has_estimate() => None,
            AnySolver::Potential(solver) => solver.estimate(),
            AnySolver::Resonance(solver) => solver.estimate(),
            AnySolver::Wave(_) | AnySolver::Harmonic(_) => None,
        }
    }

    /// See [`crate::solver::ResonanceSolver::rival`].
    pub(crate) fn rival(&self) -> Option<&Estimate> {
        let AnySolver::Resonance(solver) = &self.solver else { return None };
        solver.rival()
    }

    /// For resonances, that of the mode on show.
    pub fn estimate(&mut self) -> Option<Reading<ErrorEstimate>> {
        if let Some(reason) = self.no_estimate() {
            return Some(Reading::withheld(format!("There is no estimate to read: {reason}.")));
        }
        let is_found = |found: usize| self.scene.view.resonance <= found;
        if self.spectrum().is_some_and(|spectrum| !is_found(spectrum.resonances.len())) {
            return None;
        }
        let &Estimate { whole, floor, .. } = self.estimated()?;
        if !whole.is_finite() {
            let reason =
                "There is no estimate to read: the charge or a potential is not finite everywhere.";
            return Some(Reading::withheld(reason));
        }

        let exact = self.problem.exact.as_ref().filter(|exact| exact.holds.is_none());
        let exact = exact.map(|exact| &exact.field);
        let true_error = match &mut self.solver {
            _ if self.problem.unmeasured.is_some() => None,
            AnySolver::Potential(solver) => solver.true_error(exact),
            AnySolver::Resonance(solver) => solver.true_error(exact),
            AnySolver::Wave(_) | AnySolver::Harmonic(_) => None,
        };
        let effectivity = true_error.filter(|_| whole > floor).map(|error| whole / error);
        let effectivity = effectivity.filter(|ratio| ratio.is_finite());
        Some(Reading::Ready { value: ErrorEstimate { relative: whole, effectivity } })
    }
}
