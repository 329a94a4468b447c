//! Finding out why a run gains energy.

use curlscope_scene::MethodName;

use super::Simulation;
use crate::note::Note;
use crate::problem::advice;
use crate::watchdog::GAINING;

impl Simulation {
    pub(super) fn densest_cell(&mut self) -> usize {
        let density = self.solver.fields(self.time()).energy_density(&self.domain);
        (0..density.len()).max_by(|&a, &b| density[a].total_cmp(&density[b])).unwrap_or(0)
    }

    /// Whether a scheme that should only lose energy has gained some. The other methods keep a form of
    /// it that differs from the true one, and a scheme that is never stable has been warned of.
    pub(super) fn has_gained(&mut self) -> bool {
        self.scene.method.name == MethodName::Fvtd
            && self.scene.sources.is_empty()
            && self.domain.layer.is_none()
            && advice::never_stable(&self.scene.method, self.courant).is_none()
            && self.energy() > GAINING * self.watchdog.given()
    }

    /// The step is at fault if the growth goes away when one step is taken in small parts.
    pub(super) fn why_it_grows(&mut self) -> Note {
        let (method, courant) = (self.scene.method, self.courant);
        if let Some(note) = advice::never_stable(&method, courant) {
            return note;
        }
        let (t, growth) = (self.time(), self.watchdog.growth(self.steps));
        let from_stepping = (courant < 10.0)
            .then(|| self.solver.gain_from_stepping(t, (courant / 0.1).ceil() as usize))
            .flatten();
        if from_stepping.is_some_and(|gain| gain < 0.3 * growth) {
            let cell = self.origin.unwrap_or_else(|| self.densest_cell());
            advice::unstable_mesh(
                &method,
                courant,
                &self.domain.place(self.domain.cells.centre(cell)),
            )
        } else {
            advice::step_too_long(&method, courant)
        }
    }
}
