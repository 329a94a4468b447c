//! Cutting a mesh open, so that a field may differ on the two sides of a wall of no thickness.
//!
//! Cells that share a node but are walled off from each other there each get a node of their own.
//! That holds along a cut, and also where two parts of a domain touch at a point.

use crate::mesh::{Edge, Mesh, NONE, WallEdge};

impl<const N: usize> Mesh<N> {
    /// Makes each edge a wall of the given part: two walls, if it had a cell on both sides.
    pub fn cut(&mut self, cuts: &[WallEdge]) {
        let mut part_of = vec![NONE; self.edges.len()];
        for cut in cuts {
            part_of[cut.edge as usize] = cut.part;
        }
        self.walls.retain(|wall| part_of[wall.edge as usize] == NONE);
        for (edge, part) in (0..).zip(part_of).filter(|&(_, part)| part != NONE) {
            self.walls.push(WallEdge { edge, part });
            let Edge { nodes: [a, b], right, .. } = self.edges[edge as usize];
            if right == NONE {
                continue;
            }
            let twin = self.edges.len() as u32;
            self.edges[edge as usize].right = NONE;
            self.edges.push(Edge { nodes: [b, a], left: right, right: NONE });
            self.walls.push(WallEdge { edge: twin, part });
            for side_edge in
                self.cell_edges[right as usize].iter_mut().filter(|side_edge| **side_edge == edge)
            {
                *side_edge = twin;
            }
        }
        self.part_nodes();
    }

    fn part_nodes(&mut self) {
        let sides = self.edges.iter().map(|edge| (&edge.nodes[..], [edge.left, edge.right]));
        let originals = part(self.cells.as_flattened_mut(), N, self.nodes.len(), sides);
        if originals.is_empty() {
            return;
        }
        for original in originals {
            self.nodes.push(self.nodes[original as usize]);
        }
        for (cell, (corners, edges)) in self.cells.iter().zip(&self.cell_edges).enumerate() {
            for k in 0..N {
                let edge = &mut self.edges[edges[k] as usize];
                if edge.left as usize == cell {
                    edge.nodes = [corners[k], corners[(k + 1) % N]];
                }
            }
        }
    }
}

/// Renumbers the cells' `corners`, given each facet's nodes and the cells on its two sides.
/// New nodes count on from `node_count`. Returns the node that each is a copy of.
pub(crate) fn part<'a>(
    corners: &mut [u32],
    per_cell: usize,
    node_count: usize,
    facets: impl Iterator<Item = (&'a [u32], [u32; 2])> + Clone,
) -> Vec<u32> {
    let mut is_on_wall = vec![false; node_count];
    for (nodes, _) in facets.clone().filter(|(_, [_, right])| *right == NONE) {
        nodes.iter().for_each(|&node| is_on_wall[node as usize] = true);
    }

    // Corners at one node are in one fan if a facet joins their cells. A fan's leader is its first.
    let mut leaders: Vec<u32> = (0..corners.len() as u32).collect();
    let leader = |leaders: &[u32], mut corner: usize| {
        while leaders[corner] as usize != corner {
            corner = leaders[corner] as usize;
        }
        corner
    };
    for (nodes, cells) in facets.filter(|(_, [_, right])| *right != NONE) {
        for &node in nodes.iter().filter(|&&node| is_on_wall[node as usize]) {
            let [a, b] = cells.map(|cell| {
                let first = cell as usize * per_cell;
                let corner = (first..first + per_cell).find(|&corner| corners[corner] == node);
                leader(&leaders, corner.unwrap_or(first))
            });
            leaders[a.max(b)] = a.min(b) as u32;
        }
    }

    let mut is_taken = vec![false; node_count];
    let mut originals = Vec::new();
    for corner in 0..corners.len() {
        let node = corners[corner];
        if !is_on_wall[node as usize] {
            continue;
        }
        let leader = leader(&leaders, corner);
        if leader != corner {
            corners[corner] = corners[leader];
        } else if std::mem::replace(&mut is_taken[node as usize], true) {
            corners[corner] = (node_count + originals.len()) as u32;
            originals.push(node);
        }
    }
    originals
}
