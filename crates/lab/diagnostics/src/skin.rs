//! Warns of a conductor whose skin depth the mesh does not resolve.
//!
//! The current then flows in a layer as thick as a cell, which has less resistance than the true skin.
//! The conductor still reflects as it should, so this matters only where its loss, or the field in it, does.

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::geometry::region_name;
use curlscope_scene::{Fix, Scene, Source, describe_length, edit, rounded};
use curlscope_solvers::finer;

/// A skin depth under this many DOF spacings is not resolved: the field falls fourfold from one
/// DOF to the next.
const MIN_SKIN_DEPTH: f64 = 0.7;
/// Under this many DOF spacings, the mesh gives a conductor a small part of its true loss.
const LOSS_IS_MISSED: f64 = 0.1;
/// The DOFs in a skin depth that a fix aims for: about twice `MIN_SKIN_DEPTH`.
const TARGET_DOFS_PER_SKIN_DEPTH: f64 = 1.5;
/// Under this surface resistance, relative to vacuum, one reflection loses under 4% of the power.
const NEGLIGIBLE_RESISTANCE: f64 = 0.01;
/// A skin that is under this share of the domain's size moves a wall too little to matter.
const NEGLIGIBLE_DEPTH: f64 = 0.01;
/// A conductor whose skin is under this share of the domain's size stands for a perfect one. A cavity of
/// it would have a Q of over ten million, and copper's is some thousands.
const PERFECT_DEPTH: f64 = 3e-8;

/// Whether the loss of many reflections adds up to a result: the decay in a cavity, or the
/// attenuation along a guide.
fn loss_builds_up(scene: &Scene, domain: &Domain) -> bool {
    !domain.walls.iter().any(|wall| wall.is_open())
        || scene.sources.iter().any(|source| matches!(source, Source::GuideMode { .. }))
}

pub fn unresolved_skin(scene: &Scene, domain: &Domain, omega: f64) -> Option<Note> {
    let depth = |cell: usize| domain.skin_depth(cell, omega);
    // The surface resistance over that of vacuum. The share of the power that is lost is four times it.
    let resistance = |cell: usize| 1.0 / (domain.materials[cell].sigma * depth(cell));
    let least_depth = domain.size()
        * if loss_builds_up(scene, domain) { PERFECT_DEPTH } else { NEGLIGIBLE_DEPTH };
    let is_at_surface = |cell: usize| {
        domain
            .cells
            .neighbours(cell)
            .any(|other| domain.cell_regions[other] != domain.cell_regions[cell])
    };
    let cell = (0..domain.cells.count()).find(|&cell| {
        depth(cell) < MIN_SKIN_DEPTH * domain.dof_spacing(cell)
            && (resistance(cell) > NEGLIGIBLE_RESISTANCE || depth(cell) > least_depth)
            && is_at_surface(cell)
    })?;
    let k = usize::from(domain.cell_regions[cell]?);
    let spacings = depth(cell) / domain.dof_spacing(cell);
    let outcome = if spacings < LOSS_IS_MISSED {
        "its loss is far too low. A Q, or a transmission, comes out too high"
    } else {
        "the mesh gets its loss wrong"
    };
    let text = format!(
        "The skin depth of {}, {}, is under a cell. It is unresolved, so {outcome}.",
        region_name(scene, k),
        describe_length(rounded(depth(cell), 2), scene.unit)
    );

    // The skin depth goes as one over the root of sigma.
    let material = domain.materials[cell];
    let perfect_depth = PERFECT_DEPTH / 2.0 * domain.size();
    let sigma = rounded(2.0 / (omega * material.mu * perfect_depth.powi(2)), 1);
    let alike = (0..scene.regions.len()).filter(|&j| scene.regions[j].material() == material);
    let perfect = Fix::new(
        "Make this material a perfect conductor",
        alike.map(|j| edit!(regions[j].sigma = sigma)),
    );
    let finer = finer(scene, domain, spacings / TARGET_DOFS_PER_SKIN_DEPTH);
    Some(
        Note::warning(text)
            .about(format!("regions.{k}.sigma"))
            .suggest_all([finer.unwrap_or(perfect)]),
    )
}
