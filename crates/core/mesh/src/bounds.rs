//! Axis-aligned bounding boxes in 2D.

use nalgebra::Vector2;
use rstar::AABB;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Bounds {
    pub min: Vector2<f64>,
    pub max: Vector2<f64>,
}

impl Bounds {
    pub fn of(points: impl IntoIterator<Item = Vector2<f64>>) -> Self {
        let none =
            Self { min: Vector2::repeat(f64::INFINITY), max: Vector2::repeat(f64::NEG_INFINITY) };
        points.into_iter().fold(none, |b, p| Self { min: b.min.inf(&p), max: b.max.sup(&p) })
    }

    pub fn size(&self) -> Vector2<f64> {
        self.max - self.min
    }

    pub fn centre(&self) -> Vector2<f64> {
        (self.min + self.max) / 2.0
    }

    pub fn contains(&self, p: Vector2<f64>) -> bool {
        p.sup(&self.min).inf(&self.max) == p
    }

    pub(crate) fn envelope(&self, margin: f64) -> AABB<[f64; 2]> {
        AABB::from_corners(self.min.add_scalar(-margin).into(), self.max.add_scalar(margin).into())
    }
}
