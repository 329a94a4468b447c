//! Cells that hold whole polynomials, as the renderer takes them.
//!
//! The shader evaluates a cell's polynomial at every pixel. So a flat, straight cell is one triangle, and
//! a cell is cut up only to follow a curve or to rise.

use curlscope_mesh::{CellMap, TriMesh, even_points, on_side};
use curlscope_model::domain::Domain;
use curlscope_model::fields::GridFunction;
use curlscope_model::requirements::Polynomials;
use curlscope_polynomial::{Basis, count};
use nalgebra::{DMatrix, Vector2};

use crate::arrays::Doubles;
use crate::describe::Gallery;
use crate::surface::{ALL_SIDES, Corner, Frame3, IN_LAYER, SHADED, Surface};

/// A curve is drawn to within this share of the domain's size.
const FIDELITY: f64 = 1e-5;
const MAX_PIECES: f64 = 32.0;
/// Cutting up stops at about so many triangles.
const MAX_TRIANGLES: f64 = 60_000.0;

/// The powers of u, v and 1 - u - v in each of Bernstein's polynomials, in the shader's order.
fn powers(degree: usize) -> impl Iterator<Item = [usize; 3]> {
    (0..=degree)
        .rev()
        .flat_map(move |j| (0..=degree - j).rev().map(move |i| [i, j, degree - i - j]))
}

/// Takes a polynomial's values at the even points to what multiplies each of those products.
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

/// Each cell's coefficients, end to end.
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
    (bulge / FIDELITY / domain.size()).sqrt().min(affordable).clamp(1.0, MAX_PIECES).ceil() as usize
}

fn corner(map: CellMap, cell: usize, reference: Vector2<f64>) -> Corner {
    Corner { at: map.place(reference).push(0.0), node: 0, cell, reference }
}

impl Surface {
    pub(crate) fn add_polynomials(
        &mut self,
        domain: &Domain,
        mesh: &TriMesh,
        degree: usize,
        is_raised: bool,
    ) {
        let cells = &domain.cells;
        let affordable = (MAX_TRIANGLES / cells.count() as f64).sqrt();
        let pieces = match is_raised {
            true => affordable.clamp(1.0, MAX_PIECES.min(8.0 * degree as f64)) as usize,
            false => pieces_of_curves(domain),
        };
        let is_cut_up = |cell: usize| is_raised || cells.curved(cell).is_some();
        for cell in 0..cells.count() {
            let map = mesh.map(cell);
            let flags = ALL_SIDES | if domain.in_layer(cells.centre(cell)) { IN_LAYER } else { 0 };
            if is_cut_up(cell) {
                self.add_lattice(map, cell, pieces, flags);
            } else {
                let beyond = |side: usize| mesh.neighbour(cell, side) as usize;
                let sides = [0, 1, 2].map(|side| if is_cut_up(beyond(side)) { pieces } else { 1 });
                self.add_fan(map, cell, sides, flags);
            }
        }
        if is_raised {
            self.add_curved_risers(domain, mesh, pieces);
        }
    }

    fn add_lattice(&mut self, map: CellMap, cell: usize, pieces: usize, flags: u32) {
        let at = |i: usize, j: usize| {
            corner(map, cell, Vector2::new(i as f64, j as f64) / pieces as f64)
        };
        for j in 0..pieces {
            for i in 0..pieces - j {
                self.triangle([at(i, j), at(i + 1, j), at(i, j + 1)], flags);
                if i + j + 1 < pieces {
                    self.triangle([at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)], flags);
                }
            }
        }
    }

    /// A straight cell shares the corners of any neighbour that is cut up, or pixels would fall between them.
    fn add_fan(&mut self, map: CellMap, cell: usize, pieces: [usize; 3], flags: u32) {
        if pieces == [1; 3] {
            return self.add_lattice(map, cell, 1, flags);
        }
        let middle = corner(map, cell, Vector2::repeat(1.0 / 3.0));
        for (side, pieces) in pieces.into_iter().enumerate() {
            let at = |k: usize| corner(map, cell, on_side(side, k as f64 / pieces as f64));
            (0..pieces).for_each(|k| self.triangle([middle, at(k), at(k + 1)], flags));
        }
    }

    /// The jumps between cells, as walls.
    fn add_curved_risers(&mut self, domain: &Domain, mesh: &TriMesh, pieces: usize) {
        for edge in 0..mesh.edges.len() {
            let facet = domain.cells.facet(edge);
            let Some(right) = facet.right else { continue };
            let at = |cell: usize, k: usize| {
                corner(
                    mesh.map(cell),
                    cell,
                    on_side(mesh.side_of(cell, edge), k as f64 / pieces as f64),
                )
            };
            for k in 0..pieces {
                let near = [at(facet.left, k), at(facet.left, k + 1)];
                let far = [at(right, pieces - k), at(right, pieces - k - 1)];
                self.triangle([near[0], near[1], far[1]], SHADED);
                self.triangle([near[0], far[1], far[0]], SHADED);
            }
        }
    }
}

/// The x and y of every cell's nodes. Those that a cell does not share are drawn a little inside it.
pub fn nodes(mesh: &TriMesh, polynomials: Polynomials, frame: Frame3) -> Doubles {
    let inset = if polynomials.is_continuous { 0.0 } else { 0.15 };
    let mut numbers = Vec::new();
    for map in (0..mesh.cells.len()).map(|cell| mesh.map(cell)) {
        for node in &Basis::of(polynomials.degree).nodes {
            let place = map.place(node.lerp(&Vector2::repeat(1.0 / 3.0), inset));
            numbers.extend(&frame.drawn(place.push(0.0))[..2]);
        }
    }
    Doubles(numbers)
}

/// A picture of each of a cell's basis functions, if it holds a polynomial.
pub fn basis(domain: &Domain, cell: usize) -> Option<Gallery> {
    const SIDE: usize = 56;
    let (polynomials, mesh) = domain.high_order()?;
    let basis = Basis::of(polynomials.degree);
    let map = mesh.map(cell);
    let bounds = curlscope_mesh::Bounds::of(even_points(8).into_iter().map(|at| map.place(at)));
    let place = |pixel: usize| {
        let [u, v] = [pixel % SIDE, pixel / SIDE].map(|k| (k as f64 + 0.5) / SIDE as f64 - 0.5);
        bounds.centre() + Vector2::new(u, -v) * bounds.size().max()
    };
    let places: Vec<_> = (0..SIDE * SIDE).map(place).collect();
    let values = basis.table(&places.iter().map(|&p| map.reference(p)).collect::<Vec<_>>()).values;
    let is_inside: Vec<_> = places.iter().map(|&p| map.outside_by(p) <= 0.0).collect();
    let picture = |function: usize| {
        let value =
            |pixel: usize| if is_inside[pixel] { values[(pixel, function)] } else { f64::NAN };
        (0..SIDE * SIDE).map(value).collect()
    };
    Some(Gallery { side: SIDE, pictures: (0..basis.count()).map(picture).collect() })
}
