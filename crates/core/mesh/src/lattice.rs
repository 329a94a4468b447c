use nalgebra::Vector2;

/// The points of [`lattice`], in the coordinates of the reference triangle.
pub fn even_points(order: usize) -> Vec<Vector2<f64>> {
    let point = |[_, i, j]: [usize; 3]| Vector2::new(i as f64, j as f64) / order as f64;
    lattice(order).into_iter().map(point).collect()
}

/// The points of a triangle whose barycentric coordinates are whole numbers that add up to `order`.
///
/// They come as Gmsh and VTK number them: the corners, then along each side from its corner to the
/// next, then the same again for the points inside.
pub fn lattice(order: usize) -> Vec<[usize; 3]> {
    if order == 0 {
        return vec![[0; 3]];
    }
    let mut points = vec![[order, 0, 0], [0, order, 0], [0, 0, order]];
    for side in 0..3 {
        for step in 1..order {
            let mut point = [0; 3];
            point[side] = order - step;
            point[(side + 1) % 3] = step;
            points.push(point);
        }
    }
    if order >= 3 {
        points.extend(lattice(order - 3).into_iter().map(|point| point.map(|k| k + 1)));
    }
    points
}
