//! The page's requests for the figures of a method's working.

mod assembly;
mod matrix;
mod window;

use curlscope_model::domain::Domain;
use curlscope_physics::Polarisation;
use curlscope_simulation::Simulation;
use curlscope_solvers as solvers;
use curlscope_solvers::working::TimeLine;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

pub use self::assembly::{AssemblyFigure, assembly};
pub use self::matrix::{Matrices, MatrixFigure, too_large};
pub use self::window::MatrixZoom;

/// A cell, and the side of it that is nearest to a point.
#[derive(Serialize, JsonSchema)]
pub struct Located {
    pub cell: usize,
    pub side: usize,
}

/// The cell at a point, or the nearest one. With no point, it is a cell well inside the domain and off
/// its lines of symmetry, on which many fields vanish.
pub fn locate(domain: &Domain, at: Option<[f64; 3]>) -> Located {
    let [low, high] = domain.bounds;
    let usual = low + (high - low).component_mul(&Vector3::new(0.41, 0.36, 0.45));
    let point = domain.flattened(at.map_or(usual, Vector3::from));
    let cell = domain.find(point).unwrap_or_else(|| domain.nearest(point));
    let distance = |side: &usize| {
        let facet = domain.cells.facets_of(cell)[*side] as usize;
        let normal = domain.cells.area_vector(facet).normalize();
        (domain.cells.facet_centre(facet) - point).dot(&normal).abs()
    };
    let sides = 0..domain.cells.facets_of(cell).len();
    Located { cell, side: sides.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0) }
}

/// A pane's time step as a diagram. `None` if it has no time step.
pub fn time_line(simulation: &Simulation) -> Option<TimeLine> {
    let scene = simulation.scene();
    let polarisation =
        if simulation.domain().is_3d() { Polarisation::Tm } else { scene.polarisation };
    Some(solvers::of(&scene.method).time_scheme()?.time_line(polarisation))
}
