use std::f64::consts::{PI, TAU};

use nalgebra::{Rotation3, Vector3};

use super::*;

fn plate(points: &[[f64; 3]]) -> Conductor3d {
    Conductor3d::Plate { points: points.iter().map(|&p| p.into()).collect() }
}

fn cube(min: Vector3<f64>, side: f64) -> Conductor3d {
    Conductor3d::Box { min, max: min.add_scalar(side) }
}

#[test]
fn the_panels_of_a_solid_face_outwards_and_enclose_its_volume() {
    let centre = Vector3::new(3.0, -2.0, 0.0);
    for (solid, volume) in [
        (Conductor3d::Box { min: centre, max: centre + Vector3::new(1.0, 2.0, 0.3) }, 0.6),
        (Conductor3d::Ball { centre, radius: 1.0 }, 4.0 * PI / 3.0),
        (Conductor3d::Cylinder { centre, radius: 1.0, height: 2.0 }, TAU),
    ] {
        let solids = [solid];
        let mesh = PanelMesh::new(&solids, 0.1, true).unwrap();
        assert_eq!(mesh.panels.len() as f64, PanelMesh::panel_count(&solids, 0.1));
        let flux = |k| mesh.centroid(k).add_scalar(1.0).dot(&mesh.vector_area(k)) / 3.0;
        assert!(((0..mesh.panels.len()).map(flux).sum::<f64>() / volume - 1.0).abs() < 0.005);
        assert!(PanelMesh::panel_count(&solids, 1e-12) > 1e24);
    }
}

#[test]
fn the_panels_of_any_plate_cover_it_once() {
    let mut random = fastrand::Rng::with_seed(3);
    for n in 3..40 {
        let turn = Rotation3::from_euler_angles(random.f64(), random.f64(), random.f64());
        let roughness = random.f64() * f64::from(n % 3) / 2.5;
        let corner = |k| {
            let angle = TAU * f64::from(k) / f64::from(n);
            Vector3::new(angle.cos(), angle.sin(), 0.0) * (1.0 - roughness * random.f64())
        };
        let flat: Vec<_> = (0..n).map(corner).collect();
        let area: f64 =
            (0..flat.len()).map(|k| flat[k].cross(&flat[(k + 1) % flat.len()]).z / 2.0).sum();
        let points =
            flat.iter().chain(&flat[..1]).map(|p| 1e-9 * (turn * p).add_scalar(50.0)).collect();
        let mesh = PanelMesh::new(&[Conductor3d::Plate { points }], 2e-10, true).unwrap();
        let areas = (0..mesh.panels.len()).map(|k| (turn.inverse() * mesh.vector_area(k)).z * 1e18);
        assert!(areas.clone().all(|area| area > 1e-12));
        assert!((areas.sum::<f64>() / area - 1.0).abs() < 1e-9);
    }
    let rectangle =
        plate(&[[0., 0., 0.], [0.5, 0., 0.], [1., 0., 0.], [1., 0., 0.3], [0., 0., 0.3]]);
    assert_eq!(PanelMesh::panel_count(&[rectangle], 0.1), 30.0);
}

#[test]
fn a_faulty_conductor_is_named() {
    let conductor = 0;
    let with_last = |p, q| plate(&[[0., 0., 0.], [1., 0., 0.], p, q]);
    for (faulty, error) in [
        (with_last([2., 0., 0.], [3., 0., 0.]), PanelError::NoArea { conductor }),
        (plate(&[]), PanelError::NoArea { conductor }),
        (with_last([1., 1., 0.1], [0., 1., 0.]), PanelError::NotFlat { conductor }),
        (with_last([0., 1., 0.], [1., 1., 0.]), PanelError::CrossesItself { conductor }),
        (with_last([0., 1., 0.], [2., 1., 0.]), PanelError::CrossesItself { conductor }),
        (cube(Vector3::zeros(), 0.0), PanelError::BadSize { conductor }),
    ] {
        assert_eq!(PanelMesh::new(&[faulty], 0.5, true), Err(error));
    }
}

#[test]
fn conductors_may_be_close_but_may_not_touch() {
    // Each shape spans x from `x` to `x + 1`, and reaches both along the line y = z = 0.
    let shapes: [fn(f64) -> Conductor3d; 5] = [
        |x| cube(Vector3::new(x, -0.3, -0.4), 1.0),
        |x| Conductor3d::Ball { centre: Vector3::new(x + 0.5, 0.0, 0.0), radius: 0.5 },
        |x| Conductor3d::Cylinder {
            centre: Vector3::new(x + 0.5, 0.0, -0.2),
            radius: 0.5,
            height: 1.0,
        },
        |x| plate(&[[x, -0.3, 0.], [x + 1., -0.3, 0.], [x + 1., 0.4, 0.], [x, 0.4, 0.]]),
        |x| plate(&[[x, 0., 0.], [x + 1., -0.3, -0.3], [x + 1., 0.4, 0.4]]),
    ];
    for first in shapes {
        for second in shapes {
            for (x, is_apart) in [(1.000001, true), (1.0, false), (0.5, false)] {
                assert_eq!(PanelMesh::new(&[first(0.0), second(x)], 1.0, true).is_ok(), is_apart);
            }
        }
        let nested = PanelMesh::new(&[first(0.0), cube(Vector3::repeat(-2.0), 4.0)], 1.0, true);
        assert_eq!(nested, Err(PanelError::Contact { conductors: [0, 1] }));
    }
}
