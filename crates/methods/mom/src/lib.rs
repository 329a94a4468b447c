//! The method of moments. See Harrington, *Field Computation by Moment Methods*, and Peterson, Ray and
//! Mittra, *Computational Methods for Electromagnetics*.
//!
//! There are three solvers: [`scattering`] by cylinders in 2D, thin [`wires`] in 3D, and [`statics`]. Each
//! fills a dense matrix, which [`dense`] factorises. `statics` is the shortest.

pub mod dense;
mod picture;
pub mod scattering;
mod segments;
pub mod statics;
pub mod wires;

pub use picture::MatrixPicture;

/// How the integral equation is discretised.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Testing {
    /// Galerkin's method: the testing functions are the basis functions.
    Galerkin,
    /// Pulse basis functions, with the equation enforced at the centre of each.
    Point,
}

/// Is told how much of a solve is done, from 0 to 1. Filling and factorising both count.
pub type Progress<'a> = &'a mut dyn FnMut(f64);
