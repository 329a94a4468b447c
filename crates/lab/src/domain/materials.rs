//! Which material each cell has: that of the topmost region that holds its centre.

use curlscope_mesh::Shape;
use curlscope_physics::Material;
use curlscope_scene::{
    Place, Region, Result, Scene, SceneError, ShapeSpec, is_same_name, quoted, suggestion,
};
use nalgebra::Vector3;

use super::{Cells, Figure};

fn shape_of<'a>(scene: &'a Scene, place: &'a Place) -> Option<&'a ShapeSpec> {
    match place {
        Place::Shape(shape) => Some(shape),
        Place::Name(name) => {
            let mut shapes = scene.domain.iter().flat_map(|domain| domain.family());
            shapes.find(|shape| shape.name().is_some_and(|own| is_same_name(own, name)))
        }
    }
}

fn unknown(scene: &Scene, k: usize, groups: Vec<&str>) -> SceneError {
    let name = if let Place::Name(name) = &scene.regions[k].place { name } else { "" };
    let shapes =
        scene.domain.iter().flat_map(|domain| domain.family()).filter_map(|shape| shape.name());
    let known: Vec<_> = shapes.map(String::as_str).chain(groups).collect();
    SceneError::new(
        format!("regions.{k}.where"),
        format!("no shape or group is named {}. {}", quoted(name), suggestion(name, &known)),
    )
}

pub fn region_shapes(scene: &Scene) -> Result<Vec<Shape>> {
    let shape = |k: usize| {
        shape_of(scene, &scene.regions[k].place).ok_or_else(|| unknown(scene, k, Vec::new()))
    };
    (0..scene.regions.len()).map(|k| shape(k)?.plane(&format!("regions.{k}.where"))).collect()
}

/// Each region's shape, or none if it is a group of an imported mesh.
pub fn region_figures(scene: &Scene, is_solid: bool) -> Result<Vec<Option<Figure>>> {
    let figure = |(k, region): (usize, &Region)| {
        let spec = shape_of(scene, &region.place);
        spec.map(|spec| Figure::new(spec, &format!("regions.{k}.where"), is_solid)).transpose()
    };
    scene.regions.iter().enumerate().map(figure).collect()
}

pub fn of_owners(scene: &Scene, owners: &[Option<u8>]) -> Vec<Material> {
    let material = |owner: &Option<u8>| {
        owner.map_or(Material::VACUUM, |k| scene.regions[usize::from(k)].material())
    };
    owners.iter().map(material).collect()
}

/// The topmost region that holds each cell.
pub fn owners(
    scene: &Scene,
    cells: &Cells,
    [min, max]: [Vector3<f64>; 2],
) -> Result<Vec<Option<u8>>> {
    let mut owners = vec![None; cells.count()];
    // The layer continues whatever meets it.
    let margin = 1e-9 * (max - min);
    let place = |cell: usize| cells.centre(cell).sup(&(min + margin)).inf(&(max - margin));
    for (k, figure) in region_figures(scene, cells.dimension() == 3)?.into_iter().enumerate() {
        let members: Vec<usize> = match figure {
            Some(figure) => {
                (0..cells.count()).filter(|&cell| figure.contains(place(cell))).collect()
            }
            None => {
                let is_named = |name: &str| matches!(&scene.regions[k].place, Place::Name(own) if is_same_name(own, name));
                let groups: Vec<_> =
                    cells.groups().iter().filter(|group| is_named(&group.name)).collect();
                if groups.is_empty() {
                    return Err(unknown(
                        scene,
                        k,
                        cells.groups().iter().map(|group| group.name.as_str()).collect(),
                    ));
                }
                groups.iter().flat_map(|group| &group.cells).map(|&cell| cell as usize).collect()
            }
        };
        // A scene has at most 256 regions.
        members.into_iter().for_each(|cell| owners[cell] = Some(k as u8));
    }
    Ok(owners)
}
