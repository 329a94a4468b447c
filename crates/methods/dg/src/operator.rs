//! The DG right-hand side, and the conversions between its state and a field.

use std::collections::BTreeMap;

use curlscope_mesh::TriMesh;
use curlscope_physics::{Currents, Material, Polarisation, Setup};
use curlscope_polynomial::Integrals;
use curlscope_stepping::{Loss, Operator};
use multiversion::multiversion;
use nalgebra::{DMatrix, DVector};

use crate::cell::{Cell, CellState, MAX_NODES, Nodal, Reference, add_column};
use crate::flux::{Flux, fluxes};
use crate::layout::Layout;
use crate::pml::PmlNodes;
use crate::sampling::Sampling;
use crate::scheme::Scheme;
use crate::sources::{DrivenSides, Loads};
use crate::straight::Straight;

/// The DG operator on a mesh of straight or curved triangles.
pub struct DgOperator {
    pub(crate) polarisation: Polarisation,
    pub(crate) reference: Reference,
    pub(crate) layout: Layout,
    /// Each cell's material, replaced by its dual in TE.
    pub(crate) media: Vec<Material>,
    pub(crate) fluxes: Vec<[Flux; 3]>,
    areas: Vec<f64>,
    straight: Straight,
    curved: BTreeMap<usize, Cell>,
    sampling: Sampling,
    losses: Vec<Loss>,
    loads: Loads,
    driven_sides: DrivenSides,
    pml: PmlNodes,
}

impl DgOperator {
    /// Builds the operator. `setup` gives the currents at each cell's
    /// [`curlscope_polynomial::Samples`], or at degree 0 its centre.
    pub fn new(mesh: &TriMesh, setup: &Setup, scheme: Scheme) -> Self {
        let polarisation = setup.polarisation;
        let reference = Reference::new(scheme.degree);
        let layout = Layout { cells: mesh.cells.len(), nodes: reference.basis.count() };
        let media: Vec<_> =
            setup.materials.iter().map(|m| polarisation.material_as_tm(m)).collect();
        let fluxes = fluxes(mesh, setup, scheme);
        let sampling = Sampling::new(mesh, reference.basis);
        let curved = |cell: usize| Some((cell, Cell::new(mesh.curved(cell)?, &reference)));
        Self {
            areas: (0..layout.cells).map(|cell| mesh.area(cell)).collect(),
            straight: Straight::new(mesh, &media, &fluxes, &reference),
            curved: (0..layout.cells).filter_map(curved).collect(),
            losses: losses(setup, layout),
            loads: Loads::new(setup, &sampling),
            driven_sides: DrivenSides::new(mesh, setup, &fluxes, &reference),
            pml: PmlNodes::new(mesh, setup.pml, reference.basis, layout),
            polarisation,
            reference,
            layout,
            media,
            fluxes,
            sampling,
        }
    }

    /// The number of nodes in each cell.
    pub fn nodes(&self) -> usize {
        self.layout.nodes
    }

    pub fn currents(&self) -> &Currents {
        &self.loads.currents
    }

    /// A state from the values at each cell's nodes, in the order of [`Polarisation::components`].
    pub fn state(&self, values: &[[f64; 3]]) -> Vec<f64> {
        let mut q = vec![0.0; self.layout.end() + self.pml.unknowns()];
        for (k, &value) in values.iter().enumerate() {
            self.layout.add(&mut q, k / self.nodes(), k % self.nodes(), self.signed(value));
        }
        q
    }

    /// The components at one node of one cell.
    pub fn value(&self, q: &[f64], cell: usize, node: usize) -> [f64; 3] {
        self.signed(self.layout.read(q, cell, node))
    }

    /// The inverse of [`Self::state`].
    pub fn values(&self, q: &[f64]) -> Vec<[f64; 3]> {
        let value = |k: usize| self.value(q, k / self.nodes(), k % self.nodes());
        (0..self.layout.cells * self.nodes()).map(value).collect()
    }

    /// Converts the polarisation's own components to TM's, or back.
    pub(crate) fn signed(&self, value: [f64; 3]) -> [f64; 3] {
        let signs = self.polarisation.signs();
        [0, 1, 2].map(|k| signs[k] * value[k])
    }

    /// The L2 projection of a field, given each component at every cell's quadrature points.
    pub fn fitted(&self, samples: &[Vec<f64>; 3]) -> Vec<f64> {
        let points = self.sampling.rule.count();
        let mut values = Vec::new();
        for cell in 0..self.layout.cells {
            let nodal = samples.each_ref().map(|all| {
                self.sampling.fit(cell)
                    * DVector::from_column_slice(&all[cell * points..][..points])
            });
            values.extend(
                (0..self.nodes()).map(|node| nodal.each_ref().map(|component| component[node])),
            );
        }
        self.state(&values)
    }

    /// One component, with a row for each node and a column for each cell.
    fn component(&self, q: &[f64], k: usize) -> DMatrix<f64> {
        let sign = self.polarisation.signs()[k];
        DMatrix::from_fn(self.nodes(), self.layout.cells, |node, cell| {
            sign * q[self.layout.index(cell, node) + k * self.layout.stride()]
        })
    }

    /// Each component at every cell's quadrature points.
    pub fn sampled(&self, q: &[f64]) -> [Vec<f64>; 3] {
        [0, 1, 2].map(|k| (&self.sampling.table.values * self.component(q, k)).data.into())
    }

    /// The divergence of mu times the in-plane field, at every cell's quadrature points.
    pub fn divergence(&self, mesh: &TriMesh, q: &[f64]) -> Vec<f64> {
        let [x, y] = [0, 1].map(|k| self.component(q, k));
        let mut values = Vec::new();
        for cell in 0..self.layout.cells {
            let slopes = Integrals::new(mesh.map(cell), &self.sampling.rule, &self.sampling.table);
            let divergence = slopes.along_x * x.column(cell) + slopes.along_y * y.column(cell);
            values.extend(divergence.iter().map(|value| value * self.media[cell].mu));
        }
        values
    }
}

/// The decay rate of each component of E at each node in a conductor.
fn losses(setup: &Setup, layout: Layout) -> Vec<Loss> {
    let mut losses = Vec::new();
    for (cell, material) in setup.materials.iter().enumerate().filter(|(_, m)| m.sigma > 0.0) {
        for k in (0..3).filter(|&k| setup.polarisation.components()[k].is_electric()) {
            losses.extend((0..layout.nodes).map(|node| Loss {
                index: layout.index(cell, node) + k * layout.stride(),
                rate: material.sigma / material.epsilon,
            }));
        }
    }
    losses
}

/// Adds `factor` times the rates that some terms in a cell's three equations give.
#[inline(always)]
fn add_terms(
    layout: Layout,
    medium: &Material,
    cell: usize,
    terms: &[Nodal; 3],
    factor: f64,
    out: &mut [f64],
) {
    let magnetic = factor / medium.mu;
    let electric = factor / medium.epsilon;
    let [x, y, z] = terms;
    for node in 0..layout.nodes {
        layout.add(out, cell, node, [magnetic * x[node], magnetic * y[node], electric * z[node]]);
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn add_curved(operator: &DgOperator, q: &[f64], factor: f64, out: &mut [f64]) {
    let layout = operator.layout;
    for (&cell, matrices) in &operator.curved {
        let state = CellState { reference: &operator.reference, layout, q, cell };
        let mut terms = [[0.0; MAX_NODES]; 3];
        matrices.add_curls(layout, q, cell, &mut terms);
        for (side, flux) in operator.fluxes[cell].iter().enumerate() {
            matrices.add_side(&state, side, flux, &mut terms);
        }
        add_terms(layout, &operator.media[cell], cell, &terms, factor, out);
    }
}

impl Operator for DgOperator {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        self.straight.add_rate(q, factor, out);
        add_curved(self, q, factor, out);
        self.driven_sides.for_each(t, |cell, terms| {
            add_terms(self.layout, &self.media[cell], cell, terms, factor, out);
        });
        for &Loss { index, rate } in &self.losses {
            out[index] -= factor * rate * q[index];
        }
        self.add_currents(t, factor, out);
        self.pml.add_rate(q, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        for (cell, terms) in self.loads.at(t, &self.sampling) {
            add_terms(self.layout, &self.media[cell], cell, terms, factor, out);
        }
    }

    fn losses(&self) -> Vec<Loss> {
        self.losses.clone()
    }

    fn staggered(&self) -> Vec<bool> {
        let of_cells = (0..self.layout.end()).map(|index| index / self.layout.stride() % 3 < 2);
        of_cells.chain((0..self.pml.unknowns()).map(|index| index % 4 < 2)).collect()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let layout = self.layout;
        let mut sum = 0.0;
        for (cell, medium) in self.media.iter().enumerate() {
            let (mass, area) = match self.curved.get(&cell) {
                Some(curved) => (&curved.mass, 1.0),
                None => (&self.straight.mass, self.areas[cell]),
            };
            let mut weighted = [[0.0; MAX_NODES]; 3];
            for node in 0..layout.nodes {
                for (sums, value) in weighted.iter_mut().zip(layout.read(a, cell, node)) {
                    add_column(sums, mass, node, area * value);
                }
            }
            let [x, y, z] = &weighted;
            for node in 0..layout.nodes {
                let [hx, hy, ez] = layout.read(b, cell, node);
                sum += medium.mu * (hx * x[node] + hy * y[node]) + medium.epsilon * ez * z[node];
            }
        }
        sum
    }
}

#[cfg(test)]
mod tests;
