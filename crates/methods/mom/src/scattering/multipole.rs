//! Multipole expansions, by which a stretch of boundary's field is quick to find at many distant points.
//!
//! Outside a circle round its sources, an outgoing wave is a sum of c_n H_n(k r) exp(j n theta). The
//! coefficients come from a Fourier series of the field on that circle.

use std::f64::consts::TAU;

use curlscope_mesh::{Bounds, direction};
use nalgebra::Vector2;
use num_complex::Complex64;

use super::green::Green;
use super::incident::ScalarField;
use super::near_field::{Radiator, radiated};

/// A stretch has at most this many elements. With fewer than `MIN_ELEMENTS`, its expansion would save nothing.
const MAX_ELEMENTS: usize = 48;
const MIN_ELEMENTS: usize = 8;
/// The circle's radius, over the radius a that holds the sources.
const SEPARATION: f64 = 2.5;
/// The orders that are kept beyond |k| a. Each is about `SEPARATION` times smaller than the last, which leaves 1e-8.
const EXTRA_ORDERS: usize = 20;
/// The range of |k| r on the circle for which there is an expansion. Below it the Hankel functions overflow.
const ELECTRICAL_RADII: std::ops::Range<f64> = 1e-6..100.0;
/// In a lossy medium there is none if the field decays by more than this many nepers on the way to the circle.
const MAX_DECAY: f64 = 2.0;

/// The value, and the two components of the gradient. Each is an outgoing wave of its own.
type Components = [Complex64; 3];

struct Expansion {
    centre: Vector2<f64>,
    radius: f64,
    /// For each order n from 0, the coefficients of H_n cos(n theta) and of H_n sin(n theta).
    terms: Vec<[Components; 2]>,
}

/// Some consecutive elements of a boundary.
pub struct Stretch<'a> {
    radiators: &'a [Radiator],
    expansion: Option<Expansion>,
}

/// H_n(k r) / 4j for n = 0, 1, 2 and so on. The upward recurrence is stable.
fn hankel(green: &Green, r: f64) -> impl Iterator<Item = Complex64> {
    let ([value, slope], over_k) = (green.at(r), green.k.inv());
    let step = 2.0 * over_k / r;
    (1..).scan([value, -slope * r * over_k], move |pair, n: u32| {
        let [this, next] = *pair;
        *pair = [next, next * step * f64::from(n) - this];
        Some(this)
    })
}

impl Expansion {
    fn new(radiators: &[Radiator], green: &Green) -> Option<Self> {
        let middle = |radiator: &Radiator| radiator.element.start + radiator.element.middle.offset;
        let centre = Bounds::of(radiators.iter().map(middle)).centre();
        let reach = |radiator: &Radiator| {
            (middle(radiator) - centre).norm() + radiator.element.length / 2.0
        };
        let inner = radiators.iter().map(reach).fold(0.0, f64::max);
        let radius = SEPARATION * inner;
        if radiators.len() < MIN_ELEMENTS
            || !ELECTRICAL_RADII.contains(&(green.k.norm() * radius))
            || green.k.im.abs() * radius > MAX_DECAY
        {
            return None;
        }
        let orders = (green.k.norm() * inner) as usize + EXTRA_ORDERS;
        let count = 2 * orders;
        let angle = |sample: usize| TAU * sample as f64 / count as f64;
        let on_circle = |sample: usize| {
            let field = radiated(radiators, green, centre + radius * direction(angle(sample)));
            [field.value, field.gradient[0], field.gradient[1]]
        };
        let samples: Vec<Components> = (0..count).map(on_circle).collect();
        let term = |(n, on_rim): (usize, Complex64)| {
            let scale = if n == 0 { 1.0 } else { 2.0 } / count as f64 * on_rim.finv();
            let mut term = [Components::default(); 2];
            for (sample, components) in samples.iter().enumerate() {
                let turned = direction(angle(n * sample));
                for k in 0..3 {
                    term[0][k] += scale * turned.x * components[k];
                    term[1][k] += scale * turned.y * components[k];
                }
            }
            term
        };
        Some(Self {
            centre,
            radius,
            terms: (0..orders).zip(hankel(green, radius)).map(term).collect(),
        })
    }

    /// The field at a point. `None` inside the circle.
    fn at(&self, green: &Green, p: Vector2<f64>) -> Option<ScalarField> {
        let offset = p - self.centre;
        let r = Some(offset.norm()).filter(|&r| r >= self.radius)?;
        let (step, mut turned) = (Complex64::new(offset.x, offset.y) / r, Complex64::ONE);
        let mut sums = Components::default();
        for ([even, odd], radial) in self.terms.iter().zip(hankel(green, r)) {
            for k in 0..3 {
                sums[k] += radial * (even[k] * turned.re + odd[k] * turned.im);
            }
            turned *= step;
        }
        Some(ScalarField { value: sums[0], gradient: [sums[1], sums[2]] })
    }
}

impl<'a> Stretch<'a> {
    /// Divides a medium's boundary into stretches. Each ends where the next element does not adjoin it.
    pub fn all(radiators: &'a [Radiator], green: &Green) -> Vec<Self> {
        let adjoins = |a: &Radiator, b: &Radiator| {
            (a.element.start - b.element.start).norm() < 2.0 * (a.element.length + b.element.length)
        };
        let stretches = radiators.chunk_by(adjoins).flat_map(|chain| chain.chunks(MAX_ELEMENTS));
        stretches
            .map(|radiators| Self { radiators, expansion: Expansion::new(radiators, green) })
            .collect()
    }

    /// The whole boundary as one stretch, with no expansion. That is quickest for a few points.
    pub fn whole(radiators: &'a [Radiator]) -> Self {
        Self { radiators, expansion: None }
    }

    pub fn radiated(&self, green: &Green, p: Vector2<f64>) -> ScalarField {
        let expanded = self.expansion.as_ref().and_then(|expansion| expansion.at(green, p));
        expanded.unwrap_or_else(|| radiated(self.radiators, green, p))
    }
}
