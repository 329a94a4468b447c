//! Thin, touching and nearly coincident shapes, and sheets.

use std::f64::consts::PI;

use curlscope_analysis::report::MeshReport;
use curlscope_solvers::build_domain;

use super::*;

fn lowest(scene: &Scene) -> f64 {
    run(scene).wavenumbers.unwrap()[0]
}

#[test]
fn a_solid_lattice_follows_a_thin_substrate() {
    // The root of the layered cavity's dispersion relation.
    let mut checks = Checks::default();
    for changes in [
        json!({}),
        json!({ "mesh.kind": "staircase" }),
        json!({ "mesh.distortion": "sine" }),
        json!({ "mesh.distortion": "random", "mesh.amount": 0.1 }),
    ] {
        checks.within(
            &changes,
            lowest(&fault("thin-substrate", changes.clone())) / 0.214_317,
            0.99..1.01,
        );
    }
    for kind in ["structured", "jittered"] {
        let domain =
            start(&fault("thin-substrate", json!({ "method.name": "fvtd", "mesh.kind": kind })))
                .domain()
                .clone();
        let filled = domain.measures.iter().zip(&domain.materials).filter(|(_, m)| m.epsilon > 1.0);
        checks.within(kind, filled.map(|(volume, _)| volume).sum(), 319.999..320.001);
    }
}

#[test]
fn a_staircase_keeps_a_thin_wall() {
    assert!(run(&fault("staircase-loses-sheet", json!({}))).probes[0].value.abs() < 1e-9);
}

#[test]
fn parts_that_touch_at_a_point_share_no_unknown() {
    let mut checks = Checks::default();
    checks.within("squares", lowest(&fault("touching-false-mode", json!({}))) / PI, 0.99..1.01);
    let dual = json!({ "polarisation": "tm", "walls.default": "pmc", "method.basis": "mimetic" });
    checks.within("on a grid", lowest(&fault("touching-false-mode", dual)) / PI, 0.99..1.01);
    let cubes = json!({
        "domain.of": [
            { "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1] },
            { "shape": "box", "min": [1, 1, 0], "max": [2, 2, 1] },
        ],
        "mesh": { "kind": "staircase", "h": 0.125 }, "walls.default": "pmc", "method.basis": "mimetic",
    });
    checks.within(
        "cubes",
        lowest(&fault("touching-false-mode", cubes)) / PI / 2f64.sqrt(),
        0.98..1.01,
    );
}

#[test]
fn a_named_hole_in_a_solid_takes_its_own_wall() {
    let scene = fault("fichera", json!({ "domain.of.1.name": "notch", "walls.notch": "pmc" }));
    let domain = build_domain(&scene, &Resources::default()).unwrap();
    let own =
        domain.walls.iter().filter(|wall| wall.kind == curlscope_physics::BoundaryCondition::Pmc);
    let area: f64 = own.map(|wall| domain.cells.area_vector(wall.facet).norm()).sum();
    assert!((area - 3.0).abs() < 1e-12, "{area}");
}

#[test]
fn rounding_is_forgiven() {
    let error = run(&fault("half-space-rounding", json!({}))).error.unwrap();
    assert!(error.relative.unwrap() < 0.03, "{error:?}");
    let area =
        MeshReport::of(start(&fault("polygon-closed-by-rounding", json!({}))).domain()).measure;
    assert!((area - 2.0).abs() < 1e-12);
    let coaxial = json!({ "domain.of.0.centre": [0.3, 0], "domain.of.1.centre": ["0.1 + 0.2", 0] });
    assert!(run(&built_in("coaxial-cavity", coaxial)).error.is_some());
    assert!(
        run(&built_in("skin-depth", json!({ "sources.0.angle": 360, "mesh.h": 0.05 })))
            .error
            .is_some()
    );
}

#[test]
fn an_ellipse_has_the_capacitance_of_its_conformal_map() {
    // Between confocal ellipses, C = 2 pi / ln((a + b) / (a' + b')).
    let ellipse = |a: f64, name: &str| json!({ "shape": "ellipse", "centre": [3, 1], "radii": [a, (a * a - 1.0).sqrt()], "angle": 25, "name": name });
    let scene = built_in(
        "coaxial-line",
        json!({ "domain.of": [ellipse(2.125, "outer"), ellipse(1.25, "inner")], "exact": null }),
    );
    let ratio = run(&scene).capacitance.unwrap() / (2.0 * PI / 2f64.ln());
    assert!((ratio - 1.0).abs() < 2e-3, "{ratio}");
}

#[test]
fn a_strip_between_ground_planes_has_cohns_capacitance() {
    let scene = Scene::from_value(json!({
        "domain": { "shape": "rectangle", "min": [-3, -0.5], "max": [3, 0.5] },
        "sheets": [{ "points": [[-0.5, 0], [0.5, 0]], "name": "strip" }],
        "mesh": { "h": 0.002, "size": "min(0.002 + 0.15 hypot(abs(x) - 0.5, y), 0.1)" },
        "method": { "name": "poisson" },
        "walls": { "strip": { "potential": 1 } },
    }));
    Checks::default().within(
        "C / 5.7645",
        run(&scene.unwrap()).capacitance.unwrap() / 5.7645,
        0.995..1.005,
    );
}

#[test]
fn nothing_passes_a_sheet_with_any_method() {
    let guide = json!({ "domain": { "shape": "rectangle", "min": [0, 0], "max": [4, 1] }, "mesh": { "h": 0.05 } });
    for points in [json!([[2.013, 0], [2.013, 1]]), json!([[1.8, -1], [2.2, 0.5], [1.9, 1]])] {
        for (name, kind) in [
            ("fvtd", "distmesh"),
            ("fvtd", "structured"),
            ("fvtd", "jittered"),
            ("fetd", "distmesh"),
            ("mimetic", "grid"),
        ] {
            for (polarisation, scalar) in [("tm", "ez"), ("te", "hz")] {
                let scene = fault("staircase-loses-sheet", guide.clone()).with(&json!({
                    "sheets": [{ "points": points, "name": "sheet" }], "method.name": name, "mesh.kind": kind,
                    "polarisation": polarisation, "initial": { scalar: "exp(-40(x - 1)^2)" }, "probes": [[3, 0.5], [1, 0.5]], "walls.left": "absorbing",
                }));
                let probes = run(&scene.unwrap()).probes;
                assert!(
                    probes[0].value.abs() < 1e-9 && probes[1].value.abs() > 0.01,
                    "{name} {kind} {polarisation}: {probes:?}"
                );
            }
        }
    }
}

#[test]
fn a_sheet_is_a_conductor_whatever_the_default_and_the_field_may_jump_across_it() {
    // A slit from the centre of the unit disc has modes J(nu, k r) of order nu = 1/2: k = pi if the
    // field is zero on all the walls, and the root of tan k = 2 k if its slope is zero on the rim.
    let mut checks = Checks::default();
    let slit = json!({ "sheets": [{ "points": [[0, 0], [1, 0]] }], "mesh": { "h": 0.003, "size": "min(0.003 + 0.15r, 0.06)" }, "view": {} });
    for (changes, exact) in [
        (json!({}), PI),
        (json!({ "walls.default": "pmc" }), 1.165_561),
        (json!({ "polarisation": "te" }), 1.165_561),
        (json!({ "polarisation": "te", "method.basis": "edge" }), 1.165_561),
    ] {
        let scene = built_in("disc-modes", slit.clone()).with(&changes).unwrap();
        checks.within(&changes, lowest(&scene) / exact, 0.995..1.005);
        assert!(run(&scene).error.is_none(), "the plain disc's values do not apply");
    }
}

#[test]
fn a_sheet_carries_on_through_the_pml() {
    for name in ["fvtd", "mimetic"] {
        let changes = json!({ "sheets": [{ "points": [[0.5, -2], [0.5, 2]] }], "probes": [[1, 1.9]], "method.name": name, "end_time": 5 });
        assert_eq!(run(&built_in("point-source", changes)).probes[0].value, 0.0, "{name}");
    }
}

#[test]
fn a_sheet_along_a_wall_is_an_electrode() {
    let named_side = run(&fault("mixed-wall", json!({ "mesh.h": 0.05 })));
    let sheet = json!({ "mesh.h": 0.05, "domain": { "shape": "rectangle", "min": [0, 0], "max": [3, 0.5] }, "walls.p.4": null,
        "sheets": [{ "points": [[0, 0.5], [0.5, 0.5]], "name": "patch" }], "walls.patch.potential": 1 });
    let ratio =
        run(&fault("mixed-wall", sheet)).capacitance.unwrap() / named_side.capacitance.unwrap();
    assert!((ratio - 1.0).abs() < 5e-3, "{ratio}");
}

#[test]
fn a_curve_inside_a_gmsh_mesh_is_a_sheet_once_named() {
    for refine in [0, 2] {
        let capacitance =
            run(&fault("gmsh-inner-curve", json!({ "mesh.refine": refine }))).capacitance;
        assert!((capacitance.unwrap() - 2.0).abs() < 1e-12);
    }
    let unnamed = start(&fault("gmsh-inner-curve", json!({ "walls.plate": null })));
    assert!(
        !unnamed.domain().has_sheets()
            && unnamed.domain().notes[0].text.contains("\"plate\" is inside the mesh")
    );
}
