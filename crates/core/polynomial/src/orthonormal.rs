//! Dubiner's polynomials, which are orthonormal in the mean over the reference triangle:
//!
//! ```text
//! P(i)((2u + v - 1) / (1 - v)) (1 - v)^i  x  Jacobi(j, 2i + 1, 0)(2v - 1)
//! ```

use nalgebra::{Vector2, Vector3};

/// A value, then its derivatives along u and v.
pub type Jet = Vector3<f64>;

const ONE: Jet = Jet::new(1.0, 0.0, 0.0);

fn times(a: Jet, b: Jet) -> Jet {
    Jet::new(a.x * b.x, a.x * b.y + a.y * b.x, a.x * b.z + a.z * b.x)
}

/// Legendre's recurrence, multiplied through by (1 - v)^i so that nothing is divided by it.
fn legendre(degree: usize, at: Vector2<f64>) -> Vec<Jet> {
    let across = Jet::new(2.0 * at.x + at.y - 1.0, 2.0, 1.0);
    let width = Jet::new(1.0 - at.y, 0.0, -1.0);
    let mut all = vec![ONE, across];
    for i in 1..degree {
        let n = i as f64;
        let behind = times(times(width, width), all[i - 1]);
        all.push(((2.0 * n + 1.0) * times(across, all[i]) - n * behind) / (n + 1.0));
    }
    all
}

fn jacobi(degree: usize, alpha: f64, v: f64) -> Vec<Jet> {
    let x = Jet::new(2.0 * v - 1.0, 0.0, 2.0);
    let mut all = vec![ONE, ((alpha + 2.0) * x + alpha * ONE) / 2.0];
    for j in 2..=degree {
        let n = j as f64;
        let s = 2.0 * n + alpha;
        let factor = (s - 1.0) * (s * (s - 2.0) * x + alpha * alpha * ONE);
        let behind = 2.0 * (n + alpha - 1.0) * (n - 1.0) * s * all[j - 2];
        all.push((times(factor, all[j - 1]) - behind) / (2.0 * n * (n + alpha) * (s - 2.0)));
    }
    all
}

/// Dubiner's polynomials up to a degree, with their derivatives, at one point.
pub fn orthonormal(degree: usize, at: Vector2<f64>) -> Vec<Jet> {
    let across = legendre(degree, at);
    let mut all = Vec::new();
    for i in 0..=degree {
        let up = jacobi(degree - i, (2 * i + 1) as f64, at.y);
        for j in 0..=degree - i {
            let norm = (((2 * i + 1) * (i + j + 1)) as f64).sqrt();
            all.push(norm * times(across[i], up[j]));
        }
    }
    all
}
