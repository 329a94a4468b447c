//! A plane wave in vacuum, alone or meeting a half-space.

use nalgebra::Vector2;
use num_complex::Complex64;

use super::{Phasors, harmonic, phasors};
use crate::field::{Field, Polarisation};
use crate::formula::Formula;
use crate::medium::Material;
use crate::signal::Signal;

/// The material that fills x > `from`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct HalfSpace {
    pub from: f64,
    pub material: Material,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PlaneWave {
    pub polarisation: Polarisation,
    pub signal: Signal,
    /// The unit vector along which the wave travels. It must have a positive x to meet a
    /// half-space.
    pub direction: Vector2<f64>,
    /// The point at which the scalar field equals the signal.
    pub origin: Vector2<f64>,
    pub half_space: Option<HalfSpace>,
}

/// One plane wave: scalar = amplitude exp(-j omega slowness . (p - origin)), for x within `span`.
#[derive(Clone, Copy)]
struct Part {
    amplitude: Complex64,
    slowness: [Complex64; 2],
    origin: Vector2<f64>,
    /// When the wave's front reaches `origin`.
    delay: f64,
    /// The medium's mu, or in TE its complex epsilon.
    mu: Complex64,
    span: [f64; 2],
}

impl Part {
    fn lag(&self, p: Vector2<f64>) -> Complex64 {
        self.slowness[0] * (p.x - self.origin.x)
            + self.slowness[1] * (p.y - self.origin.y)
            + self.delay
    }

    fn at(&self, omega: f64, p: Vector2<f64>) -> Phasors {
        if !(self.span[0]..self.span[1]).contains(&p.x) {
            return Phasors::default();
        }
        let scalar = self.amplitude * (-Complex64::I * omega * self.lag(p)).exp();
        phasors(scalar, self.slowness.map(|s| -Complex64::I * omega * s * scalar), omega * self.mu)
    }
}

impl PlaneWave {
    /// The incident, reflected and transmitted waves.
    fn parts(&self) -> Vec<Part> {
        let amplitude = self.signal.phasor();
        let [sx, sy] = self.direction.map(Complex64::from).into();
        let everywhere = [f64::NEG_INFINITY, f64::INFINITY];
        let mu = Complex64::ONE;
        let incident = Part {
            amplitude,
            slowness: [sx, sy],
            origin: self.origin,
            delay: 0.0,
            mu,
            span: everywhere,
        };
        let Some(HalfSpace { from, material }) = self.half_space else { return vec![incident] };

        // The transmitted wave is the root that decays with depth.
        let epsilon = Complex64::new(material.epsilon, -material.sigma / self.signal.omega());
        let root = (epsilon * material.mu - sy * sy).sqrt();
        let inside = if root.im > 0.0 { -root } else { root };
        let mu = if self.polarisation == Polarisation::Tm { material.mu.into() } else { epsilon };
        let reflection = (sx - inside / mu) / (sx + inside / mu);

        let origin = Vector2::new(from, self.origin.y);
        let incident = Part {
            origin,
            delay: incident.lag(origin).re,
            span: [everywhere[0], from],
            ..incident
        };
        let reflected = amplitude * reflection;
        let transmitted = amplitude * (1.0 + reflection);
        vec![
            incident,
            Part { amplitude: reflected, slowness: [-sx, sy], ..incident },
            Part {
                amplitude: transmitted,
                slowness: [inside, sy],
                mu,
                span: [from, everywhere[1]],
                ..incident
            },
        ]
    }

    /// The field once the wave has been on for a long time.
    pub fn steady(&self) -> impl Fn(Vector2<f64>) -> Phasors + use<> {
        let parts = self.parts();
        let omega = self.signal.omega();
        move |p| super::sum(parts.iter().map(|part| part.at(omega, p)))
    }

    /// The field with its envelope, which travels with each part.
    pub fn field(&self) -> Field {
        let omega = self.signal.omega();
        let of_part = |part: Part| {
            let retarded = Formula::time() + Formula::of_place(move |p| -part.lag(p.xy()).re);
            let envelope = self.signal.envelope().at_time(retarded);
            let carrier = harmonic(self.polarisation, omega, move |p| part.at(omega, p));
            carrier
                .formulas()
                .map(|(c, formula)| (c, formula * envelope.clone()))
                .collect::<Vec<_>>()
        };
        self.parts().into_iter().flat_map(of_part).collect()
    }
}
