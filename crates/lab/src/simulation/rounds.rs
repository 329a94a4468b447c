//! Adapting the mesh, a round at a time: solve, estimate, mark, refine.

use std::rc::Rc;

use curlscope_scene::{Adapt, Fix, Result, Scene, brief, edit, rounded};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Simulation;
use crate::domain::Domain;
use crate::methods::support::without_adapting;
use crate::methods::{self, degrees};
use crate::note::Note;
use crate::solver::Estimate;

/// The marked cells hold this share of the squared estimate.
const BULK: f64 = 0.5;
/// Estimates this close are equal but for rounding. They are marked together, so that a symmetric
/// problem gets a symmetric mesh, and the same one on every machine.
const TIE: f64 = 1e-5;
/// A cell is not cut once it is down to this share of the size of the coordinates.
const SMALLEST: f64 = 1e-12;

/// Why adapting has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Unknowns,
    Tolerance,
    CellLimit,
    RoundOff,
}

#[derive(Debug, Clone)]
pub struct Round {
    /// From 0, on the mesh that the scene starts with.
    pub number: usize,
    /// The cells to refine next. There are none once it has stopped.
    pub marked: Vec<usize>,
    pub stop: Option<Stop>,
}

/// Dörfler's marking: the fewest cells that hold the bulk of the error. None is marked if the bulk is
/// in cells that are too small to cut.
fn bulk(domain: &Domain, estimate: &Estimate) -> Vec<usize> {
    let errors = &estimate.in_cells;
    let reach = domain.bounds[0].abs().max().max(domain.bounds[1].abs().max());
    let can_be_cut = |&cell: &usize| domain.spacing(cell) > SMALLEST * reach;
    let mut cells: Vec<_> = (0..errors.len()).filter(can_be_cut).collect();
    cells.sort_by(|&a, &b| errors[b].total_cmp(&errors[a]));

    let mut held = 0.0;
    for &last in &cells {
        held += errors[last].powi(2);
        if held >= BULK * estimate.whole.powi(2) {
            let least = (1.0 - TIE) * errors[last];
            return cells.iter().copied().take_while(|&cell| errors[cell] >= least).collect();
        }
    }
    Vec::new()
}

impl Simulation {
    /// If the scene adapts its mesh.
    pub fn round(&self) -> Option<&Round> {
        self.round.as_ref()
    }

    pub(super) fn mark(&self, adapt: Adapt) -> Result<Round> {
        let Some(estimate) = self.estimated().filter(|estimate| estimate.whole.is_finite()) else {
            let reason = self
                .no_estimate()
                .unwrap_or("the charge or a potential is not finite everywhere".into());
            return Err(without_adapting(format!("there is no estimate to adapt to: {reason}")));
        };
        let estimate = self.rival().unwrap_or(estimate);
        let marked = bulk(&self.domain, estimate);
        // A mesh that lacks the resonance on show has met no tolerance for it.
        let wanted = self.scene.view.resonance.min(self.scene.method.count);
        let is_missing = self.spectrum().is_some_and(|found| found.resonances.len() < wanted);
        let is_within = |tolerance: f64| estimate.whole <= tolerance && !is_missing;
        let stop = if adapt.tolerance.is_some_and(is_within) {
            Some(Stop::Tolerance)
        } else if adapt.enough_unknowns().is_some_and(|enough| self.unknowns >= enough) {
            Some(Stop::Unknowns)
        } else if estimate.whole <= estimate.floor || marked.is_empty() {
            Some(Stop::RoundOff)
        } else {
            None
        };
        let marked = if stop.is_some() { Vec::new() } else { marked };
        Ok(Round { number: self.domain.round, marked, stop })
    }

    /// Goes on to the next round. False if adapting has ended, or the scene asks for none.
    pub fn refine(&mut self) -> Result<bool> {
        let Some(round) = self.round.as_mut().filter(|round| round.stop.is_none()) else {
            return Ok(false);
        };
        let domain = self.domain.refined(&self.scene, &round.marked)?;
        if domain.cells.count() > most_cells(&self.scene, &domain) {
            round.marked.clear();
            round.stop = Some(Stop::CellLimit);
            self.notes.take();
            return Ok(false);
        }
        let mut next = self.on_refined(Rc::new(domain))?;
        next.setup_seconds += self.setup_seconds;
        *self = next;
        Ok(true)
    }

    /// What to say if adapting has ended short of what was asked.
    pub fn on_stopping(&self) -> Option<Note> {
        let adapt = self.scene.mesh.adapt?;
        let stop = self.round()?.stop?;
        let Estimate { whole, floor, .. } = *self.estimated()?;
        let reason = match stop {
            Stop::Tolerance => return None,
            Stop::Unknowns if adapt.tolerance.is_none() => return None,
            Stop::Unknowns => format!("at {} unknowns", self.unknowns),
            Stop::CellLimit => format!(
                "at the cell limit, as the next mesh would have over {} cells",
                most_cells(&self.scene, &self.domain)
            ),
            Stop::RoundOff if whole <= floor => "at round-off".into(),
            Stop::RoundOff => {
                "at round-off, as the cells that hold the error are too small to cut".into()
            }
        };
        let estimate = brief(rounded(whole, 2));
        let note = match adapt.tolerance {
            Some(tolerance) => Note::warning(format!(
                "Adapting stopped {reason}. The estimate is {estimate}, and the tolerance of {} is not met.",
                brief(tolerance)
            )),
            None => Note::new(format!("Adapting stopped {reason}. The estimate is {estimate}.")),
        };
        let degree = degrees::of(&self.scene)?;
        let can_rise = stop != Stop::RoundOff && degree < 3;
        let higher = Fix::new("Use degree 3", [edit!(method.degree = 3)]);
        Some(note.about("mesh.adapt").offer_all(can_rise.then_some(higher)))
    }
}

/// A browser has too little memory for the factors of the largest meshes.
fn most_cells(scene: &Scene, domain: &Domain) -> usize {
    let limit = degrees::most_cells(scene, &domain.resources);
    let in_browser = methods::of(&scene.method).cost(false).most_cells as usize;
    if cfg!(target_pointer_width = "32") { limit.min(in_browser) } else { limit }
}
