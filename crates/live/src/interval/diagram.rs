//! The x-t diagram, as the page is sent it.

use curlscope_physics::Component;
use curlscope_simulation::monitor::SpaceTime;
use curlscope_simulation::{Simulation, steady_space_time};
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Floats;

#[derive(Serialize, JsonSchema)]
pub struct Diagram {
    /// The rows end to end, from the oldest. Each has `columns` values, evenly across the whole mesh.
    pub values: Floats,
    pub columns: usize,
    /// The time of the newest row.
    pub last: f64,
    /// The time between rows.
    pub interval: f64,
    /// The time that the diagram spans once it is full.
    pub span: f64,
}

/// A component's past, or two periods of a steady wave. A static field has neither.
pub fn diagram(simulation: &mut Simulation, component: Component) -> Option<Diagram> {
    let of_record = |record: &SpaceTime| Diagram {
        values: Floats(record.values(component)),
        columns: record.columns(),
        last: record.last,
        interval: record.interval,
        span: record.span,
    };
    let past = simulation.monitor().space_time().map(of_record);
    past.or_else(|| steady_space_time(simulation).as_ref().map(of_record))
}
