//! Walls, as ghost values beyond them. The ordinary flux then gives the wall's own.

use curlscope_physics::{SampledField, Wall};
use glam::{DMat3, DVec2, DVec3};

use super::Site;
use crate::lanes::Slot;

/// A wall edge as TM sees it.
#[derive(Clone, Copy)]
pub struct WallSide {
    pub kind: Wall,
    pub cell: usize,
    pub edge: u32,
    pub nodes: [u32; 2],
    pub middle: DVec2,
    pub normal: DVec2,
    /// Whether an incident wave drives it.
    pub is_driven: bool,
}

impl Site<'_> {
    pub(super) fn wall(&self, wall: usize) -> WallSide {
        let edge = self.mesh.walls[wall].edge;
        let [a, b] = self.mesh.ends(edge as usize);
        let incident = self.setup.incident.as_ref();
        WallSide {
            kind: self.setup.polarisation.wall_as_tm(self.setup.walls[wall]),
            cell: self.mesh.edges[edge as usize].left as usize,
            edge,
            nodes: self.mesh.edges[edge as usize].nodes,
            middle: a.midpoint(b),
            normal: -(b - a).normalize().perp(),
            is_driven: incident.is_some_and(|incident| incident.walls.binary_search(&wall).is_ok()),
        }
    }

    pub(super) fn walls(&self) -> impl Iterator<Item = WallSide> {
        (0..self.mesh.walls.len()).map(|wall| self.wall(wall))
    }
}

/// The mirror image of (Hx, Hy, Ez) in a conducting wall. An absorbing wall has none.
pub fn image(kind: Wall, normal: DVec2) -> Option<DMat3> {
    let n = normal.extend(0.0);
    let in_pec = DMat3::from_cols(DVec3::X - 2.0 * n.x * n, DVec3::Y - 2.0 * n.y * n, DVec3::NEG_Z);
    match kind {
        Wall::Pec => Some(in_pec),
        Wall::Pmc => Some(-in_pec),
        Wall::Absorbing => None,
    }
}

/// `to = map (from - g(inner)) + g(outer)`, where g is the incident offset if driven, else zero.
pub struct Rule {
    pub from: Slot,
    pub to: Slot,
    pub map: DMat3,
    /// The inner and the outer point.
    pub driven_at: Option<[DVec2; 2]>,
}

/// Values that follow from others by a wall's condition.
pub struct Walls {
    rules: Vec<Rule>,
    offsets: Option<SampledField<3>>,
    signs: DVec3,
}

impl Walls {
    /// The values beyond each wall edge's midpoint.
    pub fn new(site: &Site, is_centred: bool) -> Self {
        let rule = |(wall, side): (usize, WallSide)| {
            // Upwinding against nothing absorbs. For a mean to do the same, the ghost needs
            // E = -Z T and T = -Y E.
            let (along, y) =
                (side.normal.perp().extend(0.0), site.materials[side.cell].admittance());
            let crossed =
                DMat3::from_cols(DVec3::Z * -along.x / y, DVec3::Z * -along.y / y, along * -y);
            let open = if is_centred { crossed } else { DMat3::ZERO };
            Rule {
                from: site.edge_slot(side.cell, side.edge),
                to: site.outer_slot(wall),
                map: image(side.kind, side.normal).unwrap_or(open),
                driven_at: side.is_driven.then_some([side.middle; 2]),
            }
        };
        Self::from_rules(site, site.walls().enumerate().map(rule).collect())
    }

    pub fn from_rules(site: &Site, rules: Vec<Rule>) -> Self {
        let polarisation = site.setup.polarisation;
        let points = rules.iter().filter_map(|rule| rule.driven_at).flatten();
        let points: Vec<_> = points.map(|p| p.extend(0.0)).collect();
        let incident = site.setup.incident.as_ref();
        let offsets =
            incident.map(|incident| incident.offset.sample(polarisation.components(), &points));
        Self { rules, offsets, signs: polarisation.signs().into() }
    }

    pub fn fill_ghosts(&mut self, t: f64, values: &mut [f64]) {
        let offsets = self.offsets.as_mut().map_or(&[][..], |offsets| offsets.at(t));
        let mut offsets = offsets.as_chunks::<2>().0.iter();
        for rule in &self.rules {
            let pair = rule.driven_at.and_then(|_| offsets.next());
            let [inner, outer] =
                pair.map_or([DVec3::ZERO; 2], |p| p.map(|g| DVec3::from(g) * self.signs));
            let ghost = rule.map * (DVec3::from(rule.from.read(values)) - inner) + outer;
            rule.to.write(values, ghost.into());
        }
    }
}
