//! Sources in cells that hold polynomials.
//!
//! Such a cell can take a current at any point, by the weights with which a probe there would be read.
//! In the open, a source is a lattice of such points that adds up to a Gaussian. Near a wall or an
//! interface it is left unspread, which gives it the right image in anything.

use nalgebra::{Vector2, Vector3};

use crate::domain::{Domain, Location};

/// The lattice of points has this many in one Gaussian width, and `EACH_WAY` of them each way from
/// its middle.
const PER_WIDTH: f64 = 1.5;
const EACH_WAY: i32 = 7;

/// A line current: its position and its strength.
pub type Filament = (Vector3<f64>, f64);

/// Each current spread into a Gaussian along a direction.
pub fn spread(currents: &[Filament], direction: Vector2<f64>, width: f64) -> Vec<Filament> {
    let steps = || (-EACH_WAY..=EACH_WAY).map(|k| f64::from(k) / PER_WIDTH);
    let height = |s: f64| (-s * s / 2.0).exp();
    let total: f64 = steps().map(height).sum();
    let row = |&(at, strength): &Filament| {
        steps().map(move |s| (at + direction.push(0.0) * s * width, strength * height(s) / total))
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
