//! How a field is shared among its components.

use curlscope_physics::Component;
use schemars::JsonSchema;
use serde::Serialize;

use crate::Simulation;

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Share {
    pub component: Component,
    /// The component's norm over that of the whole field. The squares add up to 1.
    pub size: f64,
}

/// Each component's share of the field. It is empty if there is no field.
pub fn shares(simulation: &mut Simulation) -> Vec<Share> {
    let fields = simulation.fields();
    let squares: Vec<_> =
        fields.parts().iter().map(|part| part.norm_squared(simulation.domain())).collect();
    let total: f64 = squares.iter().sum();
    if total == 0.0 {
        return Vec::new();
    }
    let parts = fields.parts().iter().zip(squares);
    parts
        .map(|(part, square)| Share { component: part.component, size: (square / total).sqrt() })
        .collect()
}
