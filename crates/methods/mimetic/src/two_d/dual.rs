//! The diagonal inner products on triangles, from the dual mesh that joins the circumcentres. This is
//! Tonti's cell method, or discrete exterior calculus (Hirani, PhD thesis, Caltech, 2003).
//!
//! Each dual edge crosses its edge at a right angle, so one ratio of lengths takes a circulation
//! along the one to a flux through the other.

use std::array::from_fn;

use curlscope_mesh::{Mesh, NONE};
use nalgebra::Vector2;

use super::Emit;

/// A ratio of lengths under this is zero. It is a margin for right angles whose coordinates were
/// written in single precision.
const ZERO_RATIO: f64 = 1e-6;

/// The length of the dual edge inside one cell, over that of the side that it crosses: half the
/// cotangent of the opposite angle. It is negative if that angle is obtuse.
pub fn half_ratio<const N: usize>(mesh: &Mesh<N>, cell: usize, side: usize) -> f64 {
    let p = mesh.corners(cell);
    let apex = p[(side + 2) % N];
    (p[side] - apex).dot(&(p[(side + 1) % N] - apex)) / (4.0 * mesh.area(cell))
}

/// The cells on each side of an edge, with the number of that side in each.
pub fn cells_at<const N: usize>(
    mesh: &Mesh<N>,
    edge: usize,
) -> impl Iterator<Item = (usize, usize)> {
    let cells = [mesh.edges[edge].left, mesh.edges[edge].right].into_iter();
    cells
        .filter(|&cell| cell != NONE)
        .map(move |cell| (cell as usize, mesh.side_of(cell as usize, edge)))
}

/// An edge's dual length over its own, (cot a + cot b) / 2, with each term weighted by its cell's k.
/// The two edges of a periodic pair have half each.
pub fn ratio<const N: usize>(mesh: &Mesh<N>, edge: usize, k: impl Fn(usize) -> f64) -> f64 {
    let partner = mesh.periodic_partner(edge);
    let mut sum = 0.0;
    let mut least = f64::INFINITY;
    for (cell, side) in [edge].into_iter().chain(partner).flat_map(|edge| cells_at(mesh, edge)) {
        sum += k(cell) * half_ratio(mesh, cell, side);
        least = if k(cell) > 0.0 { least.min(k(cell)) } else { least };
    }
    match partner {
        _ if sum.abs() < ZERO_RATIO * least => 0.0,
        Some(_) => sum / 2.0,
        None => sum,
    }
}

/// Emits k times one cell's part of each corner's dual area: length x dual length / 4 for each side.
pub fn node_areas<const N: usize>(mesh: &Mesh<N>, cell: usize, k: f64, emit: Emit) {
    let p = mesh.corners(cell);
    for (side, next) in (0..N).map(|side| (side, (side + 1) % N)) {
        let area = (p[next] - p[side]).norm_squared() * half_ratio(mesh, cell, side) / 4.0;
        for node in [side, next].map(|corner| mesh.cells[cell][corner] as usize) {
            emit(node, node, k * area);
        }
    }
}

/// The integral of a uniform vector field over a cell is the sum of these times its edges' DOFs. A
/// side with no dual length has no part in it.
pub fn edge_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [Vector2<f64>; N] {
    from_fn(|side| {
        let [a, b] = mesh.ends(mesh.cell_edges[cell][side] as usize);
        half_ratio(mesh, cell, side) * (b - a)
    })
}
