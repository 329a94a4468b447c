//! A plane wave on a circular cylinder: the Mie series.

use nalgebra::Vector2;
use num_complex::Complex64;

use super::bessel::{first_kind, hankel, scaled_first_kind};
use super::{Phasors, PlaneWave, phasors, quarter_turn, sum};
use crate::field::Polarisation;
use crate::medium::{BoundaryCondition, Material};
use crate::signal::Signal;

/// The most terms of the series, which bounds its cost. It needs about ka + 4 (ka)^(1/3).
const MAX_TERMS: f64 = 500.0;
/// A point is kept this fraction of the radius from the axis, where the gradient's formula is 0 /
/// 0.
const MIN_RADIUS: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Body {
    Conductor(BoundaryCondition),
    /// A dielectric, which may be lossy.
    Dielectric(Material),
}

/// A dielectric at one frequency, replaced by its dual in TE.
#[derive(Debug, Clone, Copy)]
struct Filling {
    index: Complex64,
    mu: Complex64,
}

impl Filling {
    fn new(material: &Material, wave: &PlaneWave) -> Self {
        let epsilon = Complex64::new(material.epsilon, -material.sigma / wave.signal.omega());
        let mu = if wave.polarisation == Polarisation::Tm { material.mu.into() } else { epsilon };
        Self { index: (epsilon * material.mu).sqrt(), mu }
    }
}

#[derive(Debug, Clone)]
pub struct Cylinder {
    wave: PlaneWave,
    centre: Vector2<f64>,
    radius: f64,
    body: Body,
    filling: Option<Filling>,
    /// The coefficients of Hn(kr) cos(n angle) outside, and inside of
    /// Jn(index kr) exp(-j index ka) cos(n angle), where a is the radius.
    terms: Vec<[Complex64; 2]>,
}

impl Cylinder {
    pub fn new(wave: PlaneWave, centre: Vector2<f64>, radius: f64, body: Body) -> Self {
        let polarisation = wave.polarisation;
        let x = wave.signal.omega() * radius;
        let count = (x + 4.0 * x.cbrt() + 8.0).min(MAX_TERMS) as i32;
        let filling = match body {
            Body::Dielectric(material) => Some(Filling::new(&material, &wave)),
            Body::Conductor(_) => None,
        };
        let inside = filling.map_or(Vec::new(), |m| scaled_first_kind(count as usize, m.index * x));
        let at_centre = wave.steady()(centre)[2];
        let term = |(n, [h, dh]): (i32, [Complex64; 2])| {
            let incident = at_centre * (-Complex64::I).powi(n) * if n == 0 { 1.0 } else { 2.0 };
            let [j, dj] = first_kind(n, x);
            // Just outside the surface, the field and its radial derivative are in the ratio
            // `value` : `slope`.
            let [value, slope] = match (body, filling) {
                (_, Some(m)) => {
                    let [value, slope] = inside[n as usize];
                    [value, slope * m.index / m.mu]
                }
                (Body::Conductor(wall), _)
                    if polarisation.wall_as_tm(wall) == BoundaryCondition::Pec =>
                {
                    [Complex64::ZERO, Complex64::ONE]
                }
                _ => [Complex64::ONE, Complex64::ZERO],
            };
            let denominator = h * slope - dh * value;
            [
                incident * (dj * value - j * slope) / denominator,
                incident * (h * dj - dh * j) / denominator,
            ]
        };
        let terms =
            (0..count).zip(hankel(x)).map(term).take_while(|t| t.iter().all(|c| c.is_finite()));
        Self { wave, centre, radius, body, filling, terms: terms.collect() }
    }

    /// The same cylinder under a wave of another wavelength.
    pub fn at_wavelength(&self, wavelength: f64) -> Self {
        let wave = PlaneWave { signal: Signal { wavelength, ..self.wave.signal }, ..self.wave };
        Self::new(wave, self.centre, self.radius, self.body)
    }

    /// The phasors of the total field, as a function of position.
    pub fn steady(self) -> impl Fn(Vector2<f64>) -> Phasors {
        let incident = self.wave.steady();
        let k = self.wave.signal.omega();
        move |p| {
            let outwards = (p - self.centre).try_normalize(0.0).unwrap_or(Vector2::x());
            let r = (p - self.centre).norm().max(MIN_RADIUS * self.radius);
            let ahead = self.wave.direction;
            let angle = ahead.perp(&outwards).atan2(ahead.dot(&outwards));
            let series = |radial: &mut dyn Iterator<Item = [Complex64; 2]>,
                          side: usize,
                          medium: Filling| {
                sum(self.terms.iter().zip(radial).zip(0..).map(|((term, [value, slope]), n)| {
                    let (sin, cos) = libm::sincos(f64::from(n) * angle);
                    let along_r = term[side] * slope * k * medium.index * cos;
                    let around = -term[side] * value * f64::from(n) * sin / r;
                    let gradient =
                        [0, 1].map(|i| along_r * outwards[i] + around * quarter_turn(outwards)[i]);
                    phasors(term[side] * value * cos, gradient, k * medium.mu)
                }))
            };
            match self.filling.filter(|_| r < self.radius) {
                Some(m) => {
                    let decay = (Complex64::I * m.index * k * (r - self.radius)).exp();
                    if decay == Complex64::ZERO {
                        return Phasors::default();
                    }
                    let radial = scaled_first_kind(self.terms.len(), m.index * k * r);
                    series(&mut radial.into_iter(), 1, m).map(|phasor| phasor * decay)
                }
                None => {
                    let vacuum = Filling { index: Complex64::ONE, mu: Complex64::ONE };
                    sum([incident(p), series(&mut hankel(k * r), 0, vacuum)].into_iter())
                }
            }
        }
    }

    /// The surface current of a conductor, at the point of it nearest to `p`, in the TM problem.
    /// On a Dirichlet wall it is the anticlockwise H, (dEz/dr) / (j omega); on a Neumann wall, Ez.
    pub fn surface_current(&self, p: Vector2<f64>) -> Complex64 {
        let (ahead, outwards) = (self.wave.direction, p - self.centre);
        let angle = ahead.perp(&outwards).atan2(ahead.dot(&outwards));
        let is_dirichlet = matches!(self.body, Body::Conductor(wall)
            if self.wave.polarisation.wall_as_tm(wall) == BoundaryCondition::Pec);
        // A conductor's inner coefficients are those of Ez, or of its derivative in kr.
        let term = |(term, n): (&[Complex64; 2], i32)| term[1] * (f64::from(n) * angle).cos();
        let sum: Complex64 = self.terms.iter().zip(0..).map(term).sum();
        if is_dirichlet { sum / Complex64::I } else { sum }
    }

    /// The far-field amplitude A(angle), where far away the scattered field is A H0(kr), up to a
    /// phase.
    pub fn far_field(&self, angle: f64) -> Complex64 {
        let angle = angle - self.wave.direction.y.atan2(self.wave.direction.x);
        let term = |(term, n): (&[Complex64; 2], i32)| {
            term[0] * Complex64::I.powi(n) * (f64::from(n) * angle).cos()
        };
        self.terms.iter().zip(0..).map(term).sum()
    }
}
