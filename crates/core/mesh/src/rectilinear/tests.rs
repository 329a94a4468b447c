use nalgebra::Vector3;

use super::RectilinearGrid;

/// An uneven grid from which a seeded third of the cells are missing.
fn ragged(dimension: usize) -> RectilinearGrid {
    let line = |axis: usize| (0..6 + axis).map(|k| (k as f64).powf(1.3)).collect();
    let is_kept = |p: Vector3<f64>| {
        fastrand::Rng::with_seed((1e3 * p.dot(&Vector3::new(1.0, 17.0, 289.0))) as u64).u8(..3) > 0
    };
    RectilinearGrid::new((0..dimension).map(line).collect(), is_kept, |_| Vec::new())
}

/// The divergence theorem for the field (x, y, z) holds only if every facet has the right cells, place and normal.
fn assert_cells_are_closed(grid: &RectilinearGrid) {
    for cell in 0..grid.cell_count() {
        let flux = |&facet: &u32| {
            let sides = grid.facet(facet as usize);
            assert!(sides.left == cell || sides.right == Some(cell));
            assert!(grid.facet_nodes(sides).iter().all(|node| grid.corners(cell).contains(node)));
            let sign = if sides.left == cell { 1.0 } else { -1.0 };
            sign * grid.area_vector(facet as usize).dot(&grid.facet_centre(facet as usize))
        };
        let site = grid.cell_site(cell);
        let expected = grid.dimension() as f64 * grid.widths(site).product();
        assert!((grid.facets_of(cell).iter().map(flux).sum::<f64>() - expected).abs() < 1e-10);
        assert_eq!(grid.find_all(grid.centre(site)), [cell]);
    }
}

#[test]
fn a_grid_with_holes_has_closed_cells_and_walls_round_them() {
    for dimension in 1..=3 {
        let grid = ragged(dimension);
        assert!(!grid.is_full());
        assert_cells_are_closed(&grid);
        let inner = grid.facet_count() - grid.walls.len();
        assert_eq!(2 * inner + grid.walls.len(), 2 * dimension * grid.cell_count());
    }
}

#[test]
fn a_cut_facet_becomes_a_wall_of_each_of_its_cells() {
    let mut grid = RectilinearGrid::new(vec![vec![0.0, 1.0, 2.0]; 2], |_| true, |_| Vec::new());
    assert_eq!(grid.walls.len(), 8);
    grid.cut(grid.facet_at(0, [1, 0, 0]).unwrap(), 0);
    assert_eq!(grid.walls.len(), 10);
    assert!(grid.walls.iter().all(|&(facet, _)| grid.facet(facet).right.is_none()));
    assert_cells_are_closed(&grid);
}
