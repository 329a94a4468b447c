//! Dense matrices, real or complex, and their LU factorisation in place.
//!
//! Fill a [`Matrix`], and hand it to [`Lu`]. See Golub and Van Loan, *Matrix Computations*, chapter 3.

mod elimination;
mod lanczos;
mod lu;
mod matrix;
mod storage;

use num_complex::Complex64;

pub use lu::Lu;
pub use matrix::{Matrix, Scalar};

pub type RealMatrix = Matrix<f64>;
pub type ComplexMatrix = Matrix<Complex64>;
pub type RealLu = Lu<f64>;
pub type ComplexLu = Lu<Complex64>;

#[cfg(test)]
mod tests;
