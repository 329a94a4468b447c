//! Sources in cells that hold polynomials.
//!
//! Such a cell can take a current at any point, by the weights with which a probe there would be read.
//! In the open, a source is a lattice of such points under a smooth kernel. Near a wall or an
//! interface it is left unspread, which gives it the right image in anything.

use nalgebra::{DMatrix, DVector, Vector2, Vector3};

use crate::domain::{Domain, Location};

/// The lattice of points has this many in one Gaussian width, and `EACH_WAY` of them each way from
/// its middle.
const PER_WIDTH: f64 = 1.5;
const EACH_WAY: i32 = 7;
/// The most terms in the kernel's polynomial, which then has eight vanishing moments.
const MAX_TERMS: usize = 5;

/// A line current: its position and its strength.
pub type Filament = (Vector3<f64>, f64);

/// The weights of a row of points. They are a Gaussian times an even polynomial, which is chosen so
/// that their moments vanish to beyond the order of a method of this degree. So they radiate as a
/// point does, at any frequency and in any medium.
fn kernel(steps: &[f64], degree: usize) -> Vec<f64> {
    let terms = (degree / 2 + 2).min(MAX_TERMS);
    let height = |s: f64, power: usize| (-s * s / 2.0).exp() * s.powi(2 * power as i32);
    let moments =
        DMatrix::from_fn(terms, terms, |i, j| steps.iter().map(|&s| height(s, i + j)).sum::<f64>());
    let coefficients = moments
        .cholesky()
        .expect("there are more points than terms")
        .solve(&DVector::from_fn(terms, |i, _| f64::from(i == 0)));
    steps.iter().map(|&s| (0..terms).map(|k| coefficients[k] * height(s, k)).sum()).collect()
}

/// Each current spread along a direction, for cells of the given degree.
pub fn spread(
    currents: &[Filament],
    direction: Vector2<f64>,
    width: f64,
    degree: usize,
) -> Vec<Filament> {
    let steps: Vec<_> = (-EACH_WAY..=EACH_WAY).map(|k| f64::from(k) / PER_WIDTH).collect();
    let weights = kernel(&steps, degree);
    let row = |&(at, strength): &Filament| {
        steps
            .iter()
            .zip(&weights)
            .map(move |(s, weight)| (at + direction.push(0.0) * *s * width, strength * weight))
    };
    currents.iter().flat_map(row).collect()
}

/// Whether some currents are all in one material, and in cells that `is_clear` accepts.
pub fn are_in_the_open(
    domain: &Domain,
    currents: &[Filament],
    is_clear: impl Fn(usize) -> bool,
) -> bool {
    let cells: Option<Vec<_>> = currents.iter().map(|&(at, _)| domain.find(at)).collect();
    cells.is_some_and(|cells| {
        cells.iter().all(|&cell| is_clear(cell) && !domain.is_interface(cell, cells[0]))
    })
}

/// The current density at each quadrature point. A current on an edge is shared by the cells that
/// meet there.
pub fn densities(domain: &Domain, currents: &[Filament]) -> Vec<f64> {
    let mut amounts = vec![0.0; domain.quadrature_point_count()];
    for &(at, strength) in currents {
        let mut cells = domain.find_all(at);
        if cells.is_empty() {
            cells.extend(domain.find_nearby(at));
        }
        for &cell in &cells {
            let stencil = domain.stencil(Location::Points, cell, at);
            stencil.scatter(strength / cells.len() as f64, &mut amounts);
        }
    }
    let areas = domain.weights(Location::Points, |_| 1.0);
    amounts.into_iter().zip(areas).map(|(amount, area)| amount / area).collect()
}
