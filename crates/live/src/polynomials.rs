//! Cells that hold whole polynomials, as the renderer takes them.

use curlscope_mesh::{TriMesh, even_points};
use curlscope_model::domain::Domain;
use curlscope_model::fields::GridFunction;
use curlscope_model::requirements::Polynomials;
use curlscope_polynomial::{Basis, count};
use nalgebra::{DMatrix, Vector2};

use crate::arrays::Doubles;
use crate::coordinates::DrawnCoordinates;

/// A curve is drawn to within this share of the domain's size.
const CURVE_TOLERANCE: f64 = 1e-5;
/// How far a discontinuous element's nodes are drawn towards its centroid, to part them from its neighbours'.
const NODE_INSET: f64 = 0.15;
/// The most pieces into which a cell's side is subdivided.
pub const MAX_PIECES: f64 = 32.0;
/// Cells are subdivided into at most about this many triangles in all.
pub const MAX_TRIANGLES: f64 = 60_000.0;

/// The powers of u, v and 1 - u - v in each of Bernstein's polynomials, in the shader's order.
fn powers(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..=degree)
        .rev()
        .flat_map(move |j| (0..=degree - j).rev().map(move |i| [i, j, degree - i - j]))
}

/// The matrix that takes a polynomial's values at equispaced points to its coefficients of u^i v^j (1 - u - v)^k.
fn to_products(degree: usize) -> DMatrix<f64> {
    let points = even_points(degree);
    let powers: Vec<_> = powers(degree).collect();
    let products = DMatrix::from_fn(count(degree), count(degree), |point, term| {
        let at = points[point];
        let bases = [at.x, at.y, 1.0 - at.x - at.y];
        bases.into_iter().zip(powers[term]).map(|(base, power)| base.powi(power as i32)).product()
    });
    products.try_inverse().expect("the even points fix a polynomial")
}

/// The coefficients that the shader evaluates, for one cell after another.
pub fn coefficients(polynomials: Polynomials, map: &GridFunction) -> Vec<f64> {
    let samples = polynomials.samples();
    map.combined(&(to_products(samples.fitted_degree) * &samples.to_lattice)).data.into()
}

/// Into how many pieces a curved edge is cut.
pub fn pieces_of_curves(domain: &Domain) -> usize {
    let curved = || (0..domain.cells.count()).filter_map(|cell| domain.cells.curved(cell));
    let bends = curved().flat_map(|map| map.bends).flatten();
    let bulge = bends.map(|bend| bend.bulge()).fold(0.0, f64::max);
    let affordable = (MAX_TRIANGLES / curved().count() as f64).sqrt();
    (bulge / CURVE_TOLERANCE / domain.size()).sqrt().min(affordable).clamp(1.0, MAX_PIECES).ceil()
        as usize
}

/// The x and y of every cell's nodes. Those that a cell does not share are drawn a little inside it.
pub fn nodes(mesh: &TriMesh, polynomials: Polynomials, coordinates: DrawnCoordinates) -> Doubles {
    let inset = if polynomials.is_continuous { 0.0 } else { NODE_INSET };
    let mut numbers = Vec::new();
    for map in (0..mesh.cells.len()).map(|cell| mesh.map(cell)) {
        for node in &Basis::of(polynomials.degree).nodes {
            let place = map.place(node.lerp(&Vector2::repeat(1.0 / 3.0), inset));
            numbers.extend(&coordinates.drawn(place.push(0.0))[..2]);
        }
    }
    Doubles(numbers)
}
