//! What should be known of a scatterer's solution.

use curlscope_model::Note;
use curlscope_model::domain::{BoundaryElements, Domain};
use curlscope_model::problem::PointSource;
use curlscope_scene::{IntegralEquation, MethodSpec, Point, brief, edit, rounded};

use super::scatterer::ScattererSolver;
use super::shared;
use crate::facts::RunFacts;
use crate::solver::MomentSolution;

/// The EFIE or MFIE is checked against the CFIE up to this many unknowns, as that takes a second solve.
const MAX_CHECKED_UNKNOWNS: usize = 2000;
/// A current is in doubt if it differs from the CFIE's by this share.
const MAX_CURRENT_DIFFERENCE: f64 = 0.05;
/// A line current should be at least this share of a segment's length from it.
const MIN_SOURCE_DISTANCE: f64 = 1.0 / 3.0;
/// A probe is on a line current if it is within this fraction of a wavelength.
const ON_SOURCE: f64 = 1e-6;

pub fn notes(run: &RunFacts) -> Vec<Note> {
    let Some(wavelength) = run.problem.signal.map(|signal| signal.wavelength) else {
        return Vec::new();
    };
    [
        shared::long_segments(run, wavelength),
        nothing_to_scatter(run),
        other_equation(run, wavelength),
        closed_sheet(run),
        source_by_boundary(run),
        probe_on_source(run, wavelength),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Warns that a band may cross the interior resonances of the EFIE or the MFIE.
pub fn on_band(spec: &MethodSpec, domain: &Domain) -> Option<Note> {
    let BoundaryElements::Contour(elements) = &domain.boundary.as_ref()?.elements else {
        return None;
    };
    let is_at_risk = spec.equation.unwrap_or_default() != IntegralEquation::Cfie
        && elements.contour.pieces.iter().any(|piece| piece.wall.is_some());
    let text = "The EFIE and the MFIE each fail near the resonances of a closed conductor's inside, and the band's points are not checked for those.";
    is_at_risk.then(|| {
        Note::warning(text)
            .about("method.equation")
            .suggest("Use the CFIE", [edit!(method.equation = IntegralEquation::Cfie)])
    })
}

fn nothing_to_scatter(run: &RunFacts) -> Option<Note> {
    let text = "Nothing here scatters, so there is no current to solve for. The field is the sources' own formula.";
    (run.domain.elements().count() == 0).then(|| Note::new(text))
}

/// Says where the chosen equation has no effect, or gives a current that the CFIE does not bear out.
fn other_equation(run: &RunFacts, wavelength: f64) -> Option<Note> {
    let name = match run.scene.method.equation? {
        IntegralEquation::Cfie => return None,
        IntegralEquation::Efie => "EFIE",
        IntegralEquation::Mfie => "MFIE",
    };
    let BoundaryElements::Contour(elements) = &run.domain.boundary.as_ref()?.elements else {
        return None;
    };
    if elements.contour.pieces.iter().all(|piece| piece.wall.is_none()) {
        let text = "The choice of equation is for closed conductors, and there is none. Sheets take the EFIE, and dielectrics PMCHWT.";
        let has_only_sheets = elements.contour.pieces.iter().all(|piece| piece.sheet.is_some());
        return (name == "MFIE" || !has_only_sheets)
            .then(|| Note::new(text).about("method.equation"));
    }
    let to_cfie = || [edit!(method.equation = IntegralEquation::Cfie)];
    let note = if run.solver.unknowns() > MAX_CHECKED_UNKNOWNS {
        Note::new(format!(
            "The {name} fails near a resonance of a closed conductor's inside, and a matrix this large is not checked for that."
        ))
    } else {
        let combined = run.scene.edited(to_cfie()).ok()?;
        let reference =
            ScattererSolver::new(&combined, run.domain.clone(), wavelength, &mut |_| {}).ok()?;
        let difference = relative_difference(run, run.solver.as_moments()?, &reference);
        if difference.is_nan() || difference < MAX_CURRENT_DIFFERENCE {
            return None;
        }
        Note::warning(format!(
            "The {name}'s current differs from the CFIE's by {}%. The frequency may be near an interior resonance, or the segments too long for this equation.",
            brief(rounded(100.0 * difference, 2))
        ))
    };
    Some(note.about("method.equation").suggest("Use the CFIE", to_cfie()))
}

/// The L2 norm of the difference between two currents, over that of the second.
fn relative_difference(
    run: &RunFacts,
    own: &dyn MomentSolution,
    reference: &dyn MomentSolution,
) -> f64 {
    let cells = run.domain.elements();
    let [mut difference, mut norm] = [0.0; 2];
    for segment in 0..cells.count() {
        let [a, b] = [own, reference].map(|solution| solution.density(segment, 0.5));
        difference += cells.measure(segment) * (a - b).norm_sqr();
        norm += cells.measure(segment) * b.norm_sqr();
    }
    (difference / norm).sqrt()
}

/// Notes a sheet that encloses some space, which has the EFIE's interior resonances.
fn closed_sheet(run: &RunFacts) -> Option<Note> {
    let sheets = || run.domain.walls.iter().filter(|wall| wall.is_sheet);
    sheets().next()?;
    let is_outside = run.domain.connected_to_open_walls();
    let text = "A sheet closes off some space. Near a resonance of that, the EFIE gives a false current and a false field inside, though the far field holds. A hole takes the CFIE, which has no such fault.";
    sheets()
        .any(|wall| !is_outside[run.domain.cells.facet(wall.facet).left])
        .then(|| Note::new(text).about("sheets"))
}

/// Warns of a line current so near a boundary that the current it induces peaks within one segment.
fn source_by_boundary(run: &RunFacts) -> Option<Note> {
    let BoundaryElements::Contour(elements) = &run.domain.boundary.as_ref()?.elements else {
        return None;
    };
    let in_segments = |source: &PointSource| {
        let each = elements
            .contour
            .segments
            .iter()
            .map(|segment| segment.curve.distance(source.at.xy()) / segment.curve.length());
        (source.source, each.fold(f64::INFINITY, f64::min))
    };
    let (k, distance) = run
        .problem
        .points
        .iter()
        .map(in_segments)
        .find(|(_, distance)| *distance < MIN_SOURCE_DISTANCE)?;
    let text = format!(
        "Source {} is much nearer to a boundary than the segments there are long, so the current that it induces is not resolved.",
        k + 1
    );
    Some(Note::warning(text).about(format!("sources.{k}.at")).suggest_all(run.finer(distance)))
}

fn probe_on_source(run: &RunFacts, wavelength: f64) -> Option<Note> {
    let is_on_source = |probe: &Point| {
        run.problem
            .points
            .iter()
            .any(|source| (source.at - probe.position()).xy().norm() < ON_SOURCE * wavelength)
    };
    let k = run.scene.probes.iter().position(is_on_source)?;
    let text = format!(
        "Probe {} is on a line current, where the field is infinite. Its reading means nothing.",
        k + 1
    );
    Some(Note::warning(text).about(format!("probes.{k}")))
}
