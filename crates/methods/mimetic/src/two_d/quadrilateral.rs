//! The inner products on a quadrilateral, as sums over its corners (Hyman and Shashkov, 1999).

use curlscope_mesh::{Mesh, Turning};
use nalgebra::Vector2;

use super::Emit;

/// A cell's corner: the two edge vectors that leave it, and the sign that makes each edge's
/// unknown the integral along that vector.
struct Corner {
    p: Vector2<f64>,
    q: Vector2<f64>,
    sides: [(usize, f64); 2],
}

impl Corner {
    fn new<const N: usize>(mesh: &Mesh<N>, cell: usize, k: usize) -> Self {
        let at = mesh.corners(cell);
        let before = (k + N - 1) % N;
        let sides = [(k, mesh.orientation(cell, k)), (before, -mesh.orientation(cell, before))];
        Self { p: at[(k + 1) % N] - at[k], q: at[before] - at[k], sides }
    }

    /// The corner's share of the cell's area: J / 4.
    fn area(&self) -> f64 {
        self.p.perp(&self.q) / 4.0
    }
}

pub fn node_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [f64; N] {
    std::array::from_fn(|k| Corner::new(mesh, cell, k).area())
}

pub fn edge_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [Vector2<f64>; N] {
    let mut moments = [Vector2::zeros(); N];
    for Corner { p, q, sides } in (0..N).map(|k| Corner::new(mesh, cell, k)) {
        moments[sides[0].0] -= sides[0].1 * q.quarter_turn() / 4.0;
        moments[sides[1].0] += sides[1].1 * p.quarter_turn() / 4.0;
    }
    moments
}

/// Emits one cell's part of the nodes' mass matrix, which is diagonal.
pub fn node_mass<const N: usize>(mesh: &Mesh<N>, cell: usize, k: f64, emit: Emit) {
    for (node, area) in mesh.cells[cell].into_iter().zip(node_moments(mesh, cell)) {
        emit(node as usize, node as usize, k * area);
    }
}

/// Emits one cell's part of the edges' mass matrix: k / (4 J) [[q.q, -p.q], [-p.q, p.p]] at each
/// corner. With `diagonal`, the terms in p.q are dropped.
pub fn edge_mass<const N: usize>(mesh: &Mesh<N>, cell: usize, k: f64, diagonal: bool, emit: Emit) {
    for corner in (0..N).map(|at| Corner::new(mesh, cell, at)) {
        let Corner { p, q, sides } = &corner;
        let weight = k / (16.0 * corner.area());
        let [i, j] = sides.map(|(side, _)| mesh.cell_edges[cell][side] as usize);
        emit(i, i, weight * q.dot(q));
        emit(j, j, weight * p.dot(p));
        let skew = -weight * p.dot(q) * sides[0].1 * sides[1].1;
        if !diagonal && skew != 0.0 {
            emit(i, j, skew);
            emit(j, i, skew);
        }
    }
}
