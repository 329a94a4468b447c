//! Conductivity and the PML on a line, as terms at each DOF.
//!
//! With PML damping s, and c = sigma / epsilon, stretching x by 1 + s / (j omega) gives
//!
//! ```text
//! dHy/dt += -s Hy        dEz/dt += -(c + s) Ez - Q        dQ/dt = c s Ez
//! ```
//!
//! So in 1D a PML is a medium whose electric and magnetic losses match. Q is needed only in a conductor.

use std::ops::Range;

use nalgebra::Vector2;

use crate::setup::Setup;

pub struct Damping {
    /// Each unknown that decays, by its index in the state, with its rate.
    pub rates: Vec<(usize, f64)>,
    /// For each Q, the index of its Ez, and c s. They are stored after the field.
    memories: Vec<(usize, f64)>,
    field_length: usize,
    /// The cells outside the PML, over which the energy is taken.
    pub undamped_cells: Range<usize>,
}

impl Damping {
    /// `places` are where a cell holds its pairs [Hy, Ez], from 0 at its left end to 1 at its right.
    pub fn new(nodes: &[f64], setup: &Setup, places: &[f64]) -> Self {
        let cells = 0..nodes.len() - 1;
        let at = |cell: usize, share: f64| nodes[cell] + share * (nodes[cell + 1] - nodes[cell]);
        let is_undamped = |&cell: &usize| {
            !setup.pml.is_some_and(|pml| pml.contains(Vector2::new(at(cell, 0.5), 0.0)))
        };
        let undamped_cells = cells.clone().find(is_undamped).unwrap_or(0)
            ..cells.clone().rfind(is_undamped).map_or(0, |last| last + 1);
        let mut damping =
            Self { rates: Vec::new(), memories: Vec::new(), field_length: 0, undamped_cells };
        for (cell, x) in
            cells.flat_map(|cell| places.iter().map(move |&share| (cell, at(cell, share))))
        {
            let [h, e] = [damping.field_length, damping.field_length + 1];
            let material = setup.materials[cell];
            let conduction = material.sigma / material.epsilon;
            let layer = setup.pml.map_or(0.0, |pml| pml.damping(Vector2::new(x, 0.0)).x);
            damping.rates.extend(
                [(h, layer), (e, conduction + layer)].into_iter().filter(|&(_, rate)| rate > 0.0),
            );
            damping.memories.extend((conduction * layer > 0.0).then_some((e, conduction * layer)));
            damping.field_length += 2;
        }
        damping
    }

    /// The numbers in a state: the field's, and then the PML's own.
    pub fn state_length(&self) -> usize {
        self.field_length + self.memories.len()
    }

    /// Whether leapfrog holds each number of the state at half steps. Hy and Q are.
    pub fn staggered(&self) -> Vec<bool> {
        (0..self.state_length())
            .map(|index| index >= self.field_length || index.is_multiple_of(2))
            .collect()
    }

    /// `out += factor * (these terms of dq/dt)`
    pub fn add_rate(&self, q: &[f64], factor: f64, out: &mut [f64]) {
        for &(index, rate) in &self.rates {
            out[index] -= factor * rate * q[index];
        }
        for (&(e, product), memory) in self.memories.iter().zip(self.field_length..) {
            out[e] -= factor * q[memory];
            out[memory] += factor * product * q[e];
        }
    }
}
