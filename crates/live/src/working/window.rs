//! The part of a matrix that is on screen.

use std::collections::BTreeMap;

use curlscope_model::domain::Domain;
use curlscope_solvers::working::{DofBlock, Dofs, EntityKind, NamedMatrix};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::arrays::Doubles;

/// A window is drawn with at most this many squares along a side, each of which then has a few pixels.
const MAX_SQUARES: usize = 120;
/// The rows and columns of a window are numbered if it has at most this many.
const MAX_TICKS: usize = 48;
/// Zooming in stops at this many rows and columns.
const MIN_SPAN: usize = 6;
/// An entry under this share of the largest is the round-off of terms that cancel.
const ROUND_OFF_ENTRY: f64 = 1e-13;

/// A square window on a matrix: its first row and column, and its side.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MatrixZoom {
    pub top: usize,
    pub left: usize,
    pub span: usize,
}

/// The label of a row or a column.
#[derive(Serialize, JsonSchema)]
pub struct MatrixTick {
    /// The DOF's number on the mesh, from 1.
    pub number: usize,
    pub kind: EntityKind,
}

#[derive(Serialize, JsonSchema)]
pub struct MatrixAxis {
    /// The whole matrix's rows, or columns, and the runs of one kind that they come in.
    pub size: usize,
    pub blocks: Vec<DofBlock>,
    /// The first that is in the window, and how many are.
    pub first: usize,
    pub count: usize,
    /// Their labels. It is empty if they are too many to label.
    pub ticks: Vec<MatrixTick>,
}

#[derive(Serialize, JsonSchema)]
pub struct MatrixWindow {
    pub rows: MatrixAxis,
    pub columns: MatrixAxis,
    /// The rows and columns to a square. If that is over 1, a square has its entry of greatest magnitude.
    pub grouping: usize,
    /// The row, column and value of each square that has an entry, end to end. They count squares from
    /// the window's corner.
    pub squares: Doubles,
    /// The greatest magnitude in the whole matrix, and how many of its entries are not zero.
    pub largest: f64,
    pub entries: usize,
}

impl MatrixAxis {
    fn new(domain: &Domain, dofs: &Dofs, size: usize, first: usize, span: usize) -> Self {
        let count = span.min(size);
        let first = first.min(size - count);
        let labelled = (first..first + count).filter(|&k| count <= MAX_TICKS && k < dofs.count());
        let ticks = labelled
            .map(|k| dofs.at(k))
            .map(|dof| MatrixTick { number: dof.number + 1, kind: dof.entity.kind(domain) });
        Self { size, blocks: dofs.blocks.clone(), first, count, ticks: ticks.collect() }
    }

    pub fn range(&self) -> std::ops::Range<usize> {
        self.first..self.first + self.count
    }
}

impl MatrixWindow {
    /// The window that `zoom` asks for, moved to lie within the matrix. With none, it is the whole.
    pub fn new(domain: &Domain, named: &NamedMatrix, zoom: Option<MatrixZoom>) -> Self {
        let matrix = &named.matrix;
        let whole = MatrixZoom { top: 0, left: 0, span: usize::MAX };
        let MatrixZoom { top, left, span } = zoom.unwrap_or(whole);
        let span = span.max(MIN_SPAN);
        let rows = MatrixAxis::new(domain, &named.rows, matrix.rows(), top, span);
        let columns = MatrixAxis::new(domain, &named.columns, matrix.width(), left, span);
        let grouping = rows.count.max(columns.count).div_ceil(MAX_SQUARES).max(1);

        let largest = matrix.entries().fold(0.0, |most: f64, entry| most.max(entry.2.abs()));
        let mut squares = Vec::new();
        for (square, first) in rows.range().step_by(grouping).enumerate() {
            let mut strongest = BTreeMap::new();
            for row in first..(first + grouping).min(rows.range().end) {
                for (column, value) in matrix.row(row).filter(|(j, _)| columns.range().contains(j))
                {
                    let value = if value.abs() < ROUND_OFF_ENTRY * largest { 0.0 } else { value };
                    let known =
                        strongest.entry((column - columns.first) / grouping).or_insert(value);
                    *known = if value.abs() > known.abs() { value } else { *known };
                }
            }
            squares.extend(
                strongest.into_iter().flat_map(|(j, value)| [square as f64, j as f64, value]),
            );
        }
        Self {
            rows,
            columns,
            grouping,
            squares: Doubles(squares),
            largest,
            entries: matrix
                .entries()
                .filter(|entry| entry.2.abs() > ROUND_OFF_ENTRY * largest)
                .count(),
        }
    }

    /// A vector's values beside the window's rows, grouped as they are.
    pub fn beside(&self, vector: &[f64]) -> Vec<f64> {
        let largest = vector.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let strongest = |values: &[f64]| {
            let value = values.iter().copied().max_by(|a, b| a.abs().total_cmp(&b.abs()));
            value.filter(|value| value.abs() >= ROUND_OFF_ENTRY * largest).unwrap_or(0.0)
        };
        vector[self.rows.range()].chunks(self.grouping).map(strongest).collect()
    }
}
