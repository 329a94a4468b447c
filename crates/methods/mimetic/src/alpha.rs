//! The two-parameter (alpha) time scheme, on any grid. It includes leapfrog and Crank-Nicolson:
//!
//! ```text
//! FB = b - dt (1 - a1) R e
//! (L + dt² a1 a2 R'SR) e+ = L e + dt R'S ((1 - a2) b + a2 FB)
//! b+ = FB - dt a1 R e+
//! ```

use std::borrow::Cow;

use curlscope_sparse::{Factor, Matrix, Pencil, PeriodicConstraint, SolveError};

use crate::engine::{Alphas, Engine, Load};
use crate::pml::{Stretch, Stretched};

/// The matrices of db/dt = -R e and L de/dt = R' S b - loss e, and the constraints on e.
#[derive(Clone)]
pub struct Operators {
    /// R, the discrete curl.
    pub curl: Matrix,
    /// L, the inner product of E, weighted by epsilon.
    pub electric: Matrix,
    /// S, the inner product of B, weighted by 1 / mu.
    pub magnetic: Matrix,
    /// The loss matrix, from conductivity and absorbing walls.
    pub loss: Matrix,
    /// For each DOF of e, whether it has a Dirichlet condition (PEC) or is a periodic copy.
    pub constrained: Vec<bool>,
    /// The periodic constraints. The matrices have nothing in the copies' columns.
    pub constraints: Vec<PeriodicConstraint>,
}

impl Operators {
    /// The eigenproblem R'SR x = k² L x in the free DOFs, and the matrix that takes those to all of
    /// e.
    pub fn pencil(&self) -> (Pencil, Matrix) {
        let free = Matrix::periodic_basis(&self.constrained, &self.constraints);
        let stiffness = self.magnetic.within(&self.curl.times(&free));
        (Pencil { stiffness, mass: self.electric.within(&free) }, free)
    }

    /// The matrix that a step solves with, L + dt loss / 2 + dt² a1 a2 R'SR, before any constraint.
    pub(crate) fn step_matrix(&self, stretch: Option<&Stretch>, alphas: Alphas, dt: f64) -> Matrix {
        let stretched =
            stretch.map(|s| [s.e.with_gains(&self.electric), s.b.with_gains(&self.magnetic)]);
        let [electric, magnetic] =
            stretched.as_ref().map_or([&self.electric, &self.magnetic], <[_; 2]>::each_ref);
        Matrix::sum(&[
            (1.0, electric),
            (dt / 2.0, &self.loss),
            (dt * dt * alphas.a1 * alphas.a2, &magnetic.within(&self.curl)),
        ])
    }
}

pub struct AlphaScheme {
    operators: Operators,
    /// R', which takes h = S b to the circulations round the dual faces.
    dual_curl: Matrix,
    /// The constrained DOFs' columns of the system, as rows. They move Dirichlet values to the
    /// right-hand side.
    lifting: Matrix,
    factor: Factor,
    stretch: Option<Stretch>,
    alphas: Alphas,
    dt: f64,
    e: Vec<f64>,
    b: Vec<f64>,
    blend: Vec<f64>,
    h: Vec<f64>,
    right: Vec<f64>,
}

impl AlphaScheme {
    pub fn new(
        operators: Operators,
        stretch: Option<Stretch>,
        alphas: Alphas,
        dt: f64,
    ) -> Result<Self, SolveError> {
        let Operators { curl, constrained, .. } = &operators;
        let (e, b) = (vec![0.0; curl.width()], vec![0.0; curl.rows()]);
        let system = operators.step_matrix(stretch.as_ref(), alphas, dt);
        let lifting = Matrix::from_rows(e.len(), e.len(), |i, row| {
            row.extend(
                system.row(i).filter(|_| constrained[i]).map(|(j, value)| (j as u32, value)),
            );
        });
        Ok(Self {
            dual_curl: curl.transposed(),
            lifting,
            factor: Factor::new(&system.eliminated(constrained, 1.0))?,
            operators,
            stretch,
            alphas,
            dt,
            blend: b.clone(),
            h: b.clone(),
            right: e.clone(),
            e,
            b,
        })
    }

    /// e'Le, outside the PML.
    fn e_squared(&self, e: &[f64]) -> f64 {
        outside_pml(&self.operators.electric, e, self.stretch.as_ref().map_or(&[], |s| &s.e.dofs))
    }

    /// b'Sb, outside the PML.
    fn b_squared(&self, b: &[f64]) -> f64 {
        outside_pml(&self.operators.magnetic, b, self.stretch.as_ref().map_or(&[], |s| &s.b.dofs))
    }
}

impl Engine for AlphaScheme {
    fn step(&mut self, load: &Load) {
        let Self { e, b, blend, h, right, stretch, .. } = self;
        let Operators { curl, electric, magnetic, loss, constrained, .. } = &self.operators;
        let Alphas { a1, a2 } = self.alphas;
        let dt = self.dt;

        // b becomes FB. The blend of b and FB gives the h that drives e.
        blend.copy_from_slice(b);
        curl.add_product(-dt * (1.0 - a1), e, b);
        load.magnetic.iter().for_each(|&(i, k)| b[i as usize] -= dt * k);
        blend.iter_mut().zip(&*b).for_each(|(blend, fb)| *blend += a2 * (fb - *blend));
        h.fill(0.0);
        magnetic.add_product(1.0, blend, h);
        right.fill(0.0);
        electric.add_product(1.0, e, right);
        if let Some(stretch) = stretch {
            let excess_of_b = |s: &Stretched, fb: f64| {
                (1.0 - a2) * s.excess + a2 * ((s.gain() - 1.0) * fb + s.history())
            };
            stretch.b.add_weighted(b, excess_of_b, h);
            stretch.e.add_weighted(e, |s, _| s.excess - s.history(), right);
        }

        self.dual_curl.add_product(dt, h, right);
        if loss.stored() > 0 {
            loss.add_product(-dt / 2.0, e, right);
        }
        load.electric.iter().for_each(|&(i, j)| right[i as usize] -= dt * j);
        for &(i, value) in &load.prescribed {
            self.lifting.row(i as usize).for_each(|(j, entry)| right[j] -= entry * value);
        }
        right
            .iter_mut()
            .zip(constrained)
            .filter(|(_, constrained)| **constrained)
            .for_each(|(right, _)| *right = 0.0);
        load.prescribed.iter().for_each(|&(i, value)| right[i as usize] = value);
        self.factor.solve(right);
        std::mem::swap(e, right);

        if a1 != 0.0 {
            curl.add_product(-dt * a1, e, b);
        }
        if let Some(stretch) = stretch {
            stretch.e.advance(e);
            stretch.b.advance(b);
        }
    }

    fn trial_step(&mut self, load: &Load) -> [Vec<f64>; 2] {
        let before = (self.e.clone(), self.b.clone(), self.stretch.clone());
        self.step(load);
        let after = self.synchronised();
        (self.e, self.b, self.stretch) = before;
        after
    }

    fn synchronised(&self) -> [Vec<f64>; 2] {
        let mut b = self.b.clone();
        self.operators.curl.add_product(self.alphas.lead() * self.dt, &self.e, &mut b);
        let mut e = self.e.clone();
        self.operators
            .constraints
            .iter()
            .for_each(|constraint| e[constraint.copy] = constraint.sign * e[constraint.primary]);
        [e, b]
    }

    fn physical(&self) -> [Vec<f64>; 2] {
        let [e, mut b] = self.synchronised();
        if let Some(Stretch { b: stretched, .. }) = &self.stretch {
            let excess: Vec<_> = stretched.samples.iter().map(|s| s.excess).collect();
            stretched.to_dofs.add_product(1.0, &excess, &mut b);
        }
        [e, b]
    }

    fn add(&mut self, e: &[f64], b: &[f64]) {
        let free = |(&value, &constrained): (&f64, &bool)| if constrained { 0.0 } else { value };
        let e: Vec<_> = e.iter().zip(&self.operators.constrained).map(free).collect();
        self.e.iter_mut().zip(&e).for_each(|(sum, e)| *sum += e);
        self.b.iter_mut().zip(b).for_each(|(sum, b)| *sum += b);
        self.operators.curl.add_product(-self.alphas.lead() * self.dt, &e, &mut self.b);
    }

    fn half_norm_squared(&self) -> f64 {
        (self.e_squared(&self.e) + self.b_squared(&self.b)) / 2.0
    }

    fn energy(&self) -> f64 {
        let [e, b] = self.synchronised();
        let lead = if self.alphas.is_centred() { self.alphas.lead() * self.dt } else { 0.0 };
        let apart = if lead == 0.0 { 0.0 } else { self.b_squared(&self.operators.curl.apply(&e)) };
        (self.e_squared(&e) + self.b_squared(&b) - lead * lead * apart) / 2.0
    }
}

/// The quadratic form x'Mx, over the DOFs that are not in the PML.
fn outside_pml(matrix: &Matrix, x: &[f64], in_pml: &[usize]) -> f64 {
    let mut x = Cow::from(x);
    in_pml.iter().for_each(|&dof| x.to_mut()[dof] = 0.0);
    matrix.quadratic(&x)
}
