//! A segment of wire as the integrals see it.

use curlscope_mesh::{LineSegment, WireMesh};
use curlscope_polynomial::gauss;
use nalgebra::Vector3;

/// Two Gauss points integrate a segment that is up to this many radians long to 4e-4. Each further
/// such length adds a point.
const RADIANS_PER_POINT: f64 = 0.8;
/// The most Gauss points on a segment. One that needs more cannot follow the current anyway.
const MAX_POINTS: usize = 8;

#[derive(Clone, Copy)]
pub struct Segment {
    pub line: LineSegment,
    pub centre: Vector3<f64>,
    pub tangent: Vector3<f64>,
    pub length: f64,
    pub radius: f64,
}

impl Segment {
    fn new(line: LineSegment, radius: f64) -> Self {
        let length = line.length();
        Self { line, centre: line.at(0.5), tangent: line.span() / length, length, radius }
    }

    /// A mesh's segments, moved near to the origin so that no digits are lost. A ground stays at z = 0.
    pub fn all(mesh: &WireMesh) -> Vec<Self> {
        let mut origin = mesh.nodes.first().copied().unwrap_or_default();
        if mesh.has_ground {
            origin.z = 0.0;
        }
        let segment = |k: usize| {
            let LineSegment { start, end } = mesh.line(k);
            let line = LineSegment { start: start - origin, end: end - origin };
            Self::new(line, mesh.segments[k].radius)
        };
        (0..mesh.segments.len()).map(segment).collect()
    }

    /// The reflection in z = 0. The image in a perfect ground carries minus the current along it.
    pub fn reflected(&self) -> Self {
        let [start, end] = [self.line.start, self.line.end].map(|p| Vector3::new(p.x, p.y, -p.z));
        Self::new(LineSegment { start, end }, self.radius)
    }
}

/// The Gauss rule for whatever is smooth along a segment. All segments have the same, so that its
/// errors cancel where the fields do, as round a small loop.
pub fn smooth_rule(segments: &[Segment], wavenumber: f64) -> Vec<(f64, f64)> {
    let longest = segments.iter().map(|segment| segment.length).fold(0.0, f64::max);
    gauss(((wavenumber * longest / RADIANS_PER_POINT) as usize).min(MAX_POINTS - 2) + 2)
}
