//! Analyses that are made of whole runs, or of a scheme itself. This is the top layer of the lab.
//!
//! Start at [`report::run_to_end`], which runs a scene and gathers its readings.
//! [`convergence::Study`] repeats that on finer meshes, [`stability`] computes the CFL limit, and
//! [`dispersion`] finds the speed and damping of plane waves. [`parameter_sweep`] repeats a run over
//! a parameter's range, and [`sweep`] finds S-parameters over a band. [`homework`] marks a class's
//! hand-ins, each of which answers a sheet of [`exercise`]s.
//!
//! Richardson extrapolation and its error bars are discussed in Roache, *Verification and
//! Validation in Computational Science and Engineering* (1998). Stability regions are in Hairer and
//! Wanner, *Solving Ordinary Differential Equations II*.

pub mod convergence;
pub mod csv;
pub mod dispersion;
pub mod examination;
pub mod exercise;
pub mod homework;
pub mod parameter_sweep;
pub mod readings;
pub mod report;
pub mod report_card;
pub mod stability;
pub mod sweep;
