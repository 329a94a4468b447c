//! Where the panels or the segments are too large for a capacitance to be trusted.

use curlscope_model::domain::Cells;
use curlscope_model::{Note, Reading};
use curlscope_scene::{brief, rounded};

use crate::facts::RunFacts;

/// A capacitance is noted as inaccurate from this estimated relative error.
const MAX_CAPACITANCE_ERROR: f64 = 0.05;
/// Panels that face each other out of line should be no larger than this many times the gap between them.
const MAX_PANEL_IN_GAPS: f64 = 10.0;
/// The gaps are measured from about this many panels.
const SAMPLED_PANELS: usize = 100;

pub fn notes(run: &RunFacts) -> Vec<Note> {
    run.solver
        .warning()
        .into_iter()
        .chain(narrow_gap(run).or_else(|| coarse_capacitance(run)))
        .collect()
}

fn coarse_capacitance(run: &RunFacts) -> Option<Note> {
    let capacitance = run.solver.as_electrostatics()?.capacitance().and_then(Reading::value)?;
    let share = capacitance.uncertainty / capacitance.value;
    let text = format!(
        "On this mesh the capacitance may be out by {}%, to judge by a second mesh.",
        brief(rounded(100.0 * share, 1))
    );
    (share > MAX_CAPACITANCE_ERROR)
        .then(|| Note::new(text).about("mesh.h").suggest_all(run.finer(0.4)))
}

/// Warns of two conductors that are far closer than their panels are wide. Unless the panels are in line, one's
/// charge cannot then mirror the other's.
fn narrow_gap(run: &RunFacts) -> Option<Note> {
    let mesh = run.domain.boundary.as_ref().filter(|mesh| mesh.parts.len() > 1)?;
    let Cells::Embedded(panels) = &run.domain.cells else { return None };
    let centres = mesh.cells.centres();
    let in_gaps = |panel: usize| {
        let others = (0..centres.len()).filter(|&other| mesh.part_of(other) != mesh.part_of(panel));
        let distance = |other: &usize| (centres[*other] - centres[panel]).norm();
        let facing = others.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        let gap = panels.distance(facing, centres[panel]);
        (distance(&facing) > 2.0 * gap).then(|| run.domain.spacing(facing) / gap)
    };
    let sampled = (0..centres.len()).step_by(centres.len().div_ceil(SAMPLED_PANELS));
    let worst =
        sampled.filter_map(in_gaps).reduce(f64::max).filter(|&worst| worst > MAX_PANEL_IN_GAPS)?;
    let text = format!(
        "Two conductors are so close that their panels are {} times as wide as the gap, and are not in line. The capacitance may be far too low.",
        brief(rounded(worst, 2))
    );
    Some(
        Note::warning(text).about("mesh.h").suggest_all(run.finer(MAX_PANEL_IN_GAPS / 2.0 / worst)),
    )
}
