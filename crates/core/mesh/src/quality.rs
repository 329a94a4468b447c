//! Cell quality: 1 for a regular cell, and 0 for a flat one.

use nalgebra::Vector2;

use crate::mesh::{QuadMesh, TriMesh};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Quality {
    pub min: f64,
    pub mean: f64,
}

impl Quality {
    pub fn of(cells: impl ExactSizeIterator<Item = f64>) -> Self {
        let count = cells.len() as f64;
        let (min, sum) = cells.fold((f64::INFINITY, 0.0), |(min, sum), q| (q.min(min), sum + q));
        Self { min, mean: sum / count }
    }
}

/// 2 inradius / circumradius; negative if the corners run clockwise.
pub fn triangle_quality([p, q, r]: [Vector2<f64>; 3]) -> f64 {
    let a = (q - r).norm();
    let b = (r - p).norm();
    let c = (p - q).norm();
    let twice_area = (q - p).perp(&(r - p));
    let quality = 4.0 * (twice_area / (a * b)) * (twice_area.abs() / (c * (a + b + c)));
    if quality.is_nan() { 0.0 } else { quality }
}

impl TriMesh {
    pub fn quality(&self) -> Quality {
        Quality::of((0..self.cells.len()).map(|cell| triangle_quality(self.corners(cell))))
    }
}

impl QuadMesh {
    /// The sine of the worst corner; zero or less if the cell is not convex.
    pub fn cell_quality(&self, cell: usize) -> f64 {
        let p = self.corners(cell);
        let side = |k: usize| (p[(k + 1) % 4] - p[k % 4]).try_normalize(0.0).unwrap_or_default();
        (0..4).map(|k| side(k).perp(&side(k + 1))).fold(1.0, f64::min)
    }

    pub fn quality(&self) -> Quality {
        Quality::of((0..self.cells.len()).map(|cell| self.cell_quality(cell)))
    }
}

/// The centre of the circle through a triangle's corners.
pub fn circumcentre([a, b, c]: [Vector2<f64>; 3]) -> Vector2<f64> {
    let (u, v) = (b - a, c - a);
    let offset = u.norm_squared() * v - v.norm_squared() * u;
    a + Vector2::new(offset.y, -offset.x) / (2.0 * u.perp(&v))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quality_is_twice_the_inradius_over_the_circumradius() {
        for (corners, expected) in [
            ([[0.0, 0.0], [2.0, 0.0], [1.0, 3f64.sqrt()]], 1.0),
            ([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]], 2.0 / 2.5),
            ([[0.0, 0.0], [0.0, 3.0], [4.0, 0.0]], -2.0 / 2.5),
            ([[0.0, 0.0], [1.0, 1.0], [1.0, 1.0]], 0.0),
        ] {
            assert!((triangle_quality(corners.map(Vector2::from)) - expected).abs() < 1e-14);
        }
    }
}
