//! The steppers on one damped, driven oscillator, whose solution is known.

use super::*;
use crate::operator::Loss;

/// dE/dt = H - sigma E + sigma cos t and dH/dt = -E. For any sigma, E = cos t and H = -sin t.
struct Oscillator {
    sigma: f64,
}

impl Operator for Oscillator {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        out[0] += factor * (q[1] - self.sigma * q[0]);
        out[1] -= factor * q[0];
        self.add_currents(t, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        out[0] += factor * self.sigma * t.cos();
    }

    fn losses(&self) -> Vec<Loss> {
        (self.sigma > 0.0).then_some(Loss { index: 0, rate: self.sigma }).into_iter().collect()
    }

    fn staggered(&self) -> Vec<bool> {
        vec![false, true]
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        a[0] * b[0] + a[1] * b[1]
    }
}

fn state_at_1(stepping: Stepping, sigma: f64, steps: u32) -> [f64; 2] {
    let mut oscillator = Oscillator { sigma };
    let dt = 1.0 / f64::from(steps);
    let mut integrator = TimeIntegrator::new(&oscillator, stepping, dt, vec![1.0, 0.0]);
    (0..steps).for_each(|k| integrator.step(&mut oscillator, f64::from(k) * dt));
    integrator.synchronised(&mut oscillator, 1.0).try_into().unwrap()
}

fn error_at_1(stepper: Stepper, sigma: f64, steps: u32) -> f64 {
    let [e, h] = state_at_1(stepper.into(), sigma, steps);
    (e - 1f64.cos()).hypot(h + 1f64.sin())
}

#[test]
fn each_stepper_has_its_order_with_and_without_loss() {
    for (stepper, expected) in Stepper::ALL.into_iter().zip([1, 2, 2, 3, 4]) {
        assert_eq!(Stepping::from(stepper).order(), expected);
        for sigma in [0.0, 1.5] {
            let order = (error_at_1(stepper, sigma, 40) / error_at_1(stepper, sigma, 80)).log2();
            assert!((order - expected as f64).abs() < 0.1, "{stepper:?}, sigma {sigma}: {order}");
        }
    }
}

#[test]
fn conductivity_does_not_limit_the_time_step() {
    for stepper in Stepper::ALL {
        let error = error_at_1(stepper, 1e9, 20);
        assert!(error < 0.02, "{stepper:?}: {error}");
    }
}

#[test]
fn a_tableau_takes_the_step_of_the_stepper_that_it_describes() {
    for stepper in [Stepper::Euler, Stepper::LaxWendroff, Stepper::SspRk3, Stepper::Rk4] {
        let by_tableau = Stepping { stepper: Stepper::Custom, ..stepper.into() };
        let [a, b] = [stepper.into(), by_tableau].map(|stepping| state_at_1(stepping, 3.0, 5));
        assert!((a[0] - b[0]).hypot(a[1] - b[1]) < 1e-14, "{stepper:?}: {a:?} {b:?}");
    }
}

#[test]
fn leapfrog_conserves_its_staggered_energy() {
    let mut oscillator = Oscillator { sigma: 0.0 };
    let dt = 1.5;
    let mut integrator = TimeIntegrator::new(&oscillator, Stepper::Leapfrog, dt, vec![1.0, 0.0]);
    for k in 0..1000 {
        // (E(0)² + H(-1/2) H(1/2)) / 2, where H(±1/2) = ∓dt / 2.
        let expected = (1.0 - dt * dt / 4.0) / 2.0;
        let t = f64::from(k) * dt;
        assert!((integrator.staggered_energy(&mut oscillator, t) - expected).abs() < 1e-12);
        integrator.step(&mut oscillator, t);
    }
}
