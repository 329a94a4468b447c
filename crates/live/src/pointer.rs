//! What is under the pointer.

use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, GridFunction};
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::coordinates::Frame3;
use crate::surface::Surface;

/// In drawn coordinates.
#[derive(Deserialize, JsonSchema)]
pub struct Ray {
    pub pane: usize,
    pub origin: [f64; 3],
    pub direction: [f64; 3],
}

#[derive(Serialize, JsonSchema)]
pub struct Pointed {
    pub at: [f64; 3],
    /// Null outside the domain.
    pub cell: Option<usize>,
    pub value: Option<f64>,
    /// The names of a wall beside the pointer, most specific first.
    pub wall: Option<Vec<String>>,
}

/// A solid is picked from its surface. Without one, the ray meets the plane z = 0.
pub fn point(
    domain: &Domain,
    surface: Option<&Surface>,
    frame: Frame3,
    ray: &Ray,
    map: &GridFunction,
) -> Option<Pointed> {
    let origin = Vector3::from(ray.origin);
    let direction = Vector3::from(ray.direction);
    let at;
    let spot;
    if let Some(surface) = surface {
        let hit = surface.pick(origin, direction)?;
        at = hit.at;
        spot = Some(hit);
    } else {
        at = domain.flattened(frame.undrawn(origin - direction * origin.z / direction.z));
        if !at.norm().is_finite() {
            return None;
        }
        spot = EvaluationPoint::find(domain, at);
    }
    Some(Pointed {
        at: at.into(),
        cell: spot.as_ref().map(|spot| spot.cell),
        value: spot.map(|spot| map.as_drawn(domain, &spot)),
        wall: domain.wall_near(at),
    })
}
