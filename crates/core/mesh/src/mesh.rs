//! A 2D mesh of triangles or quadrilaterals, with its edges and walls (its boundary edges).

use std::collections::HashMap;

use nalgebra::Vector2;

use crate::bend::Bend;
use crate::bounds::Bounds;
use crate::error::MeshError;
use crate::turning::Turning;

/// The index that stands for no cell, node or edge, such as the right cell of a boundary edge.
pub const NONE: u32 = u32::MAX;
/// A wall that turns by this much doubles back, as at the tip of a sheet. It is pi, less a margin.
const MIN_REVERSAL: f64 = 0.999 * std::f64::consts::PI;
/// A wall has a re-entrant corner where it turns into the domain by more than this, in radians. It
/// is over the pi / 4 that a chord of an arc may turn.
const MIN_RE_ENTRANT_TURN: f64 = 1.0;

/// An edge, which runs from `nodes[0]` to `nodes[1]`, anticlockwise round its left cell.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Edge {
    pub nodes: [u32; 2],
    pub left: u32,
    pub right: u32,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct WallEdge {
    pub edge: u32,
    /// The index in [`Mesh::parts`] of the part of the boundary that the edge is on.
    pub part: u32,
}

/// A named set of cells.
#[derive(Debug, Clone, PartialEq)]
pub struct Group {
    pub name: String,
    pub cells: Vec<u32>,
}

/// A named set of edges or faces that have a cell on both sides.
#[derive(Debug, Clone, PartialEq)]
pub struct InnerGroup {
    pub name: String,
    pub facets: Vec<u32>,
}

/// The periodic pairs of edges and of nodes. Both lists are empty if the mesh is not periodic.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct PeriodicPairs {
    /// For each edge, its periodic partner, or [`NONE`].
    pub(crate) twins: Vec<u32>,
    /// For each node, its primary node: the lowest-numbered of those identified with it.
    pub(crate) primary_nodes: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Mesh<const N: usize> {
    pub nodes: Vec<Vector2<f64>>,
    /// Each cell's corners, anticlockwise.
    pub cells: Vec<[u32; N]>,
    pub edges: Vec<Edge>,
    /// Each cell's edges. Edge `k` joins its corners `k` and `k + 1`.
    pub cell_edges: Vec<[u32; N]>,
    pub walls: Vec<WallEdge>,
    /// The names that each part of the wall answers to, most specific first.
    pub parts: Vec<Vec<String>>,
    pub groups: Vec<Group>,
    pub inner_groups: Vec<InnerGroup>,
    /// The sides of each curved triangle. Empty if there is none.
    pub bends: Vec<Option<Box<[Bend; 3]>>>,
    /// The true curves that each cell's sides stand for, whether or not the cell follows them.
    pub arcs: Vec<Option<Box<[Bend; 3]>>>,
    /// The cells that are too thin to follow a curve, and are left straight.
    pub unbent: Vec<usize>,
    pub periodic_pairs: PeriodicPairs,
}

pub type TriMesh = Mesh<3>;
pub type QuadMesh = Mesh<4>;

impl<const N: usize> Mesh<N> {
    /// Finds the edges. `part_of` says which part of the wall joins two nodes.
    pub fn new(
        nodes: Vec<Vector2<f64>>,
        cells: Vec<[u32; N]>,
        parts: Vec<Vec<String>>,
        mut part_of: impl FnMut([u32; 2]) -> u32,
    ) -> Result<Self, MeshError> {
        // The edges found so far, chained from their lower-numbered node.
        let mut first = vec![NONE; nodes.len()];
        let mut next: Vec<u32> = Vec::with_capacity(nodes.len() + cells.len());
        let mut edges: Vec<Edge> = Vec::with_capacity(nodes.len() + cells.len());
        let mut cell_edges = vec![[NONE; N]; cells.len()];
        for (cell, corners) in cells.iter().enumerate() {
            for k in 0..N {
                let (a, b) = (corners[k], corners[(k + 1) % N]);
                let low = a.min(b) as usize;
                let high = a.max(b);
                let mut e = first[low];
                while e != NONE && !edges[e as usize].nodes.contains(&high) {
                    e = next[e as usize];
                }
                if e == NONE {
                    e = edges.len() as u32;
                    edges.push(Edge { nodes: [a, b], left: cell as u32, right: NONE });
                    next.push(std::mem::replace(&mut first[low], e));
                } else {
                    let edge = &mut edges[e as usize];
                    if edge.right != NONE || edge.nodes != [b, a] {
                        let middle = (nodes[a as usize] + nodes[b as usize]) / 2.0;
                        return Err(MeshError::Overlap(middle));
                    }
                    edge.right = cell as u32;
                }
                cell_edges[cell][k] = e;
            }
        }
        let walls = (edges.iter().zip(0..))
            .filter(|(edge, _)| edge.right == NONE)
            .map(|(edge, e)| WallEdge { edge: e, part: part_of(edge.nodes) })
            .collect();
        Ok(Self {
            nodes,
            cells,
            edges,
            cell_edges,
            walls,
            parts,
            groups: Vec::new(),
            inner_groups: Vec::new(),
            bends: Vec::new(),
            arcs: Vec::new(),
            unbent: Vec::new(),
            periodic_pairs: PeriodicPairs::default(),
        })
    }

    pub fn corners(&self, cell: usize) -> [Vector2<f64>; N] {
        self.cells[cell].map(|node| self.nodes[node as usize])
    }

    pub fn ends(&self, edge: usize) -> [Vector2<f64>; 2] {
        self.edges[edge].nodes.map(|node| self.nodes[node as usize])
    }

    /// A cell's area, with its sides taken as straight.
    pub fn area(&self, cell: usize) -> f64 {
        let p = self.corners(cell);
        (2..N).map(|k| (p[k - 1] - p[0]).perp(&(p[k] - p[0]))).sum::<f64>() / 2.0
    }

    /// The mean of the corners: for a triangle, its barycentre.
    pub fn centre(&self, cell: usize) -> Vector2<f64> {
        self.corners(cell).iter().sum::<Vector2<f64>>() / N as f64
    }

    pub fn centres(&self) -> Vec<Vector2<f64>> {
        (0..self.cells.len()).map(|cell| self.centre(cell)).collect()
    }

    /// 2 area / perimeter, the length that sets a cell's CFL limit.
    pub fn inradius(&self, cell: usize) -> f64 {
        let p = self.corners(cell);
        2.0 * self.area(cell) / (0..N).map(|k| (p[k] - p[(k + 1) % N]).norm()).sum::<f64>()
    }

    /// The cell across edge `k`, or [`NONE`] at a wall or a periodic boundary. [`Self::across`]
    /// crosses the latter.
    pub fn neighbour(&self, cell: usize, k: usize) -> u32 {
        let edge = self.edges[self.cell_edges[cell][k] as usize];
        if edge.left as usize == cell { edge.right } else { edge.left }
    }

    /// Which of a cell's sides an edge is.
    pub fn side_of(&self, cell: usize, edge: usize) -> usize {
        let found = self.cell_edges[cell].iter().position(|&side_edge| side_edge as usize == edge);
        found.expect("the edge is one of the cell's")
    }

    /// +1 if the cell's edge `k` runs anticlockwise round it, else -1.
    pub fn orientation(&self, cell: usize, k: usize) -> f64 {
        let edge = self.edges[self.cell_edges[cell][k] as usize];
        if edge.left as usize == cell { 1.0 } else { -1.0 }
    }

    /// The nodes at which the wall turns sharply into the domain, or right back on itself.
    pub fn re_entrant_corners(&self) -> Vec<Vector2<f64>> {
        let edges = || self.walls.iter().map(|wall| wall.edge as usize);
        let along = |edge: usize| self.ends(edge)[1] - self.ends(edge)[0];
        let leaving: HashMap<_, _> =
            edges().map(|edge| (self.edges[edge].nodes[0], along(edge))).collect();
        let turns_right = |&edge: &usize| {
            leaving.get(&self.edges[edge].nodes[1]).is_some_and(|&next| {
                !(-MIN_RE_ENTRANT_TURN..MIN_REVERSAL).contains(&along(edge).angle_to(&next))
            })
        };
        edges().filter(turns_right).map(|edge| self.ends(edge)[1]).collect()
    }

    pub fn total_area(&self) -> f64 {
        (0..self.cells.len()).map(|cell| self.area(cell)).sum()
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.nodes.iter().copied())
    }
}
