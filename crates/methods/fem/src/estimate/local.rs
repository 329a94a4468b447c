//! The local Neumann problem for each cell's error, in polynomials two degrees higher than the
//! solution's.

use std::collections::HashMap;
use std::sync::OnceLock;

use curlscope_mesh::{NONE, on_side};
use curlscope_polynomial::{Basis, MAX_DEGREE, Reference, gauss};
use nalgebra::{DMatrix, DVector, Vector2};

use super::fluxes::Fluxes;
use super::shapes::{DirichletFactor, Factors};
use super::{Solved, Source, slopes_at};
use crate::Space;

/// A Dirichlet value is met exactly if it is this close, relative to the field. It is a margin of
/// some tens of machine epsilons.
const EXACT_BOUNDARY_TOLERANCE: f64 = 1e-14;

pub struct Local<'a> {
    solved: &'a Solved<'a>,
    shared: &'static Enriched,
    /// The stiffness matrices of the curved cells, which are costly and are needed several times.
    curved: HashMap<usize, DMatrix<f64>>,
}

/// The enriched basis, two degrees above the solution's, and its relation to the solution's basis.
struct Enriched {
    basis: &'static Basis,
    reference: &'static Reference,
    /// The basis functions of each side.
    sides: [Vec<usize>; 3],
    /// Takes values at the solution's nodes to values at this basis's.
    raise: DMatrix<f64>,
    /// Takes a flux's integrals against the solution's functions on a side to those against this basis's.
    raise_flux: DMatrix<f64>,

    /// The gradients of the solution's functions, at each of this basis's nodes.
    slopes: Vec<Vec<Vector2<f64>>>,
}

/// The integrals along a side of one basis's functions times another's.
fn side_mass(rows: &Basis, columns: &Basis) -> DMatrix<f64> {
    let line = gauss(rows.degree + 1);
    let points: Vec<_> = line.iter().map(|&(s, _)| on_side(0, s)).collect();
    let values = |basis: &Basis| basis.table(&points).values.select_columns(&basis.side(0));
    let weights = DVector::from_iterator(line.len(), line.iter().map(|&(_, weight)| weight));
    values(rows).transpose() * DMatrix::from_diagonal(&weights) * values(columns)
}

impl Enriched {
    fn of(space: &Space) -> &'static Self {
        static ALL: [OnceLock<Enriched>; MAX_DEGREE + 1] = [const { OnceLock::new() }; _];
        let coarse = space.basis;
        ALL[coarse.degree].get_or_init(|| {
            let basis = Basis::of(coarse.degree + 2);
            let inverse_mass =
                side_mass(coarse, coarse).try_inverse().expect("a mass matrix is regular");
            Self {
                basis,
                reference: Reference::of(basis.degree),
                sides: [0, 1, 2].map(|side| basis.side(side)),
                raise: coarse.table(&basis.nodes).values,
                raise_flux: side_mass(basis, coarse) * inverse_mass,
                slopes: slopes_at(space, &basis.nodes),
            }
        })
    }
}

impl<'a> Local<'a> {
    pub fn new(solved: &'a Solved<'a>) -> Self {
        let shared = Enriched::of(solved.space);
        let curved =
            |cell: usize| Some((cell, shared.reference.stiffness(solved.mesh.curved(cell)?)));
        let curved = (0..solved.mesh.cells.len()).filter_map(curved).collect();
        Self { solved, shared, curved }
    }

    /// A cell's stiffness matrix in the enriched basis: the integral of grad wi . grad wj.
    fn stiffness(&self, cell: usize) -> DMatrix<f64> {
        let straight = || self.shared.reference.stiffness(self.solved.mesh.map(cell));
        self.curved.get(&cell).cloned().unwrap_or_else(straight)
    }

    /// The solution at the enriched basis's nodes.
    fn raised(&self, cell: usize) -> DVector<f64> {
        &self.shared.raise
            * DVector::from_iterator(self.shared.raise.ncols(), self.solved.values(cell))
    }

    /// The integral of f wi, with a column for each cell.
    fn loads(&self) -> DMatrix<f64> {
        let mesh = self.solved.mesh;
        let reference = self.shared.reference;
        let mut loads = DMatrix::zeros(self.shared.basis.count(), mesh.cells.len());
        match self.solved.source {
            Source::Charge(charge) if charge.as_constant().is_some() => {
                let density = DVector::repeat(loads.nrows(), charge.at(Default::default(), 0.0));
                for (cell, mut column) in loads.column_iter_mut().enumerate() {
                    column.copy_from(&reference.against_all(mesh.map(cell), &density));
                }
            }
            Source::Charge(charge) => {
                let rule = &reference.rule;
                for (point, (&at, weight)) in rule.points.iter().zip(&rule.weights).enumerate() {
                    let functions = reference.table.values.row(point).transpose();
                    let place = |cell: usize| mesh.map(cell).place(at).push(0.0);
                    let places: Vec<_> = (0..mesh.cells.len()).map(place).collect();
                    charge.sample(&places).for_each(0.0, |cell, density| {
                        let area = weight * mesh.map(cell).jacobian(at).determinant() / 2.0;
                        loads.column_mut(cell).axpy(density * area, &functions, 1.0);
                    });
                }
            }
            Source::Proportional(factors) => {
                for (cell, factor) in factors.iter().enumerate() {
                    loads.set_column(
                        cell,
                        &(*factor * reference.against_all(mesh.map(cell), &self.raised(cell))),
                    );
                }
            }
        }
        loads
    }

    /// The integral of f wi - k grad u . grad wi, with a column for each cell.
    pub fn residuals(&self) -> DMatrix<f64> {
        let mut residuals = self.loads();
        for (cell, mut column) in residuals.column_iter_mut().enumerate() {
            // A constant has no gradient, and taking one away saves digits.
            let values = self.raised(cell);
            let varying = values.add_scalar(-values[0]);
            column -= self.solved.coefficient[cell] * (self.stiffness(cell) * varying);
        }
        residuals
    }

    /// Restricts residuals against the enriched basis to those against the solution's basis.
    pub fn restricted(&self, residuals: &DMatrix<f64>) -> DMatrix<f64> {
        self.shared.raise.tr_mul(residuals)
    }

    /// The energy of the error that a cell's residual and the fluxes on its sides drive.
    pub fn error(
        &self,
        cell: usize,
        mut load: DVector<f64>,
        fluxes: &Fluxes,
        factors: &mut Factors,
    ) -> f64 {
        for (side, nodes) in self.shared.sides.iter().enumerate() {
            for (column, integral) in
                self.shared.raise_flux.column_iter().zip(fluxes.on(cell, side))
            {
                for (&node, share) in nodes.iter().zip(column.as_slice()) {
                    load[node] += share * integral;
                }
            }
        }
        let dirichlet_sides = [0, 1, 2].map(|side| self.solved.dirichlet(cell, side).is_some());
        let factor = factors.of(self.solved.mesh.map(cell), dirichlet_sides, || {
            let sides = (0..3).filter(|&side| dirichlet_sides[side]);
            let mut dirichlet: Vec<_> =
                sides.flat_map(|side| self.shared.sides[side].clone()).collect();
            // With fluxes alone, the error is known only up to a constant.
            if dirichlet.is_empty() {
                dirichlet.push(0);
            }
            DirichletFactor::new(&self.stiffness(cell), &dirichlet)
        });
        factor.energy(&load) / self.solved.coefficient[cell]
    }

    /// The energy of the error from approximating the boundary: a Dirichlet value that is only
    /// interpolated, or a chord in place of a curve.
    pub fn boundary_error(&self, cell: usize) -> f64 {
        let Solved { mesh, coefficient, .. } = self.solved;
        let slips = |side: &usize| {
            self.solved.dirichlet(cell, *side).is_some() || mesh.is_chord(cell, *side)
        };
        if !(0..3).any(|side| slips(&side)) {
            return 0.0;
        }
        let mut error = DVector::zeros(self.shared.basis.count());
        for (node, slip) in
            (0..3).filter(slips).flat_map(|side| self.boundary_errors_along(cell, side))
        {
            error[node] = slip;
        }
        // A wall whose potential is constant is met exactly.
        let largest = self.solved.values(cell).fold(0.0, |largest: f64, u| largest.max(u.abs()));
        if error.iter().all(|slip| slip.abs() <= EXACT_BOUNDARY_TOLERANCE * largest) {
            return 0.0;
        }
        let stiffness = self.stiffness(cell);
        let inside = DirichletFactor::new(&stiffness, &self.shared.sides.concat());
        error -= inside.solve(&(&stiffness * &error));
        coefficient[cell] * error.dot(&(stiffness * &error))
    }

    /// The error in the field at each node inside a side, from approximating the boundary there.
    fn boundary_errors_along(&self, cell: usize, side: usize) -> Vec<(usize, f64)> {
        let Solved { mesh, coefficient, .. } = self.solved;
        let values = self.raised(cell);
        let contrast = match mesh.neighbour(cell, side) {
            NONE => 1.0,
            other => {
                let [here, there] = [cell, other as usize].map(|cell| coefficient[cell]);
                (here - there).abs() / (here + there)
            }
        };
        let slip = |&node: &usize| {
            let at = self.shared.basis.nodes[node];
            let share =
                (at - on_side(side, 0.0)).norm() / (on_side(side, 1.0) - on_side(side, 0.0)).norm();
            let to_curve = if mesh.is_chord(cell, side) {
                mesh.arc(cell, side).offset(share)
            } else {
                Vector2::zeros()
            };
            let gradient = self.solved.gradient(cell, at, &self.shared.slopes[node]);
            let slip = match self.solved.dirichlet(cell, side) {
                Some(potential) => {
                    let place = mesh.map(cell).place(at) + to_curve;
                    potential.at(place.push(0.0), 0.0) - values[node] - gradient.dot(&to_curve)
                }
                None => contrast * gradient.norm() * to_curve.norm(),
            };
            (node, slip)
        };
        self.shared.sides[side][1..self.shared.basis.degree].iter().map(slip).collect()
    }
}
