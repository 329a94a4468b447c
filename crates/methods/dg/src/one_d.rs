//! Nodal DG on a line (Hesthaven and Warburton, chapter 3). In a cell of width dx, with the differentiation
//! matrix D and the consistent mass matrix M of the reference cell,
//!
//! ```text
//! epsilon dx dEz/dt = D Hy + M⁻¹ [(Hy* - Hy) at the right end - (Hy* - Hy) at the left]
//! ```
//!
//! and the same for mu dx dHy/dt, with Ez in place of Hy.

use curlscope_physics::line::{Damping, Fluxes, NodeFlux};
use curlscope_physics::{Currents, Material, Setup};
use curlscope_polynomial::LineElement;
use curlscope_stepping::{Loss, Operator};
use nalgebra::{DMatrix, DVector};

use crate::scheme::Scheme;

pub struct LineGalerkin {
    element: &'static LineElement,
    widths: Vec<f64>,
    materials: Vec<Material>,
    fluxes: Fluxes,
    damping: Damping,
    currents: Currents,
    /// D: the slope of each basis function, with a row for each node.
    pub differentiation: DMatrix<f64>,
    /// The columns of M⁻¹ for the left end and the right, which lift a flux into the cell.
    pub lifts: [DVector<f64>; 2],
    /// The L2 projection from values at the quadrature points to those at the nodes. At degree 0 the one
    /// quadrature point is the cell's centre.
    pub projection: DMatrix<f64>,
}

impl LineGalerkin {
    pub fn new(nodes: &[f64], setup: &Setup, Scheme { degree, upwinding }: Scheme) -> Self {
        let element = LineElement::of(degree);
        let (count, places) = (element.count(), &element.basis.nodes);
        let inverse =
            element.mass.clone().try_inverse().expect("a mass matrix is positive definite");
        let weights = DMatrix::from_diagonal(&DVector::from_column_slice(&element.weights));
        Self {
            element,
            widths: nodes.windows(2).map(|ends| ends[1] - ends[0]).collect(),
            materials: setup.materials.clone(),
            fluxes: Fluxes::new(nodes, setup, upwinding, degree),
            damping: Damping::new(nodes, setup, places),
            currents: setup.currents.clone(),
            differentiation: DMatrix::from_row_iterator(
                count,
                count,
                places.iter().flat_map(|&x| element.basis.slopes(x)),
            ),
            lifts: [0, degree].map(|end| inverse.column(end).into()),
            projection: if degree == 0 {
                DMatrix::identity(1, 1)
            } else {
                inverse * element.values.transpose() * weights
            },
        }
    }

    pub fn state_length(&self) -> usize {
        self.damping.state_length()
    }

    pub fn peak_current(&self) -> f64 {
        self.currents.peak() + self.fluxes.sheets.peak()
    }

    /// The flux at a node of the mesh, at the time that the operator was last applied.
    #[inline]
    pub fn flux(&self, q: &[f64], node: usize) -> NodeFlux {
        let count = self.element.count();
        self.fluxes.at(node, |cell, end| q.as_chunks().0[cell * count + end * (count - 1)])
    }
}

impl Operator for LineGalerkin {
    fn add_rate(&mut self, t: f64, q: &mut [f64], factor: f64, out: &mut [f64]) {
        self.fluxes.set_time(t);
        let count = self.element.count();
        let mut left = self.flux(q, 0).stars[1];
        for (cell, (width, material)) in self.widths.iter().zip(&self.materials).enumerate() {
            let [right, next] = self.flux(q, cell + 1).stars;
            let values = &q.as_chunks::<2>().0[cell * count..][..count];
            let rates = &mut out.as_chunks_mut::<2>().0[cell * count..][..count];
            for (changed, mass) in [material.mu, material.epsilon].into_iter().enumerate() {
                let other = 1 - changed;
                let mismatches =
                    [left[other] - values[0][other], right[other] - values[count - 1][other]];
                let scale = factor / (mass * width);
                for (i, rate) in rates.iter_mut().enumerate() {
                    let slope: f64 =
                        (0..count).map(|j| self.differentiation[(i, j)] * values[j][other]).sum();
                    rate[changed] += scale
                        * (slope + self.lifts[1][i] * mismatches[1]
                            - self.lifts[0][i] * mismatches[0]);
                }
            }
            left = next;
        }
        self.damping.add_rate(q, factor, out);
        self.add_currents(t, factor, out);
    }

    fn add_currents(&mut self, t: f64, factor: f64, out: &mut [f64]) {
        let (count, points) = self.projection.shape();
        self.currents.for_each(t, |point, component, density| {
            let cell = point / points;
            let amount = factor * density / component.weight(&self.materials[cell]);
            for (i, share) in self.projection.column(point % points).iter().enumerate() {
                out[2 * (cell * count + i) + usize::from(component.is_electric())] -=
                    share * amount;
            }
        });
    }

    fn losses(&self) -> Vec<Loss> {
        self.damping.rates.iter().map(|&(index, rate)| Loss { index, rate }).collect()
    }

    fn staggered(&self) -> Vec<bool> {
        self.damping.staggered()
    }

    fn inner_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let count = self.element.count();
        let mut sum = 0.0;
        for cell in self.damping.undamped_cells.clone() {
            let [a, b] = [a, b].map(|q| &q.as_chunks::<2>().0[cell * count..][..count]);
            let Material { epsilon, mu, .. } = self.materials[cell];
            for (i, j) in (0..count).flat_map(|i| (0..count).map(move |j| (i, j))) {
                sum += self.widths[cell]
                    * self.element.mass[(i, j)]
                    * (mu * a[i][0] * b[j][0] + epsilon * a[i][1] * b[j][1]);
            }
        }
        sum
    }
}
