//! The incident plane wave, which relates the solver's field to the total and scattered fields.

use curlscope_model::domain::Domain;
use curlscope_model::fields::{Fields, ReferenceField};
use curlscope_model::problem::Illumination;
use curlscope_physics::Field;

/// The wave's formulas, sampled where the solver holds its field. It is empty if there is no plane wave.
pub struct IncidentField {
    wave: Option<ReferenceField>,
    /// The total field less the solver's. It is the wave itself where the solver holds the scattered field.
    left_out: Option<ReferenceField>,
}

impl IncidentField {
    pub fn new(illumination: Option<&Illumination>, like: &Fields, domain: &Domain) -> Self {
        let sampled = |field: &Field| ReferenceField::new(field, like.parts(), domain, None);
        Self {
            wave: illumination.map(|illumination| sampled(&illumination.wave)),
            left_out: illumination
                .and_then(|illumination| illumination.left_out.as_ref())
                .map(sampled),
        }
    }

    /// The total field, given the solver's.
    pub fn total(&mut self, mut fields: Fields, t: f64) -> Fields {
        if let Some(left_out) = &mut self.left_out {
            left_out.add_to(&mut fields, 1.0, t);
        }
        fields
    }

    /// The scattered field, given the total one.
    pub fn scattered(&mut self, mut total: Fields, t: f64) -> Fields {
        if let Some(wave) = &mut self.wave {
            wave.add_to(&mut total, -1.0, t);
        }
        total
    }
}
