//! Cell-centred finite volumes in the time domain.

mod lanes;
pub mod plane;
mod scheme;
pub mod solid;
pub mod typed;

pub use scheme::{Flux, Limiter, Scheme, Weights};

#[cfg(test)]
mod tests;
