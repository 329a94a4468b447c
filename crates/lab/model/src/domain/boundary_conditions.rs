//! Assigns a boundary condition to each boundary facet of the mesh.

use super::cells::Cells;
use curlscope_mesh::GridFacet;
use curlscope_physics::Pml;
use std::collections::BTreeSet;

use curlscope_physics::BoundaryCondition;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Dimension, Edit, LabError, Result, Scene, quoted, suggestion,
};
use nalgebra::Vector2;

use super::meshed::Meshed;
use super::periodic::Sides;
use crate::geometry::{Geometry, boundary_condition, is_default_for_sides, sheet_condition};
use crate::note::Note;

/// An end, an edge or a face on the boundary, with its boundary condition.
#[derive(Debug, Clone, PartialEq)]
pub struct BoundaryFacet {
    pub facet: usize,
    pub kind: BoundaryCondition,
    /// The key in the scene's `walls` that gave the facet its boundary condition.
    pub key: std::rc::Rc<str>,
    /// Whether the facet is part of the PEC wall behind a PML.
    pub is_pml_backing: bool,
    pub is_sheet: bool,
}

impl BoundaryFacet {
    /// Whether waves leave by this facet, through an absorbing boundary condition or a PML.
    pub fn is_open(&self) -> bool {
        self.is_pml_backing || self.kind == BoundaryCondition::Absorbing
    }
}

/// The mesh's parts from `first_sheet` on are sheets, to which the default does not apply.
/// Periodic walls are joined, and their periods come with the walls that are left.
pub fn resolve(
    scene: &Scene,
    meshed: &mut Meshed,
    first_sheet: usize,
) -> Result<(Vec<BoundaryFacet>, Vector2<f64>)> {
    let Meshed { cells, geometry: Geometry { outline, .. }, pml, notes, bounds, .. } = meshed;
    let mut sides = Sides::new(scene, *bounds);
    let mut has_inner_walls = false;
    let pieces = outline.as_ref().map(|outline| outline.wall_pieces());
    let (solid_parts, sheet_parts) = cells.parts().split_at(first_sheet);
    let named: Vec<_> = pieces
        .as_ref()
        .map_or(solid_parts.iter().collect(), |p| p.iter().map(|p| &p.names).collect());
    check_names(scene, named.into_iter().chain(sheet_parts).collect())?;

    let of_names = |names: &[String]| {
        let (key, wall) = boundary_condition(scene, names);
        (std::rc::Rc::<str>::from(key), wall.kind())
    };
    let of_sheet = |names: &Vec<String>| {
        let (key, wall) = sheet_condition(scene, names);
        (key.into(), wall.kind())
    };
    let by_part = solid_parts.iter().map(|names| of_names(names));
    let by_part: Vec<_> = by_part.chain(sheet_parts.iter().map(of_sheet)).collect();
    // With a PML the mesh has other sides than the user's domain, so walls ask the nearest of those.
    let closed = pieces.iter().flatten().map(|piece| (piece, of_names(&piece.names)));
    let closed =
        closed.filter(|(piece, (_, kind))| *kind != BoundaryKind::Pml || piece.side.is_none());
    let closed: std::collections::HashMap<_, _> =
        closed.map(|(piece, wall)| (piece.index, wall)).collect();

    let mut walls = Vec::new();
    let mut has_bodies = false;
    for (facet, part) in cells.walls() {
        let middle = cells.facet_centre(facet).xy();
        let is_sheet = part >= first_sheet;
        let is_pml_backing = pml.is_some_and(|pml| is_behind(pml, cells, facet));
        let nearest = outline.as_ref().filter(|_| pml.is_some() && !is_pml_backing && !is_sheet);
        let nearest = nearest.and_then(|outline| {
            outline.nearest_wall_of(middle, |index| closed.contains_key(&index))
        });
        let (key, kind) = nearest.map_or(&by_part[part], |index| &closed[&index]).clone();
        let kind = match kind {
            _ if is_pml_backing => BoundaryCondition::Pec,
            BoundaryKind::Pec | BoundaryKind::Floating => BoundaryCondition::Pec,
            BoundaryKind::Pmc => BoundaryCondition::Pmc,
            BoundaryKind::Absorbing => BoundaryCondition::Absorbing,
            BoundaryKind::Periodic if !is_sheet && sides.add(cells, facet) => continue,
            BoundaryKind::Periodic if is_default_for_sides(&key, kind) => {
                has_inner_walls = true;
                BoundaryCondition::Pec
            }
            BoundaryKind::Periodic => return Err(sides.misplaced(&key)),
            BoundaryKind::Pml if pml.is_some() && is_default_for_sides(&key, kind) => {
                has_bodies = true;
                BoundaryCondition::Pec
            }
            BoundaryKind::Pml => {
                let reason = if cells.dimension() == Dimension::Two {
                    "a PML can stand only on the sides of the box around the domain"
                } else {
                    "a PML is for one and two dimensions"
                };
                let path = format!("walls.{key}");
                return Err(LabError::new(&path, reason).suggest(
                    "Use an absorbing wall",
                    [Edit::wall(&key, BoundaryKind::Absorbing)],
                ));
            }
        };
        walls.push(BoundaryFacet { facet, kind, key, is_pml_backing, is_sheet });
    }
    if has_bodies {
        notes.push(Note::new("Bodies inside the PML are PEC unless `walls` names them."));
    }
    if has_inner_walls && sides.is_empty() {
        return Err(sides.misplaced("default"));
    } else if has_inner_walls {
        notes.push(Note::new("Only the sides of the domain are periodic. Other walls are PEC unless `walls` names them."));
    }
    Ok((walls, sides.join(cells)?))
}

/// Whether a facet is part of the wall behind a PML.
fn is_behind(pml: Pml, cells: &Cells, facet: usize) -> bool {
    let depth = pml.depth(cells.facet_centre(facet).xy());
    // A grid's PML has as many cells along x as along y, and so may be a little thicker along one.
    let Some(grid) = cells.as_rectilinear() else { return depth.max() > 0.9999 };
    let GridFacet { axis, site, .. } = grid.facet(facet);
    depth[axis] > 0.5 && [0, grid.shape()[axis]].contains(&site[axis])
}

pub(super) fn check_names(scene: &Scene, parts: Vec<&Vec<String>>) -> Result<()> {
    let shapes =
        scene.domain.iter().flat_map(|domain| domain.family()).filter_map(|shape| shape.name());
    let shapes = shapes.chain(scene.sheets.iter().filter_map(|sheet| sheet.name.as_ref()));
    let known: BTreeSet<&str> =
        parts.into_iter().flatten().chain(shapes).map(String::as_str).chain(["default"]).collect();
    let lower: BTreeSet<_> = known.iter().map(|name| name.trim().to_lowercase()).collect();
    let is_unknown = |key: &&String| !lower.contains(&key.trim().to_lowercase());
    for (key, wall) in &scene.walls {
        if is_unknown(&key) {
            let unknown = scene.walls.keys().filter(is_unknown);
            let without = unknown.map(|key| Edit::without_wall(key));
            let known: Vec<_> = known.into_iter().collect();
            let message = format!("no wall is named {}. {}", quoted(key), suggestion(key, &known));
            return Err(LabError::new("walls", message).suggest("Leave it out", without));
        }
        if let BoundarySpec::Potential { potential } = wall {
            potential.compile(&format!("walls.{key}.potential"))?;
        }
    }
    Ok(())
}
