//! Regions: the parts of a domain that a material fills.

use curlscope_physics::Material;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::shape::ShapeSpec;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Region {
    #[serde(rename = "where")]
    pub place: Place,
    #[serde(default = "one")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub epsilon: f64,
    #[serde(default = "one")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub mu: f64,
    #[serde(default)]
    #[schemars(range(min = 0))]
    pub sigma: f64,
}

impl Region {
    pub fn material(&self) -> Material {
        Material { epsilon: self.epsilon, mu: self.mu, sigma: self.sigma }
    }
}

/// A shape, or the name of one in the domain or of a group in a mesh file.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Place {
    Name(String),
    Shape(ShapeSpec),
}

fn one() -> f64 {
    1.0
}
