//! Gauss-Legendre and Gauss-Lobatto points on the line from 0 to 1.

use std::f64::consts::PI;

/// The Newton steps for each point. Convergence is quadratic from the Chebyshev-like first guess,
/// so this is a margin; `a_rule_integrates_every_monomial_up_to_its_degree` checks the Gauss
/// points.
const NEWTON_STEPS: usize = 8;

/// The Legendre polynomial P(n) and its derivative, at an x strictly between -1 and 1.
fn legendre(n: usize, x: f64) -> (f64, f64) {
    let mut before = 0.0;
    let mut value = 1.0;
    for k in (0..n).map(|k| k as f64) {
        (before, value) = (value, ((2.0 * k + 1.0) * x * value - k * before) / (k + 1.0));
    }
    (value, n as f64 * (before - x * value) / (1.0 - x * x))
}

/// The n Gauss-Legendre points and weights, which integrate degree 2n - 1 exactly. The weights add
/// up to 1.
pub fn gauss(n: usize) -> Vec<(f64, f64)> {
    let point = |k: usize| {
        let mut x = -(PI * (k as f64 + 0.75) / (n as f64 + 0.5)).cos();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre(n, x);
            x -= value / slope;
        }
        ((1.0 + x) / 2.0, 1.0 / ((1.0 - x * x) * legendre(n, x).1.powi(2)))
    };
    (0..n).map(point).collect()
}

/// The Gauss-Lobatto points: the two ends, and the turning points of P(degree).
pub fn lobatto(degree: usize) -> Vec<f64> {
    let n = degree as f64;
    let inner = |k: usize| {
        let mut x = -(PI * k as f64 / n).cos();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre(degree, x);
            // Legendre's equation gives the second derivative.
            x -= slope * (1.0 - x * x) / (2.0 * x * slope - n * (n + 1.0) * value);
        }
        (1.0 + x) / 2.0
    };
    [0.0].into_iter().chain((1..degree).map(inner)).chain([1.0]).collect()
}
