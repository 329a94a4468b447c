//! What the Measure tab shows of a pane.

use curlscope_model::Reading;
use curlscope_simulation::measure::{
    FarField, LineCut, Reflection, Share, far_field, line_cut, no_transmission, reflection, shares,
};
use curlscope_simulation::monitor::Trace;
use curlscope_simulation::{Simulation, probe_phasors, readings};
use schemars::JsonSchema;
use serde::Serialize;

use crate::cut::Cut;

#[derive(Serialize, JsonSchema)]
pub struct Measurement {
    pub traces: Vec<Trace>,
    /// Each probe's value, in a field that does not change.
    pub probes: Vec<f64>,
    /// Each probe's phasor as [re, im], in a frequency-domain solution.
    pub phasors: Vec<[f64; 2]>,
    pub line: Option<LineCut>,
    pub reflection: Option<Reading<Reflection>>,
    pub no_transmission: Option<String>,
    pub far_field: Option<Reading<FarField>>,
    /// Each component's share of the field's norm. Empty in 2D, or if the field is zero.
    pub components: Vec<Share>,
}

pub fn measure(simulation: &mut Simulation) -> Measurement {
    let view = &simulation.scene().view;
    let cut = Cut::new(simulation.domain(), view);
    let ends = view.line.map(|ends| ends.map(|end| cut.place(end)));
    let has_readings = !simulation.is_time_domain()
        && !simulation.is_frequency_domain()
        && !simulation.scene().probes.is_empty();
    let fields = has_readings.then(|| simulation.fields());
    Measurement {
        traces: simulation.monitor().traces(),
        probes: fields.map_or(Vec::new(), |fields| readings::probes(simulation, &fields).1),
        line: ends.map(|ends| line_cut(simulation, ends)),
        reflection: reflection(simulation),
        no_transmission: no_transmission(simulation),
        phasors: probe_phasors(simulation)
            .into_iter()
            .map(|phasor| [phasor.re, phasor.im])
            .collect(),
        far_field: far_field(simulation),
        components: if simulation.domain().is_3d() && !simulation.domain().cells.is_embedded() {
            shares(simulation)
        } else {
            Vec::new()
        },
    }
}
