//! Scattering in 2D, by conductors, sheets and homogeneous dielectrics.
//!
//! The unknown field is u = Ez; TE is solved as the dual TM problem. In each medium, with the
//! Green's function G = H0(kR) / 4j and the normal n pointing out of the medium,
//!
//! ```text
//! u = u_inc + int (G du/dn' - u dG/dn') dl'
//! ```
//!
//! Taking u and du/dn to the boundary gives two integral equations for the two surface currents:
//!
//! ```text
//! value:       u / 2       + K u - S du/dn  = u_inc          the EFIE in TM, the MFIE in TE
//! derivative:  (du/dn) / 2 - W u - K' du/dn = du_inc/dn      the MFIE in TM, the EFIE in TE
//! ```
//!
//! A conductor takes one of them, or their mean (the CFIE). An interface takes both, each summed
//! over the media on its two sides (PMCHWT). Read `operators.rs` for S, K, K' and W, `basis.rs` for
//! the unknowns, and `assembly.rs` for the matrix.

mod assembly;
mod basis;
mod green;
mod incident;
mod multipole;
mod near_field;
mod operators;
mod problem;
mod sectors;
mod solution;
mod support;

pub use basis::unknowns_for;
pub use problem::{Boundary, Equation, LineCurrent, Medium, Scatterer, Wave};
pub use solution::{Scattering, Traces};
pub use support::unsupported;

#[cfg(test)]
pub(crate) mod tests;
