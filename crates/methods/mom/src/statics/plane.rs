//! The charge on conductors in 2D, with a pulse of charge on each segment of their contour.
//!
//! ```text
//! V = V_infinity - int rho ln R dl' / 2 pi,    with int rho dl = 0
//! ```
//!
//! The potential of a net charge would grow without limit, so there is none, and the potential at
//! infinity is one more unknown. The unit of R then makes no difference.

use std::f64::consts::TAU;

use curlscope_mesh::{Bounds, Contour};
use curlscope_sparse::SolveError;
use nalgebra::Vector2;

use crate::dense::{Lu, Matrix};
use crate::segments::element::Element;
use crate::segments::placement::Clearance;
use crate::segments::quadrature::Quadrature;
use crate::{MatrixPicture, Progress, Testing};

/// The number of unknowns at which filling the matrix takes as long as factorising it.
const BREAK_EVEN_UNKNOWNS: f64 = 1500.0;
/// The entries of the last row and column. They are of the same order as the rest of the matrix, so
/// that they do not set its condition number.
const BORDER: f64 = 0.25;

/// The factorised matrix that takes the charge on each segment to the potential of each.
pub struct ContourSystem {
    pub picture: MatrixPicture,
    factors: Lu<f64>,
    /// Each segment, and whether it is part of a sheet, with the field on both sides.
    elements: Vec<(Element, bool)>,
    /// The unit of R in the logarithm. It exceeds every distance, so that all entries are positive.
    unit: f64,
}

#[derive(Debug, Clone, PartialEq)]
pub struct ContourCharge {
    /// The surface charge density on each segment, over epsilon0. On a sheet it is both sides' sum.
    pub densities: Vec<f64>,
    /// The charge on each segment, over epsilon0, for each unit of length along z.
    pub charges: Vec<f64>,
    pub potential_at_infinity: f64,
}

impl ContourSystem {
    /// Fills and factorises the matrix. Every piece of the contour is a conductor's.
    pub fn new(
        contour: &Contour,
        testing: Testing,
        progress: Progress,
    ) -> Result<Self, SolveError> {
        let elements: Vec<_> = (contour.segments.iter())
            .map(|s| (Element::new(&s.curve), contour.pieces[s.piece].wall.is_none()))
            .collect();
        let count = elements.len();
        let unit = 2.0 * Bounds::of(contour.nodes.iter().copied()).size().norm();
        let filling = BREAK_EVEN_UNKNOWNS / (BREAK_EVEN_UNKNOWNS + count as f64);
        let mut matrix = Matrix::zeros(count + 1)?;
        for (column, (source, _)) in elements.iter().enumerate() {
            progress(filling * column as f64 / count as f64);
            for (row, (test, _)) in elements.iter().enumerate() {
                matrix.set(row, column, mean_potential(test, source, unit, testing));
            }
            // The last row sums the charges, and the last column adds the potential at infinity.
            matrix.set(count, column, BORDER);
            matrix.set(column, count, BORDER);
        }
        let picture = matrix.picture();
        let factors = Lu::new(matrix, &mut |done| progress(filling + done * (1.0 - filling)))?;
        Ok(Self { picture, factors, elements, unit })
    }

    /// The number of unknowns: one for each segment, and the potential at infinity.
    pub fn unknowns(&self) -> usize {
        self.factors.size()
    }

    /// The condition number in the 2-norm.
    pub fn condition(&self) -> f64 {
        self.factors.condition()
    }

    /// The charge that holds each segment at its potential.
    pub fn solve(&self, potentials: &[f64]) -> ContourCharge {
        let mut charges = self.factors.solve(&[potentials, &[0.0]].concat());
        let potential_at_infinity = charges.pop().unwrap_or(0.0) * BORDER;
        let densities =
            charges.iter().zip(&self.elements).map(|(q, (e, _))| q / e.length).collect();
        ContourCharge { densities, charges, potential_at_infinity }
    }

    /// The potential and the electric field, at points outside the conductors or on them.
    pub fn potentials_and_fields(
        &self,
        charge: &ContourCharge,
        points: &[Vector2<f64>],
    ) -> Vec<(f64, Vector2<f64>)> {
        let at = |&p: &Vector2<f64>| {
            let p = Clearance::PULSES.place(p, self.elements.iter().map(|(e, sheet)| (e, *sheet)));
            let (mut potential, mut field) = (charge.potential_at_infinity, Vector2::zeros());
            for ((source, _), density) in self.elements.iter().zip(&charge.densities) {
                Quadrature::STATIC.seen_from(p - source.start, source, |y, r| {
                    potential += density * y.dl * green(r, self.unit);
                    field += r * (density * y.dl / (TAU * r.norm_squared()));
                });
            }
            (potential, field)
        };
        points.iter().map(at).collect()
    }
}

/// The potential at `r` from a unit line charge.
fn green(r: Vector2<f64>, unit: f64) -> f64 {
    libm::log(r.norm_squared() / (unit * unit)) * (-0.5 / TAU)
}

/// The potential of a unit charge spread evenly over `source`: its mean over `test`, or with point
/// testing its value at the middle.
fn mean_potential(test: &Element, source: &Element, unit: f64, testing: Testing) -> f64 {
    let mut sum = 0.0;
    Quadrature::STATIC.outer(testing, test, source, |x| {
        Quadrature::STATIC.inner(test, x, source, |y, r| sum += x.dl * y.dl * green(r, unit));
    });
    sum / (test.length * source.length)
}

#[cfg(test)]
mod tests;
