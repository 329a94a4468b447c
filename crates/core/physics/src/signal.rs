//! How a source varies in time: amplitude x envelope(t) x sin(omega (t - centre) + phase).

use std::f64::consts::TAU;

use num_complex::Complex64;

use crate::formula::Formula;

/// Frequencies whose relative difference is under this are the same. It is a margin over round-off.
const SAME_FREQUENCY: f64 = 1e-9;
/// When a pulse peaks, in units of its full width at 1/e. It then starts from exp(-3.8²) = 5e-7 of
/// its amplitude.
const PULSE_DELAY: f64 = 1.9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Envelope {
    /// Rises smoothly from 0 to 1 over this many periods.
    Ramp(f64),
    /// Constant: the signal has always been on.
    Steady,
    /// A Gaussian that stays above 1/e for this many periods.
    Pulse(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Signal {
    /// The wavelength in vacuum. As c = 1, it is the period too.
    pub wavelength: f64,
    pub amplitude: f64,
    pub phase: f64,
    pub envelope: Envelope,
}

impl Signal {
    pub fn omega(&self) -> f64 {
        TAU / self.wavelength
    }

    pub fn is_continuous(&self) -> bool {
        matches!(self.envelope, Envelope::Ramp(_) | Envelope::Steady)
    }

    /// Whether two signals have one frequency, to within rounding.
    pub fn is_in_tune_with(&self, other: &Self) -> bool {
        (self.wavelength / other.wavelength - 1.0).abs() < SAME_FREQUENCY
    }

    /// When a continuous signal has reached its full amplitude, or a pulse has passed.
    pub fn start_up(&self) -> f64 {
        match self.envelope {
            Envelope::Ramp(periods) => periods * self.wavelength,
            Envelope::Steady => 0.0,
            Envelope::Pulse(_) => 2.0 * self.centre(),
        }
    }

    /// The integral of a pulse's envelope over time.
    pub fn pulse_area(&self) -> Option<f64> {
        let Envelope::Pulse(periods) = self.envelope else { return None };
        Some(std::f64::consts::PI.sqrt() * periods * self.wavelength / 2.0)
    }

    /// The time at which a pulse peaks; zero for a continuous signal.
    fn centre(&self) -> f64 {
        if let Envelope::Pulse(periods) = self.envelope {
            PULSE_DELAY * periods * self.wavelength
        } else {
            0.0
        }
    }

    /// The complex amplitude: the signal is the envelope times Re(phasor exp(j omega t)).
    pub fn phasor(&self) -> Complex64 {
        -Complex64::I
            * Complex64::from_polar(self.amplitude, self.phase - self.omega() * self.centre())
    }

    pub fn envelope(&self) -> Formula {
        let time = Formula::time() + Formula::constant(-self.centre());
        match self.envelope {
            Envelope::Ramp(periods) => (time * (1.0 / (periods * self.wavelength))).map(|s| {
                let s = s.clamp(0.0, 1.0);
                s * s * s * (10.0 + s * (6.0 * s - 15.0))
            }),
            Envelope::Steady => Formula::constant(1.0),
            Envelope::Pulse(periods) => {
                (time * (2.0 / (periods * self.wavelength))).map(|s| libm::exp(-s * s))
            }
        }
    }

    pub fn formula(&self) -> Formula {
        let phase = Formula::time() * self.omega() + Formula::constant(self.phasor().arg());
        self.envelope() * phase.map(libm::cos) * self.phasor().norm()
    }
}
