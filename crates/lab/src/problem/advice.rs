//! Why a run's energy grows, and what would stop it.

use curlscope_fvtd::{Flux, Stepper};
use curlscope_scene::{MethodName, MethodSpec, brief, rounded};
use serde_json::json;

use crate::note::Note;

/// Every scheme that has a stability limit is within it up to here.
const SAFE_COURANT: f64 = 0.5;

/// A stepper that amplifies undamped waves at any time step, with a scheme that damps too little.
pub fn never_stable(method: &MethodSpec, courant: f64) -> Option<Note> {
    let (flux, stepper) = (method.flux.name(), method.stepper.name());
    let note = match (method.name, method.flux, method.stepper) {
        (MethodName::Fvtd, Flux::Centred, Stepper::Euler | Stepper::LaxWendroff) => {
            Note::warning(format!("The centred flux with {stepper} is unstable: the stepper amplifies every wave, and the flux damps none."))
                .offer("Use leapfrog", json!({ "method.stepper": "leapfrog" }))
        }
        (MethodName::Fvtd, Flux::Muscl | Flux::TrulyUpwind | Flux::Geometric, Stepper::Euler) => {
            Note::warning(format!("The {flux} flux with Euler is unstable: the stepper amplifies smooth waves faster than the flux damps them."))
                .offer("Use Lax-Wendroff", json!({ "method.stepper": "lax-wendroff" }))
        }
        (MethodName::Mimetic, ..) if method.alpha1 + method.alpha2 < 1.0 - 1e-12 => {
            Note::warning("With α₁ + α₂ under 1 the scheme is unstable for every time step.")
                .offer("Use leapfrog", json!({ "method.alpha1": 0, "method.alpha2": 1 }))
        }
        _ => return None,
    };
    Some(within_the_limit(note, courant))
}

/// The note, with its fix also shortening a step that may be too long for what it offers.
pub fn within_the_limit(mut note: Note, courant: f64) -> Note {
    for fix in note.fixes.iter_mut().filter(|_| courant > SAFE_COURANT + 0.05) {
        fix.set.insert("method.courant".into(), json!(SAFE_COURANT));
        fix.set.insert("method.dt".into(), json!(null));
        fix.label += &format!(" at Courant number {SAFE_COURANT}");
    }
    note
}

pub fn step_too_long(method: &MethodSpec, courant: f64) -> Note {
    let safe = rounded(if courant > 0.6 { SAFE_COURANT } else { courant / 2.0 }, 2);
    let note = Note::warning(format!(
        "Courant number {} is past this scheme's stability limit, so the shortest waves on the mesh grew at every step.",
        brief(courant)
    ))
    .offer(format!("Use Courant number {safe}"), json!({ "method.courant": safe, "method.dt": null }));
    match method.name {
        MethodName::Fetd => note.offer("Use β = 1/4", json!({ "method.beta": 0.25 })),
        MethodName::Mimetic => {
            note.offer("Use Crank-Nicolson", json!({ "method.alpha1": 0.5, "method.alpha2": 0.5 }))
        }
        _ => note,
    }
}
