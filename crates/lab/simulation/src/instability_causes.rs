//! Why a run's energy grows, and what would stop it.

use curlscope_model::Note;
use curlscope_scene::{BoundaryKind, Edit, Scene, brief, edit, rounded};
use curlscope_solvers as solvers;
use curlscope_solvers::solver::SecondOrder;
use curlscope_solvers::update::UpdateOperator;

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

/// Whether a second-order scheme's step is short enough for the highest frequency on its mesh.
pub(crate) fn is_within_cfl_limit(scene: &Scene, solver: &dyn SecondOrder, dt: f64) -> bool {
    let method = solvers::of(&scene.method);
    let Some(UpdateOperator::ThreeLevel(recurrence)) =
        method.time_scheme().map(|scheme| scheme.update_operator())
    else {
        return false;
    };
    recurrence.limit().is_infinite()
        || solver.highest().is_ok_and(|highest| highest * dt * dt < recurrence.limit())
}

pub(crate) fn amplified_by_pml(scene: &Scene) -> Note {
    let text = "The PML amplifies the field. It does so to a trapped wave whose evanescent tail reaches it, and no time step cures that, however short. Absorbing walls cannot amplify, and moving the PML further away slows the growth.";
    let absorbing = Edit::replace_walls(scene, &[BoundaryKind::Pml], BoundaryKind::Absorbing);
    Note::warning(text).about("walls").suggest("Use absorbing walls", absorbing)
}

/// `courant` is that of the step as it is taken. The note quotes the user's own, which may be a little higher.
pub(crate) fn step_too_long(scene: &Scene, courant: f64) -> Note {
    let asked = if scene.method.dt.is_none() { scene.method.courant } else { courant };
    let text = format!(
        "Courant number {} is past this scheme's CFL limit, so the shortest waves on the mesh grew at every step.",
        brief(asked)
    );
    let safe = rounded(if courant > 0.6 { SAFE_COURANT } else { courant / 2.0 }, 2);
    let shorter = [edit!(method.courant = safe), edit!(method.dt = None)];
    let method = solvers::of(&scene.method);
    Note::warning(text).suggest(format!("Use Courant number {safe}"), shorter).suggest_all(
        method.time_scheme().and_then(|time_scheme| time_scheme.unconditionally_stable()),
    )
}
