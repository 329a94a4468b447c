//! Whether each source drives the field as written, and each probe reads it.

use curlscope_model::Note;
use curlscope_model::problem::{PointSource, Port, PortMismatch};
use curlscope_physics::Signal;
use curlscope_scene::{BoundaryKind, Edit, Fix, Point, Scene, Source, SourceEdit, edit, rounded};
use curlscope_simulation::Simulation;
use curlscope_simulation::monitor::locate_probes;
use curlscope_solvers as solvers;
use nalgebra::Vector3;

use crate::units::is_frequency;

/// A source has begun once its envelope reaches this fraction of its peak, or a thousandth of its
/// power.
const MIN_ENVELOPE: f64 = 0.03;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    let scene = simulation.scene();
    let problem = simulation.problem();
    if !solvers::has_waves(scene) {
        return Vec::new();
    }
    let mut notes: Vec<_> =
        problem.points.iter().filter_map(|source| point(simulation, source)).collect();
    notes.extend(port_notes(scene, &problem.ports));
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
    notes
}

pub fn port_notes(scene: &Scene, ports: &[Port]) -> Vec<Note> {
    ports.iter().filter_map(|each| port(scene, each)).collect()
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

fn port(scene: &Scene, port: &Port) -> Option<Note> {
    let k = port.source;
    let key = format!("sources.{}", port.source);
    let (trouble, fix) = match port.misfit? {
        PortMismatch::Ends(ends) => {
            let [from, to] = ends.map(|end| {
                [end.x, end.y]
                    .map(|x| if x.abs() < 1e-12 * port.mode.width() { 0.0 } else { rounded(x, 10) })
            });
            let fix = Fix::new(
                "Fit it to the guide",
                [Edit::source(k, SourceEdit::From(from)), Edit::source(k, SourceEdit::To(to))],
            );
            ("does not run from one wall of its guide to the other", fix)
        }
        PortMismatch::NoGuide => ("does not lie square across a guide", removal(scene, k)),
        PortMismatch::UnlikePlates => {
            ("has PEC at one end and PMC at the other", removal(scene, k))
        }
        PortMismatch::PartlyFilled => ("crosses more than one material", removal(scene, k)),
    };
    let text = format!(
        "The port, source {}, {trouble}, so what it launches is not the guide's mode.",
        k + 1
    );
    Some(Note::warning(text).about(key).suggest_all([fix]))
}

/// Warns of a source that has hardly begun when the run ends.
fn late(simulation: &Simulation, k: usize, signal: Signal) -> Option<Note> {
    let scene = simulation.scene();
    let end = simulation.end_time();
    let has_begun =
        end > signal.start_up() / 2.0 || signal.envelope().at(Vector3::zeros(), end) > MIN_ENVELOPE;
    if has_begun
        || is_frequency(simulation, signal.wavelength)
        || end < crate::units::MIN_END_TIME * simulation.domain().unit_courant_step()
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
    let text = "Nothing here scatters the plane wave. With a matched layer only the scattered wave is computed, so this is the wave's formula, and no scheme's result.";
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
    let text =
        format!("Probe {} is in the matched layer, where the field is being damped away.", k + 1);
    Some(
        Note::warning(text)
            .about(format!("probes.{k}"))
            .suggest("Remove the probe", [edit!(probes = others)]),
    )
}
