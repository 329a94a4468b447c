mod inspect;
pub mod solver;
pub mod stability;
mod volumes;
