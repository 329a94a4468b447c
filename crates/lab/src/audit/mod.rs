//! Checking what a scene says against what will be solved.
//!
//! Each thing in a scene either takes effect at about its true size, or gets a note that names it.
//! A warning says that the results may mislead. Every fix on offer has been tried.

mod approximations;
mod formulas;
mod offers;
mod resolution;
mod sampling;
mod seams;
mod shapes;
mod sources;
mod survey;
pub mod units;
mod unused;
mod walls;

use curlscope_scene::Scene;

pub use self::offers::{finer, with_tried_offers};
pub use self::resolution::shorter_step;
pub use self::shapes::{is_faithful, region_name, stepped_borders};
pub use self::sources::port_notes;
pub use self::walls::has_stepped_sheets;
use crate::domain::Domain;
use crate::note::Note;
use crate::{Simulation, methods};

/// Of any one kind, no more notes than this are given.
const MOST_OF_A_KIND: usize = 4;

/// What a mesh makes of the scene's shapes.
pub fn mesh_notes(scene: &Scene, domain: &Domain) -> Vec<Note> {
    finished(
        scene,
        domain,
        vec![domain.notes.clone(), shapes::check(scene, domain), walls::check(scene, domain)],
    )
}

/// All that can be said before the run.
pub fn notes(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let problem = simulation.problem();
    let kinds = vec![
        units::check(simulation),
        simulation.on_stopping().into_iter().collect(),
        methods::of(&scene.method).flaws().notes().collect(),
        simulation.never_stable().into_iter().collect(),
        shapes::check(scene, domain),
        walls::check(scene, domain),
        sources::check(simulation),
        formulas::check(simulation),
        seams::check(simulation),
        resolution::check(simulation),
        methods::of(&scene.method).notes(simulation),
        approximations::cut_off_wall(simulation).into_iter().collect(),
        unused::check(scene),
        domain.notes.clone(),
        problem.notes.clone(),
    ];
    finished(scene, domain, kinds)
}

/// One list, with the warnings first.
fn finished(scene: &Scene, domain: &Domain, kinds: Vec<Vec<Note>>) -> Vec<Note> {
    let mut notes = Vec::new();
    for mut kind in kinds {
        kind.sort_by_key(|note| !note.warning);
        let rest = kind.split_off(kind.len().min(MOST_OF_A_KIND));
        notes.append(&mut kind);
        if let Some(first) = rest.first() {
            let keys: Vec<_> = rest.iter().map(|note| note.key.as_str()).collect();
            let text = format!("There is more of the same kind: {}.", keys.join(", "));
            notes.push(Note { warning: first.warning, ..Note::new(text) });
        }
    }
    notes.sort_by_key(|note| !note.warning);
    for note in &mut notes {
        let fixes = std::mem::take(&mut note.fixes).into_iter();
        note.fixes = fixes.filter_map(|fix| offers::tried(scene, domain, fix)).collect();
    }
    notes
}
