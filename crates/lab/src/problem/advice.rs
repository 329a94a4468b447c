//! Warnings before a run, and the explanation after one has blown up.

use curlscope_fvtd::{Flux, Stepper};
use serde_json::json;

use crate::domain::Domain;
use crate::error::{brief, rounded};
use crate::note::Note;
use crate::scene::{Method, MethodName, Scene, WallSpec};

const FEW_CELLS: f64 = 10.0;

/// A stepper that amplifies undamped waves at any time step, with a scheme that damps too little.
fn never_stable(method: &Method) -> Option<Note> {
    let (flux, stepper) = (method.flux.name(), method.stepper.name());
    match (method.name, method.flux, method.stepper) {
        (MethodName::Fvtd, Flux::Centred, Stepper::Euler | Stepper::LaxWendroff) => Some(
            Note::warning(format!("The centred flux with {stepper} is unstable: the stepper amplifies every wave, and the flux damps none."))
                .offer("Use leapfrog", json!({ "method.stepper": "leapfrog" })),
        ),
        (MethodName::Fvtd, Flux::Muscl | Flux::TrulyUpwind | Flux::Geometric, Stepper::Euler) => Some(
            Note::warning(format!("The {flux} flux with Euler is unstable: the stepper amplifies smooth waves faster than the flux damps them."))
                .offer("Use Lax-Wendroff", json!({ "method.stepper": "lax-wendroff" })),
        ),
        (MethodName::Mimetic, ..) if method.alpha1 + method.alpha2 < 1.0 - 1e-12 => Some(
            Note::warning("With α₁ + α₂ under 1 the scheme is unstable for every time step.")
                .offer("Use leapfrog", json!({ "method.alpha1": 0, "method.alpha2": 1 })),
        ),
        _ => None,
    }
}

pub fn warnings(scene: &Scene, domain: &Domain) -> Vec<Note> {
    let mut notes: Vec<_> = never_stable(&scene.method).into_iter().collect();
    if !scene.method.is_timed() {
        return notes;
    }
    if scene.walls.values().any(|wall| matches!(wall, WallSpec::Potential { .. })) {
        notes.push(Note::new("Walls held at a potential act as PEC for waves."));
    }
    let shortest = scene
        .sources
        .iter()
        .filter_map(|source| Some(source.signal()?.wavelength))
        .reduce(f64::min);
    let spans = domain
        .measures
        .iter()
        .zip(&domain.materials)
        .map(|(&m, material)| domain.cells.spacing(m) * material.index());
    if let Some(cells) = shortest.map(|wavelength| wavelength / spans.fold(0.0, f64::max))
        && cells < FEW_CELLS - 0.05
    {
        let note = Note::warning(format!(
            "Only {cells:.1} cells a wavelength where the mesh is coarsest; waves need {FEW_CELLS} or more."
        ));
        let finer = rounded(domain.h * cells / 14.0, 2);
        notes.push(if scene.mesh.is_file() {
            note
        } else {
            note.offer(format!("Use h = {}", brief(finer)), json!({ "mesh.h": finer }))
        });
    }
    notes
}

/// Why a run at this Courant number blew up, and what would cure it.
pub fn blow_up(method: &Method, courant: f64) -> Note {
    if let Some(mut note) = never_stable(method) {
        if courant > 0.6 {
            note.fixes[0]
                .set
                .extend([("method.courant".into(), json!(0.5)), ("method.dt".into(), json!(null))]);
            note.fixes[0].label += " at Courant number 0.5";
        }
        return note;
    }
    let safe = rounded(if courant > 0.6 { 0.5 } else { courant / 2.0 }, 2);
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
