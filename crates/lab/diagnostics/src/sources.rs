//! Whether each source drives the field as written, and each probe reads it.

use curlscope_model::Note;
use curlscope_model::problem::PointSource;
use curlscope_physics::{Envelope, Polarisation, Signal};
use curlscope_scene::{
    Axis, BoundaryKind, Edit, Fix, Point, Scene, Source, SourceEdit, brief, describe_length, edit,
    rounded,
};
use curlscope_simulation::Simulation;
use curlscope_simulation::monitor::locate_probes;
use curlscope_solvers as solvers;
use nalgebra::Vector3;

use crate::units::is_frequency;

/// A source has begun once its envelope reaches this fraction of its peak, or a thousandth of its
/// power.
const MIN_ENVELOPE: f64 = 0.03;
/// A static charge is noted from this share of the oscillating one. The default ramp leaves under 1%.
const MAX_STATIC_CHARGE: f64 = 0.02;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let problem = simulation.problem();
    if !solvers::has_waves(scene) {
        return Vec::new();
    }
    let mut notes: Vec<_> =
        problem.points.iter().filter_map(|source| point(simulation, source)).collect();
    notes.extend(problem.points.iter().filter_map(|source| static_charge(simulation, source)));
    for (k, source) in scene
        .sources
        .iter()
        .enumerate()
        .filter(|(_, source)| simulation.is_time_domain() && !source.is_passive_port())
    {
        notes.extend(source.signal().and_then(|signal| late(simulation, k, signal)));
    }
    notes.extend(plane_wave(simulation));
    notes.extend(probes(simulation));
    notes.extend(probe_in_source(simulation));
    notes
}

fn removal(scene: &Scene, k: usize) -> Fix {
    Fix::new("Remove the source", [Edit::without_source(scene, k)])
}

fn point(simulation: &Simulation, source: &PointSource) -> Option<Note> {
    let domain = simulation.domain();
    let cells = &simulation.domain().cells;
    let k = source.source;
    let holders = domain.find_all(source.at);
    let is_on_sheet = domain.walls.iter().any(|wall| {
        let gap = (source.at - cells.facet_centre(wall.facet))
            .dot(&cells.area_vector(wall.facet).normalize());
        wall.is_sheet
            && holders.len() > 1
            && holders.contains(&cells.facet(wall.facet).left)
            && gap.abs() < 1e-9 * domain.size()
    });
    let trouble = if source.is_in_metal {
        "is inside a good conductor, from which next to nothing gets out"
    } else if source.is_shorted {
        "is on a wall, where its image cancels it: it drives no field"
    } else if is_on_sheet {
        "is on a sheet, and drives only one side of it"
    } else {
        return None;
    };
    let key = format!("sources.{k}.at");
    let inside: [f64; 3] = cells.centre(source.cell).map(|x| rounded(x, 6)).into();
    let fix = if source.is_in_metal {
        removal(simulation.scene(), k)
    } else {
        Fix::new(
            "Move it off the wall",
            [Edit::source(k, SourceEdit::At(Point(inside[..cells.dimension().axes()].into())))],
        )
    };
    Some(Note::warning(format!("Source {} {trouble}.", k + 1)).about(key).suggest_all([fix]))
}

/// Warns of a probe that lies within a point source's smoothing.
fn probe_in_source(simulation: &Simulation) -> Option<Note> {
    let (scene, domain) = (simulation.scene(), simulation.domain());
    let probes = locate_probes(scene, domain).ok()?;
    let (k, source, distance) = probes.iter().enumerate().find_map(|(k, probe)| {
        let sources = simulation.problem().points.iter();
        let mut distances = sources
            .map(|source| (k, source, (domain.image_near(probe.at, source.at) - source.at).norm()));
        distances.find(|&(_, source, distance)| distance < source.reach)
    })?;
    let text = format!(
        "Probe {} lies inside source {}, which this mesh spreads over about {} each way. The true field grows without bound towards a point source, and the probe's reading does not.",
        k + 1,
        source.source + 1,
        describe_length(rounded(source.reach, 2), scene.unit)
    );
    let finer =
        (distance > 0.0).then(|| solvers::finer(scene, domain, 0.55 * distance / source.reach));
    Some(Note::warning(text).about(format!("probes.{k}")).suggest_all(finer.flatten()))
}

/// Notes a point source whose current does not add up to zero, so that it leaves a static dipole behind.
/// A current out of the plane carries no charge, and in a lossy medium an electric one drains away.
fn static_charge(simulation: &Simulation, point: &PointSource) -> Option<Note> {
    let (domain, k) = (simulation.domain(), point.source);
    let source = &simulation.scene().sources[k];
    let is_in_plane = domain.is_3d()
        || !(domain.is_1d() || matches!(source, Source::Point { axis: Axis::Z, .. }));
    let is_electric = domain.is_3d() || simulation.scene().polarisation == Polarisation::Te;
    let drains = is_electric && domain.materials[point.cell].sigma > 0.0;
    let signal =
        source.signal().filter(|_| simulation.is_time_domain() && is_in_plane && !drains)?;
    let share = signal.static_share();
    if share < MAX_STATIC_CHARGE {
        return None;
    }
    let (cause, key, label, change) = match signal.envelope {
        Envelope::Pulse(_) => {
            ("so short a pulse, at this phase,", "phase", "Use phase 0", SourceEdit::Phase(0.0))
        }
        _ => ("so short a ramp", "ramp", "Ramp it over 3 periods", SourceEdit::Ramp(3.0)),
    };
    let text = format!(
        "With {cause} source {} leaves a static charge behind, of {}% of the charge that it moves in each period. That offsets the field near it for good.",
        k + 1,
        brief(rounded(100.0 * share, 2))
    );
    Some(
        Note::new(text)
            .about(format!("sources.{k}.{key}"))
            .suggest(label, [Edit::source(k, change)]),
    )
}

/// Warns of a source that has hardly begun when the run ends.
fn late(simulation: &Simulation, k: usize, signal: Signal) -> Option<Note> {
    let scene = simulation.scene();
    let end = simulation.end_time();
    let has_begun =
        end > signal.start_up() / 2.0 || signal.envelope().at(Vector3::zeros(), end) > MIN_ENVELOPE;
    if has_begun
        || is_frequency(simulation, k)
        || (end < crate::units::MIN_END_TIME * simulation.domain().unit_courant_step()
            && !scene.has_unit_at("end_time"))
    {
        return None;
    }
    let later = rounded(signal.start_up() + 2.0 * simulation.domain().size(), 2);
    let text =
        format!("Source {} has hardly begun by the end time, {}.", k + 1, scene.describe_time(end));
    Some(
        Note::warning(text).about(format!("sources.{k}")).suggest(
            format!("Run on to {}", scene.describe_time(later)),
            [edit!(end_time = later)],
        ),
    )
}

/// Warns of a plane wave that nothing scatters. With a PML only the scattered field is computed,
/// and that is zero.
fn plane_wave(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let k = scene.sources.iter().position(|source| matches!(source, Source::PlaneWave { .. }))?;
    let is_idle = domain.pml.is_some()
        && simulation.problem().exact.is_none()
        && simulation.problem().unmeasured.is_some();
    let text = "Nothing here scatters the plane wave. With a PML only the scattered wave is computed, so this is the wave's formula, and no scheme's result.";
    is_idle.then(|| {
        Note::warning(text).about(format!("sources.{k}")).suggest(
            "Use absorbing walls",
            Edit::replace_walls(scene, &[BoundaryKind::Pml], BoundaryKind::Absorbing),
        )
    })
}

fn probes(simulation: &Simulation) -> Option<Note> {
    let scene = simulation.scene();
    let domain = simulation.domain();
    let points = locate_probes(scene, domain).ok()?;
    let k = points.iter().position(|point| domain.in_pml(point.at))?;
    let others: Vec<_> = scene
        .probes
        .iter()
        .zip(&points)
        .filter(|(_, point)| !domain.in_pml(point.at))
        .map(|(probe, _)| probe.clone())
        .collect();
    let text = format!("Probe {} is in the PML, where the field is being damped away.", k + 1);
    Some(
        Note::warning(text)
            .about(format!("probes.{k}"))
            .suggest("Remove the probe", [edit!(probes = others)]),
    )
}
