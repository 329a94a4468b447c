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
}

pub struct AlphaScheme {
    operators: Operators,
    /// R'S, which is L times the adjoint curl.
    adjoint: Matrix,
    /// The constrained DOFs' columns of the system, as rows. They move Dirichlet values to the
    /// right-hand side.
    lifting: Matrix,
    factor: Factor,
    stretch: Stretch,
    alphas: Alphas,
    dt: f64,
    e: Vec<f64>,
    b: Vec<f64>,
    work_e: Vec<f64>,
    work_b: Vec<f64>,
    right: Vec<f64>,
}

impl AlphaScheme {
    pub fn new(
        operators: Operators,
        stretch: Stretch,
        alphas: Alphas,
        dt: f64,
    ) -> Result<Self, SolveError> {
        let Operators { curl, electric, magnetic, loss, constrained, .. } = &operators;
        let (e, b) = (vec![0.0; curl.width()], vec![0.0; curl.rows()]);
        // In the PML, L and S are diagonal, so scaling their columns keeps them symmetric.
        let with_gain = |matrix: &Matrix, stretched: &[Stretched]| {
            let mut gains = vec![1.0; matrix.rows()];
            stretched.iter().for_each(|s| gains[s.unknown] = s.gain());
            matrix.times(&Matrix::from_diagonal(&gains))
        };
        let system = Matrix::sum(&[
            (1.0, &with_gain(electric, &stretch.e)),
            (dt / 2.0, loss),
            (dt * dt * alphas.a1 * alphas.a2, &with_gain(magnetic, &stretch.b).within(curl)),
        ]);
        let lifting = Matrix::from_rows(e.len(), e.len(), |i, row| {
            row.extend(
                system.row(i).filter(|_| constrained[i]).map(|(j, value)| (j as u32, value)),
            );
        });
        Ok(Self {
            adjoint: curl.transposed().times(magnetic),
            lifting,
            factor: Factor::new(&system.eliminated(constrained, 1.0))?,
            operators,
            stretch,
            alphas,
            dt,
            work_e: e.clone(),
            work_b: b.clone(),
            right: e.clone(),
            e,
            b,
        })
    }
}

impl Engine for AlphaScheme {
    fn step(&mut self, load: &Load) {
        let Self { e, b, work_e, work_b, right, stretch, .. } = self;
        let Operators { curl, electric, loss, constrained, .. } = &self.operators;
        let Alphas { a1, a2 } = self.alphas;
        let dt = self.dt;

        // b becomes FB, and work_b the blend of b and FB that drives e.
        work_b.copy_from_slice(b);
        curl.add_product(-dt * (1.0 - a1), e, b);
        load.magnetic.iter().for_each(|&(i, k)| b[i as usize] -= dt * k);
        work_b.iter_mut().zip(&*b).for_each(|(blend, fb)| *blend += a2 * (fb - *blend));
        for s in &stretch.b {
            let coming = (s.gain() - 1.0) * b[s.unknown] + s.history();
            work_b[s.unknown] += (1.0 - a2) * s.excess + a2 * coming;
        }

        work_e.copy_from_slice(e);
        stretch.e.iter().for_each(|s| work_e[s.unknown] += s.excess - s.history());
        right.fill(0.0);
        electric.add_product(1.0, work_e, right);
        self.adjoint.add_product(dt, work_b, right);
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
        stretch.e.iter_mut().for_each(|s| s.advance(e[s.unknown]));
        stretch.b.iter_mut().for_each(|s| s.advance(b[s.unknown]));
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
        self.stretch.b.iter().for_each(|s| b[s.unknown] += s.excess);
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
        let Self { operators, stretch, .. } = self;
        (outside_pml(&operators.electric, &self.e, &stretch.e)
            + outside_pml(&operators.magnetic, &self.b, &stretch.b))
            / 2.0
    }

    fn energy(&self) -> f64 {
        let Operators { curl, electric, magnetic, .. } = &self.operators;
        let of_b = |b: &[f64]| outside_pml(magnetic, b, &self.stretch.b);
        let [e, b] = self.synchronised();
        let lead = if self.alphas.is_centred() { self.alphas.lead() * self.dt } else { 0.0 };
        let apart = if lead == 0.0 { 0.0 } else { lead * lead * of_b(&curl.apply(&e)) };
        (outside_pml(electric, &e, &self.stretch.e) + of_b(&b) - apart) / 2.0
    }
}

/// The quadratic form x'Mx, over the DOFs that are not in the PML.
fn outside_pml(matrix: &Matrix, x: &[f64], in_pml: &[Stretched]) -> f64 {
    let mut x = Cow::from(x);
    in_pml.iter().for_each(|s| x.to_mut()[s.unknown] = 0.0);
    matrix.quadratic(&x)
}
