//! An [`Operator`] is the right-hand side L of dq/dt = L q, and a [`Marcher`] steps any of them.

mod choice;
mod exponential;
pub mod lanes;
mod loss;
mod order;
mod stepper;
mod tableau;

pub use choice::{Stepper, Stepping};
pub use loss::Loss;
pub use order::Order;
pub use stepper::{Marcher, Operator};
pub use tableau::{MOST_STAGES, Tableau};
