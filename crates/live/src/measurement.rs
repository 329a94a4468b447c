//! What the Measure tab shows of a pane.

use curlscope_lab::measure::{FarField, LineCut, Reflection, Share, Trace};
use curlscope_lab::{Reading, Simulation};
use schemars::JsonSchema;
use serde::Serialize;

use crate::cut::Cut;

#[derive(Serialize, JsonSchema)]
pub struct Measurement {
    pub traces: Vec<Trace>,
    pub line: Option<LineCut>,
    pub reflection: Option<Reading<Reflection>>,
    pub far_field: Option<Reading<FarField>>,
    /// In three dimensions, unless there is no field.
    pub components: Vec<Share>,
}

pub fn measure(simulation: &mut Simulation) -> Measurement {
    let view = &simulation.scene().view;
    let cut = Cut::new(simulation.domain(), view);
    let ends = view.line.map(|ends| ends.map(|end| cut.place(end)));
    Measurement {
        traces: simulation.monitor().traces(),
        line: ends.map(|ends| simulation.line_cut(ends)),
        reflection: simulation.reflection(),
        far_field: simulation.far_field(),
        components: if simulation.domain().is_solid() { simulation.shares() } else { Vec::new() },
    }
}
