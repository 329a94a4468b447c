//! The traces, fluxes and rates of one cell at each stage of a time step, for the inspector.

use curlscope_mesh::{TriMesh, Turning};
use curlscope_stepping::{Loss, Operator, TimeIntegrator};
use nalgebra::{Vector2, Vector3};

use super::{Reconstruction, Triangles};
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

/// An operator that records one cell's [`Stage`] at each evaluation.
struct Recorder<'a> {
    operator: &'a mut Triangles,
    mesh: &'a TriMesh,
    cell: usize,
    stages: Vec<Stage>,
}

impl Operator for Recorder<'_> {
    fn add_rate(&mut self, time: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        let Self { operator, mesh, cell, .. } = self;
        let mut rates = vec![0.0; q.len()];
        operator.add_rate(time, q, 1.0, &mut rates);
        operator.add_rate(time, q, factor, out);

        // The pipeline may have reused the buffers of these edge values, so reconstruct them again.
        let buffers = &operator.pipeline.buffers;
        for block in mesh.neighbour_cells(*cell).chain([*cell]).map(|other| other / WIDTH) {
            operator.reconstruction.apply(q, block..block + 1, buffers, &mut operator.edge_values);
        }
        let values = if operator.edge_values.is_empty() { &*q } else { &operator.edge_values };
        let [magnetic, electric] = operator.fluxes.inverse_medium(*cell);
        let p = mesh.corners(*cell);
        let edges = [0, 1, 2].map(|k| {
            let [left, right, flux] = operator.fluxes.traces(buffers, values, *cell, k);
            let side = p[(k + 1) % 3] - p[k];
            let length = side.norm();
            let along = side / length;
            let rate =
                (along * flux[0] * magnetic).push(flux[1] * electric) * length / mesh.area(*cell);
            let rate = rate.component_mul(&Vector3::from(operator.polarisation.signs())).into();
            EdgeFlux { normal: -along.quarter_turn(), length, left, right, flux, rate }
        });
        let value = operator.value(q, *cell);
        let rate = operator.value(&rates, *cell);
        self.stages.push(Stage { time, factor, value, edges, rate });
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        self.operator.add_currents(t, factor, out);
    }

    fn losses(&self) -> Vec<Loss> {
        self.operator.losses()
    }

    fn staggered(&self) -> Vec<bool> {
        self.operator.staggered()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        self.operator.inner_product(a, b)
    }
}

impl Triangles {
    /// Takes the step from `t` on a copy of the state. Returns its stages as one cell sees them,
    /// and that cell's new value.
    pub fn inspect(
        &mut self,
        mesh: &TriMesh,
        integrator: &TimeIntegrator,
        t: f64,
        cell: usize,
    ) -> (Vec<Stage>, [f64; 3]) {
        let mut integrator = integrator.clone();
        let mut recorder = Recorder { operator: self, mesh, cell, stages: Vec::new() };
        integrator.step(&mut recorder, t);
        (recorder.stages, self.value(integrator.raw(), cell))
    }

    /// The cells that one cell's rate depends on.
    pub fn stencil(&self, mesh: &TriMesh, cell: usize) -> Vec<usize> {
        let (muscl, nodal) = match &self.reconstruction {
            Reconstruction::Constant => (None, None),
            Reconstruction::Muscl(muscl) => (Some(muscl), None),
            Reconstruction::Nodal(nodal) => (None, Some(nodal)),
            Reconstruction::Blend(blend) => (blend.muscl.as_ref(), blend.nodal.as_ref()),
        };
        let feeding = |cell: usize| -> Vec<Slot> {
            let block = cell / WIDTH;
            let lane = cell % WIDTH;
            let mut cells = Vec::new();
            if let Some(muscl) = muscl {
                cells.extend(muscl.neighbours[block].map(|slots| slots[lane]));
            }
            if let Some(nodal) = nodal {
                cells.extend(
                    nodal.corners[block].iter().flat_map(|slots| nodal.cells_at(slots[lane])),
                );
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
