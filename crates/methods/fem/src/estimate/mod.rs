//! The error in a solution of -div(k grad u) = f, estimated cell by cell by equilibrated residuals.
//!
//! The computed flux k grad u jumps from cell to cell, and the true one does not. So each edge is given
//! a single flux, such that what leaves every cell balances its source. Each cell then solves for its own
//! error with those fluxes, two degrees higher. Solved exactly, these errors' energies would add up
//! to a bound on the true one's, whatever the materials.
//!
//! Reference: Ainsworth and Oden, *A Posteriori Error Estimation in Finite Element Analysis*
//! (2000), chapter 6.

mod fluxes;
mod local;
mod shapes;

use curlscope_mesh::TriMesh;
use curlscope_physics::Formula;
use nalgebra::Vector2;

use self::fluxes::Fluxes;
use self::local::Local;
use self::shapes::Factors;
use crate::Space;

pub enum Source<'a> {
    Charge(&'a Formula),
    /// f is the field itself times a factor in each cell, as in an eigenproblem.
    Proportional(&'a [f64]),
}

/// A finite element solution, with the problem that it solves.
pub struct Solved<'a> {
    pub mesh: &'a TriMesh,
    pub space: &'a Space,
    /// The solution u, at the space's nodes.
    pub field: &'a [f64],
    /// k, in each cell.
    pub coefficient: &'a [f64],
    pub source: Source<'a>,
    /// For each edge, its Dirichlet value, if it has one. Other walls are Neumann: no flux passes
    /// through them.
    pub dirichlet: &'a [Option<&'a Formula>],
}

/// An error estimate. Each number is a squared energy norm: an integral of k |grad|².
#[derive(Debug, Clone)]
pub struct Estimate {
    /// The squared norm of each cell's error.
    pub errors: Vec<f64>,
    /// The squared norm of the field.
    pub field: f64,
    /// The squared norm of the error from rounding the field's values.
    pub rounding: f64,
}

impl Solved<'_> {
    pub fn estimate(&self) -> Estimate {
        let local = Local::new(self);
        let residuals = local.residuals();
        let fluxes = Fluxes::balanced(self, &local.restricted(&residuals));
        let mut factors = Factors::default();
        let error = |cell: usize| {
            local.error(cell, residuals.column(cell).into(), &fluxes, &mut factors)
                + local.boundary_error(cell)
        };
        Estimate {
            errors: (0..self.mesh.cells.len()).map(error).collect(),
            field: 2.0 * crate::poisson::energy(self.space, self.coefficient, self.field),
            rounding: (0..self.mesh.cells.len()).map(|cell| self.rounding(cell)).sum(),
        }
    }

    fn values(&self, cell: usize) -> impl Iterator<Item = f64> {
        self.space.nodes_of(cell).iter().map(|&node| self.field[node as usize])
    }

    fn gradient(&self, cell: usize, at: Vector2<f64>, slopes: &[Vector2<f64>]) -> Vector2<f64> {
        let slope: Vector2<f64> = self.values(cell).zip(slopes).map(|(u, slope)| u * slope).sum();
        crate::space::QuadraturePoint::new(self.mesh, cell, at, 0.0).inverse_jacobian * slope
    }

    fn dirichlet(&self, cell: usize, side: usize) -> Option<&Formula> {
        self.dirichlet[self.mesh.cell_edges[cell][side] as usize]
    }

    /// The energy of the round-off in one cell's values. In 2D a basis function's energy is about
    /// 1, whatever the size of its cell.
    fn rounding(&self, cell: usize) -> f64 {
        self.coefficient[cell] * self.values(cell).map(|u| (f64::EPSILON * u).powi(2)).sum::<f64>()
    }
}

/// Each basis function's gradient in the reference triangle, at each of some points.
fn slopes_at(space: &Space, points: &[Vector2<f64>]) -> Vec<Vec<Vector2<f64>>> {
    let table = space.basis.table(points);
    let at = |point| crate::space::shapes(&table, point).map(|shape| shape.slope).collect();
    (0..points.len()).map(at).collect()
}
