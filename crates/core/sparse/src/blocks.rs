//! Assembly of square element matrices of one size, each placed at its own DOFs.

use crate::matrix::Matrix;

/// Where each entry of each block belongs in the global matrix. That is found once, for any number
/// of sums.
pub struct Blocks {
    size: usize,
    /// The sparsity pattern, with no values.
    pattern: Matrix,
    /// Each entry's index among the stored values, block by block and column by column. One past
    /// the last index discards the entry.
    places: Vec<u32>,
}

/// For each DOF, a row with the positions at which it occurs in `unknowns`.
fn occurrences(count: usize, unknowns: &[Option<u32>]) -> Matrix {
    let entries = unknowns.iter().zip(0..).filter_map(|(&unknown, at)| Some((unknown?, at, 1.0)));
    Matrix::from_entries(count, unknowns.len(), entries)
}

impl Blocks {
    /// Finds the pattern. `unknowns` runs block by block; a row and column with `None` is left out.
    pub fn new(count: usize, size: usize, unknowns: &[Option<u32>]) -> Self {
        let occurrences = occurrences(count, unknowns);
        let block_with = |occurrence: usize| &unknowns[occurrence - occurrence % size..][..size];

        // The pattern is symmetric, so a row is as long as its column.
        let mut starts = vec![0];
        let mut stored = 0;
        let mut last_column = vec![usize::MAX; count];
        for column in 0..count {
            for (occurrence, _) in occurrences.row(column) {
                for &row in block_with(occurrence).iter().flatten() {
                    stored += u32::from(last_column[row as usize] != column);
                    last_column[row as usize] = column;
                }
            }
            starts.push(stored);
        }

        // The columns are taken in order, which leaves each row sorted.
        let mut columns = vec![0; stored as usize];
        let mut places = vec![stored; unknowns.len() * size];
        let mut ends = starts.clone();
        last_column.fill(usize::MAX);
        for column in 0..count {
            for (occurrence, _) in occurrences.row(column) {
                for (row, place) in
                    block_with(occurrence).iter().zip(&mut places[occurrence * size..])
                {
                    let Some(row) = row.map(|row| row as usize) else { continue };
                    ends[row] += u32::from(last_column[row] != column);
                    last_column[row] = column;
                    *place = ends[row] - 1;
                    columns[*place as usize] = column as u32;
                }
            }
        }
        Self { size, pattern: Matrix { width: count, starts, columns, values: Vec::new() }, places }
    }

    /// Assembles the blocks, each of which has its entries column by column.
    pub fn sum(&self, blocks: impl Iterator<Item = Vec<f64>>) -> Matrix {
        let mut values = vec![0.0; self.pattern.columns.len() + 1];
        for (block, places) in blocks.zip(self.places.chunks(self.size * self.size)) {
            for (entry, &place) in block.iter().zip(places) {
                values[place as usize] += entry;
            }
        }
        values.pop();
        Matrix { values, ..self.pattern.clone() }
    }
}
