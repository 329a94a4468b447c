//! Explicit time integration of dq/dt = L q, for the method of lines.
//!
//! An [`Operator`] is the right-hand side L, and a [`TimeIntegrator`] steps any of them. Start with `step`
//! in `stepper.rs`. [`Tableau`] finds the order and stability polynomial of any Runge-Kutta method,
//! and `loss.rs` integrates conductivity exponentially. [`lanes`] is the SIMD type of the kernels.
//!
//! References: Hairer, Nørsett and Wanner, *Solving Ordinary Differential Equations I* (1993); Shu
//! and Osher, J. Comput. Phys. 77 (1988), for SSP-RK3; Hochbruck and Ostermann, "Exponential
//! integrators", Acta Numerica 19 (2010).

mod choice;
mod exponential;
pub mod lanes;
mod loss;
mod operator;
mod order;
mod stepper;
mod tableau;
mod trial;

pub use choice::{Stepper, Stepping};
pub use operator::{Loss, Operator};
pub use order::Order;
pub use stepper::TimeIntegrator;
pub use tableau::{MAX_STAGES, Tableau};
pub use trial::Evaluation;
