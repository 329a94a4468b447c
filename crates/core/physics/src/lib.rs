//! The problem to be solved, apart from any mesh or method: Maxwell's equations in normalised
//! units.
//!
//! ```text
//! mu dH/dt = -curl E - K        epsilon dE/dt = curl H - sigma E - J        c = 1
//! ```
//!
//! Start with [`Setup`], which is the input of every method: materials, boundary conditions,
//! currents and the PML. [`Formula`] evaluates what a user writes, and [`exact`] has the
//! closed-form solutions that errors are measured against.

mod currents;
pub mod exact;
mod field;
mod flux;
mod formula;
pub mod line;
mod medium;
mod pml;
mod setup;
mod signal;
mod spelling;

pub use currents::Currents;
pub use field::{Component, Field, Polarisation, SampledField};
pub use flux::{Admittance, FluxCoefficients};
pub use formula::{
    Formula, FormulaError, LinearFormula, MAX_NESTING, Sampled, is_built_in_name, is_name,
    names_in, with_names_replaced,
};
pub use medium::{BoundaryCondition, Material};
pub use pml::Pml;
pub use setup::{Incident, PointCurrent, Setup, TotalField};
pub use signal::{Envelope, Signal};
pub use spelling::closest;
