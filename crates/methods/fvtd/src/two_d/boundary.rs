//! Boundary conditions, imposed through ghost cells. The ordinary flux between a cell and its ghost
//! is then the boundary flux (LeVeque 2002, chapter 7). So a PEC wall, which is Dirichlet for Ez,
//! is imposed weakly.

use curlscope_mesh::Turning;
use curlscope_physics::{BoundaryCondition, SampledField};
use nalgebra::{Matrix3, Vector2, Vector3};

use super::Context;
use crate::lanes::Slot;

/// A boundary edge, with its condition replaced by the dual one in TE.
#[derive(Clone, Copy)]
pub struct BoundaryEdge {
    pub kind: BoundaryCondition,
    pub cell: usize,
    pub edge: u32,
    pub nodes: [u32; 2],
    pub middle: Vector2<f64>,
    pub normal: Vector2<f64>,
    /// Whether an incident wave enters through this edge.
    pub is_driven: bool,
}

impl Context<'_> {
    pub(super) fn wall(&self, wall: usize) -> BoundaryEdge {
        let edge = self.mesh.walls[wall].edge;
        let [a, b] = self.mesh.ends(edge as usize);
        let incident = self.setup.incident.as_ref();
        BoundaryEdge {
            kind: self.setup.polarisation.wall_as_tm(self.setup.walls[wall]),
            cell: self.mesh.edges[edge as usize].left as usize,
            edge,
            nodes: self.mesh.edges[edge as usize].nodes.map(|node| self.mesh.primary_node(node)),
            middle: (a + b) / 2.0,
            normal: -(b - a).normalize().quarter_turn(),
            is_driven: incident.is_some_and(|incident| incident.walls.binary_search(&wall).is_ok()),
        }
    }

    pub(super) fn walls(&self) -> impl Iterator<Item = BoundaryEdge> {
        (0..self.mesh.walls.len()).map(|wall| self.wall(wall))
    }
}

/// The mirror image of (Hx, Hy, Ez) in a conducting wall. An absorbing wall has none.
pub fn image(kind: BoundaryCondition, normal: Vector2<f64>) -> Option<Matrix3<f64>> {
    let n = normal.push(0.0);
    let in_pec = Matrix3::from_columns(&[
        Vector3::x() - 2.0 * n.x * n,
        Vector3::y() - 2.0 * n.y * n,
        -Vector3::z(),
    ]);
    match kind {
        BoundaryCondition::Pec => Some(in_pec),
        BoundaryCondition::Pmc => Some(-in_pec),
        BoundaryCondition::Absorbing => None,
    }
}

/// The rule for one ghost value: `to = map (from - g(inner)) + g(outer)`, where g is the incident
/// offset on a driven wall, and zero elsewhere.
pub struct GhostRule {
    pub from: Slot,
    pub to: Slot,
    pub map: Matrix3<f64>,
    /// The inner and the outer point at which g is evaluated; `None` unless the wall is driven.
    pub driven_at: Option<[Vector2<f64>; 2]>,
}

/// The ghost values, each of which follows from an interior value by a boundary condition.
pub struct Ghosts {
    rules: Vec<GhostRule>,
    offsets: Option<SampledField<3>>,
    signs: Vector3<f64>,
}

impl Ghosts {
    /// The ghost values just outside the midpoint of each boundary edge.
    pub fn new(context: &Context, is_centred: bool) -> Self {
        let rule = |(wall, side): (usize, BoundaryEdge)| {
            // With the upwind flux, a ghost of zero absorbs. For the centred flux to do the same,
            // the ghost needs E = -Z T and T = -Y E.
            let along = side.normal.quarter_turn().push(0.0);
            let y = context.materials[side.cell].admittance();
            let crossed = Matrix3::from_columns(&[
                Vector3::z() * -along.x / y,
                Vector3::z() * -along.y / y,
                along * -y,
            ]);
            let open = if is_centred { crossed } else { Matrix3::zeros() };
            GhostRule {
                from: context
                    .edge_slot(side.cell, context.mesh.side_of(side.cell, side.edge as usize)),
                to: context.outer_slot(wall),
                map: image(side.kind, side.normal).unwrap_or(open),
                driven_at: side.is_driven.then_some([side.middle; 2]),
            }
        };
        Self::from_rules(context, context.walls().enumerate().map(rule).collect())
    }

    pub fn from_rules(context: &Context, rules: Vec<GhostRule>) -> Self {
        let polarisation = context.setup.polarisation;
        let points = rules.iter().filter_map(|rule| rule.driven_at).flatten();
        let points: Vec<_> = points.map(|p| p.push(0.0)).collect();
        let incident = context.setup.incident.as_ref();
        let offsets =
            incident.map(|incident| incident.offset.sample(polarisation.components(), &points));
        Self { rules, offsets, signs: polarisation.signs().into() }
    }

    /// The rule that writes a slot, if any does.
    pub fn rule_for(&self, slot: Slot) -> Option<&GhostRule> {
        self.rules.iter().find(|rule| rule.to == slot)
    }

    pub fn fill_ghosts(&mut self, t: f64, values: &mut [f64]) {
        let offsets = self.offsets.as_mut().map_or(&[][..], |offsets| offsets.at(t));
        let mut offsets = offsets.as_chunks::<2>().0.iter();
        for rule in &self.rules {
            let pair = rule.driven_at.and_then(|_| offsets.next());
            let [inner, outer] = pair.map_or([Vector3::zeros(); 2], |p| {
                p.map(|g| self.signs.component_mul(&Vector3::from(g)))
            });
            let ghost = rule.map * (Vector3::from(rule.from.read(values)) - inner) + outer;
            rule.to.write(values, ghost.into());
        }
    }
}
