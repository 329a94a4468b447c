//! A plane wave on a circular cylinder: the Mie series.

use nalgebra::Vector2;
use num_complex::Complex64;

use super::bessel::{first_kind, hankel};
use super::{Phasors, PlaneWave, phasors, quarter_turn, sum};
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
    /// A dielectric, which must be lossless.
    Dielectric(Material),
}

#[derive(Debug, Clone)]
pub struct Cylinder {
    wave: PlaneWave,
    centre: Vector2<f64>,
    radius: f64,
    body: Body,
    /// The dielectric's material, replaced by its dual in TE.
    filling: Option<Material>,
    /// The coefficients of Hn(kr) cos(n angle) outside, and of Jn(index kr) cos(n angle) inside.
    terms: Vec<[Complex64; 2]>,
}

impl Cylinder {
    pub fn new(wave: PlaneWave, centre: Vector2<f64>, radius: f64, body: Body) -> Self {
        let polarisation = wave.polarisation;
        let x = wave.signal.omega() * radius;
        let filling = if let Body::Dielectric(m) = body {
            Some(polarisation.material_as_tm(&m))
        } else {
            None
        };
        let at_centre = wave.steady()(centre)[2];
        let term = |(n, [h, dh]): (i32, [Complex64; 2])| {
            let incident = at_centre * (-Complex64::I).powi(n) * if n == 0 { 1.0 } else { 2.0 };
            let [j, dj] = first_kind(n, x);
            // Just outside the surface, the field and its radial derivative are in the ratio
            // `value` : `slope`.
            let [value, slope] = match (body, filling) {
                (_, Some(m)) => {
                    let [value, slope] = first_kind(n, m.index() * x);
                    [value, slope * m.admittance()]
                }
                (Body::Conductor(wall), _)
                    if polarisation.wall_as_tm(wall) == BoundaryCondition::Pec =>
                {
                    [0.0, 1.0]
                }
                _ => [1.0, 0.0],
            };
            let denominator = h * slope - dh * value;
            [
                incident * (dj * value - j * slope) / denominator,
                incident * (h * dj - dh * j) / denominator,
            ]
        };
        let count = (x + 4.0 * x.cbrt() + 8.0).min(MAX_TERMS) as i32;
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
                          medium: Material| {
                sum(self.terms.iter().zip(radial).zip(0..).map(|((term, [value, slope]), n)| {
                    let (sin, cos) = libm::sincos(f64::from(n) * angle);
                    let along_r = term[side] * slope * k * medium.index() * cos;
                    let around = -term[side] * value * f64::from(n) * sin / r;
                    let gradient =
                        [0, 1].map(|i| along_r * outwards[i] + around * quarter_turn(outwards)[i]);
                    phasors(term[side] * value * cos, gradient, (k * medium.mu).into())
                }))
            };
            match self.filling.filter(|_| r < self.radius) {
                Some(m) => series(
                    &mut (0..).map(|n| first_kind(n, m.index() * k * r).map(Into::into)),
                    1,
                    m,
                ),
                None => {
                    sum([incident(p), series(&mut hankel(k * r), 0, Material::VACUUM)].into_iter())
                }
            }
        }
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
