//! The mass of Hz in metal whose skin is thinner than a cell.
//!
//! Hz jumps at the current in the skin, but nodal elements are continuous. Left alone, they would
//! carry the surface's Hz a whole cell into the metal, and through a plate that is one cell thick.
//! So a metal cell gives its surface nodes only the skin's share of its mass. As sigma grows, that
//! leaves the natural condition, which is PEC.

use curlscope_mesh::TriMesh;
use curlscope_physics::{Polarisation, Setup};
use nalgebra::DMatrix;

use crate::space::Space;

/// The angular frequency, times the node spacing, at which skin depths are reckoned: about 30 nodes
/// a wavelength.
const RESOLUTION: f64 = 0.2;

pub struct Skins {
    /// For each cell, the skin depth over the node spacing, up to 1.
    shares: Vec<f64>,
    /// For each node, whether it has only metal around it.
    is_buried: Vec<bool>,
}

impl Skins {
    pub fn new(mesh: &TriMesh, space: &Space, setup: &Setup) -> Self {
        let mut shares = vec![1.0; mesh.cells.len()];
        let mut is_buried = vec![true; space.count()];
        for (cell, material) in setup.materials.iter().enumerate() {
            if setup.polarisation == Polarisation::Te && material.sigma > 0.0 {
                let side = (2.0 * mesh.area(cell)).sqrt() / space.basis.degree as f64;
                let omega = RESOLUTION / (side * material.index());
                let depth = (2.0 / (omega * material.mu * material.sigma)).sqrt();
                shares[cell] = (depth / side).min(1.0);
            }
            if shares[cell] == 1.0 {
                space.nodes_of(cell).iter().for_each(|&node| is_buried[node as usize] = false);
            }
        }
        Self { shares, is_buried }
    }

    pub fn has_any(&self) -> bool {
        self.shares.iter().any(|&share| share < 1.0)
    }

    /// A cell's mass matrix. A buried node keeps the rest of its mass, lumped.
    pub fn mass(&self, mesh: &TriMesh, space: &Space, cell: usize) -> DMatrix<f64> {
        let share = self.shares[cell];
        let nodes = space.nodes_of(cell);
        let mut block = share * space.cell_mass(mesh, cell);
        for (i, &node) in nodes.iter().enumerate() {
            if self.is_buried[node as usize] {
                block[(i, i)] += (1.0 - share) * mesh.area(cell) / nodes.len() as f64;
            }
        }
        block
    }
}
