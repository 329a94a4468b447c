//! Sparse matrices: assembly and products here, factors and dense eigenvalues by faer.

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
