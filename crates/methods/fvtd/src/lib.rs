//! Cell-centred finite volumes in the time domain (FVTD), on line segments, triangles and tetrahedra.
//!
//! Each cell holds the mean of E and H. A reconstruction gives the values on both sides of each
//! edge, a numerical flux makes one value (E*, T*) of the two, and the sum of the fluxes gives the
//! cell's rate of change. The result is a [`curlscope_stepping::Operator`], which any time
//! integrator can step.
//!
//! Start with [`Scheme`] for the choices, and `one_d.rs` for the whole method in brief. Then read `upwind` in `two_d/flux.rs`, and `add_rate` in
//! `two_d/mod.rs`. `tests/new_flux.rs` is a worked example of adding a flux.
//!
//! Reference: LeVeque, *Finite Volume Methods for Hyperbolic Problems* (2002).

mod lanes;
pub mod one_d;
mod scheme;
pub mod three_d;
pub mod two_d;
pub mod user_defined;

pub use scheme::{Flux, Limiter, Scheme, Weights};
pub use user_defined::Trace;

#[cfg(test)]
mod tests;
