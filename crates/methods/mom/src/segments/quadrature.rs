//! Quadrature on boundary elements, for kernels that are singular, oscillate or decay.
//!
//! A panel of an element is halved until the kernel is smooth across it, and then takes four Gauss
//! points. The relative error is about 1e-6.

use std::sync::LazyLock;

use curlscope_polynomial::gauss;
use nalgebra::Vector2;

use super::element::{Element, GAUSS_4, Path, QuadraturePoint};
use crate::Testing;

/// Four points suffice if the singularity is this many lengths from the panel's middle, and the
/// kernel's phase changes by at most this many radians across the panel.
const FOUR_POINT_DISTANCE: f64 = 1.4;
const FOUR_POINT_PHASE: f64 = 1.5;
/// The least distance and the greatest phase for which two Gauss points are enough. The phase also limits how far the element may turn.
const TWO_POINT_DISTANCE: f64 = 8.0;
const TWO_POINT_PHASE: f64 = 0.5;
/// The kernel's phase alone never cuts an element into more panels than this. It bounds the cost of
/// elements that are several wavelengths long, which no quadrature could make accurate.
const MAX_OSCILLATING_PANELS: f64 = 16.0;
/// Where the kernel has decayed, its errors matter less. The phase allowed across a panel grows by
/// this multiple over the kernel's reach.
const DECAYED_PHASE_GAIN: f64 = 10.0;
/// Halving towards a singularity stops at this fraction of the element.
const MIN_SHARE: f64 = 1e-9;
/// Where two elements touch, the outer integrand goes only as x ln x. Halving towards that point
/// stops at this fraction of the shorter element.
const TOUCHING_DISTANCE: f64 = 0.04;

/// A rule on [0, 1] for a logarithmic singularity at 0: Gauss's, after substituting s = t⁴.
static LOGARITHMIC: LazyLock<Vec<(f64, f64)>> = LazyLock::new(|| {
    gauss(8).into_iter().map(|(t, weight)| (t.powi(4), 4.0 * t.powi(3) * weight)).collect()
});

/// The quadrature for one kernel.
#[derive(Debug, Clone, Copy)]
pub struct Quadrature {
    /// The magnitude of the kernel's wavenumber.
    pub wavenumber: f64,
    /// The distance beyond which the kernel has decayed to nothing.
    pub reach: f64,
}

impl Quadrature {
    /// The quadrature for the logarithmic kernel of statics.
    pub const STATIC: Self = Self { wavenumber: 0.0, reach: f64::INFINITY };

    /// Whether two points suffice on an element whose middle is `distance` from the singularity.
    #[inline]
    pub fn is_distant(&self, element: &Element, distance: f64) -> bool {
        distance > TWO_POINT_DISTANCE * element.length
            && (self.wavenumber * element.length).max(2.0 * element.turn) < TWO_POINT_PHASE
    }

    /// Visits the points of a rule for an integrand whose nearest singularity is
    /// `distance(offset)` away from each offset along the element.
    #[inline]
    pub fn adaptive(
        &self,
        element: &Element,
        distance: impl Fn(Vector2<f64>) -> f64,
        mut visit: impl FnMut(&QuadraturePoint),
    ) {
        let from_middle = distance(element.middle.offset);
        let points = if self.is_distant(element, from_middle) {
            &element.two_points[..]
        } else if self.is_smooth(element.length, 1.0, from_middle) {
            &element.four_points[..]
        } else {
            return self.halve(&element.path, element.length, [0.0, 1.0], &distance, &mut visit);
        };
        points.iter().for_each(visit);
    }

    /// Visits the points of the outer integral, over `test`, of the field that `source` radiates.
    /// That field is smooth along `test`, except near the ends of `source`.
    #[inline]
    pub fn outer(
        &self,
        testing: Testing,
        test: &Element,
        source: &Element,
        mut visit: impl FnMut(&QuadraturePoint),
    ) {
        if testing == Testing::Point {
            return visit(&test.middle);
        }
        let start = source.start - test.start;
        let gap = (start + source.middle.offset - test.middle.offset).norm() - source.length / 2.0;
        if self.is_distant(test, gap) {
            return test.two_points.iter().for_each(visit);
        }
        let floor = TOUCHING_DISTANCE * test.length.min(source.length).min(1.0 / self.wavenumber);
        let ends = [start, start + source.chord].map(|end| {
            let is_touching =
                end.norm().min((end - test.chord).norm()) < floor * floor / test.length;
            (end, if is_touching { floor } else { 0.0 })
        });
        let distance = |offset: Vector2<f64>| {
            let [a, b] = ends.map(|(end, floor)| (offset - end).norm().max(floor));
            a.min(b)
        };
        self.adaptive(test, distance, visit);
    }

    /// Visits the points of the inner integral, over `source`, each with the vector R from it to
    /// the point `at` of `test`. For a self term, the two must be the same object.
    #[inline]
    pub fn inner(
        &self,
        test: &Element,
        at: &QuadraturePoint,
        source: &Element,
        mut visit: impl FnMut(&QuadraturePoint, Vector2<f64>),
    ) {
        if std::ptr::eq(test, source) {
            self.singular(source, at.s, &mut visit);
        } else {
            self.seen_from(test.start - source.start + at.offset, source, visit);
        }
    }

    /// Visits the points of an integral over `source`, each with the vector R from it to an
    /// observer, who is at `observer` from the element's start.
    #[inline]
    pub fn seen_from(
        &self,
        observer: Vector2<f64>,
        source: &Element,
        mut visit: impl FnMut(&QuadraturePoint, Vector2<f64>),
    ) {
        let distance = |offset: Vector2<f64>| (observer - offset).norm();
        self.adaptive(source, distance, |point| visit(point, observer - point.offset));
    }

    /// As [`Self::seen_from`], for an observer on the element itself, at the fraction `s`.
    fn singular(
        &self,
        element: &Element,
        s: f64,
        visit: &mut dyn FnMut(&QuadraturePoint, Vector2<f64>),
    ) {
        let path = element.path.starting_at(s);
        let mut shifted = |point: &QuadraturePoint| {
            visit(&QuadraturePoint { s: s + point.s, ..*point }, -point.offset);
        };
        let longest = FOUR_POINT_PHASE / (self.wavenumber * element.length).max(4.0 * element.turn);
        for end in [-s, 1.0 - s] {
            let near = end.clamp(-longest, longest);
            for &(t, weight) in LOGARITHMIC.iter() {
                shifted(&path.point(near * t, near.abs() * weight));
            }
            if near != end {
                self.halve(&path, element.length, [near, end], &|r| r.norm(), &mut shifted);
            }
        }
    }

    /// Whether four points suffice on a panel that is the fraction `share` of an element's length.
    #[inline]
    fn is_smooth(&self, length: f64, share: f64, distance: f64) -> bool {
        let panel = share * length;
        let is_near = distance < FOUR_POINT_DISTANCE * panel && share > MIN_SHARE;
        let decay = (distance - panel / 2.0).max(0.0) / self.reach;
        let oscillates = self.wavenumber * panel
            > FOUR_POINT_PHASE * (1.0 + DECAYED_PHASE_GAIN * decay)
            && decay < 1.0
            && panel * MAX_OSCILLATING_PANELS > length.min(self.reach);
        !is_near && !oscillates
    }

    fn halve(
        &self,
        path: &Path,
        length: f64,
        [from, to]: [f64; 2],
        distance: &dyn Fn(Vector2<f64>) -> f64,
        visit: &mut dyn FnMut(&QuadraturePoint),
    ) {
        let (middle, share) = (from.midpoint(to), (to - from).abs());
        if share > f64::EPSILON && !self.is_smooth(length, share, distance(path.at(middle)[0])) {
            self.halve(path, length, [from, middle], distance, visit);
            return self.halve(path, length, [middle, to], distance, visit);
        }
        for &(t, weight) in GAUSS_4.iter() {
            visit(&path.point(from + t * (to - from), weight * share));
        }
    }
}
