//! A step that is taken on a copy of the state, so that its stages can be looked at.

use crate::operator::{Loss, Operator};
use crate::stepper::TimeIntegrator;

/// One evaluation of the right-hand side.
pub struct Evaluation<'a> {
    pub time: f64,
    /// The multiple of the rate that the stepper adds at this stage.
    pub factor: f64,
    /// The state, with any ghost values filled in.
    pub state: &'a [f64],
    pub rate: &'a [f64],
}

/// An operator that shows each of its evaluations to `visit`.
struct Observed<'a, O, F> {
    operator: &'a mut O,
    visit: F,
}

impl<O: Operator, F: FnMut(&mut O, Evaluation)> Operator for Observed<'_, O, F> {
    fn add_rate(&mut self, time: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        let mut rate = vec![0.0; q.len()];
        self.operator.add_rate(time, q, 1.0, &mut rate);
        out.iter_mut().zip(&rate).for_each(|(out, rate)| *out += factor * rate);
        (self.visit)(self.operator, Evaluation { time, factor, state: q, rate: &rate });
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        self.operator.add_currents(t, factor, out);
    }

    fn losses(&self) -> Vec<Loss> {
        self.operator.losses()
    }

    fn staggered(&self) -> Vec<bool> {
        self.operator.staggered()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        self.operator.inner_product(a, b)
    }
}

impl TimeIntegrator {
    /// Returns the state that the step from `t` would give, and leaves the present one as it is.
    /// `visit` is called just after the operator has worked out each stage's rate.
    pub fn trial_step<O: Operator>(
        &self,
        operator: &mut O,
        t: f64,
        visit: impl FnMut(&mut O, Evaluation),
    ) -> Vec<f64> {
        let mut copy = self.clone();
        copy.step(&mut Observed { operator, visit }, t);
        copy.raw().to_vec()
    }
}
