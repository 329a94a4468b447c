//! From a scene to a meshed domain, and the problem that is posed on it.

pub mod domain;
pub mod fidelity;
pub mod fields;
pub mod geometry;
pub mod import;
pub mod medium;
mod note;
pub mod problem;
mod reading;
pub mod requirements;

pub use note::Note;
pub use reading::Reading;
