//! The fields that plane waves and line currents would have if their medium filled the plane.

use nalgebra::Vector2;
use num_complex::Complex64;

use super::green::Green;
use super::problem::{LineCurrent, Wave};

/// A point is kept this many radians of phase from a line current, where the field is infinite.
const MIN_PHASE: f64 = 1e-12;

/// Ez and its gradient.
#[derive(Debug, Clone, Copy, Default)]
pub struct ScalarField {
    pub value: Complex64,
    pub gradient: [Complex64; 2],
}

/// The scalar product of a complex vector with a real one.
pub fn dot(a: [Complex64; 2], b: Vector2<f64>) -> Complex64 {
    a[0] * b.x + a[1] * b.y
}

#[derive(Debug, Clone)]
pub struct Sources {
    pub waves: Vec<Wave>,
    pub currents: Vec<LineCurrent>,
}

impl Sources {
    pub fn currents_in(&self, medium: usize) -> impl Iterator<Item = &LineCurrent> {
        self.currents.iter().filter(move |current| current.medium == medium)
    }

    /// The incident field in a medium, whose Green's function is `green`.
    pub fn field(&self, p: Vector2<f64>, medium: usize, green: &Green) -> ScalarField {
        let mut field = ScalarField::default();
        let k = green.k;
        for wave in self.waves.iter().filter(|_| medium == 0) {
            let value = wave.phasor * Complex64::cis(-k.re * wave.direction.dot(&p));
            field.value += value;
            for i in 0..2 {
                field.gradient[i] -= Complex64::I * k * wave.direction[i] * value;
            }
        }
        // Ez = -j omega mu Jz G - (K x z) . grad G.
        for current in self.currents_in(medium) {
            let r = p - current.at;
            let distance = r.norm().max(MIN_PHASE / green.quadrature.wavenumber);
            let [g, gradient] = green.at(distance);
            let (monopole, dipole) = (green.j_omega_mu * current.electric, dipole(current));
            field.value -= monopole * g + gradient * dot(dipole, r);
            // G's second derivatives follow from Helmholtz's equation.
            let radial = (k * k * g + 2.0 * gradient) * dot(dipole, r) / (distance * distance);
            for i in 0..2 {
                field.gradient[i] += (radial - monopole * gradient) * r[i] - gradient * dipole[i];
            }
        }
        field
    }

    /// The far-field amplitude of the line currents in the vacuum, towards a unit vector.
    pub fn far_field(&self, k: f64, towards: Vector2<f64>) -> Complex64 {
        let amplitude = |current: &LineCurrent| {
            let phase = Complex64::cis(k * towards.dot(&current.at));
            k / 4.0 * (dot(dipole(current), towards) - current.electric) * phase
        };
        self.currents_in(0).map(amplitude).sum()
    }
}

/// K x z, for the magnetic current K.
fn dipole(current: &LineCurrent) -> [Complex64; 2] {
    [current.magnetic[1], -current.magnetic[0]]
}
