//! A boundary element: a segment's geometry, with its quadrature points.

use std::sync::LazyLock;

use curlscope_mesh::{Curve, Turning};
use curlscope_polynomial::gauss;
use nalgebra::Vector2;

/// The four-point Gauss rule on [0, 1].
pub static GAUSS_4: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss(4));
static GAUSS_2: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| gauss(2));

#[derive(Debug, Clone, Copy)]
pub struct QuadraturePoint {
    /// The fraction of the way along the element.
    pub s: f64,
    /// The position, relative to the element's start.
    pub offset: Vector2<f64>,
    /// The unit normal, to the right of the element.
    pub normal: Vector2<f64>,
    /// The weight in an integral over `s`.
    pub ds: f64,
    /// The weight in an integral over arc length.
    pub dl: f64,
}

impl QuadraturePoint {
    /// The two linear shape functions, which are 1 at the element's start and at its end.
    pub fn shapes(&self) -> [f64; 2] {
        [1.0 - self.s, self.s]
    }
}

/// A line or an arc, relative to its start, so that nearby points can be subtracted without
/// round-off. An arc is `tangent sin(sweep s) + inwards (1 - cos(sweep s))`, and a line `tangent s`.
#[derive(Debug, Clone, Copy)]
pub struct Path {
    tangent: Vector2<f64>,
    /// The vector from the start of an arc to its centre.
    inwards: Vector2<f64>,
    sweep: f64,
}

impl Path {
    fn new(curve: &Curve) -> Self {
        let (centre, sweep) = match *curve {
            Curve::Line(a, b) => {
                return Self { tangent: b - a, inwards: Vector2::zeros(), sweep: 0.0 };
            }
            Curve::Arc { centre, sweep, .. } => (centre, sweep),
            Curve::Elliptic { ellipse, sweep, .. } => (ellipse.centre, sweep),
        };
        let tangent = curve.tangent(0.0) * (curve.speed(0.0) / sweep);
        Self { tangent, inwards: centre - curve.at(0.0), sweep }
    }

    /// The offset from the start at `s`, and its derivative.
    pub fn at(&self, s: f64) -> [Vector2<f64>; 2] {
        if self.sweep == 0.0 {
            return [self.tangent * s, self.tangent];
        }
        let (half_sin, half_cos) = libm::sincos(self.sweep * s / 2.0);
        let (sin, versine) = (2.0 * half_sin * half_cos, 2.0 * half_sin * half_sin);
        let velocity = (self.tangent * (1.0 - versine) + self.inwards * sin) * self.sweep;
        [self.tangent * sin + self.inwards * versine, velocity]
    }

    /// This element's line or arc, with its start moved to `s`.
    pub fn starting_at(&self, s: f64) -> Self {
        if self.sweep == 0.0 {
            return *self;
        }
        let [offset, velocity] = self.at(s);
        Self { tangent: velocity / self.sweep, inwards: self.inwards - offset, ..*self }
    }

    pub fn point(&self, s: f64, ds: f64) -> QuadraturePoint {
        let [offset, velocity] = self.at(s);
        let speed = velocity.norm();
        QuadraturePoint { s, offset, normal: velocity.quarter_turn() / -speed, ds, dl: ds * speed }
    }
}

#[derive(Debug, Clone)]
pub struct Element {
    pub start: Vector2<f64>,
    pub path: Path,
    /// The offset from the start to the end.
    pub chord: Vector2<f64>,
    pub length: f64,
    /// The angle through which the element turns.
    pub turn: f64,
    /// The Gauss rules of one, two and four points.
    pub middle: QuadraturePoint,
    pub two_points: [QuadraturePoint; 2],
    pub four_points: [QuadraturePoint; 4],
}

impl Element {
    pub fn new(curve: &Curve) -> Self {
        let path = Path::new(curve);
        let point = |(s, ds): (f64, f64)| path.point(s, ds);
        let four_points = std::array::from_fn(|i| point(GAUSS_4[i]));
        Self {
            start: curve.at(0.0),
            path,
            chord: path.at(1.0)[0],
            length: four_points.iter().map(|point| point.dl).sum(),
            turn: curve.turn(),
            middle: path.point(0.5, 1.0),
            two_points: std::array::from_fn(|i| point(GAUSS_2[i])),
            four_points,
        }
    }

    /// The fraction along the element that is nearest to `offset`, which must be close to it.
    pub fn nearest(&self, offset: Vector2<f64>) -> f64 {
        // Gauss-Newton steps. One is exact on a line, and near an arc they converge quadratically.
        (0..if self.turn == 0.0 { 1 } else { 5 }).fold(0.5, |s, _| {
            let [at, velocity] = self.path.at(s);
            (s + (offset - at).dot(&velocity) / velocity.norm_squared()).clamp(0.0, 1.0)
        })
    }
}
