//! The largest eigenvalue of a Hermitian positive definite map, by Lanczos's method.

use num_complex::Complex64;

/// The most steps. Even with no gap in the spectrum the error falls as 1 / steps^2, to under 1% here.
const MAX_STEPS: usize = 24;
/// The iteration stops once a step raises the estimate by less than this fraction.
const TOLERANCE: f64 = 1e-5;
/// The fewest steps, which give an eigenvector that the start barely holds time to appear.
const MIN_STEPS: usize = 6;
/// The Krylov space is invariant if orthogonalising leaves under this fraction of a vector.
const BREAKDOWN_TOLERANCE: f64 = 1e-10;
/// The halvings of the interval that holds the tridiagonal matrix's eigenvalue.
const BISECTIONS: usize = 40;

fn norm(x: &[Complex64]) -> f64 {
    x.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

/// The largest eigenvalue of a map on vectors of length n, which overwrites its argument.
pub fn largest_eigenvalue(n: usize, map: &dyn Fn(&mut [Complex64])) -> f64 {
    let mut random = fastrand::Rng::with_seed(1);
    let mut next: Vec<_> =
        (0..n).map(|_| Complex64::new(random.f64() - 0.5, random.f64() - 0.5)).collect();
    let mut previous = vec![Complex64::ZERO; n];
    let mut tridiagonal = Vec::new();
    let mut estimate = 0.0;
    for step in 0..MAX_STEPS.min(n) {
        let length = norm(&next);
        let beta = if step == 0 { 0.0 } else { length };
        if length <= BREAKDOWN_TOLERANCE * estimate {
            break;
        }
        let q: Vec<_> = next.iter().map(|x| x / length).collect();
        next.copy_from_slice(&q);
        map(&mut next);
        let alpha: f64 = q.iter().zip(&next).map(|(q, x)| (q.conj() * x).re).sum();
        (0..n).for_each(|i| next[i] -= alpha * q[i] + beta * previous[i]);
        previous = q;
        tridiagonal.push((alpha, beta));
        let before = std::mem::replace(&mut estimate, largest_of_tridiagonal(&tridiagonal));
        if step >= MIN_STEPS && estimate - before < TOLERANCE * estimate {
            break;
        }
    }
    estimate
}

/// The largest eigenvalue of a symmetric tridiagonal matrix T, given each row's diagonal entry and
/// the one on its left. A shift is above it exactly when every pivot of shift - T is positive.
fn largest_of_tridiagonal(rows: &[(f64, f64)]) -> f64 {
    let mut low = rows.iter().fold(0.0, |most: f64, row| most.max(row.0));
    // Gershgorin's bound: a positive definite matrix has its largest entry on the diagonal.
    let mut high = 3.0 * low;
    for _ in 0..BISECTIONS {
        let shift = low.midpoint(high);
        let mut pivot = 1.0;
        let is_above = rows.iter().all(|&(alpha, beta)| {
            pivot = shift - alpha - beta * beta / pivot;
            pivot > 0.0
        });
        *(if is_above { &mut high } else { &mut low }) = shift;
    }
    high
}
