//! What is recorded as a run goes: the probes' histories, time averages of the field, and in 1D its whole past.

mod averages;

mod probes;
mod space_time;
mod spectrum;

use curlscope_solvers::solver::Solver;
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
pub use self::space_time::SpaceTime;

/// The fewest records in a period of a source.
const RECORDS_IN_PERIOD: f64 = 12.0;

pub fn locate_probes(scene: &Scene, domain: &Domain) -> Result<Vec<EvaluationPoint>> {
    let locate = |probe: &Point| {
        let at = domain.flattened(probe.position());
        // Round panels in free space, a probe may be anywhere.
        let cell = if domain.cells.is_embedded() {
            Some(domain.nearest(at))
        } else {
            domain.find_nearby(at)
        };
        cell.map(|cell| EvaluationPoint::new(cell, at)).ok_or(at)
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

/// Which records are to be made after a step.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Due {
    pub probes: bool,
    pub averages: bool,
    pub space_time: bool,
}

pub struct Monitor {
    /// Steps between records: about the time that a wave takes from one unknown to the next.
    stride: u64,
    probes: Probes,
    averages: Option<Averager>,
    /// Steps between the records of the averages.
    averaging_stride: u64,
    space_time: Option<SpaceTime>,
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
        let stride =
            (domain.nominal_dof_spacing().min(period / RECORDS_IN_PERIOD) / dt).floor().max(1.0);

        let signal = problem.signal.filter(|signal| signal.is_continuous());
        let probe = |point: EvaluationPoint| Probe {
            steady_from: signal.map_or(0.0, |_| arrival(scene, domain, point.at)),
            point,
        };
        let probes = locate_probes(scene, domain)?.into_iter().map(probe).collect();
        let sampling = Sampling {
            component: fields.shown(scene.view.show).component,
            location: fields.shown(scene.view.show).map.location,
            interval: stride * dt,
            highest: (1.0 / domain.nominal_dof_spacing())
                .max(problem.signal.map_or(0.0, |signal| 1.5 * signal.omega())),
            shortest: signal.map_or(0.0, |signal| 2.5 * signal.wavelength),
        };
        let is_averaged = !domain.is_3d()
            && solvers::is_time_domain(scene)
            && (problem.signal.is_some() || scene.view.show == Some(Quantity::Intensity));
        // FDTD's step costs far less than a record, so it makes no more of them than a wave's averages need.
        let is_sparing = domain.is_uniform_grid() && period.is_finite();
        let averaging_stride =
            if is_sparing { (period / RECORDS_IN_PERIOD / dt).floor().max(1.0) } else { stride };
        let has_past = domain.is_1d() && solvers::is_time_domain(scene);
        Ok(Self {
            averaging_stride: averaging_stride as u64,
            space_time: has_past.then(|| {
                SpaceTime::starting(
                    domain,
                    fields,
                    dt,
                    scene.end_time.unwrap_or(domain.size()),
                    period,
                )
            }),
            stride: stride as u64,
            probes: Probes::new(probes, sampling),
            averages: is_averaged.then(|| {
                Averager::new(
                    scene.polarisation,
                    problem.signal,
                    domain.quadrature_point_count(),
                    averaging_stride * dt,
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
        self.space_time = earlier.space_time.take();
        if self.averages.is_some() && earlier.averages.is_some() {
            self.averages = earlier.averages.take();
        }
    }

    pub(crate) fn due(&self, steps: u64) -> Due {
        Due {
            probes: !self.probes.is_empty() && steps.is_multiple_of(self.stride),
            averages: self.averages.is_some() && steps.is_multiple_of(self.averaging_stride),
            space_time: self
                .space_time
                .as_ref()
                .is_some_and(|past| steps.is_multiple_of(past.stride)),
        }
    }

    /// `scattered` is the scattered field, where a TF/SF boundary keeps it from being found from the other.
    pub(crate) fn record(
        &mut self,
        domain: &Domain,
        due: Due,
        (fields, scattered): (&Fields, Option<&Fields>),
        t: f64,
    ) {
        if due.probes {
            self.probes.record(domain, fields, t);
        }
        if let Some(averages) = self.averages.as_mut().filter(|_| due.averages) {
            averages.record(domain, (fields, scattered), t);
        }
        if let Some(past) = self.space_time.as_mut().filter(|_| due.space_time) {
            past.record(domain, fields, t);
        }
    }

    /// Records the probes without making the whole field, if the solver can give their values alone.
    pub(crate) fn record_probes_alone(
        &mut self,
        domain: &Domain,
        solver: &dyn Solver,
        t: f64,
    ) -> bool {
        self.probes.record_alone(domain, solver, t)
    }

    /// The field's past, for a run in time in 1D.
    pub fn space_time(&self) -> Option<&SpaceTime> {
        self.space_time.as_ref()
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
