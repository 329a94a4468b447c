//! The triangles, values, lines and arrows that the page is given to draw.

use nalgebra::Vector3;

use super::*;
use crate::arrows::Lattice;
use crate::coordinates::DrawnCoordinates;
use crate::lines::LineKind;
use crate::pointer::{Pointed, Ray};

/// The vertices of the first pane: x, y, z, node, cell, flags, and two reference coordinates.
fn vertices(loaded: &Loaded) -> &[[f32; 8]] {
    loaded.panes[0].drawing.as_ref().unwrap().vertices.0.as_chunks().0
}

fn position(loaded: &Loaded, vertex: &[f32; 8]) -> Vector3<f64> {
    DrawnCoordinates::from(loaded.drawn).to_scene(Vector3::from_row_slice(&vertex[..3]).cast())
}

fn drawn_area(loaded: &Loaded) -> f64 {
    let area = |triangle: &[[f32; 8]]| {
        let [a, b, c] = [0, 1, 2].map(|k| position(loaded, &triangle[k]));
        (b - a).cross(&(c - a)).norm() / 2.0
    };
    vertices(loaded).chunks(3).map(area).sum()
}

/// What a ray meets that comes down the z axis onto a point.
fn point_at(session: &mut Session, loaded: &Loaded, at: [f64; 3]) -> Pointed {
    let origin = DrawnCoordinates::from(loaded.drawn).drawn(at.into());
    let pointer = Some(Ray { pane: 0, origin, direction: [0.0, 0.0, -1.0] });
    ask!(session, Frame { of: FrameRequest { pointer, ..frame_request(0.0) } }).pointer.unwrap()
}

#[test]
fn the_triangles_cover_the_domain_or_its_section() {
    let curved =
        |is_curved| json!({ "mesh.h": 0.8, "method.degree": 3, "method.curved": is_curved });
    for (name, changes, area) in [
        ("square", json!({ "mesh.h": 0.2 }), 1.0),
        ("skewed", json!({ "mesh.h": 0.2 }), 1.0),
        ("charge-4", curved(true), PI),
        // Straight cells make a regular octagon.
        ("charge-4", curved(false), 2.0 * SQRT_2),
        ("cube", json!({ "mesh.h": 0.25, "view.cut": 0.4 }), 1.0),
    ] {
        assert_near(drawn_area(&open(name, changes).1), area, 1e-3);
    }
}

#[test]
fn nodal_values_are_the_field_at_their_vertices() {
    let (mut session, loaded) = open("square", json!({ "method.name": "fetd" }));
    let pane = first_pane_at(&mut session, 0.0);
    assert_eq!(pane.degree, 1);
    let values = pane.values.unwrap().0;
    for vertex in vertices(&loaded) {
        let p = position(&loaded, vertex) * 2.0 * PI;
        assert_near(pane.peak * f64::from(values[vertex[3] as usize]), p.x.sin() * p.y.sin(), 1e-5);
    }
}

#[test]
fn the_pointer_reads_the_field_and_names_the_wall_beside_it() {
    let (mut session, loaded) = open("charge-4", json!({ "mesh.h": 0.5, "method.degree": 4 }));
    let inside = point_at(&mut session, &loaded, [0.3, -0.4, 0.0]);
    assert_near(inside.value.unwrap(), 1.0 - 0.5 * 0.5, 1e-4);
    assert!(inside.wall.is_none());
    assert!(point_at(&mut session, &loaded, [0.999, 0.0, 0.0]).wall.is_some());
    let outside = point_at(&mut session, &loaded, [0.9, 0.9, 0.0]);
    assert_eq!((outside.cell, outside.value), (None, None));
}

#[test]
fn in_3d_the_pointer_meets_the_cutting_plane() {
    for cut in [0.15, 0.85] {
        let (mut session, loaded) = open("cube", json!({ "mesh.h": 0.1, "view.cut": cut }));
        let hit = point_at(&mut session, &loaded, [0.51, 0.48, 2.0]);
        assert_near(hit.at[2], cut, 1e-4);
        assert_near(hit.value.unwrap(), (PI * cut).cos(), 0.08);
    }
}

#[test]
fn each_boundary_condition_is_outlined_along_its_whole_length() {
    let walls = json!({ "default": "pec", "left": "pmc", "top": "absorbing" });
    let (_, loaded) = open("square", json!({ "mesh.h": 0.2, "walls": walls }));
    let lines = &loaded.panes[0].drawing.as_ref().unwrap().lines;
    let expected = [(LineKind::Pec, 2.0), (LineKind::Pmc, 1.0), (LineKind::Absorbing, 1.0)];
    assert_eq!(lines.len(), expected.len());
    for (lines, (kind, length)) in lines.iter().zip(expected) {
        assert!(lines.kind == kind);
        let segments = lines.ends.0.chunks(6).map(|e| (e[3] - e[0]).hypot(e[4] - e[1]));
        assert_near(segments.sum(), length, 1e-12);
    }
}

#[test]
fn arrows_are_the_electric_field_of_a_uniform_charge() {
    let (mut session, loaded) = open("charge-4", json!({ "mesh.h": 0.5, "method.degree": 4 }));
    let arrows = Some(Lattice { min: [-0.5; 2], max: [0.5; 2], spacing: 0.1 });
    let frame = ask!(session, Frame { of: FrameRequest { arrows, ..frame_request(0.0) } });
    let pane = &frame.panes[0];
    // Of the lattice's 100 points, 80 are in the disc.
    assert_eq!(pane.arrows.0.len(), 80 * 6);
    for arrow in pane.arrows.0.chunks(6) {
        let at =
            DrawnCoordinates::from(loaded.drawn).to_scene(Vector3::from_row_slice(&arrow[..3]));
        let field = Vector3::from_row_slice(&arrow[3..]) * pane.arrow_peak;
        assert_near((field - 2.0 * at).norm(), 0.0, 2e-3);
    }
}

#[test]
fn a_cell_has_a_node_and_a_basis_function_for_each_coefficient() {
    for (degree, count) in [(3, 10), (5, 21)] {
        let mesh = json!({ "kind": "structured", "h": 0.5 });
        let method = json!({ "name": "dg", "degree": degree });
        let (mut session, loaded) =
            open("square", json!({ "mesh": mesh, "method": method, "view.unknowns": true }));
        let nodes = loaded.panes[0].drawing.as_ref().unwrap().nodes.as_ref().unwrap();
        assert_eq!(nodes.0.len(), 8 * count * 2);

        let basis = ask!(session, Basis { pane: 0, cell: 3 }).unwrap();
        assert_eq!(basis.pictures.len(), count);
        let sum_at = |pixel: usize| basis.pictures.iter().map(|one| one.0[pixel]).sum::<f32>();
        let inside: Vec<_> = (0..basis.side.pow(2)).map(sum_at).filter(|x| !x.is_nan()).collect();
        assert_near(inside.len() as f64 / basis.side.pow(2) as f64, 0.5, 0.02);
        assert!(inside.iter().all(|sum| (sum - 1.0).abs() < 1e-5), "a partition of unity");
    }
}

#[test]
fn the_gallery_pictures_each_resonance() {
    let method = json!({ "name": "modes", "basis": "scalar", "count": 3, "degree": 3 });
    let (mut session, _) = open("square", json!({ "mesh.h": 0.2, "mode": null, "method": method }));
    let gallery = ask!(session, Gallery { pane: 0 });
    assert_eq!(gallery.pictures.len(), 3);
    let lowest = &gallery.pictures[0].0;
    let middle = lowest[gallery.side * (gallery.side + 1) / 2];
    let sine = |k: usize| (PI * (k as f64 + 0.5) / gallery.side as f64).sin();
    for (k, value) in lowest.iter().enumerate() {
        assert_near(
            f64::from(value / middle),
            sine(k % gallery.side) * sine(k / gallery.side),
            2e-3,
        );
    }
}

#[test]
fn the_replay_of_distmesh_improves_the_mesh() {
    let mut session = Session::default();
    let count = ask!(session, Replay { scene: scene("round-hole", json!({})) });
    let [first, last] = [0, count - 1].map(|number| ask!(session, ReplayFrame { number }));
    assert!(last.mean > (first.mean + 0.05).max(0.93), "{} {}", first.mean, last.mean);
    assert_eq!(last.histogram.iter().sum::<usize>(), last.qualities.0.len());
    assert_eq!(last.vertices.0.len(), 3 * 8 * last.qualities.0.len());
}
