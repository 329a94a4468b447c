//! A factorised matrix: its solves and its condition number.

use std::marker::PhantomData;

use curlscope_sparse::SolveError;
use num_complex::Complex64;

use super::elimination::factorise;
use super::lanczos::largest_eigenvalue;
use super::matrix::{Matrix, Scalar};
use super::storage::Storage;

/// The factorisation P A = L U, in the memory that held A.
pub struct Lu<T> {
    factors: Factors,
    /// Step k of the elimination exchanged row k with row `pivots[k]`.
    pivots: Vec<usize>,
    scalar: PhantomData<T>,
}

impl<T: Scalar> Lu<T> {
    /// Factorises a matrix with partial pivoting. `progress` is told the fraction done.
    pub fn new(matrix: Matrix<T>, progress: &mut dyn FnMut(f64)) -> Result<Self, SolveError> {
        Self::factorise(matrix, false, progress)
    }

    /// Factorises a symmetric (not Hermitian) matrix from its lower triangle, usually in half the
    /// time of [`Self::new`].
    pub fn symmetric(matrix: Matrix<T>, progress: &mut dyn FnMut(f64)) -> Result<Self, SolveError> {
        Self::factorise(matrix, true, progress)
    }

    fn factorise(
        Matrix { mut storage, .. }: Matrix<T>,
        is_symmetric: bool,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, SolveError> {
        let pivots = factorise(&mut storage, is_symmetric, progress)?;
        Ok(Self { factors: Factors(storage), pivots, scalar: PhantomData })
    }

    /// The number of unknowns.
    pub fn size(&self) -> usize {
        self.pivots.len()
    }

    /// The solution of A x = `right`.
    pub fn solve(&self, right: &[T]) -> Vec<T> {
        assert_eq!(right.len(), self.size());
        let mut x: Vec<Complex64> = right.iter().map(|&value| value.into()).collect();
        self.pivots.iter().enumerate().for_each(|(k, &pivot)| x.swap(k, pivot));
        self.factors.solve(&mut x);
        x.into_iter().map(T::from_complex).collect()
    }

    /// The condition number in the 2-norm, to about 1%. It costs as much as up to a hundred solves.
    pub fn condition(&self) -> f64 {
        self.factors.condition()
    }
}

/// U, and L below the diagonal. L's own diagonal is all ones.
struct Factors(Storage);

impl Factors {
    /// The ratio of the extreme singular values of B = L U, which are those of A.
    fn condition(&self) -> f64 {
        let norm_squared = largest_eigenvalue(self.0.size, &|x| {
            self.multiply(x);
            self.multiply_adjoint(x);
        });
        let inverse_norm_squared = largest_eigenvalue(self.0.size, &|x| {
            self.solve_adjoint(x);
            self.solve(x);
        });
        (norm_squared * inverse_norm_squared).sqrt()
    }

    /// x becomes U^-1 L^-1 x.
    fn solve(&self, x: &mut [Complex64]) {
        let (a, n) = (&self.0, x.len());
        for k in 0..n {
            a.add_column_to(x, k + 1..n, k, -x[k]);
        }
        for k in (0..n).rev() {
            x[k] *= a.get(k, k).finv();
            a.add_column_to(x, 0..k, k, -x[k]);
        }
    }

    /// x becomes L^-H U^-H x.
    fn solve_adjoint(&self, x: &mut [Complex64]) {
        let (a, n) = (&self.0, x.len());
        for k in 0..n {
            x[k] = (x[k] - a.column_dot(x, 0..k, k)) * a.get(k, k).conj().finv();
        }
        for k in (0..n).rev() {
            x[k] -= a.column_dot(x, k + 1..n, k);
        }
    }

    /// x becomes L U x.
    fn multiply(&self, x: &mut [Complex64]) {
        let (a, n) = (&self.0, x.len());
        for k in 0..n {
            a.add_column_to(x, 0..k, k, x[k]);
            x[k] *= a.get(k, k);
        }
        for k in (0..n).rev() {
            a.add_column_to(x, k + 1..n, k, x[k]);
        }
    }

    /// x becomes U^H L^H x.
    fn multiply_adjoint(&self, x: &mut [Complex64]) {
        let (a, n) = (&self.0, x.len());
        for k in 0..n {
            x[k] += a.column_dot(x, k + 1..n, k);
        }
        for k in (0..n).rev() {
            x[k] = a.column_dot(x, 0..k + 1, k);
        }
    }
}
