//! Thin wires in 3D: the electric field integral equation in mixed-potential form, by Galerkin's method
//! with triangle functions f. With the wire's tangent t, and G = exp(-j k R) / (4 pi R),
//!
//! ```text
//! Z_mn = j eta int int (k t_m . t_n f_m f_n - f_m' f_n' / k) G dl dl'
//! ```
//!
//! and Z I = V. A perfect ground is replaced by the wires' images. Start with [`Antenna`], and then
//! `impedance.rs`. See Gibson, *The Method of Moments in Electromagnetics*, on thin wires.

mod antenna;
mod basis;
mod far_field;
mod gap;
mod impedance;
mod near;
mod nec;
mod phase;
mod segment;
mod sphere;

pub use antenna::{Antenna, Feed, Load};
pub use impedance::FREE_SPACE_IMPEDANCE;
pub use nec::{SeriesLoad, nec_deck};

#[cfg(test)]
mod tests;
