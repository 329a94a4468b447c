//! Periodic walls, as seams that join opposite sides of a mesh.
//!
//! Both sides keep their own nodes and edges, so that the mesh can be drawn and measured as any other.
//! A seam is no wall: a method asks what is [`Mesh::beyond`] a side, and which node is the original.

use nalgebra::Vector2;

use crate::mesh::{Mesh, NONE};

/// Both are empty if there is no seam.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Seams {
    /// For each edge, the one that it is joined to, or [`NONE`].
    twins: Vec<u32>,
    /// For each node, the lowest-numbered of those that it is one with.
    originals: Vec<u32>,
}

/// The cell on the other side of a cell's side.
#[derive(Debug, Clone, Copy)]
pub struct Beyond {
    pub cell: usize,
    /// Which of its own sides that is.
    pub side: usize,
    /// What moves it to stand beside the first. It is zero except across a seam.
    pub shift: Vector2<f64>,
}

impl<const N: usize> Mesh<N> {
    /// Joins the wall edges along the low side of an axis to those along its high side. If they do not
    /// match, it gives the middle of an edge that has no partner.
    pub fn join(
        &mut self,
        axis: usize,
        [mut low, mut high]: [Vec<usize>; 2],
    ) -> Result<(), Vector2<f64>> {
        let span = |edge: usize| {
            let [a, b] = self.ends(edge).map(|p| p[1 - axis]);
            [a.min(b), a.max(b)]
        };
        let middle = |edge: usize| self.ends(edge).iter().sum::<Vector2<f64>>() / 2.0;
        for side in [&mut low, &mut high] {
            side.sort_by(|&a, &b| span(a)[0].total_cmp(&span(b)[0]));
        }
        let tolerance = 1e-7 * self.bounds().size().max();
        for k in 0..low.len().max(high.len()) {
            match (low.get(k), high.get(k)) {
                (Some(&a), Some(&b))
                    if (0..2).all(|end| (span(a)[end] - span(b)[end]).abs() < tolerance) => {}
                (Some(&a), Some(&b)) => return Err(middle(if span(a) < span(b) { a } else { b })),
                (Some(&alone), None) | (None, Some(&alone)) => return Err(middle(alone)),
                (None, None) => {}
            }
        }

        if !self.is_periodic() {
            self.seams.twins = vec![NONE; self.edges.len()];
            self.seams.originals = (0..self.nodes.len() as u32).collect();
        }
        for (&a, &b) in low.iter().zip(&high) {
            self.seams.twins[a] = b as u32;
            self.seams.twins[b] = a as u32;
            // Each runs anticlockwise round its own cell, so they run opposite ways.
            let [[a0, a1], [b0, b1]] = [self.edges[a].nodes, self.edges[b].nodes];
            for (here, there) in [(a0, b1), (a1, b0)] {
                self.nodes[there as usize][1 - axis] = self.nodes[here as usize][1 - axis];
                let [first, second] = [here, there].map(|node| self.root(node));
                self.seams.originals[first.max(second) as usize] = first.min(second);
            }
        }
        self.seams.originals = (0..self.nodes.len() as u32).map(|node| self.root(node)).collect();
        self.walls.retain(|wall| self.seams.twins[wall.edge as usize] == NONE);
        Ok(())
    }

    fn root(&self, mut node: u32) -> u32 {
        while self.original(node) != node {
            node = self.original(node);
        }
        node
    }

    pub fn is_periodic(&self) -> bool {
        !self.seams.twins.is_empty()
    }

    pub fn twin(&self, edge: usize) -> Option<usize> {
        self.seams.twins.get(edge).filter(|&&twin| twin != NONE).map(|&twin| twin as usize)
    }

    /// The node that stands for this one. Off a seam, it is itself.
    pub fn original(&self, node: u32) -> u32 {
        self.seams.originals.get(node as usize).copied().unwrap_or(node)
    }

    /// The edge that stands for this one, and -1 if that runs the other way.
    pub fn original_edge(&self, edge: usize) -> (usize, f64) {
        self.twin(edge).filter(|&twin| twin < edge).map_or((edge, 1.0), |twin| (twin, -1.0))
    }

    /// `None` at a wall.
    pub fn beyond(&self, cell: usize, side: usize) -> Option<Beyond> {
        let edge = self.cell_edges[cell][side] as usize;
        let (cell, edge, shift) = match self.twin(edge) {
            Some(twin) => (self.edges[twin].left, twin, self.ends(edge)[0] - self.ends(twin)[1]),
            None => (self.neighbour(cell, side), edge, Vector2::zeros()),
        };
        let side =
            self.cell_edges.get(cell as usize)?.iter().position(|&own| own as usize == edge)?;
        Some(Beyond { cell: cell as usize, side, shift })
    }

    /// The cells beyond its sides.
    pub fn all_beyond(&self, cell: usize) -> impl Iterator<Item = usize> {
        (0..N).filter_map(move |side| Some(self.beyond(cell, side)?.cell))
    }
}
