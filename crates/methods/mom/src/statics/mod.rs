//! Electrostatics: the charge on conductors at given potentials in free space.

mod space;

pub use space::PanelSystem;
