//! The spectrum of a record, and the peaks in it that are the field's own.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rustfft::algorithm::Radix4;
use rustfft::{Fft, FftDirection};

/// A peak must be at least this fraction of the highest. The Hann window's highest side lobe is
/// 0.027 (-31.5 dB).
const MIN_PEAK: f64 = 0.05;
const MAX_PEAKS: usize = 12;

pub struct Spectrum {
    /// Amplitude k is at the angular frequency `k * resolution`.
    pub resolution: f64,
    pub amplitudes: Vec<f64>,
    /// The angular frequency of which one period fills the record.
    lowest: f64,
}

#[derive(Debug, Clone, Copy, serde::Serialize, schemars::JsonSchema)]
pub struct Peak {
    /// An angular frequency.
    pub omega: f64,
    pub height: f64,
}

impl Spectrum {
    /// The amplitude spectrum of a record, through a Hann window, less its static part, and padded
    /// so that peaks can be placed finely.
    pub fn new(values: &[f64], interval: f64, highest: f64) -> Self {
        let n = values.len() as f64;
        let window = |k: usize| (PI * (k as f64 + 0.5) / n).sin().powi(2) * 2.0 / n;
        let mean: f64 = values.iter().enumerate().map(|(k, value)| window(k) * value).sum();
        let mut bins: Vec<Complex64> =
            values.iter().enumerate().map(|(k, v)| (2.0 * window(k) * (v - mean)).into()).collect();
        bins.resize((4 * values.len()).next_power_of_two().max(64), Complex64::ZERO);
        Radix4::new(bins.len(), FftDirection::Forward).process(&mut bins);

        let resolution = TAU / (bins.len() as f64 * interval);
        let count = ((highest / resolution) as usize).min(bins.len() / 2);
        let amplitudes = bins[..count].iter().map(|bin| bin.norm()).collect();
        Self { resolution, amplitudes, lowest: TAU / (n * interval) }
    }

    /// Each local maximum, placed between bins by a parabola.
    fn maxima(&self) -> Vec<Peak> {
        let maximum = |(around, k): (&[f64], u32)| {
            let [low, top, high] = [around[0], around[1], around[2]];
            let place = f64::from(k) + (high - low) / (2.0 * (2.0 * top - low - high));
            (top > low && top >= high)
                .then_some(Peak { omega: place * self.resolution, height: top })
        };
        self.amplitudes.windows(3).zip(1..).filter_map(maximum).collect()
    }

    /// The peaks above `noise`, ascending. `shorter` is the spectrum of the record less its end.
    ///
    /// A wave that sets in part of the way through a record has side lobes, and where they are
    /// depends on the record's length. So a weak peak counts only if it is in both spectra.
    pub fn peaks(&self, shorter: &Self, noise: f64) -> Vec<Peak> {
        let tallest = self.amplitudes.iter().copied().fold(0.0, f64::max);
        let others = shorter.maxima();
        let is_peak = |&Peak { omega, height }: &Peak| {
            let is_in_both =
                others.iter().any(|other| (other.omega - omega).abs() < 0.2 * self.lowest);
            // A period must have passed twice over before it can be told from a drift.
            omega > 2.0 * self.lowest
                && height > noise.max(MIN_PEAK * tallest)
                && (is_in_both || height > tallest / 3.0)
        };
        let mut peaks: Vec<_> = self.maxima().into_iter().filter(is_peak).collect();
        peaks.sort_by(|a, b| b.height.total_cmp(&a.height));
        peaks.truncate(MAX_PEAKS);
        peaks.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        peaks
    }

    /// About how far out a peak may be placed, from its neighbours' tails.
    pub fn blur(&self) -> f64 {
        self.lowest / 50.0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_tones_over_a_static_field_give_two_peaks_with_their_amplitudes() {
        let dt = 0.05;
        let signal = |t: f64| 7.0 + 2.0 * (3.1 * t).sin() + 0.5 * (4.7 * t).cos();
        let record: Vec<_> = (0..1000).map(|k| signal(f64::from(k) * dt)).collect();
        let spectrum = Spectrum::new(&record, dt, 20.0);
        let peaks = spectrum.peaks(&Spectrum::new(&record[..800], dt, 20.0), 0.0);
        assert_eq!(peaks.len(), 2);
        for (peak, (omega, amplitude)) in peaks.iter().zip([(3.1, 2.0), (4.7, 0.5)]) {
            assert!((peak.omega - omega).abs() < spectrum.blur(), "{peak:?}");
            assert!((peak.height / amplitude - 1.0).abs() < 0.02, "{peak:?}");
        }
    }
}
