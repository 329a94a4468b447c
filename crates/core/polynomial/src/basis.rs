//! The Lagrange (nodal) basis: each function is 1 at its own node, and 0 at the others.

use std::sync::OnceLock;

use curlscope_mesh::lattice;
use nalgebra::{DMatrix, Vector2};

use crate::MAX_DEGREE;
use crate::gauss::lobatto;
use crate::orthonormal::orthonormal;

/// The dimension of the space of polynomials in two variables up to a degree.
pub const fn count(degree: usize) -> usize {
    (degree + 1) * (degree + 2) / 2
}

pub struct Basis {
    pub degree: usize,
    /// The nodes, in the order of [`lattice`] but clustered towards the sides, which avoids Runge's
    /// phenomenon.
    pub nodes: Vec<Vector2<f64>>,
    /// The inverse Vandermonde matrix: each column is one basis function, in the orthonormal
    /// polynomials.
    coefficients: DMatrix<f64>,
}

/// A basis and its derivatives at some points: a row for each point, and a column for each
/// function.
pub struct Table {
    pub values: DMatrix<f64>,
    pub along_u: DMatrix<f64>,
    pub along_v: DMatrix<f64>,
}

/// The nodes of Blyth and Pozrikidis (IMA J. Appl. Math. 71, 2006), which are Gauss-Lobatto points
/// along each side.
fn nodes(degree: usize) -> Vec<Vector2<f64>> {
    if degree == 0 {
        return vec![Vector2::repeat(1.0 / 3.0)];
    }
    let stops = lobatto(degree);
    let node = |shares: [usize; 3]| {
        let [a, b, c] = shares.map(|k| stops[k]);
        Vector2::new(1.0 + 2.0 * b - a - c, 1.0 + 2.0 * c - a - b) / 3.0
    };
    lattice(degree).into_iter().map(node).collect()
}

pub(crate) fn orthonormal_table(degree: usize, points: &[Vector2<f64>]) -> Table {
    let jets: Vec<_> = points.iter().map(|&at| orthonormal(degree, at)).collect();
    let part = |k: usize| DMatrix::from_fn(points.len(), count(degree), |i, j| jets[i][j][k]);
    Table { values: part(0), along_u: part(1), along_v: part(2) }
}

impl Basis {
    pub fn of(degree: usize) -> &'static Self {
        static BASES: [OnceLock<Basis>; MAX_DEGREE + 1] = [const { OnceLock::new() }; _];
        BASES[degree].get_or_init(|| {
            let nodes = nodes(degree);
            let at_nodes = orthonormal_table(degree, &nodes).values;
            let coefficients = at_nodes.try_inverse().expect("the nodes fix a polynomial");
            Self { degree, nodes, coefficients }
        })
    }

    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    pub fn table(&self, points: &[Vector2<f64>]) -> Table {
        let Table { values, along_u, along_v } = orthonormal_table(self.degree, points);
        Table {
            values: values * &self.coefficients,
            along_u: along_u * &self.coefficients,
            along_v: along_v * &self.coefficients,
        }
    }

    /// The nodes on a side, from its corner to the next. Every other basis function is zero there.
    pub fn side(&self, side: usize) -> Vec<usize> {
        let Some(inner) = self.degree.checked_sub(1) else { return vec![0] };
        let first = 3 + side * inner;
        [side].into_iter().chain(first..first + inner).chain([(side + 1) % 3]).collect()
    }
}
