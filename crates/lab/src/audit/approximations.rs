//! Problems that a method poses only roughly, however fine the mesh or nearly so.

use std::collections::HashSet;

use curlscope_physics::{Polarisation, Wall};
use curlscope_scene::MethodName;
use serde_json::json;

use super::resolution::{carrier, shorter_step};
use super::shapes::region_name;
use crate::Simulation;
use crate::domain::WallFacet;
use crate::note::Note;
use crate::problem::{is_way_in, plane_wave};

pub fn check(simulation: &Simulation) -> Vec<Note> {
    let checks = [cut_off_wall, resistive_film, aliased_probes];
    checks.into_iter().filter_map(|check| check(simulation)).collect()
}

/// A plane wave on a wall that runs out through an open side, as if it went on for ever.
fn cut_off_wall(simulation: &Simulation) -> Option<Note> {
    let (scene, domain, cells) =
        (simulation.scene(), simulation.domain(), &simulation.domain().cells);
    let mut sources = scene.sources.iter().enumerate();
    let (k, wave) =
        sources.find_map(|(k, source)| Some((k, plane_wave(scene, domain, source)?)))?;
    let nodes_of = |wall: &WallFacet| cells.facet(wall.facet).nodes.to_vec();
    let open: HashSet<u32> =
        domain.walls.iter().filter(|wall| is_way_in(wall)).flat_map(nodes_of).collect();
    let is_tm = scene.polarisation == Polarisation::Tm;
    let is_cut_off = |wall: &&WallFacet| {
        let normal = cells.area_vector(wall.facet).xy().normalize();
        let facing = normal.dot(&wave.direction).abs();
        // The layer carries a conductor on well enough for Ez that meets it head on.
        let is_carried_on =
            domain.layer.is_some() && is_tm && wall.kind == Wall::Pec && facing > 0.9999;
        !is_way_in(wall)
            && facing > 1e-3
            && !is_carried_on
            && nodes_of(wall).iter().any(|node| open.contains(node))
    };
    domain.walls.iter().find(is_cut_off)?;

    let note = Note::warning(
        "A wall runs out through an open side, and the plane wave lights it only that far. So it acts as a finite plate: its ends diffract, and the wave gets round them.",
    );
    let mirror = if is_tm { "pmc" } else { "pec" };
    let label = "Make the sides mirrors";
    let note = if wave.direction.y.abs() < 1e-9 {
        note.offer(label, json!({ "walls.top": mirror, "walls.bottom": mirror }))
    } else if wave.direction.x.abs() < 1e-9 {
        note.offer(label, json!({ "walls.left": mirror, "walls.right": mirror }))
    } else {
        note
    };
    Some(note.about(format!("sources.{k}")))
}

/// H jumps across a lossy film, and an upwind flux damps that jump on top of the film's own loss.
fn resistive_film(simulation: &Simulation) -> Option<Note> {
    let (scene, domain, cells) =
        (simulation.scene(), simulation.domain(), &simulation.domain().cells);
    if scene.method.name != MethodName::Fvtd || scene.regions.iter().all(|own| own.sigma == 0.0) {
        return None;
    }
    let clear = (0..cells.count()).filter(|&cell| domain.materials[cell].sigma == 0.0);
    let surface: HashSet<u32> = clear.flat_map(|cell| cells.corners(cell).to_vec()).collect();
    let is_in_film = |&cell: &usize| {
        let material = &domain.materials[cell];
        (0.05..5.0).contains(&(material.sigma * cells.inradius(cell) / material.admittance()))
            && cells.corners(cell).iter().any(|node| surface.contains(node))
    };
    let is_film = |&k: &usize| {
        let own = (0..cells.count()).filter(|&cell| domain.owners[cell] == Some(k as u8));
        10 * own.clone().filter(is_in_film).count() > 9 * own.count()
    };
    let k = (0..scene.regions.len()).find(is_film)?;
    let text = format!(
        "Finite volumes may misjudge the loss in {}, a resistive film only a cell or two thick, by 10% or more.",
        region_name(scene, k)
    );
    let mimetic = json!({ "method.name": "mimetic", "mesh.kind": null });
    let note = Note::warning(text).about(format!("regions.{k}.sigma"));
    Some(if scene.mesh.is_file() {
        note.offer("Use finite elements", json!({ "method.name": "fetd" }))
    } else {
        note.offer("Use mimetic differences", mimetic)
    })
}

/// The envelope allows long steps, but probes record the real field.
fn aliased_probes(simulation: &Simulation) -> Option<Note> {
    let quarter_period = std::f64::consts::FRAC_PI_2 / carrier(simulation);
    if simulation.scene().probes.is_empty() || simulation.dt() < 1.01 * quarter_period {
        return None;
    }
    let text = "With under four steps in a period of the carrier, a probe's record is aliased, and the peaks of its spectrum may be false.";
    Some(
        Note::warning(text)
            .about("probes")
            .offer_all([shorter_step(simulation, 0.9 * quarter_period)]),
    )
}
