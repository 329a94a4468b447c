//! Choosing the time step.

use curlscope_model::domain::Domain;
use curlscope_scene::{LabError, Result, Scene, brief, edit};
use curlscope_solvers as solvers;

const MAX_STEPS: f64 = 1e9;

/// A Courant number within this of 1 is 1, but for round-off.
const SAME_COURANT: f64 = 1e-9;

/// The end time, and the whole number of steps that reach it without exceeding the requested time step. The magic
/// time step of one dimension is exact only as it is, so there the end time gives way instead.
pub fn step_count(scene: &Scene, domain: &Domain) -> (f64, f64) {
    let end_time = scene.end_time.unwrap_or(domain.size());
    let requested = scene.method.dt.unwrap_or(scene.method.courant * domain.unit_courant_step());
    let is_by_spacing = domain.is_1d() && domain.requirements.is_courant_by_spacing;
    if is_by_spacing && (requested / domain.unit_courant_step() - 1.0).abs() < SAME_COURANT {
        let steps = (end_time / requested).round().max(1.0);
        let nearest = steps * domain.unit_courant_step();
        return (if (nearest / end_time - 1.0).abs() < 1e-12 { end_time } else { nearest }, steps);
    }
    (end_time, (end_time / requested - 1e-9).ceil().max(1.0))
}

/// The end time, and the step that lands on it.
pub fn time_step(scene: &Scene, domain: &Domain) -> Result<(f64, f64)> {
    let (end_time, steps) = step_count(scene, domain);
    if steps > MAX_STEPS && solvers::is_time_domain(scene) {
        let message =
            format!("reaching it would take {} steps, past the limit of 1e9", brief(steps));
        let shorter =
            curlscope_scene::rounded(1e4 * domain.unit_courant_step(), 1).min(domain.size());
        return Err(LabError::new("end_time", message).suggest(
            format!("End at t = {}, with the default step", brief(shorter)),
            [edit!(end_time = shorter), edit!(method.dt = None), edit!(method.courant = 0.5)],
        ));
    }
    Ok((end_time, end_time / steps))
}
