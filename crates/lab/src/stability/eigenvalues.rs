//! The stability of dq/dt = L q under an explicit stepper, from the eigenvalues of L.

use crate::marching::MakeLinear;
use curlscope_scene::Result;
use curlscope_sparse::{eigenvalues, outer_eigenvalues};
use curlscope_stepping::Stepper;
use num_complex::Complex64;

use super::{
    EDGE_POINTS, Eigenvalue, Limit, Meshed, Meshes, PairTable, Picture, Stability, on_unit_circle,
};
use crate::linear::Linear;
use crate::problem::Problem;
use crate::solver::unsolved;

/// Growth in a step that round-off alone can explain, and growth that still counts as slow.
const NO_GROWTH: f64 = 1e-6;
const SLOW_GROWTH: f64 = 0.04;

/// The series of exp(z) up to z^degree.
fn amplification(degree: u32, z: Complex64) -> Complex64 {
    (1..=degree).rev().fold(Complex64::ONE, |sum, k| 1.0 + sum * z / f64::from(k))
}

/// One scheme on one mesh, in units where Courant number 1 is dt = 1.
pub struct Spectrum {
    linear: Box<dyn Linear>,
    unit_step: f64,
    cells: usize,
}

impl Spectrum {
    pub fn new(Meshed { scene, domain }: &Meshed, linear: &MakeLinear) -> Self {
        // The steppers take the loss exponentially, so it sets no limit.
        let mut setup = Problem::bare(scene, domain);
        setup.materials.iter_mut().for_each(|material| material.sigma = 0.0);
        Self {
            linear: linear(domain, &setup),
            unit_step: domain.unit_step(),
            cells: domain.cells.count(),
        }
    }

    fn apply(&mut self, x: &[f64]) -> Vec<f64> {
        self.linear.apply(x).into_iter().map(|rate| rate * self.unit_step).collect()
    }

    pub fn all(&mut self) -> Result<Vec<Complex64>> {
        eigenvalues(self.linear.size(), |x| self.apply(x)).map_err(unsolved)
    }

    fn leapfrog(&mut self, courant: f64) -> Result<Vec<Complex64>> {
        eigenvalues(self.linear.size(), |x| {
            let mut x = x.to_vec();
            for half in [true, false] {
                let rates = self.apply(&x);
                (0..x.len())
                    .filter(|&i| self.linear.is_staggered(i) == half)
                    .for_each(|i| x[i] += courant * rates[i]);
            }
            x
        })
        .map_err(unsolved)
    }

    /// Leapfrog fails when a mode changes sign at every step. That makes -2 / dt an eigenvalue
    /// of L with the sign of H's effect on E reversed.
    fn leapfrog_limit(&mut self) -> Result<f64> {
        let values = outer_eigenvalues(self.linear.size(), 40, |x| {
            let flipped: Vec<_> = (0..x.len())
                .map(|i| if self.linear.is_staggered(i) { -x[i] } else { x[i] })
                .collect();
            let plain = self.apply(x);
            let reversed = self.apply(&flipped);
            (0..x.len())
                .map(|i| if self.linear.is_staggered(i) { plain[i] } else { reversed[i] })
                .collect()
        })
        .map_err(unsolved)?;
        Ok(-2.0 / values.iter().map(|value| value.re).fold(0.0, f64::min))
    }

    /// The limit of each of the steppers, given every eigenvalue on a coarse mesh.
    pub fn limits(&mut self, steppers: &[Stepper], coarse: &[Complex64]) -> Result<Vec<Limit>> {
        let mut outer =
            outer_eigenvalues(self.linear.size(), 50, |x| self.apply(x)).map_err(unsolved)?;
        let radius = outer.iter().map(|value| value.norm()).fold(0.0, f64::max);
        outer.retain(|value| value.norm() > 0.5 * radius);
        outer.iter_mut().for_each(|value| value.re = value.re.min(0.0));
        let limit = |&stepper: &Stepper| {
            let Some(degree) = stepper.degree() else {
                return Ok(Limit::UpTo { courant: self.leapfrog_limit()? });
            };
            let growth = |values: &[Complex64], courant: f64| {
                values
                    .iter()
                    .map(|value| amplification(degree, value * courant).norm() - 1.0)
                    .fold(0.0, f64::max)
            };
            let trials = (1..2000).map(|k| f64::from(k) * 0.002 / radius);
            let courant = trials
                .take_while(|&courant| growth(&outer, courant) < NO_GROWTH)
                .last()
                .unwrap_or(0.0);
            Ok(match growth(coarse, 0.5) {
                growth if growth < NO_GROWTH => Limit::UpTo { courant },
                growth if growth < SLOW_GROWTH => Limit::GrowsSlowly,
                _ => Limit::NeverStable,
            })
        };
        steppers.iter().map(limit).collect()
    }

    /// Given every eigenvalue on this mesh.
    fn picture(&mut self, stepper: Stepper, all: &[Complex64], courant: f64) -> Result<Picture> {
        let cells = self.cells;
        let Some(degree) = stepper.degree() else {
            return Ok(Picture::of_factors(self.leapfrog(courant)?, cells));
        };
        let point = |value: &Complex64| {
            let z = value * courant;
            Eigenvalue { re: z.re, im: z.im, growth: amplification(degree, z).norm() }
        };
        let points = all.iter().map(point).collect();
        Ok(Picture {
            points,
            edge: stable_edge(degree),
            is_amplification: false,
            is_lossless: false,
            cells,
        })
    }
}

/// The stability of a scheme, given its spectrum on any mesh.
pub struct Eigenvalues<F> {
    pub meshes: Meshes,
    stepper: Stepper,
    spectrum: F,
    /// All those on the coarse mesh.
    coarse: Vec<Complex64>,
}

impl<F: Fn(&Meshed) -> Spectrum> Eigenvalues<F> {
    pub fn new(meshes: Meshes, stepper: Stepper, spectrum: F) -> Result<Self> {
        Ok(Self { coarse: spectrum(&meshes.coarse).all()?, meshes, stepper, spectrum })
    }
}

impl<F: Fn(&Meshed) -> Spectrum> Stability for Eigenvalues<F> {
    fn limit(&self) -> Result<Limit> {
        Ok((self.spectrum)(&self.meshes.own).limits(&[self.stepper], &self.coarse)?[0])
    }

    fn picture(&self, courant: f64) -> Result<Picture> {
        (self.spectrum)(&self.meshes.coarse).picture(self.stepper, &self.coarse, courant)
    }

    fn table(&self) -> Result<Option<PairTable>> {
        Ok(None)
    }
}

/// Follows a root of R(z) = exp(j angle) by Newton's method. It goes round the stable region in `degree` turns.
fn stable_edge(degree: u32) -> Vec<[f64; 2]> {
    let mut z = Complex64::ZERO;
    let mut edge = Vec::new();
    for k in 0..=EDGE_POINTS * degree {
        for _ in 0..6 {
            z -= (amplification(degree, z) - on_unit_circle(k)) / amplification(degree - 1, z);
        }
        edge.push([z.re, z.im]);
    }
    edge
}
