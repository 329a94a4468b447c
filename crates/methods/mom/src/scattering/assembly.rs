//! The matrix and the right-hand side.

use curlscope_sparse::SolveError;
use nalgebra::Vector2;
use num_complex::Complex64;

use super::basis::{Basis, FLUX, Face};
use super::green::Green;
use super::incident::{Sources, dot};
use super::operators;
use super::problem::Boundary;
use crate::dense::Matrix;
use crate::segments::element::QuadraturePoint;
use crate::{Progress, Testing};

pub struct Assembly<'a> {
    pub basis: &'a Basis,
    /// The Green's function of each medium.
    pub greens: &'a [Green],
    pub testing: Testing,
    /// The weights of the value and derivative equations on closed conductors.
    pub wall_weights: [f64; 2],
}

impl Assembly<'_> {
    /// For the testing functions of the flux and then of the value, the multiples of the value
    /// equation and the derivative equation that they test on a face.
    fn equations(&self, face: &Face) -> [[Complex64; 2]; 2] {
        let green = &self.greens[face.medium];
        let (jk, to_flux) = (Complex64::I * green.k, green.j_omega_mu.inv());
        if let Boundary::Wall { .. } = face.boundary {
            // The CFIE's u - (du/dn) / jk is an absorbing condition for any field inside the
            // conductor, which therefore cannot resonate.
            let [a, b] = self.wall_weights;
            [[a.into(), -b / jk], [-a * jk * to_flux, b * to_flux]]
        } else {
            [[Complex64::ONE, Complex64::ZERO], [Complex64::ZERO, to_flux]]
        }
    }

    pub fn matrix(&self, progress: Progress) -> Result<Matrix<Complex64>, SolveError> {
        let faces = &self.basis.faces;
        let equations: Vec<_> = faces.iter().map(|face| self.equations(face)).collect();
        let mut matrix = Matrix::zeros(self.basis.unknowns)?;
        for (done, source) in faces.iter().enumerate() {
            progress(done as f64 / faces.len() as f64);
            let green = &self.greens[source.medium];
            for (test, equations) in faces.iter().zip(&equations) {
                if test.medium != source.medium || is_out_of_reach(test, source, green) {
                    continue;
                }
                let block = operators::between(test, source, green, self.testing);
                for column in &source.dofs {
                    for row in &test.dofs {
                        let op = &block[row.end][column.end];
                        let half = op.identity / 2.0;
                        let [in_value, in_derivative] = if column.current == FLUX {
                            [-op.single_layer, half - op.adjoint].map(|x| x * green.j_omega_mu)
                        } else {
                            [half + op.double_layer, -op.hypersingular]
                        };
                        let [a, b] = equations[row.current];
                        let entry = row.sign * column.sign * (a * in_value + b * in_derivative);
                        matrix.add(row.unknown, column.unknown, entry);
                    }
                }
            }
        }
        Ok(matrix)
    }

    pub fn right_hand_side(&self, sources: &Sources) -> Vec<Complex64> {
        let mut right = vec![Complex64::ZERO; self.basis.unknowns];
        for face in &self.basis.faces {
            let (element, green) = (&face.element, &self.greens[face.medium]);
            let equations = self.equations(face);
            let mut add = |x: &QuadraturePoint| {
                let field = sources.field(element.start + x.offset, face.medium, green);
                for row in &face.dofs {
                    let [a, b] = equations[row.current];
                    let tested = a * field.value + b * dot(field.gradient, x.normal);
                    right[row.unknown] += row.sign * x.shapes()[row.end] * x.dl * tested;
                }
            };
            let to_nearest_current = |offset: Vector2<f64>| {
                let currents = sources.currents_in(face.medium);
                currents.map(|c| (element.start - c.at + offset).norm()).fold(f64::MAX, f64::min)
            };
            match self.testing {
                Testing::Galerkin => green.quadrature.adaptive(element, to_nearest_current, add),
                Testing::Point => add(&element.middle),
            }
        }
        right
    }
}

/// Whether the Green's function decays to nothing between two faces.
fn is_out_of_reach(a: &Face, b: &Face, green: &Green) -> bool {
    let (a, b) = (&a.element, &b.element);
    (a.start - b.start).norm_squared() > (green.quadrature.reach + a.length + b.length).powi(2)
}

/// Scales each row and column by the same factor, so that the diagonal has magnitude 1, and returns
/// the factors. The condition number then owes nothing to units, or to the grading of segments.
pub fn equilibrate(matrix: &mut Matrix<Complex64>) -> Vec<f64> {
    let scales: Vec<_> =
        (0..matrix.size()).map(|i| matrix.get(i, i).norm().sqrt().recip()).collect();
    for column in 0..scales.len() {
        for row in 0..scales.len() {
            matrix.set(row, column, matrix.get(row, column) * (scales[row] * scales[column]));
        }
    }
    scales
}
