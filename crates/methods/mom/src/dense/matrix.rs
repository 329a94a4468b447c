//! A square matrix to be filled.

use std::marker::PhantomData;

use curlscope_sparse::SolveError;
use num_complex::Complex64;

use super::storage::Storage;
use crate::picture::MatrixPicture;

/// The type of a matrix's entries: `f64` or `Complex64`.
pub trait Scalar: Copy + Into<Complex64> {
    const IS_COMPLEX: bool;
    fn from_complex(value: Complex64) -> Self;
}

impl Scalar for f64 {
    const IS_COMPLEX: bool = false;
    fn from_complex(value: Complex64) -> Self {
        value.re
    }
}

impl Scalar for Complex64 {
    const IS_COMPLEX: bool = true;
    fn from_complex(value: Complex64) -> Self {
        value
    }
}

/// A square matrix, stored by columns: fill it with the row in the inner loop.
pub struct Matrix<T> {
    pub(super) storage: Storage,
    scalar: PhantomData<T>,
}

impl<T: Scalar> Matrix<T> {
    /// A matrix of zeros, or [`SolveError::TooLarge`] if there is no memory for it.
    pub fn zeros(size: usize) -> Result<Self, SolveError> {
        Ok(Self { storage: Storage::zeros(size, T::IS_COMPLEX)?, scalar: PhantomData })
    }

    /// The number of rows, and of columns.
    pub fn size(&self) -> usize {
        self.storage.size
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> T {
        T::from_complex(self.storage.get(row, column))
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: T) {
        self.storage.set(row, column, value.into());
    }

    #[inline]
    pub fn add(&mut self, row: usize, column: usize, value: T) {
        self.storage.set(row, column, self.storage.get(row, column) + value.into());
    }

    /// Makes the matrix symmetric, by copying its lower triangle to its upper.
    pub fn mirror_lower_triangle(&mut self) {
        self.storage.mirror(0..self.size());
    }

    pub fn picture(&self) -> MatrixPicture {
        self.storage.picture()
    }
}
