//! Eigenvalues of a linear map that is known only by its action.

use faer::{Mat, Side};
use num_complex::Complex64;

use crate::error::SolveError;
use crate::matrix::{Matrix, add_scaled, dot};

/// Arnoldi's method has found an invariant subspace, and stops, if orthogonalising leaves under
/// this fraction of a vector. It is a margin over round-off.
const BREAKDOWN_TOLERANCE: f64 = 1e-10;

fn of_columns(columns: &[Vec<f64>]) -> Result<Vec<Complex64>, SolveError> {
    let n = columns.len();
    let largest = columns.iter().flatten().fold(0.0, |most: f64, value| most.max(value.abs()));
    if columns.iter().flatten().any(|value| !value.is_finite()) {
        return Err(SolveError::NotConverged);
    }
    if largest == 0.0 {
        return Ok(vec![Complex64::ZERO; n]);
    }
    let matrix = Mat::from_fn(n, n, |i, j| columns[j].get(i).map_or(0.0, |value| value / largest));
    let values = matrix.eigenvalues().map_err(|_| SolveError::NotConverged)?;
    Ok(values.into_iter().map(|value| value * largest).collect())
}

/// All the eigenvalues of a map, from its dense matrix. For a few hundred unknowns.
pub fn eigenvalues(
    n: usize,
    mut map: impl FnMut(&[f64]) -> Vec<f64>,
) -> Result<Vec<Complex64>, SolveError> {
    let unit = |j: usize| (0..n).map(|i| f64::from(i == j)).collect::<Vec<_>>();
    of_columns(&(0..n).map(|j| map(&unit(j))).collect::<Vec<_>>())
}

/// All the eigenvalues of a symmetric matrix, ascending. For a few hundred unknowns.
pub fn symmetric_eigenvalues(matrix: &Matrix) -> Result<Vec<f64>, SolveError> {
    let mut dense = Mat::zeros(matrix.rows(), matrix.rows());
    matrix.entries().for_each(|(i, j, value)| dense[(i, j)] = value);
    let eigen = dense.self_adjoint_eigen(Side::Lower).map_err(|_| SolveError::NotConverged)?;
    Ok((0..matrix.rows()).map(|k| eigen.S()[k]).collect())
}

/// The Ritz values after `steps` steps of Arnoldi's method. Those at the rim of the spectrum are
/// accurate.
pub fn outer_eigenvalues(
    n: usize,
    steps: usize,
    mut map: impl FnMut(&[f64]) -> Vec<f64>,
) -> Result<Vec<Complex64>, SolveError> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut x = map(&(0..n).map(|_| random.f64() - 0.5).collect::<Vec<_>>());
    let mut basis: Vec<Vec<f64>> = Vec::new();
    let mut columns: Vec<Vec<f64>> = Vec::new();
    let mut norm = dot(&x, &x).sqrt();
    let mut before = 0.0;
    while basis.len() < steps.min(n) && norm > BREAKDOWN_TOLERANCE * before {
        basis.push(x.iter().map(|value| value / norm).collect());
        x = map(&basis[basis.len() - 1]);
        before = dot(&x, &x).sqrt();
        let mut column = Vec::with_capacity(basis.len() + 1);
        for vector in &basis {
            let part = dot(vector, &x);
            add_scaled(&mut x, -part, vector);
            column.push(part);
        }
        norm = dot(&x, &x).sqrt();
        column.push(norm);
        columns.push(column);
    }
    of_columns(&columns)
}
