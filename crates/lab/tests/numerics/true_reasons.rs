//! A note or a refusal is true of the scene at hand, is there when it is due, and has a fix that works.

use super::*;

fn unchanged(name: &str) -> Scene {
    fault(name, json!({}))
}

#[test]
fn a_coarse_capacitance_is_noted_on_a_symmetry_wall_and_in_a_matrix() {
    for name in ["half-stripline-coarse", "pair-matrix-coarse"] {
        saying(start(&unchanged(name)).notes(), "too high, by several percent");
    }
}

#[test]
fn a_lines_grounds_are_one_terminal_and_a_floating_shield_is_none() {
    let mut checks = Checks::default();
    let coplanar = run(&fault("coplanar-two-grounds", json!({ "mesh.adapt.unknowns": 8000 })));
    checks.within("coplanar", coplanar.impedance.unwrap(), 113.9..114.2);
    assert_eq!(coplanar.capacitances.unwrap().len(), 3);

    // A floating ring takes its own thickness out of a coaxial line.
    let disc = |radius: f64, name: &str| json!({ "shape": "disc", "radius": radius, "name": name });
    let less = |outer: Value, inner: Value| json!({ "shape": "difference", "of": [outer, inner] });
    let shielded = Scene::from_value(json!({
        "domain": { "shape": "union", "of": [less(disc(4.0, "outer"), disc(2.5, "ring")), less(disc(2.0, "ring"), disc(1.0, "inner"))] },
        "walls": { "ring": "floating", "inner": { "potential": "1 V" } }, "mesh": { "h": 0.4 },
        "method": { "name": "poisson", "degree": 3 }, "regions": [{ "where": disc(2.2, "filling"), "epsilon": 4 }],
    }));
    let [inside, outside] = [2f64.ln(), 1.6f64.ln()];
    let exact = 376.730_313 / std::f64::consts::TAU
        * ((inside / 4.0 + outside) * (inside + outside)).sqrt();
    checks.within("shielded", run(&shielded.unwrap()).impedance.unwrap() / exact, 0.9999..1.0001);
}

#[test]
fn a_capacitance_does_not_depend_on_a_common_offset() {
    Checks::default().within(
        "capacitance",
        run(&unchanged("capacitance-offset")).capacitance.unwrap(),
        0.999_999..1.000_001,
    );
}

#[test]
fn the_fix_for_a_static_fields_open_or_periodic_sides_does_not_short_its_plates() {
    for sides in ["periodic", "pml", "absorbing"] {
        let scene =
            fault("periodic-plates-fix", json!({ "walls.left": sides, "walls.right": sides }));
        let fixed = scene.edited(refusal(&scene).fixes[0].edits()).unwrap();
        Checks::default().within(sides, run(&fixed).capacitance.unwrap(), 19.999_999..20.000_001);
    }
}

#[test]
fn what_is_right_is_not_complained_of() {
    let copies = fault("periodic-copies-warned", json!({ "method.degree": 2, "method.count": 1 }));
    for scene in [&copies, &unchanged("strip-on-symmetry-wall")] {
        assert_eq!(start(scene).notes(), []);
    }
    let without_one = Scene { regions: copies.regions[1..].into(), ..copies };
    saying(start(&without_one).notes(), "add a copy");
}

#[test]
fn a_cell_centre_on_an_edge_has_one_rule() {
    let orders = [[[0, 0], [1, 0], [1, 1]], [[1, 1], [1, 0], [0, 0]], [[1, 0], [1, 1], [0, 0]]];
    let counts = orders.map(|points| {
        let cut = start(&fault("staircase-ties", json!({ "domain.points": points })));
        let square = json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] });
        let region = json!([{ "where": { "shape": "polygon", "points": points }, "epsilon": 2 }]);
        let filled =
            start(&fault("staircase-ties", json!({ "domain": square, "regions": region })));
        [cut.domain().cells.count(), filled.domain().cell_regions.iter().flatten().count()]
    });
    assert_eq!(counts, [[55; 2]; 3]);
}

#[test]
fn a_setting_that_the_method_cannot_honour_is_named() {
    let tableau = json!({ "a": [[]], "b": [1] });
    for (scene, words) in [
        (unchanged("dg-ignores-typed-flux"), "`flux` and `custom` are unused"),
        (
            cavity(json!({ "method.stepper": "rk4", "method.tableau": tableau })),
            "`tableau` is unused",
        ),
        (
            cavity(json!({ "method.name": "mimetic", "method.stepper": "rk4" })),
            "`stepper` is unused",
        ),
        (
            cavity(json!({ "method.flux": "godunov", "method.limiter": "barth-jespersen" })),
            "`limiter` is unused",
        ),
    ] {
        let fixed = scene.edited(saying(start(&scene).notes(), words).fixes[0].edits()).unwrap();
        assert_eq!(start(&fixed).notes(), []);
    }
}

#[test]
fn a_study_offers_no_fix_that_it_would_overrule() {
    let mut study =
        Study::new(&unchanged("adapt-fix-loops"), &Resources::default(), Refine::Adapt).unwrap();
    let error = study.run_round().unwrap_err();
    assert!(error.message.contains("periodic") && error.fixes.is_empty());
}

#[test]
fn adapting_from_too_fine_a_mesh_gives_no_slope_until_it_starts_coarser() {
    let scene = built_in("l-corner", json!({ "method.degree": 3, "mesh.adapt.unknowns": 5000 }));
    let findings = adapt(&scene).findings();
    assert_eq!(findings.slope, None);
    let fixed =
        scene.edited(saying(&findings.remarks, "still holds most").fixes[0].edits()).unwrap();
    Checks::default().within("slope", adapt(&fixed).findings().slope.unwrap(), -2.5..-1.3);
}

#[test]
fn a_refusal_names_the_true_limit() {
    assert!(
        refusal(&unchanged("grating-on-substrate"))
            .message
            .contains("A half-space with other regions")
    );

    let rhombus =
        json!({ "shape": "polygon", "points": [[0, 0], [1, 0], [1.5, 0.866], [0.5, 0.866]] });
    let error = refusal(&fault("adapt-fix-loops", json!({ "domain": rhombus })));
    assert!(error.message.contains("parallelogram"), "{error}");

    let tetrahedra = std::fs::read_to_string(path("tests/fixtures/meshes/cube.msh")).unwrap();
    for basis in ["scalar", "edge", "mimetic"] {
        let scene = json!({ "mesh": { "gmsh": tetrahedra }, "method": { "name": "modes", "basis": basis } });
        let error = refusal(&Scene::from_value(scene).unwrap());
        assert!(
            error.message.contains("edge elements") && error.fixes.is_empty(),
            "{basis}: {error:?}"
        );
    }
}

#[test]
fn a_mesh_past_the_limit_is_refused_with_fixes_that_are_within_it() {
    let error = refusal(&unchanged("slow-refusal"));
    let labels: Vec<_> = error.fixes.iter().map(|fix| fix.label.as_str()).collect();
    assert_eq!(labels, ["Use h = 0.038", "Use degree 5"]);
}

/// A strip 3 mm wide, in a box twenty times as wide.
fn narrow_strip() -> Scene {
    Scene::from_value(json!({
        "unit": "mm",
        "domain": { "shape": "rectangle", "min": [-30, 0], "max": [30, 30] },
        "mesh": { "h": 3 },
        "method": { "name": "poisson", "degree": 1 },
        "walls": { "strip": { "potential": 1 } },
        "regions": [{ "where": { "shape": "rectangle", "min": [-30, 0], "max": [30, 1.6] }, "epsilon": 4.4 }],
        "sheets": [{ "points": [[-1.5, 1.6], [1.5, 1.6]], "name": "strip" }]
    }))
    .unwrap()
}

#[test]
fn a_study_says_when_the_cells_at_a_singular_corner_have_not_shrunk() {
    let is_noted = |scene: &Scene, sizes: &[f64]| {
        study(scene, sizes)
            .notes
            .iter()
            .any(|note| note.contains("a small feature sets their size"))
    };
    assert!(is_noted(&narrow_strip(), &[6.0, 3.0, 1.5]));
    let wide = json!({ "regions": [], "sheets.0.points": [[-15, 15], [15, 15]] });
    assert!(!is_noted(&narrow_strip().with(&wide).unwrap(), &[3.0, 1.5, 0.75]));
}

#[test]
fn a_length_in_a_message_has_the_scenes_unit() {
    let simulation = start(&narrow_strip());
    let note = saying(simulation.notes(), "too high, by several percent");
    assert!(note.fixes[0].label.ends_with(" mm"), "{:?}", note.fixes);

    let near =
        json!({ "end_time": 10, "regions.0.where.min.0": 19, "regions.0.where.max.0": 19.5 });
    let notes = run(&fault("obstacle-near-port", near)).notes;
    assert!(notes.iter().any(|note| note.contains(" mm in front of the port")), "{notes:?}");
}
