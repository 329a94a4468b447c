//! The mass of Hz in metal whose skin is thinner than a cell.
//!
//! Hz jumps at the current in the skin, but nodal elements are continuous. Left alone, they would
//! carry the surface's Hz a whole cell into the metal, and through a plate that is one cell thick.
//! So a metal cell gives its surface nodes only the skin's share of its mass. As sigma grows, that
//! leaves the natural condition, which is PEC.

use curlscope_mesh::TriMesh;
use curlscope_physics::{Polarisation, Setup};

use crate::element::Element;

/// The angular frequency, times a cell's side, for which skins are reckoned: 30 cells a wavelength.
const RESOLUTION: f64 = 0.2;

pub struct Skins {
    /// For each cell, the skin depth over its side, or 1 if that is more.
    shares: Vec<f64>,
    /// For each node, whether it has only metal around it.
    is_buried: Vec<bool>,
}

impl Skins {
    pub fn new(mesh: &TriMesh, setup: &Setup) -> Self {
        let mut shares = vec![1.0; mesh.cells.len()];
        let mut is_buried = vec![true; mesh.nodes.len()];
        for (cell, material) in setup.materials.iter().enumerate() {
            if setup.polarisation == Polarisation::Te && material.sigma > 0.0 {
                let side = (2.0 * mesh.area(cell)).sqrt();
                let omega = RESOLUTION / (side * material.index());
                let depth = (2.0 / (omega * material.mu * material.sigma)).sqrt();
                shares[cell] = (depth / side).min(1.0);
            }
            if shares[cell] == 1.0 {
                mesh.cells[cell].iter().for_each(|&node| is_buried[node as usize] = false);
            }
        }
        Self { shares, is_buried }
    }

    /// A cell's mass matrix. A buried node keeps the rest of its mass, lumped.
    pub fn mass(&self, cell: usize, element: &Element, weight: f64) -> [[f64; 3]; 3] {
        let share = self.shares[cell];
        let mut block = element.mass(share * weight);
        for (i, &node) in element.nodes.iter().enumerate() {
            if self.is_buried[node as usize] {
                block[i][i] += (1.0 - share) * weight * element.area / 3.0;
            }
        }
        block
    }
}
