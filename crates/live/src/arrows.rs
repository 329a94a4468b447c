//! A vector field, sampled on a lattice.

use std::ops::Range;

use curlscope_model::fields::{EvaluationPoint, Fields};
use curlscope_physics::Component;
use curlscope_scene::Quantity;
use curlscope_simulation::Simulation;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Deserialize;

use crate::arrays::Doubles;
use crate::coordinates::DrawnCoordinates;
use crate::cut::Cut;

/// Bounds the work that a request can cause. The page asks for at most about 120.
const MAX_ARROWS_PER_ROW: i32 = 200;

/// Where arrows may stand, in drawn coordinates.
#[derive(Deserialize, JsonSchema)]
pub struct Lattice {
    pub min: [f64; 2],
    pub max: [f64; 2],
    pub spacing: f64,
}

impl Lattice {
    fn along(&self, axis: usize) -> Range<i32> {
        let first = (self.min[axis] / self.spacing).floor() as i32;
        let end = (self.max[axis] / self.spacing).ceil() as i32;
        first..end.min(first.saturating_add(MAX_ARROWS_PER_ROW))
    }
}

#[derive(Default)]
pub struct Arrows {
    /// Position and vector, six numbers each. Vectors are divided by `peak`.
    pub numbers: Doubles,
    pub peak: f64,
}

/// Samples a vector field: in 2D the in-plane one, in 3D the one on show, and with the intensity the mean
/// Poynting vector.
pub fn arrows(
    simulation: &Simulation,
    quantity: Quantity,
    fields: &Fields,
    lattice: &Lattice,
    coordinates: DrawnCoordinates,
) -> Arrows {
    let domain = simulation.domain();
    let is_electric = if domain.is_3d() {
        !matches!(quantity, Quantity::Hx | Quantity::Hy | Quantity::Hz)
    } else {
        fields.get(Component::Ex).is_some()
    };
    let vector_in = |point: &EvaluationPoint| match quantity {
        Quantity::Intensity => simulation
            .monitor()
            .means()
            .map_or(Vector3::zeros(), |means| means.poynting(domain, point).push(0.0)),
        _ if is_electric => fields.electric(domain, point),
        _ => fields.magnetic(domain, point),
    };

    let cut = Cut::new(domain, &simulation.scene().view);
    let middle = cut.coordinates(coordinates.centre);
    let offset = |k: i32| (f64::from(k) + 0.5) * lattice.spacing * coordinates.scale;
    let mut found = Vec::new();
    for row in lattice.along(1) {
        for column in lattice.along(0) {
            let p = cut.place([middle[0] + offset(column), middle[1] + offset(row)]);
            let Some(point) = EvaluationPoint::find(domain, p).filter(|_| !domain.in_pml(p)) else {
                continue;
            };
            let vector = vector_in(&point);
            if vector.iter().all(|x| x.is_finite()) {
                found.push((p, vector));
            }
        }
    }

    let peak = found.iter().map(|(_, vector)| vector.norm()).fold(f64::MIN_POSITIVE, f64::max);
    let mut numbers = Vec::new();
    for (p, vector) in found {
        numbers.extend(coordinates.drawn(p));
        numbers.extend((vector / peak).iter());
    }
    Arrows { numbers: Doubles(numbers), peak }
}
