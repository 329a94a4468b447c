//! The traces, fluxes and rates of one cell at each stage of a time step, for the inspector.

use curlscope_mesh::{TriMesh, Turning};
use curlscope_stepping::Evaluation;
use nalgebra::{Vector2, Vector3};

use super::Triangles;
use crate::lanes::{Slot, WIDTH};

/// The flux through one edge. Values are TM's (E, T); in TE they are Hz and minus the tangential E.
#[derive(Debug, Clone, Copy)]
pub struct EdgeFlux {
    pub normal: Vector2<f64>,
    pub length: f64,
    pub left: [f64; 2],
    pub right: [f64; 2],
    pub flux: [f64; 2],
    /// What this edge adds to the rate of each component.
    pub rate: [f64; 3],
}

/// One evaluation of the right-hand side.
#[derive(Debug, Clone)]
pub struct Stage {
    pub time: f64,
    /// The multiple of the rate that the stepper adds at this stage.
    pub factor: f64,
    pub value: [f64; 3],
    pub edges: [EdgeFlux; 3],
    /// The whole rate: from the edges, and from any current, conductivity or PML.
    pub rate: [f64; 3],
}

impl Triangles {
    /// Reconstructs again the edge values of a cell and its neighbours, whose buffers the pipeline may
    /// have reused since the rate of `q` was worked out.
    pub(super) fn restore_edge_values(&mut self, mesh: &TriMesh, q: &[f64], cell: usize) {
        let buffers = &self.pipeline.buffers;
        for block in mesh.neighbour_cells(cell).chain([cell]).map(|other| other / WIDTH) {
            self.reconstruction.apply(q, block..block + 1, buffers, &mut self.edge_values);
        }
    }

    /// The array that the fluxes read: the edge values, or with no reconstruction the state itself.
    pub(super) fn flux_input<'a>(&'a self, q: &'a [f64]) -> &'a [f64] {
        if self.edge_values.is_empty() { q } else { &self.edge_values }
    }

    /// One cell's part in the evaluation that the operator has just made.
    pub fn stage(&mut self, mesh: &TriMesh, evaluation: &Evaluation, cell: usize) -> Stage {
        let &Evaluation { time, factor, state, rate } = evaluation;
        self.restore_edge_values(mesh, state, cell);
        let [magnetic, electric] = self.fluxes.inverse_medium(cell);
        let p = mesh.corners(cell);
        let edges = [0, 1, 2].map(|k| {
            let [left, right] =
                self.fluxes.traces(&self.pipeline.buffers, self.flux_input(state), cell, k);
            let flux = self.fluxes.star(cell, k, left, right);
            let side = p[(k + 1) % 3] - p[k];
            let length = side.norm();
            let along = side / length;
            let rate =
                (along * flux[0] * magnetic).push(flux[1] * electric) * length / mesh.area(cell);
            let rate = rate.component_mul(&Vector3::from(self.polarisation.signs())).into();
            EdgeFlux { normal: -along.quarter_turn(), length, left, right, flux, rate }
        });
        Stage { time, factor, value: self.value(state, cell), edges, rate: self.value(rate, cell) }
    }

    /// The coefficients of EL, ER, TL and TR in an edge's E*, and in its T*.
    pub fn flux_coefficients(&self, cell: usize, side: usize) -> [[f64; 4]; 2] {
        let of_unit = [0, 1, 2, 3].map(|unit| {
            let [el, er, tl, tr] = [0, 1, 2, 3].map(|k| f64::from(k == unit));
            self.fluxes.star(cell, side, [el, tl], [er, tr])
        });
        [0, 1].map(|star| of_unit.map(|values| values[star]))
    }

    /// The cells that one cell's rate depends on.
    pub fn stencil(&self, mesh: &TriMesh, cell: usize) -> Vec<usize> {
        let (muscl, nodal) = self.reconstruction.parts();
        let feeding = |cell: usize| -> Vec<Slot> {
            let block = cell / WIDTH;
            let lane = cell % WIDTH;
            let mut cells = Vec::new();
            if let Some(muscl) = muscl {
                cells.extend(muscl.neighbours[block].map(|slots| slots[lane]));
            }
            if let Some(nodal) = nodal {
                let round_corners = nodal.corners[block].iter();
                let weighted = round_corners.flat_map(|slots| nodal.cells_at(slots[lane]));
                cells.extend(weighted.map(|(slot, _)| slot));
            }
            cells
        };
        let is_cell = |other: &usize| *other < mesh.cells.len();
        let near = mesh.neighbour_cells(cell).chain([cell]);
        let all = near.flat_map(|c| feeding(c).into_iter().map(Slot::item).chain([c]));
        let mut cells: Vec<_> = all.filter(is_cell).collect();
        cells.sort_unstable();
        cells.dedup();
        cells
    }
}
