//! Whether a starting field repeats as the domain does.

use crate::Simulation;
use crate::note::Note;

/// The share of the field's peak by which it may differ across a seam.
const SLACK: f64 = 0.02;

pub fn check(simulation: &Simulation) -> Option<Note> {
    let domain = simulation.domain();
    let cells = &domain.cells;
    let is_smooth = |&(here, there): &(usize, usize)| {
        domain.materials[cells.facet(here).left] == domain.materials[cells.facet(there).left]
    };
    let pairs = domain.seam_facets().filter_map(|facet| Some((facet, cells.twin(facet)?)));
    let formulas: Vec<_> = simulation.problem().initial.formulas().collect();
    let jumps = |&(here, there): &(usize, usize)| {
        formulas.iter().any(|(_, formula)| {
            let [a, b] = [here, there].map(|facet| formula.at(cells.facet_centre(facet), 0.0));
            (a - b).abs() > SLACK * simulation.start_peak()
        })
    };
    let (facet, _) = pairs.filter(is_smooth).find(jumps).filter(|_| simulation.is_timed())?;
    let scene = simulation.scene();
    let written = [("initial", scene.initial.is_some()), ("exact", scene.exact.is_some())];
    let key = written.into_iter().find(|(_, is_given)| *is_given).map_or("mode", |(key, _)| key);
    let text = format!(
        "The starting field does not repeat as the domain does: it jumps across the periodic wall at {}.",
        domain.place(cells.facet_centre(facet))
    );
    Some(Note::warning(text).about(key))
}
