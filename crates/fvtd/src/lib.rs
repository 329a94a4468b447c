//! Cell-centred finite volumes in the time domain.
//!
//! An [`Operator`] is the right-hand side L of dq/dt = L q, and a [`Marcher`] steps any of them.

mod lanes;
mod loss;
mod metal;
pub mod plane;
mod scheme;
pub mod solid;
mod stepper;

pub use loss::Loss;
pub use scheme::{Flux, Limiter, Scheme, Weights};
pub use stepper::{Marcher, Operator, Stepper};
