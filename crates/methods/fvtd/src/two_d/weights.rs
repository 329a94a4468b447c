//! An edge value as a weighted sum of the cells' values, for the figure of a flux's stencil.
//!
//! The weights are read from the reconstruction's own tables. At a wall, the ghost value and any
//! incident wave are terms of their own.

use curlscope_mesh::TriMesh;
use nalgebra::{Matrix2, Vector2, Vector3};

use super::boundary::GhostRule;
use super::muscl::Muscl;
use super::nodal::Nodal;
use super::{Reconstruction, Triangles};
use crate::lanes::{Slot, WIDTH};
use crate::user_defined::EdgeValue;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Contributor {
    Cell(usize),
    /// The ghost cell beyond a boundary edge.
    Ghost {
        edge: usize,
    },
    /// What an incident wave adds to that ghost cell.
    IncidentOnEdge {
        edge: usize,
    },
    /// A node on a wall, whose value the boundary condition sets.
    WallNode {
        node: u32,
    },
    /// What an incident wave adds to that node's value.
    IncidentAtNode {
        node: u32,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Contribution {
    pub of: Contributor,
    pub weight: f64,
    pub value: f64,
}

/// The value at one of a cell's corners, and the mean that gives it.
#[derive(Debug, Clone)]
pub struct NodalValue {
    pub node: u32,
    pub value: f64,
    pub contributions: Vec<Contribution>,
}

/// How one cell gives one of its edges a value.
#[derive(Debug, Clone)]
pub struct EdgeWeights {
    /// The reconstruction, with any limiter's share in its `slope`.
    pub formula: EdgeValue,
    /// The formula's q, qn and slope.
    pub own: f64,
    pub neighbour: f64,
    pub rise: f64,
    /// The fitted gradient, before any limiter.
    pub gradient: Option<Vector2<f64>>,
    /// The edge's two nodes and then the opposite one, if the formula reads them.
    pub nodes: Vec<NodalValue>,
    /// The whole formula, multiplied out.
    pub contributions: Vec<Contribution>,
}

/// Adds `factor` times some contributions to a sum of them.
fn accumulate(sum: &mut Vec<Contribution>, factor: f64, terms: &[Contribution]) {
    for term in terms.iter().filter(|term| factor * term.weight != 0.0) {
        match sum.iter_mut().find(|known| known.of == term.of && known.value == term.value) {
            Some(known) => known.weight += factor * term.weight,
            None => sum.push(Contribution { weight: factor * term.weight, ..*term }),
        }
    }
}

/// Reads one scalar of a state: the dot product of `direction` with TM's (Hx, Hy, Ez).
struct Reader<'a> {
    mesh: &'a TriMesh,
    q: &'a [f64],
    direction: Vector3<f64>,
}

impl Reader<'_> {
    fn read(&self, slot: Slot, values: &[f64]) -> f64 {
        self.direction.dot(&Vector3::from(slot.read(values)))
    }

    fn cell(&self, slot: Slot, weight: f64) -> Contribution {
        Contribution { of: Contributor::Cell(slot.item()), weight, value: self.read(slot, self.q) }
    }

    /// The value `whole` that a rule has made from `inner`, as its image and any incident wave.
    fn ghost(
        &self,
        rule: &GhostRule,
        inner: Vector3<f64>,
        whole: f64,
        [ghost, incident]: [Contributor; 2],
    ) -> Vec<Contribution> {
        let image = self.direction.dot(&(rule.map * inner));
        let mut terms = vec![Contribution { of: ghost, weight: 1.0, value: image }];
        if rule.driven_at.is_some() {
            terms.push(Contribution { of: incident, weight: 1.0, value: whole - image });
        }
        terms
    }

    fn ghost_cell(&self, rule: &GhostRule, values: &[f64], edge: usize) -> Vec<Contribution> {
        let contributors = [Contributor::Ghost { edge }, Contributor::IncidentOnEdge { edge }];
        self.ghost(rule, rule.from.read(values).into(), self.read(rule.to, values), contributors)
    }

    /// The value across one side of a cell, as MUSCL's gradient takes it.
    fn neighbour(&self, muscl: &Muscl, cell: usize, side: usize) -> Vec<Contribution> {
        let slot = muscl.neighbours[cell / WIDTH][side][cell % WIDTH];
        match muscl.ghosts.rule_for(slot) {
            Some(rule) => self.ghost_cell(rule, self.q, self.mesh.cell_edges[cell][side] as usize),
            None => vec![self.cell(slot, 1.0)],
        }
    }

    fn node(&self, nodal: &Nodal, cell: usize, corner: usize) -> NodalValue {
        let slot = nodal.corners[cell / WIDTH][corner][cell % WIDTH];
        let node = self.mesh.cells[cell][corner];
        let value = self.read(slot, &nodal.values);
        let changes_it = |rule: &&GhostRule| rule.map.tr_mul(&self.direction) != self.direction;
        let mut contributions = Vec::new();
        if let Some(rule) = nodal.projections.rule_for(slot).filter(changes_it) {
            let weighted = |(cell, weight): (Slot, f64)| weight * Vector3::from(cell.read(self.q));
            let contributors =
                [Contributor::WallNode { node }, Contributor::IncidentAtNode { node }];
            contributions =
                self.ghost(rule, nodal.cells_at(slot).map(weighted).sum(), value, contributors);
        } else {
            for (cell, weight) in nodal.cells_at(slot) {
                accumulate(&mut contributions, weight, &[self.cell(cell, 1.0)]);
            }
        }
        NodalValue { node, value, contributions }
    }
}

fn total(contributions: &[Contribution]) -> f64 {
    contributions.iter().map(|term| term.weight * term.value).sum()
}

impl Triangles {
    /// How a cell gives one of its sides the value of `direction` . (Hx, Hy, Ez), in the state whose
    /// rate has just been worked out. With a limiter, `direction` must lie along one component.
    pub fn edge_weights(
        &self,
        mesh: &TriMesh,
        q: &[f64],
        (cell, side): (usize, usize),
        direction: Vector3<f64>,
    ) -> EdgeWeights {
        let reader = Reader { mesh, q, direction };
        let flat = EdgeValue { q: 1.0, qn: 0.0, slope: 0.0, qa: 0.0, qb: 0.0, qo: 0.0 };
        let formula = match &self.reconstruction {
            Reconstruction::Constant => flat,
            Reconstruction::Muscl(muscl) => {
                EdgeValue { slope: muscl.limiter_share(q, cell, direction.iamax()), ..flat }
            }
            Reconstruction::Nodal(nodal) if nodal.is_geometric => {
                EdgeValue { q: 1.5, qo: -0.5, ..flat }
            }
            Reconstruction::Nodal(_) => {
                EdgeValue { qa: 1.0 / 6.0, qb: 1.0 / 6.0, qo: -1.0 / 3.0, ..flat }
            }
            Reconstruction::Blend(blend) => blend.value,
        };
        let own = reader.cell(Slot::new(cell), 1.0);
        let mut found = EdgeWeights {
            formula,
            own: own.value,
            neighbour: own.value,
            rise: 0.0,
            gradient: None,
            nodes: Vec::new(),
            contributions: Vec::new(),
        };
        let sum = &mut found.contributions;
        accumulate(sum, formula.q, &[own]);

        let (muscl, nodal) = self.reconstruction.parts();
        if let Some(muscl) = muscl {
            let w = muscl.weights[cell / WIDTH].map(|lanes| lanes.0[cell % WIDTH]);
            let weight = |side: usize, k: usize| [w[k], w[3 + k], -(w[k] + w[3 + k])][side];
            let around = [0, 1, 2].map(|k| reader.neighbour(muscl, cell, k));
            for (k, neighbour) in around.iter().enumerate() {
                accumulate(sum, formula.slope * weight(side, k), neighbour);
                accumulate(sum, -formula.slope * weight(side, k), &[own]);
            }
            accumulate(sum, formula.qn, &around[side]);

            let rise = |side: usize| -> f64 {
                (0..3).map(|k| weight(side, k) * (total(&around[k]) - own.value)).sum()
            };
            let p = mesh.corners(cell);
            let reach = |k: usize| ((p[k] + p[k + 1]) / 2.0 - mesh.centre(cell)).transpose();
            let to_gradient = Matrix2::from_rows(&[reach(0), reach(1)]).try_inverse();
            found.gradient = to_gradient.map(|inverse| inverse * Vector2::new(rise(0), rise(1)));
            found.rise = rise(side);
            found.neighbour = total(&around[side]);
        }
        if let Some(nodal) = nodal {
            for (k, coefficient) in [formula.qa, formula.qb, formula.qo].into_iter().enumerate() {
                let node = reader.node(nodal, cell, (side + k) % 3);
                accumulate(sum, coefficient, &node.contributions);
                found.nodes.push(node);
            }
        }
        found
    }

    /// The terms of the value just outside a cell's boundary edge. [`Self::stage`] must have been
    /// called for that cell.
    pub fn ghost_weights(
        &self,
        mesh: &TriMesh,
        q: &[f64],
        (cell, side): (usize, usize),
        direction: Vector3<f64>,
    ) -> Vec<Contribution> {
        let reader = Reader { mesh, q, direction };
        let edge = mesh.cell_edges[cell][side] as usize;
        let rule = self.boundary_ghosts.rule_for(self.fluxes.right_slot(cell, side));
        rule.map_or(Vec::new(), |rule| reader.ghost_cell(rule, self.flux_input(q), edge))
    }
}
