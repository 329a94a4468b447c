//! Finite elements on triangles.

mod element;
pub mod modes;
mod newmark;
pub mod poisson;
mod quadrature;
mod skin;

pub use element::Element;
pub use newmark::{Newmark, Timing};
