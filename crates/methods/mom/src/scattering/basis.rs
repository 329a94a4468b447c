//! The unknowns, and the basis functions that they multiply.
//!
//! There are two surface currents: the value u = Ez, and the flux (du/dn) / (j omega mu), which is
//! the tangential H. With Galerkin testing, both are piecewise linear. The value is continuous, and
//! so is the flux, except at corners. With point testing, both are pulses.

use std::collections::BTreeMap;

use curlscope_mesh::ContourSegment;
use num_complex::Complex64;

use super::problem::{Boundary, Scatterer};
use super::sectors::{SegmentEnd, around_nodes, nodal_values};
use crate::Testing;
use crate::segments::element::Element;

/// The indices of the two surface currents, in arrays that hold both.
pub const FLUX: usize = 0;
pub const VALUE: usize = 1;

/// A shape function of a face, as a part of one unknown's basis function.
#[derive(Debug, Clone, Copy)]
pub struct Dof {
    pub unknown: usize,
    /// [`FLUX`] or [`VALUE`].
    pub current: usize,
    /// The end of the face where the shape function is 1.
    pub end: usize,
    pub sign: f64,
}

/// One side of a segment, as a part of one medium's boundary. A sheet within one medium has a
/// single face, whose currents are the jumps across it.
#[derive(Debug, Clone)]
pub struct Face {
    pub segment: usize,
    pub boundary: Boundary,
    pub medium: usize,
    /// The segment, turned so that the medium is on its left and its normal points out.
    pub element: Element,
    /// The nodes at the element's start and end.
    pub nodes: [usize; 2],
    pub dofs: Vec<Dof>,
}

/// Each surface current, at the start and the end of a face.
pub type FaceCurrents = [[Complex64; 2]; 2];

impl Face {
    pub fn currents(&self, solution: &[Complex64]) -> FaceCurrents {
        let mut currents = FaceCurrents::default();
        for dof in &self.dofs {
            currents[dof.current][dof.end] += dof.sign * solution[dof.unknown];
        }
        currents
    }
}

#[derive(Debug, Clone)]
pub struct Basis {
    /// The faces, in the order of their segments, with the left before the right.
    pub faces: Vec<Face>,
    pub unknowns: usize,
}

/// Where an unknown lives. Shape functions with the same location share an unknown.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Location {
    Segment { segment: usize, side: usize },
    SegmentEnd { segment: usize, side: usize, end: usize },
    Node { node: usize, side: usize },
    Sector(usize),
}

/// The number of unknowns that a solve would have.
pub fn unknowns_for(scatterer: Scatterer, testing: Testing) -> usize {
    Basis::new(scatterer, testing).unknowns
}

impl Basis {
    pub fn new(scatterer: Scatterer, testing: Testing) -> Self {
        let around = around_nodes(scatterer);
        let values = nodal_values(scatterer, &around);
        let locate = |current: usize, segment: usize, side: usize, end: usize| {
            let boundary = scatterer.boundary(segment);
            let is_known =
                !boundary.is_interface() && boundary.is_dirichlet() == (current == VALUE);
            if is_known {
                return None;
            }
            if (testing, current) == (Testing::Galerkin, VALUE) {
                return values[segment][side][end].map(Location::Sector);
            }
            let side = if boundary.is_interface() { 0 } else { side };
            let node = scatterer.contour.segments[segment].nodes[end] as usize;
            let is_alike = |other: &SegmentEnd| scatterer.boundary(other.segment) == boundary;
            Some(if testing == Testing::Point {
                Location::Segment { segment, side }
            } else if !scatterer.contour.is_corner[node] && around[node].iter().all(is_alike) {
                Location::Node { node, side }
            } else {
                Location::SegmentEnd { segment, side, end }
            })
        };

        let mut faces = faces(scatterer);
        let mut numbers = BTreeMap::new();
        // Fluxes come before values, so that the matrix has the textbook's two by two blocks.
        for current in [FLUX, VALUE] {
            for (face, side) in &mut faces {
                // The flux is along each face's own normal, so it changes sign across an interface.
                let is_opposed = current == FLUX && *side == 1 && face.boundary.is_interface();
                let mut sides = vec![(*side, if is_opposed { -1.0 } else { 1.0 })];
                if face.boundary.is_two_sided() && (testing, current) == (Testing::Galerkin, VALUE)
                {
                    sides = vec![(0, 1.0), (1, -1.0)];
                }
                for end in 0..2 {
                    for &(from, sign) in &sides {
                        if let Some(location) = locate(current, face.segment, from, end) {
                            let next = numbers.len();
                            let unknown = *numbers.entry((current, location)).or_insert(next);
                            face.dofs.push(Dof { unknown, current, end: end ^ *side, sign });
                        }
                    }
                }
            }
        }
        Self { faces: faces.into_iter().map(|(face, _)| face).collect(), unknowns: numbers.len() }
    }
}

/// The faces without their unknowns, each with its side of the segment: 0 is left, and 1 right.
fn faces(scatterer: Scatterer) -> Vec<(Face, usize)> {
    let mut faces = Vec::new();
    for segment in scatterer.active_segments() {
        let boundary = scatterer.boundary(segment);
        let ContourSegment { curve, nodes, .. } = scatterer.contour.segments[segment];
        for side in 0..if boundary.is_two_sided() { 1 } else { 2 } {
            let Some(medium) = boundary.media()[side] else { continue };
            let element = Element::new(&if side == 0 { curve } else { curve.part(1.0, 0.0) });
            let nodes = [nodes[side] as usize, nodes[1 - side] as usize];
            faces
                .push((Face { segment, boundary, medium, element, nodes, dofs: Vec::new() }, side));
        }
    }
    faces
}
