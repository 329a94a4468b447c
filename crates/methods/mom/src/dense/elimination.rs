//! Gaussian elimination in place, P A = L U, by blocks, so that nearly all the work is in matrix
//! products.
//!
//! A symmetric matrix has U = D L^T so long as no rows are exchanged, and needs half the work. Its
//! diagonal pivots are kept unless they are small (threshold pivoting). From the first exchange on,
//! what is left is eliminated as a general matrix.

use std::ops::Range;

use curlscope_sparse::SolveError;

use super::storage::Storage;

/// The columns that are eliminated between updates of the rest of the matrix.
const BLOCK_WIDTH: usize = 96;
/// Up to this many columns are eliminated one by one, since a matrix product would be no faster.
const UNBLOCKED_WIDTH: usize = 6;
/// A symmetric matrix keeps a diagonal pivot of at least this fraction of the largest entry below it.
/// It is the usual threshold in sparse direct solvers.
const PIVOT_THRESHOLD: f64 = 0.01;
/// A pivot under this fraction of its column's largest original entry is only round-off.
const SINGULAR_PIVOT: f64 = 8.0 * f64::EPSILON;

struct Elimination<'a> {
    a: &'a mut Storage,
    /// Step k exchanges row k with row `pivots[k]`.
    pivots: Vec<usize>,
    /// The largest magnitude in each column of the original matrix.
    scales: Vec<f64>,
    /// Whether the part still to be eliminated is symmetric, with only its lower triangle current.
    is_symmetric: bool,
}

/// Overwrites a matrix with U, and with L below the diagonal, and returns the row that each step
/// took its pivot from. Of a symmetric matrix only the lower triangle is needed.
pub fn factorise(
    a: &mut Storage,
    is_symmetric: bool,
    progress: &mut dyn FnMut(f64),
) -> Result<Vec<usize>, SolveError> {
    if !a.is_finite() {
        return Err(SolveError::Singular);
    }
    let n = a.size;
    let scales = (0..n).map(|j| largest(a, 0..n, j).1).collect();
    let mut elimination = Elimination { a, pivots: vec![0; n], scales, is_symmetric };
    for start in (0..n).step_by(BLOCK_WIDTH) {
        let end = n.min(start + BLOCK_WIDTH);
        elimination.eliminate_block(start..end)?;
        progress(1.0 - ((n - end) as f64 / n as f64).powi(3));
    }
    Ok(elimination.pivots)
}

/// The row and the magnitude of the largest entry in part of a column.
fn largest(a: &Storage, rows: Range<usize>, column: usize) -> (usize, f64) {
    let mut best = (rows.start, 0.0);
    for row in rows {
        let magnitude = a.get(row, column).l1_norm();
        if magnitude > best.1 {
            best = (row, magnitude);
        }
    }
    best
}

fn halves(range: &Range<usize>) -> [Range<usize>; 2] {
    let middle = range.start.midpoint(range.end);
    [range.start..middle, middle..range.end]
}

impl Elimination<'_> {
    /// Finds L21 and U12 for a block of columns, and leaves the Schur complement A22 - L21 U12.
    fn eliminate_block(&mut self, block: Range<usize>) -> Result<(), SolveError> {
        let n = self.a.size;
        let rest = block.end..n;
        if self.is_symmetric {
            self.a.mirror(block.clone());
        }
        self.factorise_columns(block.clone())?;
        if self.is_symmetric && block.clone().any(|k| self.pivots[k] != k) {
            self.a.mirror(rest.clone());
            self.is_symmetric = false;
        }
        if !self.is_symmetric {
            self.a.swap_rows(block.clone(), &self.pivots, 0..block.start);
            self.update(block, rest);
            return Ok(());
        }
        let diagonal: Vec<_> = block.clone().map(|k| self.a.get(k, k)).collect();
        for j in rest.clone() {
            for (k, pivot) in block.clone().zip(&diagonal) {
                self.a.set(k, j, pivot * self.a.get(j, k));
            }
        }
        for first in rest.step_by(BLOCK_WIDTH) {
            self.a.subtract_product(first..n, block.clone(), first..n.min(first + BLOCK_WIDTH));
        }
        Ok(())
    }

    /// Factorises some columns, from the diagonal down, by halves. No other column changes.
    fn factorise_columns(&mut self, columns: Range<usize>) -> Result<(), SolveError> {
        let n = self.a.size;
        if columns.len() > UNBLOCKED_WIDTH {
            let [left, right] = halves(&columns);
            self.factorise_columns(left.clone())?;
            self.update(left.clone(), right.clone());
            self.factorise_columns(right.clone())?;
            self.a.swap_rows(right, &self.pivots, left);
            return Ok(());
        }
        for k in columns.clone() {
            self.pivots[k] = self.choose_pivot(k)?;
            self.a.swap_rows(k..k + 1, &self.pivots, columns.clone());
            let inverse = self.a.get(k, k).finv();
            (k + 1..n).for_each(|i| self.a.set(i, k, self.a.get(i, k) * inverse));
            (k + 1..columns.end).for_each(|j| self.a.subtract_column(k + 1..n, k, j));
        }
        Ok(())
    }

    fn choose_pivot(&self, k: usize) -> Result<usize, SolveError> {
        let (row, magnitude) = largest(self.a, k..self.a.size, k);
        if !magnitude.is_finite() || magnitude <= SINGULAR_PIVOT * self.scales[k] {
            return Err(SolveError::Singular);
        }
        let keeps_diagonal =
            self.is_symmetric && self.a.get(k, k).l1_norm() >= PIVOT_THRESHOLD * magnitude;
        Ok(if keeps_diagonal { k } else { row })
    }

    /// Applies the steps of elimination that are `done` to some columns on their right.
    fn update(&mut self, done: Range<usize>, columns: Range<usize>) {
        self.a.swap_rows(done.clone(), &self.pivots, columns.clone());
        self.substitute(done.clone(), columns.clone());
        self.a.subtract_product(done.end..self.a.size, done, columns);
    }

    /// Forward substitution by halves: A[rows, columns] becomes L[rows, rows]^-1 A[rows, columns].
    fn substitute(&mut self, rows: Range<usize>, columns: Range<usize>) {
        if rows.len() > UNBLOCKED_WIDTH {
            let [upper, lower] = halves(&rows);
            self.substitute(upper.clone(), columns.clone());
            self.a.subtract_product(lower.clone(), upper, columns.clone());
            return self.substitute(lower, columns);
        }
        for j in columns {
            (rows.start..rows.end - 1).for_each(|k| self.a.subtract_column(k + 1..rows.end, k, j));
        }
    }
}
