//! Sparse linear algebra for the implicit methods and eigenproblems.
//!
//! Start with [`Matrix`], in compressed sparse rows. [`Factor`] and [`ComplexSymmetric`] solve with
//! faer's factorisations, [`Pencil`] solves K x = lambda M x by block Lanczos, and
//! [`outer_eigenvalues`] is Arnoldi's method.
//!
//! Reference: Saad, *Numerical Methods for Large Eigenvalue Problems* (2011).

mod blocks;
mod complex;
mod error;
mod factor;
mod matrix;
mod memory;
mod pencil;
mod product;
mod spectrum;

pub use blocks::Blocks;
pub use complex::ComplexSymmetric;
pub use error::SolveError;
pub use factor::Factor;
pub use matrix::{Assembly, Matrix, PeriodicConstraint, add_scaled, dot};
pub use memory::{available_memory, check_room};
pub use pencil::{Eigenpairs, Pencil};
pub use product::add_product;
pub use spectrum::{eigenvalues, outer_eigenvalues, symmetric_eigenvalues};

#[cfg(test)]
mod tests;
