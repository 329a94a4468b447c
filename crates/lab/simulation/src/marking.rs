//! Chooses the cells to refine, and decides when adapting stops.

use curlscope_model::domain::Domain;
use curlscope_scene::{Adapt, Result};
use curlscope_solvers::results::Estimate;
use curlscope_solvers::solver::ErrorEstimator;
use curlscope_solvers::without_adapting;

use crate::estimate::estimated;
use crate::readings::spectrum;
use crate::round::{Round, Stop};
use crate::time_loop::Simulation;

/// Dörfler's bulk parameter: the marked cells hold this fraction of the squared estimate. See
/// Dörfler, SIAM J. Numer. Anal. 33 (1996).
const DORFLER_FRACTION: f64 = 0.5;

/// Estimates this close are equal but for rounding. They are marked together, so that a symmetric
/// problem gets a symmetric mesh, and the same one on every machine.
const TIE: f64 = 1e-5;

/// A cell is not cut once it is down to this share of the size of the coordinates.
const SMALLEST: f64 = 1e-12;

/// Dörfler's marking: the fewest cells that hold the bulk of the error. None is marked if the bulk is
/// in cells that are too small to cut.
fn dorfler_marking(domain: &Domain, estimate: &Estimate) -> Vec<usize> {
    let errors = &estimate.in_cells;
    let reach = domain.bounds[0].abs().max().max(domain.bounds[1].abs().max());
    let can_be_cut = |&cell: &usize| domain.spacing(cell) > SMALLEST * reach;
    let mut cells: Vec<_> = (0..errors.len()).filter(can_be_cut).collect();
    cells.sort_by(|&a, &b| errors[b].total_cmp(&errors[a]));

    let mut marked_error = 0.0;
    for &last in &cells {
        marked_error += errors[last].powi(2);
        if marked_error >= DORFLER_FRACTION * estimate.whole.powi(2) {
            let least = (1.0 - TIE) * errors[last];
            return cells.iter().copied().take_while(|&cell| errors[cell] >= least).collect();
        }
    }
    Vec::new()
}

pub(crate) fn mark(simulation: &Simulation, adapt: Adapt) -> Result<Round> {
    let Some(estimate) =
        estimated(simulation.solver()).filter(|estimate| estimate.whole.is_finite())
    else {
        let reason = simulation
            .solver
            .as_error_estimator()
            .and_then(ErrorEstimator::obstacle)
            .unwrap_or("the charge or a potential is not finite everywhere".into());
        return Err(without_adapting(format!("there is no estimate to adapt to: {reason}")));
    };
    let estimate = simulation
        .solver
        .as_error_estimator()
        .and_then(ErrorEstimator::competitor)
        .unwrap_or(estimate);
    let marked = dorfler_marking(&simulation.domain, estimate);
    // A mesh that lacks the resonance on show has met no tolerance for it.
    let wanted = simulation.scene.view.resonance.min(simulation.scene.method.count);
    let is_missing = spectrum(simulation).is_some_and(|found| found.resonances.len() < wanted);
    let is_within = |tolerance: f64| estimate.whole <= tolerance && !is_missing;
    let stop = if adapt.tolerance.is_some_and(is_within) {
        Some(Stop::Tolerance)
    } else if adapt.enough_unknowns().is_some_and(|enough| simulation.unknowns() >= enough) {
        Some(Stop::Unknowns)
    } else if estimate.whole <= estimate.floor || marked.is_empty() {
        Some(Stop::RoundOff)
    } else {
        None
    };
    let marked = if stop.is_some() { Vec::new() } else { marked };
    Ok(Round { number: simulation.domain.round, marked, stop })
}
