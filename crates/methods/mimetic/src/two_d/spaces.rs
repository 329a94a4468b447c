//! The three kinds of discrete field, and their inner products.

use curlscope_mesh::{QuadMesh, Turning};
use nalgebra::Vector2;

use super::Emit;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Space {
    /// Point values at the nodes.
    Nodes,
    /// Integrals along edges.
    Edges,
    /// Integrals over cells.
    Cells,
}

/// A cell's corner: the two edge vectors that leave it, and the sign that makes each edge's
/// unknown the integral along that vector.
pub struct Corner {
    p: Vector2<f64>,
    q: Vector2<f64>,
    sides: [(usize, f64); 2],
}

impl Corner {
    pub fn new(mesh: &QuadMesh, cell: usize, k: usize) -> Self {
        let at = mesh.corners(cell);
        let before = (k + 3) % 4;
        let sides = [(k, mesh.orientation(cell, k)), (before, -mesh.orientation(cell, before))];
        Self { p: at[(k + 1) % 4] - at[k], q: at[before] - at[k], sides }
    }

    /// The corner's share of the cell's area: J / 4.
    pub fn area(&self) -> f64 {
        self.p.perp(&self.q) / 4.0
    }
}

impl Space {
    pub fn size(self, mesh: &QuadMesh) -> usize {
        match self {
            Self::Nodes => mesh.nodes.len(),
            Self::Edges => mesh.edges.len(),
            Self::Cells => mesh.cells.len(),
        }
    }

    /// The primary DOF of a periodic pair, and the sign that takes it to this one. Any other DOF is
    /// its own primary.
    pub fn primary_dof(self, mesh: &QuadMesh, unknown: usize) -> (usize, f64) {
        match self {
            Self::Nodes => (mesh.primary_node(unknown as u32) as usize, 1.0),
            Self::Edges => mesh.primary_edge(unknown),
            Self::Cells => (unknown, 1.0),
        }
    }

    pub fn places(self, mesh: &QuadMesh) -> Vec<Vector2<f64>> {
        match self {
            Self::Nodes => mesh.nodes.clone(),
            Self::Edges => {
                (0..mesh.edges.len()).map(|e| mesh.ends(e)).map(|[a, b]| (a + b) / 2.0).collect()
            }
            Self::Cells => mesh.centres(),
        }
    }

    /// Emits the mass matrix, the integral of k u . v, with k constant in each cell.
    pub(super) fn inner_product(
        self,
        mesh: &QuadMesh,
        diagonal: bool,
        k: impl Fn(usize) -> f64,
        emit: Emit,
    ) {
        for (cell, k) in
            (0..mesh.cells.len()).map(|cell| (cell, k(cell))).filter(|(_, k)| *k != 0.0)
        {
            if self == Self::Cells {
                emit(cell, cell, k / mesh.area(cell));
                continue;
            }
            for (at, node) in mesh.cells[cell].into_iter().enumerate() {
                let corner = Corner::new(mesh, cell, at);
                if self == Self::Nodes {
                    emit(node as usize, node as usize, k * corner.area());
                    continue;
                }
                // k / (4 J) [[q.q, -p.q], [-p.q, p.p]]
                let Corner { p, q, sides } = &corner;
                let weight = k / (16.0 * corner.area());
                let [i, j] = sides.map(|(side, _)| mesh.cell_edges[cell][side] as usize);
                emit(i, i, weight * q.dot(q));
                emit(j, j, weight * p.dot(p));
                let skew = -weight * p.dot(q) * sides[0].1 * sides[1].1;
                if !diagonal && skew != 0.0 {
                    emit(i, j, skew);
                    emit(j, i, skew);
                }
            }
        }
    }
}

/// The integral of a vector field over a cell is the sum of these times its four edge unknowns.
pub fn edge_moments(mesh: &QuadMesh, cell: usize) -> [Vector2<f64>; 4] {
    let mut moments = [Vector2::zeros(); 4];
    for Corner { p, q, sides } in (0..4).map(|k| Corner::new(mesh, cell, k)) {
        moments[sides[0].0] -= sides[0].1 * q.quarter_turn() / 4.0;
        moments[sides[1].0] += sides[1].1 * p.quarter_turn() / 4.0;
    }
    moments
}
