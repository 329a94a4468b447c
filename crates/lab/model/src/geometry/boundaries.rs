//! Which boundary condition applies to each part of the boundary.

use curlscope_scene::{BoundaryKind, BoundarySpec, Scene, is_same_name};

const PEC: &BoundarySpec = &BoundarySpec::Kind(BoundaryKind::Pec);

/// The key in `walls` that spells this name, and its value.
pub fn wall_entry<'a>(scene: &'a Scene, name: &str) -> Option<(&'a str, &'a BoundarySpec)> {
    let found = scene.walls.iter().find(|(key, _)| is_same_name(key, name));
    found.map(|(key, wall)| (key.as_str(), wall))
}

/// The entry of `walls` for the first of the names that has one, or else the default.
pub fn boundary_condition<'a>(scene: &'a Scene, names: &[String]) -> (&'a str, &'a BoundarySpec) {
    let named = names.iter().find_map(|name| wall_entry(scene, name));
    named.or_else(|| wall_entry(scene, "default")).unwrap_or(("default", PEC))
}

/// Whether an entry of `walls` is a default that only the sides of the domain's box can take: a PML, or
/// periodicity. Any other boundary that it would cover is PEC.
pub fn is_default_for_sides(key: &str, kind: BoundaryKind) -> bool {
    matches!(kind, BoundaryKind::Pml | BoundaryKind::Periodic) && is_same_name(key, "default")
}

/// The boundary condition on a hole that has these names, most specific first.
pub fn hole_condition<'a>(scene: &'a Scene, names: &[String]) -> &'a BoundarySpec {
    let (key, wall) = boundary_condition(scene, names);
    if is_default_for_sides(key, wall.kind()) { PEC } else { wall }
}

/// The entry of `walls` for a sheet that has these names. The default does not apply to a sheet: with no
/// entry of its own it is PEC, under an empty key.
pub fn sheet_condition<'a>(scene: &'a Scene, names: &[String]) -> (&'a str, &'a BoundarySpec) {
    names.iter().find_map(|name| wall_entry(scene, name)).unwrap_or(("", PEC))
}
