//! Boundary conditions and regions, as the editor asks for them.

use super::*;

fn box_with_hole_and_sheet(walls: Value) -> WrittenScene {
    let of = json!([
        { "shape": "rectangle", "min": [0, 0], "max": [1, 1], "name": "Box" },
        { "shape": "disc", "centre": [0.5, 0.5], "radius": 0.2, "name": "rod" },
    ]);
    json!({
        "domain": { "shape": "difference", "of": of },
        "sheets": [{ "points": [[0.1, 0.1], [0.5, 0.1], [0.9, 0.1]], "name": "fin" }],
        "regions": [{ "where": "box", "epsilon": 2 }, { "where": "nowhere" }],
        "mesh": { "h": 1e-9 },
        "walls": walls,
    })
    .into()
}

#[test]
fn the_default_reaches_a_hole_unless_only_sides_can_take_it_and_never_a_sheet() {
    for (default, on_hole) in [("pmc", "pmc"), ("periodic", "pec"), ("pml", "pec")] {
        for (name, path, expected) in [
            ("box", "domain.of.0", default),
            ("rod", "domain.of.1", on_hole),
            ("fin", "sheets.0", "pec"),
        ] {
            let scene = box_with_hole_and_sheet(json!({ "default": default }));
            let facts = ask!(Session::default(), Geometry { scene, wall: vec![name.into()] });
            assert_eq!(
                json!([facts.boundaries[path].whole, facts.wall]),
                json!([expected, expected])
            );
        }
    }
}

#[test]
fn a_side_takes_its_most_specific_name_and_a_region_finds_its_shape_in_any_case() {
    let walls = json!({ "left": "pmc", "box.4": "pec", "box.1": "pec", "BOX": "absorbing", "fin.2": "pmc" });
    let scene = box_with_hole_and_sheet(walls);
    let facts = ask!(Session::default(), Geometry { scene, wall: Vec::new() });
    assert_eq!(
        json!(facts.boundaries["domain.of.0"].sides),
        json!(["pec", "absorbing", "absorbing", "pmc"])
    );
    assert_eq!(json!(facts.boundaries["sheets.0"].sides), json!(["pec", "pmc"]));
    assert_eq!(json!(facts.named_regions), json!([{ "name": "box", "path": "domain.of.0" }]));
}

#[test]
fn an_imported_mesh_tells_the_conditions_in_use_and_the_cells_that_a_group_fills() {
    let file =
        String::from_utf8(project_file("tests/fixtures/faults/gmsh-inner-curve.msh")).unwrap();
    let parts_of = |gmsh: &str, walls: Value| {
        let scene = json!({ "mesh": { "gmsh": gmsh }, "walls": walls, "compare": [],
            "regions": [{ "where": "air", "epsilon": 2 }] });
        json!(load(&mut Session::default(), scene.into()).panes[0].imported)
    };

    let whole = parts_of(&file, json!({ "default": "pmc" }));
    assert_eq!(whole["inner_curves"], json!(["plate"]));
    assert_eq!(whole["wall_conditions"]["plate"], json!([]));
    assert_eq!(whole["cell_regions"]["f32"].as_array().unwrap().len(), 4 * size_of::<f32>());
    let cut_open = parts_of(&file, json!({ "default": "pmc", "plate": "pec" }));
    assert_eq!(cut_open["inner_curves"], json!(["plate"]));
    assert_eq!(cut_open["wall_conditions"]["plate"], json!(["pec"]));

    // The curve is moved from between the middle nodes to the right-hand side.
    let on_side =
        parts_of(&file.replace("1 1 2 1 1 2 5", "1 1 2 1 1 3 6"), json!({ "right": "pmc" }));
    assert_eq!(on_side["inner_curves"], json!([]));
    assert_eq!(on_side["wall_conditions"]["plate"], json!(["pmc"]));
    assert_eq!(on_side["wall_conditions"]["left"], json!(["pec"]));
}
