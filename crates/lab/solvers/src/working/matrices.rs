//! A solver's matrices, as they are exported and drawn.

use curlscope_sparse::{Factor, Matrix, outer_eigenvalues, symmetric_eigenvalues};
use schemars::JsonSchema;
use serde::Serialize;

use super::notation::fraction;
use super::{Dof, Dofs};

/// Up to this many rows, every eigenvalue is found, which takes a few hundredths of a second.
const MAX_DENSE_ROWS: usize = 250;
/// The Arnoldi steps that estimate each end of a larger spectrum, to about two figures.
const ARNOLDI_STEPS: usize = 20;

pub struct NamedMatrix {
    /// The name that an exported file gets.
    pub name: &'static str,
    /// The name on the page.
    pub title: &'static str,
    /// A sentence on what the matrix is.
    pub meaning: &'static str,
    pub matrix: Matrix,
    pub rows: Dofs,
    pub columns: Dofs,
    /// The two matrices that this is the product of, if its point is how their terms cancel.
    pub factors: Option<Box<[Matrix; 2]>>,
    /// Whether the matrix is symmetric, and its eigenvalues are part of the story.
    pub shows_eigenvalues: bool,
}

/// The eigenvalues of a symmetric matrix.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct EigenvalueRange {
    /// All of them, ascending, or else estimates of the least and the greatest.
    pub values: Vec<f64>,
    pub is_complete: bool,
    /// How many are negative. It is exact either way, by Sylvester's law of inertia.
    pub negative: usize,
}

impl NamedMatrix {
    /// A matrix whose rows and columns stand for the same DOFs.
    pub fn square(name: &'static str, meaning: &'static str, matrix: Matrix, dofs: &Dofs) -> Self {
        Self::between(name, meaning, matrix, [dofs, dofs])
    }

    pub fn between(
        name: &'static str,
        meaning: &'static str,
        matrix: Matrix,
        [rows, columns]: [&Dofs; 2],
    ) -> Self {
        let (rows, columns) = (rows.clone(), columns.clone());
        Self {
            name,
            title: name,
            meaning,
            matrix,
            rows,
            columns,
            factors: None,
            shows_eigenvalues: false,
        }
    }

    /// A matrix of one column, whose entries belong to their rows' DOFs.
    pub fn vector(name: &'static str, meaning: &'static str, matrix: Matrix, dofs: &Dofs) -> Self {
        Self::between(name, meaning, matrix, [dofs, &Dofs::none()])
    }

    /// The DOFs that a row's entries multiply, with those entries.
    pub fn entries_of(&self, row: usize) -> impl Iterator<Item = (Dof, f64)> {
        let on_mesh = self.matrix.row(row).filter(|(column, _)| *column < self.columns.count());
        on_mesh.map(|(column, value)| (self.columns.at(column), value))
    }

    pub fn titled(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    /// Every eigenvalue, if the matrix has them to show and is small.
    pub fn all_eigenvalues(&self) -> Option<Vec<f64>> {
        let is_wanted =
            self.shows_eigenvalues && (1..=MAX_DENSE_ROWS).contains(&self.matrix.rows());
        is_wanted.then(|| symmetric_eigenvalues(&self.matrix).ok())?
    }

    pub fn eigenvalues(&self) -> Option<EigenvalueRange> {
        if let Some(values) = self.all_eigenvalues() {
            let negative = values.iter().filter(|&&value| value < 0.0).count();
            return Some(EigenvalueRange { values, is_complete: true, negative });
        }
        let size = Some(self.matrix.rows()).filter(|&size| self.shows_eigenvalues && size > 0)?;
        let mut factor = Factor::new(&self.matrix).ok()?;
        let greatest = |map: &mut dyn FnMut(&[f64]) -> Vec<f64>| {
            let values = outer_eigenvalues(size, ARNOLDI_STEPS, map).ok()?;
            values.into_iter().map(|value| value.re).max_by(f64::total_cmp)
        };
        let of_inverse = greatest(&mut |x| {
            let mut y = x.to_vec();
            factor.solve(&mut y);
            y
        })?;
        let values = vec![1.0 / of_inverse, greatest(&mut |x| self.matrix.apply(x))?];
        Some(EigenvalueRange {
            values,
            is_complete: false,
            negative: factor.negative_eigenvalues(),
        })
    }

    /// Each entry of one row of a product, multiplied out: its column, and "(1)(−1) + (1)(1) = 0".
    pub fn multiplied_out(&self, row: usize) -> Vec<(usize, String)> {
        let Some([first, second]) = self.factors.as_deref() else { return Vec::new() };
        let entry = |(column, value): (usize, f64)| {
            let pairs = first.row(row).map(|(k, a)| (a, second.get(k, column)));
            let terms: Vec<_> = pairs
                .filter(|(a, b)| a * b != 0.0)
                .map(|(a, b)| format!("({})({})", fraction(a), fraction(b)))
                .collect();
            (!terms.is_empty())
                .then(|| (column, format!("{} = {}", terms.join(" + "), fraction(value))))
        };
        self.matrix.row(row).filter_map(entry).collect()
    }
}
