//! The loops over every cell that each animation frame runs: the error's norm, and the in-plane field.
//!
//! A generic function is compiled in the crate that calls it, and the page builds that crate for size.
//! So these loops are reached through [`AnyGrid`], which is not generic and is compiled here, for speed.

use std::any::Any;

use nalgebra::Vector2;

use super::Grid;

type State = [Vec<f64>; 2];

enum AnyGrid<'a> {
    Triangles(Grid<'a, 3>),
    Quadrilaterals(Grid<'a, 4>),
}

impl AnyGrid<'_> {
    #[inline(never)]
    fn norm_squared(&self, state: &State) -> f64 {
        match self {
            Self::Triangles(grid) => norm_squared(grid, state),
            Self::Quadrilaterals(grid) => norm_squared(grid, state),
        }
    }

    #[inline(never)]
    fn in_plane_means(&self, state: &State) -> Vec<Vector2<f64>> {
        match self {
            Self::Triangles(grid) => in_plane_means(grid, state),
            Self::Quadrilaterals(grid) => in_plane_means(grid, state),
        }
    }
}

fn norm_squared<const N: usize>(grid: &Grid<N>, [e, b]: &State) -> f64 {
    let full = Grid { diagonal: false, ..*grid };
    let mut sum = 0.0;
    full.electric(&mut |i, j, value| sum += value * e[i] * e[j]);
    full.magnetic(&mut |i, j, value| sum += value * b[i] * b[j]);
    sum
}

fn in_plane_means<const N: usize>(grid: &Grid<N>, state: &State) -> Vec<Vector2<f64>> {
    (0..grid.mesh.cells.len()).map(|cell| grid.in_plane(state, cell)).collect()
}

impl<const N: usize> Grid<'_, N> {
    fn as_any_grid(&self) -> AnyGrid<'_> {
        let (mesh, setup, diagonal): (&dyn Any, _, _) = (self.mesh, self.setup, self.diagonal);
        match (mesh.downcast_ref(), mesh.downcast_ref()) {
            (Some(mesh), _) => AnyGrid::Triangles(Grid { mesh, setup, diagonal }),
            (_, Some(mesh)) => AnyGrid::Quadrilaterals(Grid { mesh, setup, diagonal }),
            _ => unreachable!("a cell has three or four corners"),
        }
    }

    /// e'Le + b'Sb, in the full inner products.
    pub fn norm_squared(&self, state: &State) -> f64 {
        self.as_any_grid().norm_squared(state)
    }

    /// The mean of the in-plane field over each cell.
    pub fn in_plane_means(&self, state: &State) -> Vec<Vector2<f64>> {
        self.as_any_grid().in_plane_means(state)
    }
}
