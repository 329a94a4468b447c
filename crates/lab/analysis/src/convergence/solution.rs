//! A level, solved and not yet compared with any other. It is plain data, so another thread or worker can make it.

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::{Note, Reading};
use curlscope_simulation::measure::reflection;
use curlscope_simulation::readings;
use curlscope_solvers::results::Capacitances;
use curlscope_solvers::solver::ErrorEstimator;
use serde::{Deserialize, Serialize};

use super::stored::Snapshot;
use crate::report::{Report, Status, run_to_end};

/// What a study needs to know of a level, besides its report.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Facts {
    /// The largest magnitude of any component of the field.
    pub peak: f64,
    /// How much the reflection coefficient was still changing in a period.
    pub drift: f64,
    /// How far below the selected resonance a competing eigenvalue may truly lie.
    pub crossing: f64,
    /// The reason that there is no capacitance, which is left unsaid when the level has an error to
    /// study instead.
    pub aside: Option<String>,
    /// The share of a steady wave that the PML sends back.
    pub pml_return: f64,
    pub pml_thickness: f64,
    /// Whether the energy rose with nothing to feed it, whether or not the run blew up.
    pub has_grown: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Solution {
    report: Report,
    /// The parts of the report that its own JSON leaves out.
    remarks: Vec<Note>,
    matrix: Option<Capacitances>,
    facts: Facts,
    snapshot: Snapshot,
}

impl Solution {
    /// Runs a simulation to its end. `progress` is told the steps done and due.
    pub(super) fn of(
        simulation: &mut CheckedSimulation,
        progress: &mut dyn FnMut(u64, u64),
    ) -> Self {
        let total = simulation.total_steps();
        let mut report = run_to_end(simulation, &mut |done| progress(done, total));
        let snapshot = Snapshot::of(simulation);
        let contested = simulation
            .solver()
            .as_error_estimator()
            .and_then(ErrorEstimator::competitor)
            .and(readings::spectrum(simulation));
        let shown = contested
            .and_then(|spectrum| spectrum.resonances.get(simulation.scene().view.resonance - 1));
        let capacitance = readings::capacitance(simulation).filter(|_| report.error.is_some());
        let facts = Facts {
            peak: snapshot.whole.peak(),
            drift: reflection(simulation)
                .and_then(Reading::value)
                .map_or(0.0, |reflection| reflection.drift),
            crossing: shown.map_or(0.0, |resonance| resonance.uncertainty),
            pml_return: simulation.pml_return().unwrap_or(0.0),
            pml_thickness: simulation.domain().pml.map_or(0.0, |pml| pml.thickness),
            has_grown: simulation.gain().or(simulation.blow_up()).is_some(),
            aside: capacitance.and_then(|reading| reading.reason().map(String::from)),
        };
        let remarks = std::mem::take(&mut report.remarks);
        Self { remarks, matrix: report.matrix.take(), report, facts, snapshot }
    }

    pub(super) fn into_parts(self) -> (Report, Facts, Snapshot) {
        (
            Report { remarks: self.remarks, matrix: self.matrix, ..self.report },
            self.facts,
            self.snapshot,
        )
    }

    /// `None` for a run that blew up, as JSON has no way to write a number that is not finite.
    pub fn to_json(&self) -> Option<String> {
        serde_json::to_string(self).ok().filter(|_| self.report.status == Status::Ok)
    }

    pub fn from_json(text: &str) -> Option<Self> {
        serde_json::from_str(text).ok()
    }
}
