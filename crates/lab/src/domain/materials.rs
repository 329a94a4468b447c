//! Which material each cell has: that of the topmost region that holds its centre.

use curlscope_mesh::Shape;
use curlscope_physics::Material;
use glam::DVec3;

use super::generate::{Meshed, body};
use super::walls::is_same_name;
use crate::error::{Result, SceneError, quoted, suggestion};
use crate::scene::{Place, Scene, ShapeSpec};

type Contains = Box<dyn Fn(DVec3) -> bool>;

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

pub fn solid_contains(spec: &ShapeSpec, key: &str) -> Result<Contains> {
    if let Some(body) = body(spec, key)? {
        return Ok(Box::new(move |p| body.contains(p)));
    }
    let parts = spec
        .parts()
        .iter()
        .enumerate()
        .map(|(k, part)| solid_contains(part, &format!("{key}.of.{k}")));
    let parts = parts.collect::<Result<Vec<_>>>()?;
    Ok(match spec {
        ShapeSpec::Union(_) => Box::new(move |p| parts.iter().any(|part| part(p))),
        ShapeSpec::Difference(_) => {
            Box::new(move |p| parts.iter().enumerate().all(|(k, part)| part(p) == (k == 0)))
        }
        _ => Box::new(move |p| parts.iter().all(|part| part(p))),
    })
}

pub fn resolve(scene: &Scene, meshed: &Meshed) -> Result<Vec<Material>> {
    let cells = &meshed.cells;
    let mut materials = vec![Material::VACUUM; cells.count()];
    // The layer continues whatever meets it.
    let ([min, max], margin) = (meshed.bounds, 1e-9 * (meshed.bounds[1] - meshed.bounds[0]));
    let place = |cell: usize| cells.centre(cell).max(min + margin).min(max - margin);
    for (k, region) in scene.regions.iter().enumerate() {
        let material = Material { epsilon: region.epsilon, mu: region.mu, sigma: region.sigma };
        let key = format!("regions.{k}.where");
        let contains: Contains = match shape_of(scene, &region.place) {
            Some(spec) if cells.dimension() == 3 => solid_contains(spec, &key)?,
            Some(spec) => {
                let shape = spec.plane(&key)?;
                Box::new(move |p| shape.contains(p.truncate()))
            }
            None => {
                let is_named = |name: &str| matches!(&region.place, Place::Name(own) if is_same_name(own, name));
                let groups: Vec<_> =
                    cells.groups().iter().filter(|group| is_named(&group.name)).collect();
                if groups.is_empty() {
                    return Err(unknown(
                        scene,
                        k,
                        cells.groups().iter().map(|group| group.name.as_str()).collect(),
                    ));
                }
                groups
                    .iter()
                    .flat_map(|group| &group.cells)
                    .for_each(|&cell| materials[cell as usize] = material);
                continue;
            }
        };
        (0..cells.count())
            .filter(|&cell| contains(place(cell)))
            .for_each(|cell| materials[cell] = material);
    }
    Ok(materials)
}
