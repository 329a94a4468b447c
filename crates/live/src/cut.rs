//! The plane on show: the cutting plane of a 3D domain, or z = 0 in 2D.

use curlscope_model::domain::{Cells, Domain};
use curlscope_scene::View;
use nalgebra::Vector3;

/// The plane is moved by this share of the domain, off the lattice, where whole faces would lie in it.
const NUDGE: f64 = 1.234e-5;

#[derive(Clone, Copy)]
pub struct Cut {
    /// The axis that is normal to the plane.
    pub axis: usize,
    pub level: f64,
}

impl Cut {
    pub fn new(domain: &Domain, view: &View) -> Self {
        if !domain.is_3d() {
            return Self { axis: 2, level: 0.0 };
        }
        let axis = view.cut_axis as usize;
        let [min, max] = domain.bounds;
        Self { axis, level: min[axis] + (max - min)[axis] * (view.cut - NUDGE).max(NUDGE) }
    }

    /// A point's place along the two other axes, taken in cyclic order.
    pub fn coordinates(&self, p: Vector3<f64>) -> [f64; 2] {
        [p[(self.axis + 1) % 3], p[(self.axis + 2) % 3]]
    }

    /// The point of the plane with these in-plane coordinates; the inverse of [`Self::coordinates`].
    pub fn place(&self, [u, v]: [f64; 2]) -> Vector3<f64> {
        let mut p = Vector3::ith(self.axis, self.level);
        p[(self.axis + 1) % 3] = u;
        p[(self.axis + 2) % 3] = v;
        p
    }

    /// The corners of the polygon in which the plane cuts a cell, in order.
    pub fn section(&self, cells: &Cells, cell: usize) -> Vec<Vector3<f64>> {
        let is_below = |node: &u32| cells.node(*node)[self.axis] < self.level;
        if cells.corners(cell).iter().all(is_below) || !cells.corners(cell).iter().any(is_below) {
            return Vec::new();
        }

        let mut crossed = Vec::new();
        for nodes in cells.facets_of(cell).into_iter().map(|k| cells.facet(k as usize).nodes) {
            let edges = nodes.iter().zip(nodes.iter().cycle().skip(1));
            crossed.extend(
                edges
                    .filter(|(a, b)| is_below(a) != is_below(b))
                    .map(|(&a, &b)| [a.min(b), a.max(b)]),
            );
        }
        crossed.sort_unstable();
        crossed.dedup();
        let crossing = |ends: [u32; 2]| {
            let [a, b] = ends.map(|node| cells.node(node));
            a.lerp(&b, (self.level - a[self.axis]) / (b - a)[self.axis])
        };

        let mut points: Vec<_> = crossed.into_iter().map(crossing).collect();
        let middle = points.iter().sum::<Vector3<f64>>() / points.len() as f64;
        let angle = |p: &Vector3<f64>| {
            let [u, v] = self.coordinates(p - middle);
            v.atan2(u)
        };
        points.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
        points
    }
}
