//! Gathers the notes of every check into one list.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::Scene;
use curlscope_simulation::{Simulation, on_stopping, unconditional_instability};
use curlscope_solvers as solvers;
use curlscope_solvers::RunFacts;

use crate::{
    approximations, boundaries, contours, fixes, formulas, periodicity, ports, resolution, shapes,
    sources, units, unused,
};

/// Of any one kind, no more notes than this are given.
const MAX_OF_A_KIND: usize = 4;

/// The notes on how well a mesh represents the scene's shapes and boundaries.
pub fn mesh_notes(scene: &Scene, domain: &Domain) -> Vec<Note> {
    let [of_shapes, of_boundaries] = on_geometry(scene, domain);
    finished(scene, domain, vec![domain.notes.clone(), of_shapes, of_boundaries])
}

/// The notes on the shapes, and those on the boundaries.
fn on_geometry(scene: &Scene, domain: &Domain) -> [Vec<Note>; 2] {
    match &domain.boundary {
        Some(mesh) => [contours::unmeshed(scene, mesh), contours::idle_keys(scene, domain, mesh)],
        None => [shapes::check(scene, domain), boundaries::check(scene, domain)],
    }
}

/// Every note that can be given before the run.
pub fn notes(simulation: &Simulation) -> Vec<Note> {
    finished(simulation.scene(), simulation.domain(), by_kind(simulation))
}

/// The notes of each check, with fixes that have not been verified.
fn by_kind(simulation: &Simulation) -> Vec<Vec<Note>> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let problem = simulation.problem();
    let method = solvers::of(&scene.method);
    let run = RunFacts {
        scene,
        domain,
        problem,
        solver: simulation.solver(),
        cost: method.cost(domain.dimension()),
        dt: simulation.dt(),
        start_peak: simulation.start_peak(),
    };
    let [of_shapes, of_boundaries] = on_geometry(scene, domain);
    if domain.boundary.is_some() {
        // The other checks are of how a mesh of the whole domain samples the problem.
        return vec![
            units::check(simulation),
            of_shapes,
            of_boundaries,
            method.notes(&run),
            unused::check(scene),
        ];
    }
    vec![
        units::check(simulation),
        on_stopping(simulation).into_iter().collect(),
        method.defects().notes().collect(),
        unconditional_instability(scene, simulation.courant()).into_iter().collect(),
        of_shapes,
        of_boundaries,
        sources::check(simulation),
        formulas::check(simulation),
        ports::port_notes(scene, &problem.ports),
        simulation.pml_warning().into_iter().collect(),
        periodicity::check(simulation),
        resolution::check(simulation),
        method.notes(&run),
        approximations::cut_off_wall(simulation).into_iter().collect(),
        unused::check(scene),
        domain.notes.clone(),
        problem.notes.clone(),
    ]
}

/// Joins the notes of each check into one list with the warnings first, and verifies their fixes.
fn finished(scene: &Scene, domain: &Domain, kinds: Vec<Vec<Note>>) -> Vec<Note> {
    let count_warnings =
        |kinds: &[Vec<Note>]| kinds.iter().flatten().filter(|note| note.warning).count();
    let warnings = count_warnings(&kinds);
    let mut notes = Vec::new();
    for mut kind in kinds {
        kind.sort_by_key(|note| !note.warning);
        let rest = kind.split_off(kind.len().min(MAX_OF_A_KIND));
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
        // Once an item is removed, the next may have the same warning under the same key.
        let is_unchanged = |fixed: &Simulation| {
            let kinds = if note.warning { by_kind(fixed) } else { Vec::new() };
            kinds.iter().flatten().any(|left| (&left.key, &left.text) == (&note.key, &note.text))
                && count_warnings(&kinds) >= warnings
        };
        note.fixes =
            fixes.filter_map(|fix| fixes::verified(scene, domain, fix, &is_unchanged)).collect();
    }
    notes
}
