//! The lowest nonzero eigenvalues of K x = lambda M x.
//!
//! A curl-curl K has thousands of zero eigenvalues, on which plain shift-and-invert would spend
//! itself. With A = (K + s M)^-1 M, the operator A - s A² has eigenvalues lambda / (lambda + s)²:
//! zero for those, and largest for the lowest of the rest. Block Lanczos finds its largest, and
//! the inertia of K - lambda M then shows whether any was missed.

use faer::{Mat, Side};

use crate::error::SolveError;
use crate::factor::Factor;
use crate::matrix::{Matrix, add_scaled, dot};

/// Eigenvalues under this fraction of the expected lowest one count as zero. It is a margin between
/// the round-off in a null space and a poor guess at the lowest.
const ZERO_EIGENVALUE: f64 = 1e-5;

/// Inverse iteration has converged when a unit vector moves by less than this. The eigenvalue's
/// error goes as the square, and so is near round-off.
const INVERSE_ITERATION_TOLERANCE: f64 = 1e-7;
/// Inverse iteration gives up after this many steps.
const MAX_ITERATIONS: usize = 12;
/// A vector is in the basis's span if orthogonalising leaves under this fraction of it. It is a
/// margin over round-off.
const MIN_NEW_FRACTION: f64 = 1e-10;
/// Missed eigenvalues are counted this fraction below the last one found. It is a margin over that
/// one's error, so that it and its repeats are surely above.
const INERTIA_GAP: f64 = 1e-5;
/// The Arnoldi steps for the largest eigenvalue. They give it to 1e-3 in
/// `a_pencil_gives_its_lowest_and_highest_eigenvalues`.
const ARNOLDI_STEPS: usize = 40;
/// A Ritz pair has converged when its residual is under this fraction of its value. The
/// eigenvalue's error goes as the square.
const RITZ_TOLERANCE: f64 = 1e-6;

/// The generalised eigenproblem K x = lambda M x. K is symmetric and semidefinite, M symmetric and
/// definite.
pub struct Pencil {
    pub stiffness: Matrix,
    pub mass: Matrix,
}

pub struct Eigenpairs {
    /// The nonzero eigenvalues with their vectors, ascending, with repeats.
    pub pairs: Vec<(f64, Vec<f64>)>,
    pub zeros: usize,
}

/// Vectors that are orthonormal in M.
#[derive(Default)]
struct Basis {
    vectors: Vec<Vec<f64>>,
    /// M times each vector.
    weighted: Vec<Vec<f64>>,
}

impl Basis {
    fn len(&self) -> usize {
        self.vectors.len()
    }

    /// Orthogonalises `x` by Gram-Schmidt and adds what is left, if anything. Returns the
    /// coordinates of `x`.
    fn extend(&mut self, mass: &Matrix, mut x: Vec<f64>) -> Vec<f64> {
        let mut coordinates = vec![0.0; self.len()];
        // Orthogonalise twice, as the first pass may leave little but round-off.
        for k in (0..self.len()).chain(0..self.len()) {
            let part = dot(&self.weighted[k], &x);
            add_scaled(&mut x, -part, &self.vectors[k]);
            coordinates[k] += part;
        }
        let weighted = mass.apply(&x);
        let norm = dot(&weighted, &x).sqrt();
        if norm > MIN_NEW_FRACTION * dot(&coordinates, &coordinates).sqrt() && self.len() < x.len()
        {
            self.vectors.push(x.into_iter().map(|value| value / norm).collect());
            self.weighted.push(weighted.into_iter().map(|value| value / norm).collect());
            coordinates.push(norm);
        }
        coordinates
    }
}

impl Pencil {
    /// The `count` lowest nonzero eigenpairs; a coarse mesh may have fewer. `scale` is a rough
    /// guess at the lowest eigenvalue.
    pub fn lowest(&self, count: usize, scale: f64) -> Result<Eigenpairs, SolveError> {
        let floor = ZERO_EIGENVALUE * scale;
        let mut factor = Factor::new(&self.shifted(-floor))?;
        let zeros = factor.negative_eigenvalues();
        let count = count.min(self.mass.rows() - zeros);
        if count == 0 {
            return Ok(Eigenpairs { pairs: Vec::new(), zeros });
        }
        // With no zeros, the factor that has shown so will do, and one vector finds one eigenvalue.
        let quickest = (zeros == 0).then_some((-floor, count.min(2)));
        // Where eigenvalues crowd down to zero, a shift just above the zeros is what parts them.
        let surer = [(0.2 * scale, 3), (0.05 * scale, 8), (-floor, 4), (0.01 * scale, count + 2)];
        let mut factored = -floor;
        for (shift, block) in quickest.into_iter().chain(surer) {
            if shift != factored {
                factor = factor.refactored(&self.shifted(shift))?;
                factored = shift;
            }
            let mut pairs =
                self.lanczos(&mut factor, count, shift, block, zeros > 0 && shift > 0.0)?;
            pairs.retain(|(value, _)| *value > floor);
            pairs.sort_by(|(a, _), (b, _)| a.total_cmp(b));
            pairs.truncate(count);
            if pairs.len() == count {
                let edge = pairs[count - 1].0 * (1.0 - INERTIA_GAP);
                let found = pairs.iter().filter(|(value, _)| *value < edge).count();
                factor = factor.refactored(&self.shifted(-edge))?;
                factored = -edge;
                if factor.negative_eigenvalues() == zeros + found {
                    return Ok(Eigenpairs { pairs, zeros });
                }
            }
        }
        Err(SolveError::NotConverged)
    }

    /// The eigenpair just under `ceiling`, if it is the only one there besides the `zeros` zero
    /// eigenvalues. One factor shows that by its inertia, and gives the vector in a few steps of
    /// inverse iteration.
    pub fn sole_eigenpair_below(&self, ceiling: f64, zeros: usize) -> Option<Eigenpairs> {
        let mut factor = Factor::new(&self.shifted(-ceiling)).ok()?;
        if factor.negative_eigenvalues() != zeros + 1 {
            return None;
        }
        let mut random = fastrand::Rng::with_seed(1);
        let mut x: Vec<_> = (0..self.mass.rows()).map(|_| random.f64() - 0.5).collect();
        let mut weighted = self.mass.apply(&x);
        for _ in 0..MAX_ITERATIONS {
            let mut next = weighted.clone();
            factor.solve(&mut next);
            let next_weighted = self.mass.apply(&next);
            // Each solve changes the sign of the wanted vector, but not of one from above the
            // ceiling, which therefore never converges.
            let scale = -1.0 / dot(&next, &next_weighted).sqrt();
            let change: f64 = (0..x.len())
                .map(|i| (scale * next[i] - x[i]) * (scale * next_weighted[i] - weighted[i]))
                .sum();
            x = next.into_iter().map(|value| scale * value).collect();
            weighted = next_weighted.into_iter().map(|value| scale * value).collect();
            if change < INVERSE_ITERATION_TOLERANCE * INVERSE_ITERATION_TOLERANCE {
                let value = self.stiffness.quadratic(&x) / dot(&x, &weighted);
                let is_zero = value < ZERO_EIGENVALUE * ceiling;
                return (!is_zero).then_some(Eigenpairs { pairs: vec![(value, x)], zeros });
            }
        }
        None
    }

    /// The largest eigenvalue, which sets an explicit method's CFL limit.
    pub fn highest(&self) -> Result<f64, SolveError> {
        let mut mass = Factor::new(&self.mass)?;
        let outer = crate::outer_eigenvalues(self.mass.rows(), ARNOLDI_STEPS, |x| {
            let mut y = self.stiffness.apply(x);
            mass.solve(&mut y);
            y
        })?;
        Ok(outer.iter().map(|value| value.re).fold(0.0, f64::max))
    }

    fn shifted(&self, shift: f64) -> Matrix {
        Matrix::sum(&[(1.0, &self.stiffness), (shift, &self.mass)])
    }

    /// Block Lanczos, with the `factor` of K + shift M. Returns converged pairs, or none if the
    /// basis grew too large first.
    fn lanczos(
        &self,
        factor: &mut Factor,
        count: usize,
        shift: f64,
        block: usize,
        has_zeros: bool,
    ) -> Result<Vec<(f64, Vec<f64>)>, SolveError> {
        // The operator is given M x, which the basis has at hand.
        let mut operator = |weighted: &[f64]| {
            let mut y = weighted.to_vec();
            factor.solve(&mut y);
            if has_zeros {
                let mut twice = self.mass.apply(&y);
                factor.solve(&mut twice);
                add_scaled(&mut y, -shift, &twice);
            }
            y
        };
        let mut random = fastrand::Rng::with_seed(1);
        let mut basis = Basis::default();
        for _ in 0..block {
            let noise: Vec<_> = (0..self.mass.rows()).map(|_| random.f64() - 0.5).collect();
            basis.extend(&self.mass, operator(&self.mass.apply(&noise)));
        }

        // Column j holds the operator's image of basis vector j, in the basis.
        let mut columns: Vec<Vec<f64>> = Vec::new();
        while columns.len() < basis.len().min(6 * count + 30 * block) {
            let image = operator(&basis.weighted[columns.len()]);
            columns.push(basis.extend(&self.mass, image));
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
                (m..basis.len()).map(spill).sum::<f64>() <= RITZ_TOLERANCE * ritz.S()[k].abs()
            };
            if wanted.clone().all(has_converged) {
                let pair = |k: usize| {
                    let mut x = vec![0.0; self.mass.rows()];
                    (0..m).for_each(|j| add_scaled(&mut x, ritz.U()[(j, k)], &basis.vectors[j]));
                    (self.stiffness.quadratic(&x) / self.mass.quadratic(&x), x)
                };
                return Ok(wanted.map(pair).collect());
            }
        }
        Ok(Vec::new())
    }
}
