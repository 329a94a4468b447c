//! Finite volumes in 2D, on triangles. The code is written for TM's (Hx, Hy, Ez); TE runs as its
//! dual.
//!
//! The state holds the cells, then a ghost cell for each boundary edge, then the PML's auxiliary
//! unknowns.

mod blend;
mod boundary;
mod fallback;
mod flux;
mod inspect;
mod muscl;
mod nodal;
mod pipeline;
mod pml;
mod user_flux;
mod weights;

use std::ops::Range;

use curlscope_mesh::{NONE, Neighbour, TriMesh};
use curlscope_physics::{Admittance, Currents, FluxCoefficients, Material, Polarisation, Setup};
use curlscope_stepping::{Loss, Operator};

use self::blend::Blend;
use self::boundary::Ghosts;
pub use self::fallback::first_order_fallback;
use self::flux::Fluxes;
pub use self::inspect::{EdgeFlux, Stage};
use self::muscl::Muscl;
use self::nodal::Nodal;
use self::pipeline::Pipeline;
use self::pml::PmlCells;
pub use self::weights::{Contribution, Contributor, EdgeWeights, NodalValue};
use crate::lanes::{Lanes, Slot, WIDTH, blocked_length, blocks, load, pack, transpose};
use crate::scheme::{Flux, Scheme};

enum Reconstruction {
    /// Every edge takes the cell's own value.
    Constant,
    Muscl(Muscl),
    Nodal(Nodal),
    Blend(Box<Blend>),
}

impl Reconstruction {
    /// The gradient and the nodal means, if it has them.
    fn parts(&self) -> (Option<&Muscl>, Option<&Nodal>) {
        match self {
            Self::Constant => (None, None),
            Self::Muscl(muscl) => (Some(muscl), None),
            Self::Nodal(nodal) => (None, Some(nodal)),
            Self::Blend(blend) => (blend.muscl.as_ref(), blend.nodal.as_ref()),
        }
    }

    /// Works out the edge values of some blocks of cells.
    fn apply(&self, q: &[f64], blocks: Range<usize>, buffers: &[u32], edge_values: &mut [f64]) {
        match self {
            Self::Constant => {}
            Self::Muscl(muscl) => muscl.reconstruct(q, blocks, buffers, edge_values),
            Self::Nodal(nodal) => nodal.reconstruct(q, blocks, buffers, edge_values),
            Self::Blend(blend) => blend.reconstruct(q, blocks, buffers, edge_values),
        }
    }
}

/// The mesh and its materials, as the parts of an operator need them while it is being built.
struct Context<'a> {
    mesh: &'a TriMesh,
    setup: &'a Setup,
    /// Each cell's material, replaced by its dual in TE.
    materials: Vec<Material>,
    /// For each boundary edge, its index in `mesh.walls`.
    wall_of: Vec<u32>,

    pipeline: Pipeline,
}

/// What lies across an edge.
enum Across {
    Cell(Neighbour),
    Boundary(usize),
}

impl Context<'_> {
    fn cells(&self) -> usize {
        self.mesh.cells.len()
    }

    fn across(&self, cell: usize, k: usize) -> Across {
        match self.mesh.across(cell, k) {
            None => Across::Boundary(self.wall_of[self.mesh.cell_edges[cell][k] as usize] as usize),
            Some(other) => Across::Cell(other),
        }
    }

    fn admittance(&self, cell: usize) -> Admittance {
        Admittance::new(&self.setup.materials[cell], self.mesh.inradius(cell))
    }

    /// The coefficients of the flux between two cells, replaced by their dual in TE.
    fn coefficients(
        &self,
        mix: fn(Admittance, Admittance) -> FluxCoefficients,
        cell: usize,
        other: usize,
    ) -> FluxCoefficients {
        let coefficients = mix(self.admittance(cell), self.admittance(other));
        if self.setup.polarisation == Polarisation::Tm { coefficients } else { coefficients.dual() }
    }

    fn is_metal(&self, cell: usize) -> bool {
        self.materials[cell].sigma > 0.0 && self.admittance(cell).is_metal()
    }

    /// A key that is equal for cells between which the field is smooth, so that a reconstruction
    /// may span them. H jumps where mu does, and at the surface current on metal.
    fn zone(&self, cell: usize) -> (u64, bool) {
        (self.materials[cell].mu.to_bits(), self.is_metal(cell))
    }

    /// Where the ghost cell of a boundary edge lies in the state.
    fn ghost_slot(&self, wall: usize) -> Slot {
        Slot::new(self.cells().next_multiple_of(WIDTH) + wall)
    }

    /// Where the value that a cell gives one of its edges lies. Without reconstruction that is
    /// in the state itself; with it, three blocks of edge values stand for each block of cells.
    fn edge_slot(&self, cell: usize, k: usize) -> Slot {
        if self.pipeline.buffers.is_empty() {
            return Slot::new(cell);
        }

        Slot::new((self.pipeline.buffers[cell / WIDTH] as usize * 3 + k) * WIDTH + cell % WIDTH)
    }

    /// Where the ghost value outside a boundary edge lies, in the array that [`Self::edge_slot`]
    /// indexes.
    fn outer_slot(&self, wall: usize) -> Slot {
        match self.pipeline.buffer_count {
            0 => self.ghost_slot(wall),
            buffers => Slot::new(3 * WIDTH * buffers + wall),
        }
    }
}

/// The finite-volume operator on a mesh of triangles.
pub struct Triangles {
    polarisation: Polarisation,
    length: usize,
    reconstruction: Reconstruction,
    edge_values: Vec<f64>,
    fluxes: Fluxes,
    boundary_ghosts: Ghosts,
    /// The diagonal mass matrix: each cell's area times mu, and its area times epsilon.
    masses: Vec<[Lanes; 2]>,
    /// The decay rate of each component of E in each conducting cell.
    losses: Vec<Loss>,
    currents: Currents,
    pml: PmlCells,
    pipeline: Pipeline,
}

impl Triangles {
    pub fn new(mesh: &TriMesh, setup: &Setup, scheme: &Scheme) -> Self {
        let polarisation = setup.polarisation;
        let materials = setup.materials.iter().map(|m| polarisation.material_as_tm(m)).collect();
        let mut wall_of = vec![NONE; mesh.edges.len()];
        mesh.walls.iter().zip(0..).for_each(|(wall, k)| wall_of[wall.edge as usize] = k);
        let blended = scheme
            .user_defined
            .as_ref()
            .map(|user| user.value)
            .filter(|value| !value.is_cell_value());
        let is_reconstructed = blended.is_some()
            || matches!(scheme.flux, Flux::Muscl | Flux::TrulyUpwind | Flux::Geometric);
        let context = Context {
            mesh,
            setup,
            materials,
            wall_of,

            pipeline: Pipeline::new(mesh, is_reconstructed),
        };

        let reconstruction = match scheme.flux {
            Flux::Godunov | Flux::Centred => Reconstruction::Constant,
            Flux::Muscl => Reconstruction::Muscl(Muscl::new(&context, scheme.limiter)),
            Flux::TrulyUpwind | Flux::Geometric => {
                Reconstruction::Nodal(Nodal::new(&context, scheme.flux, scheme.weights))
            }
            Flux::Custom => blended.map_or(Reconstruction::Constant, |value| {
                Reconstruction::Blend(Box::new(Blend::new(&context, value, scheme)))
            }),
        };
        let is_centred = scheme.flux == Flux::Centred;
        let cells = context.cells();
        let ghosts = blocked_length(mesh.walls.len());
        let pml = PmlCells::new(&context, blocked_length(cells) + ghosts, scheme.is_centred());

        let mass = |cell: usize| {
            let Material { mu, epsilon, .. } = context.materials[cell];
            [mu, epsilon].map(|weight| weight * mesh.area(cell))
        };
        let electric = || (0..3).filter(|&k| polarisation.components()[k].is_electric());
        let losses = (setup.materials.iter().enumerate())
            .filter(|(_, material)| material.sigma > 0.0)
            .flat_map(|(cell, m)| {
                electric().map(move |k| Loss {
                    index: Slot::new(cell).index(k),
                    rate: m.sigma / m.epsilon,
                })
            });
        Self {
            polarisation,
            length: pml.end(),
            reconstruction,
            edge_values: vec![
                0.0;
                if is_reconstructed {
                    blocked_length(3 * WIDTH * context.pipeline.buffer_count) + ghosts
                } else {
                    0
                }
            ],
            fluxes: Fluxes::new(&context, is_centred, scheme.user_defined.as_ref()),
            boundary_ghosts: Ghosts::new(&context, is_centred),
            masses: pack(cells, mass, transpose),
            losses: losses.collect(),
            currents: setup.currents.clone(),
            pml,
            pipeline: context.pipeline,
        }
    }

    /// A state from each cell's values, in the order of [`Polarisation::components`].
    pub fn state(&self, values: &[[f64; 3]]) -> Vec<f64> {
        let signs = self.polarisation.signs();
        let mut q = vec![0.0; self.length];
        for (cell, value) in values.iter().enumerate() {
            Slot::new(cell).write(&mut q, [0, 1, 2].map(|k| signs[k] * value[k]));
        }
        q
    }

    /// The inverse of [`Self::state`], for one cell.
    pub fn value(&self, q: &[f64], cell: usize) -> [f64; 3] {
        let signs = self.polarisation.signs();
        let value = Slot::new(cell).read(q);
        [0, 1, 2].map(|k| signs[k] * value[k])
    }

    /// Component `k` of the field in each of the first `cells` cells.
    pub fn component(&self, q: &[f64], k: usize, cells: usize) -> Vec<f64> {
        let sign = self.polarisation.signs()[k];
        let in_fours: Vec<_> = blocks(&q[..blocked_length(cells)])
            .iter()
            .map(|block| (Lanes(block[k]) * sign).0)
            .collect();
        let mut values = in_fours.into_flattened();
        values.truncate(cells);
        values
    }

    pub fn currents(&self) -> &Currents {
        &self.currents
    }
}

impl Operator for Triangles {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        match &mut self.reconstruction {
            Reconstruction::Constant => {}
            Reconstruction::Muscl(muscl) => muscl.ghosts.fill_ghosts(t, q),
            Reconstruction::Nodal(nodal) => nodal.average(t, q),
            Reconstruction::Blend(blend) => blend.prepare(t, q),
        }
        let buffers = &self.pipeline.buffers;
        for (batch, ready) in self.pipeline.batches() {
            self.reconstruction.apply(q, batch, buffers, &mut self.edge_values);
            self.fluxes.add(ready, buffers, &self.edge_values, factor, out);
        }
        let values = if buffers.is_empty() { &mut *q } else { &mut self.edge_values };
        self.boundary_ghosts.fill_ghosts(t, values);
        self.fluxes.add(self.pipeline.last(), buffers, values, factor, out);

        for &Loss { index, rate } in &self.losses {
            out[index] -= factor * rate * q[index];
        }
        self.add_currents(t, factor, out);
        self.pml.add_rate(q, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        let components = self.polarisation.components();
        let signs = self.polarisation.signs();
        self.currents.for_each(t, |cell, component, density| {
            if let Some(k) = components.iter().position(|&c| c == component) {
                let inverse = self.fluxes.inverse_medium(cell)[k / 2];
                out[Slot::new(cell).index(k)] -= factor * signs[k] * density * inverse;
            }
        });
    }

    fn losses(&self) -> Vec<Loss> {
        self.losses.clone()
    }

    fn staggered(&self) -> Vec<bool> {
        let in_plane = |index: usize| index / WIDTH % 3 < 2;
        (0..self.length).map(|i| self.pml.is_in_plane(i).unwrap_or(in_plane(i))).collect()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let mut sum = Lanes::default();
        for ((&[magnetic, electric], a), b) in self.masses.iter().zip(blocks(a)).zip(blocks(b)) {
            let (a, b) = (load(a), load(b));
            sum += magnetic * (a[0] * b[0] + a[1] * b[1]) + electric * a[2] * b[2];
        }
        sum.0.iter().sum()
    }
}
