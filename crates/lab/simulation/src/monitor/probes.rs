//! The field at chosen points over time, and its spectrum.

use curlscope_model::domain::Location;
use curlscope_solvers::solver::Solver;
use std::collections::VecDeque;

use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, Fields};
use curlscope_physics::Component;
use schemars::JsonSchema;
use serde::Serialize;

use super::spectrum::{Peak, Spectrum};

/// A probe keeps this many samples, and forgets older ones.
const MAX_SAMPLES: usize = 16_384;
/// What is under this share of the strongest field anywhere is rounding.
const NOISE: f64 = 1e-12;
/// The most records in a row that are made without a look at the whole field.
const MAX_TAKEN_ALONE: u32 = 64;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Trace {
    pub component: Component,
    /// Sample k is at `start + k * interval`.
    pub start: f64,
    pub interval: f64,
    pub values: Vec<f64>,
    /// Amplitude k is at the angular frequency `k * resolution`.
    pub resolution: f64,
    pub amplitudes: Vec<f64>,
    /// The spectrum's peaks, by rising frequency.
    pub peaks: Vec<Peak>,
    /// About how far out a peak's frequency may be.
    pub blur: f64,
    /// The time from which there can be peaks, if that is still to come.
    pub peaks_from: Option<f64>,
}

pub struct Probe {
    pub point: EvaluationPoint,
    /// When a continuous wave can first be steady there. Its onset would add side lobes.
    pub steady_from: f64,
}

/// How often probes are read, and of what.
#[derive(Clone, Copy, PartialEq)]
pub struct Sampling {
    pub component: Component,
    pub location: Location,
    pub interval: f64,
    /// The highest angular frequency that the mesh carries faithfully.
    pub highest: f64,
    /// The shortest probe record whose spectrum can show a peak.
    pub shortest: f64,
}

pub struct Probes {
    probes: Vec<Probe>,
    sampling: Sampling,
    records: Vec<VecDeque<f64>>,
    last: f64,
    strongest: f64,
    /// The records since the whole field was last looked at.
    taken_alone: u32,
}

impl Probes {
    pub fn new(probes: Vec<Probe>, sampling: Sampling) -> Self {
        Self {
            records: vec![VecDeque::new(); probes.len()],
            probes,
            sampling,
            last: 0.0,
            strongest: 0.0,
            taken_alone: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.probes.is_empty()
    }

    pub fn inherit(&mut self, earlier: &mut Self) {
        if self.sampling == earlier.sampling {
            self.last = earlier.last;
            self.strongest = earlier.strongest;
            for (probe, record) in self.probes.iter().zip(&mut self.records) {
                if let Some(k) =
                    earlier.probes.iter().position(|other| other.point.at == probe.point.at)
                {
                    record.clone_from(&earlier.records[k]);
                }
            }
        }
    }

    pub fn read(&self, domain: &Domain, fields: &Fields) -> Vec<f64> {
        let map = &fields.shown(Some(self.sampling.component.into())).map;
        self.probes.iter().map(|probe| map.at(domain, &probe.point)).collect()
    }

    pub fn record(&mut self, domain: &Domain, fields: &Fields, t: f64) {
        self.strongest = self.strongest.max(fields.peak());
        self.taken_alone = 0;
        self.push(self.read(domain, fields), t);
    }

    /// Records the values that the solver gives one at a time. False if it gives none, or if it is time to look
    /// at the whole field for its peak.
    pub fn record_alone(&mut self, domain: &Domain, solver: &dyn Solver, t: f64) -> bool {
        let Sampling { component, location, .. } = self.sampling;
        let value = |probe: &Probe| {
            probe.point.stencil(domain, location).gather(|index| solver.value_at(component, index))
        };
        let values = self
            .probes
            .iter()
            .map(value)
            .collect::<Option<Vec<_>>>()
            .filter(|_| self.taken_alone < MAX_TAKEN_ALONE && self.strongest > 0.0);
        self.taken_alone += 1;
        values.map(|values| self.push(values, t)).is_some()
    }

    fn push(&mut self, values: Vec<f64>, t: f64) {
        self.last = t;
        for (value, record) in values.into_iter().zip(&mut self.records) {
            record.drain(..usize::from(record.len() == MAX_SAMPLES));
            record.push_back(value);
        }
    }

    pub fn traces(&self) -> Vec<Trace> {
        let each = self.probes.iter().zip(&self.records);
        each.map(|(probe, record)| self.trace(probe, record.iter().copied().collect())).collect()
    }

    fn trace(&self, probe: &Probe, values: Vec<f64>) -> Trace {
        let Sampling { component, interval, highest, shortest, .. } = self.sampling;
        let start = self.last - (values.len() as f64 - 1.0) * interval;
        let peaks_from =
            Some(start.max(probe.steady_from) + shortest).filter(|&from| from > self.last);
        let onset = ((probe.steady_from - start) / interval).max(0.0) as usize;
        let used = &values[if peaks_from.is_some() { 0 } else { onset.min(values.len()) }..];

        let spectrum = Spectrum::new(used, interval, highest);
        let shorter = || Spectrum::new(&used[..used.len() * 4 / 5], interval, highest);
        let peaks = if peaks_from.is_some() {
            Vec::new()
        } else {
            spectrum.peaks(&shorter(), NOISE * self.strongest)
        };
        Trace {
            component,
            start,
            interval,
            resolution: spectrum.resolution,
            peaks,
            blur: spectrum.blur(),
            peaks_from,
            amplitudes: spectrum.amplitudes,
            values,
        }
    }
}
