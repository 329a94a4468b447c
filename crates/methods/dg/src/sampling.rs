//! Conversion between a cell's nodes and its quadrature points, where fields are measured and
//! currents are given.

use std::collections::HashMap;

use curlscope_mesh::TriMesh;
use curlscope_polynomial::{Basis, Integrals, Rule, Samples, Table};
use nalgebra::DMatrix;

pub struct Sampling {
    pub rule: Rule,
    pub table: Table,
    /// The L2 projection from the quadrature points to the nodes: in a straight cell, and in each
    /// curved one.
    fit: DMatrix<f64>,
    curved_fits: HashMap<usize, DMatrix<f64>>,
}

impl Sampling {
    pub fn new(mesh: &TriMesh, basis: &Basis) -> Self {
        // Degree 0 is taken at the centre, as finite volumes are.
        let rule = if basis.degree == 0 {
            Rule::centroid()
        } else {
            Samples::of(basis.degree).rule.clone()
        };
        let table = basis.table(&rule.points);
        let fit_in = |map| {
            let integrals = Integrals::new(map, &rule, &table);
            let mass = integrals.mass().cholesky().expect("no cell is folded");
            mass.solve(&integrals.against(integrals.values))
        };
        let cells = 0..mesh.cells.len();
        let curved_fits =
            cells.filter_map(|cell| Some((cell, fit_in(mesh.curved(cell)?)))).collect();
        let fit = fit_in(curlscope_mesh::CellMap::REFERENCE);
        Self { fit, curved_fits, rule, table }
    }

    pub fn fit(&self, cell: usize) -> &DMatrix<f64> {
        self.curved_fits.get(&cell).unwrap_or(&self.fit)
    }
}
