//! Checking what a scene says against what will be solved.
//!
//! Each thing in a scene either takes effect at about its true size, or gets a note that names it.
//! A warning says that the results may mislead. Every fix on offer has been tried.

mod approximations;
mod checked;
mod formulas;
mod notes;
mod offers;
mod resolution;
mod sampling;
mod seams;
mod shapes;
mod sources;

mod units;
mod unused;
mod walls;

pub use self::checked::{CheckedSimulation, checked_domain};
pub use self::notes::mesh_notes;
pub use self::offers::with_tried_offers;
pub use self::sources::port_notes;
pub use self::units::check_step_count;
pub use self::walls::has_stepped_sheets;
