//! Periodic boundaries, as pairs of edges and nodes on opposite sides of a mesh.
//!
//! Both sides keep their own nodes and edges, so that the mesh can be drawn and measured as any
//! other. A periodic boundary is not a wall: a method asks which cell is [`Mesh::across`] a side,
//! and which node of a pair is the primary one.

use nalgebra::Vector2;

use crate::mesh::{Mesh, NONE};

/// Nodes on opposite periodic sides match if they are level to this fraction of the mesh's size. It
/// is a margin for coordinates written in single precision.
const MATCH_TOLERANCE: f64 = 1e-7;

/// The cell across one side of another.
#[derive(Debug, Clone, Copy)]
pub struct Neighbour {
    pub cell: usize,
    /// Which of the neighbour's sides is the shared one.
    pub side: usize,
    /// The translation that puts the neighbour beside the first cell. It is zero except across a
    /// periodic boundary.
    pub shift: Vector2<f64>,
}

impl<const N: usize> Mesh<N> {
    /// Makes an axis periodic, by pairing the wall edges along its low side with those along its
    /// high side. If they do not match, the error is the midpoint of an edge that has no partner.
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
        let tolerance = MATCH_TOLERANCE * self.bounds().size().max();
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
            self.periodic_pairs.twins = vec![NONE; self.edges.len()];
            self.periodic_pairs.primary_nodes = (0..self.nodes.len() as u32).collect();
        }
        for (&a, &b) in low.iter().zip(&high) {
            self.periodic_pairs.twins[a] = b as u32;
            self.periodic_pairs.twins[b] = a as u32;
            // Each runs anticlockwise round its own cell, so they run opposite ways.
            let [[a0, a1], [b0, b1]] = [self.edges[a].nodes, self.edges[b].nodes];
            for (here, there) in [(a0, b1), (a1, b0)] {
                self.nodes[there as usize][1 - axis] = self.nodes[here as usize][1 - axis];
                let [first, second] = [here, there].map(|node| self.root(node));
                self.periodic_pairs.primary_nodes[first.max(second) as usize] = first.min(second);
            }
        }
        self.periodic_pairs.primary_nodes =
            (0..self.nodes.len() as u32).map(|node| self.root(node)).collect();
        self.walls.retain(|wall| self.periodic_pairs.twins[wall.edge as usize] == NONE);
        Ok(())
    }

    fn root(&self, mut node: u32) -> u32 {
        while self.primary_node(node) != node {
            node = self.primary_node(node);
        }
        node
    }

    pub fn is_periodic(&self) -> bool {
        !self.periodic_pairs.twins.is_empty()
    }

    /// An edge's periodic partner, if it has one.
    pub fn periodic_partner(&self, edge: usize) -> Option<usize> {
        self.periodic_pairs.twins.get(edge).filter(|&&twin| twin != NONE).map(|&twin| twin as usize)
    }

    /// The primary node of a periodic pair. Any other node is its own primary.
    pub fn primary_node(&self, node: u32) -> u32 {
        self.periodic_pairs.primary_nodes.get(node as usize).copied().unwrap_or(node)
    }

    /// The primary edge of a periodic pair, and -1 if that runs the other way.
    pub fn primary_edge(&self, edge: usize) -> (usize, f64) {
        self.periodic_partner(edge)
            .filter(|&twin| twin < edge)
            .map_or((edge, 1.0), |twin| (twin, -1.0))
    }

    /// The neighbour across a cell's side, even across a periodic boundary; `None` at a wall.
    pub fn across(&self, cell: usize, side: usize) -> Option<Neighbour> {
        let edge = self.cell_edges[cell][side] as usize;
        let (cell, edge, shift) = match self.periodic_partner(edge) {
            Some(twin) => (self.edges[twin].left, twin, self.ends(edge)[0] - self.ends(twin)[1]),
            None => (self.neighbour(cell, side), edge, Vector2::zeros()),
        };
        let side = self
            .cell_edges
            .get(cell as usize)?
            .iter()
            .position(|&side_edge| side_edge as usize == edge)?;
        Some(Neighbour { cell: cell as usize, side, shift })
    }

    /// The cells across each of a cell's sides, periodic neighbours included.
    pub fn neighbour_cells(&self, cell: usize) -> impl Iterator<Item = usize> {
        (0..N).filter_map(move |side| Some(self.across(cell, side)?.cell))
    }
}
