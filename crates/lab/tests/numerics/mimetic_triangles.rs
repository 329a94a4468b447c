//! The mimetic method on triangles: the algebraic topological method.

use std::f64::consts::{PI, TAU};

use curlscope_analysis::dispersion::{Dispersion, Scale, Wave};
use curlscope_analysis::stability::{self, CflLimit};
use num_complex::Complex64;

use super::*;

fn on_triangles(polarisation: &str, kind: &str, diagonal: bool, h: f64) -> Scene {
    cavity(json!({
        "polarisation": polarisation,
        "mesh": { "kind": kind, "h": h },
        "method": { "name": "mimetic", "diagonal": diagonal },
    }))
}

#[test]
fn the_discs_resonances_converge_at_second_order_with_either_inner_product() {
    let mut checks = Checks::default();
    // The first zeros of J0 and of J1', and an independent implementation's relative error at h = 0.05.
    // Whitney's TM is linear elements, which lie above the exact value.
    for (polarisation, diagonal, exact, reference) in [
        ("tm", true, 2.404_825_557_695_773, Some(-4.6e-4)),
        ("te", true, 1.841_183_781_340_659, Some(2.0e-4)),
        ("te", false, 1.841_183_781_340_659, Some(2.9e-4)),
        ("tm", false, 2.404_825_557_695_773, None),
    ] {
        let [coarse, fine] = [0.2, 0.05].map(|h| {
            let scene = json!({
                "domain": { "shape": "disc", "radius": 1 },
                "polarisation": polarisation,
                "mesh": { "kind": "distmesh", "h": h },
                "method": { "name": "modes", "basis": "mimetic", "diagonal": diagonal, "count": 1 },
            });
            run(&Scene::from_value(scene).unwrap()).wavenumbers.unwrap()[0] / exact - 1.0
        });
        let name = format!("{polarisation}, diagonal {diagonal}");
        checks.within(format!("{name}: order"), (coarse / fine).log2() / 2.0, 1.9..2.1);
        match reference {
            Some(reference) => checks.within(name, fine / reference, 0.95..1.05),
            None => checks.within(name, fine, 0.0..5e-4),
        }
    }
}

#[test]
fn div_b_stays_at_round_off_and_crank_nicolson_keeps_the_energy() {
    for (kind, diagonal) in [("distmesh", false), ("distmesh", true), ("jittered", false)] {
        for polarisation in ["tm", "te"] {
            let scene = on_triangles(polarisation, kind, diagonal, 0.1);
            let long_steps = json!({ "method.alpha1": 0.5, "method.alpha2": 0.5, "method.dt": 0.3, "end_time": 300 });
            for scene in [scene.with(&long_steps).unwrap(), scene] {
                let mut simulation = start(&scene);
                let drift = march(&mut simulation, 1000) - 1.0;
                let div_b = readings::div_b(&mut simulation).unwrap();
                assert!(drift.abs() < 1e-11 && div_b < 1e-10, "{kind} {diagonal}: {drift} {div_b}");
            }
        }
    }
}

#[test]
fn in_tm_on_structured_triangles_the_diagonal_scheme_is_yees() {
    let glass = json!([{ "where": { "shape": "rectangle", "min": [0.5, 0], "max": [1, 0.625] }, "epsilon": 3, "mu": 2, "sigma": 0.4 }]);
    for walls in
        [json!({ "left": "pmc", "top": "absorbing" }), json!({ "left": "pml", "top": "pml" })]
    {
        let [triangles, squares] =
            [("structured", true), ("grid", false)].map(|(kind, diagonal)| {
                let changes = json!({
                    "exact": null, "initial": { "ez": "exp(-30 ((x - 0.4)^2 + (y - 0.6)^2))" },
                    "regions": glass, "walls": walls, "method.dt": 0.04, "end_time": 8,
                });
                let mut simulation =
                    start(&on_triangles("tm", kind, diagonal, 0.125).with(&changes).unwrap());
                march(&mut simulation, 40);
                let key = |p: &nalgebra::Vector3<f64>| [p.x, p.y].map(|x| (x * 1e6).round() as i64);
                let nodes = simulation.domain().cells.nodes();
                let ez = simulation.fields().scalar().map.values.clone();
                nodes.iter().map(key).zip(ez).collect::<std::collections::BTreeMap<_, _>>()
            });
        assert!(triangles.len() == squares.len() && squares.values().any(|ez| ez.abs() > 0.01));
        for (node, ez) in squares {
            assert!((triangles[&node] - ez).abs() < 1e-13, "{walls} {node:?}");
        }
    }
}

#[test]
fn where_the_diagonal_inner_products_cannot_work_whitneys_are_offered() {
    let open = json!({ "walls.default": "pml", "exact": null });
    let modes = json!({ "method.name": "modes", "method.basis": "mimetic" });
    for (polarisation, kind, changes, words) in [
        ("te", "structured", json!({}), "dual edge of no length"),
        ("te", "crisscross", modes, "dual edge of no length"),
        ("tm", "crisscross", json!({ "domain.max": [1, 0.9] }), "negative"),
        ("tm", "distmesh", open, "PML"),
    ] {
        let scene = on_triangles(polarisation, kind, true, 0.125).with(&changes).unwrap();
        let error = refusal(&scene);
        assert!(error.message.contains(words), "{error}");
        assert_eq!(error.fixes[0].label, "Use Whitney's inner products");
        assert!(!start(&scene.edited(error.fixes[0].edits()).unwrap()).scene().method.diagonal);
    }
}

#[test]
fn a_pulse_leaves_through_the_pml_of_unstructured_triangles() {
    for (polarisation, scalar) in [("tm", "ez"), ("te", "hz")] {
        let changes = json!({
            "exact": null, "initial": { scalar: "exp(-40 ((x - 0.4)^2 + (y - 0.55)^2))" },
            "walls.default": "pml", "end_time": 5,
        });
        let scene = on_triangles(polarisation, "distmesh", false, 0.1).with(&changes).unwrap();
        let mut simulation = start(&scene);
        let steps = simulation.total_steps() as usize;
        let left = march(&mut simulation, steps);
        assert!(left < 5e-5, "{polarisation}: {left}");
    }
}

/// A small source is where a plain mean of the cells' currents would have the wrong strength.
#[test]
fn a_magnetic_line_dipole_radiates_what_a_fourth_order_method_finds() {
    let scene = json!({
        "domain": { "shape": "rectangle", "min": [-1, -1], "max": [1, 1] },
        "walls": { "default": "absorbing" },
        "sources": [{ "kind": "point", "at": [0.113, 0.052], "wavelength": 2, "axis": "x" }],
        "probes": [[0.2, 0.6]],
        "end_time": 5,
    });
    let scene = Scene::from_value(scene).unwrap();
    let at_probe = |method: Value, mesh: Value| {
        run(&scene.with(&json!({ "method": method, "mesh": mesh })).unwrap()).probes[0].value
    };
    let reference = at_probe(json!({ "name": "dg" }), json!({ "h": 0.15 }));
    let mut checks = Checks::default();
    for (kind, diagonal) in [("jittered", false), ("distmesh", true), ("structured", true)] {
        let method = json!({ "name": "mimetic", "diagonal": diagonal });
        let found = at_probe(method, json!({ "kind": kind, "h": 0.06 }));
        checks.within(kind, found / reference, 0.98..1.02);
    }
}

#[test]
fn an_imported_coaxial_guide_has_its_cut_off_and_its_own_cfl_limit() {
    let gmsh = std::fs::read_to_string(path("tests/fixtures/meshes/coax-2.2.msh")).unwrap();
    let on_mesh = |method: Value| {
        let mesh = json!({ "kind": "file", "gmsh": gmsh });
        Scene::from_value(json!({ "mesh": mesh, "polarisation": "te", "method": method })).unwrap()
    };
    // Whitney's inner products make the same eigenproblem as edge elements, which are coded apart.
    let [mimetic, edge] = ["mimetic", "edge"].map(|basis| {
        run(&on_mesh(json!({ "name": "modes", "basis": basis }))).wavenumbers.unwrap()
    });
    assert!(
        mimetic.len() == 8 && mimetic.iter().zip(edge).all(|(a, b)| (a / b - 1.0).abs() < 1e-9)
    );

    let scene = on_mesh(json!({ "name": "mimetic" }));
    let limit = stability::analyse(&scene, &Resources::default()).unwrap().cfl_limit().unwrap();
    let CflLimit::UpTo { courant } = limit else { panic!("{limit:?}") };
    for (share, is_stable) in [(0.98, true), (1.02, false)] {
        let changes = json!({ "method.courant": share * courant, "end_time": 1000 });
        let mut simulation = start(&with_noise(scene.with(&changes).unwrap(), TE));
        march(&mut simulation, 400);
        assert_eq!(simulation.blow_up().is_none(), is_stable, "{share}");
    }
}

/// With diagonal inner products on equilateral triangles of side 1, Ez is on a triangular lattice and
/// Bz on a honeycomb, as in a tight-binding model of graphene.
#[test]
fn each_polarisation_has_the_dispersion_of_its_own_lattice() {
    let (cells, angle) = (5.0, 20f64);
    let k = TAU / cells;
    let phases = [0.0, 1.0, 2.0].map(|turns| k * (angle.to_radians() - turns * PI / 3.0).cos());
    let triangular = 4.0 / 3.0 * phases.iter().map(|phase| 1.0 - phase.cos()).sum::<f64>();
    let honeycomb =
        4.0 * (3.0 - (1.0 + Complex64::cis(phases[0]) + Complex64::cis(phases[1])).norm());
    for (polarisation, square) in [("tm", triangular), ("te", honeycomb)] {
        let scene = on_triangles(polarisation, "distmesh", true, 0.1)
            .with(&json!({ "method.courant": 1e-3 }))
            .unwrap();
        let mut dispersion = Dispersion::new(&scene, Scale::OF_LATTICE).unwrap();
        let speed = dispersion.point(Wave { cells, angle }).unwrap().speed.unwrap();
        assert!((speed - square.sqrt() / k).abs() < 1e-7, "{polarisation}: {speed}");
    }
}
