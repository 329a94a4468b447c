//! What a carrier can get wrong.

use std::f64::consts::{FRAC_PI_2, PI};

use curlscope_model::Note;
use curlscope_scene::edit;

use crate::cost::shorter_step;
use crate::facts::RunFacts;

pub fn check(run: &RunFacts) -> Vec<Note> {
    [fast_carrier(run), aliased_probes(run)].into_iter().flatten().collect()
}

fn fast_carrier(run: &RunFacts) -> Option<Note> {
    let text = "The carrier is faster than any wave that this mesh can carry. It is an angular frequency, with c = 1.";
    (run.scene.method.carrier * run.domain.max_transit_time() > PI).then(|| {
        Note::warning(text)
            .about("method.carrier")
            .suggest("Use no carrier", [edit!(method.carrier = 0.0)])
    })
}

/// Warns that probes are aliased. The envelope allows long steps, but probes record the real field.
fn aliased_probes(run: &RunFacts) -> Option<Note> {
    let quarter_period = FRAC_PI_2 / run.scene.method.carrier;
    if run.scene.probes.is_empty() || run.dt < 1.01 * quarter_period {
        return None;
    }
    let text = "With under four steps in a period of the carrier, a probe's record is aliased, and the peaks of its spectrum may be false.";
    Some(
        Note::warning(text)
            .about("probes")
            .suggest_all([shorter_step(run.domain, 0.9 * quarter_period)]),
    )
}
