//! Time steppers for dq/dt = L q.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub trait Operator {
    /// `out += factor * L(t) q`. The operator may write ghost values into spare slots of `q`.
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]);

    /// For each number in the state, whether leapfrog holds it at half steps.
    fn staggered(&self) -> Vec<bool>;

    /// The integral of epsilon E.E' + mu H.H' over the domain.
    fn product(&self, a: &[f64], b: &[f64]) -> f64;
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Stepper {
    Euler,
    #[default]
    LaxWendroff,
    Leapfrog,
    SspRk3,
    Rk4,
}

impl Stepper {
    pub const ALL: [Self; 5] =
        [Self::Euler, Self::LaxWendroff, Self::Leapfrog, Self::SspRk3, Self::Rk4];

    pub fn name(self) -> &'static str {
        ["Euler", "Lax-Wendroff", "leapfrog", "SSP-RK3", "RK4"][self as usize]
    }

    /// One step multiplies a mode by the series of exp(dt lambda), cut off after this power.
    /// Leapfrog treats E and H differently, and has no such polynomial.
    pub fn degree(self) -> Option<u32> {
        [Some(1), Some(2), None, Some(3), Some(4)][self as usize]
    }
}

/// A state, and the room in which to step it without allocating.
#[derive(Clone)]
pub struct Marcher {
    stepper: Stepper,
    dt: f64,
    q: Vec<f64>,
    work: [Vec<f64>; 3],
    staggered: Vec<bool>,
    /// Whether leapfrog's staggered half is at t - dt/2 yet. It starts level with the rest.
    is_behind: bool,
}

impl Marcher {
    pub fn new(operator: &dyn Operator, stepper: Stepper, dt: f64, q: Vec<f64>) -> Self {
        let needed = [1, 1, 1, 2, 3][stepper as usize];
        let work = [0, 1, 2].map(|k| vec![0.0; if k < needed { q.len() } else { 0 }]);
        let staggered = if stepper == Stepper::Leapfrog { operator.staggered() } else { vec![] };
        Self { stepper, dt, q, work, staggered, is_behind: false }
    }

    /// Steps from `t` to `t + dt`.
    pub fn step(&mut self, l: &mut dyn Operator, t: f64) {
        let Self { dt, q, work: [u, v, w], staggered, .. } = self;
        let dt = *dt;
        // `out = base + factor L(from)`
        let mut stage = |out: &mut [f64], base: Option<&[f64]>, factor, from: &mut [f64], t| {
            out.copy_from_slice(base.unwrap_or(from));
            l.add_rate(t, from, factor, out);
        };
        match self.stepper {
            Stepper::Euler => {
                stage(u, None, dt, q, t);
                std::mem::swap(q, u);
            }
            Stepper::LaxWendroff => {
                stage(u, None, dt / 2.0, q, t);
                l.add_rate(t + dt / 2.0, u, dt, q);
            }
            Stepper::Leapfrog => {
                stage(u, None, if self.is_behind { dt } else { dt / 2.0 }, q, t);
                take_where(q, u, staggered, true);
                stage(u, None, dt, q, t + dt / 2.0);
                take_where(q, u, staggered, false);
                self.is_behind = true;
            }
            Stepper::SspRk3 => {
                stage(u, None, dt, q, t);
                stage(v, None, dt, u, t + dt);
                blend(v, 1.0 / 4.0, q, 3.0 / 4.0);
                blend(q, 1.0 / 3.0, v, 2.0 / 3.0);
                l.add_rate(t + dt / 2.0, v, dt * 2.0 / 3.0, q);
            }
            Stepper::Rk4 => {
                stage(u, None, dt / 2.0, q, t);
                stage(v, Some(q), dt / 2.0, u, t + dt / 2.0);
                stage(w, Some(q), dt, v, t + dt / 2.0);
                // The three stages hold dt k1 / 2, dt k2 / 2 and dt k3, each added to q.
                for (((q, u), v), w) in q.iter_mut().zip(&*u).zip(&*v).zip(&*w) {
                    *q = (u + 2.0 * v + w - *q) / 3.0;
                }
                l.add_rate(t + dt, w, dt / 6.0, q);
            }
        }
    }

    /// The state as the stepper holds it.
    pub fn raw(&mut self) -> &mut [f64] {
        &mut self.q
    }

    /// The state with every component at the current time `t`.
    pub fn level(&mut self, l: &mut dyn Operator, t: f64) -> &[f64] {
        if !self.is_behind {
            return &self.q;
        }
        self.half_step(l, t);
        &self.work[0]
    }

    /// Half the integral of epsilon E(n)² + mu H(n - 1/2).H(n + 1/2), which leapfrog conserves
    /// with the centred flux.
    pub fn staggered_energy(&mut self, l: &mut dyn Operator, t: f64) -> f64 {
        self.half_step(l, t);
        let (q, ahead) = (&self.q, &self.work[0]);
        let off_level = if self.is_behind { q } else { ahead };
        l.product(q, ahead) - l.product(off_level, off_level) / 2.0
    }

    /// Puts the state, with its staggered part half a step on, in the first work array.
    fn half_step(&mut self, l: &mut dyn Operator, t: f64) {
        let ahead = &mut self.work[0];
        ahead.copy_from_slice(&self.q);
        l.add_rate(t, &mut self.q, self.dt / 2.0, ahead);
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
