//! The standing waves of boxes and cylinders with PEC walls: a cross-section's mode, times a
//! whole number of half-waves along z.

use std::f64::consts::PI;

use super::cavity::{Cavity, Mode};
use crate::field::{Component, Field, Polarisation};
use crate::formula::Formula;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prism {
    pub section: Cavity,
    pub base: f64,
    pub height: f64,
}

impl Prism {
    /// The mode that is transverse magnetic, or transverse electric, to z. E starts at its peak.
    pub fn mode(&self, [m, n, p]: [u32; 3], polarisation: Polarisation) -> Option<Field> {
        let is_tm = polarisation == Polarisation::Tm;
        let mode: Mode = self.section.mode([m, n], is_tm).filter(|_| is_tm || p > 0)?;
        let kc = mode.wavenumber;
        let kz = PI * f64::from(p) / self.height;
        let base = self.base;
        let peak = mode.peak();
        let omega = kc.hypot(kz);
        // Each component of E and of its curl is a part of the section's pattern (its two derivatives, and its value),
        // a constant, and the sine or cosine of kz z.
        type Factors = (usize, f64, fn(f64) -> f64);
        let (sin, cos) = (libm::sin, libm::cos);
        let factors: [Factors; 6] = if is_tm {
            let (across, turning) = (-kz / (kc * kc), (omega / kc).powi(2));
            [
                (0, across, sin),
                (1, across, sin),
                (2, 1.0, cos),
                (1, turning, cos),
                (0, -turning, cos),
                (2, 0.0, cos),
            ]
        } else {
            [
                (1, -1.0 / kc, sin),
                (0, 1.0 / kc, sin),
                (2, 0.0, sin),
                (0, -kz / kc, cos),
                (1, -kz / kc, cos),
                (2, -kc, sin),
            ]
        };
        let formula = |k: usize| {
            let (part, constant, along) = factors[k];
            if constant == 0.0 {
                return Formula::constant(0.0);
            }
            let across = mode.part(part) * (constant / peak);
            let phase = Formula::time() * omega;
            let time =
                if k < 3 { phase.map(libm::cos) } else { phase.map(libm::sin) * (-1.0 / omega) };
            across * Formula::of_place(move |at| kz * (at.z - base)).map(along) * time
        };
        Some(Component::MAXWELL.into_iter().zip((0..6).map(formula)).collect())
    }

    /// The lowest wavenumbers, with repeats.
    pub fn spectrum(&self, count: usize) -> Vec<f64> {
        let family = |is_tm: bool| {
            self.section.spectrum(count, is_tm).into_iter().flat_map(move |mode| {
                (usize::from(!is_tm)..=count)
                    .map(move |p| mode.wavenumber.hypot(PI * p as f64 / self.height))
            })
        };
        let mut all: Vec<_> = family(true).chain(family(false)).collect();
        all.sort_unstable_by(f64::total_cmp);
        all.truncate(count);
        all
    }
}
