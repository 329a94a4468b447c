//! The order of work that keeps reconstructed edge values in cache.
//!
//! Cells are reconstructed a batch at a time. A block's fluxes are summed as soon as all its
//! neighbours are reconstructed, and its buffer of edge values is reused once nothing more needs
//! it. So edge values never travel to main memory, and take next to none of it.

use std::ops::Range;

use curlscope_mesh::TriMesh;

use crate::lanes::WIDTH;

/// Blocks of cells in a batch.
const BATCH: usize = 64;

pub struct Pipeline {
    /// For each block of cells, the buffer that holds its edge values.
    pub buffers: Vec<u32>,
    pub buffer_count: usize,
    /// For each batch, the blocks whose fluxes can be summed after it; then those that touch a
    /// wall, which wait for its ghosts.
    ready: Vec<Vec<u32>>,
}

impl Pipeline {
    /// With no reconstruction, every block is ready at once, and its values are the state's own.
    pub fn new(mesh: &TriMesh, is_reconstructed: bool) -> Self {
        let blocks = mesh.cells.len().div_ceil(WIDTH);
        if !is_reconstructed {
            return Self {
                buffers: Vec::new(),
                buffer_count: 0,
                ready: vec![(0..blocks as u32).collect()],
            };
        }
        let batches = blocks.div_ceil(BATCH);
        let pairs = || {
            (0..3 * mesh.cells.len())
                .map(|slot| (slot / 3 / WIDTH, mesh.across(slot / 3, slot % 3)))
        };
        let mut summed_after: Vec<_> = (0..blocks).map(|block| block / BATCH).collect();
        for (block, other) in pairs() {
            let batch = other.map_or(batches, |other| other.cell / WIDTH / BATCH);
            summed_after[block] = summed_after[block].max(batch);
        }
        let mut needed_until = summed_after.clone();
        for (block, other) in pairs().filter_map(|(block, other)| Some((block, other?.cell))) {
            needed_until[block] = needed_until[block].max(summed_after[other / WIDTH]);
        }

        let mut ready = vec![Vec::new(); batches + 1];
        let mut freed = vec![Vec::new(); batches + 1];
        let mut buffers = Vec::with_capacity(blocks);
        let mut vacant = Vec::new();
        let mut buffer_count = 0;
        for block in 0..blocks {
            if block > 0 && block % BATCH == 0 {
                vacant.append(&mut freed[block / BATCH - 1]);
            }
            buffers.push(vacant.pop().unwrap_or(buffer_count));
            buffer_count = buffer_count.max(buffers[block] + 1);
            freed[needed_until[block]].push(buffers[block]);
            ready[summed_after[block]].push(block as u32);
        }
        Self { buffers, buffer_count: buffer_count as usize, ready }
    }

    /// The blocks to reconstruct, and then the blocks to sum.
    pub fn batches(&self) -> impl Iterator<Item = (Range<usize>, &[u32])> {
        let span = |batch: usize| batch * BATCH..((batch + 1) * BATCH).min(self.buffers.len());
        self.ready[..self.ready.len() - 1]
            .iter()
            .enumerate()
            .map(move |(batch, ready)| (span(batch), &ready[..]))
    }

    pub fn last(&self) -> &[u32] {
        &self.ready[self.ready.len() - 1]
    }
}
