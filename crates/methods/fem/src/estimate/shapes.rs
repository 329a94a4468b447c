//! A cache of factored element stiffness matrices. In 2D the matrix depends on the cell's shape and
//! not on its size, and lattices and bisection make few shapes, so most cells can use another's.

use std::collections::HashMap;
use std::rc::Rc;

use curlscope_mesh::CellMap;
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// The most factors that the cache keeps. On a mesh whose cells all differ, more would only take
/// memory.
const MAX_KEPT: usize = 256;
/// Cells share a factor if their cotangents, times this, round to the same integers. It is a
/// margin: far above round-off, and far below the estimate's own accuracy.
const KEY_RESOLUTION: f64 = 1e10;
/// A cell with a larger cotangent, and so an angle under about 0.6°, is not cached: round-off in
/// its cotangents would near the resolution of the key.
const MAX_COTANGENT: f64 = 100.0;

/// Solves K w = load, with the Dirichlet condition w = 0 at some nodes.
pub struct DirichletFactor {
    free: Vec<usize>,
    factor: Cholesky<f64, Dyn>,
}

impl DirichletFactor {
    pub fn new(stiffness: &DMatrix<f64>, dirichlet: &[usize]) -> Self {
        let free: Vec<_> =
            (0..stiffness.nrows()).filter(|node| !dirichlet.contains(node)).collect();
        let mut entries = Vec::with_capacity(free.len() * free.len());
        for &j in &free {
            let column = &stiffness.as_slice()[j * stiffness.nrows()..];
            entries.extend(free.iter().map(|&i| column[i]));
        }
        let within = DMatrix::from_vec(free.len(), free.len(), entries);
        // K is definite once a node is constrained. A sliver that rounding spoils gives an estimate
        // that is not finite.
        Self { free, factor: Cholesky::new_unchecked(within) }
    }

    /// w . K w, which with K = L L' is the square of L⁻¹ load.
    pub fn energy(&self, load: &DVector<f64>) -> f64 {
        let mut half_solved = load.select_rows(&self.free);
        self.factor.l_dirty().solve_lower_triangular_unchecked_mut(&mut half_solved);
        half_solved.norm_squared()
    }

    pub fn solve(&self, load: &DVector<f64>) -> DVector<f64> {
        let solved = self.factor.solve(&load.select_rows(&self.free));
        let mut w = DVector::zeros(load.len());
        self.free.iter().zip(&solved).for_each(|(&node, &value)| w[node] = value);
        w
    }
}

#[derive(PartialEq, Eq, Hash)]
struct Shape {
    /// The rounded cotangents of the angles at the first two corners.
    cotangents: [i64; 2],
    dirichlet_sides: [bool; 3],
}

impl Shape {
    /// The cache key of a cell. `None` for a curved cell, and for one so thin that its cotangents
    /// are too large to tell it by.
    fn of(map: CellMap, dirichlet_sides: [bool; 3]) -> Option<Self> {
        let [a, b, c] = map.corners;
        let twice_area = (b - a).perp(&(c - a));
        let cotangents = [(b - a).dot(&(c - a)), (a - b).dot(&(c - b))].map(|dot| dot / twice_area);
        let is_plain =
            !map.is_curved() && cotangents.iter().all(|cotangent| cotangent.abs() < MAX_COTANGENT);
        let cotangents = cotangents.map(|cotangent| (KEY_RESOLUTION * cotangent).round() as i64);
        is_plain.then_some(Self { cotangents, dirichlet_sides })
    }
}

#[derive(Default)]
pub struct Factors(HashMap<Shape, Rc<DirichletFactor>>);

impl Factors {
    /// The factor for a cell. `make` is called unless a cell of this shape, with the same Dirichlet
    /// sides, has been seen.
    pub fn of(
        &mut self,
        map: CellMap,
        dirichlet_sides: [bool; 3],
        make: impl FnOnce() -> DirichletFactor,
    ) -> Rc<DirichletFactor> {
        let Some(shape) = Shape::of(map, dirichlet_sides) else { return Rc::new(make()) };
        if self.0.len() == MAX_KEPT {
            self.0.clear();
        }
        self.0.entry(shape).or_insert_with(|| Rc::new(make())).clone()
    }
}
