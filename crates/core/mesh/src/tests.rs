use std::collections::HashMap;
use std::f64::consts::{PI, TAU};

use crate::*;
use nalgebra::Vector2;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn rectangle(x0: f64, y0: f64, x1: f64, y1: f64) -> Shape {
    Shape::rectangle(Vector2::new(x0, y0), Vector2::new(x1, y1))
}

fn disc(x: f64, y: f64, radius: f64) -> Shape {
    Shape::disc(Vector2::new(x, y), radius)
}

fn ellipse(x: f64, y: f64, a: f64, b: f64, angle: f64) -> Shape {
    Shape::ellipse(Vector2::new(x, y), Vector2::new(a, b), angle)
}

fn polygon(points: &[(f64, f64)]) -> Shape {
    Form::Polygon(points.iter().map(|&(x, y)| Vector2::new(x, y)).collect::<Vec<_>>().into()).into()
}

fn less(a: Shape, b: Shape) -> Shape {
    Form::Difference(vec![a, b]).into()
}

fn mesh_of(shape: &Shape, h: f64) -> TriMesh {
    distmesh(&Outline::new(shape, &[]).unwrap(), Sizing::uniform(h), None).unwrap()
}

/// Ordinary shapes, with their areas by school geometry.
fn ordinary() -> Vec<(&'static str, Shape, f64)> {
    let lens = 2.0 * PI / 3.0 - 3f64.sqrt() / 2.0;
    let pair = || vec![disc(0.0, 0.0, 1.0), disc(1.0, 0.0, 1.0)];
    vec![
        ("square", rectangle(0.0, 0.0, 1.0, 1.0), 1.0),
        ("strip", rectangle(0.0, 0.0, 3.0, 0.7), 2.1),
        ("disc", disc(0.0, 0.0, 1.0), PI),
        ("annulus", less(disc(0.0, 0.0, 1.0), disc(0.0, 0.0, 0.4)), 0.84 * PI),
        ("L", less(rectangle(-1.0, -1.0, 1.0, 1.0), rectangle(0.0, -1.0, 1.0, 0.0)), 3.0),
        ("holed", less(rectangle(-1.0, -1.0, 1.0, 1.0), disc(0.0, 0.0, 0.5)), 4.0 - PI / 4.0),
        ("triangle", polygon(&[(0.0, 0.0), (0.0, 1.5), (2.0, 0.0)]), 1.5),
        ("union", Form::Union(pair()).into(), TAU - lens),
        ("ellipse", ellipse(0.3, 0.0, 1.0, 0.6, 0.5), 0.6 * PI),
        // Two such ellipses at right angles share 4 a b atan(b / a).
        (
            "crossed ellipses",
            Form::Intersection(vec![
                ellipse(0.0, 0.0, 1.5, 0.8, 0.0),
                ellipse(0.0, 0.0, 0.8, 1.5, 0.0),
            ])
            .into(),
            4.8 * (0.8f64 / 1.5).atan(),
        ),
        ("lens", Form::Intersection(pair()).into(), lens),
        (
            "abutting",
            Form::Union(vec![rectangle(0.0, 0.0, 1.0, 1.0), rectangle(1.0, 0.0, 2.0, 0.5)]).into(),
            1.5,
        ),
    ]
}

/// Positive areas, conforming edges, and walls on the shape's boundary, from the cells alone.
fn assert_valid(mesh: &TriMesh, shape: &Shape) {
    let scale = mesh.bounds().size().max();
    let mut uses = HashMap::new();
    let mut used = vec![false; mesh.nodes.len()];
    for (cell, &[a, b, c]) in mesh.cells.iter().enumerate() {
        assert!(mesh.area(cell) > 0.0);
        for edge in [(a, b), (b, c), (c, a)] {
            assert!(uses.insert(edge, cell).is_none(), "two cells on one side of an edge");
            used[edge.0 as usize] = true;
        }
    }
    assert!(used.iter().all(|&u| u));
    for &(a, b) in uses.keys().filter(|(a, b)| !uses.contains_key(&(*b, *a))) {
        for node in [a, b] {
            let p = mesh.nodes[node as usize];
            assert!(shape.distance(p).abs() < 1e-7 * scale, "a free edge inside, at {p}");
        }
    }
}

/// A chord of length l cuts about l^3 / (12 r) off a circle, and nothing else may be missing.
fn assert_area(mesh: &TriMesh, shape: &Shape, least_radius: f64) {
    let is_curved = |&[a, b]: &[Vector2<f64>; 2]| shape.distance((a + b) / 2.0).abs() > 1e-10;
    let chords = mesh.walls.iter().map(|wall| mesh.ends(wall.edge as usize)).filter(is_curved);
    let slack: f64 = chords.map(|[a, b]| (a - b).norm().powi(3) / (10.0 * least_radius)).sum();
    let area = Outline::new(shape, &[]).unwrap().area();
    assert!((mesh.total_area() - area).abs() <= slack + 1e-8, "{shape:?}");
}

#[test]
fn ordinary_shapes_get_good_meshes() {
    for (name, shape, area) in ordinary() {
        assert!((Outline::new(&shape, &[]).unwrap().area() - area).abs() < 1e-12, "{name}");
        for h in [0.2, 0.15, 0.1, 0.07, 0.05, 0.03] {
            let mesh = mesh_of(&shape, h);
            assert_valid(&mesh, &shape);
            let quality = mesh.quality();
            assert!(quality.min > 0.5 && quality.mean > 0.95, "{name}, h = {h}: {quality:?}");
            assert!((mesh.total_area() - area).abs() < h * h, "{name}, h = {h}");
            let length = (mesh.total_area() / mesh.cells.len() as f64 / 0.433).sqrt();
            assert!((length / h - 1.0).abs() < 0.1, "{name}, h = {h}: edges of {length}");
        }
    }
}

#[test]
fn very_coarse_meshes_work() {
    for (name, shape, _) in ordinary() {
        for h in [0.3, 0.5, 0.8, 2.0, 1e9] {
            let mesh = mesh_of(&shape, h);
            assert_valid(&mesh, &shape);
            assert!(mesh.quality().min > 0.5, "{name}, h = {h}: {:?}", mesh.quality());
        }
    }
}

#[test]
fn scale_and_position_do_not_matter() {
    for (centre, radius) in [(0.0, 1e-9), (3e6, 1.0), (-5e12, 1e10)] {
        let shape = disc(centre, centre, radius);
        let mesh = mesh_of(&shape, 0.1 * radius);
        assert_valid(&mesh, &shape);
        assert_eq!(mesh.cells.len(), mesh_of(&disc(0.0, 0.0, 1.0), 0.1).cells.len());
    }
}

#[test]
fn awkward_shapes_still_get_valid_meshes() {
    let square = || rectangle(-1.0, -1.0, 1.0, 1.0);
    for shape in [
        less(square(), disc(0.0, 0.0, 1.0)),
        less(disc(0.0, 0.0, 1.0), disc(0.1, 0.0, 0.9)),
        less(disc(0.0, 0.0, 1.0), disc(0.0, 0.0, 0.999)),
        less(disc(0.0, 0.0, 1.0), disc(0.9, 0.4, 0.001)),
        less(square(), rectangle(-0.5, 0.0, 0.5, 1e-4)),
        Form::Union(vec![disc(0.0, 0.0, 1.0), disc(2.0, 0.0, 1.0), disc(0.0, 0.0, 1.0)]).into(),
        polygon(&[(0.0, 0.0), (2.0, 0.01), (2.0, 0.0)]),
        rectangle(0.0, 0.0, 2.0, 1e-4),
        less(disc(0.0, 0.0, 1.0), ellipse(0.0, 0.0, 1.0, 0.95, 0.0)),
        Form::Union(vec![
            ellipse(0.0, 0.0, 1.0, 0.95, 0.0),
            ellipse(0.0, 0.0, 0.95, 1.0, PI / 2.0),
        ])
        .into(),
    ] {
        for h in [0.8, 0.1] {
            let mesh = mesh_of(&shape, h);
            assert_valid(&mesh, &shape);
            assert_area(&mesh, &shape, 0.9);
        }
    }
}

#[test]
fn a_size_formula_grades_the_mesh() {
    let shape = less(rectangle(-1.0, -1.0, 1.0, 1.0), disc(0.0, 0.0, 0.5));
    let size = |p: Vector2<f64>| 0.05 + 0.3 * (p.norm() - 0.5);
    let sizing = Sizing { relative: Some(&size), ..Sizing::uniform(0.05) };
    let mesh = distmesh(&Outline::new(&shape, &[]).unwrap(), sizing, None).unwrap();
    assert_valid(&mesh, &shape);
    assert!(mesh.quality().min > 0.5 && mesh.quality().mean > 0.93, "{:?}", mesh.quality());
    for [a, b] in (0..mesh.edges.len()).map(|edge| mesh.ends(edge)) {
        assert!((0.55..1.6).contains(&((a - b).norm() / size((a + b) / 2.0))));
    }
}

#[test]
fn meshes_follow_interfaces_and_refine_inside_them() {
    let (shape, glass) = (rectangle(-1.0, -1.0, 1.0, 1.0), disc(0.8, 0.0, 0.5));
    let outline = Outline::new(&shape, std::slice::from_ref(&glass)).unwrap();
    let mesh =
        distmesh(&outline, Sizing { refinement: &[2.0], ..Sizing::uniform(0.1) }, None).unwrap();
    assert_valid(&mesh, &shape);
    assert!(mesh.quality().min > 0.5, "{:?}", mesh.quality());
    for cell in 0..mesh.cells.len() {
        let inside = glass.contains(mesh.centre(cell));
        let on_its_side = |p: &Vector2<f64>| {
            (glass.distance(*p) < 0.0) == inside || glass.distance(*p).abs() < 1e-9
        };
        assert!(mesh.corners(cell).iter().all(on_its_side));
        assert!(!inside || mesh.area(cell) < 0.433 * 0.07 * 0.07);
    }
}

#[test]
fn regular_meshes_have_the_stated_counts() {
    let shape = rectangle(0.0, 0.0, 2.0, 1.0);
    let (outline, sizing) = (Outline::new(&shape, &[]).unwrap(), Sizing::uniform(0.1));
    let rough = jittered(&outline, sizing, 0.3, 1).unwrap();
    assert_eq!(rough, jittered(&outline, sizing, 0.3, 1).unwrap());
    assert_ne!(rough, jittered(&outline, sizing, 0.3, 2).unwrap());
    for (mesh, cells) in [
        (structured(&outline, sizing).unwrap(), 400),
        (crisscross(&outline, sizing).unwrap(), 800),
        (rough, 400),
    ] {
        assert_valid(&mesh, &shape);
        assert_eq!(mesh.cells.len(), cells);
        assert!((mesh.total_area() - 2.0).abs() < 1e-12);
        let is_left = |wall: &&WallEdge| mesh.parts[wall.part as usize] == ["left"];
        assert_eq!(mesh.walls.iter().filter(is_left).count(), 10);
    }
}

#[test]
fn impossible_requests_are_refused() {
    let square = rectangle(0.0, 0.0, 1.0, 1.0);
    assert_eq!(
        Outline::new(&less(square.clone(), disc(0.5, 0.5, 2.0)), &[]).err(),
        Some(MeshError::Empty)
    );
    let outline = Outline::new(&square, &[]).unwrap();
    let huge = distmesh(&outline, Sizing::uniform(1e-7), None);
    assert!(matches!(huge, Err(MeshError::TooManyCells { .. })));
    let negative = Sizing { relative: Some(&|p| p.x - 0.5), ..Sizing::uniform(0.1) };
    assert!(matches!(distmesh(&outline, negative, None), Err(MeshError::BadSize { .. })));
    let bow_tie = [
        Vector2::new(0.0, 0.0),
        Vector2::new(2.0, 2.0),
        Vector2::new(2.0, 0.0),
        Vector2::new(0.0, 2.0),
    ];
    assert_eq!(Shape::self_crossing(&bow_tie), Some(Vector2::new(1.0, 1.0)));
}

/// Coordinates are often round numbers, so that sides coincide and circles touch.
fn any_shape() -> impl Strategy<Value = Shape> {
    let number = |low: f64, high: f64| {
        (low..high, any::<bool>())
            .prop_map(|(x, round)| if round { (x * 4.0).ceil() / 4.0 } else { x })
    };
    let (place, size) = (move || number(-1.0, 1.0), move || number(0.1, 1.5));
    let star = proptest::collection::vec(0.3..1.2f64, 3..9).prop_map(|radii| {
        let point = |(k, r): (usize, &f64)| {
            let angle = TAU * k as f64 / radii.len() as f64;
            Vector2::new(angle.cos(), angle.sin()) * *r
        };
        Form::Polygon(radii.iter().enumerate().map(point).collect::<Vec<_>>().into()).into()
    });
    let leaf = prop_oneof![
        (place(), place(), size(), size()).prop_map(|(x, y, w, h)| rectangle(x, y, x + w, y + h)),
        (place(), place(), size()).prop_map(|(x, y, r)| disc(x, y, r)),
        (place(), place(), size(), size(), place()).prop_map(|(x, y, a, b, turn)| ellipse(
            x,
            y,
            0.4 + a / 2.0,
            0.4 + b / 2.0,
            PI * turn
        )),
        star,
    ];
    leaf.prop_recursive(2, 6, 3, |inner| {
        let forms: [fn(Vec<Shape>) -> Form; 3] =
            [Form::Union, Form::Difference, Form::Intersection];
        (0..3usize, proptest::collection::vec(inner, 2..4))
            .prop_map(move |(k, of)| forms[k](of).into())
    })
}

/// The area by counting points, which knows nothing of outlines.
fn counted_area(shape: &Shape) -> f64 {
    let point = |k: u32| {
        let spread = Vector2::new(0.754_877_666_246_692_7, 0.569_840_290_998_053_2) * f64::from(k);
        spread.map(|x| x.fract() * 5.0 - 2.5)
    };
    (0..100_000).filter(|&k| shape.contains(point(k))).count() as f64 * 25e-5
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(7), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn random_shapes_get_valid_meshes(shape in any_shape(), h in 0.05..0.6f64, rough in any::<bool>()) {
        let counted = counted_area(&shape);
        let Ok(outline) = Outline::new(&shape, &[]) else {
            prop_assert_eq!(counted, 0.0);
            return Ok(());
        };
        prop_assert!((outline.area() - counted).abs() < 0.02);
        let sizing = Sizing::uniform(h);
        let mesh = if rough { jittered(&outline, sizing, 0.3, 5) } else { distmesh(&outline, sizing, None) }?;
        assert_valid(&mesh, &shape);
        assert_area(&mesh, &shape, 0.1);
    }
}
