//! A scene's response across a band: from one pulse, or from one frequency at a time.
//!
//! An [`Observer`] reduces the field to a few real numbers, its channels. Their phasors at a frequency come from
//! running Fourier transforms of a pulse, or from a solve at that frequency. The observer then turns those into the
//! response, so the two ways share everything but the solver.

mod backscatter;
mod moments;
mod ports;
mod pulse;
mod strip;

use curlscope_model::problem::plane_wave;
use curlscope_physics::Formula;
use nalgebra::Vector3;
use num_complex::Complex64;

use self::backscatter::Backscatter;
pub use self::moments::MomentSolve;
pub use self::ports::{PortLines, guide_end};
pub use self::pulse::{DECAY_DECIBELS, Transforms, pulse_for, transforms};
use self::strip::Strip;
use crate::time_loop::Simulation;

/// What becomes of a plane wave at one frequency.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Response {
    /// The shares of the incident power.
    Power { reflectance: f64, transmittance: f64 },
    /// The scattering width over the wavelength, back towards the source, in decibels.
    Backscatter(f64),
}

/// Something that reads a few real numbers off the field.
pub trait Observer {
    fn channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64>;
}

enum Kind {
    Strip(Strip),
    Backscatter(Backscatter),
}

/// Observes a scene whose one source is a plane wave. Its first channel is the source's own signal.
pub struct PlaneWaveObserver {
    signal: Formula,
    kind: Kind,
}

impl PlaneWaveObserver {
    /// `shortest` is the shortest wavelength of the band. The error is the reason that there is nothing to read.
    pub fn new(simulation: &mut Simulation, shortest: f64) -> Result<Self, String> {
        let (scene, domain) = (simulation.scene(), simulation.domain());
        let wave = scene.sources.iter().find_map(|source| plane_wave(scene, domain, source));
        let wave = wave.ok_or("there is no plane wave")?;
        if simulation.problem().is_partly_lit {
            return Err("the total-field region must hold everything that scatters".into());
        }
        let kind = match strip::axis(simulation, &wave) {
            Some(axis) => Kind::Strip(Strip::new(simulation, &wave, axis)?),
            None => Kind::Backscatter(Backscatter::new(simulation, &wave, shortest)?),
        };
        Ok(Self { signal: wave.signal.formula(), kind })
    }

    pub fn is_backscatter(&self) -> bool {
        matches!(self.kind, Kind::Backscatter(_))
    }

    /// The channels' phasors, for a simulation that is solved at one frequency.
    pub fn steady_phasors(&self, simulation: &mut Simulation) -> Vec<Complex64> {
        let signal = simulation.problem().signal;
        let [now, later] = [0.0, signal.map_or(0.0, |signal| signal.wavelength / 4.0)]
            .map(|t| self.field_channels(simulation, t));
        let of_field = now.into_iter().zip(later).map(|(now, later)| Complex64::new(now, -later));
        signal.map(|signal| signal.phasor()).into_iter().chain(of_field).collect()
    }

    fn field_channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64> {
        match &self.kind {
            Kind::Strip(strip) => strip.channels(simulation, t),
            Kind::Backscatter(backscatter) => backscatter.channels(simulation, t),
        }
    }

    /// The response at a wavelength, from the channels' phasors. They are divided by the source's own.
    pub fn response(&self, wavelength: f64, phasors: &[Complex64]) -> Response {
        let relative: Vec<_> = phasors[1..].iter().map(|phasor| phasor / phasors[0]).collect();
        match &self.kind {
            Kind::Strip(strip) => strip.response(wavelength, &relative),
            Kind::Backscatter(backscatter) => backscatter.response(wavelength, &relative),
        }
    }

    /// The exact response, for a stack of layers or a circular cylinder.
    pub fn exact(&self, wavelength: f64) -> Option<Response> {
        match &self.kind {
            Kind::Strip(strip) => strip.exact(wavelength),
            Kind::Backscatter(backscatter) => backscatter.exact(wavelength),
        }
    }

    /// The wavelength under which a strip's wave can leave at a slant, where an absorbing wall would reflect it.
    pub fn oblique_below(&self) -> Option<f64> {
        if let Kind::Strip(strip) = &self.kind { strip.oblique_below } else { None }
    }
}

impl Observer for PlaneWaveObserver {
    fn channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64> {
        [vec![self.signal.at(Vector3::zeros(), t)], self.field_channels(simulation, t)].concat()
    }
}
