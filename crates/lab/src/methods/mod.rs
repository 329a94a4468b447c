//! Each method has a folder here.

pub mod fetd;
pub mod fvtd;
pub mod mimetic;
pub mod modes;
pub mod poisson;
