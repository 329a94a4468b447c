//! The resonances of a stack of lossless layers between two walls.
//!
//! In a layer Ez is A sin(phase), and the phase rises by n k d across it. The phase at the far wall therefore
//! rises with k, and passes each value that the wall allows just once (Sturm's theorem). So none is missed.

use std::f64::consts::{FRAC_PI_2, PI};

use super::layers::{End, Layers};
use crate::field::{Component, Field};
use crate::formula::Formula;
use crate::medium::BoundaryCondition;

/// Bisections of a wavenumber's bracket, which leave only round-off.
const BISECTIONS: usize = 64;

impl Layers {
    /// The phase at a wall, less any half turns: 0 where Ez vanishes, and a quarter turn where Hy does.
    fn wall_phase(&self, side: usize) -> Option<f64> {
        match self.ends[side] {
            End::Wall(BoundaryCondition::Pec) => Some(0.0),
            End::Wall(BoundaryCondition::Pmc) => Some(FRAC_PI_2),
            _ => None,
        }
    }

    /// The amplitude and the phase at the left face of each layer, and last at the right wall.
    fn shoot(&self, start: f64, k: f64) -> Vec<[f64; 2]> {
        let mut all = vec![[1.0, start]];
        for (layer, material) in self.materials.iter().enumerate() {
            let [amplitude, phase] = all[layer];
            let phase = phase + material.index() * k * (self.faces[layer + 1] - self.faces[layer]);
            // Ez and Hy = Y A cos(phase) are continuous, which keeps the phase in its quadrant.
            let ratio = self
                .materials
                .get(layer + 1)
                .map_or(1.0, |next| material.admittance() / next.admittance());
            let turns = (phase / PI).round() * PI;
            let (sine, cosine) = libm::sincos(phase - turns);
            all.push([
                amplitude * sine.hypot(ratio * cosine),
                turns + libm::atan2(sine, ratio * cosine),
            ]);
        }
        all
    }

    /// The wavenumber of a resonance, counted from 1. `None` if an end is open or a layer has loss.
    pub fn resonance(&self, number: u32) -> Option<f64> {
        let [start, end] = [self.wall_phase(0)?, self.wall_phase(1)?];
        if number == 0 || self.materials.iter().any(|material| material.sigma > 0.0) {
            return None;
        }
        let target = end + PI * f64::from(number - u32::from(end > start));
        let thicknesses = self.faces.windows(2).map(|faces| faces[1] - faces[0]);
        let optical_length: f64 =
            thicknesses.zip(&self.materials).map(|(d, material)| d * material.index()).sum();
        let mut bracket = [0.0, (target + PI * self.materials.len() as f64) / optical_length];
        for _ in 0..BISECTIONS {
            let middle = (bracket[0] + bracket[1]) / 2.0;
            bracket[usize::from(self.shoot(start, middle)[self.materials.len()][1] > target)] =
                middle;
        }
        Some(bracket[1])
    }

    /// A resonance as a standing wave. Ez starts at its peak, and its largest amplitude is 1.
    pub fn standing_wave(&self, number: u32) -> Option<Field> {
        let k = self.resonance(number)?;
        let starts = self.shoot(self.wall_phase(0)?, k);
        let largest = starts.iter().map(|[amplitude, _]| *amplitude).fold(0.0, f64::max);
        let pattern = |is_electric: bool| {
            let (stack, starts) = (self.clone(), starts.clone());
            Formula::of_place(move |p| {
                let layer = stack.layer_at(p.x);
                let ([amplitude, phase], material) = (starts[layer], stack.materials[layer]);
                let phase = phase + material.index() * k * (p.x - stack.faces[layer]);
                amplitude / largest
                    * if is_electric {
                        libm::sin(phase)
                    } else {
                        material.admittance() * libm::cos(phase)
                    }
            })
        };
        let phase = || Formula::time() * k;
        let e = pattern(true) * phase().map(libm::cos);
        let h = pattern(false) * phase().map(libm::sin);
        Some([(Component::Ez, e), (Component::Hy, h)].into_iter().collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::medium::Material;

    #[test]
    fn a_half_filled_cavity_meets_its_transcendental_equation_at_every_resonance() {
        let stack = Layers {
            faces: vec![0.0, 0.4, 1.0],
            materials: vec![Material { epsilon: 9.0, ..Material::VACUUM }, Material::VACUUM],
            ends: [End::Wall(BoundaryCondition::Pec); 2],
        };
        // tan(3 k a) / 3 + tan(k b) = 0, without its poles.
        let equation =
            |k: f64| (1.2 * k).sin() * (0.6 * k).cos() / 3.0 + (0.6 * k).sin() * (1.2 * k).cos();
        let found: Vec<_> = (1..=8).map(|number| stack.resonance(number).unwrap()).collect();
        assert!(found.iter().all(|&k| equation(k).abs() < 1e-13), "{found:?}");
        let samples: Vec<_> =
            (1..=10_000).map(|j| equation(1.0001 * found[7] * f64::from(j) / 1e4)).collect();
        assert_eq!(samples.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count(), 8);
    }
}
