//! What the page's editor is told of a scene's boundaries and regions. No mesh is made, and no shape is
//! checked, so a scene that cannot be solved is answered too.

use std::collections::BTreeMap;

use curlscope_model::geometry::{boundary_condition, hole_condition, shape_of, sheet_condition};
use curlscope_scene::{BoundarySpec, Place, Scene, ShapeSpec, is_same_name};
use schemars::JsonSchema;
use serde::Serialize;

/// The names of the sides of the domain's box, in the order that a rectangle's sides are numbered.
const BOX_SIDES: [&str; 4] = ["bottom", "right", "top", "left"];

#[derive(Serialize, JsonSchema)]
pub struct GeometryFacts {
    /// For each primitive shape of the domain and each sheet, by its dotted path in the scene.
    pub boundaries: BTreeMap<String, BoundaryConditions>,
    /// The regions that fill a shape of the domain, which they name.
    pub named_regions: Vec<NamedRegion>,
    /// The boundary condition on the wall that was asked about.
    pub wall: BoundarySpec,
}

#[derive(Serialize, JsonSchema)]
pub struct BoundaryConditions {
    /// The condition that applies wherever a side has none of its own.
    pub whole: BoundarySpec,
    /// The condition on each straight side, in the order of their numbers.
    pub sides: Vec<BoundarySpec>,
}

#[derive(Serialize, JsonSchema)]
pub struct NamedRegion {
    /// The region's `where`, as it is spelt there.
    pub name: String,
    /// The dotted path of the shape.
    pub path: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Outer,
    Hole,
    Sheet,
}

impl Role {
    fn condition(self, scene: &Scene, names: &[String]) -> BoundarySpec {
        match self {
            Self::Outer => boundary_condition(scene, names).1.clone(),
            Self::Hole => hole_condition(scene, names).clone(),
            Self::Sheet => sheet_condition(scene, names).1.clone(),
        }
    }
}

/// A sheet, or a shape at any depth of the domain.
struct Part<'a> {
    path: String,
    role: Role,
    /// The part's shape. A sheet has none.
    shape: Option<&'a ShapeSpec>,
    name: Option<&'a String>,
    /// Its name, then those of the combinations around it.
    names: Vec<String>,
    straight_sides: usize,
}

/// A shape and all the shapes that it combines.
fn shape_parts<'a>(
    shape: &'a ShapeSpec,
    path: String,
    role: Role,
    outer: &[String],
) -> Vec<Part<'a>> {
    let names: Vec<_> = shape.name().into_iter().chain(outer).cloned().collect();
    let subtracted = if role == Role::Hole { Role::Outer } else { Role::Hole };
    let mut parts = Vec::new();
    for (k, part) in shape.parts().iter().enumerate() {
        let is_subtracted = k > 0 && matches!(shape, ShapeSpec::Difference(_));
        let role = if is_subtracted { subtracted } else { role };
        parts.extend(shape_parts(part, format!("{path}.of.{k}"), role, &names));
    }
    let straight_sides = match shape {
        ShapeSpec::Rectangle { .. } => BOX_SIDES.len(),
        ShapeSpec::Polygon { points, .. } => points.len(),
        _ => 0,
    };
    parts.push(Part { path, role, shape: Some(shape), name: shape.name(), names, straight_sides });
    parts
}

fn parts_of(scene: &Scene) -> Vec<Part<'_>> {
    let shapes = scene
        .domain
        .iter()
        .flat_map(|domain| shape_parts(domain, "domain".into(), Role::Outer, &[]));
    let sheets = scene.sheets.iter().enumerate().map(|(k, sheet)| Part {
        path: format!("sheets.{k}"),
        role: Role::Sheet,
        shape: None,
        name: sheet.name.as_ref(),
        names: sheet.name.iter().cloned().collect(),
        straight_sides: sheet.points.len() - 1,
    });
    shapes.chain(sheets).collect()
}

/// `is_box` says that the part is the rectangle that bounds the domain, whose sides have further names.
fn conditions_on(scene: &Scene, part: &Part, is_box: bool) -> BoundaryConditions {
    let on_side = |k: usize| {
        let of_box = is_box.then(|| BOX_SIDES[k].to_owned());
        let numbered = part.name.map(|name| format!("{name}.{}", k + 1));
        let names: Vec<_> = of_box.into_iter().chain(numbered).chain(part.names.clone()).collect();
        part.role.condition(scene, &names)
    };
    BoundaryConditions {
        whole: part.role.condition(scene, &part.names),
        sides: (0..part.straight_sides).map(on_side).collect(),
    }
}

/// `wall` holds the names of one wall, most specific first.
pub fn facts(scene: &Scene, wall: &[String]) -> GeometryFacts {
    let parts = parts_of(scene);
    let primitives =
        || parts.iter().filter(|part| part.shape.is_none_or(|shape| shape.parts().is_empty()));
    let has_one_outer_shape = primitives().filter(|part| part.role == Role::Outer).count() == 1;
    let boundary = |part: &Part| {
        let is_rectangle = matches!(part.shape, Some(ShapeSpec::Rectangle { .. }));
        let is_box = has_one_outer_shape && is_rectangle && part.role == Role::Outer;
        (part.path.clone(), conditions_on(scene, part, is_box))
    };

    let named_region = |place: &Place| {
        let Place::Name(name) = place else { return None };
        let filled = shape_of(scene, place)?;
        let part = parts
            .iter()
            .find(|part| part.shape.is_some_and(|shape| std::ptr::eq(shape, filled)))?;
        Some(NamedRegion { name: name.clone(), path: part.path.clone() })
    };

    let part_named = |wanted: &String| {
        parts.iter().find(|part| part.name.is_some_and(|name| is_same_name(name, wanted)))
    };
    let wall = match wall.iter().find_map(part_named) {
        Some(owner) => owner.role.condition(scene, &[wall, &owner.names].concat()),
        None => Role::Outer.condition(scene, wall),
    };

    GeometryFacts {
        boundaries: primitives().map(boundary).collect(),
        named_regions: scene
            .regions
            .iter()
            .filter_map(|region| named_region(&region.place))
            .collect(),
        wall,
    }
}
