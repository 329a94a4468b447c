use std::f64::consts::TAU;

use curlscope_mesh::Conductor3d;
use nalgebra::Rotation3;

use super::*;

/// The published capacitances of the unit square (Read) and the unit cube (Helsing and Perfekt).
const SQUARE: f64 = 4.0 * PI * 0.366_787_4;
const CUBE: f64 = 4.0 * PI * 0.660_678_15;

fn rectangle([x, y, z]: [f64; 3], length: f64, width: f64) -> [Vector3<f64>; 4] {
    [(0.0, 0.0), (length, 0.0), (length, width), (0.0, width)]
        .map(|(u, v)| Vector3::new(x + u, y + v, z))
}

/// A polygon with the area of the unit disc.
fn disc(z: f64) -> Conductor3d {
    let angle = TAU / 24.0;
    let radius = (angle / angle.sin()).sqrt();
    let point = |k| (angle * f64::from(k)).sin_cos();
    let points = (0..24).map(point).map(|(y, x)| Vector3::new(radius * x, radius * y, z));
    Conductor3d::Plate { points: points.collect() }
}

fn ball(x: f64) -> Conductor3d {
    Conductor3d::Ball { centre: Vector3::x() * x, radius: 1.0 }
}

/// The charge on the first conductor, given the potential of each.
fn charge(conductors: &[Conductor3d], potentials: &[f64], h: f64, testing: Testing) -> f64 {
    let mesh = PanelMesh::new(conductors, h, testing == Testing::Galerkin).unwrap();
    let system = PanelSystem::new(&mesh, testing, &mut |_| {}).unwrap();
    let potentials: Vec<_> = mesh.panels.iter().map(|panel| potentials[panel.conductor]).collect();
    let densities = system.densities(&potentials);
    let on_first = (0..densities.len()).filter(|&k| mesh.panels[k].conductor == 0);
    on_first.map(|k| densities[k] * mesh.area(k)).sum()
}

#[test]
fn capacitances_converge_at_their_orders() {
    let turn = Rotation3::from_euler_angles(0.4, 0.9, 1.7);
    let points = rectangle([100.0; 3], 1.0, 1.0).map(|p| 1e-9 * (turn * p)).to_vec();
    let square = Conductor3d::Plate { points };
    let cube = Conductor3d::Box { min: Vector3::zeros(), max: Vector3::repeat(1e6) };
    // Each case has the finer h, the exact value, and an order and a greatest error for each
    // testing.
    let cases = [
        (square, 1e-9 / 16.0, 1e-9 * SQUARE, [(2.0, 0.003), (1.0, 0.03)]),
        (cube, 1e6 / 8.0, 1e6 * CUBE, [(2.5, 0.001), (1.33, 0.01)]),
        (ball(0.0), 0.2, 4.0 * PI, [(2.0, 0.01), (2.0, 0.01)]),
    ];
    for (conductor, h, exact, expected) in cases {
        let conductors = [conductor];
        for (testing, (order, greatest)) in
            [Testing::Galerkin, Testing::Point].into_iter().zip(expected)
        {
            let errors =
                [2.0 * h, h].map(|h| 1.0 - charge(&conductors, &[1.0], h, testing) / exact);
            assert!(((errors[0] / errors[1]).log2() - order).abs() < 0.15, "{errors:?}");
            assert!(errors[1] > 0.0 && errors[1] < greatest, "{errors:?}");
        }
    }
}

#[test]
fn discs_and_spheres_match_their_closed_forms() {
    // Kirchhoff's formula for close discs, and the series of images for spheres 3 radii apart.
    let gap = 0.02;
    let kirchhoff = PI / gap + (16.0 * PI / gap).ln() - 1.0;
    let beta = 1.5_f64.acosh();
    let series = |first: u32| {
        let terms = (first..40).step_by(2).map(|n| 1.0 / (f64::from(n) * beta).sinh());
        4.0 * PI * beta.sinh() * terms.sum::<f64>()
    };
    let cases = [
        (vec![disc(0.0)], [1.0, 0.0], 0.1, 8.0, 0.002),
        (vec![disc(0.0), disc(gap)], [0.5, -0.5], 0.1, kirchhoff, 0.003),
        (vec![ball(0.0), ball(3.0)], [1.0, 0.0], 0.2, series(1), 0.01),
        (vec![ball(0.0), ball(3.0)], [0.0, 1.0], 0.2, -series(2), 0.02),
    ];
    for (conductors, potentials, h, exact, tolerance) in cases {
        let found = charge(&conductors, &potentials, h, Testing::Galerkin);
        assert!((found / exact - 1.0).abs() < tolerance, "{found} for {exact}");
    }
}

#[test]
fn very_close_plates_have_their_area_over_their_gap() {
    let plates = [0.0, 1e-4]
        .map(|z| Conductor3d::Plate { points: rectangle([0.0, 0.0, z], 1.0, 1.0).to_vec() });
    for testing in [Testing::Galerkin, Testing::Point] {
        assert!((charge(&plates, &[0.5, -0.5], 0.125, testing) * 1e-4 - 1.0).abs() < 0.001);
    }
}

#[test]
fn the_potential_and_field_of_a_sphere_are_a_point_charge_outside_and_uniform_inside() {
    let mesh = PanelMesh::new(&[ball(5.0)], 0.2, true).unwrap();
    let system = PanelSystem::new(&mesh, Testing::Galerkin, &mut |_| {}).unwrap();
    let densities = system.densities(&vec![1.0; mesh.panels.len()]);
    let direction = Vector3::new(0.36, 0.48, -0.8);
    for r in [0.0, 0.8, 1.2, 2.0, 50.0] {
        let (potential, field) =
            system.potential_and_field(&densities, Vector3::x() * 5.0 + direction * r);
        let strength = if r < 1.0 { 0.0 } else { 1.0 / (r * r) };
        assert!((potential * r.max(1.0) - 1.0).abs() < 0.01);
        assert!((field - direction * strength).norm() * r.max(1.0).powi(2) < 0.01);
    }
    let (potential, field) = system.potential_and_field(&densities, mesh.nodes[100]);
    assert!((potential - 1.0).abs() < 0.02 && field.norm().is_finite());
}

/// The integral of 1/R over two parallel rectangles, each a corner, a length and a width.
fn between_rectangles(a: ([f64; 3], f64, f64), b: ([f64; 3], f64, f64)) -> f64 {
    let offsets =
        |d: f64, p: f64, q: f64| [(d, 1.0), (d + p, -1.0), (d - q, -1.0), (d + p - q, 1.0)];
    let z = (a.0[2] - b.0[2]).abs().max(1e-30);
    let mut sum = 0.0;
    for (x, x_sign) in offsets(a.0[0] - b.0[0], a.1, b.1) {
        for (y, y_sign) in offsets(a.0[1] - b.0[1], a.2, b.2) {
            let r = (x * x + y * y + z * z).sqrt();
            let term = |x: f64, y: f64| (x * x - z * z) * y * (y / x.hypot(z)).asinh() / 2.0;
            let rest =
                (x * x + y * y - 2.0 * z * z) * r / 6.0 + x * y * z * (x * y / (z * r)).atan();
            sum += x_sign * y_sign * (term(x, y) + term(y, x) - rest);
        }
    }
    sum
}

#[test]
fn galerkin_integrals_are_accurate_for_thin_and_close_panels() {
    let (square, thin) = (([0.0; 3], 1.0, 1.0), ([0.0; 3], 1.0, 0.01));
    for (a, b) in [
        (square, square),
        (thin, thin),
        (thin, ([0.0, 0.01, 0.0], 1.0, 0.03)),
        (thin, ([1.0, 0.0, 0.0], 0.01, 1.0)),
        (thin, ([2.5, 0.3, 0.2], 1.0, 0.01)),
        (thin, ([4.2, 0.0, 0.0], 1.0, 0.01)),
        (square, ([0.3, 0.45, 0.001], 1.1, 1.0)),
        (thin, ([0.4, -0.5, 0.001], 0.01, 1.1)),
    ] {
        let [p, q] = [a, b].map(|(corner, x, y)| Polygon::new(rectangle(corner, x, y)));
        let found = Galerkin::new().mean_potential(&p, &q, a.0[2] == b.0[2]) * p.area * q.area;
        let error = found / between_rectangles(a, b) - 1.0;
        assert!(error.abs() < 3e-4, "{error} for {a:?} and {b:?}");
    }
}
