//! Mimetic differences in 3D, on hexahedra: e is the circulation of E along each edge, b the flux
//! of B through each face, and R the sum round each face.
//!
//! At each of a cell's corners, let T's rows be the three edge vectors, A's the three face area
//! vectors, and w = det T / 8. The corner adds w epsilon (TT')^-1 to L, and (w / mu) (AA')^-1 to S.

mod projection;

use std::collections::HashMap;

use curlscope_mesh::Mesh3d;
use curlscope_physics::{BoundaryCondition, Currents, Setup};
use curlscope_sparse::{Assembly, Matrix, SolveError};
use nalgebra::{Matrix3, Vector3};

pub use self::projection::Projection;
use crate::alpha::{AlphaScheme, Operators};
use crate::engine::{Alphas, Engine, Load};

/// For each of a cell's unknowns, the vector that it adds to the cell's mean field.
type Means<const N: usize> = Vec<[(u32, Vector3<f64>); N]>;

pub struct Hexahedra {
    /// The nodes of each edge, which runs from the lower-numbered to the higher.
    pub edges: Vec<[u32; 2]>,
    pub operators: Operators,
    e_means: Means<12>,
    b_means: Means<6>,
    volumes: Vec<f64>,
}

/// Adds one corner's 3 by 3 block to an inner product. The field at the corner is `duals` times its
/// three DOFs.
fn add_corner(
    to: &mut Assembly,
    weight: f64,
    unknowns: [u32; 3],
    duals: Matrix3<f64>,
    diagonal: bool,
) {
    for (i, j) in (0..9).map(|k| (k / 3, k % 3)).filter(|(i, j)| i == j || !diagonal) {
        let value = weight * duals.column(i).dot(&duals.column(j));
        if value != 0.0 {
            to.add(unknowns[i] as usize, unknowns[j] as usize, value);
        }
    }
}

/// The discrete gradient, from nodes to edges: the value at an edge's head less that at its tail.
pub fn gradient(mesh: &Mesh3d, edges: &[[u32; 2]]) -> Matrix {
    Matrix::from_rows(edges.len(), mesh.nodes.len(), |edge, row| {
        row.extend(edges[edge].into_iter().zip([-1.0, 1.0]))
    })
}

/// The discrete divergence, from faces to cells: the sum of the fluxes out.
pub fn divergence(mesh: &Mesh3d) -> Matrix {
    Matrix::from_rows(mesh.count(), mesh.faces.len(), |cell, row| {
        row.extend(mesh.faces_of(cell).iter().map(|&face| (face, mesh.orientation(cell, face))))
    })
}

impl Hexahedra {
    pub fn new(mesh: &Mesh3d, setup: &Setup, diagonal: bool) -> Self {
        let mut edges = Vec::new();
        let mut numbers = HashMap::new();
        let mut edge = |a: u32, b: u32| {
            let number = *numbers.entry([a.min(b), a.max(b)]).or_insert_with(|| {
                edges.push([a.min(b), a.max(b)]);
                edges.len() as u32 - 1
            });
            (number, if a < b { 1.0 } else { -1.0 })
        };
        let rims: Vec<[(u32, f64); 4]> = mesh
            .faces
            .iter()
            .map(|f| std::array::from_fn(|k| edge(f.nodes()[k], f.nodes()[(k + 1) % 4])))
            .collect();

        let mut electric = Assembly::default();
        let mut magnetic = Assembly::default();
        let mut loss = Assembly::default();
        let mut e_means: Means<12> = Vec::new();
        let mut b_means: Means<6> = Vec::new();
        let mut volumes = Vec::new();
        for (cell, material) in setup.materials.iter().enumerate() {
            let mut e_mean = [(0, Vector3::zeros()); 12];
            let mut b_mean = [(0, Vector3::zeros()); 6];
            let shares = [0, 1, 2, 3, 4, 5, 6, 7]
                .map(|corner| mesh.corner_edges(cell, corner).determinant() / 8.0);
            let volume: f64 = shares.iter().sum();
            for (corner, w) in shares.into_iter().enumerate() {
                let nodes = mesh.cell(cell);
                let vectors = mesh.corner_edges(cell, corner);
                let corner_dofs =
                    [1, 2, 4].map(|bit| edge(nodes[corner & !bit], nodes[corner | bit]));
                let sides = [0, 1, 2].map(|axis| 2 * axis + (corner >> axis & 1));
                let faces = sides.map(|side| mesh.faces_of(cell)[side]);
                // The field at the corner is these columns times the three unknowns.
                let duals = |[a, b, c]: [Vector3<f64>; 3]| {
                    Matrix3::from_columns(&[a, b, c])
                        .transpose()
                        .try_inverse()
                        .expect("a grid with a flat corner is refused")
                };
                let along = duals([0, 1, 2].map(|k| vectors.column(k) * corner_dofs[k].1));
                let through = duals(faces.map(|face| mesh.area_vector(&mesh.faces[face as usize])));
                add_corner(
                    &mut electric,
                    w * material.epsilon,
                    corner_dofs.map(|e| e.0),
                    along,
                    diagonal,
                );
                add_corner(
                    &mut loss,
                    w * material.sigma,
                    corner_dofs.map(|e| e.0),
                    along,
                    diagonal,
                );
                add_corner(&mut magnetic, w / material.mu, faces, through, diagonal);
                for k in 0..3 {
                    let slot =
                        &mut e_mean[4 * k + sides[(k + 1) % 3] % 2 + 2 * (sides[(k + 2) % 3] % 2)];
                    *slot = (corner_dofs[k].0, slot.1 + along.column(k) * w / volume);
                    b_mean[sides[k]] =
                        (faces[k], b_mean[sides[k]].1 + through.column(k) * w / volume);
                }
            }
            e_means.push(e_mean);
            b_means.push(b_mean);
            volumes.push(volume);
        }

        // PEC is a Dirichlet condition on its edges. PMC is natural (Neumann), and needs nothing.
        let mut constrained = vec![false; edges.len()];
        for (wall, kind) in mesh.walls.iter().zip(&setup.walls) {
            let face = &mesh.faces[wall.face as usize];
            let rim = rims[wall.face as usize];
            let vector = |edge: u32| {
                mesh.nodes[edges[edge as usize][1] as usize]
                    - mesh.nodes[edges[edge as usize][0] as usize]
            };
            for (a, b) in (0..4).map(|k| (rim[k].0, rim[(k + 1) % 4].0)) {
                constrained[a as usize] |= *kind == BoundaryCondition::Pec;
                if *kind == BoundaryCondition::Absorbing {
                    // The integral of Y times tangential E squared, a corner at a time.
                    let area_vector = vector(a).cross(&vector(b));
                    let area = area_vector.norm();
                    let normal = area_vector / area;
                    let duals = Matrix3::from_columns(&[
                        vector(b).cross(&normal),
                        normal.cross(&vector(a)),
                        Vector3::zeros(),
                    ]) / area;
                    add_corner(
                        &mut loss,
                        setup.materials[face.left as usize].admittance() * area / 4.0,
                        [a, b, a],
                        duals,
                        diagonal,
                    );
                }
            }
        }
        let (e, b) = (edges.len(), mesh.faces.len());
        let operators = Operators {
            constraints: Vec::new(),
            curl: Matrix::from_rows(b, e, |face, row| row.extend(rims[face])),
            electric: electric.finish(e, e),
            magnetic: magnetic.finish(b, b),
            loss: loss.finish(e, e),
            constrained,
        };
        Self { edges, operators, e_means, b_means, volumes }
    }

    pub fn engine(&self, alphas: Alphas, dt: f64) -> Result<Box<dyn Engine>, SolveError> {
        Ok(Box::new(AlphaScheme::new(self.operators.clone(), None, alphas, dt)?))
    }

    /// The matrix that each time step solves with, before any constraint.
    pub fn step_matrix(&self, alphas: Alphas, dt: f64) -> Matrix {
        self.operators.step_matrix(None, alphas, dt)
    }

    /// Fills `load` with the electric currents at time `t`.
    pub fn load(&self, currents: &mut Currents, t: f64, load: &mut Load) {
        load.clear();
        currents.for_each(t, |cell, component, density| {
            let share = |&(edge, mean): &(u32, Vector3<f64>)| {
                (edge, density * self.volumes[cell] * mean[component as usize])
            };
            load.electric
                .extend(self.e_means[cell].iter().map(share).filter(|entry| entry.1 != 0.0));
        });
    }

    /// The means of E and B over one cell.
    pub fn means(&self, [e, b]: &[Vec<f64>; 2], cell: usize) -> [Vector3<f64>; 2] {
        let mean = |parts: &[(u32, Vector3<f64>)], values: &[f64]| {
            parts.iter().map(|&(i, v)| v * values[i as usize]).sum()
        };
        [mean(&self.e_means[cell], e), mean(&self.b_means[cell], b)]
    }

    pub fn divergence(&self, mesh: &Mesh3d, b: &[f64], cell: usize) -> f64 {
        let outflow = |&face: &u32| mesh.orientation(cell, face) * b[face as usize];
        mesh.faces_of(cell).iter().map(outflow).sum::<f64>() / self.volumes[cell]
    }
}
