//! The mean of 1/R over two panels. The inner integral is in closed form, and the outer by quadrature.

use nalgebra::Vector3;

use super::polygon::{Polygon, multipole_potential};
use super::quadrature::Quadrature;

/// The multipole expansion is used beyond this many times the sum of the panels' radii, where it is
/// within about 1e-4. It is not a round number, so that round-off does not decide on a regular grid.
const FAR_RADII: f64 = 4.1;
/// A test panel is cut along the sides of a source that is nearer than this fraction of its radius.
const CUTTING_DISTANCE: f64 = 0.6;
/// A cut must pass at least this fraction of a panel's radius inside it.
const MIN_CUT: f64 = 1e-6;

pub struct Galerkin {
    quadrature: Quadrature,
}

impl Galerkin {
    pub fn new() -> Self {
        Self { quadrature: Quadrature::new() }
    }

    #[inline]
    pub fn mean_potential(&self, a: &Polygon, b: &Polygon, is_one_conductor: bool) -> f64 {
        let r = a.centroid - b.centroid;
        if r.norm_squared() > (FAR_RADII * (a.radius + b.radius)).powi(2) {
            multipole_potential(r, &(a.second_moment + b.second_moment))
        } else if a.radius <= b.radius {
            self.near(a, b, is_one_conductor)
        } else {
            self.near(b, a, is_one_conductor)
        }
    }

    /// The mean of a source's potential over a test panel that is no larger.
    fn near(&self, test: &Polygon, source: &Polygon, is_one_conductor: bool) -> f64 {
        let distance = separation(test, source);
        let integrate =
            |corners| self.quadrature.integrate(corners, distance, |p| source.closed_form(p).0);
        if is_one_conductor || distance > CUTTING_DISTANCE * test.radius {
            return integrate(test.corners) / test.area;
        }
        // The potential changes quickly under the source's sides, which may pass over the middle of
        // another conductor's panel. The cuts put them at the edges of pieces, where the points cluster.
        let mut pieces = vec![test.corners.to_vec()];
        for (&corner, (_, outward)) in source.corners.iter().zip(&source.sides) {
            let beyond = |p: Vector3<f64>| (p - corner).dot(outward) / test.radius;
            pieces = pieces.into_iter().flat_map(|piece| cut(piece, &beyond)).collect();
        }
        let mut sum = 0.0;
        for piece in pieces {
            for k in (1..piece.len() - 1).step_by(2) {
                sum += integrate([0, k, k + 1, (k + 2).min(piece.len() - 1)].map(|k| piece[k]));
            }
        }
        sum / test.area
    }
}

/// A lower bound on the distance between two panels: the widest gap between their projections on some
/// likely directions.
fn separation(a: &Polygon, b: &Polygon) -> f64 {
    let gap = |direction: Vector3<f64>| {
        let heights = |panel: &Polygon| panel.corners.map(|p| p.dot(&direction));
        let lowest = heights(b).into_iter().fold(f64::INFINITY, f64::min);
        lowest - heights(a).into_iter().fold(f64::NEG_INFINITY, f64::max)
    };
    let between = (b.centroid - a.centroid).try_normalize(0.0).unwrap_or_default();
    let others = [between, b.normal, -b.normal];
    a.sides.iter().map(|side| side.1).chain(others).map(gap).fold(0.0, f64::max)
}

/// The parts of a convex polygon on each side of the plane where a linear function is zero.
fn cut(polygon: Vec<Vector3<f64>>, level: &dyn Fn(Vector3<f64>) -> f64) -> Vec<Vec<Vector3<f64>>> {
    let levels: Vec<_> = polygon.iter().map(|&p| level(p)).collect();
    if levels.iter().all(|&z| z < MIN_CUT) || levels.iter().all(|&z| z > -MIN_CUT) {
        return vec![polygon];
    }
    let mut parts = vec![Vec::new(); 2];
    for (k, &p) in polygon.iter().enumerate() {
        let next = (k + 1) % polygon.len();
        parts[usize::from(levels[k] > 0.0)].push(p);
        if (levels[k] > 0.0) != (levels[next] > 0.0) {
            let crossing = p + (polygon[next] - p) * (levels[k] / (levels[k] - levels[next]));
            parts.iter_mut().for_each(|part| part.push(crossing));
        }
    }
    parts
}
