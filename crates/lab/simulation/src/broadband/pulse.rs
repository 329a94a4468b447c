//! Runs one pulse until it has died away, with a running discrete Fourier transform (DFT) at each frequency.

use std::f64::consts::TAU;

use curlscope_scene::SignalSpec;
use curlscope_solvers as solvers;
use num_complex::Complex64;

use super::Observer;
use crate::time_loop::Simulation;

/// The run ends once the energy has fallen this far below its peak.
pub const DECAY_DECIBELS: f64 = 80.0;
/// The pulse's spectrum at the ends of the band, over its peak.
const EDGE_AMPLITUDE: f64 = 0.1;
/// A wave at a guide's cut-off never leaves, so the spectrum is made this small there, as far as that leaves
/// `LEAST_EDGE_AMPLITUDE` at the ends of the band.
const CUT_OFF_AMPLITUDE: f64 = 1e-4;
const LEAST_EDGE_AMPLITUDE: f64 = 0.01;
/// The range of the pulse's length, in periods. A shorter one would reach far past the band.
const PERIODS: [f64; 2] = [1.0, 12.0];
/// The field is sampled this many times in the shortest period, so that nothing of the pulse aliases into the band.
const SAMPLES_IN_PERIOD: f64 = 5.0;
/// The run is given up after this many times the least that it could take, or after about this many updates of a
/// triangle, whichever comes first.
const MAX_LENGTHENING: f64 = 200.0;
const MAX_WORK: f64 = 2e9;
/// Energy may linger outside the band, at a cut-off or in a static field. The run also ends if it is this far
/// down, and no transform has changed by `STEADY` while the run grew by half.
const LINGERING_DECIBELS: f64 = 40.0;
const STEADY: f64 = 3e-4;
/// A transform's change is taken against no less than this share of the largest in the band.
const NEGLIGIBLE: f64 = 1e-3;

/// A pulse that covers some wavelengths, and has next to nothing at a longer `cut_off`.
pub fn pulse_for(wavelengths: &[f64], cut_off: Option<f64>) -> SignalSpec {
    let [low, high] = [f64::min, f64::max].map(|pick| {
        wavelengths.iter().map(|wavelength| 1.0 / wavelength).reduce(pick).unwrap_or(1.0)
    });
    let centre = low.midpoint(high);
    // The spectrum of a pulse of P periods is exp(-(pi P (f - centre) / (2 centre))²).
    let periods_for = |frequency: f64, amplitude: f64| {
        4.0 * centre * (-amplitude.ln()).sqrt() / (TAU * (frequency - centre).abs())
    };
    let for_cut_off =
        cut_off.map_or(0.0, |wavelength| periods_for(1.0 / wavelength, CUT_OFF_AMPLITUDE));
    let periods = periods_for(low, EDGE_AMPLITUDE)
        .max(for_cut_off.min(periods_for(low, LEAST_EDGE_AMPLITUDE)));
    SignalSpec {
        pulse: Some(periods.clamp(PERIODS[0], PERIODS[1])),
        ..SignalSpec::continuous(1.0 / centre)
    }
}

pub struct Transforms {
    /// For each wavelength, the transform of each channel.
    pub phasors: Vec<Vec<Complex64>>,
    /// For each wavelength, the share by which those changed in the last third of the run or more.
    pub drift: Vec<f64>,
    /// How far the energy had fallen below its peak, when the run ended.
    pub decibels: f64,
    pub time: f64,
}

fn drift(now: &[Vec<Complex64>], before: &[Vec<Complex64>]) -> Vec<f64> {
    let norm = |values: &mut dyn Iterator<Item = Complex64>| {
        values.map(|value| value.norm_sqr()).sum::<f64>().sqrt()
    };
    let sizes: Vec<_> = now.iter().map(|channels| norm(&mut channels.iter().copied())).collect();
    let floor = NEGLIGIBLE * sizes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let change = |k: usize| {
        norm(&mut now[k].iter().zip(&before[k]).map(|(now, before)| now - before))
            / sizes[k].max(floor)
    };
    (0..now.len()).map(change).collect()
}

/// Steps a simulation whose source is a pulse, past its end time if need be. `progress` is told how many decibels the
/// energy has fallen. It stops early if the run blows up.
pub fn transforms(
    simulation: &mut Simulation,
    observer: &dyn Observer,
    wavelengths: &[f64],
    progress: &mut dyn FnMut(f64),
) -> Transforms {
    simulation.stop_recording();
    let (domain, dt) = (simulation.domain().clone(), simulation.dt());
    let shortest = wavelengths.iter().copied().fold(f64::INFINITY, f64::min);
    let stride = (shortest / SAMPLES_IN_PERIOD / dt).floor().max(1.0) as u64;
    // Until the pulse has crossed the domain, little energy may only mean that it has not yet met anything.
    let least = simulation.problem().signal.map_or(0.0, |signal| signal.start_up())
        + (domain.bounds[1] - domain.bounds[0]).norm();
    let work_in_step = solvers::of(&simulation.scene().method).cost(domain.dimension()).per_cell
        * domain.cells.count() as f64;
    let most = (MAX_LENGTHENING * least).min(MAX_WORK / work_in_step * dt).max(3.0 * least);

    let channels = observer.channels(simulation, 0.0).len();
    let mut phasors = vec![vec![Complex64::ZERO; channels]; wavelengths.len()];
    // The transforms at the last two checkpoints. Each is 1.5 times as late as the one before.
    let mut earlier = [phasors.clone(), phasors.clone()];
    let (mut checkpoint, mut peak) = (least, f64::MIN_POSITIVE);
    loop {
        (0..stride).for_each(|_| simulation.step());
        let t = simulation.time();
        let values = observer.channels(simulation, t);
        for (sums, wavelength) in phasors.iter_mut().zip(wavelengths) {
            let turn = Complex64::cis(-TAU * t / wavelength);
            sums.iter_mut().zip(&values).for_each(|(sum, value)| *sum += turn * value);
        }
        let energy =
            simulation.solver.as_time_stepping().map_or(0.0, |solver| solver.positive_energy(t));
        peak = peak.max(energy);
        let decibels = (10.0 * (peak / energy).log10()).min(2.0 * DECAY_DECIBELS);
        progress(if t > least { decibels.min(DECAY_DECIBELS) } else { 0.0 });
        let mut is_steady = false;
        if t >= checkpoint {
            is_steady = decibels > LINGERING_DECIBELS
                && drift(&phasors, &earlier[1]).iter().all(|&drift| drift < STEADY);
            earlier = [std::mem::take(&mut earlier[1]), phasors.clone()];
            checkpoint = 1.5 * t;
        }
        let has_died = t > least && decibels >= DECAY_DECIBELS;
        if has_died || is_steady || t > most || simulation.blow_up().is_some() {
            let drift =
                if has_died { vec![0.0; phasors.len()] } else { drift(&phasors, &earlier[0]) };
            return Transforms { phasors, drift, decibels, time: t };
        }
    }
}
