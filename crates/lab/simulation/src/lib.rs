//! Running a scene: the time loop, and what is measured on it.
//!
//! Start at [`set_up`], which builds a [`Simulation`], and [`Simulation::step`]. The functions in
//! [`readings`] and [`measure`] compute numbers from its state, [`refine`] adapts its mesh, and
//! [`export`] writes it to files. Front ends set a scene up through `curlscope_diagnostics`, which
//! adds the notes and verifies the fixes.

mod adaptivity;
pub mod broadband;
mod clock;
mod energy_bound;
mod estimate;
pub mod export;
pub mod history;
mod incident;
mod instability;
mod instability_causes;
mod marking;
pub mod measure;
pub mod moments;
pub mod monitor;
mod phasors;
pub mod pml_reflection;
mod pml_return;
mod quantities;
pub mod readings;
mod round;
mod set_up;
mod steady_state;
mod time_loop;
mod time_step;

pub use self::adaptivity::{MAX_FIRST_SHARE, on_stopping, refine};
pub use self::estimate::{ErrorEstimate, estimate};
pub use self::instability_causes::unconditional_instability;
pub use self::phasors::{probe_phasors, steady_space_time};
pub use self::quantities::{mode_shapes, quantities, quantity_grid_function};
pub use self::round::{Round, Stop};
pub use self::set_up::{set_up, set_up_with_progress};
pub use self::time_loop::{Restyling, Simulation};
pub use self::time_step::{step_count, time_step};
