//! Diagnostics: checks of what a scene says against what will be solved. Start at
//! [`CheckedSimulation`], which wraps the set-up of a simulation; `notes.rs` lists the checks.
//!
//! Each thing in a scene either takes effect at about its true size, or gets a note that names it.
//! A warning says that the results may mislead. Every suggested fix has been tried.

mod approximations;
mod checked;
mod contours;
mod fixes;
mod formulas;
mod notes;
mod periodicity;
mod ports;
mod resolution;
mod sampling;
mod shapes;
mod skin;
mod sources;

mod boundaries;
mod units;
mod unused;

pub use self::boundaries::has_staircased_sheets;
pub use self::checked::{CheckedSimulation, checked_domain};
pub use self::fixes::{with_fixes_tried, with_verified_fixes};
pub use self::notes::mesh_notes;
pub use self::ports::port_notes;
pub use self::skin::unresolved_skin;
pub use self::units::{check_step_count, looks_like_hertz};
pub use self::unused::is_on_unused_settings;
