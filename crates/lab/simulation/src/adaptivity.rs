//! Adapting the mesh, a round at a time: solve, estimate, mark, refine.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_scene::{Adapt, Dimension, Fix, Result, Scene, brief, edit, rounded};
use curlscope_solvers as solvers;
use curlscope_solvers::degree_of;
use curlscope_solvers::results::Estimate;

use crate::estimate::estimated;
use crate::round::Stop;
use crate::set_up::set_up_after;
use crate::time_loop::Simulation;

/// Adapting has had no room to work if the first mesh held over this share of the last one's unknowns.
pub const MAX_FIRST_SHARE: f64 = 0.5;
/// The share of the unknowns that a coarser first mesh is given.
const ROOMY_FIRST_SHARE: f64 = 0.05;

/// Goes on to the next round. False if adapting has ended, or the scene asks for none.
pub fn refine(simulation: &mut Simulation) -> Result<bool> {
    let Some(round) = simulation.round.as_mut().filter(|round| round.stop.is_none()) else {
        return Ok(false);
    };
    let domain = simulation.domain.refined(&simulation.scene, &round.marked)?;
    if domain.cells.count() > max_cells(&simulation.scene, &domain) {
        round.marked.clear();
        round.stop = Some(Stop::CellLimit);

        return Ok(false);
    }
    let mut next =
        set_up_after(Some(simulation.solver()), &simulation.scene, Rc::new(domain), &mut |_| {})?;
    next.first_unknowns = simulation.first_unknowns;
    next.setup_seconds += simulation.setup_seconds;
    *simulation = next;
    Ok(true)
}

/// The note to give if adapting has ended short of what was asked.
pub fn on_stopping(simulation: &Simulation) -> Option<Note> {
    let adapt = simulation.scene.mesh.adapt?;
    let stop = simulation.round()?.stop?;
    let Estimate { whole, floor, .. } = *estimated(simulation.solver())?;
    let reason = match stop {
        Stop::Tolerance => return None,
        Stop::Unknowns if adapt.tolerance.is_none() => return crowded_start(simulation),
        Stop::Unknowns => format!("at {} unknowns", simulation.unknowns()),
        Stop::CellLimit => format!(
            "at the cell limit, as the next mesh would have over {} cells",
            max_cells(&simulation.scene, &simulation.domain)
        ),
        Stop::RoundOff if whole <= floor => "at round-off".into(),
        Stop::RoundOff => {
            "at round-off, as the cells that hold the error are too small to cut".into()
        }
    };
    let estimate = brief(rounded(whole, 2));
    let note = match adapt.tolerance {
        Some(tolerance) => Note::warning(format!(
            "Adapting stopped {reason}. The estimate is {estimate}, and the tolerance of {} is not met.",
            brief(tolerance)
        )),
        None => Note::new(format!("Adapting stopped {reason}. The estimate is {estimate}.")),
    };
    let degree = degree_of(&simulation.scene)?;
    let can_rise = stop != Stop::RoundOff && degree < 3;
    let higher = Fix::new("Use degree 3", [edit!(method.degree = 3)]);
    Some(note.about("mesh.adapt").suggest_all(can_rise.then_some(higher)))
}

/// Notes a first mesh that left adapting too few unknowns to spend.
fn crowded_start(simulation: &Simulation) -> Option<Note> {
    let (scene, domain) = (&simulation.scene, &simulation.domain);
    let first = simulation.first_unknowns as f64;
    if first < MAX_FIRST_SHARE * simulation.unknowns() as f64 {
        return None;
    }
    let text = format!(
        "The first mesh still holds most of the unknowns, {first} of {}, so adapting has had little room to work, and shows no rate.",
        simulation.unknowns()
    );
    let target = scene.mesh.adapt?.enough_unknowns()? as f64;
    let coarser =
        solvers::coarser(scene, domain.h, Dimension::Two, first / (ROOMY_FIRST_SHARE * target));
    let more = Adapt {
        unknowns: Some((rounded(4.0 * first, 1) as usize).min(1_000_000)),
        tolerance: None,
    };
    let further =
        Fix::new(format!("Adapt to {} unknowns", more.unknowns?), [edit!(mesh.adapt = more)]);
    Some(Note::new(text).about("mesh.adapt").suggest_all([coarser.unwrap_or(further)]))
}

/// The most cells that adapting may reach. A browser has too little memory for the factors of the
/// largest meshes.
fn max_cells(scene: &Scene, domain: &Domain) -> usize {
    let limit = domain.cell_limit();
    let in_browser = solvers::of(&scene.method).cost(Dimension::Two).max_cells as usize;
    if cfg!(target_pointer_width = "32") { limit.min(in_browser) } else { limit }
}
