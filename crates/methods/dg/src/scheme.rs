//! The choices that make up a DG scheme in space.

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Scheme {
    pub degree: usize,
    /// The upwind parameter: from 0 for the centred flux to 1 for the upwind one.
    pub upwinding: f64,
}

impl Scheme {
    /// How many times smaller the CFL limit on the time step is taken to be than at degree 0.
    pub fn step_divisor(&self) -> f64 {
        ((self.degree + 1) * (self.degree + 4)) as f64 / 4.0
    }
}
