//! Equilibrated fluxes: one flux on each edge, in balance with every cell's residual.
//!
//! A flux is held as its integrals against the basis functions of its side. In balance, a function's
//! residual in a cell and its integrals on that cell's sides add up to zero. That fixes the integral at
//! a node inside a side. At a corner two sides share the load, which leaves a small problem at each node.

use std::iter::once;

use curlscope_mesh::on_side;
use curlscope_polynomial::gauss;
use nalgebra::{DMatrix, Vector2};

use super::Solved;
use crate::space::shapes;

/// The moments of a cell's outward flux against one corner's basis function.
#[derive(Clone, Copy, Default)]
struct AtCorner {
    /// The moment on the side that leaves the corner, going anticlockwise.
    leaving: f64,
    arriving: f64,
}

pub struct Fluxes {
    corners: Vec<[AtCorner; 3]>,
    /// The residual against each basis function, with a column for each cell.
    residuals: DMatrix<f64>,
    /// The basis functions of each side.
    sides: [Vec<usize>; 3],
}

/// One cell's corner.
#[derive(Clone, Copy, PartialEq)]
struct Wedge {
    cell: usize,
    corner: usize,
}

impl Wedge {
    fn arriving_side(self) -> usize {
        (self.corner + 2) % 3
    }
}

/// The flux moments from each cell's own gradient, before equilibration.
fn unbalanced_fluxes(solved: &Solved) -> Vec<[AtCorner; 3]> {
    let Solved { mesh, space, .. } = solved;
    let degree = space.basis.degree;
    let mut corners = vec![[AtCorner::default(); 3]; mesh.cells.len()];
    let line = gauss(degree);
    for side in 0..3 {
        let points: Vec<_> = line.iter().map(|&(s, _)| on_side(side, s)).collect();
        let table = space.basis.table(&points);
        for (point, (&(s, weight), &at)) in line.iter().zip(&points).enumerate() {
            let slopes: Vec<_> = shapes(&table, point).map(|shape| shape.slope).collect();
            let [first, second] =
                [side, (side + 1) % 3].map(|corner| table.values[(point, corner)]);
            for (cell, moments) in corners.iter_mut().enumerate() {
                let flux: Vector2<f64> =
                    solved.coefficient[cell] * solved.gradient(cell, at, &slopes);
                let outward = weight * flux.perp(&mesh.map(cell).tangent(side, s));
                moments[side].leaving += outward * first;
                moments[(side + 1) % 3].arriving += outward * second;
            }
        }
    }
    corners
}

/// The wedges at a node, anticlockwise from `first` until a wall or all the way round.
fn fan(solved: &Solved, first: Wedge) -> Vec<Wedge> {
    let mesh = solved.mesh;
    let mut fan = vec![first];
    let mut last = first;
    loop {
        let Some(next) = mesh.across(last.cell, last.arriving_side()) else { return fan };
        last = Wedge { cell: next.cell, corner: next.side };
        if last == first {
            return fan;
        }
        fan.push(last);
    }
}

impl Fluxes {
    /// Equilibrates the fluxes. `residuals` has a row for each of the solution's own basis
    /// functions.
    pub fn balanced(solved: &Solved, residuals: &DMatrix<f64>) -> Self {
        let mesh = solved.mesh;
        // A fan at a wall must start there.
        let mut firsts = vec![None; mesh.nodes.len()];
        for (cell, nodes) in mesh.cells.iter().enumerate() {
            for (corner, node) in nodes.map(|node| mesh.primary_node(node)).into_iter().enumerate()
            {
                if firsts[node as usize].is_none() || mesh.across(cell, corner).is_none() {
                    firsts[node as usize] = Some(Wedge { cell, corner });
                }
            }
        }
        let mut fluxes = Self {
            corners: unbalanced_fluxes(solved),
            residuals: residuals.clone(),
            sides: [0, 1, 2].map(|side| solved.space.basis.side(side)),
        };
        for first in firsts.into_iter().flatten() {
            fluxes.balance(solved, &fan(solved, first));
        }
        fluxes
    }

    /// Equilibrates the fan of wedges at one node. What enters a wedge is passed on to the next
    /// with its residual added, so the first flux fixes all the rest. A Neumann wall, with zero
    /// flux, fixes that one. Otherwise it is chosen to change the cells' own fluxes least, in
    /// energy.
    fn balance(&mut self, solved: &Solved, fan: &[Wedge]) {
        let mut passed = 0.0;
        let mut wanted = 0.0;
        let mut weights = 0.0;
        for &Wedge { cell, corner } in fan {
            let moments = self.corners[cell][corner];
            let weight = 1.0 / solved.coefficient[cell];
            wanted += weight * (moments.leaving - passed);
            passed += self.residuals[(corner, cell)];
            wanted += weight * (-moments.arriving - passed);
            weights += 2.0 * weight;
        }

        let is_neumann = |cell: usize, side: usize| {
            solved.mesh.across(cell, side).is_none() && solved.dirichlet(cell, side).is_none()
        };
        let [first, last] = [fan[0], fan[fan.len() - 1]];
        let mut leaving = if is_neumann(first.cell, first.corner) {
            0.0
        } else if is_neumann(last.cell, last.arriving_side()) {
            -passed
        } else {
            wanted / weights
        };
        for &Wedge { cell, corner } in fan {
            let onward = leaving + self.residuals[(corner, cell)];
            self.corners[cell][corner] = AtCorner { leaving, arriving: -onward };
            leaving = onward;
        }
    }

    /// The outward flux against each of a side's functions, from its first corner to its second.
    pub fn on(&self, cell: usize, side: usize) -> impl Iterator<Item = f64> {
        let nodes = &self.sides[side];
        let inside =
            nodes[1..nodes.len() - 1].iter().map(move |&node| -self.residuals[(node, cell)]);
        let first = self.corners[cell][side].leaving;
        let last = self.corners[cell][(side + 1) % 3].arriving;
        once(first).chain(inside).chain(once(last))
    }
}
