//! The lowest nonzero eigenvalues of K x = lambda M x.
//!
//! A curl-curl K has thousands of zero eigenvalues, on which plain shift-and-invert would spend
//! itself. With A = (K + s M)^-1 M, the operator A - s A² has eigenvalues lambda / (lambda + s)²:
//! zero for those, and largest for the lowest of the rest. Block Lanczos finds its largest, and
//! the inertia of K - lambda M then shows whether any was missed.

use faer::{Mat, Side};

use crate::SolveError;
use crate::factor::Factor;
use crate::matrix::{Matrix, dot};

/// Eigenvalues under this share of the expected lowest one count as zero.
const NEGLIGIBLE: f64 = 1e-5;

/// K is symmetric and semidefinite, M symmetric and definite.
pub struct Pencil {
    pub stiffness: Matrix,
    pub mass: Matrix,
}

pub struct Eigenpairs {
    /// Ascending, with repeats.
    pub pairs: Vec<(f64, Vec<f64>)>,
    pub zeros: usize,
}

impl Pencil {
    /// `scale` is a rough guess at the lowest eigenvalue. A coarse mesh may have fewer than `count`.
    pub fn lowest(&self, count: usize, scale: f64) -> Result<Eigenpairs, SolveError> {
        let floor = NEGLIGIBLE * scale;
        let zeros = self.count_below(floor)?;
        let count = count.min(self.mass.rows() - zeros);
        if count == 0 {
            return Ok(Eigenpairs { pairs: Vec::new(), zeros });
        }
        // Where eigenvalues crowd down to zero, a shift just above the zeros is what parts them.
        for (shift, block) in
            [(0.2 * scale, 3), (0.05 * scale, 8), (-floor, 4), (0.01 * scale, count + 2)]
        {
            let mut pairs = self.lanczos(count, shift, block, zeros > 0 && shift > 0.0)?;
            pairs.retain(|(value, _)| *value > floor);
            pairs.sort_by(|(a, _), (b, _)| a.total_cmp(b));
            pairs.truncate(count);
            if pairs.len() == count {
                let edge = pairs[count - 1].0 * (1.0 - 1e-5);
                let found = pairs.iter().filter(|(value, _)| *value < edge).count();
                if self.count_below(edge)? == zeros + found {
                    return Ok(Eigenpairs { pairs, zeros });
                }
            }
        }
        Err(SolveError::NotConverged)
    }

    /// The largest eigenvalue, which sets an explicit method's step.
    pub fn highest(&self) -> Result<f64, SolveError> {
        let mut mass = Factor::new(&self.mass)?;
        let outer = crate::outer_eigenvalues(self.mass.rows(), 40, |x| {
            let mut y = self.stiffness.apply(x);
            mass.solve(&mut y);
            y
        })?;
        Ok(outer.iter().map(|value| value.re).fold(0.0, f64::max))
    }

    fn shifted(&self, shift: f64) -> Result<Factor, SolveError> {
        Factor::new(&Matrix::sum(&[(1.0, &self.stiffness), (shift, &self.mass)]))
    }

    fn count_below(&self, value: f64) -> Result<usize, SolveError> {
        Ok(self.shifted(-value)?.negative_eigenvalues())
    }

    /// Converged pairs, or none if the basis grew too large first.
    fn lanczos(
        &self,
        count: usize,
        shift: f64,
        block: usize,
        has_zeros: bool,
    ) -> Result<Vec<(f64, Vec<f64>)>, SolveError> {
        let mut factor = self.shifted(shift)?;
        let mut invert = |x: &[f64]| {
            let mut y = self.mass.apply(x);
            factor.solve(&mut y);
            y
        };
        let mut operator = |x: &[f64]| {
            let mut y = invert(x);
            if has_zeros {
                let twice = invert(&y);
                y.iter_mut().zip(twice).for_each(|(y, twice)| *y -= shift * twice);
            }
            y
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut basis = Vec::new();
        for _ in 0..block {
            let noise: Vec<_> = (0..self.mass.rows()).map(|_| random.f64() - 0.5).collect();
            self.extend(&mut basis, operator(&noise));
        }

        // Column j holds the operator's image of basis vector j, in the basis.
        let mut columns: Vec<Vec<f64>> = Vec::new();
        while columns.len() < basis.len().min(6 * count + 30 * block) {
            let image = operator(&basis[columns.len()]);
            columns.push(self.extend(&mut basis, image));
            let m = columns.len();
            if m < basis.len() && (m < 2 * count || !m.is_multiple_of(2 * block)) {
                continue;
            }
            let entry = |i: usize, j: usize| columns[j].get(i).copied().unwrap_or(0.0);
            let small = Mat::from_fn(m, m, |i, j| entry(i.min(j), i.max(j)));
            let ritz =
                small.self_adjoint_eigen(Side::Lower).map_err(|_| SolveError::NotConverged)?;
            let wanted = m.saturating_sub(count)..m;
            let has_converged = |k: usize| {
                let spill =
                    |i: usize| (0..m).map(|j| entry(i, j) * ritz.U()[(j, k)]).sum::<f64>().abs();
                (m..basis.len()).map(spill).sum::<f64>() <= 1e-6 * ritz.S()[k].abs()
            };
            if wanted.clone().all(has_converged) {
                let pair = |k: usize| {
                    let mut x = vec![0.0; self.mass.rows()];
                    (0..m).for_each(|j| add_scaled(&mut x, ritz.U()[(j, k)], &basis[j]));
                    (self.stiffness.quadratic(&x) / self.mass.quadratic(&x), x)
                };
                return Ok(wanted.map(pair).collect());
            }
        }
        Ok(Vec::new())
    }

    /// Adds what is new in `x` to an M-orthonormal basis, and returns the coordinates of `x`.
    fn extend(&self, basis: &mut Vec<Vec<f64>>, mut x: Vec<f64>) -> Vec<f64> {
        let before = self.mass.quadratic(&x).sqrt();
        let mut coordinates = vec![0.0; basis.len()];
        for _ in 0..2 {
            let weighted = self.mass.apply(&x);
            for (vector, coordinate) in basis.iter().zip(&mut coordinates) {
                let part = dot(vector, &weighted);
                add_scaled(&mut x, -part, vector);
                *coordinate += part;
            }
        }
        let norm = self.mass.quadratic(&x).sqrt();
        if norm > 1e-10 * before && basis.len() < x.len() {
            basis.push(x.into_iter().map(|value| value / norm).collect());
            coordinates.push(norm);
        }
        coordinates
    }
}

pub(crate) fn add_scaled(x: &mut [f64], factor: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y);
}
