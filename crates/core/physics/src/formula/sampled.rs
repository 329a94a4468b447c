//! A formula at fixed points, for evaluating at many times.
//!
//! Parts that depend on place alone are worked out once, and parts that depend on time alone once
//! for each time. A cavity mode full of Bessel functions then costs one product a point.

use nalgebra::Vector3;

use super::{Operator, Step};

/// Points are taken this many at a time, so that the working values stay in cache.
const BATCH: usize = 64;
/// The most subexpressions that are stored for every point. Past this, memory matters more than
/// speed.
const MAX_STORED: usize = 24;

#[derive(Clone)]
enum Plan {
    /// The step only feeds stored steps, and is not evaluated again.
    Unneeded,
    /// The step has the same value at every point.
    Uniform,
    Stored(Vec<f64>),
    Batched,
}

#[derive(Clone)]
pub struct Sampled {
    steps: Vec<Step>,
    plans: Vec<Plan>,
    count: usize,
    /// The points, kept only while some step still needs them.
    points: Vec<Vector3<f64>>,
    uniform: Vec<f64>,
    batch: Vec<[f64; BATCH]>,
}

impl Sampled {
    pub(super) fn new(steps: &[Step], points: &[Vector3<f64>]) -> Self {
        let mut of_place = Vec::new();
        let mut of_time = Vec::new();
        for step in steps {
            of_place.push(matches!(step, Step::Place(_)) || step.operands().any(|k| of_place[k]));
            of_time.push(matches!(step, Step::Time) || step.operands().any(|k| of_time[k]));
        }
        let plan = |&varies: &bool| if varies { Plan::Batched } else { Plan::Uniform };
        let mut sampled = Self {
            steps: steps.to_vec(),
            plans: of_place.iter().map(plan).collect(),
            count: points.len(),
            points: points.to_vec(),
            uniform: vec![0.0; steps.len()],
            batch: vec![[0.0; BATCH]; steps.len()],
        };

        let is_static = |k: &usize| of_place[*k] && !of_time[*k];
        let timed = (0..steps.len()).filter(|&k| of_time[k]);
        let mut stored: Vec<_> = (timed.flat_map(|k| steps[k].operands()))
            .chain([steps.len() - 1])
            .filter(is_static)
            .map(|k| (k, Vec::new()))
            .collect();
        if stored.len() <= MAX_STORED {
            stored.iter_mut().for_each(|(_, values)| values.reserve_exact(points.len()));
            sampled.run(0.0, |_, length, batch| {
                stored.iter_mut().for_each(|(k, values)| values.extend(&batch[*k][..length]));
            });
            (0..steps.len()).filter(is_static).for_each(|k| sampled.plans[k] = Plan::Unneeded);
            stored.into_iter().for_each(|(k, values)| sampled.plans[k] = Plan::Stored(values));
            sampled.points = Vec::new();
        }
        sampled
    }

    /// Calls `visit(point, value)` for each point in turn. Allocates nothing.
    pub fn for_each(&mut self, t: f64, mut visit: impl FnMut(usize, f64)) {
        self.run(t, |first, length, batch| {
            let values = &batch[batch.len() - 1][..length];
            values.iter().enumerate().for_each(|(k, &value)| visit(first + k, value));
        });
    }

    pub fn values(&mut self, t: f64) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.count);
        self.for_each(t, |_, value| values.push(value));
        values
    }

    fn run(&mut self, t: f64, mut visit: impl FnMut(usize, usize, &[[f64; BATCH]])) {
        for (k, step) in self.steps.iter().enumerate() {
            if let Plan::Uniform = self.plans[k] {
                self.uniform[k] = step.value(&self.uniform, Vector3::zeros(), t);
                self.batch[k].fill(self.uniform[k]);
            }
        }
        for first in (0..self.count).step_by(BATCH) {
            let span = first..(first + BATCH).min(self.count);
            for (k, plan) in self.plans.iter().enumerate() {
                let (earlier, rest) = self.batch.split_at_mut(k);
                let out = &mut rest[0][..span.len()];
                match plan {
                    Plan::Stored(values) => out.copy_from_slice(&values[span.clone()]),
                    Plan::Batched => {
                        let points = self.points.get(span.clone()).unwrap_or_default();
                        apply(&self.steps[k], earlier, points, out);
                    }
                    Plan::Uniform | Plan::Unneeded => {}
                }
            }
            visit(first, span.len(), &self.batch);
        }
    }
}

fn apply(step: &Step, earlier: &[[f64; BATCH]], points: &[Vector3<f64>], out: &mut [f64]) {
    let out = out.iter_mut();
    match *step {
        Step::Place(ref function) => out.zip(points).for_each(|(out, &p)| *out = function(p)),
        Step::Unary(function, a) => {
            // Along a row of a grid, a function of y or z has one argument throughout.
            let mut last = (earlier[a][0], function(earlier[a][0]));
            for (out, &argument) in out.zip(&earlier[a]) {
                if argument.to_bits() != last.0.to_bits() {
                    last = (argument, function(argument));
                }
                *out = last.1;
            }
        }
        Step::Binary(operator, a, b) => {
            let each = out.zip(earlier[a].iter().zip(&earlier[b]));
            match operator {
                Operator::Add => each.for_each(|(out, (a, b))| *out = a + b),
                Operator::Multiply => each.for_each(|(out, (a, b))| *out = a * b),
                Operator::Other(function) => each.for_each(|(out, (a, b))| *out = function(*a, *b)),
            }
        }
        Step::Number(_) | Step::Time => {}
    }
}
