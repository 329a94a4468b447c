//! Where the PML's stretched material acts: on each DOF if the inner products are diagonal there, and
//! otherwise at the quadrature points of Whitney's.

use curlscope_mesh::Turning;
use curlscope_physics::Pml;
use curlscope_sparse::{Assembly, Matrix};
use nalgebra::Vector2;

use super::{Grid, Space, dual, whitney};
use crate::alpha::Operators;
use crate::pml::{Stretch, Stretched, StretchedField};

/// The powers of sx and sy that multiply a material, for a component along x, y or z.
fn powers(axis: usize) -> Vector2<f64> {
    Vector2::from_fn(|k, _| if k == axis { -1.0 } else { 1.0 })
}

impl<const N: usize> Grid<'_, N> {
    /// The stretching of each DOF of e, and of b, that lies in the PML.
    pub(super) fn stretched_dofs(&self, dt: f64) -> [Vec<Stretched>; 2] {
        let Some(pml) = &self.setup.pml else { return Default::default() };
        // b is divided by mu, so its powers change sign.
        let of = |space: Space, sign: f64| {
            let places = space.places(self.mesh).into_iter().enumerate();
            let stretched = places.filter(|(_, p)| pml.contains(*p)).map(|(i, p)| {
                let mut axis = 2;
                if space == Space::Edges {
                    let [a, b] = self.mesh.ends(i);
                    axis = usize::from(((b - a).x.abs() > (b - a).y.abs()) == self.is_tm());
                }
                Stretched::new(i, pml, p, sign * powers(axis), dt)
            });
            stretched.collect()
        };
        [of(self.spaces()[0], 1.0), of(self.spaces()[1], -1.0)]
    }

    pub(super) fn stretch(&self, operators: &Operators, dt: f64) -> Option<Stretch> {
        let pml = self.setup.pml.as_ref()?;
        let [e_dofs, b_dofs] = self.stretched_dofs(dt);
        let [e_space, b_space] = self.spaces();
        let field = |space: Space, dofs: Vec<Stretched>, inner_product: &Matrix, is_e: bool| {
            if N == 3 && !self.diagonal && space != Space::Cells {
                self.at_quadrature_points(space, is_e, &dofs, pml, dt)
            } else {
                StretchedField::at_dofs(dofs, inner_product)
            }
        };
        Some(Stretch {
            e: field(e_space, e_dofs, &operators.electric, true),
            b: field(b_space, b_dofs, &operators.magnetic, false),
        })
    }

    /// Stretches each component of e or b at the midpoints of the sides of each triangle in the PML.
    fn at_quadrature_points(
        &self,
        space: Space,
        is_e: bool,
        dofs: &[Stretched],
        pml: &Pml,
        dt: f64,
    ) -> StretchedField {
        let mesh = self.mesh;
        let mut sampling = Assembly::default();
        let mut to_dofs = Assembly::default();
        let mut samples = Vec::new();
        let mut weights = Vec::new();
        // The DOFs of b are fluxes, so its basis functions are the edge elements turned clockwise.
        let turned = |v: Vector2<f64>| if is_e { v } else { -v.quarter_turn() };
        for (cell, side) in (0..N * mesh.cells.len()).map(|k| (k / N, k % N)) {
            let edge = mesh.cell_edges[cell][side] as usize;
            let [a, b] = mesh.ends(edge);
            let midpoint = (a + b) / 2.0;
            if !pml.contains(midpoint) {
                continue;
            }
            let material = self.setup.materials[cell];
            let (k, sign) = if is_e { (material.epsilon, 1.0) } else { (1.0 / material.mu, -1.0) };
            for axis in if space == Space::Nodes { 2..3 } else { 0..2 } {
                let sample = samples.len();
                samples.push(Stretched::new(sample, pml, midpoint, sign * powers(axis), dt));
                weights.push(k * mesh.area(cell) / 3.0);
                let (unknowns, values) = if space == Space::Nodes {
                    (mesh.cells[cell], whitney::hats_at(side))
                } else {
                    let sharing = dual::cells_at(mesh, edge).count() as f64;
                    to_dofs.add(edge, sample, turned(b - a)[axis] / sharing);
                    let elements = whitney::edge_elements_at(mesh, cell, side);
                    (mesh.cell_edges[cell], elements.map(|v| turned(v)[axis]))
                };
                for (unknown, value) in unknowns.into_iter().zip(values) {
                    let unknown = unknown as usize;
                    let (column, direction) =
                        if is_e { self.primary_dof(unknown) } else { (unknown, 1.0) };
                    sampling.add(sample, column, direction * value);
                }
            }
        }
        let size = space.size(mesh);
        StretchedField {
            dofs: dofs.iter().map(|dof| dof.unknown).collect(),
            sampling: sampling.finish(samples.len(), size),
            to_dofs: to_dofs.finish(size, samples.len()),
            samples,
            weights,
        }
    }
}
