//! From a [`curlscope_scene::Scene`] to a [`Simulation`], and everything that is measured on one.

mod audit;
pub mod card;
pub mod dispersion;
pub mod domain;

pub mod export;
mod fields;
pub mod import;
pub mod inspect;
mod linear;
mod marching;
pub mod measure;
pub mod methods;
mod note;
mod problem;
mod reading;
pub mod report;

mod simulation;
mod solver;
pub mod stability;
pub mod study;
pub mod sweep;
mod watchdog;

pub use curlscope_physics::Component;

pub use audit::{mesh_notes, with_tried_offers};
pub use fields::{Errors, Fields, Map, Part, Spot};
pub use note::Note;
pub use reading::Reading;
pub use simulation::{ErrorEstimate, Restyling, Round, Simulation, Stop};
pub use solver::{Capacitance, Capacitances, Line, Resonance, Spectrum};
