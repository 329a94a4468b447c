//! Mimetic finite differences, on quadrilaterals, triangles and hexahedra.
//!
//! E is held as e and B as b, on parts of the grid chosen so that the curl R is a sum of
//! differences and div curl = 0 exactly. The second curl is its adjoint in the inner products
//! L (with epsilon) and S (with 1 / mu):
//!
//! ```text
//! db/dt = -R e - k        L de/dt = R' S b - loss e - j
//! ```
//!
//! On a Cartesian grid with leapfrog this is Yee's FDTD, and on triangles it is the algebraic
//! topological method. Start with `two_d/mod.rs` for the
//! operators and boundary conditions, and `alpha.rs` for the time step.
//!
//! References: Hyman and Shashkov, "Mimetic discretizations for Maxwell's equations", J. Comput.
//! Phys. 151 (1999); Yee, IEEE Trans. Antennas Propag. 14 (1966).

mod alpha;
mod engine;
mod gauss;
mod pml;
pub mod three_d;
pub mod two_d;

pub use alpha::Operators;
pub use engine::{Alphas, Engine, Load};

#[cfg(test)]
mod tests;
