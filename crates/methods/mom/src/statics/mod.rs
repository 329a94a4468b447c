//! Electrostatics: the charge on conductors at given potentials in free space.

mod plane;
mod space;

pub use plane::{ContourCharge, ContourSystem};
pub use space::PanelSystem;
