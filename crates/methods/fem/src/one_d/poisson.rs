//! Poisson's equation on a line: -(epsilon u')' = rho, whose weak form is K U = F.

use curlscope_physics::Formula;
use curlscope_sparse::{Factor, Matrix, SolveError, add_scaled};
use nalgebra::Vector3;

use super::LineSpace;

/// The solves in one iterative refinement. K's condition number grows as the square of the number of cells.
const SOLVES: usize = 3;
/// The exact solution's slope is taken by central differences over this share of a cell, and half of it.
const SLOPE_SPAN: f64 = 4e-3;

pub struct LinePoisson {
    pub space: LineSpace,
    pub epsilon: Vec<f64>,
    pub stiffness: Matrix,
    /// Each element's part of F, end to end, and F itself.
    pub element_loads: Vec<f64>,
    pub load: Vec<f64>,
    pub potential: Vec<f64>,
    /// The last correction of the iterative refinement, over the potential's largest magnitude.
    pub rounding: f64,
}

/// The x of every quadrature point, one cell after another.
fn quadrature_points(space: &LineSpace, shift: f64) -> Vec<Vector3<f64>> {
    let in_cell = |cell: usize| {
        space
            .element
            .points
            .nodes
            .iter()
            .map(move |share| space.place(cell, share + shift) * Vector3::x())
    };
    (0..space.cells()).flat_map(in_cell).collect()
}

impl LinePoisson {
    /// `ends` are the Dirichlet values. An end that has none is insulating, which is the natural condition.
    pub fn solve(
        space: LineSpace,
        epsilon: Vec<f64>,
        charge: &Formula,
        ends: [Option<f64>; 2],
    ) -> Result<Self, SolveError> {
        let stiffness = space.assemble(|cell| space.stiffness(cell, epsilon[cell]));
        let element = space.element;
        let mut element_loads = vec![0.0; space.cells() * element.count()];
        charge.sample(&quadrature_points(&space, 0.0)).for_each(0.0, |point, density| {
            let (cell, point) = (point / element.weights.len(), point % element.weights.len());
            for k in 0..element.count() {
                element_loads[cell * element.count() + k] += element.weights[point]
                    * space.width(cell)
                    * element.values[(point, k)]
                    * density;
            }
        });
        let mut load = vec![0.0; space.count()];
        element_loads.iter().enumerate().for_each(|(k, part)| {
            load[space.dof(k / element.count(), k % element.count())] += part
        });
        let mut potential = vec![0.0; space.count()];
        let mut is_fixed = vec![false; space.count()];
        for (dof, value) in space.ends().into_iter().zip(ends) {
            is_fixed[dof] = value.is_some();
            potential[dof] = value.unwrap_or(0.0);
        }
        let mut factor = Factor::new(&stiffness.eliminated(&is_fixed, 1.0))?;
        let largest =
            |values: &[f64]| values.iter().fold(0.0_f64, |most, value| most.max(value.abs()));
        let mut rounding = 0.0;
        for _ in 0..SOLVES {
            // Each row of K adds up to zero, so it can act on differences, which keep their digits.
            let residual = |i: usize| {
                load[i]
                    - stiffness
                        .row(i)
                        .map(|(j, entry)| entry * (potential[j] - potential[i]))
                        .sum::<f64>()
            };
            let mut correction: Vec<_> =
                (0..load.len()).map(|i| if is_fixed[i] { 0.0 } else { residual(i) }).collect();
            factor.solve(&mut correction);
            add_scaled(&mut potential, 1.0, &correction);
            rounding = largest(&correction) / largest(&potential).max(f64::MIN_POSITIVE);
        }
        Ok(Self { space, epsilon, stiffness, element_loads, load, potential, rounding })
    }

    /// The integral of a function of the cell, the quadrature point's index in all, the potential and its slope.
    fn integral(&self, integrand: impl Fn(usize, usize, f64, f64) -> f64) -> f64 {
        let (space, element) = (&self.space, self.space.element);
        let by_cell = space.by_cell(&self.potential);
        let count = element.weights.len();
        let at_point = |index: usize| {
            let (cell, point) = (index / count, index % count);
            let [value, slope] = [&element.values, &element.slopes]
                .map(|table| space.combine(table, point, &by_cell, cell));
            element.weights[point]
                * space.width(cell)
                * integrand(cell, index, value, slope / space.width(cell))
        };
        (0..space.cells() * count).map(at_point).sum()
    }

    /// The stored energy for a unit of area.
    pub fn energy(&self) -> f64 {
        self.integral(|cell, _, _, slope| self.epsilon[cell] * slope * slope / 2.0)
    }

    /// The L2 norms of the error, of its slope, and of the exact solution.
    pub fn errors(&self, exact: &Formula) -> [f64; 3] {
        let shifted =
            |by: f64| exact.sample(&quadrature_points(&self.space, by * SLOPE_SPAN)).values(0.0);
        let [far_left, left, here, right, far_right] = [-1.0, -0.5, 0.0, 0.5, 1.0].map(shifted);
        let exact_slope = |cell: usize, k: usize| {
            (8.0 * (right[k] - left[k]) - (far_right[k] - far_left[k]))
                / (6.0 * SLOPE_SPAN * self.space.width(cell))
        };
        let squares = [
            self.integral(|_, k, value, _| (value - here[k]).powi(2)),
            self.integral(|cell, k, _, slope| (slope - exact_slope(cell, k)).powi(2)),
            self.integral(|_, k, _, _| here[k].powi(2)),
        ];
        squares.map(f64::sqrt)
    }
}
