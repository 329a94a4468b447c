//! The modes of rectangles, discs and annuli with one boundary condition all round.

use crate::formula::Formula;
use std::f64::consts::PI;

use nalgebra::Vector2;

use super::bessel::{WithSlope, first_kind, roots, second_kind};
use super::{harmonic, phasors, quarter_turn};
use crate::field::{Field, Polarisation};
use crate::medium::Material;

/// The search for a root kr starts no lower than this, to pass over the trivial root at zero.
const MIN_ROOT: f64 = 0.1;
/// The step of the search for roots, times the ring's width. Roots are about pi apart in these
/// units, so it is a wide margin.
const ROOT_SEARCH_STEP: f64 = 0.2;
/// A point is kept this fraction of the radius from the centre, where the gradient's formula is 0 /
/// 0.
const MIN_RADIUS: f64 = 1e-12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Cavity {
    Rectangle {
        min: Vector2<f64>,
        max: Vector2<f64>,
    },
    /// An annulus, or a disc if `inner` is zero.
    Ring {
        centre: Vector2<f64>,
        inner: f64,
        outer: f64,
    },
}

/// A cavity mode. In a rectangle, its numbers count half-waves along x and y. In a ring, the first
/// counts waves around it, and the second is which root of the radial equation, from 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mode {
    cavity: Cavity,
    pub numbers: [u32; 2],
    pub wavenumber: f64,
    /// Whether the scalar field is zero on the wall (Dirichlet), rather than its normal derivative
    /// (Neumann).
    is_dirichlet: bool,
}

impl Cavity {
    pub fn mode(&self, numbers: [u32; 2], is_dirichlet: bool) -> Option<Mode> {
        let [m, n] = numbers;
        let wavenumber = match *self {
            Self::Rectangle { min, max } => {
                let exists = if is_dirichlet { m > 0 && n > 0 } else { m + n > 0 };
                exists.then(|| {
                    (PI * Vector2::new(m.into(), n.into())).component_div(&(max - min)).norm()
                })
            }
            Self::Ring { inner, outer, .. } => {
                let at_rim =
                    |k: f64| radial(m, k, inner, outer, is_dirichlet)[usize::from(!is_dirichlet)];
                // The lowest root is past m / outer, and roots are about pi / width apart.
                let start = f64::from(m).max(MIN_ROOT) / outer;
                roots(at_rim, start, ROOT_SEARCH_STEP / (outer - inner))
                    .nth(n.checked_sub(1)? as usize)
            }
        }?;
        Some(Mode { cavity: *self, numbers, wavenumber, is_dirichlet })
    }

    /// The lowest modes, in order. A ring's degenerate modes, those that vary with angle, appear
    /// twice.
    pub fn spectrum(&self, count: usize, is_dirichlet: bool) -> Vec<Mode> {
        let mut modes: Vec<Mode> = Vec::new();
        for m in 0..=count as u32 {
            for mode in (0..=count as u32).filter_map(|n| self.mode([m, n], is_dirichlet)) {
                if modes.get(count).is_some_and(|last| mode.wavenumber > last.wavenumber) {
                    break;
                }
                let copies = if matches!(self, Self::Ring { .. }) && m > 0 { 2 } else { 1 };
                modes.extend([mode].repeat(copies));
                modes.sort_by(|a, b| a.wavenumber.total_cmp(&b.wavenumber));
            }
        }
        modes.truncate(count);
        modes
    }
}

/// The solution of Bessel's equation that meets the inner wall's condition, and its slope in kr.
fn radial(m: u32, k: f64, inner: f64, r: f64, is_dirichlet: bool) -> WithSlope {
    let m = m as i32;
    let condition = usize::from(!is_dirichlet);
    let j = first_kind(m, k * r);
    if inner == 0.0 {
        return j;
    }
    let y = second_kind(m, k * r);
    let at_wall = [first_kind(m, k * inner)[condition], second_kind(m, k * inner)[condition]];
    let mix = Vector2::from(at_wall).try_normalize(0.0).unwrap_or(Vector2::y());
    [0, 1].map(|d| j[d] * mix.y - y[d] * mix.x)
}

impl Mode {
    /// The standing wave in a lossless filling. The scalar field starts at its peak, which is 1.
    pub fn field(&self, polarisation: Polarisation, filling: &Material) -> Field {
        let mode = *self;
        let omega = self.wavenumber / filling.index();
        let omega_mu = omega * polarisation.material_as_tm(filling).mu;
        let scale = 1.0 / self.peak();
        harmonic(polarisation, omega, move |p| {
            let (value, gradient) = mode.pattern(p);
            let gradient = (gradient * scale).map(Into::into).into();
            phasors((value * scale).into(), gradient, omega_mu.into())
        })
    }

    pub(super) fn peak(&self) -> f64 {
        let Cavity::Ring { centre, inner, outer } = self.cavity else { return 1.0 };
        let along = (0..=1000).map(|k| inner + (outer - inner) * f64::from(k) / 1000.0);
        let values = along.map(|r| self.pattern(centre + Vector2::x() * r).0);
        values.fold(0.0, |peak: f64, value| if value.abs() > peak.abs() { value } else { peak })
    }

    /// The pattern's derivative along x or y, for `part` 0 or 1, or else its value. A rectangle's is a product of one
    /// function of each coordinate, which is quicker to sample on a grid.
    pub(super) fn part(self, part: usize) -> Formula {
        let Cavity::Rectangle { min, max } = self.cavity else {
            return Formula::of_place(move |at| {
                let (value, gradient) = self.pattern(at.xy());
                [gradient.x, gradient.y, value][part]
            });
        };
        let wave = |axis: usize| {
            let k = PI * f64::from(self.numbers[axis]) / (max - min)[axis];
            let phase = Formula::of_place(move |at| k * (at[axis] - min[axis]));
            match (self.is_dirichlet, part == axis) {
                (true, false) => phase.map(libm::sin),
                (true, true) => phase.map(libm::cos) * k,
                (false, false) => phase.map(libm::cos),
                (false, true) => phase.map(libm::sin) * -k,
            }
        };
        wave(0) * wave(1)
    }

    /// The scalar field and its gradient.
    pub(super) fn pattern(&self, p: Vector2<f64>) -> (f64, Vector2<f64>) {
        let [m, n] = self.numbers.map(f64::from);
        match self.cavity {
            Cavity::Rectangle { min, max } => {
                let k = (PI * Vector2::new(m, n)).component_div(&(max - min));
                let wave = |axis: usize| {
                    let (sin, cos) = libm::sincos(k[axis] * (p - min)[axis]);
                    if self.is_dirichlet { (sin, k[axis] * cos) } else { (cos, -k[axis] * sin) }
                };
                let (u, du) = wave(0);
                let (v, dv) = wave(1);
                (u * v, Vector2::new(du * v, u * dv))
            }
            Cavity::Ring { centre, inner, outer } => {
                let k = self.wavenumber;
                let r = (p - centre).norm().max(MIN_RADIUS * outer);
                let outwards = (p - centre).try_normalize(0.0).unwrap_or(Vector2::x());
                let [value, slope] = radial(self.numbers[0], k, inner, r, self.is_dirichlet);
                let (sin, cos) = libm::sincos(m * libm::atan2(outwards.y, outwards.x));
                (
                    value * cos,
                    outwards * k * slope * cos - quarter_turn(outwards) * m * value * sin / r,
                )
            }
        }
    }
}

#[cfg(test)]
mod tests;
