//! Whether the mesh and the time step suit the waves in a scene.

use curlscope_scene::PmlSpec;
use std::f64::consts::{PI, TAU};

use curlscope_model::Note;
use curlscope_model::geometry::CsgShape;
use curlscope_physics::{Envelope, Signal};
use curlscope_scene::{Dimension, Edit, Fix, SourceEdit, brief, edit, rounded};
use curlscope_simulation::Simulation;
use curlscope_solvers as solvers;
use curlscope_solvers::{finer, shorter_step};

use crate::shapes::as_sheet;
use crate::skin::unresolved_skin;
use crate::units::is_duration;

/// The rule of thumb for second-order schemes: at ten DOFs a wavelength, the phase velocity is out by about
/// (k h)² / 24, or 1.6%.
const MIN_DOFS_PER_WAVELENGTH: f64 = 10.0;
/// The least number of steps in a period, which leaves an error in time of the same size.
const MIN_STEPS_PER_PERIOD: f64 = 10.0;
/// The DOFs a wavelength that fixes aim for. It is 1.4 times the warning's threshold, so that a new
/// mesh's coarsest cell does not set the warning off again.
const TARGET_DOFS_PER_WAVELENGTH: f64 = 14.0;
/// A count within this of its threshold would be rounded up to it in the message, and passes.
const COUNT_ROUNDING: f64 = 0.05;
/// A cell is tiny if its inradius is this many times under the median. A well-shaped, uniform
/// mesh's vary by about two.
const TINY_CELL_RATIO: f64 = 6.0;
/// The inradius of an ordinary cell over h, at the least. An equilateral triangle's is 0.29, and
/// that of a cube's six tetrahedra 0.21.
const MIN_INRADIUS_OVER_H: f64 = 0.2;
/// A shape is beside a tiny cell if it is within this many of its inradii: about six edges of a
/// well-shaped cell.
const NEARBY_INRADII: f64 = 20.0;

/// The most that a PML's peak damping times dt may be, if it is stepped explicitly. A corner has twice the damping,
/// and Euler's limit is 2.
const MAX_DAMPING_PER_STEP: f64 = 1.0;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    if simulation.is_frequency_domain() {
        return [few_cells, thin_skin].into_iter().filter_map(|check| check(simulation)).collect();
    } else if !simulation.is_time_domain() {
        return Vec::new();
    }
    let checks = [few_cells, few_steps, thin_skin, tiny_cell, stiff_pml];
    checks.into_iter().filter_map(|check| check(simulation)).collect()
}

/// The shortest wavelength that a signal has much of. A short pulse reaches well past its own.
fn shortest_wavelength(signal: Signal) -> f64 {
    match signal.envelope {
        Envelope::Pulse(periods) if !is_duration(periods) => {
            signal.wavelength * (2.0 * periods).min(1.0)
        }
        _ => signal.wavelength,
    }
}

fn fastest_source(simulation: &Simulation) -> Option<(usize, Signal)> {
    let signals = simulation
        .scene()
        .sources
        .iter()
        .enumerate()
        .filter(|(_, source)| !source.is_passive_port())
        .filter_map(|(k, source)| Some((k, source.signal()?)));
    signals.min_by(|a, b| shortest_wavelength(a.1).total_cmp(&shortest_wavelength(b.1)))
}

fn few_cells(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let (k, signal) = fastest_source(simulation)?;
    let cells = shortest_wavelength(signal) / domain.max_transit_time();
    if cells > MIN_DOFS_PER_WAVELENGTH - COUNT_ROUNDING {
        return None;
    }
    let longer = || {
        let stretched = |value: f64| rounded(value * TARGET_DOFS_PER_WAVELENGTH / cells, 3);
        let wavelengths = scene.sources.iter().enumerate().filter_map(|(j, source)| {
            Some(Edit::source(j, SourceEdit::Wavelength(stretched(source.signal()?.wavelength))))
        });
        let end_time = scene.end_time.map(|t| edit!(end_time = stretched(t)));
        Fix::new("Use a wavelength that this mesh can carry", wavelengths.chain(end_time))
    };
    let text = format!(
        "Only {} {} a wavelength where the mesh is coarsest; waves need {MIN_DOFS_PER_WAVELENGTH} or more.",
        brief(rounded(cells, 2).min(9.9)),
        domain.resolution_unit()
    );
    if signal.wavelength / domain.max_transit_time() > MIN_DOFS_PER_WAVELENGTH - COUNT_ROUNDING {
        let key = format!("sources.{k}.pulse");
        let text = format!(
            "The pulse of source {} is so short that it holds waves too fine for this mesh.",
            k + 1
        );
        let note = Note::warning(text)
            .suggest("Make it half a period", [Edit::source(k, SourceEdit::Pulse(0.5))]);
        return Some(
            note.suggest_all(finer(scene, domain, cells / TARGET_DOFS_PER_WAVELENGTH)).about(key),
        );
    }
    Some(Note::warning(text).about(format!("sources.{k}")).suggest_all([
        finer(scene, domain, cells / TARGET_DOFS_PER_WAVELENGTH).unwrap_or_else(longer),
    ]))
}

/// The angular frequency that the time step need not follow.
pub fn carrier(simulation: &Simulation) -> f64 {
    solvers::of(&simulation.scene().method)
        .time_scheme()
        .map_or(0.0, |time_scheme| time_scheme.carrier())
}

fn few_steps(simulation: &Simulation) -> Option<Note> {
    let (k, signal) = fastest_source(simulation)?;

    let period = TAU / (TAU / shortest_wavelength(signal) - carrier(simulation)).abs();
    let steps = period / simulation.dt();
    // Where the step is short enough for the mesh, the mesh is what is wrong.
    if steps > MIN_STEPS_PER_PERIOD - COUNT_ROUNDING
        || simulation.dt() < simulation.domain().max_transit_time()
    {
        return None;
    }
    let text = format!(
        "Only {} time steps a period; waves need {MIN_STEPS_PER_PERIOD} or more.",
        brief(rounded(steps, 2).min(9.9))
    );
    Some(Note::warning(text).about(format!("sources.{k}")).suggest_all([shorter_step(
        simulation.domain(),
        period / 2.0 / TARGET_DOFS_PER_WAVELENGTH,
    )]))
}

/// With no source, the skin depth is taken at about the lowest frequency at which the domain can ring.
fn thin_skin(simulation: &Simulation) -> Option<Note> {
    let domain = simulation.domain();
    let omega = fastest_source(simulation).map_or(PI / domain.size(), |(_, signal)| signal.omega());
    unresolved_skin(simulation.scene(), domain, omega)
}

fn tiny_cell(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    if domain.is_uniform_grid() {
        return None;
    }
    let mut radii: Vec<_> =
        (0..domain.cells.count()).map(|cell| domain.cells.inradius(cell)).collect();
    let step = |cell: &usize| radii[*cell] * domain.materials[*cell].index();
    let cell = (0..radii.len()).min_by(|a, b| step(a).total_cmp(&step(b)))?;
    let smallest = radii[cell];
    let middle = radii.len() / 2;
    // A thin plate can draw most of the cells to itself, so the size asked for counts too.
    let typical = radii.select_nth_unstable_by(middle, f64::total_cmp).1.max(
        MIN_INRADIUS_OVER_H
            * domain.h.min(domain.size() / 4.0)
            * domain.materials[cell].index().recip().min(1.0),
    );
    if scene.method.dt.is_some() || smallest > typical / TINY_CELL_RATIO {
        return None;
    }
    let centre = domain.cells.centre(cell);
    let text = format!(
        "One tiny cell, at {}, sets the time step: it is {} times shorter than an ordinary cell would allow.",
        domain.describe_point(centre),
        brief(rounded(typical / smallest, 2))
    );
    let whole =
        scene.domain.as_ref().and_then(|spec| CsgShape::new(spec, "domain", Dimension::Two).ok());
    let is_beside = |csg: &CsgShape| {
        (centre.sup(&csg.bounds()[0]).inf(&csg.bounds()[1]) - centre).norm()
            < NEARBY_INRADII * smallest
    };
    let mut beside = whole
        .iter()
        .flat_map(CsgShape::primitives)
        .filter(|primitive| primitive.is_hole && is_beside(primitive.csg));
    Some(
        Note::new(text)
            .suggest_all(beside.find_map(|primitive| as_sheet(scene, domain, &primitive))),
    )
}

/// Warns of a PML whose damping is too fast for an explicit step. One that is left to its defaults never is.
fn stiff_pml(simulation: &Simulation) -> Option<Note> {
    let domain = simulation.domain();
    let pml = domain.pml.filter(|_| domain.requirements.explicit_pml_step.is_some())?;
    let longest = MAX_DAMPING_PER_STEP * pml.thickness / pml.strength;
    let text = "This PML's damping is too fast for the time step, and may make the run blow up. A thicker PML, a lower order or a larger design reflection would slow it.";
    (domain.requirements.pml != PmlSpec::default() && simulation.dt() > longest).then(|| {
        Note::warning(text).about("method.pml").suggest_all([shorter_step(domain, longest)])
    })
}
