//! The Helmholtz equation on a line: (G - omega² T + j omega B) Ez = -j omega J.
//!
//! The PML stretches x by s = 1 + damping / (j omega), which divides G's integrand and multiplies the others'.

use curlscope_physics::line::CurrentSheets;
use curlscope_physics::{Pml, Setup};
use curlscope_sparse::{ComplexSymmetric, SolveError};
use nalgebra::{DMatrix, Vector2};
use num_complex::Complex64;

use super::WaveMatrices;

/// The steps of inverse iteration that find the nearest resonance. It matters only where that is far nearer
/// than any other, and then one step would nearly do.
const INVERSE_ITERATIONS: usize = 4;

pub struct LineHelmholtz {
    pub wave: WaveMatrices,
    pub system: ComplexSymmetric,
    pml: Option<Pml>,
    omega: f64,
}

impl LineHelmholtz {
    /// Assembles and factors the equation at an angular frequency.
    pub fn new(wave: WaveMatrices, pml: Option<Pml>, omega: f64) -> Result<Self, SolveError> {
        let system = ComplexSymmetric::new(wave.mass.clone(), wave.constrained.clone())?;
        let mut this = Self { wave, system, pml, omega };
        let space = &this.wave.space;
        for cell in 0..space.cells() {
            let block = this.cell_matrix(cell);
            for (i, j) in (0..block.nrows()).flat_map(|i| (0..block.ncols()).map(move |j| (i, j))) {
                let place = this.system.place(space.dof(cell, i), space.dof(cell, j));
                this.system.values[place] += block[(i, j)];
            }
        }
        for (dof, admittance) in space.ends().into_iter().zip(this.wave.absorption) {
            let place = this.system.place(dof, dof);
            this.system.values[place] += Complex64::I * omega * admittance;
        }
        this.system.factor()?;
        Ok(this)
    }

    fn stretch(&self, x: f64) -> Complex64 {
        Complex64::new(
            1.0,
            -self.pml.map_or(0.0, |pml| pml.damping(Vector2::new(x, 0.0)).x) / self.omega,
        )
    }

    /// A cell's part of the matrix, without any absorbing wall's.
    pub fn cell_matrix(&self, cell: usize) -> DMatrix<Complex64> {
        let (space, material) = (&self.wave.space, self.wave.materials[cell]);
        let (element, width) = (space.element, space.width(cell));
        let epsilon = Complex64::new(material.epsilon, -material.sigma / self.omega);
        let stretches: Vec<_> = element
            .points
            .nodes
            .iter()
            .map(|&share| self.stretch(space.place(cell, share)) * width)
            .collect();
        DMatrix::from_fn(element.count(), element.count(), |i, j| {
            let at_point = |(point, length): (usize, &Complex64)| {
                let stiffness = element.slopes[(point, i)] * element.slopes[(point, j)]
                    / (material.mu * length);
                let mass =
                    element.values[(point, i)] * element.values[(point, j)] * epsilon * length;
                element.weights[point] * (stiffness - self.omega.powi(2) * mass)
            };
            stretches.iter().enumerate().map(at_point).sum()
        })
    }

    /// The distance from omega² to the nearest resonance's, as a share of omega².
    pub fn detuning(&mut self) -> Result<f64, SolveError> {
        // The start has no pattern, and so holds some of every mode.
        let mut x: Vec<_> =
            (1..=self.wave.space.count()).map(|k| (k as f64).powi(2).sin()).collect();
        let mut growth = 0.0;
        for _ in 0..INVERSE_ITERATIONS {
            let norm = self.wave.mass.quadratic(&x).sqrt();
            let load: Vec<_> = self
                .wave
                .mass
                .apply(&x)
                .into_iter()
                .map(|value| Complex64::from(value / norm))
                .collect();
            x = self
                .system
                .solve(&load, vec![Complex64::ZERO; x.len()])?
                .iter()
                .map(|value| value.re)
                .collect();
            growth = self.wave.mass.quadratic(&x).sqrt();
        }
        Ok(1.0 / (growth * self.omega.powi(2)))
    }

    /// The phasors of Ez at each cell's own nodes, and of Hy at the space's points, under steady current sheets.
    pub fn solve(&mut self, setup: &Setup) -> Result<[Vec<Complex64>; 2], SolveError> {
        let space = &self.wave.space;
        let count = space.element.count();
        let mut sheets = CurrentSheets::new(&space.nodes, setup, space.degree());
        let mut load = vec![Complex64::ZERO; space.count()];
        let mut jumps = Vec::new();
        // A quarter of a period on, a signal is minus the imaginary part of its phasor.
        for (t, turn) in
            [(0.0, Complex64::ONE), (std::f64::consts::FRAC_PI_2 / self.omega, -Complex64::I)]
        {
            sheets.for_each(t, |node, jumping, jump| {
                if jumping == 0 {
                    load[space.dof(node, 0)] -= Complex64::I * self.omega * turn * jump;
                    return;
                }
                let (cell, k, sign) = self.wave.lifting(node);
                jumps.push((cell * count + k, turn * sign * jump));
                for (i, entry) in self.cell_matrix(cell).column(k).iter().enumerate() {
                    load[space.dof(cell, i)] -= entry * turn * sign * jump;
                }
            });
        }
        let mut electric =
            space.by_cell(&self.system.solve(&load, vec![Complex64::ZERO; load.len()])?);
        jumps.into_iter().for_each(|(place, jump)| electric[place] += jump);
        let magnetic = |(cell, point): (usize, usize)| {
            let length = space.width(cell) * self.stretch(space.place(cell, space.points[point]));
            space.combine(&space.slopes, point, &electric, cell)
                / (Complex64::I * self.omega * self.wave.materials[cell].mu * length)
        };
        let points = (0..space.cells())
            .flat_map(|cell| (0..space.points.len()).map(move |point| (cell, point)));
        let magnetic = points.map(magnetic).collect();
        Ok([electric, magnetic])
    }
}
