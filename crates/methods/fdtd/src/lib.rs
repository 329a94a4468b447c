//! The finite-difference time-domain method (FDTD): Yee's scheme on a uniform grid, in 1D, 2D and 3D.
//!
//! Each component of E is sampled at the middles of the cells' edges, and each of H at the middles of their
//! faces, half a step earlier. Every derivative in the two curls is then a central difference:
//!
//! ```text
//! H(n + 1/2) = H(n - 1/2) - (dt / mu) (curl E(n) + K)
//! E(n + 1)   = decay E(n) + gain (curl H(n + 1/2) - J)
//! ```
//!
//! In 1D and 2D the differences along the missing axes are left out, and so are the other polarisation's
//! components.
//!
//! Start with `layout.rs` for where the samples are, and `update.rs` for these two lines. [`Yee::step`] then
//! adds the sources, the PML and periodic boundaries, each as a correction to a few samples.
//!
//! References: Yee, IEEE Trans. Antennas Propag. 14 (1966); Taflove and Hagness, *Computational
//! Electrodynamics* (3rd edition, 2005).

mod coefficients;
mod currents;
mod incident_line;
mod layout;
mod operators;
mod pml;
mod sampling;
mod start;
mod total_field;
mod update;
mod yee;

pub use coefficients::MaterialRow;
pub use layout::{Difference, Layout};
pub use operators::Operators;
pub use sampling::{ExactSamples, Part};
pub use yee::Yee;
