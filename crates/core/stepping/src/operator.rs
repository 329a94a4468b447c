//! The interface between a discretisation in space and a time integrator.

/// An unknown that decays by conductivity: dq/dt = -rate q.
#[derive(Debug, Clone, Copy)]
pub struct Loss {
    pub index: usize,
    /// The decay rate, sigma / epsilon.
    pub rate: f64,
}

/// A semi-discrete system: the right-hand side L of dq/dt = L q.
pub trait Operator {
    /// `out += factor * L(t) q`. The operator may write ghost values into spare slots of `q`.
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]);

    /// The part of [`Self::add_rate`] that the currents give.
    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]);

    /// The unknowns that decay by conductivity, with their rates. [`Self::add_rate`] includes this
    /// loss.
    fn losses(&self) -> Vec<Loss>;

    /// For each number in the state, whether leapfrog holds it at half steps.
    fn staggered(&self) -> Vec<bool>;

    /// The energy inner product: the integral of epsilon E.E' + mu H.H' over the domain.
    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64;
}
