//! Four cells at a time. A kernel written for `Lanes` reads like the formula for one cell, and
//! compiles to two WebAssembly SIMD instructions, or one AVX2 instruction, for each operation.

use std::array::from_fn;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

pub const WIDTH: usize = 4;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Lanes(pub [f64; WIDTH]);

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }

        impl $trait<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.zip(Self::splat(other), f64::$method)
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl Lanes {
    #[inline(always)]
    pub const fn splat(value: f64) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([f(a[0], b[0]), f(a[1], b[1]), f(a[2], b[2]), f(a[3], b[3])])
    }

    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if b < a { b } else { a })
    }

    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { b } else { a })
    }
}

/// Packs one value for each cell into blocks. The last block is padded with `T::default()`.
pub fn pack<T: Default, B>(
    cells: usize,
    value: impl Fn(usize) -> T,
    block: impl Fn([T; WIDTH]) -> B,
) -> Vec<B> {
    let padded = |cell: usize| if cell < cells { value(cell) } else { T::default() };
    (0..cells.div_ceil(WIDTH)).map(|b| block(from_fn(|lane| padded(b * WIDTH + lane)))).collect()
}

/// Turns four cells' lists of numbers into one list of lanes.
pub fn transpose<const N: usize>(cells: [[f64; N]; WIDTH]) -> [Lanes; N] {
    from_fn(|k| Lanes(cells.map(|cell| cell[k])))
}
