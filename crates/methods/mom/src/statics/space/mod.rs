//! Conductors in 3D, with a uniform charge density on each flat panel (a pulse basis).
//!
//! The unknowns are the panels' charges q over epsilon0, and P q = V. The coefficient of potential P_mn
//! is the mean of 1 / (4 pi R) over panel n: taken at panel m's centroid for point matching, and
//! averaged over panel m for Galerkin's method.

mod galerkin;
mod polygon;
mod quadrature;

use std::f64::consts::PI;

use curlscope_mesh::PanelMesh;
use curlscope_sparse::SolveError;
use nalgebra::Vector3;

use crate::dense::{RealLu, RealMatrix};
use crate::{MatrixPicture, Progress, Testing};
use galerkin::Galerkin;
use polygon::Polygon;

/// Filling and factorising take about as long as each other at this many panels.
const BREAK_EVEN_PANELS: f64 = 5000.0;
/// Progress is reported once in this many columns.
const REPORT_INTERVAL: usize = 32;

pub struct PanelSystem {
    /// The coefficients of potential, times epsilon0.
    pub picture: MatrixPicture,
    factors: RealLu,
    /// The panels, relative to `origin` so that no digits are lost.
    panels: Vec<Polygon>,
    origin: Vector3<f64>,
}

impl PanelSystem {
    /// Fills and factorises the matrix, once for any potentials.
    pub fn new(mesh: &PanelMesh, testing: Testing, progress: Progress) -> Result<Self, SolveError> {
        let n = mesh.panels.len();
        let mut matrix = RealMatrix::zeros(n)?;
        let origin = mesh.nodes.first().copied().unwrap_or_default();
        let panels: Vec<_> =
            (0..n).map(|k| Polygon::new(mesh.corners(k).map(|p| p - origin))).collect();
        let galerkin = Galerkin::new();
        let fill = BREAK_EVEN_PANELS / (BREAK_EVEN_PANELS + n as f64);
        for (j, source) in panels.iter().enumerate() {
            let first = if testing == Testing::Galerkin { j } else { 0 };
            for (i, test) in panels.iter().enumerate().skip(first) {
                let is_one_conductor = mesh.panels[i].conductor == mesh.panels[j].conductor;
                let mean = match testing {
                    Testing::Point => source.potential(test.centroid),
                    Testing::Galerkin => galerkin.mean_potential(test, source, is_one_conductor),
                };
                matrix.set(i, j, mean / (4.0 * PI));
            }
            if j % REPORT_INTERVAL == 0 {
                progress(fill * j as f64 / n as f64);
            }
        }
        if testing == Testing::Galerkin {
            matrix.mirror_lower_triangle();
        }
        let picture = matrix.picture();
        let report = &mut |done: f64| progress(1.0 - (1.0 - fill) * (1.0 - done));
        let factors = match testing {
            Testing::Point => RealLu::new(matrix, report)?,
            Testing::Galerkin => RealLu::symmetric(matrix, report)?,
        };
        Ok(Self { picture, factors, panels, origin })
    }

    /// The matrix's condition number in the 2-norm, which is computed at each call.
    pub fn condition(&self) -> f64 {
        self.factors.condition()
    }

    /// Each panel's surface charge density over epsilon0, given each panel's potential. A plate's is
    /// the sum over its two faces.
    pub fn densities(&self, potentials: &[f64]) -> Vec<f64> {
        let charges = self.factors.solve(potentials);
        charges.iter().zip(&self.panels).map(|(charge, panel)| charge / panel.area).collect()
    }

    /// The potential and the electric field at a point. On a panel, the field is the mean of the two
    /// sides'.
    pub fn potential_and_field(&self, densities: &[f64], p: Vector3<f64>) -> (f64, Vector3<f64>) {
        let mut total = (0.0, Vector3::zeros());
        for (panel, density) in self.panels.iter().zip(densities) {
            let (potential, field) = panel.potential_and_field(p - self.origin);
            let strength = density * panel.area / (4.0 * PI);
            total = (total.0 + strength * potential, total.1 + strength * field);
        }
        total
    }
}

#[cfg(test)]
mod tests;
