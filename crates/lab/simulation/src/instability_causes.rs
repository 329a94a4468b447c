//! Why a run's energy grows, and what would stop it.

use curlscope_model::Note;
use curlscope_scene::{Scene, brief, edit, rounded};
use curlscope_solvers as solvers;

/// A Courant number that is within the CFL limit of every built-in scheme that has one.
const SAFE_COURANT: f64 = 0.5;

/// A warning, if the scheme amplifies waves at any time step.
pub fn unconditional_instability(scene: &Scene, courant: f64) -> Option<Note> {
    let note = solvers::of(&scene.method).time_scheme()?.unconditional_instability()?;
    Some(within_the_limit(courant, note))
}

/// The note, with its fix also shortening a step that may be too long for what it offers.
pub(crate) fn within_the_limit(courant: f64, mut note: Note) -> Note {
    for fix in note.fixes.iter_mut().filter(|_| courant > SAFE_COURANT + 0.05) {
        fix.extend([edit!(method.courant = SAFE_COURANT), edit!(method.dt = None)]);
        fix.label += &format!(" at Courant number {SAFE_COURANT}");
    }
    note
}

pub(crate) fn step_too_long(scene: &Scene, courant: f64) -> Note {
    let text = format!(
        "Courant number {} is past this scheme's stability limit, so the shortest waves on the mesh grew at every step.",
        brief(courant)
    );
    let safe = rounded(if courant > 0.6 { SAFE_COURANT } else { courant / 2.0 }, 2);
    let shorter = [edit!(method.courant = safe), edit!(method.dt = None)];
    let method = solvers::of(&scene.method);
    Note::warning(text).suggest(format!("Use Courant number {safe}"), shorter).suggest_all(
        method.time_scheme().and_then(|time_scheme| time_scheme.unconditionally_stable()),
    )
}
