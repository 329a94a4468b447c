//! The projection of a field's formulas onto the DOFs e and b.

use curlscope_mesh::{NONE, Turning};
use curlscope_physics::{Field, Sampled};
use nalgebra::Vector2;

use super::{Grid, Space};
use crate::gauss::{INITIAL_GAUSS_POINTS, INSIDE_CELL, gauss};

pub struct Projection {
    is_tm: bool,
    scalar: Sampled,
    /// The factor that takes the scalar field's value to its DOF.
    scales: Vec<f64>,
    /// For each Gauss point, its weight and the two in-plane components on every edge.
    in_plane: Vec<(f64, [Sampled; 2])>,
    /// For each edge, the vector whose dot product with the in-plane field gives its DOF.
    reaches: Vec<Vector2<f64>>,
}

impl Projection {
    /// A projection to be evaluated at many times, with `points` Gauss points along each edge.
    pub fn new<const N: usize>(grid: &Grid<N>, field: &Field, points: usize) -> Self {
        Self::with_rule(grid, field, &gauss(points))
    }

    /// The projection at time 0. Its Gauss points are taken one at a time, to save memory.
    pub fn initial<const N: usize>(grid: &Grid<N>, field: &Field) -> [Vec<f64>; 2] {
        let on_edges = usize::from(grid.is_tm());
        let parts = gauss(INITIAL_GAUSS_POINTS)
            .into_iter()
            .map(|point| Self::with_rule(grid, field, &[point]).at(0.0));
        let sum = parts.reduce(|mut sum, part| {
            sum[on_edges].iter_mut().zip(&part[on_edges]).for_each(|(sum, part)| *sum += part);
            sum
        });
        sum.unwrap_or_default()
    }

    fn with_rule<const N: usize>(grid: &Grid<N>, field: &Field, rule: &[(f64, f64)]) -> Self {
        let mesh = grid.mesh;
        let is_tm = grid.is_tm();
        let mu = |cell: usize| grid.setup.materials[cell].mu;
        let [x, y, scalar] = grid.setup.polarisation.components();
        let space = if is_tm { Space::Nodes } else { Space::Cells };
        let places: Vec<_> = space.places(mesh).into_iter().map(|p| p.push(0.0)).collect();

        let place = |edge: usize, s: f64| {
            let [a, b] = mesh.ends(edge);
            let sides = mesh.edges[edge];
            // Normal H jumps with mu, so it is read just inside the cell whose mu multiplies it.
            let is_jump =
                sides.right != NONE && mu(sides.left as usize) != mu(sides.right as usize);
            (a.lerp(&b, s) + (b - a).quarter_turn() * if is_jump { INSIDE_CELL } else { 0.0 })
                .push(0.0)
        };
        let at_point = |(s, weight): (f64, f64)| {
            let places: Vec<_> = (0..mesh.edges.len()).map(|edge| place(edge, s)).collect();
            (weight, [x, y].map(|component| field.sample_one(component, &places)))
        };
        let reach = |edge: usize| {
            let [a, b] = mesh.ends(edge);
            if is_tm { -(b - a).quarter_turn() * mu(mesh.edges[edge].left as usize) } else { b - a }
        };
        Self {
            is_tm,
            scalar: field.sample_one(scalar, &places),
            scales: (0..places.len())
                .map(|k| if is_tm { 1.0 } else { mu(k) * mesh.area(k) })
                .collect(),
            in_plane: rule.iter().copied().map(at_point).collect(),
            reaches: (0..mesh.edges.len()).map(reach).collect(),
        }
    }

    /// The DOFs e and b at time `t`.
    pub fn at(&mut self, t: f64) -> [Vec<f64>; 2] {
        let mut scalar = self.scales.clone();
        self.scalar.for_each(t, |k, value| scalar[k] *= value);
        let mut edges = vec![0.0; self.reaches.len()];
        for (weight, components) in &mut self.in_plane {
            for (axis, component) in components.iter_mut().enumerate() {
                component
                    .for_each(t, |k, value| edges[k] += *weight * self.reaches[k][axis] * value);
            }
        }
        if self.is_tm { [scalar, edges] } else { [edges, scalar] }
    }
}
