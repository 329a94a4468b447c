//! What the methods have in common in one dimension.

pub mod elements;
mod explicit;

use curlscope_model::domain::Domain;
use curlscope_scene::{LabError, Result};

pub use self::explicit::{LineKernel, LineSolver, LinearOnLine, dof_places};

/// The x of each node of a 1D mesh.
pub fn nodes(domain: &Domain) -> Result<&[f64]> {
    let grid = domain.cells.as_rectilinear().filter(|_| domain.is_1d());
    Ok(grid.ok_or_else(|| LabError::bug("the method needs a mesh in 1D"))?.line(0))
}
