//! The boundary conditions of the wave equation, in TM.
//!
//! PEC is a Dirichlet (essential) condition, imposed by constraining the wall's nodes. PMC is the
//! Neumann (natural) condition, and adds nothing. An absorbing wall is a Robin condition, and adds
//! a boundary mass matrix. In TE, PEC and PMC change places.

use curlscope_mesh::{TriMesh, on_side};
use curlscope_physics::{BoundaryCondition, Setup};
use curlscope_polynomial::gauss;
use curlscope_sparse::Matrix;
use nalgebra::{Vector2, Vector3};

use crate::space::Space;

/// A quadrature point on a Neumann or absorbing wall through which an incident wave enters.
pub struct DrivenPoint {
    pub place: Vector2<f64>,
    pub cell: usize,
    /// The nodes of the point's edge, each with its basis function's value here.
    pub shares: Vec<(u32, f64)>,
    /// Takes the wave's components to (T + Y E) times the length that the point stands for.
    pub drive: Vector3<f64>,
}

pub struct Boundary {
    /// For each node, whether it has a Dirichlet condition or is a periodic copy.
    pub constrained: Vec<bool>,
    /// The integral of Y wi wj along the absorbing walls.
    pub absorption: Matrix,
    /// The terms of `absorption`, each with its cell, row and column.
    pub absorption_terms: Vec<(usize, [u32; 2], f64)>,
    pub driven_points: Vec<DrivenPoint>,
    /// The Dirichlet nodes whose values an incident wave gives.
    pub driven_nodes: Vec<u32>,
}

impl Boundary {
    pub fn new(mesh: &TriMesh, space: &Space, setup: &Setup) -> Self {
        let polarisation = setup.polarisation;
        let with_values = |count: usize| {
            let points = gauss(count).into_iter();
            points.map(|(s, weight)| (s, weight, space.along_edge(s))).collect::<Vec<_>>()
        };
        let for_absorption = with_values(space.basis.degree + 2);
        let for_driving = with_values(if space.is_linear { 1 } else { space.basis.degree + 2 });

        let mut constrained = vec![false; space.count()];
        space.constraints.iter().for_each(|constraint| constrained[constraint.copy] = true);
        let mut absorption_terms = Vec::new();
        let mut driven_points = Vec::new();
        let mut driven_nodes = Vec::new();
        for (k, wall) in mesh.walls.iter().enumerate() {
            let nodes = space.nodes_on(mesh, wall.edge as usize);
            let kind = polarisation.wall_as_tm(setup.walls[k]);
            let is_driven =
                setup.incident.as_ref().is_some_and(|wave| wave.walls.binary_search(&k).is_ok());
            // Dirichlet: constrain the nodes. A Neumann wall adds only any incident wave.
            if kind == BoundaryCondition::Pec {
                nodes.iter().for_each(|&node| constrained[node as usize] = true);
                driven_nodes.extend(nodes.iter().filter(|_| is_driven));
                continue;
            }

            let cell = mesh.edges[wall.edge as usize].left as usize;
            let side = mesh.side_of(cell, wall.edge as usize);
            let map = mesh.map(cell);
            let admittance = polarisation.material_as_tm(&setup.materials[cell]).admittance();
            let admittance = if kind == BoundaryCondition::Absorbing { admittance } else { 0.0 };
            for (s, weight, values) in
                for_absorption.iter().filter(|_| kind == BoundaryCondition::Absorbing)
            {
                let conductance = admittance * weight * map.tangent(side, *s).norm();
                for (&i, a) in nodes.iter().zip(values) {
                    for (&j, b) in nodes.iter().zip(values) {
                        absorption_terms.push((cell, [i, j], conductance * a * b));
                    }
                }
            }
            if is_driven {
                driven_points.extend(for_driving.iter().map(|(s, weight, values)| {
                    let along = *weight * map.tangent(side, *s);
                    DrivenPoint {
                        place: map.place(on_side(side, *s)),
                        cell,
                        shares: nodes.iter().copied().zip(values.iter().copied()).collect(),
                        drive: along
                            .push(admittance * along.norm())
                            .component_mul(&Vector3::from(polarisation.signs())),
                    }
                }));
            }
        }
        let entries = absorption_terms.iter().map(|&(_, [i, j], value)| (i, j, value));
        Self {
            constrained,
            absorption: Matrix::from_entries(space.count(), space.count(), entries),
            absorption_terms,
            driven_points,
            driven_nodes,
        }
    }
}
