//! The perfectly matched layer (PML), as an anisotropic, dispersive material: the uniaxial PML of
//! Gedney (IEEE Trans. Antennas Propag. 44, 1996).
//!
//! Stretching x by sx = 1 + damping / (shift + d/dt), and y likewise, is the same as multiplying
//! epsilon and mu along x by sy / sx, along y by sx / sy, and along z by sx sy. Each factor is a
//! convolution in time, kept as one running sum. The system stays symmetric, and div B zero.

use curlscope_physics::Pml;
use nalgebra::Vector2;

/// One stretch factor, as a recursive convolution: y = x + c w, where dw/dt = x - r w, by the
/// trapezoidal rule.
#[derive(Clone, Copy)]
struct Factor {
    c: f64,
    keep: f64,
    take: f64,
    memory: f64,
}

impl Factor {
    /// The factor s if `power` is 1, and 1 / s if it is -1.
    fn new(damping: f64, power: f64, shift: f64, dt: f64) -> Self {
        let half = (shift + if power < 0.0 { damping } else { 0.0 }) * dt / 2.0;
        Self {
            c: power * damping,
            keep: (1.0 - half) / (1.0 + half),
            take: dt / 2.0 / (1.0 + half),
            memory: 0.0,
        }
    }

    fn peek(&self, x: f64) -> f64 {
        x + self.c * (self.memory + self.take * x)
    }

    fn advance(&mut self, x: f64) -> f64 {
        let y = self.peek(x);
        self.memory = self.keep * (self.memory + self.take * x) + self.take * x;
        y
    }
}

/// One DOF in the PML, with the memory of its two stretch factors.
#[derive(Clone, Copy)]
pub struct Stretched {
    pub unknown: usize,
    factors: [Factor; 2],
    /// The stretched value less the plain one, after the last step.
    pub excess: f64,
}

impl Stretched {
    /// A DOF at the point `at`, whose material is multiplied by sx and sy to the given `powers`.
    pub fn new(unknown: usize, pml: &Pml, at: Vector2<f64>, powers: Vector2<f64>, dt: f64) -> Self {
        let factors = [0, 1].map(|k| Factor::new(pml.damping(at)[k], powers[k], pml.shift, dt));
        Self { unknown, factors, excess: 0.0 }
    }

    /// The next stretched value will be `gain * x + history`.
    pub fn gain(&self) -> f64 {
        self.factors.iter().map(|factor| 1.0 + factor.c * factor.take).product()
    }

    pub fn history(&self) -> f64 {
        self.factors[1].peek(self.factors[0].peek(0.0))
    }

    pub fn advance(&mut self, x: f64) {
        let halfway = self.factors[0].advance(x);
        self.excess = self.factors[1].advance(halfway) - x;
    }
}

/// The DOFs of e and of b that lie in the PML.
#[derive(Clone, Default)]
pub struct Stretch {
    pub e: Vec<Stretched>,
    pub b: Vec<Stretched>,
}
