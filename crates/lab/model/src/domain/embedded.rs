//! A mesh of lower dimension than the space that it lies in: segments in the plane or in space, or panels
//! in space.

use curlscope_mesh::files::Elements;
use curlscope_mesh::{Indices, Quality};
use curlscope_scene::Dimension;
use nalgebra::Vector3;

pub struct EmbeddedMesh {
    /// The dimension of the space.
    pub space: Dimension,
    pub nodes: Vec<Vector3<f64>>,
    /// A segment's two ends, or a panel's corners in order round it.
    pub cells: Vec<Indices>,
    /// Each cell's length or area. A curved segment has that of its arc.
    pub measures: Vec<f64>,
}

impl EmbeddedMesh {
    /// A mesh of straight segments, or of flat panels.
    pub fn new(space: Dimension, nodes: Vec<Vector3<f64>>, cells: Vec<Indices>) -> Self {
        let mut mesh = Self { space, nodes, cells, measures: Vec::new() };
        mesh.measures = (0..mesh.cells.len()).map(|cell| mesh.flat_measure(cell)).collect();
        mesh
    }

    fn corners(&self, cell: usize) -> Vec<Vector3<f64>> {
        self.cells[cell].iter().map(|&node| self.nodes[node as usize]).collect()
    }

    fn flat_measure(&self, cell: usize) -> f64 {
        match &self.corners(cell)[..] {
            [from, to] => (to - from).norm(),
            corners => area_vector(corners).norm(),
        }
    }

    pub fn cell_dimension(&self) -> Dimension {
        if self.cells.iter().take(1).all(|cell| cell.len() == 2) {
            Dimension::One
        } else {
            Dimension::Two
        }
    }

    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        let first = self.nodes.first().copied().unwrap_or_default();
        self.nodes.iter().fold([first; 2], |[min, max], p| [min.inf(p), max.sup(p)])
    }

    /// A panel's quality is its area over that of the regular polygon with the same perimeter.
    pub fn quality(&self) -> Quality {
        if self.cell_dimension() == Dimension::One {
            return Quality { min: 1.0, mean: 1.0 };
        }
        let of_panel = |cell: usize| {
            let corners = self.corners(cell);
            let perimeter: f64 = sides(&corners).map(|[a, b]| (b - a).norm()).sum();
            let count = corners.len() as f64;
            4.0 * count * (std::f64::consts::PI / count).tan() * self.measures[cell]
                / perimeter.powi(2)
        };
        let all: Vec<_> = (0..self.cells.len()).map(of_panel).collect();
        Quality {
            min: all.iter().copied().fold(1.0, f64::min),
            mean: all.iter().sum::<f64>() / all.len() as f64,
        }
    }

    /// The distance from a point to a cell.
    pub fn distance(&self, cell: usize, p: Vector3<f64>) -> f64 {
        let corners = self.corners(cell);
        let to_side = |[a, b]: [Vector3<f64>; 2]| {
            let share = ((p - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0);
            (p - a.lerp(&b, share)).norm()
        };
        let normal = area_vector(&corners).normalize();
        let is_over_panel = corners.len() > 2
            && sides(&corners).all(|[a, b]| (b - a).cross(&(p - a)).dot(&normal) >= 0.0);
        if is_over_panel {
            (p - corners[0]).dot(&normal).abs()
        } else {
            sides(&corners).map(to_side).fold(f64::INFINITY, f64::min)
        }
    }

    /// Plain lists for writing to a file. Among quadrilaterals, a triangle repeats its last corner.
    pub fn elements(&self) -> Elements {
        let corners = self.cells.iter().map(|cell| cell.len()).max().unwrap_or(2);
        let padded =
            |cell: &Indices| (0..corners).map(|k| cell[k.min(cell.len() - 1)]).collect::<Vec<_>>();
        Elements {
            curves: Default::default(),
            dimension: self.cell_dimension().axes(),
            corners,
            nodes: self.nodes.clone(),
            cells: self.cells.iter().flat_map(padded).collect(),
            sets: Vec::new(),
        }
    }
}

/// Each side of a polygon, as its two ends.
fn sides(corners: &[Vector3<f64>]) -> impl Iterator<Item = [Vector3<f64>; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&a, &b)| [a, b])
}

/// A flat polygon's area, times its normal.
fn area_vector(corners: &[Vector3<f64>]) -> Vector3<f64> {
    let from_first = |[a, b]: [Vector3<f64>; 2]| (a - corners[0]).cross(&(b - corners[0])) / 2.0;
    sides(corners).map(from_first).sum()
}
