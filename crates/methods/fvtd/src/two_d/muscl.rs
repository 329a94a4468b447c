//! MUSCL reconstruction (van Leer, J. Comput. Phys. 32, 1979): the edge value is q + g . (midpoint
//! - barycentre), where g is the unweighted least-squares gradient over the three neighbours.
//!
//! Beyond a wall the neighbour is a ghost at the mirrored barycentre. Leaving it out works on a
//! square, and is unstable on discs and rough meshes.

use std::ops::Range;

use curlscope_mesh::Turning;
use multiversion::multiversion;
use nalgebra::{Matrix2, Matrix3, Vector2};

use super::boundary::{BoundaryEdge, GhostRule, Ghosts, image};
use super::fallback::first_order_fallback;
use super::{Across, Context};
use crate::lanes::{
    Lanes, Links, Slot, State, WIDTH, blocks, blocks_mut, gather, links, load, pack, transpose,
};
use crate::scheme::{Flux, Limiter, MIN_RISE};

/// A cell falls back to first order if the magnitudes of its weights add up to this or more, as its
/// gradient would then amplify noise. On equilateral triangles they add up to 4/3; 6 is a margin.
const MAX_GAIN: f64 = 6.0;

pub struct Muscl {
    /// The rise to the first two midpoints, as weights on the three neighbours' differences.
    /// The three rises add up to zero, which gives the last.
    pub(super) weights: Vec<[Lanes; 6]>,
    pub(super) neighbours: Vec<Links>,
    pub(super) ghosts: Ghosts,
    limiter: Limiter,
}

fn mirrored(p: Vector2<f64>, middle: Vector2<f64>, normal: Vector2<f64>) -> Vector2<f64> {
    p + 2.0 * (middle - p).dot(&normal) * normal
}

impl Muscl {
    pub fn new(context: &Context, limiter: Limiter) -> Self {
        let mesh = context.mesh;
        let falls_back = first_order_fallback(mesh, &context.setup.materials, Flux::Muscl);
        // Where the field jumps, the neighbour is a copy of the cell itself.
        let is_smooth = |a: usize, b: usize| context.zone(a) == context.zone(b);
        let weights = |cell: usize| {
            let p = mesh.corners(cell);
            let centre = mesh.centre(cell);
            let middle = |k: usize| (p[k] + p[(k + 1) % 3]) / 2.0;
            let d = [0, 1, 2].map(|k| match context.across(cell, k) {
                Across::Cell(other) if is_smooth(cell, other.cell) => {
                    mesh.centre(other.cell) + other.shift - centre
                }
                _ => {
                    mirrored(centre, middle(k), (p[(k + 1) % 3] - p[k]).normalize().quarter_turn())
                        - centre
                }
            });
            let size = d[0].norm();
            let d = d.map(|d| d / size);
            let moments: Matrix2<f64> = d.iter().map(|d| d * d.transpose()).sum();
            let Some(inverse) = moments.try_inverse() else { return [0.0; 6] };
            let weights: [f64; 6] =
                std::array::from_fn(|i| (inverse * d[i % 3]).dot(&(middle(i / 3) - centre)) / size);
            // Neighbours that are nearly in line say little about the gradient across that line.
            let gain: f64 = weights.iter().map(|weight| weight.abs()).sum();
            if gain < MAX_GAIN && !falls_back[cell] { weights } else { [0.0; 6] }
        };
        let neighbour = |cell: usize, k: usize| match context.across(cell, k) {
            _ if falls_back[cell] => Slot::new(cell),
            Across::Cell(other) => {
                Slot::new(if is_smooth(cell, other.cell) { other.cell } else { cell })
            }
            Across::Boundary(wall) => context.ghost_slot(wall),
        };
        let ghost = |(wall, side): (usize, BoundaryEdge)| {
            let centre = mesh.centre(side.cell);
            GhostRule {
                from: Slot::new(side.cell),
                to: context.ghost_slot(wall),
                map: image(side.kind, side.normal).unwrap_or(Matrix3::identity()),
                driven_at: side
                    .is_driven
                    .then(|| [centre, mirrored(centre, side.middle, side.normal)]),
            }
        };
        Self {
            weights: pack(context.cells(), weights, transpose),
            neighbours: links(context.cells(), neighbour),
            ghosts: Ghosts::from_rules(context, context.walls().enumerate().map(ghost).collect()),
            limiter,
        }
    }

    #[inline(always)]
    pub fn around(&self, q: &[f64], block: usize) -> [State; 3] {
        let neighbours = &self.neighbours[block];
        [gather(q, &neighbours[0]), gather(q, &neighbours[1]), gather(q, &neighbours[2])]
    }

    /// The share of one component's gradient that the limiter keeps in a cell.
    pub fn limiter_share(&self, q: &[f64], cell: usize, component: usize) -> f64 {
        if self.limiter == Limiter::None {
            return 1.0;
        }
        let block = cell / WIDTH;
        let own = load(&blocks(q)[block])[component];
        let differences = self.around(q, block).map(|neighbour| neighbour[component] - own);
        barth_jespersen(differences, rises(&self.weights[block], differences)).0[cell % WIDTH]
    }

    pub fn reconstruct(
        &self,
        q: &[f64],
        batch: Range<usize>,
        buffers: &[u32],
        edge_values: &mut [f64],
    ) {
        match self.limiter {
            Limiter::None => extrapolate::<false>(self, q, batch, buffers, edge_values),
            Limiter::BarthJespersen => extrapolate::<true>(self, q, batch, buffers, edge_values),
        }
    }
}

/// The rise to each edge's midpoint, from a cell's weights and its neighbours' differences.
#[inline(always)]
pub fn rises(w: &[Lanes; 6], d: [Lanes; 3]) -> [Lanes; 3] {
    let first = w[0] * d[0] + w[1] * d[1] + w[2] * d[2];
    let second = w[3] * d[0] + w[4] * d[1] + w[5] * d[2];
    [first, second, -(first + second)]
}

#[multiversion(targets("x86_64+avx2"))]
fn extrapolate<const LIMITED: bool>(
    muscl: &Muscl,
    q: &[f64],
    batch: Range<usize>,
    buffers: &[u32],
    edge_values: &mut [f64],
) {
    let edge_values = blocks_mut(edge_values).as_chunks_mut::<3>().0;
    for block in batch {
        let weights = &muscl.weights[block];
        let cell_value = &blocks(q)[block];
        let edges = &mut edge_values[buffers[block] as usize];
        let cell_value = load(cell_value);
        let around = muscl.around(q, block);
        for c in 0..3 {
            let d = [
                around[0][c] - cell_value[c],
                around[1][c] - cell_value[c],
                around[2][c] - cell_value[c],
            ];
            let rises = rises(weights, d);
            let share = if LIMITED { barth_jespersen(d, rises) } else { Lanes::splat(1.0) };
            for k in 0..3 {
                edges[k][c] = (cell_value[c] + share * rises[k]).0;
            }
        }
    }
}

/// The limiter of Barth and Jespersen (AIAA paper 89-0366): the largest fraction of the gradient
/// that keeps every edge value within the range of the cell and its neighbours.
#[inline(always)]
fn barth_jespersen(differences: [Lanes; 3], rises: [Lanes; 3]) -> Lanes {
    let highest = |[a, b, c]: [Lanes; 3], floor: f64| a.max(b).max(c).max(Lanes::splat(floor));
    let lowest = |[a, b, c]: [Lanes; 3], roof: f64| a.min(b).min(c).min(Lanes::splat(roof));
    let up = highest(differences, 0.0) / highest(rises, MIN_RISE);
    let down = lowest(differences, 0.0) / lowest(rises, -MIN_RISE);
    up.min(down).min(Lanes::splat(1.0))
}
