//! What a line current radiates in free space, and what a port launches in a guide.

use std::f64::consts::PI;

use nalgebra::Vector2;
use num_complex::Complex64;

use super::bessel::hankel;
use super::{Phasors, phasors, quarter_turn};
use crate::medium::Material;
use crate::signal::Signal;

/// A point is kept this many wavelengths from a line current, where the field is infinite.
const MIN_DISTANCE: f64 = 1e-9;

/// The phasors of a line current I, at `offset` from it: Ez = -(omega I / 4) H0(kr).
pub fn line_current(signal: &Signal, offset: Vector2<f64>) -> Phasors {
    let k = signal.omega();
    let r = offset.norm().max(MIN_DISTANCE * signal.wavelength);
    let [value, slope] =
        hankel(k * r).next().unwrap_or_default().map(|h| h * signal.phasor() * (-k / 4.0));
    phasors(value, (offset / r).map(|along| slope * k * along).into(), k.into())
}

/// A mode of the parallel-plate guide whose cross-section runs from `from` to `to`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GuideMode {
    pub from: Vector2<f64>,
    pub to: Vector2<f64>,
    /// The number of half-waves across the guide.
    pub number: u32,
    /// Whether the scalar field is zero on the plates (Dirichlet), rather than its normal
    /// derivative (Neumann).
    pub is_dirichlet: bool,
    /// The material in the guide, replaced by its dual in TE.
    pub filling: Material,
    pub signal: Signal,
}

impl GuideMode {
    pub fn width(&self) -> f64 {
        (self.from - self.to).norm()
    }

    /// The unit vector along the guide, to the right of the line from `from` to `to`.
    pub fn forwards(&self) -> Vector2<f64> {
        -quarter_turn((self.to - self.from).normalize())
    }

    /// Whether a port runs against the usual way, which is up, or else to the right. Ports that face each other
    /// do, and their modes must have the same sign all the same.
    pub fn is_reversed(&self) -> bool {
        (self.to - self.from).dot(&Vector2::new(0.3, 1.0)) < 0.0
    }

    /// The same mode at another wavelength.
    pub fn at_wavelength(&self, wavelength: f64) -> Self {
        Self { signal: Signal { wavelength, ..self.signal }, ..*self }
    }

    /// The distance forwards, and the fraction of the way across.
    pub fn coordinates(&self, p: Vector2<f64>) -> (f64, f64) {
        let offset = p - self.from;
        (offset.dot(&self.forwards()), offset.dot(&quarter_turn(self.forwards())) / self.width())
    }

    /// The mode's profile at a fraction of the way across, and its derivative in that fraction.
    pub fn profile(&self, across: f64) -> [f64; 2] {
        let k = PI * f64::from(self.number);
        let (sin, cos) = libm::sincos(k * across);
        if self.is_dirichlet { [sin, k * cos] } else { [cos, -k * sin] }
    }

    /// The square of the propagation constant, which is negative below cut-off.
    pub fn beta_squared(&self) -> f64 {
        (self.signal.omega() * self.filling.index()).powi(2)
            - (PI * f64::from(self.number) / self.width()).powi(2)
    }

    /// The current sheet, for a signal of 1, that launches the mode both ways with amplitude 1.
    pub fn sheet_strength(&self) -> f64 {
        -2.0 * self.beta_squared().abs().sqrt() / (self.signal.omega() * self.filling.mu)
    }

    pub fn steady(&self, p: Vector2<f64>) -> Phasors {
        let beta = Complex64::from(self.beta_squared()).sqrt().conj();
        let (along, across) = self.coordinates(p);
        let wave =
            self.signal.phasor() * beta.norm() / beta * (-Complex64::I * beta * along.abs()).exp();
        let [profile, slope] = self.profile(across);
        let forwards = -Complex64::I * beta * along.signum() * profile;
        let sideways = slope / self.width();
        let gradient = [0, 1].map(|i| {
            wave * (forwards * self.forwards()[i] + sideways * quarter_turn(self.forwards())[i])
        });
        phasors(wave * profile, gradient, (self.signal.omega() * self.filling.mu).into())
    }
}
