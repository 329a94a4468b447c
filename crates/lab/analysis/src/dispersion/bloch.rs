//! An operator on an endless lattice, from the solver's own on a patch of it.
//!
//! Each unknown is a copy of one in the patch's middle unit. If the copies differ only by the factor
//! exp(j k . x), the operator leaves them so, and a small matrix with a row for each original says it all.

use nalgebra::{DMatrix, Vector2};
use num_complex::Complex64;

use super::Lattice;

/// Points nearer than this, in units of h, coincide but for rounding.
const SAME_POSITION: f64 = 1e-7;

/// A DOF's position and component, by which its periodic images are found.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub place: Vector2<f64>,
    /// The centre of the cell that owns the DOF, or the DOF's position if cells share it.
    pub owner_centre: Vector2<f64>,
    pub component: usize,
    /// The edge that the DOF is an integral along. `None` for a value at a point.
    pub edge: Option<Vector2<f64>>,
}

impl Unknown {
    /// -1 if this DOF's edge runs against that of the DOF that it copies, and otherwise 1.
    fn sign_against(&self, original: &Self) -> f64 {
        self.edge.zip(original.edge).map_or(1.0, |(own, other)| own.dot(&other).signum())
    }
}

/// The unknowns of a patch, sorted into copies of its middle unit's.
pub struct UnitCell {
    pub unknowns: Vec<Unknown>,
    /// The indices of the middle unit cell's DOFs.
    pub originals: Vec<usize>,
    /// For each DOF, the index in `originals` of the one that it copies.
    kinds: Vec<usize>,
}

impl UnitCell {
    pub fn new(lattice: Lattice, units: u32, unknowns: Vec<Unknown>) -> Self {
        let into_steps = lattice.aliases().transpose() / std::f64::consts::TAU;
        let middle = Vector2::new(1.0, f64::from(lattice != Lattice::Line)) * f64::from(units / 2);
        // The move that takes an unknown to the middle unit.
        let way_in = |dof: &Unknown| {
            lattice.steps()
                * (into_steps * dof.owner_centre)
                    .zip_map(&middle, |steps, middle| middle - (steps + SAME_POSITION).floor())
        };
        let originals: Vec<_> =
            (0..unknowns.len()).filter(|&i| way_in(&unknowns[i]).norm() < SAME_POSITION).collect();
        let kind = |dof: &Unknown| {
            let way = way_in(dof);
            let is_copied = |&primary: &usize| {
                let Unknown { place, owner_centre, component, .. } = unknowns[primary];
                component == dof.component
                    && (dof.place + way - place).norm() < SAME_POSITION
                    && (dof.owner_centre + way - owner_centre).norm() < SAME_POSITION
            };
            originals.iter().position(is_copied).expect("the patch repeats")
        };
        Self { kinds: unknowns.iter().map(kind).collect(), originals, unknowns }
    }

    /// The operator's stencil. `column` applies the operator to a vector.
    pub fn stencil(&self, mut column: impl FnMut(&[f64]) -> Vec<f64>) -> Stencil {
        let mut entries = Vec::new();
        for (kind, &primary) in self.originals.iter().enumerate() {
            let mut alone = vec![0.0; self.unknowns.len()];
            alone[primary] = 1.0;
            for (i, value) in
                column(&alone).into_iter().enumerate().filter(|(_, value)| *value != 0.0)
            {
                let offset = self.unknowns[primary].place - self.unknowns[i].place;
                let row = self.kinds[i];
                let sign = self.unknowns[i].sign_against(&self.unknowns[self.originals[row]]);
                entries.push(Entry { row, column: kind, value: sign * value, offset });
            }
        }
        Stencil { size: self.originals.len(), entries }
    }
}

struct Entry {
    row: usize,
    column: usize,
    value: f64,
    /// The displacement from the row's DOF to the column's.
    offset: Vector2<f64>,
}

pub struct Stencil {
    pub size: usize,
    entries: Vec<Entry>,
}

impl Stencil {
    /// Bloch's matrix for a wavevector.
    pub fn at(&self, k: Vector2<f64>) -> DMatrix<Complex64> {
        let mut matrix = DMatrix::zeros(self.size, self.size);
        for &Entry { row, column, value, offset } in &self.entries {
            matrix[(row, column)] += value * Complex64::cis(k.dot(&offset));
        }
        matrix
    }
}
