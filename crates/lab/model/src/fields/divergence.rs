//! The divergence of a vector field that is known only at the centres of cells.
//!
//! Each cell takes it from the parabola that best fits the cells of its material around it. That is
//! exact for any quadratic field, on any mesh. The flux through its sides, from the mean of the two
//! cells on each, is not even exact for a linear one unless the mesh is regular.

use nalgebra::{SMatrix, SVector, Vector3};

use crate::domain::Domain;
use crate::fields::{EvaluationPoint, Fields};

/// The divergence operator. For each cell it keeps some neighbours, and the weight of each one's
/// difference from it.
#[derive(Default)]
pub struct Divergence {
    kept: Vec<Vec<(u32, Vector3<f64>)>>,
    is_in_use: bool,
}

impl Divergence {
    /// div B in each cell, from an H that is held at the cells' centres.
    pub fn of_b(&mut self, domain: &Domain, fields: &Fields) -> Vec<f64> {
        let b = |cell: usize| {
            let point = EvaluationPoint::new(cell, domain.cells.centre(cell));
            fields.magnetic(domain, &point) * domain.materials[cell].mu
        };
        self.of(domain, &(0..domain.cells.count()).map(b).collect::<Vec<_>>())
    }

    pub fn of(&mut self, domain: &Domain, field: &[Vector3<f64>]) -> Vec<f64> {
        // A report asks once, and should not pay for the memory. The page asks at every frame.
        if std::mem::replace(&mut self.is_in_use, true) && self.kept.is_empty() {
            self.kept = (0..field.len()).map(|cell| weights(domain, cell)).collect();
        }
        let in_cell = |cell: usize| {
            let apply = |weights: &[(u32, Vector3<f64>)]| {
                weights
                    .iter()
                    .map(|&(other, weight)| weight.dot(&(field[other as usize] - field[cell])))
                    .sum()
            };
            self.kept.get(cell).map_or_else(|| apply(&weights(domain, cell)), |kept| apply(kept))
        };
        (0..field.len()).map(in_cell).collect()
    }
}

fn weights(domain: &Domain, cell: usize) -> Vec<(u32, Vector3<f64>)> {
    if domain.is_3d() {
        fit(domain, cell, 24, |offset| {
            let [x, y, z] = offset.into();
            [x, y, z, x * x, y * y, z * z, x * y, y * z, z * x]
        })
    } else {
        fit(domain, cell, 9, |offset| {
            let [x, y, _] = offset.into();
            [x, y, x * x, y * y, x * y]
        })
    }
}

/// Least squares over whole rings of neighbours, until there are `enough`. The linear terms come first.
fn fit<const N: usize>(
    domain: &Domain,
    cell: usize,
    enough: usize,
    terms: impl Fn(Vector3<f64>) -> [f64; N],
) -> Vec<(u32, Vector3<f64>)> {
    let cells = &domain.cells;
    let dimension = domain.cells.dimension().axes();
    let mut members = vec![cell];
    let mut visited = 0;
    while members.len() <= enough && visited < members.len() {
        for k in std::mem::replace(&mut visited, members.len())..visited {
            for other in cells.neighbours(members[k]) {
                if !members.contains(&other) && !domain.is_interface(other, cell) {
                    members.push(other);
                }
            }
        }
    }

    let centre = cells.centre(cell);
    let size = domain.spacing(cell);
    let rows: Vec<_> = members[1..]
        .iter()
        .map(|&other| SVector::from(terms((cells.centre(other) - centre) / size)))
        .collect();
    let mut moments: SMatrix<f64, N, N> = rows.iter().map(|row| row * row.transpose()).sum();
    // The diagonal leaves out what the points cannot tell, and the curvature first.
    for k in 0..N {
        moments[(k, k)] += if k < dimension { 1e-9 } else { 1e-3 };
    }
    let Some(factor) = moments.cholesky() else { return Vec::new() };
    let slopes: Vec<_> = (0..dimension)
        .map(|axis| factor.solve(&SVector::<f64, N>::from_fn(|k, _| f64::from(k == axis) / size)))
        .collect();
    let weight = |row: &SVector<f64, N>| {
        Vector3::from([0, 1, 2].map(|axis| slopes.get(axis).map_or(0.0, |slope| slope.dot(row))))
    };
    members[1..].iter().zip(&rows).map(|(&other, row)| (other as u32, weight(row))).collect()
}
