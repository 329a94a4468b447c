//! A reading against a parameter: the scene's own method, run afresh at each value.
//!
//! The points do not depend on each other, so a front end may share them among its threads.
//! `range.rs` chooses the values, and `target.rs` finds where the reading meets a target.

mod range;
mod root;
mod target;

use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_scene::{LabError, Parameter, Result, Scene, WrittenScene, quoted, refuse};

pub use self::range::{MAX_POINTS, Range};
pub use self::target::{Crossings, Sample};
use crate::readings::{ReadingName, Readings, measure_named};
use crate::report::{Report, Status, run_to_end};

/// The points on a typed formula's curve.
const FORMULA_POINTS: usize = 121;

pub struct ParameterSweep {
    written: WrittenScene,
    /// The pane's scene, at the parameter's own value.
    scene: Scene,
    pane: usize,
    resources: Resources,
    parameter: Parameter,
}

/// The run at one value of the parameter, or the error that prevented it.
pub struct Point {
    pub parameter: f64,
    pub run: Result<(Scene, Report)>,
}

impl Point {
    pub fn report(&self) -> Option<&Report> {
        self.run.as_ref().ok().map(|(_, report)| report)
    }

    /// The readings that may be chosen from. There are none if the run failed or blew up.
    pub fn offered(&self) -> Vec<(ReadingName, f64)> {
        self.run
            .as_ref()
            .map_or(Vec::new(), |(scene, report)| Readings::of(scene, report).offered())
    }

    /// Why the point has no readings at all, if it has none.
    pub fn failure(&self) -> Option<String> {
        match &self.run {
            Err(error) => Some(error.to_string()),
            Ok((_, report)) => (report.status == Status::Unstable)
                .then(|| format!("the run blew up at step {}", report.steps.unwrap_or(0))),
        }
    }

    /// A reading's value, or the reason that there is none.
    pub fn read(&self, name: &str) -> Result<f64, String> {
        let (scene, report) = self.run.as_ref().map_err(LabError::to_string)?;
        Readings::of(scene, report).get(name).ok_or_else(|| {
            let missing = [format!("the run gives no {name}")].into_iter();
            let sentences: Vec<_> = missing.chain(report.reasons.iter().cloned()).collect();
            self.failure().unwrap_or(sentences.join(". ").replace(".. ", ". "))
        })
    }
}

impl ParameterSweep {
    /// A sweep of one pane of a scene. The parameter must be one that the scene uses.
    pub fn new(
        written: &WrittenScene,
        name: &str,
        pane: usize,
        resources: Resources,
    ) -> Result<Self> {
        let scene = written.clone().resolve()?;
        let (written, parameters) = written.canonical(&scene)?;
        let parameter = parameters.get(name)?.clone();
        if !parameter.is_used {
            let message = format!(
                "nothing in the scene uses {}, so every point would be the same",
                quoted(name)
            );
            return refuse("", message);
        }
        Ok(Self { written, scene: scene.pane(pane), pane, resources, parameter })
    }

    pub fn parameter(&self) -> &Parameter {
        &self.parameter
    }

    /// Refuses a reading that the scene cannot have, if that is plain before any run.
    pub fn check_reading(&self, name: &str) -> Result<()> {
        match measure_named(name).and_then(|measure| measure.why_unavailable(&self.scene)) {
            Some(reason) => refuse("", format!("there is no {name} to sweep: {reason}")),
            None => Ok(()),
        }
    }

    /// Runs the scene at one value, with any adapting, to its end time.
    pub fn point(&self, value: f64) -> Point {
        let run = || {
            let scene =
                self.written.with_parameter(&self.parameter, value)?.resolve()?.pane(self.pane);
            let report =
                run_to_end(&mut CheckedSimulation::new(&scene, &self.resources)?, &mut |_| {});
            Ok((scene, report))
        };
        Point { parameter: value, run: run() }
    }

    /// A formula in the parameters, such as a textbook's approximation, at many values between two ends.
    /// Parameters that depend on the swept one follow it.
    pub fn curve_of(
        &self,
        formula: &str,
        ends: [f64; 2],
        is_logarithmic: bool,
    ) -> Result<Vec<Sample>> {
        let value_in = |scene: &WrittenScene| {
            Ok::<_, LabError>(scene.parameters()?.formula(formula)?.as_constant())
        };
        if value_in(&self.written)?.is_none() {
            return refuse("", "expected a formula in the parameters, with no x, y, z or t");
        }
        let definitions = self.written.parameters_alone()?;
        let sample = |parameter: f64| {
            let value = definitions
                .with_parameter(&self.parameter, parameter)
                .and_then(|scene| value_in(&scene));
            Sample { parameter, value: value.ok().flatten().filter(|value| value.is_finite()) }
        };
        Ok(range::spaced(ends, FORMULA_POINTS, is_logarithmic).map(sample).collect())
    }
}
