//! Sparse linear algebra for the implicit methods and eigenproblems.
//!
//! Start with [`Matrix`], in compressed sparse rows. [`Factor`] and [`ComplexSymmetric`] solve with
//! faer's factorisations, [`Pencil`] solves K x = lambda M x by block Lanczos, and
//! [`outer_eigenvalues`] is Arnoldi's method.
//!
//! Reference: Saad, *Numerical Methods for Large Eigenvalue Problems* (2011).

mod blocks;
mod complex;
mod factor;
mod matrix;
mod pencil;
mod spectrum;

pub use blocks::Blocks;
pub use complex::ComplexSymmetric;
pub use factor::Factor;
pub use matrix::{Assembly, Matrix, Tie, add_scaled, dot};
pub use pencil::{Eigenpairs, Pencil};
pub use spectrum::{eigenvalues, outer_eigenvalues};

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum SolveError {
    #[error("the system of equations is singular, or holds numbers too large to work with")]
    Singular,
    #[error("the factor of the matrix would take over {0} GB; use a coarser mesh")]
    TooLarge(usize),
    #[error("the eigenvalues did not converge")]
    NotConverged,
}

#[cfg(test)]
mod tests;
