//! Integrals of the basis functions over one cell, straight or curved.

use curlscope_mesh::CellMap;
use nalgebra::DMatrix;

use crate::basis::Table;
use crate::gauss::gauss;
use crate::rule::Rule;

/// The area that each of a rule's points stands for in a cell.
pub fn weights<'a>(map: CellMap<'a>, rule: &'a Rule) -> impl Iterator<Item = f64> + 'a {
    let points = rule.points.iter().zip(&rule.weights);
    points.map(move |(&at, weight)| weight * map.jacobian(at).determinant() / 2.0)
}

pub fn side_length(map: CellMap, side: usize) -> f64 {
    gauss(CellMap::DEGREE).into_iter().map(|(s, weight)| weight * map.tangent(side, s).norm()).sum()
}

/// A matrix with each row multiplied by its own factor.
fn by_rows(matrix: &DMatrix<f64>, factors: &[f64]) -> DMatrix<f64> {
    let mut scaled = matrix.clone();
    for column in scaled.as_mut_slice().chunks_mut(factors.len()) {
        column.iter_mut().zip(factors).for_each(|(value, factor)| *value *= factor);
    }
    scaled
}

/// A basis at a rule's points in one cell: a row for each point, and a column for each function.
pub struct Integrals<'a> {
    pub weights: Vec<f64>,
    pub values: &'a DMatrix<f64>,
    pub along_x: DMatrix<f64>,
    pub along_y: DMatrix<f64>,
}

impl<'a> Integrals<'a> {
    /// Maps a basis to a cell. `table` must hold the basis at the rule's points.
    pub fn new(map: CellMap, rule: &Rule, table: &'a Table) -> Self {
        let inverse = |&at| map.jacobian(at).try_inverse().expect("no cell is flat or folded");
        let inverses: Vec<_> = rule.points.iter().map(inverse).collect();
        let along = |axis: usize| {
            let [u, v] =
                [0, 1].map(|k| inverses.iter().map(|matrix| matrix[(k, axis)]).collect::<Vec<_>>());
            by_rows(&table.along_u, &u) + by_rows(&table.along_v, &v)
        };
        Self {
            weights: weights(map, rule).collect(),
            values: &table.values,
            along_x: along(0),
            along_y: along(1),
        }
    }

    /// Takes a function at the points to its integral against each column of `tests`.
    pub fn against(&self, tests: &DMatrix<f64>) -> DMatrix<f64> {
        by_rows(tests, &self.weights).transpose()
    }

    /// The mass matrix: the integral of wi wj.
    pub fn mass(&self) -> DMatrix<f64> {
        self.products(self.values)
    }

    /// The stiffness matrix: the integral of grad wi . grad wj.
    pub fn stiffness(&self) -> DMatrix<f64> {
        self.products(&self.along_x) + self.products(&self.along_y)
    }

    /// The integral of each column times each other. Only half of them need working out.
    fn products(&self, functions: &DMatrix<f64>) -> DMatrix<f64> {
        let weighted = by_rows(functions, &self.weights);
        let mut products = DMatrix::zeros(functions.ncols(), functions.ncols());
        for j in 0..functions.ncols() {
            for i in j..functions.ncols() {
                products[(i, j)] = weighted.column(i).dot(&functions.column(j));
            }
        }
        products.fill_upper_triangle_with_lower_triangle();
        products
    }
}
