//! The shape that each of a scene's regions fills.

use curlscope_mesh::Shape;
use curlscope_scene::{
    Dimension, LabError, Place, Region, Result, Scene, ShapeSpec, is_same_name, quoted, suggestion,
};

use super::csg::CsgShape;

/// The shape that a region fills: its own, or the first part of the domain that has its name. `None` for a
/// group of an imported mesh.
pub fn shape_of<'a>(scene: &'a Scene, place: &'a Place) -> Option<&'a ShapeSpec> {
    match place {
        Place::Shape(shape) => Some(shape),
        Place::Name(name) => {
            let mut shapes = scene.domain.iter().flat_map(|domain| domain.family());
            shapes
                .find(|shape| shape.name().is_some_and(|shape_name| is_same_name(shape_name, name)))
        }
    }
}

/// The error for region `k`, whose name is that of no shape and of none of the mesh's `groups`.
pub fn unknown_region(scene: &Scene, k: usize, groups: Vec<&str>) -> LabError {
    let name = if let Place::Name(name) = &scene.regions[k].place { name } else { "" };
    let shapes =
        scene.domain.iter().flat_map(|domain| domain.family()).filter_map(|shape| shape.name());
    let known: Vec<_> = shapes.map(String::as_str).chain(groups).collect();
    LabError::new(
        format!("regions.{k}.where"),
        format!("no shape or group is named {}. {}", quoted(name), suggestion(name, &known)),
    )
}

pub fn region_shapes(scene: &Scene) -> Result<Vec<Shape>> {
    let shape = |k: usize| {
        shape_of(scene, &scene.regions[k].place).ok_or_else(|| unknown_region(scene, k, Vec::new()))
    };
    (0..scene.regions.len()).map(|k| shape(k)?.to_2d(&format!("regions.{k}.where"))).collect()
}

/// Each region's shape, or none if it is a group of an imported mesh.
pub(super) fn region_csg_shapes(
    scene: &Scene,
    dimension: Dimension,
) -> Result<Vec<Option<CsgShape>>> {
    let csg = |(k, region): (usize, &Region)| {
        let spec = shape_of(scene, &region.place);
        spec.map(|spec| CsgShape::new(spec, &format!("regions.{k}.where"), dimension)).transpose()
    };
    scene.regions.iter().enumerate().map(csg).collect()
}

/// A region's name in a sentence, such as `region 2 ("substrate")`.
pub fn region_name(scene: &Scene, k: usize) -> String {
    let name = match &scene.regions[k].place {
        Place::Name(name) => Some(name),
        Place::Shape(shape) => shape.name(),
    };
    format!(
        "region {}{}",
        k + 1,
        name.map(|name| format!(" ({})", quoted(name))).unwrap_or_default()
    )
}
