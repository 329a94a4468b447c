//! Wires as NEC-2 needs them: straight, evenly cut, and with a segment centred on each feed and
//! load.

use curlscope_mesh::{LineSegment, SegmentEnd, WireMesh, WirePlace};
use nalgebra::Vector3;

/// Segments are in line if their unit tangents differ by less than this.
const STRAIGHT_TOLERANCE: f64 = 1e-7;
/// A feed or a load is at a segment's centre if it is within this fraction of the segment.
const CENTRE_TOLERANCE: f64 = 0.01;
/// NEC is inaccurate beside a much shorter segment, so none is left under this fraction of the
/// rest.
const MIN_SEGMENT: f64 = 0.25;

/// The wire of one GW card.
pub struct StraightWire {
    pub line: LineSegment,
    pub segments: usize,
    pub radius: f64,
}

pub struct Geometry {
    pub wires: Vec<StraightWire>,
    /// For each feed or load, the tag of its wire and its segment in that, both counted from 1.
    pub addresses: Vec<(usize, usize)>,
}

impl Geometry {
    pub fn new(mesh: &WireMesh, points: &[Vector3<f64>]) -> Self {
        let places: Vec<WirePlace> = points.iter().map(|&p| mesh.nearest(p)).collect();
        let mut geometry = Self { wires: Vec::new(), addresses: vec![(0, 0); points.len()] };
        let mut first = 0;
        for last in (0..mesh.segments.len()).filter(|&k| !runs_straight_on(mesh, k)) {
            let line = LineSegment { start: mesh.line(first).start, end: mesh.line(last).end };
            let run = StraightWire {
                line,
                // NEC's own basis functions allow for a free end.
                segments: mesh.segments[first..=last]
                    .iter()
                    .filter(|segment| !segment.is_tip)
                    .count(),
                radius: mesh.segments[last].radius,
            };
            let mut on_run: Vec<(usize, f64)> = Vec::new();
            for (k, place) in places.iter().enumerate() {
                if (first..=last).contains(&place.segment) {
                    let t = line.nearest(mesh.line(place.segment).at(place.fraction));
                    on_run.insert(on_run.partition_point(|other| other.1 < t), (k, t));
                }
            }
            geometry.add(&run, &on_run);
            first = last + 1;
        }
        geometry
    }

    /// Adds a straight run, given the index of each point on it and the fraction of the way along.
    fn add(&mut self, run: &StraightWire, points: &[(usize, f64)]) {
        let fractions: Vec<_> = points.iter().map(|point| point.1).collect();
        let mut start = 0.0;
        for (end, segments) in pieces(run.segments, &fractions) {
            let at = |t: f64| if t == 1.0 { run.line.end } else { run.line.at(t) };
            let line = LineSegment { start: at(start), end: at(end) };
            self.wires.push(StraightWire { line, segments, radius: run.radius });
            for &(k, t) in points.iter().filter(|point| (start..=end).contains(&point.1)) {
                let before = ((t - start) / (end - start) * segments as f64) as usize;
                self.addresses[k] = (self.wires.len(), segments.min(before + 1));
            }
            start = end;
        }
    }
}

/// Whether the next segment continues this one in a straight line, with the same radius.
fn runs_straight_on(mesh: &WireMesh, segment: usize) -> bool {
    let next = segment + 1;
    let tangent = |k: usize| mesh.line(k).span().normalize();
    mesh.continuation(SegmentEnd { segment, end: 1 }) == Some(SegmentEnd { segment: next, end: 0 })
        && mesh.segments[segment].radius == mesh.segments[next].radius
        && (tangent(segment) - tangent(next)).norm() < STRAIGHT_TOLERANCE
}

/// Cuts a run of about so many segments into pieces that have a segment centred on each of some
/// ascending fractions. Each piece is its end and its segments. A point at an end of the run, where
/// no centre can be, gets the end segment.
fn pieces(segments: usize, points: &[f64]) -> Vec<(f64, usize)> {
    let h = 1.0 / segments as f64;
    let is_at_end = |t: f64| t.min(1.0 - t) < MIN_SEGMENT * h;
    for count in [segments, segments + 1] {
        let is_centred = |t: f64| ((t * count as f64).fract() - 0.5).abs() < CENTRE_TOLERANCE;
        if points.iter().all(|&t| is_at_end(t) || is_centred(t)) {
            return vec![(1.0, count)];
        }
    }
    let mut centres: Vec<_> = points.iter().copied().filter(|&t| !is_at_end(t)).collect();
    centres.dedup_by(|t, before| *t - *before < MIN_SEGMENT * h);
    let count = |length: f64| (length / h).round().max(1.0) as usize;
    let mut pieces = Vec::new();
    let mut reached = 0.0;
    for (k, &centre) in centres.iter().enumerate() {
        let ahead = centres.get(k + 1).map_or(1.0 - centre, |next| (next - centre) / 2.0);
        let room = ahead.min(centre - reached);
        let half = if room < (0.5 + MIN_SEGMENT) * h { room } else { h / 2.0 };
        if centre - half - reached >= MIN_SEGMENT * h {
            pieces.push((centre - half, count(centre - half - reached)));
        }
        reached = if 1.0 - centre - half < MIN_SEGMENT * h { 1.0 } else { centre + half };
        pieces.push((reached, 1));
    }
    if reached < 1.0 {
        pieces.push((1.0, count(1.0 - reached)));
    }
    pieces
}
