//! Directions, and turns between them.

use nalgebra::{Vector2, Vector3};

/// Turns in the plane. Anticlockwise is positive.
pub trait Turning {
    /// The vector turned a quarter turn anticlockwise: z x v.
    fn quarter_turn(&self) -> Self;

    /// The vector turned by the angle that takes the x axis to the unit vector `axis`.
    fn turned_by(&self, axis: &Self) -> Self;

    /// The angle from this vector to another, from -pi to pi.
    fn angle_to(&self, other: &Self) -> f64;
}

impl Turning for Vector2<f64> {
    fn quarter_turn(&self) -> Self {
        Self::new(-self.y, self.x)
    }

    fn turned_by(&self, axis: &Self) -> Self {
        axis * self.x + axis.quarter_turn() * self.y
    }

    fn angle_to(&self, other: &Self) -> f64 {
        libm::atan2(self.perp(other), self.dot(other))
    }
}

/// Two unit vectors at right angles to a unit normal, and to each other. They are where the x and
/// y axes go when the nearer pole is turned onto the normal.
pub fn tangents(normal: &Vector3<f64>) -> [Vector3<f64>; 2] {
    let pole = Vector3::z() * normal.z.signum();
    let halfway = (pole + normal) / (1.0 + normal.z.abs());
    [Vector3::x() - halfway * normal.x, Vector3::y() - halfway * normal.y]
}

/// The unit vector at an angle from the x axis.
pub fn direction(angle: f64) -> Vector2<f64> {
    Vector2::new(libm::cos(angle), libm::sin(angle))
}
