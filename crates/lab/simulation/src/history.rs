//! A run's energy, error and probes against time, as CSV.

use std::fmt::Write;

use curlscope_model::Reading;
use curlscope_scene::{Result, Scene, refuse};
use curlscope_solvers::{describe_method, is_time_domain};

use crate::monitor::locate_probes;
use crate::readings;
use crate::time_loop::Simulation;

/// The most numbers in a history, which then takes about 100 MB. A longer run is recorded every few steps.
const MAX_NUMBERS: u64 = 5_000_000;

/// Refuses a scene whose method takes no time steps.
pub fn check(scene: &Scene) -> Result<()> {
    if is_time_domain(scene) {
        return Ok(());
    }
    let method = describe_method(scene);
    refuse(
        "",
        format!("a history is of a run in time, and this method takes no time steps: {method}"),
    )
}

/// Steps to the end time or a blow-up, telling `progress` the steps done, and returns the CSV. It has a row
/// for time 0 and for each step. A value that there is none of, as of an error before the steady state, is empty.
pub fn record(simulation: &mut Simulation, progress: &mut dyn FnMut(u64)) -> Result<String> {
    check(simulation.scene())?;
    let probes = locate_probes(simulation.scene(), simulation.domain())?;
    let has_error = simulation.problem.exact.is_some() && simulation.problem.unmeasured.is_none();

    let mut text = String::from(if has_error { "t,energy,error" } else { "t,energy" });
    let fields = simulation.fields();
    for probe in 1..=probes.len() {
        fields
            .parts()
            .iter()
            .for_each(|part| _ = write!(text, ",probe{probe}_{}", part.component.name()));
    }
    let total = simulation.total_steps();
    let stride = (total * text.split(',').count() as u64).div_ceil(MAX_NUMBERS).max(1);

    loop {
        let is_last = simulation.steps() >= total || simulation.blow_up().is_some();
        if is_last || simulation.steps().is_multiple_of(stride) {
            let mut row = vec![readings::energy(simulation)];
            if has_error || !probes.is_empty() {
                let fields = simulation.fields();
                let error = || readings::error(simulation, &fields).and_then(Reading::value);
                row.extend(has_error.then(error).map(|errors| Some(errors?.l2)));
                for probe in &probes {
                    row.extend(
                        fields
                            .parts()
                            .iter()
                            .map(|part| Some(part.map.at(simulation.domain(), probe))),
                    );
                }
            }
            let _ = write!(text, "\n{:?}", simulation.time());
            for value in row {
                text.push(',');
                value
                    .filter(|value| value.is_finite())
                    .inspect(|value| _ = write!(text, "{value:?}"));
            }
        }
        if is_last {
            return Ok(text + "\n");
        }
        simulation.step();
        progress(simulation.steps());
    }
}
