//! The potential and the field of a uniformly charged flat panel, as the means over it of 1/R and of
//! -grad(1/R).
//!
//! Nearby they are in closed form (Wilton and others, IEEE Trans. Antennas Propag. 32, 1984). Far away
//! they are those of a point charge and a quadrupole.

use nalgebra::{Matrix3, Vector3};
use num_complex::Complex64;

/// The multipole expansion is used beyond this many panel radii, where it is within about 1e-4. It is
/// not a round number, so that round-off does not decide on a regular grid.
const FAR_RADII: f64 = 8.1;
/// A point is in a panel's plane if its height is under this fraction of the panel's radius.
const PLANE_TOLERANCE: f64 = 1e-11;

pub struct Polygon {
    pub centroid: Vector3<f64>,
    /// The distance from the centroid to the farthest corner.
    pub radius: f64,
    /// The mean of x x^T over the panel, with x measured from the centroid.
    pub second_moment: Matrix3<f64>,
    pub area: f64,
    pub normal: Vector3<f64>,
    /// The corners, anticlockwise about the normal. A triangle's last comes twice.
    pub corners: [Vector3<f64>; 4],
    /// For the side from each corner to the next: its length, and its outward normal in the plane.
    pub sides: [(f64, Vector3<f64>); 4],
}

/// The mean of 1/|r - x| over a cloud of points x about the origin, from their second moment Q:
/// 1/r + (3 r.Q r / r^2 - trace Q) / (2 r^3).
#[inline]
pub fn multipole_potential(r: Vector3<f64>, second_moment: &Matrix3<f64>) -> f64 {
    let inverse = 1.0 / r.norm_squared();
    let quadrupole = 3.0 * r.dot(&(second_moment * r)) * inverse - second_moment.trace();
    inverse.sqrt() * (1.0 + 0.5 * quadrupole * inverse)
}

/// Minus the gradient of [`multipole_potential`].
fn multipole_field(r: Vector3<f64>, second_moment: &Matrix3<f64>) -> Vector3<f64> {
    let inverse = 1.0 / r.norm_squared();
    let q_r = second_moment * r * inverse;
    let radial = 1.0 + (7.5 * r.dot(&q_r) - 1.5 * second_moment.trace()) * inverse;
    (r * radial - 3.0 * q_r) * inverse * inverse.sqrt()
}

impl Polygon {
    pub fn new(corners: [Vector3<f64>; 4]) -> Self {
        let [a, b, c, d] = corners;
        let vector_area = (c - a).cross(&(d - b)) / 2.0;
        let area = vector_area.norm();
        let normal = vector_area / area;
        let share = (b - a).cross(&(c - a)).norm() / (2.0 * area);
        let triangles = [([a, b, c], share), ([a, c, d], 1.0 - share)];
        let centroid = a + ((c - a) + (b - a) * share + (d - a) * (1.0 - share)) / 3.0;
        // The rule with a point at the middle of each side of a triangle is exact for quadratics.
        let mut second_moment = Matrix3::zeros();
        for (triangle, share) in triangles {
            for k in 0..3 {
                let x = (triangle[k] + triangle[(k + 1) % 3]) / 2.0 - centroid;
                second_moment += x * x.transpose() * (share / 3.0);
            }
        }
        let sides = [b - a, c - b, d - c, a - d]
            .map(|side| (side.norm(), side.cross(&normal).try_normalize(0.0).unwrap_or_default()));
        let radius = corners.iter().map(|p| (p - centroid).norm()).fold(0.0, f64::max);
        Self { centroid, radius, second_moment, area, normal, corners, sides }
    }

    fn is_far_from(&self, p: Vector3<f64>) -> bool {
        (p - self.centroid).norm_squared() > (FAR_RADII * self.radius).powi(2)
    }

    #[inline]
    pub fn potential(&self, p: Vector3<f64>) -> f64 {
        if self.is_far_from(p) {
            multipole_potential(p - self.centroid, &self.second_moment)
        } else {
            self.closed_form(p).0
        }
    }

    pub fn potential_and_field(&self, p: Vector3<f64>) -> (f64, Vector3<f64>) {
        if !self.is_far_from(p) {
            return self.closed_form(p);
        }
        let r = p - self.centroid;
        (multipole_potential(r, &self.second_moment), multipole_field(r, &self.second_moment))
    }

    /// The exact potential and field. With L the integral of 1/R along a side, m the side's outward
    /// normal, d its distance along m, z the height and W the signed solid angle, the integral of 1/R
    /// is sum(d L) - z W, and minus its gradient is sum(m L) + n W.
    pub fn closed_form(&self, p: Vector3<f64>) -> (f64, Vector3<f64>) {
        let rays = self.corners.map(|corner| corner - p);
        let distances = rays.map(|ray| ray.norm());
        let (mut potential, mut field) = (0.0, Vector3::zeros());
        for (k, &(length, outward)) in
            self.sides.iter().enumerate().filter(|(_, side)| side.0 > 0.0)
        {
            // On the side itself L is infinite, and the floor keeps it finite.
            let excess =
                (distances[k] + distances[(k + 1) % 4] - length).max(f64::EPSILON * length);
            let along_side = libm::log(1.0 + 2.0 * length / excess);
            potential += rays[k].dot(&outward) * along_side;
            field += outward * along_side;
        }
        let height = -rays[0].dot(&self.normal);
        if height.abs() > PLANE_TOLERANCE * self.radius {
            let angle = solid_angle(&[0, 1, 2, 3].map(|k| rays[k] / distances[k]));
            potential -= height.abs() * angle;
            field += self.normal * angle.copysign(height);
        }
        (potential / self.area, field / self.area)
    }
}

/// The solid angle of a convex quadrilateral, from the unit vectors to its corners. Half of a
/// triangle's is the argument of 1 + a.b + b.c + c.a + j |a.(b x c)| (Van Oosterom and Strackee).
fn solid_angle(rays: &[Vector3<f64>; 4]) -> f64 {
    let half_angle = |[a, b, c]: [&Vector3<f64>; 3]| {
        Complex64::new(1.0 + a.dot(b) + b.dot(c) + c.dot(a), a.dot(&b.cross(c)).abs())
    };
    // Of the two diagonals, the one that the point is not close above loses fewer digits.
    let [a, b, c, d] = rays;
    let [a, b, c, d] = if a.dot(c) > b.dot(d) { [a, b, c, d] } else { [b, c, d, a] };
    let both = half_angle([a, b, c]) * half_angle([a, c, d]);
    2.0 * libm::atan2(both.im.abs(), both.re)
}
