//! Lagrange elements on a line, with consistent mass matrices.
//!
//! [`LineSpace`] numbers the DOFs and assembles. The wave equation's weak form is in `wave.rs`, and is solved at
//! one frequency in `helmholtz.rs` and in time in `newmark.rs`.

mod helmholtz;
mod newmark;
mod poisson;
mod space;
mod wave;

pub use self::helmholtz::LineHelmholtz;
pub use self::newmark::LineNewmark;
pub use self::poisson::LinePoisson;
pub use self::space::LineSpace;
pub use self::wave::WaveMatrices;
