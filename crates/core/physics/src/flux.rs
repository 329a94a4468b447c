//! The coefficients of the upwind and centred fluxes, including beside a conductor whose skin is
//! thinner than a cell.
//!
//! The upwind flux treats a conductor as a lossless medium of admittance Y, and so lets a wave
//! through a thin plate of copper. But a cell of inradius r answers to the field on its face with a
//! current of about sigma r E. Where that is more than Y E, the flux takes sigma r as the cell's
//! admittance, and it tends to the flux of a PEC wall as sigma grows. The material itself is not
//! changed.

use crate::medium::Material;

/// A cell's admittance.
#[derive(Debug, Clone, Copy)]
pub struct Admittance {
    /// Y = sqrt(epsilon / mu), which ignores the conductivity.
    clear: f64,
    /// max(Y, sigma r), which the flux uses.
    met: f64,
}

impl Admittance {
    pub fn new(material: &Material, inradius: f64) -> Self {
        let clear = material.admittance();
        Self { clear, met: clear.max(material.sigma * inradius) }
    }

    pub fn is_metal(self) -> bool {
        self.met > self.clear
    }
}

/// A numerical flux, as a weighted mean of the two sides plus penalties on the jumps between them:
///
/// ```text
/// E* - EL = far [E] + on_t [T]        T* - TL = (1 - far) [T] + on_e [E]
/// ```
///
/// It gains no energy, whatever `weight` is, as long as the penalties are not negative.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mixing<T = f64> {
    pub far: T,
    pub on_t: T,
    pub on_e: T,
}

impl Mixing {
    /// The upwind flux. Between lossless media it is the exact solution of the Riemann problem.
    pub fn upwind(left: Admittance, right: Admittance) -> Self {
        let sum = left.met + right.met;
        // Inside metal, a larger penalty would be too fast for an explicit step.
        let on_e = (left.met * (right.met / sum)).min(left.clear.max(right.clear));
        Self { far: right.met / sum, on_t: 1.0 / sum, on_e }
    }

    pub fn centred(left: Admittance, right: Admittance) -> Self {
        let far =
            if left.is_metal() || right.is_metal() { Self::upwind(left, right).far } else { 0.5 };
        Self { far, on_t: 0.0, on_e: 0.0 }
    }

    /// The same flux with E and H exchanged.
    pub fn dual(self) -> Self {
        Self { far: 1.0 - self.far, on_t: self.on_e, on_e: self.on_t }
    }
}
