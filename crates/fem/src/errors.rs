//! How far a potential is from an exact one, and how far it may be where none is known.

use curlscope_mesh::{NONE, TriMesh, on_side};
use curlscope_physics::Formula;
use curlscope_polynomial::{Rule, Table, gauss};
use nalgebra::{Vector2, Vector3};

use crate::quadrature::degree_5;
use crate::space::{Site, Space, shapes};

#[derive(Debug, Clone, Copy)]
pub struct Errors {
    pub l2: f64,
    /// The seminorm: the L2 norm of the gradient's error.
    pub h1: f64,
    /// The L2 norm of the exact solution itself.
    pub exact: f64,
}

/// A field's value and its gradient in the reference triangle, at one of a table's points in a cell.
fn read(
    space: &Space,
    field: &[f64],
    cell: usize,
    table: &Table,
    point: usize,
) -> (f64, Vector2<f64>) {
    let mut value = 0.0;
    let mut slope = Vector2::zeros();
    for (&node, shape) in space.nodes_of(cell).iter().zip(shapes(table, point)) {
        value += shape.value * field[node as usize];
        slope += shape.slope * field[node as usize];
    }
    (value, slope)
}

/// Central differences: how many spans away each value is taken, and its weight. A high degree needs
/// those of fourth order, or their error would hide its own.
const SECOND_ORDER: &[(f64, f64)] = &[(1.0, 0.5), (-1.0, -0.5)];
const FOURTH_ORDER: &[(f64, f64)] =
    &[(1.0, 2.0 / 3.0), (-1.0, -2.0 / 3.0), (2.0, -1.0 / 12.0), (-2.0, 1.0 / 12.0)];

fn gradients(
    exact: &Formula,
    places: &[Vector3<f64>],
    spans: &[f64],
    taps: &[(f64, f64)],
) -> Vec<Vector2<f64>> {
    let mut gradients = vec![Vector2::zeros(); places.len()];
    for axis in 0..2 {
        for &(steps, weight) in taps {
            let moved: Vec<_> = places
                .iter()
                .zip(spans)
                .map(|(p, span)| p + Vector3::ith(axis, steps * span))
                .collect();
            exact
                .sample(&moved)
                .for_each(0.0, |k, value| gradients[k][axis] += weight * value / spans[k]);
        }
    }
    gradients
}

pub fn errors(mesh: &TriMesh, space: &Space, potential: &[f64], exact: &Formula) -> Errors {
    let cells = || 0..mesh.cells.len();
    let rule =
        if space.is_linear { degree_5() } else { Rule::exact_to(2 * space.basis.degree + 4) };
    let table = space.basis.table(&rule.points);
    let mut squares = Vector3::zeros();
    for (point, (&at, &weight)) in rule.points.iter().zip(&rule.weights).enumerate() {
        let places: Vec<_> = cells().map(|cell| mesh.map(cell).place(at).push(0.0)).collect();
        let values = exact.sample(&places).values(0.0);
        // The differences stay inside the cell, as the solution may have a kink at its sides.
        let room = at.min().min(1.0 - at.sum());
        let span = |cell: usize| match space.is_linear {
            true => 1e-4 * mesh.area(cell).sqrt(),
            false => (0.3 * room).min(4e-3) * mesh.inradius(cell),
        };
        let taps = if space.is_linear { SECOND_ORDER } else { FOURTH_ORDER };
        let gradients = gradients(exact, &places, &cells().map(span).collect::<Vec<_>>(), taps);
        for cell in cells() {
            let site = Site::new(mesh, cell, at, weight);
            let (value, slope) = read(space, potential, cell, &table, point);
            let slip = (site.stretch * slope - gradients[cell]).norm_squared();
            squares += site.area
                * Vector3::new((value - values[cell]).powi(2), slip, values[cell].powi(2));
        }
    }
    let [l2, h1, exact] = squares.map(f64::sqrt).into();
    Errors { l2, h1, exact }
}

/// Roughly how far out the stored energy is, for a potential with no charge. The true flux is
/// continuous, so its jumps across the edges measure the error.
pub fn energy_error(mesh: &TriMesh, space: &Space, epsilon: &[f64], potential: &[f64]) -> f64 {
    let line = gauss(space.basis.degree);
    let points = |side: usize| line.iter().map(|&(s, _)| on_side(side, s)).collect::<Vec<_>>();
    let tables = [0, 1, 2].map(|side| space.basis.table(&points(side)));
    let flux = |cell: usize, side: usize, point: usize| {
        let site = Site::new(mesh, cell, on_side(side, line[point].0), 0.0);
        epsilon[cell] * site.stretch * read(space, potential, cell, &tables[side], point).1
    };

    let mut sum = 0.0;
    for (k, edge) in mesh.edges.iter().enumerate().filter(|(_, edge)| edge.right != NONE) {
        let [left, right] = [edge.left, edge.right].map(|cell| cell as usize);
        let [near, far] = [left, right].map(|cell| mesh.side_of(cell, k));
        for (point, &(s, weight)) in line.iter().enumerate() {
            let gap = flux(left, near, point) - flux(right, far, line.len() - 1 - point);
            let jump = gap.perp(&mesh.map(left).tangent(near, s));
            sum += weight * jump * jump / epsilon[left].max(epsilon[right]);
        }
    }
    sum / 24.0
}
