//! A flat polygon in any plane, cut into patches.

use nalgebra::Vector3;

use super::patch::{Grading, Patch};
use crate::proximity::{LineSegment, ascending, coincidence_distance, divisions};

/// A plate's points may be off its plane by this fraction of its longest side, as when they are
/// typed to four figures.
const FLATNESS_TOLERANCE: f64 = 1e-3;
/// Corners are level if their heights differ by under this fraction of the plate's height. A thinner
/// trapezium would hold no charge to speak of.
const LEVEL_TOLERANCE: f64 = 1e-5;

pub enum PlateFault {
    NoArea,
    NotFlat,
    CrossesItself,
}

/// A simple polygon, whose corners run anticlockwise about its normal.
pub struct Plate {
    corners: Vec<Vector3<f64>>,
    normal: Vector3<f64>,
    /// The distance within which points coincide.
    tolerance: f64,
}

fn side(corners: &[Vector3<f64>], k: usize) -> LineSegment {
    LineSegment { start: corners[k % corners.len()], end: corners[(k + 1) % corners.len()] }
}

/// A polygon's points, without those that are repeated or lie along a straight side.
fn true_corners(points: &[Vector3<f64>], tolerance: f64) -> Vec<Vector3<f64>> {
    let mut corners = points.to_vec();
    for k in (0..corners.len()).rev() {
        let n = corners.len();
        let chord = LineSegment { start: corners[(k + n - 1) % n], end: corners[(k + 1) % n] };
        if (corners[k] - chord.end).norm() <= tolerance || chord.distance(corners[k]) <= tolerance {
            corners.remove(k);
        }
    }
    corners
}

impl Plate {
    pub fn new(points: &[Vector3<f64>]) -> Result<Self, PlateFault> {
        let tolerance = coincidence_distance(points);
        let mut corners = true_corners(points, tolerance);
        let n = corners.len();
        if n < 3 {
            return Err(PlateFault::NoArea);
        }
        let sides: Vec<_> = (0..n).map(|k| side(&corners, k)).collect();
        let origin = corners[0];
        let twice_area: Vector3<f64> =
            sides.iter().map(|s| (s.start - origin).cross(&s.span())).sum();
        let longest = sides.iter().map(LineSegment::length).fold(0.0, f64::max);
        if twice_area.norm() <= tolerance * longest {
            // The two loops of a bow tie have areas that cancel.
            let is_crossed = crosses_itself(&corners, tolerance);
            return Err(if is_crossed { PlateFault::CrossesItself } else { PlateFault::NoArea });
        }
        let normal = twice_area.normalize();
        for corner in &mut corners {
            let height = (*corner - origin).dot(&normal);
            if height.abs() > FLATNESS_TOLERANCE * longest + tolerance {
                return Err(PlateFault::NotFlat);
            }
            *corner -= normal * height;
        }
        if crosses_itself(&corners, tolerance) {
            return Err(PlateFault::CrossesItself);
        }
        Ok(Self { corners, normal, tolerance })
    }

    /// The plate's patches. A rectangle is a single one.
    pub fn patches(&self, h: f64) -> Vec<Patch> {
        let n = self.corners.len();
        let turn = |k| side(&self.corners, k).span().cross(&side(&self.corners, k + 1).span());
        let is_convex = (0..n).all(|k| turn(k).dot(&self.normal) > 0.0);
        if is_convex && n != 4 { self.fan(h) } else { self.trapezia(h) }
    }

    /// A triangle from each side to the centre, with rows parallel to the side.
    fn fan(&self, h: f64) -> Vec<Patch> {
        let n = self.corners.len();
        let origin = self.corners[0];
        let centre =
            origin + self.corners.iter().map(|p| p - origin).sum::<Vector3<f64>>() / n as f64;
        let triangle = |side: LineSegment| Patch {
            corners: [side.start, side.end, centre, centre],
            counts: [side.length(), side.distance(centre)].map(|length| divisions(length, h)),
            gradings: [Grading::BothEnds, Grading::Start],
        };
        (0..n).map(|k| triangle(side(&self.corners, k))).collect()
    }

    /// The trapezoidal decomposition, by cuts through the corners parallel to the longest side.
    fn trapezia(&self, h: f64) -> Vec<Patch> {
        let n = self.corners.len();
        let sides: Vec<_> = (0..n).map(|k| side(&self.corners, k)).collect();
        let is_longer = |a: &LineSegment, b: &LineSegment| a.length() > b.length() + self.tolerance;
        let base =
            sides.iter().fold(&sides[0], |best, s| if is_longer(s, best) { s } else { best });
        let along = base.span().normalize();
        let up = self.normal.cross(&along);
        let mut heights: Vec<_> = self.corners.iter().map(|p| (p - base.start).dot(&up)).collect();
        let levels = merge_levels(&mut heights, self.tolerance);
        let ends = |k: usize| (heights[k], heights[(k + 1) % n]);
        let crossing = |k: usize, level: f64| match ends(k) {
            (_, end) if end == level => sides[k].end,
            (start, end) => sides[k].at((level - start) / (end - start)),
        };

        // Each trapezium is its left and right sides, and its lower and upper levels.
        let mut trapezia: Vec<([usize; 2], [f64; 2])> = Vec::new();
        for slab in levels.windows(2) {
            let middle = slab[0].midpoint(slab[1]);
            let cut: Vec<_> =
                (0..n).filter(|&k| (ends(k).0 < middle) != (ends(k).1 < middle)).collect();
            let places: Vec<_> =
                cut.iter().map(|&k| (crossing(k, middle) - base.start).dot(&along)).collect();
            for pair in ascending(&places).chunks_exact(2) {
                let pair = [cut[pair[0]], cut[pair[1]]];
                match trapezia
                    .iter_mut()
                    .rfind(|(sides, [_, top])| *sides == pair && *top == slab[0])
                {
                    Some((_, [_, top])) => *top = slab[1],
                    None => trapezia.push((pair, [slab[0], slab[1]])),
                }
            }
        }
        let patch = |([left, right], [bottom, top]): ([usize; 2], [f64; 2])| {
            let corners = [(left, bottom), (right, bottom), (right, top), (left, top)];
            Patch::new(corners.map(|(side, level)| crossing(side, level)), h)
        };
        trapezia.into_iter().map(patch).collect()
    }
}

/// Makes heights that are nearly level equal, and returns the distinct ones in ascending order.
fn merge_levels(heights: &mut [f64], tolerance: f64) -> Vec<f64> {
    let order = ascending(heights);
    let range = heights[order[order.len() - 1]] - heights[order[0]];
    let mut levels: Vec<f64> = Vec::new();
    for k in order {
        match levels.last() {
            Some(&level) if heights[k] - level <= tolerance.max(LEVEL_TOLERANCE * range) => {
                heights[k] = level;
            }
            _ => levels.push(heights[k]),
        }
    }
    levels
}

/// Whether any two sides of a polygon meet, other than neighbours.
fn crosses_itself(corners: &[Vector3<f64>], tolerance: f64) -> bool {
    let n = corners.len();
    let meet =
        |a: LineSegment, b: LineSegment| b.distance(a.at(a.closest_approach(&b)[0])) <= tolerance;
    (0..n).any(|i| (i + 2..n.min(i + n - 1)).any(|j| meet(side(corners, i), side(corners, j))))
}
