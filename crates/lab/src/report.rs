//! What the command line prints. These keys are public: add to them, and never change one.

use schemars::JsonSchema;
use serde::Serialize;
use web_time::Instant;

use crate::Simulation;
use crate::domain::Domain;
use crate::fields::Errors;
use crate::scene::MethodName;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    Unstable,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Energy {
    pub start: f64,
    pub end: f64,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Seconds {
    pub mesh: f64,
    pub setup: f64,
    pub solve: f64,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Report {
    pub status: Status,
    pub nodes: usize,
    pub cells: usize,
    pub unknowns: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub steps: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dt: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub time: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Errors>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub energy: Option<Energy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub div_b: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacitance: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavenumbers: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub zero_modes: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reflection: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub far_field: Option<Vec<f64>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<ProbeReport>,
    pub seconds: Seconds,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct ProbeReport {
    pub value: f64,
    /// The angular frequencies at which its spectrum peaks.
    pub peaks: Vec<f64>,
}

impl Simulation {
    /// Runs to the end time, and reports.
    pub fn finish(&mut self, progress: &mut dyn FnMut(u64)) -> Report {
        let started = Instant::now();
        self.run(progress);
        let stepping = started.elapsed().as_secs_f64();
        let (fields, is_timed) = (self.fields(false), self.scene.method.is_timed());
        // A static method has done its solving by the time it is set up.
        let (setup, solve) =
            if is_timed { (self.setup_seconds, stepping) } else { (0.0, self.setup_seconds) };
        let probe = |(value, trace): (f64, crate::measure::Trace)| ProbeReport {
            value,
            peaks: trace.peaks.iter().map(|p| p[0]).collect(),
        };
        Report {
            status: if self.blow_up.is_some() { Status::Unstable } else { Status::Ok },
            nodes: self.domain.cells.node_count(),
            cells: self.domain.cells.count(),
            unknowns: self.solver.unknowns(),
            steps: is_timed.then_some(self.steps),
            dt: is_timed.then_some(self.dt),
            time: is_timed.then(|| self.time()),
            error: self.errors(&fields),
            energy: (self.scene.method.name != MethodName::Modes)
                .then(|| Energy { start: self.start_energy, end: self.energy() }),
            div_b: self.div_b(),
            capacitance: self.solver.capacitance(),
            wavenumbers: self
                .solver
                .spectrum()
                .map(|spectrum| spectrum.resonances.iter().map(|r| r.wavenumber).collect()),
            zero_modes: self.solver.spectrum().map(|spectrum| spectrum.zeros),
            reflection: self.reflection().map(|reflection| reflection.magnitude),
            far_field: self.far_field().map(|far_field| far_field.decibels),
            probes: self
                .monitor
                .readings(&fields)
                .into_iter()
                .zip(self.monitor.traces())
                .map(probe)
                .collect(),
            seconds: Seconds { mesh: self.domain.seconds, setup, solve },
        }
    }
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct Quality {
    pub min: f64,
    pub mean: f64,
}

#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
pub struct MeshReport {
    pub nodes: usize,
    pub cells: usize,
    /// Area or volume.
    pub measure: f64,
    pub quality: Quality,
    pub seconds: f64,
}

impl Domain {
    pub fn report(&self) -> MeshReport {
        let curlscope_mesh::Quality { min, mean } = self.cells.quality();
        let (nodes, cells) = (self.cells.node_count(), self.cells.count());
        MeshReport {
            nodes,
            cells,
            measure: self.measures.iter().sum(),
            quality: Quality { min, mean },
            seconds: self.seconds,
        }
    }
}
