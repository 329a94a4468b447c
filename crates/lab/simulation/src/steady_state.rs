//! What is kept of a solve at one frequency.

use curlscope_model::Reading;
use curlscope_model::fields::{Errors, Fields};
use curlscope_solvers::results::ScatteringMatrix;

/// The steps in a period, for someone who steps through one.
pub const STEPS_IN_PERIOD: f64 = 24.0;

pub struct SteadyState {
    /// The total field at time 0, and a quarter of a period on.
    pub parts: [Fields; 2],
    pub energy: f64,
    pub errors: Option<Errors>,
    /// The S-matrix, if there are ports. The reason for withholding it is only a clause.
    pub scattering: Option<Reading<ScatteringMatrix>>,
}
