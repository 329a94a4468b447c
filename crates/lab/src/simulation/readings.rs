//! The numbers that are read off the present field: its energy, its error and the like.

use curlscope_scene::Quantity;

use super::Simulation;
use crate::fields::{Errors, Fields, Reference};
use crate::reading::Reading;
use crate::solver::{AnySolver, Capacitance, Capacitances, Line, OwnNorm, Spectrum};

impl Simulation {
    /// The largest size of any component at time 0.
    pub fn start_peak(&self) -> f64 {
        self.start_peak
    }

    pub fn start_energy(&self) -> f64 {
        self.start_energy
    }

    /// `None` if it means nothing: a mode has no size of its own, and a jump in a fixed potential
    /// stores infinite energy.
    pub fn energy(&mut self) -> Option<f64> {
        let t = self.time();
        let has_shelter = self.problem.incident.as_ref().is_some_and(|own| own.has_shelter);
        match &mut self.solver {
            // An energy that a scheme conserves stays flat even as the field blows up.
            AnySolver::Wave(solver) if self.origin.is_some() => Some(solver.size(t)),
            // The solver's own field is then neither the whole one nor the scattered one.
            AnySolver::Wave(_) if has_shelter => Some(self.scattered_fields().energy(&self.domain)),
            AnySolver::Wave(solver) => Some(solver.energy(t)),
            AnySolver::Harmonic(_) => self.harmonic.as_ref().map(|own| own.energy),
            AnySolver::Potential(solver) if solver.potential_jump().is_none() => {
                Some(solver.stored_energy())
            }
            AnySolver::Potential(_) | AnySolver::Resonance(_) => None,
        }
    }

    /// The largest |div B|.
    pub fn div_b(&mut self) -> Option<f64> {
        self.own_map(Quantity::DivB).map(|map| map.peak())
    }

    pub fn capacitance(&self) -> Option<Reading<Capacitance>> {
        let AnySolver::Potential(solver) = &self.solver else { return None };
        solver.capacitance()
    }

    pub fn line(&self) -> Option<Reading<Line>> {
        let AnySolver::Potential(solver) = &self.solver else { return None };
        solver.line()
    }

    pub fn capacitances(&self) -> Option<Reading<Capacitances>> {
        let AnySolver::Potential(solver) = &self.solver else { return None };
        solver.capacitances()
    }

    pub fn spectrum(&self) -> Option<&Spectrum> {
        let AnySolver::Resonance(solver) = &self.solver else { return None };
        Some(solver.spectrum())
    }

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
        if let Some(from) = steady_from.filter(|&from| self.is_timed() && self.time() < from) {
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
        if let Some(harmonic) = &self.harmonic {
            return harmonic.errors;
        }
        if let Some(spectrum) = self.spectrum() {
            let resonance = spectrum.resonances.get(self.scene.view.resonance - 1)?;
            return resonance
                .exact
                .map(|k| Errors::from_squares((resonance.wavenumber - k).powi(2), k * k));
        }
        let t = self.time();
        let exact = self.problem.exact.as_ref()?;
        let is_everywhere = exact.holds.is_none() && self.domain.layer.is_none();
        let norm: Option<&mut dyn OwnNorm> = match &mut self.solver {
            AnySolver::Wave(solver) => solver.own_norm(),
            AnySolver::Potential(solver) => Some(&mut **solver),
            AnySolver::Harmonic(_) | AnySolver::Resonance(_) => None,
        };
        let own = norm.filter(|_| is_everywhere).and_then(|norm| norm.errors(&exact.field, t));
        own.or_else(|| Some(self.reference(fields)?.errors(fields, t)))
    }
}
