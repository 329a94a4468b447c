//! Which boundary condition applies to each part of the boundary.

use curlscope_scene::{Scene, WallKind, WallSpec, is_same_name};

const PEC: &WallSpec = &WallSpec::Kind(WallKind::Pec);

/// The key in `walls` that spells this name, and its value.
pub fn entry<'a>(scene: &'a Scene, name: &str) -> Option<(&'a str, &'a WallSpec)> {
    let found = scene.walls.iter().find(|(key, _)| is_same_name(key, name));
    found.map(|(key, wall)| (key.as_str(), wall))
}

/// The entry of `walls` for the first of the names that has one, or else the default.
pub fn condition<'a>(scene: &'a Scene, names: &[String]) -> (&'a str, &'a WallSpec) {
    let named = names.iter().find_map(|name| entry(scene, name));
    named.or_else(|| entry(scene, "default")).unwrap_or(("default", PEC))
}

/// Whether an entry of `walls` is a default that only the sides of the domain's box can take: a PML, or
/// periodicity. Any other boundary that it would cover is PEC.
pub fn is_default_for_sides(key: &str, kind: WallKind) -> bool {
    matches!(kind, WallKind::Pml | WallKind::Periodic) && is_same_name(key, "default")
}

/// The boundary condition on a hole that has these names, most specific first.
pub fn hole_condition<'a>(scene: &'a Scene, names: &[String]) -> &'a WallSpec {
    let (key, wall) = condition(scene, names);
    if is_default_for_sides(key, wall.kind()) { PEC } else { wall }
}

/// The entry of `walls` for a sheet that has these names. The default does not apply to a sheet: with no
/// entry of its own it is PEC, under an empty key.
pub fn sheet_condition<'a>(scene: &'a Scene, names: &[String]) -> (&'a str, &'a WallSpec) {
    names.iter().find_map(|name| entry(scene, name)).unwrap_or(("", PEC))
}
