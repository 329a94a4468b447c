//! Exponential integration of the loss in conductors, so that no conductivity limits the time step.
//!
//! A component of E in a conductor obeys dq/dt = -c q + f(t) + N, where c = sigma / epsilon, f comes
//! from the currents, and N from the fluxes. Over a time s, with z = -c s,
//!
//! ```text
//! q(s) = exp(z) q(0) + integral of exp(-c (s - u)) (f + N) du
//! ```
//!
//! The integral of f is taken through a parabola, and that of N from the stepper's own stages, with
//! weights made of phi1(z) = (exp(z) - 1) / z and its successors. At z = 0 these are the stepper's usual
//! weights (Hochbruck and Ostermann's exponential Runge-Kutta methods), and its order is kept.

use crate::operator::{Loss, Operator};
use crate::tableau::MAX_STAGES;

/// The phi functions come from a series for z above minus this, where their recurrence would
/// cancel. The test below checks both sides of the switch.
const SERIES_LIMIT: f64 = 0.5;

/// phi1, phi2 and phi3, which are 1, 1/2 and 1/6 at z = 0.
#[derive(Debug, Clone, Copy)]
pub struct Phi(pub f64, pub f64, pub f64);

impl Phi {
    fn new(z: f64) -> Self {
        if z > -SERIES_LIMIT {
            // The recurrence below would lose its digits here, so run it backwards from a series.
            let third = (4..18).rev().fold(1.0, |sum, k| 1.0 + sum * z / f64::from(k)) / 6.0;
            let second = 0.5 + z * third;
            return Self(1.0 + z * second, second, third);
        }
        let first = z.exp_m1() / z;
        let second = (first - 1.0) / z;
        Self(first, second, (second - 0.5) / z)
    }
}

#[derive(Clone)]
struct Entry {
    loss: Loss,
    start: f64,
    /// f = a + b u + c u² / 2, where u runs from 0 to 1 over the step.
    drive: [f64; 3],
    stages: [f64; MAX_STAGES],
}

/// The unknowns in conductors, with what is remembered of them through one step.
#[derive(Clone)]
pub struct Conductors {
    entries: Vec<Entry>,
    length: f64,
    /// Scratch space for the currents' part of the whole state's rate.
    driven: Vec<f64>,
}

impl Conductors {
    pub fn new(losses: Vec<Loss>, state_length: usize) -> Self {
        let entry = |loss| Entry { loss, start: 0.0, drive: [0.0; 3], stages: [0.0; MAX_STAGES] };
        let driven = vec![0.0; if losses.is_empty() { 0 } else { state_length }];
        Self { entries: losses.into_iter().map(entry).collect(), length: 0.0, driven }
    }

    /// Starts a step from the state `q` at time `t`.
    pub fn begin(&mut self, l: &mut dyn Operator, q: &[f64], t: f64, length: f64) {
        if self.entries.is_empty() {
            return;
        }
        self.length = length;
        for (k, share) in [0.0, 0.5, 1.0].into_iter().enumerate() {
            l.add_currents(t + share * length, 1.0, &mut self.driven);
            for entry in &mut self.entries {
                entry.drive[k] = std::mem::take(&mut self.driven[entry.loss.index]);
            }
        }
        for entry in &mut self.entries {
            let [first, middle, last] = entry.drive;
            entry.drive =
                [first, 4.0 * middle - 3.0 * first - last, 4.0 * (first - 2.0 * middle + last)];
            entry.start = q[entry.loss.index];
        }
    }

    /// Zeroes the conductors' entries of `out`, so that a rate added to it can be read back.
    pub fn clear(&self, out: &mut [f64]) {
        self.entries.iter().for_each(|entry| out[entry.loss.index] = 0.0);
    }

    /// Keeps a stage's N, given the state `from`, a share `u` of the way through the step, and
    /// `factor` times its whole rate.
    pub fn record(&mut self, stage: usize, u: f64, from: &[f64], factor: f64, rate: &[f64]) {
        for Entry { loss, drive: [a, b, c], stages, .. } in &mut self.entries {
            let drive = *a + u * (*b + u * *c / 2.0);
            stages[stage] = rate[loss.index] / factor + loss.rate * from[loss.index] - drive;
        }
    }

    /// Writes the values a share `u` of the way through the step. `weights` are those of the stages' N, as
    /// shares of the whole step.
    pub fn advance<const N: usize>(
        &self,
        u: f64,
        weights: impl Fn(Phi) -> [f64; N],
        out: &mut [f64],
    ) {
        let span = u * self.length;
        for run in self.entries.chunk_by(|a, b| a.loss.rate == b.loss.rate) {
            // A stage before the step's start would undo the decay, without bound.
            let z = (-run[0].loss.rate * span).min(1.0);
            let decay = z.exp();
            let phi = Phi::new(z);
            let weights = weights(phi);
            for Entry { loss, start, drive: [a, b, c], stages } in run {
                let driven = phi.0 * a + u * (phi.1 * b + u * phi.2 * c);
                let flowed: f64 = weights.iter().zip(stages).map(|(w, n)| w * n).sum();
                out[loss.index] = decay * start + span * driven + self.length * flowed;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// phi_k(z) is the integral over 0..1 of exp((1 - u) z) u^(k - 1) / (k - 1)!.
    #[test]
    fn the_phi_functions_are_their_integrals_on_both_sides_of_the_switch_to_a_series() {
        const POINTS: u32 = 20_000;
        for z in [0.0, -1e-9, -0.499, -0.501, -8.0] {
            let Phi(first, second, third) = Phi::new(z);
            for (power, found) in (0..).zip([first, second, 2.0 * third]) {
                let midpoints = (0..POINTS).map(|k| (f64::from(k) + 0.5) / f64::from(POINTS));
                let sum: f64 = midpoints.map(|u| ((1.0 - u) * z).exp() * u.powi(power)).sum();
                assert!((found - sum / f64::from(POINTS)).abs() < 1e-8, "{z} {power}");
            }
        }
    }
}
