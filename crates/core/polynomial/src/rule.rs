//! Quadrature on the reference triangle.

use std::sync::OnceLock;

use curlscope_mesh::even_points;
use nalgebra::{DMatrix, DVector, Vector2};

use crate::MAX_DEGREE;
use crate::basis::orthonormal_table;
use crate::gauss::gauss;
use crate::orthonormal::orthonormal;

/// A quadrature rule on the reference triangle. The weights add up to 1.
#[derive(Debug, Clone)]
pub struct Rule {
    pub points: Vec<Vector2<f64>>,
    pub weights: Vec<f64>,
}

impl Rule {
    pub fn centroid() -> Self {
        Self { points: vec![Vector2::repeat(1.0 / 3.0)], weights: vec![1.0] }
    }

    /// A rule that is exact to a degree: the Gauss rule on a square, collapsed onto the triangle by
    /// Duffy's transformation.
    pub fn exact_to(degree: usize) -> Self {
        let line = gauss((degree + 3) / 2);
        let mut rule = Self { points: Vec::new(), weights: Vec::new() };
        for &(v, up) in &line {
            for &(s, across) in &line {
                rule.points.push(Vector2::new(s * (1.0 - v), v));
                rule.weights.push(2.0 * up * across * (1.0 - v));
            }
        }
        rule
    }

    pub fn count(&self) -> usize {
        self.points.len()
    }
}

/// The points at which a field of degree p is measured: those of a rule exact to degree 2p + 2.
/// They fix a polynomial of degree p + 1, and so hold the leading term of the field's error too.
pub struct Samples {
    pub rule: Rule,
    /// The degree of the fitted polynomial, p + 1.
    pub fitted_degree: usize,
    /// Takes the values at the points to the best fit, in the orthonormal polynomials.
    fit: DMatrix<f64>,
    /// Takes the values at the points to the fit's values at the [`even_points`] of its degree.
    pub to_lattice: DMatrix<f64>,
}

impl Samples {
    pub fn of(degree: usize) -> &'static Self {
        static ALL: [OnceLock<Samples>; MAX_DEGREE + 1] = [const { OnceLock::new() }; _];
        ALL[degree].get_or_init(|| {
            let rule = Rule::exact_to(2 * degree + 2);
            let weights = DMatrix::from_diagonal(&DVector::from_column_slice(&rule.weights));
            let fit = orthonormal_table(degree + 1, &rule.points).values.transpose() * weights;
            let to_lattice = orthonormal_table(degree + 1, &even_points(degree + 1)).values * &fit;
            Self { rule, fitted_degree: degree + 1, fit, to_lattice }
        })
    }

    /// The weight of each point's value in the fit's value at a reference point.
    pub fn shares(&self, at: Vector2<f64>) -> DVector<f64> {
        let jets = orthonormal(self.fitted_degree, at);
        self.fit.tr_mul(&DVector::from_iterator(jets.len(), jets.iter().map(|jet| jet.x)))
    }

    /// The interpolation matrix to several reference points: a row of [`Self::shares`] for each.
    pub fn to(&self, points: &[Vector2<f64>]) -> DMatrix<f64> {
        orthonormal_table(self.fitted_degree, points).values * &self.fit
    }
}
