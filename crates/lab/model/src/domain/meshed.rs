//! What every mesher shares: its result, its defaults, and its errors in the scene's terms.

use curlscope_mesh::MeshError;
use curlscope_physics::Pml;
use curlscope_scene::{Dimension, Fix, LabError, MeshKind, Result, Scene, edit, rounded};
use nalgebra::Vector3;

use super::cells::Cells;
use super::error::MeshingError;
use crate::geometry::Geometry;
use crate::mesh_kinds::default_amount;
use crate::note::Note;

pub const FILLED_OUT: &str = "The PML is rectangular, so the domain is filled out to meet it.";

pub struct Meshed {
    pub cells: Cells,
    pub bounds: [Vector3<f64>; 2],
    pub h: f64,
    pub pml: Option<Pml>,
    pub is_filled_out: bool,
    pub has_chords: bool,
    pub geometry: Geometry,
    pub notes: Vec<Note>,
}

/// The mesher's error in the scene's terms: it names the key at fault, and suggests a mesh that
/// works.
pub fn explain(error: MeshError, scene: &Scene, h: f64, dimension: i32) -> LabError {
    let at = |key: &str| LabError::new(key, &error);
    match error {
        MeshError::TooManyCells { estimate, limit } => {
            // A mesh that every method solves quickly.
            let modest =
                (limit as f64 / 40.0).min([1000.0, 50_000.0, 8000.0][dimension as usize - 1]);
            let coarser = rounded(h * (estimate / modest).powf(1.0 / f64::from(dimension)), 2);
            LabError { excess: Some(estimate / limit as f64), ..at("mesh.h") }
                .suggest_all([Fix::mesh_size(scene, coarser)])
        }
        MeshError::BadSize { .. } => at("mesh.size"),

        MeshError::NotRectilinear => {
            at("mesh.kind").suggest("Use DistMesh", [edit!(mesh.kind = MeshKind::Distmesh)])
        }
        MeshError::NotFittable => at("mesh.kind")
            .suggest("Use a staircase grid", [edit!(mesh.kind = MeshKind::Staircase)]),
        MeshError::NotConvex(_) | MeshError::Flat3d(_) | MeshError::Overlap3d(_) => {
            at("mesh.amount").suggest(
                "Use a milder distortion",
                [edit!(mesh.amount = if dimension == 2 { 0.1 } else { 0.05 })],
            )
        }
        _ => at("domain"),
    }
}

/// Refuses a mesh of too many cells, given its size and its dimension.
pub fn check_count(
    scene: &Scene,
    (h, dimension): (f64, i32),
    estimate: f64,
    limit: usize,
) -> Result<(), MeshingError> {
    if estimate <= limit as f64 {
        return Ok(());
    }
    let error = MeshError::TooManyCells { estimate, limit };
    Err(MeshingError::new(&error, explain(error.clone(), scene, h, dimension)))
}

/// The mesh size of a scene that gives none.
pub fn default_h([min, max]: [Vector3<f64>; 2], dimension: Dimension) -> f64 {
    (max - min).max() / if dimension == Dimension::Three { 8.0 } else { 20.0 }
}

/// How far a jittered mesh in 1D or 2D moves its nodes, as a share of a cell.
pub fn jitter(scene: &Scene, dimension: Dimension) -> Result<f64> {
    let amount = distortion_amount(scene, MeshKind::Jittered, dimension);
    if amount < 0.5 {
        return Ok(amount);
    }
    Err(LabError::new(
        "mesh.amount",
        "expected under 0.5, or neighbouring nodes could change places",
    )
    .suggest("Use 0.3", [edit!(mesh.amount = 0.3)]))
}

/// How far the scene's mesh displaces its nodes.
pub fn distortion_amount(scene: &Scene, kind: MeshKind, dimension: Dimension) -> f64 {
    let shape = scene.mesh.distortion.unwrap_or_default();
    scene.mesh.amount.unwrap_or_else(|| default_amount(kind, shape, dimension))
}
