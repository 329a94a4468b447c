//! The entries of a square matrix, and the operations on its blocks that elimination is made of.
//!
//! The real and imaginary parts are kept apart. A complex product is then four real ones, so one
//! real kernel serves real and complex matrices.

use std::ops::Range;

use curlscope_sparse::{SolveError, add_product, check_room};
use faer::MatMut;
use faer::reborrow::{Reborrow, ReborrowMut};
use num_complex::Complex64;

use crate::picture::MatrixPicture;

/// A transpose copies this many columns at a time, so that they stay in the cache.
const TRANSPOSE_WIDTH: usize = 16;

pub struct Storage {
    pub size: usize,
    /// The real parts, column by column.
    re: Vec<f64>,
    /// The imaginary parts, column by column. A real matrix has none.
    im: Vec<f64>,
}

impl Storage {
    pub fn zeros(size: usize, is_complex: bool) -> Result<Self, SolveError> {
        let entries = size.saturating_mul(size);
        let imaginary = if is_complex { entries } else { 0 };
        // The cap keeps the count of bytes from overflowing, and is past any limit.
        check_room(entries.saturating_add(imaginary).min(usize::MAX / 16), 0)?;
        Ok(Self { size, re: vec![0.0; entries], im: vec![0.0; imaginary] })
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Complex64 {
        let place = column * self.size + row;
        Complex64::new(self.re[place], self.im.get(place).copied().unwrap_or(0.0))
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize, value: Complex64) {
        let place = column * self.size + row;
        self.re[place] = value.re;
        if let Some(im) = self.im.get_mut(place) {
            *im = value.im;
        }
    }

    pub fn picture(&self) -> MatrixPicture {
        MatrixPicture::new(self.size, |row, column| self.get(row, column).norm_sqr())
    }

    pub fn is_finite(&self) -> bool {
        self.re.iter().chain(&self.im).all(|value| value.is_finite())
    }

    /// Copies what lies below the diagonal in some columns to the rows of the same numbers.
    pub fn mirror(&mut self, columns: Range<usize>) {
        for first in columns.clone().step_by(TRANSPOSE_WIDTH) {
            for i in first..self.size {
                for j in first..i.min(first + TRANSPOSE_WIDTH).min(columns.end) {
                    self.set(j, i, self.get(i, j));
                }
            }
        }
    }

    /// In some columns, exchanges each row k of `rows` in turn with row `pivots[k]`.
    pub fn swap_rows(&mut self, rows: Range<usize>, pivots: &[usize], columns: Range<usize>) {
        for part in [&mut self.re, &mut self.im] {
            for column in part.chunks_exact_mut(self.size).take(columns.end).skip(columns.start) {
                rows.clone().for_each(|k| column.swap(k, pivots[k]));
            }
        }
    }

    /// A[rows, j] -= A[rows, k] A[k, j], where column k is left of column j.
    #[inline]
    pub fn subtract_column(&mut self, rows: Range<usize>, k: usize, j: usize) {
        let factor = self.get(k, j);
        let source = k * self.size + rows.start..k * self.size + rows.end;
        let (left, right) = self.re.split_at_mut(j * self.size);
        let real = right[rows.clone()].iter_mut().zip(&left[source.clone()]);
        if self.im.is_empty() {
            return real.for_each(|(re, a)| *re -= a * factor.re);
        }
        let (left, right) = self.im.split_at_mut(j * self.size);
        for ((re, a), (im, b)) in real.zip(right[rows].iter_mut().zip(&left[source])) {
            *re -= a * factor.re - b * factor.im;
            *im -= a * factor.im + b * factor.re;
        }
    }

    /// A[rows, columns] -= A[rows, inner] A[inner, columns], where `inner` comes before both.
    pub fn subtract_product(
        &mut self,
        rows: Range<usize>,
        inner: Range<usize>,
        columns: Range<usize>,
    ) {
        let size = self.size;
        let blocks = |part| {
            let whole = MatMut::<f64>::from_column_major_slice_mut(part, size, size);
            let (_, above, left, rest) = whole.split_at_mut(rows.start, columns.start);
            (
                left.submatrix(0, inner.start, rows.len(), inner.len()),
                above.submatrix(inner.start, 0, inner.len(), columns.len()),
                rest.submatrix_mut(0, 0, rows.len(), columns.len()),
            )
        };
        let (a_re, b_re, mut c_re) = blocks(&mut self.re);
        add_product(c_re.rb_mut(), -1.0, a_re.rb(), b_re.rb());
        if !self.im.is_empty() {
            let (a_im, b_im, mut c_im) = blocks(&mut self.im);
            add_product(c_re, 1.0, a_im, b_im);
            add_product(c_im.rb_mut(), -1.0, a_re, b_im);
            add_product(c_im, -1.0, a_im, b_re);
        }
    }

    /// The real part of A[rows, column] with the factor 1, then any imaginary part with the factor j.
    fn parts(
        &self,
        rows: &Range<usize>,
        column: usize,
    ) -> impl Iterator<Item = (&[f64], Complex64)> {
        let places = column * self.size + rows.start..column * self.size + rows.end;
        [(&self.re, Complex64::ONE), (&self.im, Complex64::I)]
            .into_iter()
            .filter_map(move |(part, unit)| Some((part.get(places.clone())?, unit)))
    }

    /// x[rows] += A[rows, column] factor.
    pub fn add_column_to(
        &self,
        x: &mut [Complex64],
        rows: Range<usize>,
        column: usize,
        factor: Complex64,
    ) {
        for (part, unit) in self.parts(&rows, column) {
            let factor = factor * unit;
            x[rows.clone()].iter_mut().zip(part).for_each(|(x, a)| *x += factor * a);
        }
    }

    /// The inner product A[rows, column]^H x[rows].
    pub fn column_dot(&self, x: &[Complex64], rows: Range<usize>, column: usize) -> Complex64 {
        let dot = |(part, unit): (&[f64], Complex64)| {
            unit.conj() * x[rows.clone()].iter().zip(part).map(|(x, a)| x * a).sum::<Complex64>()
        };
        self.parts(&rows, column).map(dot).sum()
    }
}
