//! The two schemes that reconstruct from values at the nodes. For an edge from a to b, with o the
//! opposite node:
//!
//! ```text
//! truly upwind   q + ((qa + qb)/2 - qo) / 3
//! geometrical    q + (q - qo) / 2
//! ```

use std::ops::Range;

use curlscope_mesh::Turning;
use curlscope_physics::BoundaryCondition;
use multiversion::multiversion;
use nalgebra::{Matrix2, Matrix3, Vector2};

use super::Context;
use super::boundary::{BoundaryEdge, GhostRule, Ghosts, image};
use super::fallback::first_order_fallback;
use crate::lanes::{
    Lanes, Links, Slot, State, WIDTH, blocked_length, blocks, blocks_mut, gather, links, load,
};
use crate::scheme::{Flux, Weights};

/// A boundary that turns outwards at a node by more than this has a corner there; otherwise it is
/// taken as a smooth curve. The value is a tuning choice.
const CORNER_ANGLE: f64 = 40f64.to_radians();
/// Linear weights that add up to less than this cannot be normalised. Each is about 1 in a regular
/// mesh, so it is a margin over round-off.
const MIN_WEIGHT_SUM: f64 = 1e-9;
/// Linear weights are used only while the sum of their magnitudes is under this many times their
/// sum. The ratio is 1 if none is negative; the limit is a margin.
const MAX_AMPLIFICATION: f64 = 10.0;

pub struct Nodal {
    pub(super) is_geometric: bool,
    /// The averaging stencils of four nodes at a time: cells, with weights that add up to 1. `ends`
    /// marks where each block of nodes stops. A node with fewer cells than the others repeats one,
    /// with no weight.
    stencils: Vec<([Slot; WIDTH], Lanes)>,
    ends: Vec<u32>,
    pub(super) corners: Vec<Links>,
    pub(super) projections: Ghosts,
    pub(super) values: Vec<f64>,
}

impl Nodal {
    pub fn new(context: &Context, flux: Flux, kind: Weights) -> Self {
        let mesh = context.mesh;
        // A node has one value for each zone around it.
        let mut incidences: Vec<_> = (mesh.cells.iter().enumerate())
            .flat_map(|(cell, nodes)| {
                let zone = context.zone(cell);
                [0, 1, 2].map(|k| (mesh.primary_node(nodes[k]), zone, cell as u32, k as u8))
            })
            .collect();
        incidences.sort_unstable();
        let mut touching: Vec<_> =
            context.walls().flat_map(|side| side.nodes.map(|n| (n, side))).collect();
        touching.sort_unstable_by_key(|(node, _)| *node);

        let mut corners = vec![[Slot::default(); 3]; context.cells()];
        let mut patches: Vec<Vec<(Slot, f64)>> = Vec::new();
        let mut rules = Vec::new();
        for patch in incidences.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let node = patch[0].0;
            let slot = Slot::new(patches.len());
            let p = mesh.nodes[node as usize];
            // On a periodic boundary the node has two positions, so each cell uses its own corner.
            let offset = |cell: usize, k: usize| mesh.centre(cell) - mesh.corners(cell)[k];
            let offsets: Vec<_> =
                patch.iter().map(|&(_, _, cell, k)| offset(cell as usize, k.into())).collect();
            patch.iter().for_each(|&(_, _, cell, k)| corners[cell as usize][usize::from(k)] = slot);
            let cells = patch.iter().map(|&(_, _, cell, _)| Slot::new(cell as usize));
            patches.push(cells.zip(weights(&offsets, kind)).collect());

            let first = touching.partition_point(|(n, _)| *n < node);
            let sides = touching[first..].iter().take_while(|(n, _)| *n == node).map(|(_, s)| *s);
            let closed: Vec<_> =
                sides.filter(|side| side.kind != BoundaryCondition::Absorbing).collect();
            if !closed.is_empty() {
                let driven_at = closed.iter().any(|side| side.is_driven).then_some([p; 2]);
                rules.push(GhostRule {
                    from: slot,
                    to: slot,
                    map: projection(node, &closed),
                    driven_at,
                });
            }
        }
        // A cell that falls back to first order has its own value at all its corners.
        let falls_back = first_order_fallback(mesh, &context.setup.materials, flux);
        for cell in (0..context.cells()).filter(|&cell| falls_back[cell]) {
            corners[cell] = [Slot::new(patches.len()); 3];
            patches.push(vec![(Slot::new(cell), 1.0)]);
        }

        let mut stencils = Vec::new();
        let mut ends = Vec::new();
        for four in patches.chunks(WIDTH) {
            for k in 0..four.iter().map(Vec::len).max().unwrap_or(0) {
                let entries: [_; WIDTH] = std::array::from_fn(|lane| {
                    let patch = four.get(lane).unwrap_or(&four[0]);
                    patch.get(k).copied().unwrap_or((patch[0].0, 0.0))
                });
                stencils.push((
                    entries.map(|(cell, _)| cell),
                    Lanes(entries.map(|(_, weight)| weight)),
                ));
            }
            ends.push(stencils.len() as u32);
        }
        Self {
            is_geometric: flux == Flux::Geometric,
            corners: links(context.cells(), |cell, k| corners[cell][k]),
            projections: Ghosts::from_rules(context, rules),
            values: vec![0.0; blocked_length(patches.len())],
            stencils,
            ends,
        }
    }

    /// Averages the cells' values to the nodes, and imposes the boundary conditions there.
    pub fn average(&mut self, t: f64, q: &[f64]) {
        weigh(&self.stencils, &self.ends, q, &mut self.values);
        self.projections.fill_ghosts(t, &mut self.values);
    }

    /// The cells whose values go to one of a cell's corners, with their weights.
    pub fn cells_at(&self, corner: Slot) -> impl Iterator<Item = (Slot, f64)> {
        let (block, lane) = (corner.item() / WIDTH, corner.item() % WIDTH);
        let start = block.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.stencils[start as usize..self.ends[block] as usize]
            .iter()
            .map(move |(cells, weights)| (cells[lane], weights.0[lane]))
    }

    #[inline(always)]
    pub fn at_corners(&self, block: usize) -> [State; 3] {
        let corners = &self.corners[block];
        let values = &self.values;
        [gather(values, &corners[0]), gather(values, &corners[1]), gather(values, &corners[2])]
    }

    pub fn reconstruct(
        &self,
        q: &[f64],
        batch: Range<usize>,
        buffers: &[u32],
        edge_values: &mut [f64],
    ) {
        let kernel = if self.is_geometric { extrapolate::<true> } else { extrapolate::<false> };
        kernel(self, q, batch, buffers, edge_values);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn weigh(stencils: &[([Slot; WIDTH], Lanes)], ends: &[u32], q: &[f64], values: &mut [f64]) {
    let mut start = 0;
    for (&end, means) in ends.iter().zip(blocks_mut(values)) {
        let [mut hx, mut hy, mut ez] = State::default();
        for (cells, weights) in &stencils[start..end as usize] {
            let around = gather(q, cells);
            hx += *weights * around[0];
            hy += *weights * around[1];
            ez += *weights * around[2];
        }
        *means = [hx.0, hy.0, ez.0];
        start = end as usize;
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn extrapolate<const GEOMETRIC: bool>(
    nodal: &Nodal,
    q: &[f64],
    batch: Range<usize>,
    buffers: &[u32],
    edge_values: &mut [f64],
) {
    let edge_values = blocks_mut(edge_values).as_chunks_mut::<3>().0;
    for block in batch {
        let cell_value = &blocks(q)[block];
        let edges = &mut edge_values[buffers[block] as usize];
        let cell_value = load(cell_value);
        let at = nodal.at_corners(block);
        for c in 0..3 {
            for (k, next, opposite) in [(0, 1, 2), (1, 2, 0), (2, 0, 1)] {
                let q = cell_value[c];
                let qa = at[k][c];
                let qb = at[next][c];
                let qo = at[opposite][c];
                let rise =
                    if GEOMETRIC { (q - qo) * 0.5 } else { ((qa + qb) * 0.5 - qo) * (1.0 / 3.0) };
                edges[k][c] = (q + rise).0;
            }
        }
    }
}

/// The weights of cells whose barycentres lie at `offsets` from a node.
///
/// Linear weights, w = 1 - d' (sum d d')^-1 sum d, are exact for a linear field. They need three
/// cells that are not in line; otherwise, or if asked, w = 1 / |d|.
fn weights(offsets: &[Vector2<f64>], kind: Weights) -> Vec<f64> {
    let size = offsets[0].norm();
    let d = || offsets.iter().map(|d| d / size);
    let moments: Matrix2<f64> = d().map(|d| d * d.transpose()).sum();
    let tilt = moments.try_inverse().map(|inverse| inverse * d().sum::<Vector2<f64>>());
    let mut weights: Vec<f64> =
        tilt.map_or(Vec::new(), |tilt| d().map(|d| 1.0 - d.dot(&tilt)).collect());
    let spread: f64 = weights.iter().map(|w| w.abs()).sum();
    let total: f64 = weights.iter().sum();
    let is_sound =
        offsets.len() >= 3 && total > MIN_WEIGHT_SUM && spread < MAX_AMPLIFICATION * total;
    if kind == Weights::Distance || !is_sound {
        weights = d().map(|d| 1.0 / d.norm()).collect();
    }
    let total: f64 = weights.iter().sum();
    weights.into_iter().map(|w| w / total).collect()
}

/// The projection that imposes the PEC or PMC boundary conditions of the walls that meet at a node.
fn projection(node: u32, sides: &[BoundaryEdge]) -> Matrix3<f64> {
    let keep = |kind, normal| {
        (Matrix3::identity() + image(kind, normal).unwrap_or(Matrix3::identity())) / 2.0
    };
    let (a, b) = match *sides {
        [side] => return keep(side.kind, side.normal),
        [a, b] if a.nodes[1] == node => (a, b),
        [a, b] => (b, a),
        // Walls touch here at a point, and have no one normal.
        _ => return Matrix3::identity(),
    };
    if a.kind == b.kind && a.normal.angle_to(&b.normal) <= CORNER_ANGLE {
        return keep(a.kind, (a.normal + b.normal).try_normalize(0.0).unwrap_or(a.normal));
    }
    // Both conditions hold. Each leaves H one direction; unless these agree, H is zero.
    let mut both = keep(a.kind, a.normal) * keep(b.kind, b.normal);
    if a.kind == b.kind || a.normal.dot(&b.normal).abs() > CORNER_ANGLE.sin() {
        both.columns_mut(0, 2).fill(0.0);
    }
    both
}
