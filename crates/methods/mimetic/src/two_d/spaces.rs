//! The three kinds of discrete field, and their inner products on either shape of cell.

use curlscope_mesh::Mesh;
use nalgebra::Vector2;

use super::{Emit, dual, quadrilateral, whitney};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Space {
    /// Point values at the nodes.
    Nodes,
    /// Integrals along edges.
    Edges,
    /// Integrals over cells.
    Cells,
}

impl Space {
    pub fn size<const N: usize>(self, mesh: &Mesh<N>) -> usize {
        match self {
            Self::Nodes => mesh.nodes.len(),
            Self::Edges => mesh.edges.len(),
            Self::Cells => mesh.cells.len(),
        }
    }

    /// The primary DOF of a periodic pair, and the sign that takes it to this one. Any other DOF is
    /// its own primary.
    pub fn primary_dof<const N: usize>(self, mesh: &Mesh<N>, unknown: usize) -> (usize, f64) {
        match self {
            Self::Nodes => (mesh.primary_node(unknown as u32) as usize, 1.0),
            Self::Edges => mesh.primary_edge(unknown),
            Self::Cells => (unknown, 1.0),
        }
    }

    /// A DOF's node, or the middle of its edge or cell.
    pub fn place<const N: usize>(self, mesh: &Mesh<N>, unknown: usize) -> Vector2<f64> {
        match self {
            Self::Nodes => mesh.nodes[unknown],
            Self::Edges => mesh.ends(unknown).iter().sum::<Vector2<f64>>() / 2.0,
            Self::Cells => mesh.centre(unknown),
        }
    }

    pub fn places<const N: usize>(self, mesh: &Mesh<N>) -> Vec<Vector2<f64>> {
        (0..self.size(mesh)).map(|unknown| self.place(mesh, unknown)).collect()
    }

    /// Emits the mass matrix, the integral of k u . v, with k constant in each cell.
    pub(super) fn inner_product<const N: usize>(
        self,
        mesh: &Mesh<N>,
        diagonal: bool,
        k: impl Fn(usize) -> f64,
        emit: Emit,
    ) {
        let cells = (0..mesh.cells.len()).map(|cell| (cell, k(cell))).filter(|(_, k)| *k != 0.0);
        match (self, N, diagonal) {
            (Self::Cells, ..) => cells.for_each(|(cell, k)| emit(cell, cell, k / mesh.area(cell))),
            (Self::Nodes, 3, false) => {
                cells.for_each(|(cell, k)| whitney::node_mass(mesh, cell, k, emit))
            }
            (Self::Edges, 3, false) => {
                cells.for_each(|(cell, k)| whitney::edge_mass(mesh, cell, k, emit))
            }
            (Self::Nodes, 3, true) => {
                cells.for_each(|(cell, k)| dual::node_areas(mesh, cell, k, emit))
            }
            (Self::Edges, 3, true) => {
                (0..mesh.edges.len()).for_each(|edge| emit(edge, edge, dual::ratio(mesh, edge, &k)))
            }
            (Self::Nodes, ..) => {
                cells.for_each(|(cell, k)| quadrilateral::node_mass(mesh, cell, k, emit))
            }
            (Self::Edges, ..) => {
                cells.for_each(|(cell, k)| quadrilateral::edge_mass(mesh, cell, k, diagonal, emit))
            }
        }
    }
}

/// The integral of a scalar field over a cell is the sum of these times its values at the corners.
pub fn node_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [f64; N] {
    if N == 3 { [mesh.area(cell) / 3.0; N] } else { quadrilateral::node_moments(mesh, cell) }
}

/// The integral of a vector field over a cell is the sum of these times its edges' DOFs.
pub fn edge_moments<const N: usize>(mesh: &Mesh<N>, cell: usize) -> [Vector2<f64>; N] {
    if N == 3 { whitney::edge_moments(mesh, cell) } else { quadrilateral::edge_moments(mesh, cell) }
}
