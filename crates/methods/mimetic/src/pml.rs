//! The perfectly matched layer (PML), as an anisotropic, dispersive material: the uniaxial PML of
//! Gedney (IEEE Trans. Antennas Propag. 44, 1996).
//!
//! Stretching x by sx = 1 + damping / (shift + d/dt), and y likewise, is the same as multiplying
//! epsilon and mu along x by sy / sx, along y by sx / sy, and along z by sx sy. Each factor is a
//! convolution in time, kept as one running sum. The system stays symmetric, and div B zero.

use curlscope_physics::Pml;
use curlscope_sparse::Matrix;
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

/// One value in the PML, with the memory of its two stretch factors. It is a DOF, or a component at a
/// quadrature point.
#[derive(Clone, Copy)]
pub struct Stretched {
    pub unknown: usize,
    factors: [Factor; 2],
    /// The stretched value less the plain one, after the last step.
    pub excess: f64,
}

impl Stretched {
    /// A value at the point `at`, whose material is multiplied by sx and sy to the given `powers`.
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

/// The part of e or b that the PML stretches. With P the `sampling` and W the `weights`, the field's
/// inner product in the PML is P'WP, and the stretching acts between P and W.
#[derive(Clone)]
pub struct StretchedField {
    /// The DOFs that lie in the PML.
    pub dofs: Vec<usize>,
    pub samples: Vec<Stretched>,
    /// P, which takes the DOFs to the samples.
    pub sampling: Matrix,
    /// Each sample's quadrature weight, times its material.
    pub weights: Vec<f64>,
    /// Takes the samples of b back to DOFs.
    pub to_dofs: Matrix,
}

impl StretchedField {
    /// Stretches DOFs themselves, which needs the inner product to be diagonal in their rows.
    pub fn at_dofs(samples: Vec<Stretched>, inner_product: &Matrix) -> Self {
        let dofs: Vec<_> = samples.iter().map(|sample| sample.unknown).collect();
        let sampling = Matrix::from_rows(dofs.len(), inner_product.rows(), |sample, row| {
            row.push((dofs[sample] as u32, 1.0))
        });
        Self {
            weights: dofs.iter().map(|&i| inner_product.get(i, i)).collect(),
            to_dofs: sampling.transposed(),
            sampling,
            samples,
            dofs,
        }
    }

    /// An inner product, with the part of the stretching that acts within one step.
    pub fn with_gains(&self, inner_product: &Matrix) -> Matrix {
        let extra = self.samples.iter().zip(&self.weights).map(|(s, w)| w * (s.gain() - 1.0));
        let extra = Matrix::from_diagonal(&extra.collect::<Vec<_>>()).within(&self.sampling);
        Matrix::sum(&[(1.0, inner_product), (1.0, &extra)])
    }

    /// Adds P'W y to `out`, where `y` is given each sample and its value in the field `x`.
    pub fn add_weighted(&self, x: &[f64], y: impl Fn(&Stretched, f64) -> f64, out: &mut [f64]) {
        for (k, (sample, weight)) in self.samples.iter().zip(&self.weights).enumerate() {
            let amount = weight * y(sample, self.sampling.row_times(k, x));
            self.sampling.row(k).for_each(|(dof, share)| out[dof] += share * amount);
        }
    }

    /// Takes the convolutions on by a step, at whose end the field is `x`.
    pub fn advance(&mut self, x: &[f64]) {
        for (k, sample) in self.samples.iter_mut().enumerate() {
            sample.advance(self.sampling.row_times(k, x));
        }
    }
}

#[derive(Clone)]
pub struct Stretch {
    pub e: StretchedField,
    pub b: StretchedField,
}
