//! The a posteriori error estimate, which needs no exact solution.

use curlscope_model::Reading;
use curlscope_solvers::results::Estimate;
use curlscope_solvers::solver::{ErrorEstimator, Solver};
use schemars::JsonSchema;
use serde::Serialize;

use crate::readings::spectrum;
use crate::time_loop::Simulation;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct ErrorEstimate {
    /// The estimated error over the field, both in the H1 seminorm weighted by the material.
    pub relative: f64,
    /// The effectivity index: the estimate over the true error, if that is known and is more than
    /// round-off.
    pub effectivity: Option<f64>,
}

/// The solver's error estimator, unless it has none or something in the problem defeats it.
pub(crate) fn estimator(solver: &dyn Solver) -> Option<&dyn ErrorEstimator> {
    solver.as_error_estimator().filter(|estimator| estimator.obstacle().is_none())
}

pub(crate) fn estimated(solver: &dyn Solver) -> Option<&Estimate> {
    estimator(solver)?.estimate()
}

/// The run's error estimate. For resonances, it is that of the selected mode.
pub fn estimate(simulation: &Simulation) -> Option<Reading<ErrorEstimate>> {
    let estimator = simulation.solver.as_error_estimator()?;
    if let Some(reason) = estimator.obstacle() {
        return Some(Reading::withheld(format!("There is no estimate to read: {reason}.")));
    }
    let is_found = |found: usize| simulation.scene.view.resonance <= found;
    if spectrum(simulation).is_some_and(|spectrum| !is_found(spectrum.resonances.len())) {
        return None;
    }
    let &Estimate { whole, floor, .. } = estimator.estimate()?;
    if !whole.is_finite() {
        let reason =
            "There is no estimate to read: the charge or a potential is not finite everywhere.";
        return Some(Reading::withheld(reason));
    }

    let exact = simulation.problem.exact.as_ref().filter(|exact| exact.holds.is_none());
    let exact = exact.map(|exact| &exact.field);
    let true_error =
        simulation.problem.unmeasured.is_none().then(|| estimator.true_error(exact)).flatten();
    let effectivity = true_error.filter(|_| whole > floor).map(|error| whole / error);
    let effectivity = effectivity.filter(|ratio| ratio.is_finite());
    Some(Reading::Ready { value: ErrorEstimate { relative: whole, effectivity } })
}
