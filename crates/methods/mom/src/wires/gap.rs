//! The gap of a feed or a load: a length of wire with a uniform field along it.

use std::iter::successors;

use curlscope_mesh::{SegmentEnd, WireMesh};
use nalgebra::Vector3;
use num_complex::Complex64;

use super::basis::Basis;

/// The narrowest gap, as a fraction of its segment. It stands for a delta gap.
const MIN_WIDTH: f64 = 1e-6;

pub struct Gap {
    /// Each unknown's weight: the mean of its triangle function over the gap. An unknown may come
    /// more than once, and its weights then add.
    pub weights: Vec<(usize, f64)>,
}

/// The ends by which a walk along the wire enters segments, once it has left one by `exit`. It stops
/// at a free end, a junction or the ground, and never on a closed loop.
fn walk(mesh: &WireMesh, exit: SegmentEnd) -> impl Iterator<Item = SegmentEnd> {
    successors(mesh.continuation(exit), |&entry| {
        mesh.continuation(SegmentEnd { end: 1 - entry.end, ..entry })
    })
}

/// The length of the closed loop that a segment is part of, or infinity if there is none.
fn perimeter(mesh: &WireMesh, segment: usize) -> f64 {
    let mut length = 0.0;
    for entry in walk(mesh, SegmentEnd { segment, end: 1 }) {
        length += mesh.line(entry.segment).length();
        if entry.segment == segment {
            return length;
        }
    }
    f64::INFINITY
}

impl Gap {
    /// The gap of some width about the nearest place to a point. What would pass a free end, a
    /// junction or the ground is cut off, and the whole voltage is across the rest.
    pub fn new(mesh: &WireMesh, basis: &Basis, at: Vector3<f64>, width: f64) -> Self {
        let place = mesh.nearest(at);
        let segment = place.segment;
        let width =
            width.max(MIN_WIDTH * mesh.line(segment).length()).min(perimeter(mesh, segment));
        let mut weights = Vec::new();
        let mut covered = 0.0;
        for exit in 0..2 {
            let first =
                (SegmentEnd { segment, end: 1 - exit }, (place.fraction - (1 - exit) as f64).abs());
            let others = walk(mesh, SegmentEnd { segment, end: exit }).map(|entry| (entry, 0.0));
            let mut left = width / 2.0;
            // `start` and `middle` are fractions of a segment, from the end by which it is entered.
            for (entry, start) in [first].into_iter().chain(others) {
                let length = mesh.line(entry.segment).length();
                let part = left.min((1.0 - start) * length);
                let middle = start + part / (2.0 * length);
                let direction = if entry.end == exit { -1.0 } else { 1.0 };
                for half in &basis.halves[entry.segment] {
                    let height = if half.end == entry.end { 1.0 - middle } else { middle };
                    weights.push((half.unknown, direction * half.sign * height * part));
                }
                covered += part;
                left -= part;
                if left <= 0.0 {
                    break;
                }
            }
        }
        weights.iter_mut().for_each(|(_, weight)| *weight /= covered);
        Self { weights }
    }

    /// Adds a voltage across the gap to the right-hand side of Z I = V.
    pub fn excite(&self, voltage: Complex64, right: &mut [Complex64]) {
        self.weights.iter().for_each(|&(unknown, weight)| right[unknown] += weight * voltage);
    }

    /// The mean current over the gap.
    pub fn current(&self, coefficients: &[Complex64]) -> Complex64 {
        self.weights.iter().map(|&(unknown, weight)| weight * coefficients[unknown]).sum()
    }
}
