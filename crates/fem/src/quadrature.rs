//! Quadrature on triangles: barycentric coordinates, and weights that add up to 1.

use curlscope_mesh::TriMesh;
use nalgebra::{Vector2, Vector3};

pub type Point = ([f64; 3], f64);

fn orbit(a: f64, weight: f64) -> [Point; 3] {
    let b = 1.0 - 2.0 * a;
    [([b, a, a], weight), ([a, b, a], weight), ([a, a, b], weight)]
}

pub fn degree_2() -> [Point; 3] {
    orbit(1.0 / 6.0, 1.0 / 3.0)
}

/// Radon's seven points.
pub fn degree_5() -> impl Iterator<Item = Point> {
    let root = 15f64.sqrt();
    let orbits = [-root, root].map(|s| orbit((6.0 + s) / 21.0, (155.0 + s) / 1200.0));
    orbits.into_iter().flatten().chain([([1.0 / 3.0; 3], 9.0 / 40.0)])
}

/// The point with these coordinates in every cell.
pub fn places(mesh: &TriMesh, at: [f64; 3]) -> Vec<Vector3<f64>> {
    let place = |[a, b, c]: [Vector2<f64>; 3]| a + (b - a) * at[1] + (c - a) * at[2];
    (0..mesh.cells.len()).map(|cell| place(mesh.corners(cell)).push(0.0)).collect()
}
