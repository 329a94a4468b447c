//! Analyses that are made of whole runs, or of a scheme itself.

pub mod convergence;
pub mod dispersion;
pub mod examination;
pub mod report;
pub mod report_card;
pub mod stability;
pub mod sweep;
