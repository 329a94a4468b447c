//! Choosing the time step.

use curlscope_scene::{Result, Scene, SceneError, brief, edit};

use crate::audit::units;
use crate::domain::Domain;
use crate::methods;
use crate::note::Note;

const MOST_STEPS: f64 = 1e9;
/// Past this many, a run that is long only because of a number in SI units is refused.
const MOST_MISTAKEN_STEPS: f64 = 1e6;

/// The end time, and the step that lands on it.
pub(crate) fn time_step(scene: &Scene, domain: &Domain) -> Result<(f64, f64)> {
    let end_time = scene.end_time.unwrap_or(domain.size());
    let unit_step = domain.unit_step();
    let steps = (end_time / scene.method.dt.unwrap_or(scene.method.courant * unit_step) - 1e-9)
        .ceil()
        .max(1.0);
    if !methods::is_timed(scene) || steps <= MOST_MISTAKEN_STEPS {
        return Ok((end_time, end_time / steps));
    }
    if let Some(Note { key, text, fixes, .. }) =
        units::materials(scene).or(units::times(scene, unit_step).pop())
    {
        let message = format!("{text} As it stands, the run would take {} steps.", brief(steps));
        return Err(SceneError { fixes, ..SceneError::new(key, message) });
    }
    if steps > MOST_STEPS {
        let message =
            format!("reaching it would take {} steps, past the limit of 1e9", brief(steps));
        let shorter = curlscope_scene::rounded(1e4 * unit_step, 1).min(domain.size());
        return Err(SceneError::new("end_time", message).offer(
            format!("End at t = {}, with the default step", brief(shorter)),
            [edit!(end_time = shorter), edit!(method.dt = None), edit!(method.courant = 0.5)],
        ));
    }
    Ok((end_time, end_time / steps))
}
