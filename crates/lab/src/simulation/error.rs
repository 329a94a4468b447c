//! A run's distance from the exact solution.

use super::Simulation;
use crate::fields::{Errors, Fields, Reference};
use crate::reading::Reading;

impl Simulation {
    /// The exact solution, sampled like `fields`.
    pub fn reference(&mut self, fields: &Fields) -> Option<&mut Reference> {
        let exact = self.problem.exact.as_ref()?;

        Some(self.exact.get_or_insert_with(|| {
            Reference::new(&exact.field, fields.solved(), &self.domain, exact.holds.as_deref())
        }))
    }

    /// The error of `fields`, the present whole field. For resonances, that of the selected wavenumber.
    pub fn error(&mut self, fields: &Fields) -> Option<Reading<Errors>> {
        if let Some(reason) = self.problem.unmeasured {
            return Some(Reading::withheld(format!("There is no error to read: {reason}.")));
        }
        let steady_from = self.problem.exact.as_ref().and_then(|exact| exact.steady_from);
        if let Some(from) = steady_from.filter(|&from| self.time() < from) {
            let reason = format!(
                "The error is against the steady state, which the wave cannot reach before {}.",
                self.scene.moment(from)
            );
            return Some(Reading::Waiting { so_far: None, reason });
        }
        self.errors(fields)
            .filter(|errors| errors.l2.is_finite())
            .map(|value| Reading::Ready { value })
    }

    /// The distance from the exact solution, whether or not the run should have reached it yet.
    pub fn errors(&mut self, fields: &Fields) -> Option<Errors> {
        if let Some(spectrum) = self.solver.spectrum() {
            let resonance = spectrum.resonances.get(self.scene.view.resonance - 1)?;
            return resonance
                .exact
                .map(|k| Errors::from_squares((resonance.wavenumber - k).powi(2), k * k));
        }
        let (t, exact) = (self.time(), self.problem.exact.as_ref()?);
        let is_everywhere = exact.holds.is_none() && self.domain.layer.is_none();
        let own = is_everywhere.then(|| self.solver.own_errors(&exact.field, t)).flatten();
        own.or_else(|| Some(self.reference(fields)?.errors(fields, t)))
    }
}
