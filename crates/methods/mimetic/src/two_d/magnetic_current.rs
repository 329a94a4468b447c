//! An in-plane magnetic current K, given in the cells, as its flux k through each edge.
//!
//! On a grid, k is the mean of the two cells' fluxes. Triangles differ in size and shape, so that a
//! plain mean would give a small source the wrong strength. There k solves S k = the integral of
//! (K / mu) . w for each basis function w, which keeps the source's moment.

use curlscope_mesh::{NONE, Turning};
use curlscope_sparse::{Factor, SolveError};

use super::{Grid, dual};

pub enum MagneticCurrent {
    Mean,
    /// The diagonal inner product on triangles, which is its own factor.
    Diagonal,
    /// The factor of Whitney's S, and the right-hand side that is being summed.
    Whitney(Box<Factor>, Vec<f64>),
}

impl MagneticCurrent {
    pub fn new<const N: usize>(grid: &Grid<N>) -> Result<Self, SolveError> {
        Ok(if N == 4 || !grid.is_tm() || !grid.setup.currents.has_magnetic() {
            Self::Mean
        } else if grid.diagonal {
            Self::Diagonal
        } else {
            let factor = Factor::new(&grid.operators().magnetic)?;
            Self::Whitney(factor.into(), vec![0.0; grid.mesh.edges.len()])
        })
    }

    /// Takes one cell's current density along x or y. Its fluxes are in `load` after [`Self::finish`].
    pub fn add<const N: usize>(
        &mut self,
        grid: &Grid<N>,
        (cell, axis, density): (usize, usize, f64),
        load: &mut Vec<(u32, f64)>,
    ) {
        let mesh = grid.mesh;
        let inverse_mu = |cell: usize| 1.0 / grid.setup.materials[cell].mu;
        if let Self::Whitney(_, right) = self {
            for (edge, moment) in mesh.cell_edges[cell].iter().zip(grid.in_plane_moments(cell)) {
                right[*edge as usize] -= inverse_mu(cell) * density * moment.quarter_turn()[axis];
            }
            return;
        }
        for (side, edge) in mesh.cell_edges[cell].into_iter().enumerate() {
            let mut share = if mesh.edges[edge as usize].right == NONE { 1.0 } else { 0.5 };
            if let Self::Diagonal = self {
                let whole = dual::ratio(mesh, edge as usize, inverse_mu);
                if whole > 0.0 {
                    share = inverse_mu(cell) * dual::half_ratio(mesh, cell, side) / whole;
                }
            }
            let [a, b] = mesh.ends(edge as usize);
            load.push((edge, -share * density * (b - a).quarter_turn()[axis]));
        }
    }

    pub fn finish(&mut self, load: &mut Vec<(u32, f64)>) {
        if let Self::Whitney(factor, right) = self {
            factor.solve(right);
            load.extend((0..).zip(right.iter().copied()));
            right.fill(0.0);
        }
    }
}
