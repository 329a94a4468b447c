//! A problem that every method poses only roughly, however fine the mesh.

use curlscope_scene::Dimension;
use std::collections::HashSet;

use curlscope_model::Note;
use curlscope_model::domain::BoundaryFacet;
use curlscope_model::problem::{admits_incident_wave, plane_wave};
use curlscope_physics::{BoundaryCondition, Polarisation};
use curlscope_scene::{BoundaryKind, Edit};
use curlscope_simulation::Simulation;
use curlscope_solvers as solvers;

/// A wave meets a wall head on if the cosine of its angle of incidence is over this: within 0.8°.
const HEAD_ON_COSINE: f64 = 0.9999;
/// A wave runs along a wall if that cosine is under this: within 0.06°.
const GRAZING_COSINE: f64 = 1e-3;
/// A direction is along one axis if its other component is under this, which allows for the
/// rounding of cos 90°.
const AXIS_TOLERANCE: f64 = 1e-9;

/// Warns of a plane wave on a wall that runs out through an open side, as if it went on for ever.
pub fn cut_off_wall(simulation: &Simulation) -> Option<Note> {
    if !solvers::has_waves(simulation.scene()) || simulation.domain().dimension() != Dimension::Two
    {
        return None;
    }
    let scene = simulation.scene();
    let domain = simulation.domain();
    let cells = &simulation.domain().cells;
    let mut sources = scene.sources.iter().enumerate();
    let (k, wave) =
        sources.find_map(|(k, source)| Some((k, plane_wave(scene, domain, source)?)))?;
    let nodes_of = |wall: &BoundaryFacet| cells.facet(wall.facet).nodes.to_vec();
    let open: HashSet<u32> =
        domain.walls.iter().filter(|wall| admits_incident_wave(wall)).flat_map(nodes_of).collect();
    let is_tm = scene.polarisation == Polarisation::Tm;
    let is_cut_off = |wall: &&BoundaryFacet| {
        let normal = cells.area_vector(wall.facet).xy().normalize();
        let facing = normal.dot(&wave.direction).abs();
        // The PML carries a conductor on well enough for Ez that meets it head on.
        let is_carried_on = domain.pml.is_some()
            && is_tm
            && wall.kind == BoundaryCondition::Pec
            && facing > HEAD_ON_COSINE;
        !admits_incident_wave(wall)
            && facing > GRAZING_COSINE
            && !is_carried_on
            && nodes_of(wall).iter().any(|node| open.contains(node))
    };
    domain.walls.iter().find(is_cut_off)?;

    let note = Note::warning(
        "A wall runs out through an open side, and the plane wave lights it only that far. So it acts as a finite plate: its ends diffract, and the wave gets round them.",
    );
    let mirror = if is_tm { BoundaryKind::Pmc } else { BoundaryKind::Pec };
    let label = "Make the sides mirrors";
    let note = if wave.direction.y.abs() < AXIS_TOLERANCE {
        note.suggest(label, [Edit::wall("top", mirror), Edit::wall("bottom", mirror)])
    } else if wave.direction.x.abs() < AXIS_TOLERANCE {
        note.suggest(label, [Edit::wall("left", mirror), Edit::wall("right", mirror)])
    } else {
        note
    };
    Some(note.about(format!("sources.{k}")))
}
