//! Distances between points and line segments in 3D, and a search for the pairs that are close.

use nalgebra::Vector3;

/// Points coincide if they are within this fraction of the size of the whole object.
const COINCIDENCE_TOLERANCE: f64 = 1e-9;
/// Far from the origin, points coincide within this fraction of their coordinates. It is a margin
/// over round-off.
const COORDINATE_TOLERANCE: f64 = 1e-14;
/// Lines are parallel if the squared sine of the angle between them is under this.
const PARALLEL_TOLERANCE: f64 = 1e-14;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LineSegment {
    pub start: Vector3<f64>,
    pub end: Vector3<f64>,
}

impl LineSegment {
    /// The vector from the start to the end.
    pub fn span(&self) -> Vector3<f64> {
        self.end - self.start
    }

    pub fn length(&self) -> f64 {
        self.span().norm()
    }

    /// The point at a fraction of the way from the start to the end.
    pub fn at(&self, fraction: f64) -> Vector3<f64> {
        self.start + self.span() * fraction
    }

    /// The fraction of the way along at which the segment is nearest to a point.
    pub fn nearest(&self, p: Vector3<f64>) -> f64 {
        ((p - self.start).dot(&self.span()) / self.span().norm_squared()).clamp(0.0, 1.0)
    }

    pub fn distance(&self, p: Vector3<f64>) -> f64 {
        (p - self.start - self.span() * self.nearest(p)).norm()
    }

    /// The fractions along this segment and another at which they are closest.
    pub fn closest_approach(&self, other: &Self) -> [f64; 2] {
        let (u, v) = (self.span(), other.span());
        let normal = u.cross(&v);
        let area = normal.norm_squared();
        let on_lines = if area > PARALLEL_TOLERANCE * u.norm_squared() * v.norm_squared() {
            (other.start - self.start).cross(&v).dot(&normal) / area
        } else {
            0.5
        };
        let on_other = other.nearest(self.at(on_lines.clamp(0.0, 1.0)));
        [self.nearest(other.at(on_other)), on_other]
    }
}

/// The distance within which two of an object's points are taken to be the same.
pub(crate) fn coincidence_distance(points: &[Vector3<f64>]) -> f64 {
    let tolerance = |p: &Vector3<f64>| {
        COINCIDENCE_TOLERANCE * (p - points[0]).norm() + COORDINATE_TOLERANCE * p.amax()
    };
    points.iter().map(tolerance).fold(0.0, f64::max)
}

/// The number of equal parts, none longer than h, that a length is cut into. Round-off in a length
/// that is a multiple of h adds no part.
pub(crate) fn divisions(length: f64, h: f64) -> f64 {
    (length / h - COINCIDENCE_TOLERANCE).ceil().max(1.0)
}

/// Visits, lower index first, every pair of segments that may come within the sum of their margins:
/// those whose projections on one line overlap (sweep and prune).
pub(crate) fn for_close_pairs(
    segments: &[(LineSegment, f64)],
    visit: &mut dyn FnMut(usize, usize),
) {
    // The line is oblique, so that a row of points along an axis or a diagonal is spread out on it.
    let line = Vector3::new(1.0, std::f64::consts::E, std::f64::consts::PI).normalize();
    let interval = |(segment, margin): &(LineSegment, f64)| {
        let (a, b) = (segment.start.dot(&line), segment.end.dot(&line));
        (a.min(b) - margin, a.max(b) + margin)
    };
    let intervals: Vec<_> = segments.iter().map(interval).collect();
    let order = ascending(&intervals.iter().map(|interval| interval.0).collect::<Vec<_>>());
    for (place, &i) in order.iter().enumerate() {
        for &j in order[place + 1..].iter().take_while(|&&j| intervals[j].0 <= intervals[i].1) {
            visit(i.min(j), i.max(j));
        }
    }
}

/// The indices of some values, from the least value to the greatest.
pub(crate) fn ascending(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_unstable_by(|&i, &j| values[i].total_cmp(&values[j]).then(i.cmp(&j)));
    order
}
