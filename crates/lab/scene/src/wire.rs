//! Thin wires, and the lumped loads on them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A perfectly conducting wire along a line of segments. Wires are joined where their points meet.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Wire")]
pub struct WireSpec {
    #[schemars(length(min = 2, max = 10_000))]
    pub points: Vec<[f64; 3]>,
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub radius: f64,
}

/// A resistor, an inductor and a capacitor in series, at the nearest place on a wire. Any may be left out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "Load")]
pub struct LoadSpec {
    pub at: [f64; 3],
    /// The resistance, in ohms.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub r: Option<f64>,
    /// The inductance, in henries.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(range(min = 0))]
    pub l: Option<f64>,
    /// The capacitance, in farads.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub c: Option<f64>,
}
