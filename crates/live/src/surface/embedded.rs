//! The triangles that draw wires and panels.

use std::f64::consts::TAU;

use curlscope_model::domain::{BoundaryElements, Domain};
use nalgebra::Vector3;

use super::{Corner, SHADED, Surface, corners};
use crate::moments::lines::pattern_sphere;

/// A wire is drawn with at least this radius, as a share of its pattern's, so that its colour can be seen.
const MIN_DRAWN_RADIUS: f64 = 0.024;
const TUBE_SIDES: usize = 8;
/// The flag for the side of a triangle that is opposite its third corner.
const FIRST_SIDE: u32 = 4;

impl Surface {
    pub(super) fn add_embedded(&mut self, domain: &Domain) {
        let cells = &domain.cells;
        let thinnest = pattern_sphere(domain).map_or(0.0, |(_, radius)| MIN_DRAWN_RADIUS * radius);
        for cell in 0..cells.count() {
            let corners = corners(cells, &cells.corners(cell), cell);
            match domain.boundary.as_ref().map(|mesh| &mesh.elements) {
                Some(BoundaryElements::Wires(wires)) => {
                    let radius = wires.segments[cell].radius.max(thinnest);
                    self.add_tube([corners[0], corners[1]], radius);
                }
                _ => self.polygon(&corners, SHADED),
            }
        }
    }

    /// A segment of a wire, with a mesh line round each end.
    fn add_tube(&mut self, ends: [Corner; 2], radius: f64) {
        let along = (ends[1].at - ends[0].at).normalize();
        let first = along.cross(&Vector3::ith(along.iamin(), 1.0)).normalize();
        let second = along.cross(&first);
        let on_rim = |end: usize, k: usize| {
            let (sin, cos) = (TAU * k as f64 / TUBE_SIDES as f64).sin_cos();
            Corner { at: ends[end].at + radius * (cos * first + sin * second), ..ends[end] }
        };
        for k in 0..TUBE_SIDES {
            self.facet([on_rim(0, k), on_rim(0, k + 1), on_rim(1, k + 1)], SHADED | FIRST_SIDE);
            self.facet([on_rim(1, k + 1), on_rim(1, k), on_rim(0, k)], SHADED | FIRST_SIDE);
            for end in 0..2 {
                self.facet([ends[end], on_rim(end, k), on_rim(end, k + 1)], SHADED);
            }
        }
    }
}
