//! Mimetic differences in 2D, on quadrilaterals and triangles.
//!
//! |    | e                           | b                      | R                      |
//! |----|-----------------------------|------------------------|------------------------|
//! | TM | Ez at nodes                 | flux through each edge | difference along edges |
//! | TE | circulation along each edge | Bz times area          | sum round each cell    |
//!
//! An edge's flux is counted towards its right. R holds only 0 and ±1 on any mesh, so the shape of
//! the cells matters only to the inner products: `quadrilateral.rs`, `whitney.rs` and `dual.rs`.

mod defects;
mod drive;
mod dual;
mod frame_loops;
mod magnetic_current;
mod projection;
mod quadrilateral;
mod spaces;
mod stretching;
mod whitney;
mod yee;

use curlscope_mesh::{Mesh, Turning};
use curlscope_physics::{BoundaryCondition, Polarisation, Setup};
use curlscope_sparse::{Assembly, Matrix, PeriodicConstraint, SolveError};
use nalgebra::Vector2;

pub use self::defects::DualDefect;
pub use self::drive::Drive;
pub use self::projection::Projection;
pub use self::spaces::Space;
use self::yee::Yee;
use crate::alpha::{AlphaScheme, Operators};
use crate::engine::{Alphas, Engine};

/// A problem on a mesh whose cells have N corners.
#[derive(Clone, Copy)]
pub struct Grid<'a, const N: usize> {
    pub mesh: &'a Mesh<N>,
    pub setup: &'a Setup,
    /// Whether the inner products are diagonal. On quadrilaterals that drops their other terms, and
    /// leaves ordinary differences. On triangles they are then the ratios of dual to primal measures.
    pub diagonal: bool,
}

/// A callback that is given each entry of a matrix: row, column, value. Entries in one place add
/// up.
type Emit<'a> = &'a mut dyn FnMut(usize, usize, f64);

impl<const N: usize> Grid<'_, N> {
    fn is_tm(&self) -> bool {
        self.setup.polarisation == Polarisation::Tm
    }

    /// Whether the inner products come from the dual mesh that joins the triangles' circumcentres.
    pub fn has_circumcentric_dual(&self) -> bool {
        N == 3 && self.diagonal
    }

    /// The discrete spaces of e and of b.
    pub fn spaces(&self) -> [Space; 2] {
        if self.is_tm() { [Space::Nodes, Space::Edges] } else { [Space::Edges, Space::Cells] }
    }

    /// The primary DOF of e in a periodic pair, and the sign between the two.
    fn primary_dof(&self, unknown: usize) -> (usize, f64) {
        self.spaces()[0].primary_dof(self.mesh, unknown)
    }

    pub fn constraints(&self) -> Vec<PeriodicConstraint> {
        let constraint = |copy: usize| {
            let (primary, sign) = self.primary_dof(copy);
            (primary != copy).then_some(PeriodicConstraint { copy, primary, sign })
        };
        (0..self.spaces()[0].size(self.mesh)).filter_map(constraint).collect()
    }

    /// Wraps `emit` so that the entries of periodic copies of e are added to their primary DOFs.
    fn merging_copies<'b>(&'b self, emit: Emit<'b>) -> impl FnMut(usize, usize, f64) + 'b {
        move |i, j, value| {
            let [(i, first), (j, second)] = [i, j].map(|unknown| self.primary_dof(unknown));
            emit(i, j, first * second * value);
        }
    }

    fn electric(&self, emit: Emit) {
        let epsilon = |cell: usize| self.setup.materials[cell].epsilon;
        self.spaces()[0].inner_product(
            self.mesh,
            self.diagonal,
            epsilon,
            &mut self.merging_copies(emit),
        );
    }

    fn magnetic(&self, emit: Emit) {
        self.spaces()[1].inner_product(
            self.mesh,
            self.diagonal,
            |cell| 1.0 / self.setup.materials[cell].mu,
            emit,
        );
    }

    fn loss(&self, emit: Emit) {
        let emit = &mut self.merging_copies(emit);
        self.spaces()[0].inner_product(
            self.mesh,
            self.diagonal,
            |cell| self.setup.materials[cell].sigma,
            emit,
        );
        for edge in self.walls(BoundaryCondition::Absorbing) {
            let admittance = self.setup.materials[self.mesh.edges[edge].left as usize].admittance();
            let [a, b] = self.mesh.ends(edge);
            if self.is_tm() {
                let nodes = self.mesh.edges[edge].nodes.map(|node| node as usize);
                nodes
                    .into_iter()
                    .for_each(|node| emit(node, node, admittance * (a - b).norm() / 2.0));
            } else {
                emit(edge, edge, admittance / (a - b).norm());
            }
        }
    }

    /// The boundary edges that have the given condition.
    fn walls(&self, kind: BoundaryCondition) -> impl Iterator<Item = usize> {
        let walls = self.mesh.walls.iter().zip(&self.setup.walls);
        walls.filter(move |(_, condition)| **condition == kind).map(|(wall, _)| wall.edge as usize)
    }

    /// For each DOF of e, whether it is constrained. PEC is a Dirichlet condition on tangential E,
    /// and is imposed here, as are periodic copies. PMC is the natural (Neumann) condition, and
    /// needs nothing.
    fn constrained(&self) -> Vec<bool> {
        let mut constrained = vec![false; self.spaces()[0].size(self.mesh)];
        for edge in self.walls(BoundaryCondition::Pec) {
            if self.is_tm() {
                self.mesh.edges[edge]
                    .nodes
                    .iter()
                    .for_each(|&node| constrained[self.mesh.primary_node(node) as usize] = true);
            } else {
                constrained[edge] = true;
            }
        }
        self.constraints().iter().for_each(|constraint| constrained[constraint.copy] = true);
        constrained
    }

    pub fn operators(&self) -> Operators {
        let [e, b] = self.spaces().map(|space| space.size(self.mesh));
        let assemble = |size: usize, entries: fn(&Self, Emit)| {
            let mut assembly = Assembly::default();
            entries(self, &mut |i, j, value| assembly.add(i, j, value));
            assembly.finish(size, size)
        };
        Operators {
            curl: if self.is_tm() { difference(self.mesh) } else { circulation(self.mesh) },
            electric: assemble(e, Self::electric),
            magnetic: assemble(b, Self::magnetic),
            loss: assemble(e, Self::loss),
            constrained: self.constrained(),
            constraints: self.constraints(),
        }
    }

    /// The time stepper: Yee's loops for leapfrog on a Cartesian grid that is not periodic, and
    /// otherwise sparse matrices.
    pub fn engine(&self, alphas: Alphas, dt: f64) -> Result<Box<dyn Engine>, SolveError> {
        if N == 4
            && alphas == Alphas::LEAPFROG
            && !self.mesh.is_periodic()
            && let Some(yee) = Yee::new(self, dt)
        {
            return Ok(Box::new(yee));
        }
        self.matrix_engine(alphas, dt)
    }

    pub fn matrix_engine(&self, alphas: Alphas, dt: f64) -> Result<Box<dyn Engine>, SolveError> {
        let operators = self.operators();
        let stretch = self.stretch(&operators, dt);
        Ok(Box::new(AlphaScheme::new(operators, stretch, alphas, dt)?))
    }

    /// The matrix that each time step solves with, before any constraint.
    pub fn step_matrix(&self, operators: &Operators, alphas: Alphas, dt: f64) -> Matrix {
        operators.step_matrix(self.stretch(operators, dt).as_ref(), alphas, dt)
    }

    /// Ez at the nodes, or Hz in the cells.
    pub fn scalar(&self, [e, b]: &[Vec<f64>; 2]) -> Vec<f64> {
        let hz =
            |(cell, b): (usize, &f64)| b / (self.mesh.area(cell) * self.setup.materials[cell].mu);
        if self.is_tm() { e.clone() } else { b.iter().enumerate().map(hz).collect() }
    }

    /// The integral of the in-plane field over a cell is the sum of these times its edges' DOFs.
    fn in_plane_moments(&self, cell: usize) -> [Vector2<f64>; N] {
        if self.has_circumcentric_dual() && self.is_tm() {
            dual::edge_moments(self.mesh, cell)
        } else {
            spaces::edge_moments(self.mesh, cell)
        }
    }

    /// The mean of the in-plane field over one cell.
    pub fn in_plane(&self, [e, b]: &[Vec<f64>; 2], cell: usize) -> Vector2<f64> {
        let values = if self.is_tm() { b } else { e };
        let parts = self.in_plane_moments(cell).into_iter().zip(self.mesh.cell_edges[cell]);
        let mean = parts.map(|(moment, edge)| moment * values[edge as usize]).sum::<Vector2<f64>>()
            / self.mesh.area(cell);
        if self.is_tm() { -mean.quarter_turn() / self.setup.materials[cell].mu } else { mean }
    }

    /// div B in one cell. In TE, B points out of the plane and has none.
    pub fn divergence(&self, b: &[f64], cell: usize) -> f64 {
        if !self.is_tm() {
            return 0.0;
        }
        let outflow =
            |k: usize| self.mesh.orientation(cell, k) * b[self.mesh.cell_edges[cell][k] as usize];
        (0..N).map(outflow).sum::<f64>() / self.mesh.area(cell)
    }
}

/// The discrete gradient D, from nodes to edges.
pub fn difference<const N: usize>(mesh: &Mesh<N>) -> Matrix {
    Matrix::from_rows(mesh.edges.len(), mesh.nodes.len(), |edge, row| {
        row.extend(
            mesh.edges[edge].nodes.map(|node| mesh.primary_node(node)).into_iter().zip([-1.0, 1.0]),
        );
    })
}

/// The discrete curl C, from edges to cells: the anticlockwise sum.
pub fn circulation<const N: usize>(mesh: &Mesh<N>) -> Matrix {
    Matrix::from_rows(mesh.cells.len(), mesh.edges.len(), |cell, row| {
        row.extend((0..N).map(|k| {
            let (edge, sign) = mesh.primary_edge(mesh.cell_edges[cell][k] as usize);
            (edge as u32, sign * mesh.orientation(cell, k))
        }));
    })
}
