//! The values, traces and rates in one cell, for the inspector.

use curlscope_mesh::{TriMesh, Turning, on_side};
use curlscope_physics::Material;

use crate::DgOperator;
use crate::cell::{Cell, CellState, MAX_NODES, Nodal};
use crate::flux::Trace;

/// The scalar field and T, at the middle of a side.
#[derive(Debug, Clone, Copy)]
pub struct SideValues {
    pub interior: [f64; 2],
    /// The exterior trace. At a wall it is the cell's mirror image.
    pub exterior: [f64; 2],
    pub flux: [f64; 2],
}

/// One cell's part of the right-hand side. Each list has the three components at each node.
pub struct Examination {
    pub values: Vec<[f64; 3]>,
    /// The volume terms of the rate, and the surface terms of each side.
    pub from_curls: Vec<[f64; 3]>,
    pub from_sides: [Vec<[f64; 3]>; 3],
    /// The traces and flux on each side, leaving out any incident wave.
    pub sides: [SideValues; 3],
}

impl DgOperator {
    pub fn examine(&self, mesh: &TriMesh, q: &[f64], cell: usize) -> Examination {
        let layout = self.layout;
        let matrices = Cell::new(mesh.map(cell), &self.reference);
        let state = CellState { reference: &self.reference, layout, q, cell };
        let mut curls = [[0.0; MAX_NODES]; 3];
        let mut sides = [curls; 3];
        matrices.add_curls(layout, q, cell, &mut curls);
        for (side, flux) in self.fluxes[cell].iter().enumerate() {
            matrices.add_side(&state, side, flux, &mut sides[side]);
        }

        let Material { mu, epsilon, .. } = self.media[cell];
        let rates = |[x, y, z]: [Nodal; 3]| {
            let rate = |node: usize| self.signed([x[node] / mu, y[node] / mu, z[node] / epsilon]);
            (0..layout.nodes).map(rate).collect()
        };
        Examination {
            values: (0..layout.nodes).map(|node| self.signed(layout.read(q, cell, node))).collect(),
            from_curls: rates(curls),
            from_sides: sides.map(rates),
            sides: [0, 1, 2].map(|side| self.at_middle(mesh, q, cell, side)),
        }
    }

    fn at_middle(&self, mesh: &TriMesh, q: &[f64], cell: usize, side: usize) -> SideValues {
        let normal = -mesh.map(cell).tangent(side, 0.5).normalize().quarter_turn();
        let trace = |(cell, side): (usize, usize)| {
            let shares = self.reference.basis.table(&[on_side(side, 0.5)]).values;
            let term = |node: usize, k: usize| shares[node] * self.layout.read(q, cell, node)[k];
            Trace::of([0, 1, 2].map(|k| (0..shares.len()).map(|node| term(node, k)).sum()), normal)
        };
        let flux = &self.fluxes[cell][side];
        let interior = trace((cell, side));
        let exterior = flux.neighbour.map_or(interior, trace);
        let corrections = flux.corrections(interior, exterior);
        SideValues {
            interior: [interior.e, interior.t],
            exterior: [flux.image.e * exterior.e, flux.image.t * exterior.t],
            flux: [interior.e + corrections.e, interior.t + corrections.t],
        }
    }
}
