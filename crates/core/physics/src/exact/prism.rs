//! The standing waves of boxes and cylinders with PEC walls: a cross-section's mode, times a
//! whole number of half-waves along z.

use std::f64::consts::PI;
use std::rc::Rc;

use nalgebra::Vector3;

use super::cavity::{Cavity, Mode};
use super::quarter_turn;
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
        // E and its curl, as a function of position.
        let pattern = Rc::new(move |at: Vector3<f64>| {
            let (value, gradient) = mode.pattern(at.xy());
            let value = value / peak;
            let gradient = gradient / peak;
            let (sin, cos) = libm::sincos(kz * (at.z - base));
            if is_tm {
                let curl = -quarter_turn(gradient) * cos * (omega / kc).powi(2);
                [(-gradient * sin * kz / (kc * kc)).push(value * cos), curl.push(0.0)]
            } else {
                [
                    (quarter_turn(gradient) * sin / kc).push(0.0),
                    (-gradient * cos * kz / kc).push(-kc * value * sin),
                ]
            }
        });
        let formula = |k: usize| {
            let pattern = pattern.clone();
            let phase = Formula::time() * omega;
            let time =
                if k < 3 { phase.map(libm::cos) } else { phase.map(libm::sin) * (-1.0 / omega) };
            Formula::of_place(move |at| pattern(at)[k / 3][k % 3]) * time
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
