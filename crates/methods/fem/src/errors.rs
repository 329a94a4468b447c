//! Error norms of a potential against an exact one, and rough estimates of the energy's error where
//! none is known.

use curlscope_mesh::{CellMap, NONE, TriMesh, on_side};
use curlscope_physics::Formula;
use curlscope_polynomial::{Rule, Table, gauss};
use nalgebra::{Vector2, Vector3};

use crate::quadrature::degree_5;
use crate::space::{QuadraturePoint, Space, shapes};

/// How many cells, those with the densest error, are searched for a singular corner. It bounds the
/// cost.
const MAX_SINGULAR_CELLS: usize = 64;
/// The most times that the distance to a singular corner is halved. 2^-36 is about 1e-11.
const MAX_RINGS: usize = 36;
/// The span of second-order differences, relative to the cell. Their truncation error, about its
/// square, is then far below a linear element's error.
const LINEAR_DIFFERENCE_SPAN: f64 = 1e-4;
/// The span of fourth-order differences is at most this fraction of the way to the cell's side.
/// They reach two spans, so it must be under 1/2.
const MAX_SPAN_OF_CLEARANCE: f64 = 0.3;
/// The span of fourth-order differences, relative to the inradius. It balances their truncation
/// error against round-off, which grows as one over the span.
const HIGH_ORDER_DIFFERENCE_SPAN: f64 = 4e-3;
/// A cell has a singular corner if integrating it in quarters changes its squared error by more
/// than this fraction. It is a margin over the quadrature error of a smooth field.
const SINGULAR_CHANGE: f64 = 0.01;
/// The rings stop this near a corner, relative to its coordinates, so that differences keep some
/// digits.
const CLOSEST_APPROACH: f64 = 1e-11;
/// The rings stop when the innermost triangle holds under this fraction of the squared error.
const NEGLIGIBLE_REMAINDER: f64 = 1e-3;

#[derive(Debug, Clone, Copy)]
pub struct Errors {
    pub l2: f64,
    /// The H1 seminorm of the error: the L2 norm of its gradient.
    pub h1: f64,
    /// The energy norm of the error: the H1 seminorm, weighted by the permittivity.
    pub weighted: f64,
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

/// Central difference stencils: how many spans away each value is taken, and its weight. A high
/// degree needs the fourth-order stencil, or the difference's error would hide the solution's.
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

/// The squares of the errors in some part of a cell.
#[derive(Clone, Copy, Default)]
struct Squares {
    l2: f64,
    h1: f64,
    exact: f64,
}

struct Comparison<'a> {
    mesh: &'a TriMesh,
    space: &'a Space,
    potential: &'a [f64],
    exact: &'a Formula,
    rule: Rule,
}

/// A triangle within the reference triangle, as a map from the latter.
type Part = CellMap<'static>;

/// Splits a triangle into four: the quarter at each corner, and then the one between them.
fn quarters(part: Part) -> [Part; 4] {
    let [a, b, c] = part.corners;
    let [ab, bc, ca] = [a + b, b + c, c + a].map(|sum| sum / 2.0);
    [[a, ab, ca], [ab, b, bc], [ca, bc, c], [bc, ca, ab]]
        .map(|corners| Part { corners, bends: None })
}

impl Comparison<'_> {
    /// The squared errors in the same part of each of `cells`.
    fn squares(&self, cells: &[usize], part: Part) -> Vec<Squares> {
        let Self { mesh, space, potential, exact, rule } = self;
        let share = part.jacobian(Vector2::zeros()).determinant();
        let points: Vec<_> = rule.points.iter().map(|&at| part.place(at)).collect();
        let table = space.basis.table(&points);
        let mut squares = vec![Squares::default(); cells.len()];
        for (point, (&at, &weight)) in points.iter().zip(&rule.weights).enumerate() {
            let places: Vec<_> =
                cells.iter().map(|&cell| mesh.map(cell).place(at).push(0.0)).collect();
            let values = exact.sample(&places).values(0.0);
            // The differences stay inside the cell, as the solution may have a kink at its sides.
            let clearance = rule.points[point].min().min(1.0 - rule.points[point].sum());
            let span = |&cell: &usize| match space.is_linear {
                true => LINEAR_DIFFERENCE_SPAN * (share * mesh.area(cell)).sqrt(),
                false => {
                    (MAX_SPAN_OF_CLEARANCE * clearance).min(HIGH_ORDER_DIFFERENCE_SPAN)
                        * share.sqrt()
                        * mesh.inradius(cell)
                }
            };
            let taps = if space.is_linear { SECOND_ORDER } else { FOURTH_ORDER };
            let gradients =
                gradients(exact, &places, &cells.iter().map(span).collect::<Vec<_>>(), taps);
            for (k, &cell) in cells.iter().enumerate() {
                let geometry = QuadraturePoint::new(mesh, cell, at, share * weight);
                let (value, slope) = read(space, potential, cell, &table, point);
                squares[k].l2 += geometry.area * (value - values[k]).powi(2);
                squares[k].h1 += geometry.area
                    * (geometry.inverse_jacobian * slope - gradients[k]).norm_squared();
                squares[k].exact += geometry.area * values[k].powi(2);
            }
        }
        squares
    }

    /// Corrects the H1 error at singular corners, where quadrature misses much of an infinite
    /// gradient. The cells whose error is densest are integrated again in quarters, and if that
    /// changes the result, in rings towards the corner.
    fn refine_singular_corners(&self, squares: &mut [Squares]) {
        let mesh = self.mesh;
        let density = |cell: usize| squares[cell].h1 / mesh.area(cell);
        // Beyond a chord, the formula is that of another material.
        let has_no_chord = |&cell: &usize| !(0..3).any(|side| mesh.is_chord(cell, side));
        let mut suspects: Vec<_> = (0..squares.len()).filter(has_no_chord).collect();
        suspects.sort_by(|&a, &b| density(b).total_cmp(&density(a)));
        suspects.truncate(MAX_SINGULAR_CELLS);

        let by_quarter = quarters(CellMap::REFERENCE).map(|part| self.squares(&suspects, part));
        for (k, &cell) in suspects.iter().enumerate() {
            let in_quarters = [0, 1, 2, 3].map(|quarter| by_quarter[quarter][k].h1);
            let finer: f64 = in_quarters.iter().sum();
            if (finer - squares[cell].h1).abs() > SINGULAR_CHANGE * finer {
                let corner =
                    (0..3).max_by(|&a, &b| in_quarters[a].total_cmp(&in_quarters[b])).unwrap_or(0);
                squares[cell].h1 = self.error_in_rings(cell, corner);
            }
        }
    }

    /// A cell's squared H1 error, summed over rings that each halve the distance to one corner.
    fn error_in_rings(&self, cell: usize, corner: usize) -> f64 {
        let closest = CLOSEST_APPROACH * self.mesh.corners(cell)[corner].norm();
        let mut size = self.mesh.inradius(cell);
        let mut part = CellMap::REFERENCE;
        let mut rings = 0.0;
        for ring in 1.. {
            let parts = quarters(part);
            let errors = parts.map(|part| self.squares(&[cell], part)[0].h1);
            rings += errors.iter().sum::<f64>();
            size /= 2.0;
            if errors[corner] < NEGLIGIBLE_REMAINDER * rings || size < closest || ring == MAX_RINGS
            {
                break;
            }
            rings -= errors[corner];
            part = parts[corner];
        }
        rings
    }
}

pub fn errors(
    mesh: &TriMesh,
    space: &Space,
    epsilon: &[f64],
    potential: &[f64],
    exact: &Formula,
) -> Errors {
    let rule =
        if space.is_linear { degree_5() } else { Rule::exact_to(2 * space.basis.degree + 4) };
    let comparison = Comparison { mesh, space, potential, exact, rule };
    let cells: Vec<_> = (0..mesh.cells.len()).collect();
    let mut squares = comparison.squares(&cells, CellMap::REFERENCE);
    comparison.refine_singular_corners(&mut squares);
    let norm = |square: &dyn Fn(usize) -> f64| (0..squares.len()).map(square).sum::<f64>().sqrt();
    Errors {
        l2: norm(&|cell| squares[cell].l2),
        h1: norm(&|cell| squares[cell].h1),
        weighted: norm(&|cell| epsilon[cell] * squares[cell].h1),
        exact: norm(&|cell| squares[cell].exact),
    }
}

/// Roughly the energy in the slivers between the true curves and the sides that are left straight.
pub fn energy_beyond_chords(
    mesh: &TriMesh,
    space: &Space,
    epsilon: &[f64],
    potential: &[f64],
) -> f64 {
    let tables = [0, 1, 2].map(|side| space.basis.table(&[on_side(side, 0.5)]));
    let mut sum = 0.0;
    for (cell, epsilon) in epsilon.iter().enumerate() {
        for side in (0..3).filter(|&side| mesh.is_chord(cell, side)) {
            let geometry = QuadraturePoint::new(mesh, cell, on_side(side, 0.5), 0.0);
            let field =
                geometry.inverse_jacobian * read(space, potential, cell, &tables[side], 0).1;
            let length = mesh.map(cell).tangent(side, 0.5).norm();
            let area = 2.0 / 3.0 * length * mesh.arc(cell, side).bulge();
            sum += epsilon * field.norm_squared() / 2.0 * area;
        }
    }
    sum
}

/// A rough estimate of the error in the stored energy, for a potential with no charge. The true
/// flux is continuous, so its jumps across the edges measure the error. So does any flux through
/// `neumann_edges`, each of which counts as half of the edge that it would be in the mirrored problem.
pub fn energy_error(
    mesh: &TriMesh,
    space: &Space,
    epsilon: &[f64],
    potential: &[f64],
    neumann_edges: impl Iterator<Item = usize>,
) -> f64 {
    let line = gauss(space.basis.degree);
    let points = |side: usize| line.iter().map(|&(s, _)| on_side(side, s)).collect::<Vec<_>>();
    let tables = [0, 1, 2].map(|side| space.basis.table(&points(side)));
    let flux = |cell: usize, side: usize, point: usize| {
        let geometry = QuadraturePoint::new(mesh, cell, on_side(side, line[point].0), 0.0);
        epsilon[cell]
            * geometry.inverse_jacobian
            * read(space, potential, cell, &tables[side], point).1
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
    for edge in neumann_edges {
        let cell = mesh.edges[edge].left as usize;
        let side = mesh.side_of(cell, edge);
        for (point, &(s, weight)) in line.iter().enumerate() {
            let jump = 2.0 * flux(cell, side, point).perp(&mesh.map(cell).tangent(side, s));
            sum += weight * jump * jump / epsilon[cell] / 2.0;
        }
    }
    sum / 24.0
}
