//! Noticing that a run gains energy, and finding out why.

use nalgebra::Vector3;

use super::Simulation;
use crate::note::Note;
use crate::solver::Form;
use crate::watchdog::{GAINING, Health};

/// The parts of a step are doubled at most so many times.
const MOST_DOUBLINGS: usize = 8;

impl Simulation {
    /// Why it blew up, if it has.
    pub fn blow_up(&self) -> Option<&Note> {
        self.blow_up.as_ref()
    }

    /// Why its energy has risen with nothing to feed it, if it has.
    pub fn gain(&self) -> Option<&Note> {
        self.gain.as_ref()
    }

    /// Where the energy was densest when it first outgrew its bound.
    pub fn origin(&self) -> Option<Vector3<f64>> {
        self.origin.map(|cell| self.domain.cells.centre(cell))
    }

    pub(super) fn look_for_growth(&mut self) {
        let t = self.time();
        let Some(solver) = self.solver.as_wave() else { return };
        let health = self.watchdog.look(self.steps, solver.size(t), solver.peak_current(), t);
        if health >= Health::Gaining && self.gain.is_none() && self.has_gained() {
            let cause = self.why_it_grows();
            let text = format!("The energy is rising, with nothing to feed it. {}", cause.text);
            self.gain = Some(Note { text, ..cause });
        }
        if health >= Health::Growing && self.origin.is_none() {
            self.origin = Some(self.densest_cell());
        }
        if health == Health::Blown {
            self.blow_up = Some(self.why_it_grows());
        }
    }

    fn densest_cell(&mut self) -> usize {
        let t = self.time();
        let density = self.solver.common().fields(t).energy_density(&self.domain);
        (0..density.len()).max_by(|&a, &b| density[a].total_cmp(&density[b])).unwrap_or(0)
    }

    /// Whether a scheme that should only lose energy has gained some. The other methods keep a form of
    /// it that differs from the true one, and a scheme that is never stable has been warned of.
    fn has_gained(&mut self) -> bool {
        matches!(self.solver.as_wave().map(|solver| solver.form()), Some(Form::FirstOrder(_)))
            && self.scene.sources.is_empty()
            && self.domain.layer.is_none()
            && self.never_stable().is_none()
            && self.energy().is_some_and(|energy| energy > GAINING * self.watchdog.given())
    }

    fn why_it_grows(&mut self) -> Note {
        self.never_stable()
            .or_else(|| self.growth_in_space())
            .unwrap_or_else(|| self.step_too_long())
    }

    /// The scheme in space is at fault if the growth stays when one step is taken in small parts.
    fn growth_in_space(&mut self) -> Option<Note> {
        if self.courant >= 10.0 {
            return None;
        }
        let t = self.time();
        let cell = self.origin.unwrap_or_else(|| self.densest_cell());
        let Form::FirstOrder(solver) = self.solver.as_wave()?.form() else { return None };
        let note = solver.growth_in_space(&self.domain.place(self.domain.cells.centre(cell)));
        let growth = self.watchdog.growth(self.steps);

        // A stiff flux makes the small parts unstable too, so they must agree with smaller ones.
        let mut parts = (self.courant / 0.1).ceil() as usize;
        let mut last = solver.gain_from_stepping(t, parts);
        for _ in 0..MOST_DOUBLINGS {
            parts *= 2;
            let from_stepping = solver.gain_from_stepping(t, parts);
            if from_stepping >= 0.3 * growth {
                return None;
            } else if (from_stepping - last).abs() < 0.1 * growth {
                return Some(self.within_the_limit(note));
            }
            last = from_stepping;
        }
        None
    }
}
