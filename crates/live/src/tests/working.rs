//! The requests for the figures of a method's working.

use curlscope_solvers::working::{Role, Selection};

use super::*;
use curlscope_model::Reading;

use crate::working::{MatrixFigure, MatrixZoom};

/// Poisson's equation on the unit square, in right triangles of side h.
fn square(h: f64) -> Session {
    let domain = json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] });
    let mesh = json!({ "kind": "structured", "h": h });
    open("charge-4", json!({ "domain": domain, "mesh": mesh, "exact": null })).0
}

fn matrix(session: &mut Session, row: Option<usize>, zoom: Option<MatrixZoom>) -> MatrixFigure {
    match ask!(session, Matrix { pane: 0, name: None, row, zoom }) {
        Reading::Ready { value } => value,
        _ => panic!("the matrix is withheld"),
    }
}

#[test]
fn a_matrix_has_an_entry_for_each_node_and_two_for_each_edge() {
    let (mut session, loaded) = open("charge-4", json!({}));
    let MatrixFigure { name, window, .. } = matrix(&mut session, None, None);
    let mesh = &loaded.panes[0].mesh;
    // Euler's formula for a disc.
    let edges = mesh.nodes + mesh.cells - 1;
    assert_eq!((name, window.rows.size), ("K", mesh.nodes));
    assert_eq!(window.entries, mesh.nodes + 2 * edges);
    assert_eq!(window.squares.0.len(), 3 * window.entries);
}

#[test]
fn a_large_matrix_is_grouped_until_the_view_is_zoomed_in() {
    let mut session = square(1.0 / 32.0);
    let whole = matrix(&mut session, None, None).window;
    assert!(whole.grouping == 10 && whole.rows.ticks.is_empty() && whole.largest == 4.0);

    let zoom = MatrixZoom { top: 5000, left: 5000, span: 10 };
    let corner = matrix(&mut session, None, Some(zoom)).window;
    assert_eq!((corner.grouping, corner.rows.first, corner.columns.count), (1, 33 * 33 - 10, 10));
    assert_eq!(corner.rows.ticks.last().unwrap().number, 33 * 33);
    assert!(corner.squares.0.chunks(3).all(|square| (2.0 * square[2]).fract() == 0.0));
}

#[test]
fn a_row_lights_the_five_points_of_its_stencil() {
    let h = 1.0 / 32.0;
    let mut session = square(h);
    let is_inner = |figure: &MatrixFigure| {
        figure.row.as_ref().unwrap().place[..2].iter().all(|x| (0.2..0.8).contains(x))
    };
    let figure = (0..).map(|row| matrix(&mut session, Some(row), None)).find(is_inner).unwrap();
    let row = figure.row.unwrap();
    let mut distances: Vec<_> = row
        .marks
        .iter()
        .map(|mark| (mark[0] - row.place[0]).hypot(mark[1] - row.place[1]) / h)
        .collect();
    distances.sort_by(f64::total_cmp);
    assert_eq!(distances, [0.0, 1.0, 1.0, 1.0, 1.0]);
    let lit = figure.sketch.items.iter().filter(|item| item.role == Role::Weighted);
    assert_eq!(lit.map(|item| item.weight.unwrap()).sum::<f64>(), 0.0);
}

#[test]
fn the_kept_matrices_give_way_to_those_of_a_new_scene() {
    let mut session = square(0.5);
    assert_eq!(matrix(&mut session, Some(8), None).window.rows.size, 9);
    load(&mut session, scene("square", json!({ "mesh.h": 0.5, "method.name": "mimetic" })));
    let figure = matrix(&mut session, Some(1000), None);
    assert!(figure.row.is_none() && figure.choices.iter().any(|choice| choice.name == "GRAD"));
}

#[test]
fn assembly_on_too_fine_a_mesh_says_so() {
    let request = |session: &mut Session| {
        ask!(session, Assembly { pane: 0, stage: 1, matrix: None, hat: Some(0), zoom: None })
    };
    assert!(request(&mut square(0.5)).value().unwrap().sketch.is_3d);
    assert!(request(&mut square(1.0 / 140.0)).value().is_none());
}

#[test]
fn a_matrix_too_large_to_build_says_so() {
    let changes = json!({ "mesh": { "kind": "structured", "h": 0.04 }, "method": { "name": "dg", "degree": 7 } });
    let (mut session, _) = open("square", changes);
    assert!(ask!(session, Matrix { pane: 0, name: None, row: None, zoom: None }).value().is_none());
}

#[test]
fn entries_that_cancel_are_not_counted() {
    // Nine nodes, and twelve edges along the axes. The diagonals' entries are zero.
    assert_eq!(matrix(&mut square(0.5), None, None).window.entries, 9 + 2 * 12);
}

#[test]
fn a_periodic_copy_is_not_called_a_dirichlet_node() {
    let mesh = json!({ "kind": "structured", "h": 0.25 });
    let walls = json!({ "left": "periodic", "right": "periodic" });
    let changes =
        json!({ "mesh": mesh, "walls": walls, "mode": null, "method": { "name": "fetd" } });
    let (mut session, _) = open("square", changes);
    let found = ask!(session, Assembly { pane: 0, stage: 33, matrix: None, hat: None, zoom: None });
    let figure = found.value().unwrap();
    assert_eq!(figure.fixed.len(), 2 * 4);
    assert!(figure.caption.contains("zero at 8 nodes") && figure.caption.contains("periodic"));
}

#[test]
fn a_point_chooses_its_cell_and_the_nearest_edge() {
    let (mut session, _) = open("square", json!({ "mesh": { "kind": "structured", "h": 0.25 } }));
    let found = ask!(session, Locate { pane: 0, at: Some([0.49, 0.3, 0.0]) });
    let selection = Selection { side: found.side, ..Selection::default() };
    let board = ask!(session, Stencil { pane: 0, cell: found.cell, selection }).unwrap();
    let edge = board.panels[0].sketch.items.iter().find(|item| item.role == Role::Chosen).unwrap();
    assert_eq!(edge.points, [[0.5, 0.25, 0.0], [0.5, 0.5, 0.0]]);
}
