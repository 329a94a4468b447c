//! Product Gauss rules on a quadrilateral, with as many points each way as a singularity nearby needs.

use curlscope_polynomial::gauss;
use nalgebra::Vector3;

/// The relative error that a rule is chosen for.
const TOLERANCE: f64 = 1e-5;
/// The most points of a plain Gauss rule. A closer singularity gets the clustered rule.
const MAX_POINTS: usize = 7;
/// The points of the clustered rule.
const CLUSTERED_POINTS: usize = 10;

type Rule = Vec<(f64, f64)>;

pub struct Quadrature {
    /// Gauss rules from two points up, each with the least distance of a singularity, in side lengths.
    plain: Vec<(f64, Rule)>,
    /// A rule whose points cluster at both ends, where a panel's potential goes as x log x.
    clustered: Rule,
}

impl Quadrature {
    pub fn new() -> Self {
        // The error of n points is rho^(-2 n), where the ellipse through the singularity, with its foci
        // at the interval's ends, has a minor semi-axis of (rho - 1 / rho) / 4.
        let plain = |n: usize| {
            let rho = libm::pow(TOLERANCE, -0.5 / n as f64);
            ((rho - 1.0 / rho) / 4.0, gauss(n))
        };
        let cluster =
            |(t, weight): (f64, f64)| (t * t * (3.0 - 2.0 * t), 6.0 * t * (1.0 - t) * weight);
        Self {
            plain: (2..=MAX_POINTS).map(plain).collect(),
            clustered: gauss(CLUSTERED_POINTS).into_iter().map(cluster).collect(),
        }
    }

    fn rule(&self, side: f64, distance: f64) -> &Rule {
        let enough = self.plain.iter().find(|(least, _)| distance >= least * side);
        enough.map_or(&self.clustered, |(_, rule)| rule)
    }

    /// The integral over a flat convex quadrilateral of a function that is smooth within some distance
    /// of it. Two of the corners may be equal.
    pub fn integrate(
        &self,
        [a, b, c, d]: [Vector3<f64>; 4],
        distance: f64,
        f: impl Fn(Vector3<f64>) -> f64,
    ) -> f64 {
        let along = self.rule((b - a).norm().max((c - d).norm()), distance);
        let across = self.rule((d - a).norm().max((c - b).norm()), distance);
        let mut sum = 0.0;
        for &(u, u_weight) in along {
            let (near, far) = (a + (b - a) * u, d + (c - d) * u);
            let [near_jacobian, far_jacobian] =
                [b - a, c - d].map(|side| side.cross(&(far - near)).norm());
            for &(v, v_weight) in across {
                let jacobian = near_jacobian + (far_jacobian - near_jacobian) * v;
                sum += u_weight * v_weight * jacobian * f(near + (far - near) * v);
            }
        }
        sum
    }
}
