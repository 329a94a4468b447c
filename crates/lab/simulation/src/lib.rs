//! A scene, running.

mod advice;
mod clock;
mod estimate;
pub mod export;
mod growth;
mod harmonic;
mod incident;
mod maps;
mod marking;
pub mod measure;
pub mod monitor;
pub mod readings;
mod round;
mod rounds;
mod set_up;
mod steady;
mod step;
mod time_loop;
mod watchdog;

pub use self::advice::never_stable;
pub use self::estimate::{ErrorEstimate, estimate};
pub use self::harmonic::probe_phasors;
pub use self::maps::{quantities, quantity_map, resonance_maps};
pub use self::round::{Round, Stop};
pub use self::rounds::{on_stopping, refine};
pub use self::set_up::set_up;
pub use self::step::{step_count, time_step};
pub use self::time_loop::{Restyling, Simulation};
