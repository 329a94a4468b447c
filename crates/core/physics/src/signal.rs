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

    /// The constant part of the signal's integral over time, over the amplitude of its oscillating part.
    /// For a current, that is the charge that it leaves behind. By parts, it is the spectrum of the
    /// envelope's slope at the signal's own frequency.
    pub fn static_share(&self) -> f64 {
        let phase = Self { amplitude: 1.0, ..*self }.phasor().arg();
        match self.envelope {
            Envelope::Steady => 0.0,
            Envelope::Pulse(periods) => {
                let area = self.omega() * self.pulse_area().unwrap_or(0.0);
                (area * libm::exp(-(TAU * periods / 4.0).powi(2)) * libm::sin(self.phase)).abs()
            }
            Envelope::Ramp(periods) => {
                // The slope 30 s² (1 - s)² is symmetric, and its spectrum is 15 j₂(x) / x².
                let x = TAU * periods / 2.0;
                let (sin, cos) = libm::sincos(x);
                let spectrum = if x < 0.01 {
                    1.0
                } else {
                    15.0 * ((3.0 - x * x) * sin - 3.0 * x * cos) / x.powi(5)
                };
                (spectrum * libm::sin(x + phase)).abs()
            }
        }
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

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;

    #[test]
    fn the_static_share_is_what_integrating_the_signal_leaves() {
        for (envelope, phase) in [
            (Envelope::Ramp(1.0), 0.0),
            (Envelope::Ramp(0.3), 1.0),
            (Envelope::Ramp(3.0), 0.0),
            (Envelope::Pulse(0.8), 1.2),
        ] {
            let signal = Signal { wavelength: 2.0, amplitude: 1.0, phase, envelope };
            let (formula, dt) = (signal.formula(), 1e-3);
            let charges = (0..10_000).scan(0.0, |charge, k| {
                *charge += dt * formula.at(Vector3::zeros(), (f64::from(k) + 0.5) * dt);
                Some(*charge)
            });
            let over_last_period = charges.skip(8000).sum::<f64>() / 2000.0;
            let share = over_last_period.abs() * signal.omega();
            assert!((share - signal.static_share()).abs() < 1e-5, "{envelope:?}: {share}");
        }
    }
}
