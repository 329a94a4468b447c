//! What is under the pointer.

use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, GridFunction};
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::coordinates::DrawnCoordinates;
use crate::surface::Surface;

/// The line of sight through the pointer, in drawn coordinates.
#[derive(Deserialize, JsonSchema)]
pub struct Ray {
    pub pane: usize,
    pub origin: [f64; 3],
    pub direction: [f64; 3],
}

#[derive(Serialize, JsonSchema)]
pub struct Pointed {
    pub at: [f64; 3],
    /// The cell under the pointer; null outside the domain.
    pub cell: Option<usize>,
    pub value: Option<f64>,
    /// The names of a wall beside the pointer, most specific first.
    pub wall: Option<Vec<String>>,
}

/// Reads the field where a ray meets a 3D domain's drawn surface, or else the plane z = 0.
pub fn point(
    domain: &Domain,
    surface: Option<&Surface>,
    coordinates: DrawnCoordinates,
    ray: &Ray,
    map: &GridFunction,
) -> Option<Pointed> {
    let origin = Vector3::from(ray.origin);
    let direction = Vector3::from(ray.direction);
    let at;
    let point;
    if let Some(surface) = surface.filter(|_| domain.is_3d()) {
        let hit = surface.pick(origin, direction)?;
        at = hit.at;
        point = Some(hit);
    } else {
        at = domain.flattened(coordinates.to_scene(origin - direction * origin.z / direction.z));
        if !at.norm().is_finite() {
            return None;
        }
        point = EvaluationPoint::find(domain, at);
    }
    Some(Pointed {
        at: at.into(),
        cell: point.as_ref().map(|point| point.cell),
        value: point.map(|point| map.as_drawn(domain, &point)),
        wall: domain.wall_near(at),
    })
}
