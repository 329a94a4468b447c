//! The ellipse `centre + a cos(angle) u + b sin(angle) v`, where u and v are its axes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::Vector2;

use crate::tolerance::TOLERANCE;
use crate::turning::{Turning, direction};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipse {
    pub centre: Vector2<f64>,
    /// The longer radius, then the shorter.
    pub radii: Vector2<f64>,
    /// The unit vector along the longer radius.
    pub axis: Vector2<f64>,
}

impl Ellipse {
    /// An ellipse whose first radius is turned by `angle` from the x axis. However it is written,
    /// it is held in one way, so that two which coincide have the same points at the same angles.
    pub fn new(centre: Vector2<f64>, radii: Vector2<f64>, angle: f64) -> Self {
        let angle = if radii.x >= radii.y { angle } else { angle + FRAC_PI_2 };
        Self {
            centre,
            radii: Vector2::new(radii.max(), radii.min()),
            axis: direction((angle + TOLERANCE).rem_euclid(PI) - TOLERANCE),
        }
    }

    pub fn at(&self, angle: f64) -> Vector2<f64> {
        self.centre + self.radii.component_mul(&direction(angle)).turned_by(&self.axis)
    }

    /// The derivative of [`Self::at`].
    pub fn velocity(&self, angle: f64) -> Vector2<f64> {
        self.radii.component_mul(&direction(angle).quarter_turn()).turned_by(&self.axis)
    }

    pub fn contains(&self, p: Vector2<f64>) -> bool {
        self.as_circle(p).norm_squared() < 1.0
    }

    pub fn distance(&self, p: Vector2<f64>) -> f64 {
        (self.at(self.nearest(p)) - p).norm()
    }

    /// Half the sides of the ellipse's bounding box.
    pub fn reach(&self) -> Vector2<f64> {
        let long = self.axis * self.radii.x;
        let short = self.axis.quarter_turn() * self.radii.y;
        long.zip_map(&short, |a, b| (a * a + b * b).sqrt())
    }

    pub(crate) fn is_same(&self, other: &Self) -> bool {
        [0.0, FRAC_PI_2, PI].iter().all(|&a| (self.at(a) - other.at(a)).norm() < TOLERANCE)
    }

    /// The direction of the outward normal. It grows steadily with the angle.
    pub(crate) fn heading(&self, angle: f64) -> f64 {
        let [a, b] = self.radii.into();
        let [cos, sin] = direction(angle).into();
        angle + libm::atan((a - b) * sin * cos / (b * cos * cos + a * sin * sin))
    }

    pub(crate) fn radius_of_curvature(&self, angle: f64) -> f64 {
        self.velocity(angle).norm().powi(3) / self.radii.product()
    }

    /// The angle of the point nearest to `p`, which is in the same quarter as `p`.
    pub(crate) fn nearest(&self, p: Vector2<f64>) -> f64 {
        let local = self.as_circle(p).component_mul(&self.radii);
        let is_past = |angle: f64| {
            let turn = direction(angle);
            let tangent = self.radii.component_mul(&turn.quarter_turn());
            (self.radii.component_mul(&turn) - local.abs()).dot(&tangent) > 0.0
        };
        let angle = bisect(0.0, FRAC_PI_2, is_past);
        if local.x < 0.0 { PI - angle } else { angle }.copysign(local.y)
    }

    /// The angles at which the ellipse reaches furthest along x and y.
    pub(crate) fn poles(&self) -> [f64; 4] {
        let [x, y] = [Vector2::x(), Vector2::y()].map(|towards| {
            let along = self.axis.dot(&towards);
            let across = self.axis.perp(&towards);
            libm::atan2(self.radii.y * across, self.radii.x * along)
        });
        [x, y, x + PI, y + PI]
    }

    /// Where the line through `a` and `b` crosses the ellipse, or else comes closest.
    pub(crate) fn on_line(&self, a: Vector2<f64>, b: Vector2<f64>) -> Vec<Vector2<f64>> {
        let start = self.as_circle(a);
        let along = self.as_circle(b) - self.as_circle(a);
        let middle = -start.dot(&along) / along.norm_squared();
        let depth = 1.0 - (start + along * middle).norm_squared();
        let closest = a.lerp(&b, middle);
        if depth <= 0.0 || self.distance(closest) < TOLERANCE / 2.0 {
            return vec![closest];
        }
        let half = depth.sqrt() / along.norm();
        vec![a.lerp(&b, middle - half), a.lerp(&b, middle + half)]
    }

    /// The points where this ellipse crosses or touches another.
    ///
    /// Going round this one, the other's level `|as_circle|² - 1` has at most four turning points.
    /// A touch is at one of them, and a crossing is between two.
    pub(crate) fn on_ellipse(&self, other: &Self) -> Vec<Vector2<f64>> {
        const SAMPLES: u32 = 360;
        if self.is_same(other) {
            return Vec::new();
        }
        let is_rising = |angle: f64| {
            let velocity = other.as_circle(other.centre + self.velocity(angle));
            other.as_circle(self.at(angle)).dot(&velocity) > 0.0
        };
        let mut turns = Vec::new();
        for k in 0..SAMPLES {
            // The offset keeps the samples off the axes, where turning points often are.
            let [from, to] = [k, k + 1].map(|k| 0.001 + TAU * f64::from(k) / f64::from(SAMPLES));
            if is_rising(from) != is_rising(to) {
                turns.push(bisect(from, to, |angle| is_rising(angle) == is_rising(to)));
            }
        }
        turns.extend(turns.first().map(|first| first + TAU));

        let touches = |angle: f64| other.distance(self.at(angle)) < TOLERANCE / 2.0;
        let is_inside = |angle: f64| other.contains(self.at(angle));
        let mut angles = Vec::new();
        for pair in turns.windows(2) {
            let from = pair[0];
            let to = pair[1];
            if touches(from) {
                angles.push(from);
            } else if !touches(to) && is_inside(from) != is_inside(to) {
                angles.push(bisect(from, to, |angle| is_inside(angle) == is_inside(to)));
            }
        }
        angles.into_iter().map(|angle| self.at(angle)).collect()
    }

    /// A point in the frame where the ellipse is the unit circle.
    fn as_circle(&self, p: Vector2<f64>) -> Vector2<f64> {
        let offset = p - self.centre;
        Vector2::new(self.axis.dot(&offset), self.axis.perp(&offset)).component_div(&self.radii)
    }
}

/// Where `is_past` turns true.
fn bisect(mut low: f64, mut high: f64, is_past: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..50 {
        let middle = low.midpoint(high);
        if is_past(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    low.midpoint(high)
}
