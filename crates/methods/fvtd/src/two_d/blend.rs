//! The reconstruction of a user-defined scheme: any linear combination of the cell's value, its
//! neighbour's, MUSCL's slope and the values at its nodes.

use std::ops::Range;

use multiversion::multiversion;

use super::Context;
use super::muscl::{Muscl, rises};
use super::nodal::Nodal;
use crate::lanes::{Lanes, blocks, blocks_mut, load};
use crate::scheme::{Flux, Limiter, Scheme};
use crate::user_defined::EdgeValue;

/// A user-defined reconstruction. It builds MUSCL's gradient and the nodal averages only if its
/// coefficients use them.
pub struct Blend {
    pub(super) value: EdgeValue,
    pub(super) muscl: Option<Muscl>,
    pub(super) nodal: Option<Nodal>,
}

impl Blend {
    pub fn new(context: &Context, value: EdgeValue, scheme: &Scheme) -> Self {
        Self {
            value,
            muscl: value.reads_neighbours().then(|| Muscl::new(context, Limiter::None)),
            nodal: value
                .reads_nodes()
                .then(|| Nodal::new(context, Flux::TrulyUpwind, scheme.weights)),
        }
    }

    pub fn prepare(&mut self, t: f64, q: &mut [f64]) {
        self.muscl.iter_mut().for_each(|muscl| muscl.ghosts.fill_ghosts(t, q));
        self.nodal.iter_mut().for_each(|nodal| nodal.average(t, q));
    }

    pub fn reconstruct(
        &self,
        q: &[f64],
        batch: Range<usize>,
        buffers: &[u32],
        edge_values: &mut [f64],
    ) {
        // One part at a time, as the two together would not fit the processor's registers.
        if let Some(muscl) = &self.muscl {
            from_neighbours(muscl, self.value, q, batch.clone(), buffers, edge_values);
        }
        match (&self.muscl, &self.nodal) {
            (Some(_), None) => {}
            (Some(_), nodal) => {
                from_nodes::<true>(nodal, self.value, q, batch, buffers, edge_values)
            }
            (None, nodal) => from_nodes::<false>(nodal, self.value, q, batch, buffers, edge_values),
        }
    }
}

/// Writes the terms of each edge value that are in q, qn and the slope.
#[multiversion(targets("x86_64+avx2"))]
fn from_neighbours(
    muscl: &Muscl,
    value: EdgeValue,
    q: &[f64],
    batch: Range<usize>,
    buffers: &[u32],
    edge_values: &mut [f64],
) {
    let edge_values = blocks_mut(edge_values).as_chunks_mut::<3>().0;
    for block in batch {
        let weights = &muscl.weights[block];
        let edges = &mut edge_values[buffers[block] as usize];
        let cell_value = load(&blocks(q)[block]);
        let around = muscl.around(q, block);
        for c in 0..3 {
            let rises = rises(
                weights,
                [
                    around[0][c] - cell_value[c],
                    around[1][c] - cell_value[c],
                    around[2][c] - cell_value[c],
                ],
            );
            for k in 0..3 {
                edges[k][c] =
                    (cell_value[c] * value.q + around[k][c] * value.qn + rises[k] * value.slope).0;
            }
        }
    }
}

/// Adds the terms in qa, qb and qo: to the edge values so far if `ADDS`, or else to the term in q.
#[multiversion(targets("x86_64+avx2"))]
fn from_nodes<const ADDS: bool>(
    nodal: &Option<Nodal>,
    value: EdgeValue,
    q: &[f64],
    batch: Range<usize>,
    buffers: &[u32],
    edge_values: &mut [f64],
) {
    let edge_values = blocks_mut(edge_values).as_chunks_mut::<3>().0;
    for block in batch {
        let edges = &mut edge_values[buffers[block] as usize];
        let cell_value = load(&blocks(q)[block]);
        let at = match nodal {
            Some(nodal) => nodal.at_corners(block),
            None => Default::default(),
        };
        for c in 0..3 {
            for (k, next, opposite) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
                let so_far = if ADDS { Lanes(edges[k][c]) } else { cell_value[c] * value.q };
                edges[k][c] = (so_far
                    + at[k][c] * value.qa
                    + at[next][c] * value.qb
                    + at[opposite][c] * value.qo)
                    .0;
            }
        }
    }
}
