//! The singular part of the kernel, for segments that are close.
//!
//! The current flows on the wire's surface, so 1/R is averaged round it. For points a distance d apart
//! on the axes of wires of radii a and b, that gives the exact (tubular) kernel
//!
//! ```text
//! K(d) = (1 / pi) int_0^pi dphi / sqrt(d^2 + rho^2),    rho^2 = a^2 + b^2 - 2 a b cos(phi)
//! ```
//!
//! Unlike the reduced kernel, it allows segments shorter than the radius. It is exact along a straight
//! wire, and is used for all pairs. Far away it tends to 1/R, with R^2 = d^2 + a^2 + b^2.

use std::f64::consts::PI;

use curlscope_polynomial::gauss;
use nalgebra::Vector3;

use super::segment::Segment;

/// Beyond this many radii, 1/R is within 4e-5 of K. It is not a round number, and nor is the next, so
/// that round-off does not decide for evenly spaced segments.
const FAR_RADII: f64 = 12.3;
/// Two Gauss points integrate 1/R to 1e-4 on segments whose centres are this many lengths apart.
const FAR_LENGTHS: f64 = 3.3;
/// Beyond this many radii, the midpoint rule with three angles gives K to 3e-5.
const SMOOTH_RADII: f64 = 2.0;
/// The Gauss points in the angle, nearer than [`SMOOTH_RADII`].
const SINGULAR_ANGLES: usize = 8;
/// The Gauss points on each piece of the test segment.
const PIECE_POINTS: usize = 3;
/// A piece is halved while it is longer than this fraction of its centre's distance from a singularity.
const MAX_PIECE: f64 = 0.7;
/// A piece is not halved once it is shorter than this fraction of both the radius and its segment.
const MIN_PIECE: f64 = 0.23;

/// Whether two segments are too close for a plain Gauss rule.
#[inline]
pub fn are_near(a: &Segment, b: &Segment) -> bool {
    let length = a.length.max(b.length);
    let reach = (FAR_LENGTHS * length).max(length + FAR_RADII * a.radius.max(b.radius));
    (a.centre - b.centre).norm_squared() < reach * reach
}

pub struct NearIntegrals {
    wavenumber: f64,
    piece_rule: Vec<(f64, f64)>,
    /// Rules round the wire for singular, smooth and distant points: each 1 - cos(phi), and its weight.
    angle_rules: [Vec<(f64, f64)>; 3],
}

impl NearIntegrals {
    pub fn new(wavenumber: f64) -> Self {
        let versine = |phi: f64| 2.0 * libm::sin(phi / 2.0).powi(2);
        let midpoints = |n: u32| {
            let n_angles = f64::from(n);
            (0..n)
                .map(|k| (versine(PI * (f64::from(k) + 0.5) / n_angles), 1.0 / n_angles))
                .collect()
        };
        // The substitution phi = pi u^3 smooths the logarithm at phi = 0.
        let substitute = |(u, weight): (f64, f64)| (versine(PI * u.powi(3)), 3.0 * u * u * weight);
        let singular = gauss(SINGULAR_ANGLES).into_iter().map(substitute).collect();
        let angle_rules = [singular, midpoints(3), midpoints(1)];
        Self { wavenumber, piece_rule: gauss(PIECE_POINTS), angle_rules }
    }

    /// The error of a Gauss rule in the means of N_i N_j exp(-j k R) / R over two segments, where N_0
    /// and N_1 are the linear shape functions. It all comes from the terms 1/R - k^2 R / 2, which are
    /// not smooth.
    pub fn correction(
        &self,
        test: &Segment,
        source: &Segment,
        rule: &[(f64, f64)],
    ) -> [[f64; 2]; 2] {
        let mut means = [[0.0; 2]; 2];
        let mut add = |u: f64, weight: f64, inner: [f64; 2]| {
            for j in 0..2 {
                means[0][j] += weight * (1.0 - u) * inner[j];
                means[1][j] += weight * u * inner[j];
            }
        };
        let closest = source.line.at(test.line.closest_approach(&source.line)[1]);
        let singularities = [source.line.start, source.line.end, closest];
        let shortest = MIN_PIECE * test.length.min(test.radius.max(source.radius));
        let (mut start, mut width) = (0.0, 1.0);
        while start < 1.0 {
            let (centre, length) = (test.line.at(start + width / 2.0), width * test.length);
            let is_close = |p: &Vector3<f64>| length > MAX_PIECE * (p - centre).norm();
            if length > shortest && width > f64::EPSILON && singularities.iter().any(is_close) {
                width /= 2.0;
                continue;
            }
            for &(t, weight) in &self.piece_rule {
                let u = start + t * width;
                add(u, weight * width, self.source_means(test.line.at(u), test.radius, source));
            }
            start += width;
            // After the second half of a piece, go on with pieces of that size.
            while width < 1.0 && (start / (2.0 * width)).fract() == 0.0 {
                width *= 2.0;
            }
        }
        let radii = test.radius.powi(2) + source.radius.powi(2);
        for &(u, test_weight) in rule {
            for &(v, weight) in rule {
                let r = ((test.line.at(u) - source.line.at(v)).norm_squared() + radii).sqrt();
                let kernel = 1.0 / r - self.wavenumber.powi(2) * r / 2.0;
                add(u, -test_weight * weight, [(1.0 - v) * kernel, v * kernel]);
            }
        }
        means
    }

    /// The means of N_j (1/R - k^2 R / 2) over the source's surface, from a point on a wire of some
    /// radius. The integrals along the source are in closed form.
    fn source_means(&self, p: Vector3<f64>, radius: f64, source: &Segment) -> [f64; 2] {
        let offset = source.line.start - p;
        // z runs along the source from the foot of the perpendicular from p.
        let z0 = offset.dot(&source.tangent);
        let z1 = z0 + source.length;
        let across = offset.cross(&source.tangent).norm_squared();
        let radii = (across + z0.max(-z1).max(0.0).powi(2)).sqrt() / radius.max(source.radius);
        let rule = usize::from(radii > SMOOTH_RADII) + usize::from(radii > FAR_RADII);
        let half_k2 = self.wavenumber.powi(2) / 2.0;
        let (mut integral, mut moment) = (0.0, 0.0);
        for &(versine, weight) in &self.angle_rules[rule] {
            let rho2 =
                across + (radius - source.radius).powi(2) + 2.0 * radius * source.radius * versine;
            let (r0, r1) = ((z0 * z0 + rho2).sqrt(), (z1 * z1 + rho2).sqrt());
            // For negative z, z + R is found as rho^2 / (R - z), which does not cancel.
            let z_plus_r = |z: f64, r: f64| if z < 0.0 { rho2 / (r - z) } else { z + r };
            let of_inverse = libm::log(z_plus_r(z1, r1) / z_plus_r(z0, r0));
            let of_r = (z1 * r1 - z0 * r0 + rho2 * of_inverse) / 2.0;
            let rise = source.length * (z0 + z1) / (r0 + r1);
            integral += weight * (of_inverse - half_k2 * of_r);
            moment += weight * rise * (1.0 - half_k2 * (r0 * r0 + r0 * r1 + r1 * r1) / 3.0);
        }
        let rising = (moment - z0 * integral) / source.length;
        [(integral - rising) / source.length, rising / source.length]
    }
}
