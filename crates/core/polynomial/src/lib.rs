//! Polynomial bases and quadrature on triangles and on line segments, for DG and finite elements.
//!
//! A reference point (u, v) is in the triangle with corners (0, 0), (1, 0) and (0, 1).
//!
//! Start with [`Basis`] and [`Rule`]. [`Reference`] gives a cell's mass and stiffness matrices.
//! [`LineElement`] is all three in 1D.
//!
//! Reference: Hesthaven and Warburton, *Nodal Discontinuous Galerkin Methods* (2008), section 6.1.

mod basis;
mod gauss;
mod integrals;
mod line;
mod orthonormal;
mod reference;
mod rule;

pub use basis::{Basis, Table, count};
pub use gauss::gauss;
pub use integrals::{Integrals, side_length, weights};
pub use line::{Lagrange, LineElement};
pub use reference::Reference;
pub use rule::{Rule, Samples};

pub const MAX_DEGREE: usize = 8;

#[cfg(test)]
mod tests;
