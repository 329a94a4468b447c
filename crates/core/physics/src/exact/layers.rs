//! A stack of uniform layers along x, driven at one frequency.
//!
//! Each layer holds a wave each way. Their reflection coefficients are carried in from the two ends, and their
//! amplitudes out from the source, so every exponential decays and a thick metal cannot overflow.

use num_complex::Complex64;

use super::Phasors;
use crate::medium::{BoundaryCondition, Material};
use crate::signal::Signal;

/// What a stack ends in.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum End {
    Wall(BoundaryCondition),
    /// The last layer goes on for ever, as a PML makes it seem to.
    Unbounded,
}

/// A signal on a plane, as an electric current Jz and a magnetic one Ky in proportion to it.
#[derive(Debug, Clone, Copy)]
pub struct CurrentSheet {
    pub at: f64,
    pub signal: Signal,
    pub electric: f64,
    pub magnetic: f64,
}

impl CurrentSheet {
    /// The pair of currents that launches a signal as Ez one way only, in vacuum. `direction` is 1 or -1.
    pub fn launching(signal: Signal, at: f64, direction: f64) -> Self {
        Self { at, signal, electric: -1.0, magnetic: direction }
    }

    /// Ez of the waves that a unit signal sends to the left and to the right, in a medium of some admittance.
    pub(super) fn waves(&self, admittance: Complex64) -> [Complex64; 2] {
        [-1.0, 1.0].map(|side| (side * self.magnetic - self.electric / admittance) / 2.0)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Layers {
    /// The faces of the layers, ascending. There is one more of them than of `materials`.
    pub faces: Vec<f64>,
    pub materials: Vec<Material>,
    pub ends: [End; 2],
}

/// A medium at one frequency.
#[derive(Clone, Copy)]
struct Wave {
    wavenumber: Complex64,
    admittance: Complex64,
}

impl Wave {
    fn new(material: &Material, omega: f64) -> Self {
        let index =
            (Complex64::new(material.epsilon, -material.sigma / omega) * material.mu).sqrt();
        Self { wavenumber: omega * index, admittance: index / material.mu }
    }

    fn delay(&self, distance: f64) -> Complex64 {
        (-Complex64::I * self.wavenumber * distance).exp()
    }
}

/// The reflection of Ez by an end, for a layer of this material and admittance.
pub(super) fn end_reflection(end: End, material: &Material, admittance: Complex64) -> Complex64 {
    match end {
        End::Wall(BoundaryCondition::Pec) => -Complex64::ONE,
        End::Wall(BoundaryCondition::Pmc) => Complex64::ONE,
        End::Wall(BoundaryCondition::Absorbing) => {
            (admittance - material.admittance()) / (admittance + material.admittance())
        }
        End::Unbounded => Complex64::ZERO,
    }
}

/// The layers on one side of a source, outwards from it.
struct Side {
    /// For each layer, its medium and the distances of its two faces from the source.
    layers: Vec<(Wave, [f64; 2])>,
    /// For each layer, the reflection coefficient at its far face.
    reflections: Vec<Complex64>,
}

impl Side {
    fn new(stack: &Layers, from: f64, side: usize, omega: f64) -> Self {
        let first = stack.layer_at(from);
        let indices: Vec<_> = if side == 0 {
            (0..=first).rev().collect()
        } else {
            (first..stack.materials.len()).collect()
        };
        let layer = |&k: &usize| {
            let near = if k == first { 0.0 } else { (stack.faces[k + 1 - side] - from).abs() };
            (Wave::new(&stack.materials[k], omega), [near, (stack.faces[k + side] - from).abs()])
        };
        let layers: Vec<_> = indices.iter().map(layer).collect();
        let last = layers.len() - 1;
        let at_end = end_reflection(
            stack.ends[side],
            &stack.materials[indices[last]],
            layers[last].0.admittance,
        );
        let mut this = Self { reflections: vec![at_end; layers.len()], layers };
        for k in (0..last).rev() {
            let (fresnel, beyond) = (this.fresnel(k), this.near_reflection(k + 1));
            this.reflections[k] = (fresnel + beyond) / (1.0 + fresnel * beyond);
        }
        this
    }

    /// The reflection by the face between layer k and the next, were the next unbounded.
    fn fresnel(&self, k: usize) -> Complex64 {
        let [own, next] = [k, k + 1].map(|k| self.layers[k].0.admittance);
        (own - next) / (own + next)
    }

    fn crossing(&self, k: usize) -> Complex64 {
        let (wave, [near, far]) = self.layers[k];
        wave.delay(far - near)
    }

    fn near_reflection(&self, k: usize) -> Complex64 {
        self.reflections[k] * self.crossing(k).powi(2)
    }

    /// The outgoing wave at the near face of each layer, given that at the source.
    fn amplitudes(&self, first: Complex64) -> Vec<Complex64> {
        let mut amplitudes = vec![first];
        for k in 1..self.layers.len() {
            let fresnel = self.fresnel(k - 1);
            let passed = (1.0 + fresnel) / (1.0 + fresnel * self.near_reflection(k));
            amplitudes.push(amplitudes[k - 1] * self.crossing(k - 1) * passed);
        }
        amplitudes
    }

    /// Ez at a distance from the source, and the H that carries its power outwards.
    fn field(&self, amplitudes: &[Complex64], distance: f64) -> [Complex64; 2] {
        let k =
            self.layers.partition_point(|(_, [_, far])| *far < distance).min(self.layers.len() - 1);
        let (wave, [near, far]) = self.layers[k];
        let outgoing = amplitudes[k] * wave.delay(distance - near);
        let returning = amplitudes[k]
            * self.crossing(k)
            * self.reflections[k]
            * wave.delay((far - distance).abs());
        [outgoing + returning, wave.admittance * (outgoing - returning)]
    }
}

impl Layers {
    /// The index of the layer that holds a place, or else of the nearest.
    pub(super) fn layer_at(&self, x: f64) -> usize {
        self.faces.partition_point(|&face| face <= x).clamp(1, self.materials.len()) - 1
    }

    /// The steady field of a sheet, as a function of x.
    pub fn steady(&self, sheet: CurrentSheet) -> impl Fn(f64) -> Phasors + use<> {
        let sides = [0, 1].map(|side| Side::new(self, sheet.at, side, sheet.signal.omega()));
        let sent =
            sheet.waves(sides[0].layers[0].0.admittance).map(|wave| wave * sheet.signal.phasor());
        let echoes = sides.each_ref().map(|side| side.near_reflection(0));
        let amplitudes = [0, 1].map(|side| {
            let leaving = sent[side] + echoes[1 - side] * sent[1 - side];
            sides[side].amplitudes(leaving / (1.0 - echoes[0] * echoes[1]))
        });
        // A sheet on the right end has all of the stack to its left.
        let is_at_right_end = sheet.at >= self.faces[self.materials.len()];
        move |x| {
            let side = usize::from(x >= sheet.at && !is_at_right_end);
            let [e, h] = sides[side].field(&amplitudes[side], (x - sheet.at).abs());
            [Complex64::ZERO, if side == 0 { h } else { -h }, e]
        }
    }

    /// The reflectance and the transmittance, for a wave that comes in at the left end, 0, or the right, 1.
    /// The layer there must be lossless. The transmittance is the power that leaves by the other end.
    pub fn power_shares(&self, wavelength: f64, entrance: usize) -> [f64; 2] {
        let [from, to] = [entrance, 1 - entrance].map(|end| self.faces[end * self.materials.len()]);
        let side = Side::new(self, from, 1 - entrance, std::f64::consts::TAU / wavelength);
        let [e, h] = side.field(&side.amplitudes(Complex64::ONE), (to - from).abs());
        [side.near_reflection(0).norm_sqr(), (e * h.conj()).re / side.layers[0].0.admittance.re]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lossy_slab_has_airys_reflectance_and_transmittance_from_either_side() {
        let glass = Material { epsilon: 4.0, mu: 1.0, sigma: 1.5 };
        let stack = Layers {
            faces: vec![0.0, 1.0, 1.3, 3.0],
            materials: vec![Material::VACUUM, glass, Material::VACUUM],
            ends: [End::Unbounded; 2],
        };
        let k = std::f64::consts::TAU / 0.9;
        let n = Complex64::new(4.0, -1.5 / k).sqrt();
        let g = (1.0 - n) / (1.0 + n);
        let p = (-2.0 * Complex64::I * k * n * 0.3).exp();
        let [r, t] = [g * (1.0 - p), (1.0 - g * g) * p.sqrt()]
            .map(|top| (top / (1.0 - g * g * p)).norm_sqr());
        for entrance in 0..2 {
            let [reflectance, transmittance] = stack.power_shares(0.9, entrance);
            assert!((reflectance - r).abs() < 1e-14 && (transmittance - t).abs() < 1e-14);
        }
    }
}
