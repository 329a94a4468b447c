//! Polynomials on triangles, for the methods of higher order.
//!
//! A reference point (u, v) is in the triangle with corners (0, 0), (1, 0) and (0, 1).

mod basis;
mod gauss;
mod integrals;
mod orthonormal;
mod reference;
mod rule;

pub use basis::{Basis, Table, count};
pub use gauss::gauss;
pub use integrals::{Integrals, side_length, weights};
pub use reference::Reference;
pub use rule::{Rule, Samples};

pub const MOST_DEGREE: usize = 8;

#[cfg(test)]
mod tests;
