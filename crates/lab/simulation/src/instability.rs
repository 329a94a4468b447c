//! Detects that a run gains energy, and finds out why.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::Scene;
use curlscope_solvers::solver::{TimeEquation, TimeStepping};

use crate::clock::Clock;
use crate::energy_bound::{EnergyBound, EnergyState, GAINING};
use crate::instability_causes::{
    amplified_by_pml, is_within_cfl_limit, step_too_long, unconditional_instability,
    within_the_limit,
};

/// In the search for the cause, the sub-steps of one step are doubled at most this many times.
const MAX_DOUBLINGS: usize = 8;
/// From this Courant number the time step is blamed at once, as it is far past the CFL limit of
/// the built-in steppers.
const HOPELESS_COURANT: f64 = 10.0;
/// The Courant number of the first sub-steps, well within the CFL limit of RK4 with any built-in
/// flux.
const SUB_STEP_COURANT: f64 = 0.1;
/// The time step is blamed if it accounts for this fraction of the growth.
const STEPPING_IS_A_CAUSE: f64 = 0.3;
/// Two numbers of sub-steps agree if they differ by under this fraction of the growth, which is a
/// third of `STEPPING_IS_A_CAUSE`.
const SUB_STEPS_AGREE: f64 = 0.1;

/// What the search for a cause reads of a run.
#[derive(Clone, Copy)]
pub struct RunState<'a> {
    pub scene: &'a Scene,
    pub domain: &'a Domain,
    pub clock: &'a Clock,
}

/// Watches a run's energy, and keeps what it has found.
pub struct InstabilityMonitor {
    pub energy_bound: EnergyBound,
    /// Why the run blew up, if it has.
    pub blow_up: Option<Note>,
    /// Why the energy has risen with nothing to feed it, if it has.
    pub gain: Option<Note>,
    /// The cell where the energy was densest when it first outgrew its bound.
    pub origin: Option<usize>,
    has_sought_cause: bool,
}

impl InstabilityMonitor {
    pub fn new(energy_bound: EnergyBound) -> Self {
        Self { energy_bound, blow_up: None, gain: None, origin: None, has_sought_cause: false }
    }

    /// Compares the solver's energy with its bound, if that is due after this step.
    pub fn check(&mut self, run: RunState, solver: &mut dyn TimeStepping) {
        let (steps, t) = (run.clock.steps, run.clock.time());
        if !self.energy_bound.is_due(steps) && t != run.clock.end_time {
            return;
        }
        let state =
            self.energy_bound.look(steps, solver.positive_energy(t), solver.peak_current(), t);
        if !self.has_sought_cause && self.has_gained(run, solver, state) {
            self.has_sought_cause = true;
            self.gain = self.why_it_grows(run, solver).map(|cause| Note {
                text: format!("The energy is rising, with nothing to feed it. {}", cause.text),
                ..cause
            });
        }
        if state >= EnergyState::Growing && self.origin.is_none() {
            self.origin = Some(densest_cell(run, solver));
        }
        if state == EnergyState::BlownUp {
            let cause = self.why_it_grows(run, solver);
            self.blow_up =
                Some(cause.unwrap_or_else(|| step_too_long(run.scene, run.clock.courant)));
        }
    }

    /// The energy that the scheme conserves. That stays flat even as an unstable field grows, so once the
    /// field has outgrown its bound this is the energy that is never negative.
    pub fn energy(&self, solver: &mut dyn TimeStepping, t: f64) -> f64 {
        if self.origin.is_some() { solver.positive_energy(t) } else { solver.energy(t) }
    }

    /// Whether the run has energy that nothing gave it. A second-order scheme conserves a form of it that
    /// differs from the true one, so only a large gain counts. A scheme that is never stable has been warned of.
    fn has_gained(&self, run: RunState, solver: &mut dyn TimeStepping, state: EnergyState) -> bool {
        let is_slight_gain = state == EnergyState::Gaining
            && self.energy_bound.is_tight()
            && matches!(solver.time_equation(), TimeEquation::FirstOrder(_))
            && self.energy(solver, run.clock.time()) > GAINING * self.energy_bound.given();
        (is_slight_gain || state >= EnergyState::Growing)
            && unconditional_instability(run.scene, run.clock.courant).is_none()
    }

    /// `None` if nothing can be at fault: the step is within the CFL limit, and there is no PML.
    fn why_it_grows(&self, run: RunState, solver: &mut dyn TimeStepping) -> Option<Note> {
        let RunState { scene, domain, clock } = run;
        if let Some(note) = unconditional_instability(scene, clock.courant) {
            return Some(note);
        }
        if let TimeEquation::SecondOrder(solver) = solver.time_equation()
            && is_within_cfl_limit(scene, solver, clock.dt)
        {
            return domain.pml.map(|_| amplified_by_pml(scene));
        }
        Some(
            self.growth_in_space(run, solver)
                .unwrap_or_else(|| step_too_long(scene, clock.courant)),
        )
    }

    /// The spatial scheme is at fault if the growth stays when one step is taken in small parts.
    fn growth_in_space(&self, run: RunState, solver: &mut dyn TimeStepping) -> Option<Note> {
        let RunState { domain, clock, .. } = run;
        if clock.courant >= HOPELESS_COURANT {
            return None;
        }
        let t = clock.time();
        let cell = self.origin.unwrap_or_else(|| densest_cell(run, solver));
        let TimeEquation::FirstOrder(solver) = solver.time_equation() else { return None };
        let place = domain.describe_point(domain.cells.centre(cell));
        let note = solver
            .growth_in_space(&place, domain.pml.is_some())
            .unwrap_or_else(|| amplified_by_pml(run.scene));
        let growth = self.energy_bound.growth(clock.steps);

        // A stiff flux makes the small parts unstable too, so they must agree with smaller ones.
        let mut parts = (clock.courant / SUB_STEP_COURANT).ceil() as usize;
        let mut last = solver.gain_from_stepping(t, parts);
        for _ in 0..MAX_DOUBLINGS {
            parts *= 2;
            let from_stepping = solver.gain_from_stepping(t, parts);
            if from_stepping >= STEPPING_IS_A_CAUSE * growth {
                return None;
            } else if (from_stepping - last).abs() < SUB_STEPS_AGREE * growth {
                return Some(within_the_limit(clock.courant, note));
            }
            last = from_stepping;
        }
        None
    }
}

fn densest_cell(run: RunState, solver: &mut dyn TimeStepping) -> usize {
    let density = solver.fields(run.clock.time()).energy_density(run.domain);
    (0..density.len()).max_by(|&a, &b| density[a].total_cmp(&density[b])).unwrap_or(0)
}
