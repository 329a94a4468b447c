//! Why a run's energy grows, and what would stop it.

use curlscope_scene::{brief, edit, rounded};

use super::Simulation;
use crate::methods;
use crate::note::Note;

/// Every scheme that has a stability limit is within it up to here.
const SAFE_COURANT: f64 = 0.5;

impl Simulation {
    /// A warning, if the scheme amplifies waves at any time step.
    pub(crate) fn never_stable(&self) -> Option<Note> {
        let note = methods::of(&self.scene.method).timing()?.never_stable()?;
        Some(self.within_the_limit(note))
    }

    /// The note, with its fix also shortening a step that may be too long for what it offers.
    pub(super) fn within_the_limit(&self, mut note: Note) -> Note {
        for fix in note.fixes.iter_mut().filter(|_| self.courant > SAFE_COURANT + 0.05) {
            fix.extend([edit!(method.courant = SAFE_COURANT), edit!(method.dt = None)]);
            fix.label += &format!(" at Courant number {SAFE_COURANT}");
        }
        note
    }

    pub(super) fn step_too_long(&self) -> Note {
        let text = format!(
            "Courant number {} is past this scheme's stability limit, so the shortest waves on the mesh grew at every step.",
            brief(self.courant)
        );
        let safe = rounded(if self.courant > 0.6 { SAFE_COURANT } else { self.courant / 2.0 }, 2);
        let shorter = [edit!(method.courant = safe), edit!(method.dt = None)];
        let method = methods::of(&self.scene.method);
        Note::warning(text)
            .offer(format!("Use Courant number {safe}"), shorter)
            .offer_all(method.timing().and_then(|timing| timing.always_stable()))
    }
}
