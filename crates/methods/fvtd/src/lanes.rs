//! The memory layout of the 2D state: cells in blocks of four, so that a kernel can load them as
//! SIMD [`Lanes`].

use std::array::from_fn;

pub use curlscope_stepping::lanes::{Lanes, WIDTH, pack, transpose};

/// (Hx, Hy, Ez) in four cells.
pub type State = [Lanes; 3];
/// A [`State`] as it lies in memory.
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

/// The length of an array of blocks that holds `items` cells.
pub fn blocked_length(items: usize) -> usize {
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

/// For each of a triangle's three edges or corners, a slot for each of four cells.
pub type Links = [[Slot; WIDTH]; 3];

pub fn links(cells: usize, slot: impl Fn(usize, usize) -> Slot) -> Vec<Links> {
    let of_cell = |cell| [0, 1, 2].map(|k| slot(cell, k));
    pack(cells, of_cell, |four| from_fn(|k| four.map(|slots| slots[k])))
}
