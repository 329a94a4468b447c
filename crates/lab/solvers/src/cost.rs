//! What a method costs, and the finer meshes and shorter steps that a fix can afford.

use curlscope_model::domain::Domain;
use curlscope_scene::{Dimension, ErrorKind, Fix, LabError, Scene, brief, edit, rounded};

#[derive(Clone, Copy)]
pub struct Cost {
    /// The work on a cell in one step or solve, as a multiple of an explicit update of a triangle.
    pub per_cell: f64,
    /// The most cells to which a fix may refine the mesh.
    pub max_cells: f64,
}

impl Cost {
    /// The cost of a method that factorises a matrix. The factor fills memory long before the cells
    /// do, most of all in 3D.
    pub(crate) fn with_factor(per_cell: f64, dimension: Dimension) -> Self {
        Self {
            per_cell,
            max_cells: if dimension == Dimension::Three { 20_000.0 } else { 300_000.0 },
        }
    }
}

/// The cells that the mesh would have if its edges were `factor` times as long.
pub fn cells_at(domain: &Domain, factor: f64) -> f64 {
    let elements = domain.elements();
    elements.count() as f64 / factor.powi(elements.cell_dimension().axes() as i32)
}

/// The fix that makes the mesh's edges at most `factor` times as long, if a method of this cost can
/// afford it.
pub fn finer_within(cost: Cost, scene: &Scene, domain: &Domain, factor: f64) -> Option<Fix> {
    let most = cost.max_cells.min(domain.cell_limit() as f64 / 2.0);
    if scene.mesh.is_file() {
        let more = (1.0 / factor).log2().ceil().max(1.0);
        let halvings = scene.mesh.refine.unwrap_or(0) + more.min(20.0) as u32;
        let fix = Fix::new("Refine the mesh", [edit!(mesh.refine = halvings)]);
        return (cells_at(domain, 0.5f64.powf(more)) < most).then_some(fix);
    }
    // An h beyond the domain's own size makes no difference to the mesh.
    let h = rounded(domain.h.min(domain.size()).min(2.0 * domain.fitted_h) * factor, 2);
    let fix = Fix::mesh_size(scene, h);
    (cells_at(domain, factor) < most).then_some(fix)
}

/// The fix that makes the time step at most `dt`.
pub fn shorter_step(domain: &Domain, dt: f64) -> Fix {
    let courant = rounded(0.95 * dt / domain.unit_courant_step(), 2);
    Fix::new(
        format!("Use Courant number {}", brief(courant)),
        [edit!(method.courant = courant), edit!(method.dt = None)],
    )
}

/// The edit that leaves a mesh of size `h` with about `times` fewer cells. An imported mesh can only
/// be refined less, and `None` is given if that is not enough.
pub fn coarser(scene: &Scene, h: f64, dimension: Dimension, times: f64) -> Option<Fix> {
    let factor = times.powf(1.0 / dimension.axes() as f64);
    if scene.mesh.is_file() {
        let halvings = scene.mesh.refine?.checked_sub(factor.log2().ceil() as u32)?;
        return Some(Fix::new("Refine the mesh less", [edit!(mesh.refine = halvings)]));
    }
    let h = rounded(h * factor, 2);
    Some(Fix::mesh_size(scene, h))
}

/// Gives an error of too little memory the fix of a mesh that will fit. It aims at half of what can
/// be had, and a factor shrinks a little faster than the number of cells.
pub fn with_mesh_that_fits(error: LabError, scene: &Scene, domain: &Domain) -> LabError {
    let excess = error.excess.filter(|_| error.kind == ErrorKind::OutOfMemory && domain.round == 0);
    let fix = excess.and_then(|excess| coarser(scene, domain.h, domain.dimension(), 2.0 * excess));
    error.suggest_all(fix)
}
