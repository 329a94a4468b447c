//! What is recorded as a run goes: the probes' histories, and time averages of the field.

mod averages;

mod probes;
mod spectrum;

use std::cell::OnceCell;

use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, Fields};
use curlscope_model::problem::{Problem, arrival};
use curlscope_scene::{LabError, Point, Quantity, Result, Scene, edit};
use curlscope_solvers as solvers;
use nalgebra::Vector3;

use self::averages::Averager;
pub use self::averages::TimeAverages;
pub(crate) use self::averages::WINDOW;
pub use self::probes::Trace;
use self::probes::{Probe, Probes, Sampling};

pub fn locate_probes(scene: &Scene, domain: &Domain) -> Result<Vec<EvaluationPoint>> {
    let locate = |probe: &Point| {
        let at = domain.flattened(probe.position());
        domain.find_nearby(at).map(|cell| EvaluationPoint::new(cell, at)).ok_or(at)
    };
    let refusal = |k: usize, at: Vector3<f64>| {
        let inside: Vec<_> =
            scene.probes.iter().filter(|probe| locate(probe).is_ok()).cloned().collect();
        LabError::new(
            format!("probes.{k}"),
            format!("{} is outside the domain", domain.describe_point(at)),
        )
        .suggest("Remove the probe", [edit!(probes = inside)])
    };
    scene
        .probes
        .iter()
        .enumerate()
        .map(|(k, probe)| locate(probe).map_err(|at| refusal(k, at)))
        .collect()
}

pub struct Monitor {
    /// Steps between records: about the time that a wave takes from one unknown to the next.
    stride: u64,
    probes: Probes,
    averages: Option<Averager>,
    /// The averages of a solve at one frequency, which needs no recording.
    pub(crate) steady: Option<TimeAverages>,
    /// The journeys that the reflection and the far field wait for, once they are asked for.
    pub(crate) round_trip: OnceCell<f64>,
    pub(crate) exit_time: OnceCell<f64>,
}

impl Monitor {
    pub fn new(
        scene: &Scene,
        domain: &Domain,
        problem: &Problem,
        fields: &Fields,
        dt: f64,
    ) -> Result<Self> {
        let period = problem.signal.map_or(f64::INFINITY, |signal| signal.wavelength);
        let stride = (domain.nominal_dof_spacing().min(period / 12.0) / dt).floor().max(1.0);

        let signal = problem.signal.filter(|signal| signal.is_continuous());
        let probe = |point: EvaluationPoint| Probe {
            steady_from: signal.map_or(0.0, |_| arrival(scene, domain, point.at)),
            point,
        };
        let probes = locate_probes(scene, domain)?.into_iter().map(probe).collect();
        let sampling = Sampling {
            component: fields.shown(scene.view.show).component,
            interval: stride * dt,
            highest: (1.0 / domain.nominal_dof_spacing())
                .max(problem.signal.map_or(0.0, |signal| 1.5 * signal.omega())),
            shortest: signal.map_or(0.0, |signal| 2.5 * signal.wavelength),
        };
        let is_averaged = !domain.is_3d()
            && solvers::is_time_domain(scene)
            && (problem.signal.is_some() || scene.view.show == Some(Quantity::Intensity));
        Ok(Self {
            stride: stride as u64,
            probes: Probes::new(probes, sampling),
            averages: is_averaged.then(|| {
                Averager::new(
                    scene.polarisation,
                    problem.signal,
                    domain.quadrature_point_count(),
                    stride * dt,
                )
            }),
            steady: None,
            round_trip: OnceCell::new(),
            exit_time: OnceCell::new(),
        })
    }

    /// Keeps what an earlier monitor of the same run has gathered, where it still applies.
    pub fn inherit(&mut self, earlier: &mut Self) {
        self.probes.inherit(&mut earlier.probes);
        self.steady = earlier.steady.take();
        if self.averages.is_some() && earlier.averages.is_some() {
            self.averages = earlier.averages.take();
        }
    }

    pub fn is_due(&self, steps: u64) -> bool {
        (!self.probes.is_empty() || self.averages.is_some()) && steps.is_multiple_of(self.stride)
    }

    pub fn record(&mut self, domain: &Domain, fields: &Fields, t: f64) {
        self.probes.record(domain, fields, t);
        self.averages.iter_mut().for_each(|averages| averages.record(domain, fields, t));
    }

    pub fn traces(&self) -> Vec<Trace> {
        self.probes.traces()
    }

    pub fn means(&self) -> Option<&TimeAverages> {
        self.steady.as_ref().or_else(|| self.averages.as_ref()?.means())
    }

    pub(crate) fn windows(&self) -> [Option<&TimeAverages>; 2] {
        self.averages.as_ref().map_or([None, None], Averager::windows)
    }

    pub(crate) fn has_whole_run(&self) -> bool {
        self.averages.as_ref().is_some_and(|averages| averages.is_whole)
    }

    /// Takes note that a field was added, so that a pulse's sums are no longer its own.
    pub fn disturb(&mut self) {
        if let Some(averages) = self.averages.as_mut().filter(|averages| !averages.is_continuous())
        {
            averages.is_whole = false;
        }
    }

    /// Each probe's value in `fields`.
    pub fn readings(&self, domain: &Domain, fields: &Fields) -> Vec<f64> {
        self.probes.read(domain, fields)
    }
}
