//! A closed cavity with no loss, at many neighbouring frequencies, for little more than the price of one.
//!
//! Its equation is real: (K - omega² M) x = load. Across a band, the fields lie very nearly in a space of a
//! few dozen vectors. So Galerkin's method is used a second time, with those vectors as its basis, and the
//! system to solve is tiny. Each answer is put back into the whole equation. While too much is left over,
//! the factor from the middle of the band turns that residual into a correction, which joins the basis.

use curlscope_sparse::{Factor, Matrix, Pencil, add_scaled, dot};
use nalgebra::{DMatrix, DVector};

/// The share of the load that may be left over.
const TOLERANCE: f64 = 1e-8;
/// A basis of more vectors than this saves little over factoring, and one of more numbers takes too much room.
const MOST_VECTORS: usize = 150;
const MOST_NUMBERS: usize = 30_000_000;

pub struct Cavity {
    pub(super) pencil: Pencil,
    /// Takes the free unknowns to all of them.
    pub(super) expansion: Matrix,
}

pub struct Band {
    factor: Factor,
    /// Orthonormal.
    basis: Vec<Vec<f64>>,
    /// K and M as the basis sees them.
    stiffness: DMatrix<f64>,
    mass: DMatrix<f64>,
}

impl Cavity {
    fn matrix(&self, omega: f64) -> Matrix {
        Matrix::sum(&[(1.0, &self.pencil.stiffness), (-omega * omega, &self.pencil.mass)])
    }

    /// `None` if it cannot be factored at that angular frequency.
    pub fn band_around(&self, omega: f64) -> Option<Band> {
        let factor = Factor::new(&self.matrix(omega)).ok()?;
        let nothing = DMatrix::zeros(0, 0);
        Some(Band { factor, basis: Vec::new(), stiffness: nothing.clone(), mass: nothing })
    }

    /// The field of each load, with every fixed node at zero. `None` if the band cannot reach that far.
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
            if dot(&residual, &residual) <= TOLERANCE * TOLERANCE * dot(load, load) {
                return Some(field);
            }
            if self.basis.len() >= MOST_VECTORS.min(MOST_NUMBERS / load.len()) {
                return None;
            }
            self.factor.solve(&mut residual);
            self.extend(pencil, residual)?;
        }
    }

    fn coordinates(&self, vector: &[f64]) -> DVector<f64> {
        DVector::from_iterator(self.basis.len(), self.basis.iter().map(|own| dot(own, vector)))
    }

    fn best_fit(&self, omega: f64, load: &[f64]) -> Option<Vec<f64>> {
        let mut field = vec![0.0; load.len()];
        if !self.basis.is_empty() {
            let small = &self.stiffness - omega * omega * &self.mass;
            let weights = small.lu().solve(&self.coordinates(load))?;
            self.basis
                .iter()
                .zip(&weights)
                .for_each(|(own, &weight)| add_scaled(&mut field, weight, own));
        }
        Some(field)
    }

    /// Adds what is new in a vector. `None` if nothing is.
    fn extend(&mut self, pencil: &Pencil, mut vector: Vec<f64>) -> Option<()> {
        let before = dot(&vector, &vector).sqrt();
        // Twice, as the first time may leave little but rounding.
        for known in self.basis.iter().chain(&self.basis) {
            let part = dot(known, &vector);
            add_scaled(&mut vector, -part, known);
        }
        let norm = Some(dot(&vector, &vector).sqrt()).filter(|&norm| norm > 1e-12 * before)?;
        self.basis.push(vector.into_iter().map(|value| value / norm).collect());
        self.stiffness = self.widened(&self.stiffness, &pencil.stiffness);
        self.mass = self.widened(&self.mass, &pencil.mass);
        Some(())
    }

    /// With a row and a column for the newest vector.
    fn widened(&self, small: &DMatrix<f64>, whole: &Matrix) -> DMatrix<f64> {
        let last = self.basis.len() - 1;
        let column = self.coordinates(&whole.apply(&self.basis[last]));
        DMatrix::from_fn(last + 1, last + 1, |i, j| {
            if i.max(j) == last { column[i.min(j)] } else { small[(i, j)] }
        })
    }
}
