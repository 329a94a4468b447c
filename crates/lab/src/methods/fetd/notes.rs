//! What a carrier can get wrong.

use std::f64::consts::{FRAC_PI_2, PI};

use curlscope_scene::edit;

use crate::Simulation;
use crate::audit::shorter_step;
use crate::note::Note;

pub fn check(simulation: &Simulation) -> Vec<Note> {
    [fast_carrier(simulation), aliased_probes(simulation)].into_iter().flatten().collect()
}

fn fast_carrier(simulation: &Simulation) -> Option<Note> {
    let text = "The carrier is faster than any wave that this mesh can carry. It is an angular frequency, with c = 1.";
    (simulation.scene().method.carrier * simulation.domain().coarsest_span() > PI).then(|| {
        Note::warning(text)
            .about("method.carrier")
            .offer("Use no carrier", [edit!(method.carrier = 0.0)])
    })
}

/// The envelope allows long steps, but probes record the real field.
fn aliased_probes(simulation: &Simulation) -> Option<Note> {
    let quarter_period = FRAC_PI_2 / simulation.scene().method.carrier;
    if simulation.scene().probes.is_empty() || simulation.dt() < 1.01 * quarter_period {
        return None;
    }
    let text = "With under four steps in a period of the carrier, a probe's record is aliased, and the peaks of its spectrum may be false.";
    Some(
        Note::warning(text)
            .about("probes")
            .offer_all([shorter_step(simulation, 0.9 * quarter_period)]),
    )
}
