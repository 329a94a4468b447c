//! The numbers that the page shows of a running pane.

use curlscope_model::Reading;

use super::*;

#[test]
fn a_frames_error_is_the_command_lines() {
    let at_one_frequency = json!({ "mesh.h": 0.2, "method.name": "helmholtz" });
    for (name, changes) in [("charge-4", json!({})), ("glass-cylinder", at_one_frequency)] {
        let expected = command_line(&scene(name, changes.clone())).error.unwrap();
        let pane = first_pane_at(&mut open(name, changes).0, 0.0);
        let found = pane.errors.unwrap().value().unwrap();
        assert_eq!((found.l2, found.h1), (expected.l2, expected.h1), "{name}");
    }
}

#[test]
fn godunovs_error_is_several_times_muscls_at_the_same_time() {
    let (mut session, _) =
        open("square", json!({ "compare": [{ "method": { "flux": "godunov" } }] }));
    let frame = frame_at(&mut session, 0.3);
    assert!(l2_error(&frame.panes[1]) > 3.0 * l2_error(&frame.panes[0]));
}

#[test]
fn a_coaxial_line_has_its_impedance_and_three_conductors_have_a_matrix() {
    let (_, loaded) = open("coaxial-line", json!({ "mesh.h": 0.2, "method.degree": 3 }));
    let line = loaded.panes[0].line.clone().unwrap().value().unwrap();
    assert_near(line.impedance, 59.9585 * 2.5f64.ln(), 1e-3);

    let (_, loaded) = open("coupled-strips", json!({ "mesh.h": 0.2 }));
    let matrix = loaded.panes[0].capacitances.clone().unwrap().value().unwrap();
    assert_eq!(matrix.names, ["driven", "quiet", "ground"]);
}

#[test]
fn electrodes_that_touch_have_a_reason_in_place_of_a_capacitance() {
    let mut session = Session::default();
    session.give("lid.json".into(), project_file("tests/fixtures/faults/lid.json"));
    let opened = ask!(session, Open).written;
    let capacitance = load(&mut session, opened).panes[0].capacitance.clone().unwrap();
    assert!(capacitance.reason().unwrap().contains("the electrodes touch at"));
}

#[test]
fn a_reflection_waits_until_it_has_settled() {
    let (mut session, _) = open("open-ends", json!({ "compare": [] }));
    let mut reflection_at = |time: f64| {
        frame_at(&mut session, time);
        ask!(session, Measure).remove(0).reflection.unwrap()
    };
    assert!(matches!(reflection_at(0.0), Reading::Waiting { so_far: None, .. }));
    // A Silver-Müller wall reflects (1 - cos a) / (1 + cos a) of a wave that arrives at 45°.
    let expected = (SQRT_2 - 1.0) / (SQRT_2 + 1.0);
    assert_near(reflection_at(34.0).value().unwrap().magnitude, expected, 0.01);
}

#[test]
fn a_probe_and_a_line_cut_read_the_cavitys_mode() {
    let line = [[0.0, 0.25], [1.0, 0.25]];
    let (mut session, _) = open("square", json!({ "probes": [[0.25, 0.25]], "view.line": line }));
    let cut = ask!(session, Measure).remove(0).line.unwrap();
    assert!(cut.values.len() > 100);
    for (distance, value) in cut.distances.iter().zip(&cut.values) {
        assert_near(value.unwrap(), (2.0 * PI * distance).sin(), 0.15);
    }
    frame_at(&mut session, 8.0);
    let peaks = &ask!(session, Measure)[0].traces[0].peaks;
    assert_near(peaks[0].omega, 2.0 * SQRT_2 * PI, 0.05);
}

#[test]
fn a_cell_past_the_last_is_inspected_as_the_last() {
    let (mut session, loaded) = open("cube", json!({ "mesh.h": 0.5 }));
    let inspection = ask!(session, Inspect { pane: 0, cell: usize::MAX });
    assert_eq!(inspection.cell, loaded.panes[0].mesh.cells - 1);
    assert_eq!(inspection.outline.len(), 4, "a tetrahedron's faces");
}

#[test]
fn an_export_has_a_row_for_each_node_and_a_file_for_each_matrix() {
    let (mut session, loaded) = open("square", json!({ "mesh.h": 0.2, "method.name": "fetd" }));
    let mut export = |format: &str| ask!(session, Export { pane: 0, format: format.into() });
    let csv = export("csv").unwrap().remove(0).text;
    assert!(csv.starts_with("x,y,weight,ez,hx,hy\n"));
    assert_eq!(csv.lines().count(), 1 + loaded.panes[0].mesh.nodes);
    assert_eq!(export("mtx").unwrap().len(), 3, "G, T and the update matrix");
    assert!(export("doc").is_none());
}

#[test]
fn a_pane_is_described_as_having_the_readings_that_measuring_it_gives() {
    let open_sides = json!({ "left": "pml", "right": "pml", "top": "pml", "bottom": "pml" });
    for (name, changes, expected) in [
        ("point-source", json!({ "walls": open_sides }), [true, false, false]),
        ("guide", json!({}), [false, true, false]),
        ("cube", json!({ "mesh.h": 0.25 }), [false, false, true]),
    ] {
        let (mut session, loaded) = open(name, changes);
        let said = &loaded.panes[0].readings;
        assert_eq!([said.far_field, said.reflection, said.components], expected, "{name}");
        let found = ask!(session, Measure).remove(0);
        assert_eq!(
            [found.far_field.is_some(), found.reflection.is_some(), !found.components.is_empty()],
            expected,
            "{name}"
        );
    }
}

#[test]
fn the_page_is_told_of_a_faulty_flux_but_not_of_unused_settings() {
    let changes = json!({ "method.flux": "custom", "method.custom": { "value": "1.1*q" }, "method.beta": 0.1 });
    assert_eq!(command_line(&scene("square", changes.clone())).notes.len(), 2);
    let notes = open("square", changes).1.panes.remove(0).notes;
    assert!(notes.len() == 1 && notes[0].text.contains("not consistent"), "{notes:?}");
}
