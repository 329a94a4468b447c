//! A reduced-basis frequency sweep of a closed, lossless cavity: many neighbouring frequencies for
//! little more than the price of one.
//!
//! Its equation is real: (K - omega² M) x = load. Across a band, the fields lie very nearly in a space of a
//! few dozen vectors. So Galerkin's method is used a second time, with those vectors as its basis, and the
//! system to solve is tiny. Each answer is put back into the whole equation. While too much is left over,
//! the factor from the middle of the band turns that residual into a correction, which joins the basis.

use curlscope_sparse::{Factor, Matrix, Pencil, add_scaled, dot};
use nalgebra::{DMatrix, DVector};

/// A solution is accepted when its residual is under this fraction of the load. It is a margin, far
/// below the discretisation error.
const RESIDUAL_TOLERANCE: f64 = 1e-8;
/// The largest reduced basis. One of more vectors saves little over factoring.
const MAX_VECTORS: usize = 150;
/// The most numbers that a reduced basis may hold: 240 MB.
const MAX_NUMBERS: usize = 30_000_000;
/// A vector is in the basis's span if orthogonalising leaves under this fraction of it. It is a
/// margin over round-off.
const MIN_NEW_FRACTION: f64 = 1e-12;

pub struct Cavity {
    pub(super) pencil: Pencil,
    /// Takes the free DOFs to all the DOFs.
    pub(super) expansion: Matrix,
}

/// The reduced basis for one band of frequencies, with the factor from its middle.
pub struct Band {
    factor: Factor,
    /// The orthonormal vectors of the reduced basis.
    basis: Vec<Vec<f64>>,
    /// K and M, projected onto the basis.
    stiffness: DMatrix<f64>,
    mass: DMatrix<f64>,
}

impl Cavity {
    fn matrix(&self, omega: f64) -> Matrix {
        Matrix::sum(&[(1.0, &self.pencil.stiffness), (-omega * omega, &self.pencil.mass)])
    }

    /// Starts a band at an angular frequency. `None` if the matrix cannot be factored there.
    pub fn band_around(&self, omega: f64) -> Option<Band> {
        let factor = Factor::new(&self.matrix(omega)).ok()?;
        let nothing = DMatrix::zeros(0, 0);
        Some(Band { factor, basis: Vec::new(), stiffness: nothing.clone(), mass: nothing })
    }

    /// Solves for each load, with zero at every Dirichlet node. `None` if the band cannot reach
    /// that frequency.
    pub fn respond(
        &self,
        band: &mut Band,
        omega: f64,
        loads: &[Vec<f64>],
    ) -> Option<Vec<Vec<f64>>> {
        let matrix = self.matrix(omega);
        let mut fields = Vec::new();
        for load in loads {
            let mut on_free = vec![0.0; self.expansion.width()];
            self.expansion.entries().for_each(|(node, free, _)| on_free[free] = load[node]);
            fields.push(self.expansion.apply(&band.solve(
                &self.pencil,
                &matrix,
                omega,
                &on_free,
            )?));
        }
        Some(fields)
    }
}

impl Band {
    fn solve(
        &mut self,
        pencil: &Pencil,
        matrix: &Matrix,
        omega: f64,
        load: &[f64],
    ) -> Option<Vec<f64>> {
        loop {
            let field = self.best_fit(omega, load)?;
            let mut residual = load.to_vec();
            matrix.add_product(-1.0, &field, &mut residual);
            if dot(&residual, &residual)
                <= RESIDUAL_TOLERANCE * RESIDUAL_TOLERANCE * dot(load, load)
            {
                return Some(field);
            }
            if self.basis.len() >= MAX_VECTORS.min(MAX_NUMBERS / load.len()) {
                return None;
            }
            self.factor.solve(&mut residual);
            self.extend(pencil, residual)?;
        }
    }

    fn coordinates(&self, vector: &[f64]) -> DVector<f64> {
        DVector::from_iterator(
            self.basis.len(),
            self.basis.iter().map(|basis_vector| dot(basis_vector, vector)),
        )
    }

    fn best_fit(&self, omega: f64, load: &[f64]) -> Option<Vec<f64>> {
        let mut field = vec![0.0; load.len()];
        if !self.basis.is_empty() {
            let small = &self.stiffness - omega * omega * &self.mass;
            let weights = small.lu().solve(&self.coordinates(load))?;
            self.basis
                .iter()
                .zip(&weights)
                .for_each(|(basis_vector, &weight)| add_scaled(&mut field, weight, basis_vector));
        }
        Some(field)
    }

    /// Adds a vector to the basis, by Gram-Schmidt. `None` if the basis already spans it.
    fn extend(&mut self, pencil: &Pencil, mut vector: Vec<f64>) -> Option<()> {
        let before = dot(&vector, &vector).sqrt();
        // Orthogonalise twice, as the first pass may leave little but round-off.
        for known in self.basis.iter().chain(&self.basis) {
            let part = dot(known, &vector);
            add_scaled(&mut vector, -part, known);
        }
        let norm =
            Some(dot(&vector, &vector).sqrt()).filter(|&norm| norm > MIN_NEW_FRACTION * before)?;
        self.basis.push(vector.into_iter().map(|value| value / norm).collect());
        self.stiffness = self.widened(&self.stiffness, &pencil.stiffness);
        self.mass = self.widened(&self.mass, &pencil.mass);
        Some(())
    }

    /// Extends a projected matrix by a row and a column for the newest basis vector.
    fn widened(&self, small: &DMatrix<f64>, whole: &Matrix) -> DMatrix<f64> {
        let last = self.basis.len() - 1;
        let column = self.coordinates(&whole.apply(&self.basis[last]));
        DMatrix::from_fn(last + 1, last + 1, |i, j| {
            if i.max(j) == last { column[i.min(j)] } else { small[(i, j)] }
        })
    }
}
