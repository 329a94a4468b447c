//! A dense matrix reduced to a picture, which is taken before the factorisation overwrites it.

/// The most squares along a side of the picture.
const MAX_SIDE: usize = 256;

#[derive(Debug, Clone, PartialEq)]
pub struct MatrixPicture {
    /// The matrix's rows, and its columns.
    pub size: usize,
    /// Each square of the picture stands for this many rows, and as many columns.
    pub block: usize,
    /// The squares along a side.
    pub side: usize,
    /// The largest magnitude in each square, row by row.
    pub magnitudes: Vec<f64>,
}

impl MatrixPicture {
    /// The picture of a matrix, given the squared magnitude of the entry in each row and column.
    pub fn new(size: usize, squared: impl Fn(usize, usize) -> f64) -> Self {
        let block = size.div_ceil(MAX_SIDE).max(1);
        let side = size.div_ceil(block);
        let mut squares = vec![0.0_f64; side * side];
        for column in 0..size {
            for square in 0..side {
                let rows = square * block..size.min((square + 1) * block);
                let largest = &mut squares[square * side + column / block];
                *largest = rows.map(|row| squared(row, column)).fold(*largest, f64::max);
            }
        }
        Self { size, block, side, magnitudes: squares.into_iter().map(f64::sqrt).collect() }
    }
}
