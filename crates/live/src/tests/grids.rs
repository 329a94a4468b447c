//! The pictures of uniform grids.

use super::*;
use crate::coordinates::DrawnCoordinates;
use crate::lines::LineKind;

/// The farthest that the value drawn at any vertex is from a formula at that vertex.
fn farthest(session: &mut Session, loaded: &Loaded, formula: impl Fn([f64; 3]) -> f64) -> f64 {
    let pane = first_pane_at(session, 0.0);
    let values = pane.values.unwrap().0;
    let off = |&[x, y, z, node, cell, ..]: &[f32; 8]| {
        let at = DrawnCoordinates::from(loaded.drawn).to_scene([x, y, z].map(f64::from).into());
        let value = values[if pane.degree == 1 { node } else { cell } as usize];
        (pane.peak * f64::from(value) - formula(at.into())).abs()
    };
    let vertices = &loaded.panes[0].drawing.as_ref().unwrap().vertices.0;
    vertices.as_chunks().0.iter().map(off).reduce(f64::max).expect("something is drawn")
}

#[test]
fn a_million_cells_are_drawn_in_blocks_that_have_their_own_values() {
    let changes = json!({ "method": { "name": "fdtd" }, "mesh": { "h": 0.001 }, "mode": null, "exact": null, "initial": { "ez": "sin(pi*x)*sin(2*pi*y)" } });
    let (mut session, loaded) = open("square", changes);
    let drawing = loaded.panes[0].drawing.as_ref().unwrap();
    assert_eq!((drawing.stride, drawing.vertices.0.len()), (2, 500 * 500 * 6 * 8));
    let mode = |[x, y, _]: [f64; 3]| (PI * x).sin() * (2.0 * PI * y).sin();
    assert!(farthest(&mut session, &loaded, mode) < 1e-5);
}

#[test]
fn a_section_and_a_cut_away_of_a_grid_have_their_own_cells_values() {
    for (axis, is_cut_away, squares) in [("x", false, 400), ("z", false, 400), ("y", true, 1280)] {
        let initial = json!({ "ez": "sin(pi*x)*sin(pi*y)*z" });
        let view = json!({ "cut_axis": axis, "cut": 0.31, "cut_away": is_cut_away });
        let changes = json!({ "method": { "name": "fdtd" }, "mesh": { "h": 0.05 }, "mode": null, "exact": null, "initial": initial, "view": view });
        let (mut session, loaded) = open("cube", changes);
        assert_eq!(loaded.panes[0].drawing.as_ref().unwrap().vertices.0.len(), squares * 6 * 8);
        let field = |[x, y, z]: [f64; 3]| (PI * x).sin() * (PI * y).sin() * z;
        assert!(farthest(&mut session, &loaded, field) < 0.12, "{axis}");
    }
}

#[test]
fn the_total_field_box_the_pml_and_a_staircased_disc_are_outlined() {
    let (_, loaded) = open("total-field", json!({}));
    let length = |kind: LineKind| {
        let lines = loaded.panes[0].drawing.as_ref().unwrap().lines.iter();
        let ends =
            lines.filter(|lines| lines.kind == kind).flat_map(|lines| lines.ends.0.chunks(6));
        ends.map(|ends| (ends[3] - ends[0]).hypot(ends[4] - ends[1])).sum::<f64>()
            * loaded.drawn.scale
    };
    assert_near(length(LineKind::TotalField), 8.0, 1e-9);
    assert_near(length(LineKind::Pml), 16.0, 1e-9);
    assert_near(length(LineKind::Interface), 2.0, 1e-9);
}
