//! Finite elements on triangles: continuous Lagrange elements of any degree, and Nédélec elements
//! for modes.
//!
//! Start with [`Space`], which numbers the DOFs and assembles matrices, and then [`poisson`], the
//! simplest problem. [`helmholtz`] solves at one frequency, [`modes`] finds resonances, [`Newmark`]
//! steps in time, and [`estimate`] gives a posteriori errors. `boundary.rs` has the wave equation's
//! boundary conditions. [`one_d`] has the same four problems on a line, and is the shortest to read.
//!
//! Reference: Jin, *The Finite Element Method in Electromagnetics* (3rd edition, 2014).

mod boundary;
mod element;
mod errors;
pub mod estimate;
pub mod helmholtz;
pub mod modes;
mod newmark;
pub mod one_d;
pub mod poisson;
mod quadrature;
mod skin;
mod space;

pub use errors::{Errors, energy_beyond_chords, energy_error, errors};
pub use newmark::{Newmark, Timing};
pub use space::Space;
