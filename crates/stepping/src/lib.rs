//! An [`Operator`] is the right-hand side L of dq/dt = L q, and a [`Marcher`] steps any of them.

mod choice;
pub mod lanes;
mod loss;
mod stepper;

pub use choice::Stepper;
pub use loss::Loss;
pub use stepper::{Marcher, Operator};
