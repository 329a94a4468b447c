//! Polynomials on the reference segment, from 0 to 1.

use std::sync::OnceLock;

use nalgebra::{DMatrix, DVector};

use crate::MAX_DEGREE;
use crate::gauss::{gauss, lobatto};

/// The quadrature has this many points more than the degree. One more would fix a polynomial, but its error is
/// unusually small at just those points.
const EXTRA_POINTS: usize = 3;

/// The Lagrange polynomials of some nodes: each is 1 at its own node and 0 at the others.
pub struct Lagrange {
    pub nodes: Vec<f64>,
}

impl Lagrange {
    /// The product of (x - x_k) / (x_i - x_k) over every node k but i and `skipped`.
    fn product(&self, i: usize, skipped: usize, x: f64) -> f64 {
        let others = self.nodes.iter().enumerate().filter(|&(k, _)| k != i && k != skipped);
        others.map(|(_, node)| (x - node) / (self.nodes[i] - node)).product()
    }

    pub fn values(&self, x: f64) -> Vec<f64> {
        (0..self.nodes.len()).map(|i| self.product(i, i, x)).collect()
    }

    pub fn slopes(&self, x: f64) -> Vec<f64> {
        let count = self.nodes.len();
        let slope = |i: usize| {
            let others = (0..count).filter(|&j| j != i);
            others.map(|j| self.product(i, j, x) / (self.nodes[i] - self.nodes[j])).sum()
        };
        (0..count).map(slope).collect()
    }

    /// The polynomials' values, with a row for each of some points.
    pub fn table(&self, points: &[f64]) -> DMatrix<f64> {
        DMatrix::from_row_iterator(
            points.len(),
            self.nodes.len(),
            points.iter().flat_map(|&x| self.values(x)),
        )
    }
}

/// The Lagrange element of one degree on Gauss-Lobatto nodes, with a Gauss rule and its exact matrices.
pub struct LineElement {
    pub basis: Lagrange,
    /// The quadrature points, and the polynomials that interpolate values given at them. Degrees 0 and 1 have
    /// them too, although their fields are held in cells and at nodes.
    pub points: Lagrange,
    pub weights: Vec<f64>,
    /// The basis functions and their derivatives, with a row for each quadrature point.
    pub values: DMatrix<f64>,
    pub slopes: DMatrix<f64>,
    /// The consistent mass matrix: the integral of w_i w_j.
    pub mass: DMatrix<f64>,
    /// The integral of w_i' w_j'.
    pub stiffness: DMatrix<f64>,
}

impl LineElement {
    pub fn of(degree: usize) -> &'static Self {
        static ELEMENTS: [OnceLock<LineElement>; MAX_DEGREE + 1] =
            [const { OnceLock::new() }; MAX_DEGREE + 1];
        ELEMENTS[degree].get_or_init(|| Self::new(degree))
    }

    fn new(degree: usize) -> Self {
        let basis = Lagrange { nodes: if degree == 0 { vec![0.5] } else { lobatto(degree) } };
        let (points, weights): (Vec<_>, Vec<_>) = gauss(degree + EXTRA_POINTS).into_iter().unzip();
        let values = basis.table(&points);
        let slopes = DMatrix::from_row_iterator(
            points.len(),
            degree + 1,
            points.iter().flat_map(|&x| basis.slopes(x)),
        );
        let diagonal = DMatrix::from_diagonal(&DVector::from_column_slice(&weights));
        Self {
            mass: values.transpose() * &diagonal * &values,
            stiffness: slopes.transpose() * &diagonal * &slopes,
            points: Lagrange { nodes: points },
            basis,
            weights,
            values,
            slopes,
        }
    }

    /// The number of basis functions.
    pub fn count(&self) -> usize {
        self.basis.nodes.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_matrices_of_degrees_1_and_2_are_the_textbooks() {
        let [linear, quadratic] = [1, 2].map(LineElement::of);
        assert!(
            (&linear.mass - DMatrix::from_row_slice(2, 2, &[2.0, 1.0, 1.0, 2.0]) / 6.0).amax()
                < 1e-15
        );
        assert!(
            (&linear.stiffness - DMatrix::from_row_slice(2, 2, &[1.0, -1.0, -1.0, 1.0])).amax()
                < 1e-14
        );
        let mass =
            DMatrix::from_row_slice(3, 3, &[4.0, 2.0, -1.0, 2.0, 16.0, 2.0, -1.0, 2.0, 4.0]) / 30.0;
        let stiffness =
            DMatrix::from_row_slice(3, 3, &[7.0, -8.0, 1.0, -8.0, 16.0, -8.0, 1.0, -8.0, 7.0])
                / 3.0;
        assert!((&quadratic.mass - mass).amax() < 1e-15);
        assert!((&quadratic.stiffness - stiffness).amax() < 1e-14);
    }
}
