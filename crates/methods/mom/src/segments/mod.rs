//! Integrals over the segments of a contour in 2D, which scattering and statics share.

pub mod element;
pub mod placement;
pub mod quadrature;
