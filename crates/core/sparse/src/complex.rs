//! A complex symmetric matrix that may be indefinite, factored again and again with one pattern.
//!
//! Each entry a + jb stands as the real block [[a, -b], [-b, -a]], which keeps the matrix symmetric. It is
//! factored with Bunch and Kaufman's pivoting, within each group of columns that have one pattern.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::perm::PermRef;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, IntranodeLbltRef, SymbolicCholesky, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};
use num_complex::Complex64;

use crate::error::SolveError;
use crate::matrix::Matrix;
use crate::memory::check_room;

/// Iterative refinement stops when the residual is under this fraction of the terms that make it
/// up. It is a margin of some hundreds of machine epsilons.
const REFINEMENT_TOLERANCE: f64 = 1e-13;
/// If the relative residual is still over this after every refinement, half the digits are lost,
/// and the matrix is taken as singular.
const SINGULAR_RESIDUAL: f64 = 1e-8;
/// The most solves in one iterative refinement.
const MAX_REFINEMENTS: usize = 4;

pub struct ComplexSymmetric {
    pattern: Matrix,
    /// The value of each entry of the pattern.
    pub values: Vec<Complex64>,
    /// For each DOF, whether its value is given, as by a Dirichlet condition, so that it has no
    /// equation.
    constrained: Vec<bool>,
    /// The equivalent real matrix, from its diagonal on.
    real: Matrix,
    symbolic: SymbolicCholesky<u32>,
    factor: Vec<f64>,
    subdiagonal: Vec<f64>,
    pivots: [Vec<u32>; 2],
    scratch: MemBuffer,
}

/// The entries of one row of the real matrix: each one's column, and the complex entry that it
/// comes from. A constrained DOF has only its diagonal, which comes from none.
fn real_row<'a>(
    pattern: &'a Matrix,
    constrained: &'a [bool],
    row: usize,
) -> impl Iterator<Item = (usize, Option<usize>)> + 'a {
    let i = row / 2;
    let places = pattern.starts[i] as usize..pattern.starts[i + 1] as usize;
    let free = places
        .filter(move |&place| !constrained[i] && !constrained[pattern.columns[place] as usize]);
    let both = free.flat_map(|place| {
        [0, 1].map(|part| (2 * pattern.columns[place] as usize + part, Some(place)))
    });
    both.filter(move |&(column, _)| column >= row).chain(constrained[i].then_some((row, None)))
}

fn structure(real: &Matrix) -> SymbolicSparseColMatRef<'_, u32> {
    SymbolicSparseColMatRef::new_checked(
        real.rows(),
        real.rows(),
        &real.starts,
        None,
        &real.columns,
    )
}

fn norm(values: &[Complex64]) -> f64 {
    values.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt()
}

impl ComplexSymmetric {
    /// Orders the unknowns and factors the pattern symbolically, once for all sets of values.
    pub fn new(pattern: Matrix, constrained: Vec<bool>) -> Result<Self, SolveError> {
        let n = 2 * pattern.rows();
        let real = Matrix::from_rows(n, n, |row, entries| {
            entries.extend(
                real_row(&pattern, &constrained, row).map(|(column, _)| (column as u32, 1.0)),
            );
        });
        // Only faer's supernodal factorisation has pivoting.
        let supernodal = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        let symbolic = factorize_symbolic_cholesky(
            structure(&real),
            Side::Lower,
            Default::default(),
            supernodal,
        );
        let symbolic = symbolic.map_err(|_| SolveError::TooLargeToOrder)?;
        let to_factor =
            symbolic.factorize_numeric_intranode_lblt_scratch::<f64>(Par::Seq, Default::default());
        check_room(symbolic.len_val() + 2 * pattern.stored(), to_factor.size_bytes())?;
        Ok(Self {
            values: vec![Complex64::ZERO; pattern.stored()],
            factor: vec![0.0; symbolic.len_val()],
            subdiagonal: vec![0.0; n],
            pivots: [vec![0; n], vec![0; n]],
            scratch: MemBuffer::new(
                to_factor.or(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq)),
            ),
            pattern,
            constrained,
            real,
            symbolic,
        })
    }

    /// The index in `values` of an entry of the pattern.
    pub fn place(&self, row: usize, column: usize) -> usize {
        let [start, end] = [row, row + 1].map(|i| self.pattern.starts[i] as usize);
        start
            + self.pattern.columns[start..end].partition_point(|&stored| (stored as usize) < column)
    }

    pub fn constrained(&self) -> &[bool] {
        &self.constrained
    }

    /// The real or the imaginary part of the matrix, as `of` chooses.
    pub fn part(&self, of: fn(&Complex64) -> f64) -> Matrix {
        Matrix { values: self.values.iter().map(of).collect(), ..self.pattern.clone() }
    }

    /// Factors the matrix with its current values.
    pub fn factor(&mut self) -> Result<(), SolveError> {
        if self.values.iter().any(|value| !value.is_finite()) {
            return Err(SolveError::Singular);
        }
        self.real.values.clear();
        for row in 0..self.real.rows() {
            let entry = |(column, place): (usize, Option<usize>)| {
                let value = place.map_or(Complex64::ONE, |place| self.values[place]);
                match (row % 2, column % 2) {
                    (0, 0) => value.re,
                    (1, 1) => -value.re,
                    _ => -value.im,
                }
            };
            real_row(&self.pattern, &self.constrained, row)
                .for_each(|source| self.real.values.push(entry(source)));
        }
        // The last factorisation's 2 by 2 pivots must not be taken for this one's.
        self.subdiagonal.fill(0.0);
        let [forward, inverse] = &mut self.pivots;
        self.symbolic.factorize_numeric_intranode_lblt(
            &mut self.factor,
            &mut self.subdiagonal,
            forward,
            inverse,
            SparseColMatRef::new(structure(&self.real), &self.real.values),
            Side::Lower,
            Par::Seq,
            MemStack::new(&mut self.scratch),
            Default::default(),
        );
        Ok(())
    }

    /// The residual of the free DOFs' equations, and the norm of the terms that it is the sum of.
    fn residual(&self, right: &[Complex64], x: &[Complex64]) -> (Vec<Complex64>, f64) {
        let mut residual = vec![Complex64::ZERO; x.len()];
        let mut squares = 0.0;
        for i in (0..x.len()).filter(|&i| !self.constrained[i]) {
            residual[i] = right[i];
            for place in self.pattern.starts[i] as usize..self.pattern.starts[i + 1] as usize {
                let term = self.values[place] * x[self.pattern.columns[place] as usize];
                residual[i] -= term;
                squares += term.norm_sqr();
            }
        }
        (residual, squares.sqrt())
    }

    /// Solves the system. `x` comes with the values of the constrained DOFs, and zero for the rest.
    /// Pivoting within supernodes can lose digits, so the solution is refined iteratively.
    pub fn solve(
        &mut self,
        right: &[Complex64],
        mut x: Vec<Complex64>,
    ) -> Result<Vec<Complex64>, SolveError> {
        for done in 0..=MAX_REFINEMENTS {
            let (residual, scale) = self.residual(right, &x);
            if norm(&residual)
                <= scale
                    * if done < MAX_REFINEMENTS { REFINEMENT_TOLERANCE } else { SINGULAR_RESIDUAL }
            {
                return Ok(x);
            }
            let mut parts: Vec<_> =
                residual.iter().flat_map(|value| [value.re, -value.im]).collect();
            let n = parts.len();
            let pivots = PermRef::new_checked(&self.pivots[0], &self.pivots[1], n);
            IntranodeLbltRef::new(&self.symbolic, &self.factor, &self.subdiagonal, pivots)
                .solve_in_place_with_conj(
                    Conj::No,
                    MatMut::from_column_major_slice_mut(&mut parts, n, 1),
                    Par::Seq,
                    MemStack::new(&mut self.scratch),
                );
            x.iter_mut()
                .zip(parts.as_chunks::<2>().0)
                .for_each(|(x, &[re, im])| *x += Complex64::new(re, im));
        }
        Err(SolveError::Singular)
    }
}
