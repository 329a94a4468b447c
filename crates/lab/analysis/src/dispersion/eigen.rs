//! Eigenvalues of Bloch's matrices.

use curlscope_scene::Result;
use curlscope_sparse::{SolveError, eigenvalues, outer_eigenvalues};
use nalgebra::{DMatrix, DVector};
use num_complex::Complex64;

const ARNOLDI_STEPS: usize = 20;
/// The cosine of the angle between two vectors that have little in common. Where a wave mixes evenly
/// with its own reflection from the lattice, it is still 0.7.
const UNLIKE: f64 = 0.6;
/// Arnoldi's method has found an invariant subspace if orthogonalising leaves under this share of a vector.
const BREAKDOWN: f64 = 1e-11;
/// A vector is an eigenvector if its relative residual is under this.
const MAX_RESIDUAL: f64 = 1e-7;

/// A complex matrix as a real map on the real and imaginary parts side by side. Its eigenvalues are
/// the matrix's own and their conjugates, which belong to the same waves going the other way.
fn on_parts(matrix: &DMatrix<Complex64>) -> impl Fn(&[f64]) -> Vec<f64> {
    |parts| {
        let vector =
            DVector::from_fn(matrix.ncols(), |i, _| Complex64::new(parts[2 * i], parts[2 * i + 1]));
        (&*matrix * vector).iter().flat_map(|value| [value.re, value.im]).collect()
    }
}

/// Every eigenvalue of a matrix, with its conjugate.
pub fn all(matrix: &DMatrix<Complex64>) -> Result<Vec<Complex64>, SolveError> {
    eigenvalues(2 * matrix.nrows(), on_parts(matrix))
}

/// The eigenvalues of the largest magnitude, with their conjugates.
pub fn outer(matrix: &DMatrix<Complex64>) -> Result<Vec<Complex64>, SolveError> {
    let mut values = outer_eigenvalues(2 * matrix.nrows(), 100, on_parts(matrix))?;
    let radius = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
    values.retain(|value| value.norm() > 0.8 * radius);
    Ok(values)
}

fn shifted(matrix: &DMatrix<Complex64>, shift: Complex64) -> DMatrix<Complex64> {
    matrix - DMatrix::from_diagonal_element(matrix.nrows(), matrix.nrows(), shift)
}

/// The eigenvalue whose vector is most like a given one, if any is much like it. It is sought around `near`, by Arnoldi's method
/// on the inverse of the shifted matrix, starting from that vector.
pub fn most_like(
    matrix: &DMatrix<Complex64>,
    wanted: &DVector<Complex64>,
    near: Complex64,
) -> Result<Option<Complex64>, SolveError> {
    let factors = shifted(matrix, near).lu();
    let most = ARNOLDI_STEPS.min(matrix.nrows());
    let mut basis = vec![wanted.normalize()];
    let mut reduced = DMatrix::zeros(most, most);
    for step in 0..most {
        let mut next = factors.solve(&basis[step]).ok_or(SolveError::NotConverged)?;
        let length = next.norm();
        // Twice, as little is left after the first time but rounding.
        for (row, vector) in basis.iter().enumerate().chain(basis.iter().enumerate()) {
            let part = vector.dotc(&next);
            next -= vector * part;
            reduced[(row, step)] += part;
        }
        if step + 1 == most || next.norm() < BREAKDOWN * length {
            break;
        }
        reduced[(step + 1, step)] = next.norm().into();
        basis.push(next.normalize());
    }

    let size = basis.len();
    let reduced = reduced.view((0, 0), (size, size)).into_owned();
    // The first vector of the basis is the wanted one, so an eigenvector's first part is its likeness.
    // The values come with their conjugates, which leave a residual and are like nothing.
    let likeness = |value: Complex64| {
        let nearly_singular = shifted(&reduced, value * (1.0 + 1e-11)).lu();
        let first = DVector::from_fn(size, |i, _| Complex64::from(f64::from(i == 0)));
        let vector = nearly_singular.solve(&first).and_then(|once| nearly_singular.solve(&once));
        let is_eigenvector = |vector: &DVector<Complex64>| {
            (&reduced * vector - vector * value).norm()
                < MAX_RESIDUAL * value.norm() * vector.norm()
        };
        vector.filter(is_eigenvector).map_or(0.0, |vector| vector[0].norm() / vector.norm())
    };
    let values = all(&reduced)?;
    let best =
        values.iter().map(|&value| (likeness(value), value)).max_by(|a, b| a.0.total_cmp(&b.0));
    Ok(best.filter(|&(likeness, _)| likeness > UNLIKE).map(|(_, value)| near + value.inv()))
}
