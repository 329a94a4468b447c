//! The wave equation for Ez on a line: T Ez'' + B Ez' + G Ez = -dJ/dt, with primes for rates in time.

use curlscope_physics::{BoundaryCondition, Material, Setup};
use curlscope_sparse::{Matrix, Pencil};
use nalgebra::DMatrix;

use super::LineSpace;

pub struct WaveMatrices {
    pub space: LineSpace,
    pub materials: Vec<Material>,
    /// The admittance of a Silver-Müller condition at each end, or zero.
    pub absorption: [f64; 2],
    /// Whether each DOF is held at zero by PEC, which is a Dirichlet condition. PMC is the natural one.
    pub constrained: Vec<bool>,
    /// G, T and B.
    pub stiffness: Matrix,
    pub mass: Matrix,
    pub damping: Matrix,
}

impl WaveMatrices {
    pub fn new(nodes: &[f64], degree: usize, setup: &Setup) -> Self {
        let space = LineSpace::new(nodes, degree, setup.walls.is_empty());
        let materials = setup.materials.clone();
        let mut constrained = vec![false; space.count()];
        let mut absorption = [0.0; 2];
        for (end, wall) in setup.walls.iter().enumerate() {
            constrained[space.ends()[end]] = *wall == BoundaryCondition::Pec;
            if *wall == BoundaryCondition::Absorbing {
                absorption[end] = materials[end * (space.cells() - 1)].admittance();
            }
        }
        let [stiffness, mass, damping] = [0, 1, 2].map(|which| {
            space.assemble(|cell| {
                element_matrices(&space, cell, &materials[cell], absorption)[which].clone()
            })
        });
        Self { space, materials, absorption, constrained, stiffness, mass, damping }
    }

    /// A cell's parts of G, T and B.
    pub fn element_matrices(&self, cell: usize) -> [DMatrix<f64>; 3] {
        element_matrices(&self.space, cell, &self.materials[cell], self.absorption)
    }

    pub fn unknowns(&self) -> usize {
        self.constrained.iter().filter(|&&is_fixed| !is_fixed).count()
    }

    /// G and T on the DOFs that are free.
    pub fn pencil(&self) -> Pencil {
        let free = Matrix::free_basis(&self.constrained);
        Pencil { stiffness: self.stiffness.within(&free), mass: self.mass.within(&free) }
    }

    /// The basis function that carries a jump in Ez at a node of the mesh, as a cell and its own number for the
    /// function, with the sign that it takes. Ez is then the continuous field plus that one cell's part of it.
    pub(super) fn lifting(&self, node: usize) -> (usize, usize, f64) {
        if node < self.space.cells() {
            (node, 0, 1.0)
        } else {
            (node - 1, self.space.degree(), -1.0)
        }
    }
}

fn element_matrices(
    space: &LineSpace,
    cell: usize,
    material: &Material,
    absorption: [f64; 2],
) -> [DMatrix<f64>; 3] {
    let mut damping = space.mass(cell, material.sigma);
    let last = space.degree();
    damping[(0, 0)] += if cell == 0 { absorption[0] } else { 0.0 };
    damping[(last, last)] += if cell + 1 == space.cells() { absorption[1] } else { 0.0 };
    [space.stiffness(cell, 1.0 / material.mu), space.mass(cell, material.epsilon), damping]
}
