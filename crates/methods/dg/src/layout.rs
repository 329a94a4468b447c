//! Where each number lies in the state.
//!
//! Cells go in blocks of four. A block holds Hx at every node, then Hy, then Ez, with its four
//! cells side by side at each. The PML's auxiliary unknowns follow the last block.

use curlscope_stepping::lanes::WIDTH;

#[derive(Debug, Clone, Copy)]
pub struct Layout {
    pub cells: usize,
    /// The number of nodes in each cell.
    pub nodes: usize,
}

impl Layout {
    /// The distance in the state from one component of a node to the next.
    pub fn stride(self) -> usize {
        self.nodes * WIDTH
    }

    pub fn block(self) -> usize {
        3 * self.stride()
    }

    /// Where the last block ends.
    pub fn end(self) -> usize {
        self.cells.div_ceil(WIDTH) * self.block()
    }

    /// The index in the state of Hx at a node.
    pub fn index(self, cell: usize, node: usize) -> usize {
        cell / WIDTH * self.block() + node * WIDTH + cell % WIDTH
    }

    pub fn read(self, q: &[f64], cell: usize, node: usize) -> [f64; 3] {
        let first = self.index(cell, node);
        [q[first], q[first + self.stride()], q[first + 2 * self.stride()]]
    }

    pub fn add(self, q: &mut [f64], cell: usize, node: usize, value: [f64; 3]) {
        let first = self.index(cell, node);
        for component in 0..3 {
            q[first + component * self.stride()] += value[component];
        }
    }
}
