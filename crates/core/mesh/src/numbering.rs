//! Numbering along a Hilbert curve, so that neighbours in space are neighbours in memory.

use nalgebra::Vector2;

use crate::bounds::Bounds;
use crate::error::MeshError;
use crate::mesh::{Mesh, NONE};
use crate::outline::Outline;

/// The order in which a Hilbert curve visits the points.
pub fn hilbert_order(points: &[Vector2<f64>]) -> Vec<u32> {
    let bounds = Bounds::of(points.iter().copied());
    // Four squares or more a point is fine enough.
    let bits = (points.len().max(1).ilog2() / 2 + 2).min(16);
    let per_unit = f64::from((1u32 << bits) - 1) / bounds.size().max();
    order_by(points.iter().map(|p| {
        let square = ((p - bounds.min) * per_unit).map(|x| x as u32);
        hilbert_key(square.x, square.y, bits)
    }))
}

/// The indices of the keys, in ascending order of key.
pub fn order_by(keys: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut keys: Vec<_> = keys.zip(0u64..).map(|(key, i)| u64::from(key) << 32 | i).collect();
    keys.sort_unstable();
    keys.into_iter().map(|key| key as u32).collect()
}

fn hilbert_key(mut x: u32, mut y: u32, bits: u32) -> u32 {
    let mut key = 0;
    for bit in (0..bits).rev() {
        let right = x >> bit & 1;
        let up = y >> bit & 1;
        key = key << 2 | (3 * right) ^ up;
        // The lower quarters hold the curve reflected in a diagonal. Masks avoid branches.
        let lower = up.wrapping_sub(1);
        let reflect = lower & right.wrapping_neg();
        let swap = (x ^ y) & lower;
        x = x ^ swap ^ reflect;
        y = y ^ swap ^ reflect;
    }
    key
}

pub struct Renumbered<const N: usize> {
    pub nodes: Vec<Vector2<f64>>,
    pub cells: Vec<[u32; N]>,
    pub old_node: Vec<u32>,
}

/// Takes the cells in the given order, and nodes as cells first use them. Unused nodes go.
pub fn renumber<const N: usize>(
    nodes: &[Vector2<f64>],
    cells: &[[u32; N]],
    order: &[u32],
) -> Renumbered<N> {
    let mut new_node = vec![NONE; nodes.len()];
    let mut old_node = Vec::with_capacity(nodes.len());
    let mut number = |node: u32| {
        if new_node[node as usize] == NONE {
            new_node[node as usize] = old_node.len() as u32;
            old_node.push(node);
        }
        new_node[node as usize]
    };
    let cells = order.iter().map(|&cell| cells[cell as usize].map(&mut number)).collect();
    let nodes = old_node.iter().map(|&node| nodes[node as usize]).collect();
    Renumbered { nodes, cells, old_node }
}

pub fn cell_order<const N: usize>(nodes: &[Vector2<f64>], cells: &[[u32; N]]) -> Vec<u32> {
    let centre =
        |cell: &[u32; N]| cell.iter().map(|&n| nodes[n as usize]).sum::<Vector2<f64>>() / N as f64;
    hilbert_order(&cells.iter().map(centre).collect::<Vec<_>>())
}

impl Outline {
    /// The finished mesh of cells made in the outline's own frame.
    /// `piece_of` says which piece a wall edge belongs to.
    pub(crate) fn finish<const N: usize>(
        &self,
        nodes: &[Vector2<f64>],
        cells: &[[u32; N]],
        piece_of: impl Fn([u32; 2]) -> u32,
    ) -> Result<Mesh<N>, MeshError> {
        if cells.is_empty() {
            return Err(MeshError::Empty);
        }
        let new = renumber(nodes, cells, &cell_order(nodes, cells));
        let nodes = new.nodes.into_iter().map(|p| self.world(p)).collect();
        let part_of = |ends: [u32; 2]| piece_of(ends.map(|node| new.old_node[node as usize]));
        let mesh = Mesh::new(nodes, new.cells, self.names(), part_of)?;
        match (0..mesh.cells.len()).find(|&cell| mesh.area(cell) <= 0.0) {
            Some(cell) => Err(MeshError::TooThin(mesh.centre(cell))),
            None => Ok(mesh),
        }
    }

    /// As [`Self::finish`], with each wall edge given to the nearest piece.
    pub(crate) fn finish_nearest<const N: usize>(
        &self,
        nodes: &[Vector2<f64>],
        cells: &[[u32; N]],
    ) -> Result<Mesh<N>, MeshError> {
        let middle = |[a, b]: [u32; 2]| (nodes[a as usize] + nodes[b as usize]) / 2.0;
        self.finish(nodes, cells, |ends| self.nearest_wall(middle(ends)))
    }
}
