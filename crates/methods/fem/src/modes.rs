//! Resonances, as the eigenproblem K x = k² M x in three bases. The code is written for TM; TE runs
//! as its dual.
//!
//! The scalar basis solves for Ez, with a Dirichlet condition on PEC walls. The other two solve
//! curl (1/epsilon) curl H = k² mu H for the in-plane field, with a Dirichlet condition on its
//! tangential part on PMC walls. The other kind of wall is natural (Neumann).

use std::array::from_fn;

use curlscope_mesh::{TriMesh, Turning};
use curlscope_physics::{BoundaryCondition, Material, Setup};
use curlscope_sparse::{Assembly, Matrix, Pencil};
use nalgebra::{DMatrix, Vector2};

use crate::element::Element;
use crate::space::Space;

/// Two wall edges meet at a corner unless the cosine between their normals exceeds this. It is just
/// under cos 45°, the most that the mesher lets a chord of an arc turn.
const MIN_SMOOTH_COSINE: f64 = 0.7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    Scalar,
    /// Lowest-order Nédélec (Whitney) elements: wi grad wj - wj grad wi, one for each edge
    /// (Nédélec, Numer. Math. 35, 1980).
    Nedelec,
    /// Both components at every node. This forces normal continuity too, and so has spurious modes.
    VectorNodal,
}

pub struct Resonator {
    pub pencil: Pencil,
    /// Takes the free DOFs to all the DOFs.
    pub expansion: Matrix,
    /// The Lagrange space of the scalar basis.
    pub space: Space,
    basis: Basis,
    media: Vec<Material>,
}

/// A mode's scalar field, at its peak, and its in-plane field a quarter period later.
pub struct Pattern {
    /// Ez or Hz: at the nodes for the scalar basis, and otherwise in the cells.
    pub scalar: Vec<f64>,
    /// The in-plane field at the space's quadrature points.
    pub in_plane: Vec<Vector2<f64>>,
}

/// One shape function of a vector basis in one cell: its values at the corners, and its curl.
struct VectorShape {
    unknown: u32,
    corners: [Vector2<f64>; 3],
    curl: f64,
}

impl Basis {
    fn shapes(self, mesh: &TriMesh, cell: usize) -> Vec<VectorShape> {
        let g = Element::new(mesh, cell).gradients;
        let shape = |unknown, corners: [Vector2<f64>; 3]| VectorShape {
            unknown,
            corners,
            curl: (0..3).map(|i| g[i].perp(&corners[i])).sum(),
        };
        let edge = |i: usize| {
            let j = (i + 1) % 3;
            let (unknown, direction) = mesh.primary_edge(mesh.cell_edges[cell][i] as usize);
            let sign = direction * mesh.orientation(cell, i);
            let mut corners = [Vector2::zeros(); 3];
            corners[i] = sign * g[j];
            corners[j] = -sign * g[i];
            shape(unknown as u32, corners)
        };
        let nodal = |k: usize| {
            let corners =
                from_fn(|i| if i == k / 2 { Vector2::ith(k % 2, 1.0) } else { Vector2::zeros() });
            shape(2 * mesh.primary_node(mesh.cells[cell][k / 2]) + k as u32 % 2, corners)
        };
        if self == Self::Nedelec { (0..3).map(edge).collect() } else { (0..6).map(nodal).collect() }
    }
}

impl Resonator {
    /// Assembles the eigenproblem. The vector bases are of degree 1, whatever the space's.
    pub fn new(mesh: &TriMesh, space: Space, setup: &Setup, basis: Basis) -> Self {
        let polarisation = setup.polarisation;
        let media: Vec<_> =
            setup.materials.iter().map(|m| polarisation.material_as_tm(m)).collect();
        let essential =
            if basis == Basis::Scalar { BoundaryCondition::Pec } else { BoundaryCondition::Pmc };
        let dirichlet_edges = (mesh.walls.iter().zip(&setup.walls))
            .filter(|(_, kind)| polarisation.wall_as_tm(**kind) == essential)
            .map(|(wall, _)| wall.edge as usize);
        let without = |count: usize, unknowns: Vec<usize>| {
            let mut constrained = vec![false; count];
            unknowns.into_iter().for_each(|unknown| constrained[unknown] = true);
            Matrix::free_basis(&constrained)
        };
        let expansion = match basis {
            Basis::Scalar => {
                let nodes = dirichlet_edges.flat_map(|edge| space.nodes_on(mesh, edge));
                let copies = space.constraints.iter().map(|constraint| constraint.copy);
                without(space.count(), nodes.map(|node| node as usize).chain(copies).collect())
            }
            Basis::Nedelec => {
                let copies =
                    (0..mesh.edges.len()).filter(|&edge| mesh.primary_edge(edge).0 != edge);
                without(mesh.edges.len(), dirichlet_edges.chain(copies).collect())
            }
            Basis::VectorNodal => normal_only(mesh, dirichlet_edges),
        };
        let pencil = if basis == Basis::Scalar {
            space.pencil(mesh, &expansion, |k| 1.0 / media[k].mu, |k| media[k].epsilon)
        } else {
            let (stiffness, mass) = curl_curl(mesh, &media, basis, expansion.rows());
            Pencil { stiffness: stiffness.within(&expansion), mass: mass.within(&expansion) }
        };
        Self { pencil, expansion, space, basis, media }
    }

    pub fn pattern(&self, mesh: &TriMesh, wavenumber: f64, vector: &[f64]) -> Pattern {
        let x = self.expansion.apply(vector);
        let cells = 0..mesh.cells.len();
        if self.basis == Basis::Scalar {
            let mut in_plane = Vec::with_capacity(self.space.quadrature_points.len());
            self.space.for_each_gradient(&x, |_, cell, gradient| {
                in_plane.push(gradient.quarter_turn() / (wavenumber * self.media[cell].mu));
            });
            return Pattern { in_plane, scalar: x };
        }
        let in_cell = |k: usize| {
            let mut curl = 0.0;
            let mut mean = Vector2::zeros();
            for shape in self.basis.shapes(mesh, k) {
                curl += x[shape.unknown as usize] * shape.curl;
                mean +=
                    x[shape.unknown as usize] * shape.corners.iter().sum::<Vector2<f64>>() / 3.0;
            }
            (-curl / (wavenumber * self.media[k].epsilon), mean)
        };
        let (scalar, in_plane) = cells.map(in_cell).unzip();
        Pattern { scalar, in_plane }
    }

    /// A mode of the scalar basis solves -div(grad Ez / mu) = k² epsilon Ez. This gives 1 / mu and
    /// k² epsilon in each cell.
    pub fn coefficients(&self, wavenumber: f64) -> (Vec<f64>, Vec<f64>) {
        self.media.iter().map(|m| (1.0 / m.mu, wavenumber * wavenumber * m.epsilon)).unzip()
    }

    /// One cell's stiffness and mass matrices, in the scalar basis.
    pub fn scalar_element_matrices(&self, mesh: &TriMesh, cell: usize) -> [DMatrix<f64>; 2] {
        let Material { mu, epsilon, .. } = self.media[cell];
        [self.space.cell_stiffness(mesh, cell) / mu, epsilon * self.space.cell_mass(mesh, cell)]
    }

    /// One cell's DOFs and its element stiffness matrix.
    pub fn element_stiffness(&self, mesh: &TriMesh, cell: usize) -> (Vec<u32>, DMatrix<f64>) {
        if self.basis == Basis::Scalar {
            return (
                self.space.nodes_of(cell).into(),
                self.space.cell_stiffness(mesh, cell) / self.media[cell].mu,
            );
        }
        let shapes = self.basis.shapes(mesh, cell);
        let weight = mesh.area(cell) / self.media[cell].epsilon;
        let block = DMatrix::from_fn(shapes.len(), shapes.len(), |i, j| {
            weight * shapes[i].curl * shapes[j].curl
        });
        (shapes.iter().map(|shape| shape.unknown).collect(), block)
    }
}

fn curl_curl(mesh: &TriMesh, media: &[Material], basis: Basis, size: usize) -> (Matrix, Matrix) {
    let mut stiffness = Assembly::default();
    let mut mass = Assembly::default();
    for (cell, medium) in media.iter().enumerate() {
        let shapes = basis.shapes(mesh, cell);
        let area = mesh.area(cell);
        for (a, b) in shapes.iter().flat_map(|a| shapes.iter().map(move |b| (a, b))) {
            // The integral of a product of two linear fields, from their corner values.
            let sums = a.corners.iter().sum::<Vector2<f64>>().dot(&b.corners.iter().sum());
            let products: f64 = (0..3).map(|i| a.corners[i].dot(&b.corners[i])).sum();
            let (i, j) = (a.unknown as usize, b.unknown as usize);
            mass.add(i, j, medium.mu * area * (sums + products) / 12.0);
            stiffness.add(i, j, area * a.curl * b.curl / medium.epsilon);
        }
    }
    (stiffness.finish(size, size), mass.finish(size, size))
}

/// The expansion from free DOFs for the vector nodal basis. A node on the given edges keeps only
/// its normal component, and one at a corner keeps nothing.
fn normal_only(mesh: &TriMesh, edges: impl Iterator<Item = usize>) -> Matrix {
    let mut normals = vec![Vec::new(); mesh.nodes.len()];
    for edge in edges {
        let [a, b] = mesh.ends(edge);
        mesh.edges[edge].nodes.iter().for_each(|&n| {
            normals[mesh.primary_node(n) as usize].push((b - a).normalize().quarter_turn())
        });
    }
    let mut expansion = Assembly::default();
    let mut free = 0;
    for (node, normals) in normals.iter().enumerate() {
        let directions = match normals[..] {
            _ if mesh.primary_node(node as u32) as usize != node => vec![],
            [] => vec![Vector2::x(), Vector2::y()],
            [normal] => vec![normal],
            [a, b] if a.dot(&b) > MIN_SMOOTH_COSINE => vec![(a + b).normalize()],
            _ => vec![],
        };
        for direction in directions {
            (0..2).for_each(|axis| expansion.add(2 * node + axis, free, direction[axis]));
            free += 1;
        }
    }
    expansion.finish(2 * mesh.nodes.len(), free)
}
