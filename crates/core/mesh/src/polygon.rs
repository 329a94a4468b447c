//! A polygon, whose sides are indexed if it has many, so that a query does not visit them all.

use std::ops::Deref;
use std::sync::OnceLock;

use nalgebra::Vector2;
use rstar::AABB;

use crate::curve::{self, BoxTree, Curve};

/// With fewer sides than this, visiting them all is the quicker.
const MIN_INDEXED_SIDES: usize = 64;

/// A closed polygon, which dereferences to its corners.
#[derive(Debug, Clone)]
pub struct Polygon {
    corners: Vec<Vector2<f64>>,
    tree: OnceLock<BoxTree>,
}

impl From<Vec<Vector2<f64>>> for Polygon {
    fn from(corners: Vec<Vector2<f64>>) -> Self {
        Self { corners, tree: OnceLock::new() }
    }
}

impl Deref for Polygon {
    type Target = [Vector2<f64>];

    fn deref(&self) -> &Self::Target {
        &self.corners
    }
}

impl PartialEq for Polygon {
    fn eq(&self, other: &Self) -> bool {
        self.corners == other.corners
    }
}

impl Polygon {
    fn side(&self, k: usize) -> (Vector2<f64>, Vector2<f64>) {
        (self.corners[k], self.corners[(k + 1) % self.corners.len()])
    }

    fn line(&self, k: usize) -> Curve {
        let (a, b) = self.side(k);
        Curve::Line(a, b)
    }

    fn tree(&self) -> Option<&BoxTree> {
        let build =
            || curve::index((0..self.len()).map(|k| self.line(k)).collect::<Vec<_>>().iter());
        (self.len() >= MIN_INDEXED_SIDES).then(|| self.tree.get_or_init(build))
    }

    /// Whether a ray from the point towards +x crosses an odd number of sides.
    pub fn contains(&self, p: Vector2<f64>) -> bool {
        let crosses = |&k: &usize| {
            let (a, b) = self.side(k);
            (a.y > p.y) != (b.y > p.y) && ((b - a).perp(&(p - a)) > 0.0) == (b.y > a.y)
        };
        let crossings = match self.tree() {
            Some(tree) => {
                let ray = AABB::from_corners(p.into(), [f64::MAX, p.y]);
                tree.locate_in_envelope_intersecting(ray)
                    .map(|entry| entry.data)
                    .filter(crosses)
                    .count()
            }
            None => (0..self.len()).filter(crosses).count(),
        };
        crossings % 2 == 1
    }

    /// The distance to the nearest side.
    pub fn distance(&self, p: Vector2<f64>) -> f64 {
        let Some(tree) = self.tree() else {
            return (0..self.len()).map(|k| self.line(k).distance(p)).fold(f64::INFINITY, f64::min);
        };
        let mut least = f64::INFINITY;
        for (entry, squared) in tree.nearest_neighbor_iter_with_distance_2(p.into()) {
            if squared > least * least {
                break;
            }
            least = least.min(self.line(entry.data).distance(p));
        }
        least
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::turning::direction;

    #[test]
    fn a_polygon_of_many_sides_answers_as_its_circle_does() {
        let corners = (0..1000).map(|k| direction(f64::from(k) * std::f64::consts::TAU / 1000.0));
        let polygon = Polygon::from(corners.collect::<Vec<_>>());
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let p = Vector2::from_fn(|_, _| 3.0 * random.f64() - 1.5);
            assert_eq!(polygon.contains(p), p.norm() < 1.0);
            assert!((polygon.distance(p) - (p.norm() - 1.0).abs()).abs() < 1e-5);
        }
    }
}
