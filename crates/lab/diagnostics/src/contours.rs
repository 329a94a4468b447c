//! Checks that each body and each boundary condition of a scene is in a mesh of its boundaries alone.

use curlscope_mesh::Zone;
use curlscope_model::Note;
use curlscope_model::domain::{BoundaryElements, BoundaryMesh, Domain};
use curlscope_model::geometry::{CsgShape, region_name};
use curlscope_physics::Material;
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Dimension, Edit, Fix, Scene, Walls, edit, is_same_name, quoted,
};

/// A segment lies on a shape's rim if it is within this fraction of the shape's size.
const ON_RIM: f64 = 1e-6;

/// Warns of each hole, sheet and region of a 2D scene that has no part in its contour.
pub fn unmeshed(scene: &Scene, mesh: &BoundaryMesh) -> Vec<Note> {
    let BoundaryElements::Contour(elements) = &mesh.elements else { return Vec::new() };
    let pieces = &elements.contour.pieces;
    let warning = |name: String, key: String, removal: Option<Edit>| {
        Note::warning(format!("Nothing is meshed of {name}: it lies outside the domain, or is hidden by another shape."))
            .about(key)
            .suggest_all(removal.map(|edit| Fix::new("Remove it", [edit])))
    };
    let mut notes = Vec::new();
    let whole =
        scene.domain.as_ref().and_then(|shape| CsgShape::new(shape, "domain", Dimension::Two).ok());
    for hole in whole.iter().flat_map(CsgShape::primitives).filter(|primitive| primitive.is_hole) {
        let [min, max] = hole.csg.bounds();
        if pieces.iter().all(|piece| {
            hole.csg.clearance(piece.curve.at(0.5).push(0.0)) > ON_RIM * (max - min).max()
        }) {
            let name = hole
                .names
                .first()
                .map_or("a hole".into(), |name| format!("the shape {}", quoted(name)));
            notes.push(warning(
                name,
                hole.csg.key.clone(),
                Edit::without_shape(scene, &hole.csg.key),
            ));
        }
    }
    for k in (0..scene.sheets.len()).filter(|&k| pieces.iter().all(|piece| piece.sheet != Some(k)))
    {
        notes.push(warning(
            format!("sheet {}", k + 1),
            format!("sheets.{k}"),
            Some(Edit::without_sheet(scene, k)),
        ));
    }
    for (k, region) in scene.regions.iter().enumerate() {
        let is_bounded =
            pieces.iter().any(|piece| [piece.left, piece.right].contains(&Zone::Region(k)));
        // A region within another of the same material needs no boundary.
        let is_alone =
            scene.regions.iter().filter(|other| other.material() == region.material()).count() == 1;
        if !is_bounded && is_alone && region.material() != Material::VACUUM {
            notes.push(warning(
                region_name(scene, k),
                format!("regions.{k}"),
                Some(Edit::without_region(scene, k)),
            ));
        }
    }
    notes
}

/// Notes the entries of `walls` that apply to nothing.
pub fn idle_keys(scene: &Scene, domain: &Domain, mesh: &BoundaryMesh) -> Vec<Note> {
    if scene.has_wires() {
        let note = Note::new("Wires stand in free space, and have no walls.").about("walls");
        let removal = || note.suggest("Leave them out", [edit!(walls = Walls::new())]);
        return (!scene.walls.is_empty()).then(removal).into_iter().collect();
    }
    let is_idle = |(key, wall): &(&String, &BoundarySpec)| {
        !matches!(wall.kind(), BoundaryKind::Pml | BoundaryKind::Absorbing)
            && mesh.parts.iter().all(|part| part.key != **key)
            && domain.walls.iter().all(|wall| *wall.key != ***key)
            && !(is_same_name(key, "default") && matches!(wall, BoundarySpec::Kind(_)))
    };
    let note = |(key, _): (&String, _)| {
        Note::warning(format!(
            "The condition on {} is not applied: no conductor takes it.",
            quoted(key)
        ))
        .about(format!("walls.{key}"))
        .suggest("Leave it out", [Edit::without_wall(key)])
    };
    scene.walls.iter().filter(is_idle).map(note).collect()
}
