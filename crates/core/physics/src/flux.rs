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
    lossless: f64,
    /// max(Y, sigma r), which the flux uses.
    effective: f64,
}

impl Admittance {
    pub fn new(material: &Material, inradius: f64) -> Self {
        let lossless = material.admittance();
        Self { lossless, effective: lossless.max(material.sigma * inradius) }
    }

    pub fn is_metal(self) -> bool {
        self.effective > self.lossless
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
pub struct FluxCoefficients<T = f64> {
    pub weight: T,
    pub penalty_t: T,
    pub penalty_e: T,
}

impl FluxCoefficients {
    /// The upwind flux. Between lossless media it is the exact solution of the Riemann problem.
    pub fn upwind(left: Admittance, right: Admittance) -> Self {
        let sum = left.effective + right.effective;
        // Inside metal, a larger penalty would be too fast for an explicit step.
        let penalty_e =
            (left.effective * (right.effective / sum)).min(left.lossless.max(right.lossless));
        Self { weight: right.effective / sum, penalty_t: 1.0 / sum, penalty_e }
    }

    pub fn centred(left: Admittance, right: Admittance) -> Self {
        let weight = if left.is_metal() || right.is_metal() {
            Self::upwind(left, right).weight
        } else {
            0.5
        };
        Self { weight, penalty_t: 0.0, penalty_e: 0.0 }
    }

    /// A mixture of the centred flux, at `upwinding` 0, and the upwind one, at 1.
    pub fn blended(left: Admittance, right: Admittance, upwinding: f64) -> Self {
        let upwind = Self::upwind(left, right);
        Self {
            weight: upwinding * upwind.weight
                + (1.0 - upwinding) * Self::centred(left, right).weight,
            penalty_t: upwinding * upwind.penalty_t,
            penalty_e: upwinding * upwind.penalty_e,
        }
    }

    /// The flux of the dual problem, in which E and H change places.
    pub fn dual(self) -> Self {
        Self { weight: 1.0 - self.weight, penalty_t: self.penalty_e, penalty_e: self.penalty_t }
    }
}
