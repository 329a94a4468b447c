//! Cells that are marked at random, round after round.

use std::collections::{BTreeMap, HashSet};
use std::f64::consts::PI;

use crate::*;
use nalgebra::Vector2;

fn l_shape() -> Shape {
    let corners = [(-1.0, -1.0), (0.0, -1.0), (0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (-1.0, 1.0)];
    Form::Polygon(corners.map(|(x, y)| Vector2::new(x, y)).to_vec().into()).into()
}

/// Some anywhere, and some of the smallest, so that the mesh grows steeply graded.
fn marked(mesh: &TriMesh, random: &mut fastrand::Rng) -> Vec<usize> {
    let mut cells: Vec<_> = (0..mesh.cells.len()).collect();
    cells.sort_by(|&a, &b| mesh.area(a).total_cmp(&mesh.area(b)));
    (0..8).map(|k| cells[random.usize(..if k < 3 { 6 } else { cells.len() })]).collect()
}

fn least_angle(mesh: &TriMesh) -> f64 {
    let angle = |cell: usize, k: usize| {
        let p = mesh.corners(cell);
        (p[(k + 1) % 3] - p[k]).angle(&(p[(k + 2) % 3] - p[k]))
    };
    (0..3 * mesh.cells.len()).map(|k| angle(k / 3, k % 3)).fold(PI, f64::min)
}

/// The length of each part of the wall. A hanging node would leave edges with one cell, and so add
/// to these.
fn wall_lengths(mesh: &TriMesh) -> BTreeMap<Vec<String>, f64> {
    let mut lengths = BTreeMap::new();
    for wall in &mesh.walls {
        let [a, b] = mesh.ends(wall.edge as usize);
        *lengths.entry(mesh.parts[wall.part as usize].clone()).or_default() += (a - b).norm();
    }
    lengths
}

#[test]
fn a_mesh_stays_conforming_with_its_area_its_walls_and_its_angles() {
    let outline = Outline::new(&l_shape(), &[]).unwrap();
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let sizing = Sizing::uniform(0.4);
        let first = match seed % 3 {
            0 => distmesh(&outline, sizing, None),
            1 => structured(&outline, sizing),
            _ => jittered(&outline, sizing, 0.4, seed),
        }
        .unwrap();
        let walls = wall_lengths(&first);
        assert!(walls.len() >= 4);

        let mut mesh = first.clone();
        for _ in 0..15 {
            let marked = marked(&mesh, &mut random);
            let Bisected { mesh: finer, parents, .. } = mesh.bisect(&marked).unwrap();
            for cell in marked {
                assert_eq!(parents.iter().filter(|&&parent| parent == cell).count(), 4);
            }
            mesh = finer;
            assert_eq!(
                mesh.nodes.len() + mesh.cells.len(),
                mesh.edges.len() + 1,
                "Euler's formula"
            );
            assert!((0..mesh.cells.len()).all(|cell| mesh.area(cell) > 0.0));
            assert!((mesh.total_area() - 3.0).abs() < 1e-12);
            let lengths = wall_lengths(&mesh);
            assert!(lengths.keys().eq(walls.keys()));
            assert!(lengths.iter().all(|(names, length)| (length - walls[names]).abs() < 1e-12));
            assert!(least_angle(&mesh) > least_angle(&first) / 2.0 - 1e-9, "seed {seed}");
        }
    }
}

#[test]
fn new_nodes_lie_on_curved_walls_and_interfaces() {
    let radii = Vector2::new(2.0, 1.2);
    let ellipse = Shape::ellipse(Vector2::zeros(), radii, 0.0);
    let outline = Outline::new(&ellipse, &[Shape::disc(Vector2::zeros(), 0.6)]).unwrap();
    let sizing = Sizing { refinement: &[1.0], ..Sizing::uniform(0.6) };
    for seed in 0..10 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut mesh = distmesh(&outline, sizing, None).unwrap();
        outline.bend(&mut mesh);
        let mut is_inside: Vec<_> = mesh.centres().iter().map(|p| p.norm() < 0.6).collect();
        let first_angle = least_angle(&mesh);
        for _ in 0..20 {
            // The curves must be remembered even if the cells do not follow them.
            mesh.straighten();
            let bisected = mesh.bisect(&marked(&mesh, &mut random)).unwrap();
            is_inside = bisected.parents.iter().map(|&parent| is_inside[parent]).collect();
            mesh = bisected.mesh;
        }
        for edge in &mesh.edges {
            let p = mesh.nodes[edge.nodes[0] as usize];
            if edge.right == NONE {
                assert!((p.component_div(&radii).norm() - 1.0).abs() < 1e-12);
            } else if is_inside[edge.left as usize] != is_inside[edge.right as usize] {
                assert!((p.norm() - 0.6).abs() < 1e-12);
            }
        }
        assert!(least_angle(&mesh) > first_angle / 3.0);
    }
}

#[test]
fn the_two_faces_of_a_sheet_are_cut_alike() {
    let square = Shape::rectangle(Vector2::new(-1.0, -1.0), Vector2::new(1.0, 1.0));
    let mut mesh = structured(&Outline::new(&square, &[]).unwrap(), Sizing::uniform(0.5)).unwrap();
    let part = mesh.parts.len() as u32;
    mesh.parts.push(vec!["sheet".into()]);
    let is_on_sheet =
        |edge: &u32| mesh.ends(*edge as usize).iter().all(|p| p.y == 0.0 && p.x.abs() <= 0.5);
    let cuts: Vec<_> = (0..mesh.edges.len() as u32)
        .filter(is_on_sheet)
        .map(|edge| WallEdge { edge, part })
        .collect();
    mesh.cut(&cuts);

    for _ in 0..4 {
        let is_just_above = |&cell: &usize| {
            mesh.centre(cell).y > 0.0 && mesh.corners(cell).iter().any(|p| p.y == 0.0)
        };
        let above: Vec<_> = (0..mesh.cells.len()).filter(is_just_above).collect();
        mesh = mesh.bisect(&above).unwrap().mesh;
    }
    let faces: Vec<_> = mesh.walls.iter().filter(|wall| wall.part == part).collect();
    let middles: HashSet<_> = faces
        .iter()
        .map(|wall| {
            mesh.ends(wall.edge as usize).iter().map(|p| (p.x * 1024.0) as i32).sum::<i32>()
        })
        .collect();
    assert_eq!((faces.len(), middles.len()), (64, 32));
    assert_eq!(wall_lengths(&mesh)[&vec!["sheet".to_owned()]], 2.0);
}
