//! Whitney's inner products on a triangle: the mass matrices of the hat functions wi, and of the
//! edge elements wi grad wj - wj grad wi (Bossavit, *Computational Electromagnetism*, 1998).
//!
//! They are integrated at the midpoints of the three sides, a rule that is exact for quadratics.

use std::array::from_fn;

use curlscope_mesh::{Mesh, Turning};
use nalgebra::Vector2;

use super::Emit;

/// The three hat functions at the midpoint of one side.
pub fn hats_at<const N: usize>(side: usize) -> [f64; N] {
    from_fn(|corner| if corner == (side + 2) % N { 0.0 } else { 0.5 })
}

/// The edge elements of a cell's three edges, at the midpoint of one side.
pub fn edge_elements_at<const N: usize>(
    mesh: &Mesh<N>,
    cell: usize,
    side: usize,
) -> [Vector2<f64>; N] {
    let p = mesh.corners(cell);
    let gradient =
        |i: usize| (p[(i + 2) % N] - p[(i + 1) % N]).quarter_turn() / (2.0 * mesh.area(cell));
    let w = hats_at::<N>(side);
    from_fn(|i| {
        let j = (i + 1) % N;
        mesh.orientation(cell, i) * (w[i] * gradient(j) - w[j] * gradient(i))
    })
}

/// The integral of each edge element over the cell.
pub fn edge_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [Vector2<f64>; N] {
    let centre = mesh.centre(cell);
    let p = mesh.corners(cell);
    from_fn(|k| mesh.orientation(cell, k) * (centre - p[(k + 2) % N]).quarter_turn() / 2.0)
}

/// Emits one cell's integrals of k wi wj.
pub fn node_mass<const N: usize>(mesh: &Mesh<N>, cell: usize, k: f64, emit: Emit) {
    let weight = k * mesh.area(cell);
    for i in mesh.cells[cell] {
        for j in mesh.cells[cell] {
            emit(i as usize, j as usize, weight / if i == j { 6.0 } else { 12.0 });
        }
    }
}

/// Emits one cell's integrals of k times the product of two edge elements.
pub fn edge_mass<const N: usize>(mesh: &Mesh<N>, cell: usize, k: f64, emit: Emit) {
    let weight = k * mesh.area(cell) / 3.0;
    let at_midpoints: [_; N] = from_fn(|side| edge_elements_at(mesh, cell, side));
    let edges = mesh.cell_edges[cell];
    for (i, j) in (0..N * N).map(|pair| (pair / N, pair % N)) {
        let sum: f64 = at_midpoints.iter().map(|values| values[i].dot(&values[j])).sum();
        emit(edges[i] as usize, edges[j] as usize, weight * sum);
    }
}
