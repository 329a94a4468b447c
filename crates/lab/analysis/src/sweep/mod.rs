//! A scene's response across a band: S-parameters, reflectance and transmittance, backscatter, or an antenna's impedance.
//!
//! A [`Sweep`] solves each frequency by finite elements or by moments. A [`PulseSweep`] runs the scene's own method on one pulse.

mod files;
mod in_frequency;
mod in_time;
mod notes;
mod point;
mod sources;

pub use self::files::{check_touchstone, csv, file, name, touchstone};
pub use self::in_frequency::Sweep;
pub use self::in_time::PulseSweep;
pub use self::point::{Exact, Kind, MAX_POINTS, Point, Scattered, band};
