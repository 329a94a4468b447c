//! Gauss quadrature, with which fields are projected onto edges and faces.

/// The Gauss points along an edge for the initial field. Six start div B at round-off, where the
/// midpoint alone would start it near 1e-2.
pub const INITIAL_GAUSS_POINTS: usize = 6;
/// How far inside a cell, relative to its size, a field that jumps at its side is read. It is a
/// margin over round-off.
pub const INSIDE_CELL: f64 = 1e-12;
/// The Newton steps for each point. Convergence is quadratic from the first guess, so this is a
/// margin.
const NEWTON_STEPS: usize = 8;

/// Gauss-Legendre points on (0, 1), with weights that add up to 1.
pub fn gauss(n: usize) -> Vec<(f64, f64)> {
    let legendre = |x: f64| {
        let mut before = 0.0;
        let mut value = 1.0;
        for k in (1..=n).map(|k| k as f64) {
            (before, value) = (value, ((2.0 * k - 1.0) * x * value - (k - 1.0) * before) / k);
        }
        (value, n as f64 * (x * value - before) / (x * x - 1.0))
    };
    let point = |i: usize| {
        let mut x = (std::f64::consts::PI * (i as f64 + 0.75) / (n as f64 + 0.5)).cos();
        for _ in 0..NEWTON_STEPS {
            let (value, slope) = legendre(x);
            x -= value / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * legendre(x).1.powi(2)))
    };
    (0..n).map(point).collect()
}
