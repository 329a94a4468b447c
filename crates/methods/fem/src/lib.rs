//! Finite elements on triangles.

mod element;
mod errors;
pub mod estimate;
pub mod helmholtz;
pub mod modes;
mod newmark;
pub mod poisson;
mod quadrature;
mod skin;
mod space;
mod walls;

pub use errors::{Errors, energy_beyond_chords, energy_error, errors};
pub use newmark::{Newmark, Timing};
pub use space::Space;
