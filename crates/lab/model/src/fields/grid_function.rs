//! One quantity over a mesh, and its value at a place in a cell.

use std::borrow::Cow;
use std::cell::OnceCell;

use nalgebra::{DMatrix, DMatrixView, Vector3};
use serde::{Deserialize, Serialize};

use crate::domain::{Domain, Location, Stencil};

/// A point in a cell of one domain, or just outside it, at which fields are evaluated. It caches
/// its interpolation weights, so evaluating there again is cheap.
#[derive(Debug, Clone)]
pub struct EvaluationPoint {
    pub cell: usize,
    pub at: Vector3<f64>,
    on_nodes: OnceCell<Stencil>,
    on_cells: OnceCell<Stencil>,
    on_points: OnceCell<Stencil>,
}

impl EvaluationPoint {
    pub fn new(cell: usize, at: Vector3<f64>) -> Self {
        Self {
            cell,
            at,
            on_nodes: OnceCell::new(),
            on_cells: OnceCell::new(),
            on_points: OnceCell::new(),
        }
    }

    /// The evaluation point at `at`, if that is in the mesh.
    pub fn find(domain: &Domain, at: Vector3<f64>) -> Option<Self> {
        domain.find(at).map(|cell| Self::new(cell, at))
    }

    /// The weights that interpolate here, from values at a kind of location.
    pub fn stencil(&self, domain: &Domain, location: Location) -> &Stencil {
        let kept = match location {
            Location::Nodes => &self.on_nodes,
            Location::Cells => &self.on_cells,
            Location::Points => &self.on_points,
        };
        kept.get_or_init(|| domain.stencil(location, self.cell, self.at))
    }
}

/// One scalar quantity over a mesh: a value for each node, each cell or each quadrature point.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct GridFunction {
    pub location: Location,
    pub values: Vec<f64>,
}

impl GridFunction {
    pub fn at_nodes(values: Vec<f64>) -> Self {
        Self { location: Location::Nodes, values }
    }

    pub fn in_cells(values: Vec<f64>) -> Self {
        Self { location: Location::Cells, values }
    }

    /// A function with a value at each of the domain's quadrature points.
    pub fn at_quadrature_points(domain: &Domain, values: Vec<f64>) -> Self {
        Self { location: domain.quadrature_location(), values }
    }

    /// Evaluates the function. The result is exact for a linear field, and for a cell's whole
    /// polynomial.
    pub fn at(&self, domain: &Domain, point: &EvaluationPoint) -> f64 {
        point.stencil(domain, self.location).apply(&self.values)
    }

    /// Evaluates the function as it is drawn: one that is held in cells is constant in each.
    pub fn as_drawn(&self, domain: &Domain, point: &EvaluationPoint) -> f64 {
        match self.location {
            Location::Nodes | Location::Points => self.at(domain, point),
            Location::Cells => self.values[point.cell],
        }
    }

    /// The values at another kind of location, by averaging.
    pub fn moved_to(&self, domain: &Domain, location: Location) -> Vec<f64> {
        domain.moved(&self.values, self.location, location)
    }

    /// Linear combinations of each cell's values at its quadrature points: a row for each row of
    /// `weights`, and a column for each cell.
    pub fn combined(&self, weights: &DMatrix<f64>) -> DMatrix<f64> {
        let points = weights.ncols();
        weights * DMatrixView::from_slice(&self.values, points, self.values.len() / points)
    }

    /// The values among which to look for the function's extremes. A polynomial's are often on a
    /// cell's sides, where no quadrature point is.
    pub fn outermost(&self, domain: &Domain) -> Cow<'_, [f64]> {
        if let Some(element) = domain.line_element().filter(|_| self.location == Location::Points) {
            let at_ends = self.combined(&element.points.table(&[0.0, 1.0]));
            return self.values.iter().chain(&at_ends).copied().collect();
        }
        match domain.polynomials.filter(|_| self.location == Location::Points) {
            Some(polynomials) => {
                Vec::from(self.combined(&polynomials.samples().to_lattice).data).into()
            }
            None => self.values.as_slice().into(),
        }
    }

    /// The largest magnitude of any value.
    pub fn peak(&self) -> f64 {
        self.values.iter().fold(0.0, |peak, value| peak.max(value.abs()))
    }
}
