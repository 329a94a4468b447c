//! What the page is told of the solution of an integral equation.

pub mod lines;

use curlscope_model::Reading;
use curlscope_model::domain::BoundaryElements;
use curlscope_simulation::Simulation;
use curlscope_simulation::moments::{self, AntennaReadings, DensityCurve};
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Floats;

#[derive(Clone, Copy, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum BoundaryElementKind {
    /// Segments of contours in 2D.
    Contour,
    Wires,
    Panels,
}

#[derive(Serialize, JsonSchema)]
pub struct MomentResults {
    pub elements: BoundaryElementKind,
    /// The matrix's condition number. In 3D it comes only with the picture of the matrix.
    pub condition: Option<f64>,
    /// The current's relative error, on a conducting cylinder.
    pub current_error: Option<f64>,
    pub curves: Vec<DensityCurve>,
    pub antenna: Option<Reading<AntennaReadings>>,
}

impl MomentResults {
    pub fn of(simulation: &Simulation) -> Option<Self> {
        Some(Self {
            elements: match simulation.domain().boundary.as_ref()?.elements {
                BoundaryElements::Contour(_) => BoundaryElementKind::Contour,
                BoundaryElements::Wires(_) => BoundaryElementKind::Wires,
                BoundaryElements::Panels(_) => BoundaryElementKind::Panels,
            },
            condition: moments::condition(simulation),
            current_error: moments::current_error(simulation),
            curves: moments::density_curves(simulation),
            antenna: moments::antenna(simulation),
        })
    }
}

/// A dense matrix as a picture.
#[derive(Serialize, JsonSchema)]
pub struct DenseMatrix {
    /// The matrix's rows, and its columns.
    pub size: usize,
    /// Each square of the picture stands for this many rows, and as many columns.
    pub block: usize,
    /// The squares along a side.
    pub side: usize,
    /// The largest magnitude in each square over the largest of all, row by row.
    pub magnitudes: Floats,
    pub condition: f64,
    /// The memory that the whole matrix takes.
    pub bytes: f64,
}

pub fn dense_matrix(simulation: &Simulation) -> Option<DenseMatrix> {
    let solution = simulation.solver().as_moments().filter(|_| simulation.unknowns() > 0)?;
    let picture = solution.matrix();
    let largest = picture.magnitudes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    Some(DenseMatrix {
        size: picture.size,
        block: picture.block,
        side: picture.side,
        magnitudes: picture.magnitudes.iter().map(|magnitude| magnitude / largest).collect(),
        condition: solution.condition(),
        bytes: (picture.size as f64).powi(2)
            * if simulation.is_frequency_domain() { 16.0 } else { 8.0 },
    })
}
