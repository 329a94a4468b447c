//! The field at chosen points over time, and its spectrum.

use std::collections::VecDeque;
use std::f64::consts::{PI, TAU};

use curlscope_physics::Component;
use curlscope_short::sort_short;
use num_complex::Complex64;
use rustfft::algorithm::Radix4;
use rustfft::{Fft, FftDirection};
use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::Stencil;
use crate::fields::Fields;

/// Older samples are forgotten.
const MOST_SAMPLES: usize = 16_384;
/// A peak stands at least this high beside the highest, which clears the window's side lobes.
const LEAST_PEAK: f64 = 0.05;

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
    /// Angular frequency and amplitude, ascending.
    pub peaks: Vec<[f64; 2]>,
}

pub struct Probes {
    stencils: Vec<Stencil>,
    component: Component,
    part: usize,
    interval: f64,
    /// The highest angular frequency that the mesh carries faithfully.
    highest: f64,
    records: Vec<VecDeque<f64>>,
    last: f64,
}

impl Probes {
    pub fn new(
        stencils: Vec<Stencil>,
        component: Component,
        part: usize,
        interval: f64,
        highest: f64,
    ) -> Self {
        Self {
            records: vec![VecDeque::new(); stencils.len()],
            stencils,
            component,
            part,
            interval,
            highest,
            last: 0.0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stencils.is_empty()
    }

    pub fn inherit(&mut self, earlier: &mut Self) {
        if (self.component, self.interval) == (earlier.component, earlier.interval) {
            self.last = earlier.last;
            for (stencil, record) in self.stencils.iter().zip(&mut self.records) {
                if let Some(k) = earlier.stencils.iter().position(|other| other == stencil) {
                    record.clone_from(&earlier.records[k]);
                }
            }
        }
    }

    pub fn read(&self, fields: &Fields) -> impl Iterator<Item = f64> {
        self.stencils.iter().map(|stencil| stencil.apply(&fields.0[self.part].values))
    }

    pub fn record(&mut self, fields: &Fields, t: f64) {
        self.last = t;
        for (value, record) in
            self.read(fields).collect::<Vec<_>>().into_iter().zip(&mut self.records)
        {
            record.drain(..usize::from(record.len() == MOST_SAMPLES));
            record.push_back(value);
        }
    }

    pub fn traces(&self) -> Vec<Trace> {
        self.records.iter().map(|record| self.trace(record.iter().copied().collect())).collect()
    }

    fn trace(&self, values: Vec<f64>) -> Trace {
        // A Hann window, less the static part, padded so that peaks can be placed between bins.
        let n = values.len() as f64;
        let window = |k: usize| (PI * (k as f64 + 0.5) / n).sin().powi(2) * 2.0 / n;
        let mean: f64 = values.iter().enumerate().map(|(k, value)| window(k) * value).sum();
        let mut bins: Vec<Complex64> =
            values.iter().enumerate().map(|(k, v)| (2.0 * window(k) * (v - mean)).into()).collect();
        bins.resize((4 * values.len()).next_power_of_two().max(64), Complex64::ZERO);
        Radix4::new(bins.len(), FftDirection::Forward).process(&mut bins);

        let resolution = TAU / (bins.len() as f64 * self.interval);
        let count = ((self.highest / resolution) as usize).min(bins.len() / 2);
        let amplitudes: Vec<_> = bins[..count].iter().map(|bin| bin.norm()).collect();
        let floor = LEAST_PEAK * amplitudes.iter().fold(0.0, |most, &a| a.max(most));
        let peak = |(around, k): (&[f64], u32)| {
            let [low, top, high] = [around[0], around[1], around[2]];
            // A period must have passed twice over before it can be told from a drift.
            let is_resolved = f64::from(k) * resolution * n * self.interval > 2.0 * TAU;
            (top > floor && top > low && top >= high && is_resolved).then(|| {
                [(f64::from(k) + (high - low) / (2.0 * (2.0 * top - low - high))) * resolution, top]
            })
        };
        let mut peaks: Vec<_> = amplitudes.windows(3).zip(1..).filter_map(peak).collect();
        sort_short(&mut peaks, |peak| -peak[1]);
        peaks.truncate(12);
        sort_short(&mut peaks, |peak| peak[0]);
        let start = self.last - (n - 1.0) * self.interval;
        Trace {
            component: self.component,
            start,
            interval: self.interval,
            values,
            resolution,
            amplitudes,
            peaks,
        }
    }
}
