//! Analyses that are made of whole runs, or of a scheme itself.

pub mod card;
pub mod dispersion;
pub mod examination;
pub mod report;
pub mod stability;
pub mod study;
pub mod sweep;
