//! A mesh of the boundary alone: walls, interfaces and sheets, cut into segments.

mod pieces;

use std::f64::consts::TAU;

use nalgebra::Vector2;

pub use self::pieces::ContourPiece;
use self::pieces::Joints;
use crate::curve::Curve;

/// The most that a segment of a circle may turn. With 16 segments to a circle, even one far smaller
/// than the wavelength scatters to within 0.05 dB; with 6 it is 0.5 dB off.
const MAX_TURN: f64 = TAU / 16.0;
/// The fewest segments on a piece that ends at a corner: enough for the grading to start.
const MIN_SEGMENTS_AT_CORNER: f64 = 1.0 / GRADED_SHARE;
/// A count of segments that exceeds a whole number by less than this is rounded down to it.
const COUNT_TOLERANCE: f64 = 1e-9;
/// The share of a piece's segments that are graded towards each of its corners.
const GRADED_SHARE: f64 = 0.25;
/// No graded segment is shorter than this fraction of the mean, so that round-off cannot merge its
/// ends.
const MIN_RELATIVE_LENGTH: f64 = 1e-4;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SegmentShape {
    /// Straight chords, equal along each piece. On an ellipse they span equal angles.
    Chords,
    /// Exact arcs, graded towards corners and free edges.
    Curved,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ContourSegment {
    /// The segment's curve, which runs the same way as its piece.
    pub curve: Curve,
    pub nodes: [u32; 2],
    pub piece: usize,
}

#[derive(Debug, Clone, Default)]
pub struct Contour {
    /// The pieces, in the order in which they were given.
    pub pieces: Vec<ContourPiece>,
    pub nodes: Vec<Vector2<f64>>,
    /// For each node, whether the field may be singular there. At any other node, one segment ends
    /// and the next starts in nearly the same direction.
    pub is_corner: Vec<bool>,
    /// The segments in order along each piece, with pieces head to tail where they can be.
    pub segments: Vec<ContourSegment>,
}

impl Contour {
    /// The number of segments that [`Self::new`] would make. It is a float, as it may be vast.
    pub fn segment_count(pieces: &[ContourPiece], lengths: &[f64]) -> f64 {
        let joints = Joints::new(pieces);
        pieces.iter().zip(lengths).map(|(piece, &h)| segments_on(piece, h, pieces, &joints)).sum()
    }

    /// Cuts each piece into segments whose mean length is at most its entry in `lengths`.
    pub fn new(pieces: Vec<ContourPiece>, lengths: &[f64], shape: SegmentShape) -> Self {
        let joints = Joints::new(&pieces);
        let mut contour = Self::default();
        let mut joint_nodes = vec![None; joints.0.len()];
        for index in joints.chained(&pieces) {
            let piece = &pieces[index];
            let count = segments_on(piece, lengths[index], &pieces, &joints) as usize;
            let corners = piece.ends.map(|joint| joints.is_corner(&pieces, joint));
            let mut previous = None;
            for k in 0..=count {
                let even = k as f64 / count as f64;
                let s = if shape == SegmentShape::Curved { graded(even, corners) } else { even };
                let at = piece.curve.at(s);
                let node = if k == 0 || k == count {
                    let end = k / count;
                    *joint_nodes[piece.ends[end]]
                        .get_or_insert_with(|| contour.add_node(at, corners[end]))
                } else {
                    contour.add_node(at, false)
                };
                if let Some((from, start)) = previous.replace((s, node)) {
                    let nodes = [start, node];
                    let curve = if shape == SegmentShape::Chords || piece.curve.is_line() {
                        Curve::Line(contour.nodes[start as usize], contour.nodes[node as usize])
                    } else {
                        piece.curve.part(from, s)
                    };
                    contour.segments.push(ContourSegment { curve, nodes, piece: index });
                }
            }
        }
        Self { pieces, ..contour }
    }

    fn add_node(&mut self, at: Vector2<f64>, is_corner: bool) -> u32 {
        self.nodes.push(at);
        self.is_corner.push(is_corner);
        self.nodes.len() as u32 - 1
    }
}

fn segments_on(piece: &ContourPiece, h: f64, pieces: &[ContourPiece], joints: &Joints) -> f64 {
    let turn = match piece.curve {
        // A slender ellipse turns sharply at its tips, and needs more segments than a circle.
        Curve::Elliptic { ellipse, sweep, .. } => {
            sweep.abs() * (ellipse.radii.x / ellipse.radii.y).sqrt()
        }
        curve => curve.turn(),
    };
    let has_corner = piece.ends.iter().any(|&joint| joints.is_corner(pieces, joint));
    let fewest = if has_corner { MIN_SEGMENTS_AT_CORNER } else { 1.0 };
    ((piece.curve.length() / h).max(turn / MAX_TURN) - COUNT_TOLERANCE).ceil().max(fewest)
}

/// Maps evenly spaced `t` in [0, 1] to nodes that crowd as t³ towards the ends that are corners.
/// This restores third order to the far field and capacitance of a strip, whose current grows as
/// r^-1/2 at an edge. The segments in the middle grow by at most a half.
fn graded(t: f64, corners: [bool; 2]) -> f64 {
    // The length saved between a corner and `t`, where the spacing is (t / GRADED_SHARE)², not 1.
    let saved = |t: f64, is_corner: bool| {
        let t = if is_corner { t.min(GRADED_SHARE) } else { 0.0 };
        t - t.powi(3) / (3.0 * GRADED_SHARE * GRADED_SHARE)
    };
    let length_to =
        |t: f64| t - saved(t, corners[0]) - (saved(1.0, corners[1]) - saved(1.0 - t, corners[1]));
    let s = length_to(t) / length_to(1.0);
    s + MIN_RELATIVE_LENGTH * (t - s)
}

#[cfg(test)]
mod tests;
