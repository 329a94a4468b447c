//! The coordinates in which a domain is drawn.

use curlscope_model::domain::Domain;
use nalgebra::Vector3;

/// Shifts and scales a domain to about one unit across, where f32 is precise enough for all but the closest view.
#[derive(Debug, Clone, Copy)]
pub struct DrawnCoordinates {
    pub centre: Vector3<f64>,
    pub scale: f64,
}

impl DrawnCoordinates {
    pub fn around(domain: &Domain) -> Self {
        Self { centre: (domain.bounds[0] + domain.bounds[1]) / 2.0, scale: domain.size() }
    }

    pub fn to_scene(self, drawn: Vector3<f64>) -> Vector3<f64> {
        self.centre + drawn * self.scale
    }

    pub fn drawn(&self, p: Vector3<f64>) -> [f64; 3] {
        ((p - self.centre) / self.scale).into()
    }
}
