//! L D L' of a symmetric matrix, without pivoting: safe for definite and quasi-definite ones.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::cholesky::supernodal::SupernodalLdltRef;
use faer::sparse::linalg::cholesky::{
    LdltRef, SymbolicCholesky, SymbolicCholeskyRaw, factorize_symbolic_cholesky,
};
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use faer::{Conj, MatMut, Par, Side};

use crate::error::SolveError;
use crate::matrix::Matrix;
use crate::memory::check_room;

pub struct Factor {
    values: Vec<f64>,
    /// The symbolic factor and the solver's scratch space; `None` for a diagonal matrix, which is
    /// its own factor.
    structure: Option<(SymbolicCholesky<u32>, MemBuffer)>,
}

impl Factor {
    pub fn new(matrix: &Matrix) -> Result<Self, SolveError> {
        let n = matrix.rows();
        if matrix.values.iter().any(|value| !value.is_finite()) {
            return Err(SolveError::Singular);
        }
        if matrix.entries().all(|(i, j, value)| i == j || value == 0.0) {
            let values: Vec<_> = (0..n).map(|i| matrix.get(i, i)).collect();
            let is_regular = !values.contains(&0.0);
            return is_regular
                .then_some(Self { values, structure: None })
                .ok_or(SolveError::Singular);
        }

        // The rows of a symmetric matrix are its columns.
        let pattern =
            SymbolicSparseColMatRef::new_checked(n, n, &matrix.starts, None, &matrix.columns);
        let symbolic = factorize_symbolic_cholesky(
            pattern,
            Side::Lower,
            Default::default(),
            Default::default(),
        );
        let symbolic = symbolic.map_err(|_| SolveError::TooLargeToOrder)?;
        let to_factor =
            symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        check_room(symbolic.len_val(), to_factor.size_bytes())?;
        let scratch = MemBuffer::new(symbolic.solve_in_place_scratch::<f64>(1, Par::Seq));
        let values = vec![0.0; symbolic.len_val()];
        Self { values, structure: Some((symbolic, scratch)) }.refactored(matrix)
    }

    /// Factors another matrix with the same pattern, reusing the ordering.
    pub fn refactored(mut self, matrix: &Matrix) -> Result<Self, SolveError> {
        let Some((symbolic, _)) = &self.structure else { return Self::new(matrix) };
        let n = matrix.rows();
        let pattern =
            SymbolicSparseColMatRef::new_checked(n, n, &matrix.starts, None, &matrix.columns);
        let scratch = symbolic.factorize_numeric_ldlt_scratch::<f64>(Par::Seq, Default::default());
        symbolic
            .factorize_numeric_ldlt(
                &mut self.values,
                SparseColMatRef::new(pattern, &matrix.values),
                Side::Lower,
                Default::default(),
                Par::Seq,
                MemStack::new(&mut MemBuffer::new(scratch)),
                Default::default(),
            )
            .map_err(|_| SolveError::Singular)?;
        Ok(self)
    }

    /// Replaces a right-hand side by the solution. Allocates nothing.
    pub fn solve(&mut self, x: &mut [f64]) {
        let Some((symbolic, scratch)) = &mut self.structure else {
            return x.iter_mut().zip(&self.values).for_each(|(x, d)| *x /= d);
        };
        let column = MatMut::from_column_major_slice_mut(x, symbolic.nrows(), 1);
        let factor = LdltRef::new(symbolic, &self.values);
        factor.solve_in_place_with_conj(Conj::No, column, Par::Seq, MemStack::new(scratch));
    }

    /// The number of negative eigenvalues: by Sylvester's law of inertia, that of D's negative
    /// entries.
    pub fn negative_eigenvalues(&self) -> usize {
        let pivots: Vec<f64> = match self.structure.as_ref().map(|(symbolic, _)| symbolic.raw()) {
            None => self.values.clone(),
            Some(SymbolicCholeskyRaw::Simplicial(raw)) => {
                raw.col_ptr()[..raw.nrows()].iter().map(|&k| self.values[k as usize]).collect()
            }
            Some(SymbolicCholeskyRaw::Supernodal(raw)) => {
                let factor = SupernodalLdltRef::new(raw, &self.values);
                let blocks = (0..raw.n_supernodes()).map(|s| factor.supernode(s).val());
                blocks.flat_map(|block| (0..block.ncols()).map(move |k| block[(k, k)])).collect()
            }
        };
        pivots.into_iter().filter(|&pivot| pivot < 0.0).count()
    }
}
