//! The page's requests about a sweep over a parameter. Each holds all that it needs, so any worker may take it.

use curlscope_analysis::parameter_sweep::{ParameterSweep, Point};
use curlscope_analysis::readings::ReadingName;
use curlscope_model::domain::Resources;
use curlscope_scene::{Result, WrittenScene};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The parameter that is swept, and its scene.
#[derive(Deserialize, JsonSchema)]
pub struct Swept {
    scene: WrittenScene,
    parameter: String,
    pane: usize,
}

impl Swept {
    pub fn sweep(&self) -> Result<ParameterSweep> {
        ParameterSweep::new(&self.scene, &self.parameter, self.pane, Resources::default())
    }
}

/// All that the run at one value gives, so that the page can plot another reading without running again.
#[derive(Serialize, JsonSchema)]
pub struct ParameterPoint {
    pub parameter: f64,
    /// Each reading with its value, from that of most interest.
    pub readings: Vec<(ReadingName, f64)>,
    /// Why there are no readings, or why some are left out.
    pub reason: Option<String>,
    /// The run's first warning.
    pub warning: Option<String>,
}

impl From<Point> for ParameterPoint {
    fn from(point: Point) -> Self {
        let report = point.report();
        let warning = report.and_then(|report| report.remarks.iter().find(|note| note.warning));
        Self {
            parameter: point.parameter,
            readings: point.offered(),
            reason: point
                .failure()
                .or_else(|| Some(report?.reasons.join(" ")).filter(|text| !text.is_empty())),
            warning: warning.map(|note| note.text.clone()),
        }
    }
}
