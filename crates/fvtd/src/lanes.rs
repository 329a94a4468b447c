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

/// (Hx, Hy, Ez) in four cells.
pub type State = [Lanes; 3];
/// The same, as it lies in memory.
pub type Block = [[f64; WIDTH]; 3];
const BLOCK: usize = 3 * WIDTH;

/// Where one cell's first component lies in an array of blocks; the others follow `WIDTH` apart.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Slot(u32);

impl Slot {
    pub fn new(item: usize) -> Self {
        Self((item / WIDTH * BLOCK + item % WIDTH) as u32)
    }

    pub fn item(self) -> usize {
        self.0 as usize / BLOCK * WIDTH + self.0 as usize % BLOCK
    }

    pub fn index(self, component: usize) -> usize {
        self.0 as usize + component * WIDTH
    }

    #[inline(always)]
    pub fn read(self, values: &[f64]) -> [f64; 3] {
        let span = &values[self.0 as usize..self.0 as usize + 2 * WIDTH + 1];
        [span[0], span[WIDTH], span[2 * WIDTH]]
    }

    #[inline(always)]
    pub fn write(self, values: &mut [f64], value: [f64; 3]) {
        let span = &mut values[self.0 as usize..self.0 as usize + 2 * WIDTH + 1];
        [span[0], span[WIDTH], span[2 * WIDTH]] = value;
    }
}

/// The numbers that it takes to hold so many cells.
pub fn room(items: usize) -> usize {
    items.div_ceil(WIDTH) * BLOCK
}

#[inline(always)]
pub fn blocks(values: &[f64]) -> &[Block] {
    values.as_chunks().0.as_chunks().0
}

#[inline(always)]
pub fn blocks_mut(values: &mut [f64]) -> &mut [Block] {
    values.as_chunks_mut().0.as_chunks_mut().0
}

#[inline(always)]
pub fn load(block: &Block) -> State {
    [Lanes(block[0]), Lanes(block[1]), Lanes(block[2])]
}

#[inline(always)]
pub fn gather(values: &[f64], slots: &[Slot; WIDTH]) -> State {
    // Slices of one length, so that one check of a slot's bounds serves all three components.
    let length = values.len() - 2 * WIDTH;
    let hx = &values[..length];
    let hy = &values[WIDTH..][..length];
    let ez = &values[2 * WIDTH..];
    let [a, b, c, d] = [slots[0].0, slots[1].0, slots[2].0, slots[3].0];
    let a = a as usize;
    let b = b as usize;
    let c = c as usize;
    let d = d as usize;
    [
        Lanes([hx[a], hx[b], hx[c], hx[d]]),
        Lanes([hy[a], hy[b], hy[c], hy[d]]),
        Lanes([ez[a], ez[b], ez[c], ez[d]]),
    ]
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

/// For each of a triangle's three edges or corners, a slot for each of four cells.
pub type Links = [[Slot; WIDTH]; 3];

pub fn links(cells: usize, slot: impl Fn(usize, usize) -> Slot) -> Vec<Links> {
    let of_cell = |cell| [0, 1, 2].map(|k| slot(cell, k));
    pack(cells, of_cell, |four| from_fn(|k| four.map(|slots| slots[k])))
}
