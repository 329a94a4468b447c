//! The DOFs of continuous polynomials on a line, numbered from left to right.

use std::iter::Sum;
use std::ops::Mul;

use curlscope_polynomial::LineElement;
use curlscope_sparse::Matrix;
use nalgebra::DMatrix;

#[derive(Clone)]
pub struct LineSpace {
    /// The ends of the cells.
    pub nodes: Vec<f64>,
    pub element: &'static LineElement,
    is_periodic: bool,
    /// The weights of the points in a cell at which currents are given and the derivative is kept. At degree 1
    /// that is the centre alone.
    pub weights: Vec<f64>,
    /// Those points' places in the reference cell.
    pub points: Vec<f64>,
    /// The basis functions and their derivatives, with a row for each of those points.
    pub values: DMatrix<f64>,
    pub slopes: DMatrix<f64>,
}

impl LineSpace {
    pub fn new(nodes: &[f64], degree: usize, is_periodic: bool) -> Self {
        let element = LineElement::of(degree);
        let (points, weights) = if degree == 1 {
            (vec![0.5], vec![1.0])
        } else {
            (element.points.nodes.clone(), element.weights.clone())
        };
        Self {
            nodes: nodes.into(),
            element,
            is_periodic,
            values: element.basis.table(&points),
            slopes: DMatrix::from_row_iterator(
                points.len(),
                degree + 1,
                points.iter().flat_map(|&x| element.basis.slopes(x)),
            ),
            weights,
            points,
        }
    }

    pub fn degree(&self) -> usize {
        self.element.count() - 1
    }

    pub fn cells(&self) -> usize {
        self.nodes.len() - 1
    }

    /// The number of DOFs. On a periodic line the two ends share one.
    pub fn count(&self) -> usize {
        self.cells() * self.degree() + usize::from(!self.is_periodic)
    }

    pub fn width(&self, cell: usize) -> f64 {
        self.nodes[cell + 1] - self.nodes[cell]
    }

    /// The x of a point of the reference cell.
    pub fn place(&self, cell: usize, share: f64) -> f64 {
        self.nodes[cell] + share * self.width(cell)
    }

    /// The DOF of a cell's basis function k.
    #[inline]
    pub fn dof(&self, cell: usize, k: usize) -> usize {
        Some(cell * self.degree() + k).filter(|&dof| dof < self.count()).unwrap_or(0)
    }

    /// The x of each DOF.
    pub fn places(&self) -> Vec<f64> {
        let place = |dof: usize| {
            let cell = (dof / self.degree()).min(self.cells() - 1);
            self.place(cell, self.element.basis.nodes[dof - cell * self.degree()])
        };
        (0..self.count()).map(place).collect()
    }

    /// The DOFs at the left end and the right.
    pub fn ends(&self) -> [usize; 2] {
        [0, self.dof(self.cells() - 1, self.degree())]
    }

    /// A field's values at each cell's own nodes, one cell after another.
    pub fn by_cell<T: Copy>(&self, field: &[T]) -> Vec<T> {
        (0..self.cells())
            .flat_map(|cell| (0..=self.degree()).map(move |k| field[self.dof(cell, k)]))
            .collect()
    }

    /// One row of a table, such as `values` or `slopes`, applied to a cell of a field that is [`Self::by_cell`].
    #[inline]
    pub fn combine<T: Copy + Sum + Mul<f64, Output = T>>(
        &self,
        table: &DMatrix<f64>,
        row: usize,
        by_cell: &[T],
        cell: usize,
    ) -> T {
        let count = self.element.count();
        (0..count).map(|k| by_cell[cell * count + k] * table[(row, k)]).sum()
    }

    /// The element mass matrix, times a coefficient.
    pub fn mass(&self, cell: usize, coefficient: f64) -> DMatrix<f64> {
        &self.element.mass * (coefficient * self.width(cell))
    }

    /// The element stiffness matrix, times a coefficient.
    pub fn stiffness(&self, cell: usize, coefficient: f64) -> DMatrix<f64> {
        &self.element.stiffness * (coefficient / self.width(cell))
    }

    /// Adds every cell's element matrix at its DOFs' rows and columns.
    pub fn assemble(&self, element_matrix: impl Fn(usize) -> DMatrix<f64>) -> Matrix {
        let mut assembly = curlscope_sparse::Assembly::default();
        for cell in 0..self.cells() {
            let block = element_matrix(cell);
            for (i, j) in (0..block.nrows()).flat_map(|i| (0..block.ncols()).map(move |j| (i, j))) {
                assembly.add(self.dof(cell, i), self.dof(cell, j), block[(i, j)]);
            }
        }
        assembly.finish(self.count(), self.count())
    }
}
