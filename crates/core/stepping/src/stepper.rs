//! Time steppers for dq/dt = L q.

use crate::choice::{Stepper, Stepping};
use crate::exponential;
use crate::loss::{Conductors, Phi};
use crate::operator::Operator;
use crate::tableau::{Row, Tableau};

/// The exponential weight of each stage in a conductor, as a fraction of the time covered.
type Weights = fn(Phi) -> [f64; 4];

/// A time integrator: a state, and the work arrays with which to step it without allocating.
#[derive(Clone)]
pub struct TimeIntegrator {
    stepper: Stepper,
    dt: f64,
    q: Vec<f64>,
    work: [Vec<f64>; 3],
    /// A user-defined tableau, and dt times the rate at each of its stages.
    tableau: Option<Box<Tableau>>,
    rates: Vec<Vec<f64>>,
    conductors: Conductors,
    staggered: Vec<bool>,
    /// Whether leapfrog's staggered half is at t - dt/2 yet. It starts at the same time as the
    /// rest.
    is_staggered: bool,
}

/// The stages of one step.
struct Stages<'a> {
    l: &'a mut dyn Operator,
    conductors: &'a mut Conductors,
    start: f64,
    length: f64,
    taken: usize,
}

impl<'a> Stages<'a> {
    fn begin(
        l: &'a mut dyn Operator,
        conductors: &'a mut Conductors,
        q: &[f64],
        start: f64,
        length: f64,
    ) -> Self {
        conductors.begin(l, q, start, length);
        Self { l, conductors, start, length, taken: 0 }
    }

    /// `out += factor L(from)`, where `from` is the state a share `u` of the way through the step.
    fn add(&mut self, out: &mut [f64], factor: f64, from: &mut [f64], u: f64) {
        self.conductors.clear(out);
        self.l.add_rate(self.start + u * self.length, from, factor, out);
        self.conductors.record(self.taken, u, from, factor, out);
        self.taken += 1;
    }

    /// Finishes a stage in conductors, where `out` is to be the state a share `u` of the way.
    fn conduct(&self, out: &mut [f64], u: f64, weights: Weights) {
        self.conductors.advance(u, |phi| weights(phi).map(|weight| u * weight), out);
    }

    /// Adds to `out` what a row of a tableau makes of the stages so far.
    fn combine(&self, out: &mut [f64], tableau: &Tableau, row: &Row, rates: &[Vec<f64>]) {
        for (&weight, rate) in row.iter().zip(rates).filter(|(weight, _)| **weight != 0.0) {
            blend(out, 1.0, rate, weight);
        }
        let weights = |phi| exponential::weights(tableau, row, self.taken, phi);
        self.conductors.advance(row.iter().sum(), weights, out);
    }

    /// Takes the whole step in one stage, with the rate evaluated a fraction `u` of the way
    /// through.
    fn single(mut self, out: &mut [f64], q: &mut [f64], u: f64) {
        out.copy_from_slice(q);
        self.add(out, self.length, q, u);
        self.conduct(out, 1.0, FIRST_STAGE);
    }
}

const FIRST_STAGE: Weights = |Phi(p1, ..)| [p1, 0.0, 0.0, 0.0];

impl TimeIntegrator {
    pub fn new(
        operator: &dyn Operator,
        stepping: impl Into<Stepping>,
        dt: f64,
        q: Vec<f64>,
    ) -> Self {
        let Stepping { stepper, tableau } = stepping.into();
        let tableau = tableau.filter(|_| stepper == Stepper::Custom).map(Box::new);
        let rates = vec![vec![0.0; q.len()]; tableau.as_ref().map_or(0, |tableau| tableau.stages)];
        let needed = match stepper {
            Stepper::Euler | Stepper::LaxWendroff | Stepper::Leapfrog | Stepper::Custom => 1,
            Stepper::SspRk3 => 2,
            Stepper::Rk4 => 3,
        };
        let work = [0, 1, 2].map(|k| vec![0.0; if k < needed { q.len() } else { 0 }]);
        let staggered = if stepper == Stepper::Leapfrog { operator.staggered() } else { vec![] };
        let conductors = Conductors::new(operator.losses(), q.len());
        Self { stepper, dt, q, work, tableau, rates, conductors, staggered, is_staggered: false }
    }

    /// Steps from `t` to `t + dt`.
    pub fn step(&mut self, l: &mut dyn Operator, t: f64) {
        let Self { dt, q, work: [u, v, w], tableau, rates, conductors, staggered, .. } = self;
        let dt = *dt;
        match self.stepper {
            Stepper::Euler => {
                Stages::begin(l, conductors, q, t, dt).single(u, q, 0.0);
                std::mem::swap(q, u);
            }
            Stepper::LaxWendroff => {
                let mut stages = Stages::begin(l, conductors, q, t, dt);
                u.copy_from_slice(q);
                stages.add(u, dt / 2.0, q, 0.0);
                stages.conduct(u, 0.5, FIRST_STAGE);

                stages.add(q, dt, u, 0.5);
                stages.conduct(q, 1.0, |Phi(p1, p2, _)| [p1 - 2.0 * p2, 2.0 * p2, 0.0, 0.0]);
            }
            Stepper::Leapfrog => {
                if self.is_staggered {
                    Stages::begin(l, conductors, q, t - dt / 2.0, dt).single(u, q, 0.5);
                } else {
                    Stages::begin(l, conductors, q, t, dt / 2.0).single(u, q, 0.0);
                }
                take_where(q, u, staggered, true);

                Stages::begin(l, conductors, q, t, dt).single(u, q, 0.5);
                take_where(q, u, staggered, false);
                self.is_staggered = true;
            }
            Stepper::SspRk3 => {
                let mut stages = Stages::begin(l, conductors, q, t, dt);
                u.copy_from_slice(q);
                stages.add(u, dt, q, 0.0);
                stages.conduct(u, 1.0, FIRST_STAGE);

                v.copy_from_slice(u);
                stages.add(v, dt, u, 1.0);
                blend(v, 1.0 / 4.0, q, 3.0 / 4.0);
                stages.conduct(v, 0.5, |Phi(p1, p2, _)| [p1 - p2, p2, 0.0, 0.0]);

                blend(q, 1.0 / 3.0, v, 2.0 / 3.0);
                stages.add(q, dt * 2.0 / 3.0, v, 0.5);
                stages.conduct(q, 1.0, |Phi(p1, p2, p3)| {
                    [p1 - 3.0 * p2 + 4.0 * p3, 4.0 * p3 - p2, 4.0 * p2 - 8.0 * p3, 0.0]
                });
            }
            Stepper::Custom => {
                let Some(tableau) = tableau else { return };
                let mut stages = Stages::begin(l, conductors, q, t, dt);
                for (stage, &time) in tableau.c()[..tableau.stages].iter().enumerate() {
                    u.copy_from_slice(q);
                    stages.combine(u, tableau, &tableau.a[stage], rates);
                    rates[stage].fill(0.0);
                    stages.add(&mut rates[stage], dt, u, time);
                }
                stages.combine(q, tableau, &tableau.b, rates);
            }
            Stepper::Rk4 => {
                let mut stages = Stages::begin(l, conductors, q, t, dt);
                u.copy_from_slice(q);
                stages.add(u, dt / 2.0, q, 0.0);
                stages.conduct(u, 0.5, FIRST_STAGE);

                v.copy_from_slice(q);
                stages.add(v, dt / 2.0, u, 0.5);
                stages.conduct(v, 0.5, |Phi(p1, p2, _)| [p1 - 2.0 * p2, 2.0 * p2, 0.0, 0.0]);

                w.copy_from_slice(q);
                stages.add(w, dt, v, 0.5);
                stages.conduct(w, 1.0, |Phi(p1, p2, _)| [p1 - 2.0 * p2, 0.0, 2.0 * p2, 0.0]);

                // The three stages hold dt k1 / 2, dt k2 / 2 and dt k3, each added to q.
                for (((q, u), v), w) in q.iter_mut().zip(&*u).zip(&*v).zip(&*w) {
                    *q = (u + 2.0 * v + w - *q) / 3.0;
                }
                stages.add(q, dt / 6.0, w, 1.0);
                stages.conduct(q, 1.0, |Phi(p1, p2, p3)| {
                    let middle = 2.0 * p2 - 4.0 * p3;
                    [p1 - 3.0 * p2 + 4.0 * p3, middle, middle, 4.0 * p3 - p2]
                });
            }
        }
    }

    pub fn dt(&self) -> f64 {
        self.dt
    }

    /// The state as the stepper holds it.
    pub fn raw(&mut self) -> &mut [f64] {
        &mut self.q
    }

    /// The state with every component at the current time `t`.
    pub fn synchronised(&mut self, l: &mut dyn Operator, t: f64) -> &[f64] {
        if !self.is_staggered {
            return &self.q;
        }
        self.half_step(l, t);
        &self.work[0]
    }

    /// Half the integral of epsilon E(n)² + mu H(n - 1/2).H(n + 1/2), which leapfrog conserves
    /// with the centred flux.
    pub fn staggered_energy(&mut self, l: &mut dyn Operator, t: f64) -> f64 {
        self.half_step(l, t);
        let q = &self.q;
        let ahead = &self.work[0];
        let off_level = if self.is_staggered { q } else { ahead };
        l.inner_product(q, ahead) - l.inner_product(off_level, off_level) / 2.0
    }

    /// Puts the state, with its staggered part half a step on, in the first work array.
    fn half_step(&mut self, l: &mut dyn Operator, t: f64) {
        let ahead = &mut self.work[0];
        let half = self.dt / 2.0;
        let q = &mut self.q;
        Stages::begin(l, &mut self.conductors, q, t - half, half).single(ahead, q, 1.0);
        take_where(ahead, &self.q, &self.staggered, false);
    }
}

/// `x = a x + b y`
fn blend(x: &mut [f64], a: f64, y: &[f64], b: f64) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x = a * *x + b * y);
}

fn take_where(to: &mut [f64], from: &[f64], flags: &[bool], wanted: bool) {
    for ((to, &from), &flag) in to.iter_mut().zip(from).zip(flags) {
        *to = if flag == wanted { from } else { *to };
    }
}

#[cfg(test)]
mod tests;
