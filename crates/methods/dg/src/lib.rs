//! Nodal discontinuous Galerkin (DG) on triangles, and in `one_d.rs` on a line. The code is written for TM's (Hx, Hy, Ez); TE
//! runs as its dual.
//!
//! Each cell holds polynomials, by their values at its nodes. With T = nx Hy - ny Hx, and E* and T*
//! the fluxes of finite volumes, every basis function w gives
//!
//! ```text
//! int mu dHx/dt w      = -int dEz/dy w             - sides ny (E* - E) w
//! int mu dHy/dt w      =  int dEz/dx w             + sides nx (E* - E) w
//! int epsilon dEz/dt w =  int (dHy/dx - dHx/dy) w  + sides    (T* - T) w
//! ```
//!
//! At degree 0 only the sides are left, and that is Godunov's scheme.
//!
//! Start with `cell.rs`, which is these equations for one cell, and `flux.rs`. `straight.rs` is the
//! fast kernel for straight cells, and [`DgOperator`] puts the right-hand side together.
//!
//! Reference: Hesthaven and Warburton, *Nodal Discontinuous Galerkin Methods* (2008), chapter 6.

mod cell;
mod flux;
mod inspect;
mod layout;
mod one_d;
mod operator;
mod pml;
mod sampling;
mod scheme;
mod sources;
mod straight;

pub use inspect::{Examination, SideValues};
pub use one_d::LineGalerkin;
pub use operator::DgOperator;
pub use scheme::Scheme;
