//! A sparse matrix in compressed sparse row (CSR) form.

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    // Four running sums, so that the loop vectorises.
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|k| sums[k] += a[k] * b[k]);
    }
    sums.iter().sum::<f64>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f64>()
}

/// `x += factor * y`
pub fn add_scaled(x: &mut [f64], factor: f64, y: &[f64]) {
    x.iter_mut().zip(y).for_each(|(x, y)| *x += factor * y);
}

/// A periodic constraint between two DOFs: `x[copy] = sign * x[primary]`, where the sign is 1 or
/// -1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PeriodicConstraint {
    pub copy: usize,
    pub primary: usize,
    pub sign: f64,
}

/// A matrix being assembled from entries in any order. Those in the same place add up.
#[derive(Default)]
pub struct Assembly(Vec<(u32, u32, f64)>);

impl Assembly {
    pub fn add(&mut self, row: usize, column: usize, value: f64) {
        self.0.push((row as u32, column as u32, value));
    }

    /// Adds an element's matrix at the rows and columns of its unknowns.
    pub fn add_block<const N: usize>(&mut self, unknowns: [u32; N], block: [[f64; N]; N]) {
        for (&row, values) in unknowns.iter().zip(block) {
            self.0.extend(unknowns.iter().zip(values).map(|(&column, value)| (row, column, value)));
        }
    }

    pub fn finish(self, rows: usize, width: usize) -> Matrix {
        Matrix::from_entries(rows, width, self.0.iter().copied())
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Matrix {
    pub(crate) width: usize,
    pub(crate) starts: Vec<u32>,
    pub(crate) columns: Vec<u32>,
    pub(crate) values: Vec<f64>,
}

impl Matrix {
    /// Builds a matrix row by row. `fill` lists a row's columns and values; those in the same
    /// column add up.
    pub fn from_rows(
        rows: usize,
        width: usize,
        mut fill: impl FnMut(usize, &mut Vec<(u32, f64)>),
    ) -> Self {
        let mut matrix = Self { width, starts: vec![0], columns: Vec::new(), values: Vec::new() };
        let mut entries = Vec::new();
        for row in 0..rows {
            entries.clear();
            fill(row, &mut entries);
            matrix.push_row(&mut entries);
        }
        matrix
    }

    fn push_row(&mut self, entries: &mut [(u32, f64)]) {
        entries.sort_unstable_by_key(|entry| entry.0);
        for same in entries.chunk_by(|a, b| a.0 == b.0) {
            self.columns.push(same[0].0);
            self.values.push(same.iter().map(|entry| entry.1).sum());
        }
        self.starts.push(self.columns.len() as u32);
    }

    /// Builds a matrix from (row, column, value) triplets in any order. Those in the same place add
    /// up.
    pub fn from_entries(
        rows: usize,
        width: usize,
        entries: impl Iterator<Item = (u32, u32, f64)> + Clone,
    ) -> Self {
        let mut ends = vec![0u32; rows + 1];
        entries.clone().for_each(|entry| ends[entry.0 as usize + 1] += 1);
        (0..rows).for_each(|row| ends[row + 1] += ends[row]);
        let mut by_row = vec![(0, 0.0); ends[rows] as usize];
        entries.for_each(|(row, column, value)| {
            by_row[ends[row as usize] as usize] = (column, value);
            ends[row as usize] += 1;
        });
        Self::from_rows(rows, width, |row, entries| {
            let start = if row == 0 { 0 } else { ends[row - 1] };
            entries.extend(&by_row[start as usize..ends[row] as usize]);
        })
    }

    pub fn from_diagonal(values: &[f64]) -> Self {
        Self::from_rows(values.len(), values.len(), |i, row| row.push((i as u32, values[i])))
    }

    /// The sum of each matrix times its factor.
    pub fn sum(terms: &[(f64, &Self)]) -> Self {
        let (first_factor, first) = terms[0];
        if terms.iter().all(|(factor, term)| *factor != 0.0 && term.has_pattern_of(first)) {
            let mut sum = first.clone();
            sum.values.iter_mut().for_each(|value| *value *= first_factor);
            for (factor, term) in &terms[1..] {
                add_scaled(&mut sum.values, *factor, &term.values);
            }
            return sum;
        }
        Self::from_rows(terms[0].1.rows(), terms[0].1.width, |i, row| {
            for (factor, matrix) in terms.iter().filter(|(factor, _)| *factor != 0.0) {
                row.extend(matrix.row(i).map(|(j, value)| (j as u32, factor * value)));
            }
        })
    }

    pub(crate) fn has_pattern_of(&self, other: &Self) -> bool {
        self.starts == other.starts && self.columns == other.columns
    }

    pub fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn stored(&self) -> usize {
        self.values.len()
    }

    #[inline]
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, f64)> + '_ {
        let span = self.starts[i] as usize..self.starts[i + 1] as usize;
        self.columns[span.clone()].iter().zip(&self.values[span]).map(|(&j, &v)| (j as usize, v))
    }

    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> + '_ {
        (0..self.rows()).flat_map(move |i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    pub fn get(&self, i: usize, j: usize) -> f64 {
        self.row(i).find(|entry| entry.0 == j).map_or(0.0, |entry| entry.1)
    }

    /// Entry `i` of `self * x`.
    #[inline]
    pub fn row_times(&self, i: usize, x: &[f64]) -> f64 {
        self.row(i).map(|(j, value)| value * x[j]).sum()
    }

    /// `out += factor * self * x`
    pub fn add_product(&self, factor: f64, x: &[f64], out: &mut [f64]) {
        for (i, out) in out[..self.rows()].iter_mut().enumerate() {
            *out += factor * self.row_times(i, x);
        }
    }

    pub fn apply(&self, x: &[f64]) -> Vec<f64> {
        let mut out = vec![0.0; self.rows()];
        self.add_product(1.0, x, &mut out);
        out
    }

    /// `x' * self * x`
    pub fn quadratic(&self, x: &[f64]) -> f64 {
        (0..self.rows()).map(|i| x[i] * self.row_times(i, x)).sum()
    }

    pub fn transposed(&self) -> Self {
        Assembly(self.entries().map(|(i, j, v)| (j as u32, i as u32, v)).collect())
            .finish(self.width, self.rows())
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::from_rows(self.rows(), other.width, |i, row| {
            for (k, a) in self.row(i) {
                row.extend(other.row(k).map(|(j, b)| (j as u32, a * b)));
            }
        })
    }

    /// The Galerkin projection `basis' * self * basis`.
    pub fn within(&self, basis: &Self) -> Self {
        // Most bases only leave some unknowns out, and then it is enough to drop their rows and columns.
        let is_choice = basis.values.iter().all(|&value| value == 1.0)
            && basis.columns.iter().copied().eq(0..basis.width as u32)
            && basis.starts.windows(2).all(|ends| ends[1] - ends[0] <= 1);
        if !is_choice {
            return basis.transposed().times(&self.times(basis));
        }
        let is_kept = |i: usize| basis.starts[i] < basis.starts[i + 1];
        let mut part =
            Self { width: basis.width, starts: vec![0], columns: Vec::new(), values: Vec::new() };
        for i in (0..self.rows()).filter(|&i| is_kept(i)) {
            for (j, value) in self.row(i).filter(|&(j, _)| is_kept(j)) {
                part.columns.push(basis.starts[j]);
                part.values.push(value);
            }
            part.starts.push(part.columns.len() as u32);
        }
        part
    }

    /// The expansion from the free DOFs to all: the columns of the identity for those that are not
    /// constrained.
    pub fn free_basis(constrained: &[bool]) -> Self {
        let mut free = 0..;
        let width = constrained.iter().filter(|&&is_constrained| !is_constrained).count();
        Self::from_rows(constrained.len(), width, |i, row| {
            if !constrained[i] {
                row.extend(free.next().map(|column| (column, 1.0)));
            }
        })
    }

    /// As [`Self::free_basis`], but each periodic copy follows its primary DOF.
    pub fn periodic_basis(constrained: &[bool], constraints: &[PeriodicConstraint]) -> Self {
        let free = Self::free_basis(constrained);
        let followers = constraints.iter().flat_map(|constraint| {
            free.row(constraint.primary)
                .map(|(column, _)| (constraint.copy, column, constraint.sign))
        });
        let entries: Vec<_> = free
            .entries()
            .chain(followers)
            .map(|(i, j, value)| (i as u32, j as u32, value))
            .collect();
        Self::from_entries(constrained.len(), free.width, entries.into_iter())
    }

    /// The matrix with the rows and columns of constrained DOFs replaced by `diagonal` alone, which
    /// is how Dirichlet conditions are imposed on it. Stored zeros go too, as they would only fill
    /// in a factor.
    pub fn eliminated(&self, constrained: &[bool], diagonal: f64) -> Self {
        let mut starts = Vec::with_capacity(self.starts.len());
        let mut columns = Vec::with_capacity(self.stored());
        let mut values = Vec::with_capacity(self.stored());
        starts.push(0);
        for i in 0..self.rows() {
            if constrained[i] {
                columns.push(i as u32);
                values.push(diagonal);
            } else {
                for (j, value) in self.row(i).filter(|&(j, value)| !constrained[j] && value != 0.0)
                {
                    columns.push(j as u32);
                    values.push(value);
                }
            }
            starts.push(columns.len() as u32);
        }
        Self { width: self.width, starts, columns, values }
    }
}
