//! Lagrange's elements, and what every method of higher order shares: studies, files and limits.

use std::f64::consts::PI;

use curlscope_analysis::report::MeshReport;
use curlscope_model::import;
use curlscope_simulation::{export, readings};
use curlscope_solvers::build_domain;

use super::*;

/// The first root of J0.
const LOWEST: f64 = 2.404_825_557_695_773;

fn disc(method: Value) -> Scene {
    let domain = json!({ "shape": "disc", "centre": [0, 0], "radius": 1 });
    Scene::from_value(json!({ "domain": domain, "mesh": { "h": 0.1 }, "method": method })).unwrap()
}

fn bump(degree: usize, curved: bool) -> Scene {
    let problem = json!({
        "exact": { "u": "cos(pi (x^2 + y^2) / 2)" },
        "charge": "2 pi sin(pi (x^2 + y^2) / 2) + pi^2 (x^2 + y^2) cos(pi (x^2 + y^2) / 2)",
    });
    disc(json!({ "name": "poisson", "degree": degree, "curved": curved })).with(&problem).unwrap()
}

fn lowest_mode(degree: usize, curved: bool) -> Scene {
    disc(json!({ "name": "modes", "count": 1, "degree": degree, "curved": curved }))
}

#[test]
fn the_disc_s_errors_are_ngsolve_s() {
    let table = [
        (1, true, [8.2e-3, 0.21, 1.8e-3]),
        (2, true, [1.1e-4, 7.6e-3, 1.3e-6]),
        (3, true, [4.8e-6, 4.9e-4, 2.3e-8]),
        (4, true, [9.0e-8, 1.2e-5, 8.7e-12]),
        (2, false, [4.5e-3, 0.03, 8.2e-4]),
        (4, false, [4.5e-3, 0.03, 8.2e-4]),
    ];
    let mut checks = Checks::default();
    for (degree, curved, expected) in table {
        let errors = run(&bump(degree, curved)).error.unwrap();
        let wavenumber = run(&lowest_mode(degree, curved)).wavenumbers.unwrap()[0];
        let found = [errors.l2, errors.h1.unwrap(), (wavenumber / LOWEST - 1.0).abs()];
        for (k, name) in ["L2", "H1", "wavenumber"].into_iter().enumerate() {
            // NGSolve's walls are of the elements' degree. Ours are exact, which a resonance gains most from.
            let least = if name == "wavenumber" && curved && degree > 2 { 0.0 } else { 1.0 / 3.0 };
            checks.within(
                format!("{degree}, {curved}, {name}"),
                found[k] / expected[k],
                least..3.0,
            );
        }
    }
    let wavenumber = run(&lowest_mode(5, true)).wavenumbers.unwrap()[0];
    checks.within("degree 5", (wavenumber - LOWEST).abs(), ..1e-10);
}

#[test]
fn every_degree_has_its_order_on_curved_cells() {
    let mut checks = Checks::default();
    for degree in 2..=6 {
        let p = degree as f64;
        let findings = study(&bump(degree, true), &[0.21, 0.15, 0.1, 0.07]);
        assert_eq!(findings.expected_order, Some(p + 1.0));
        checks.within(format!("L2, {degree}"), findings.order.unwrap(), p + 0.7..p + 1.8);
        let h1 = |level: usize| findings.levels[level].report.error.unwrap().h1.unwrap();
        checks.within(format!("H1, {degree}"), (h1(0) / h1(3)).log(3.0), p - 0.3..p + 0.8);
    }
}

#[test]
fn a_curved_interface_and_an_ellipse_keep_the_accuracy() {
    let mut checks = Checks::default();
    // Two dielectrics in a coaxial line are two capacitors in series.
    let ring = |radius: f64| json!({ "shape": "disc", "centre": [0, 0], "radius": radius });
    let mut core = ring(0.4);
    core["name"] = "core".into();
    let line = disc(json!({ "name": "poisson", "degree": 5 })).with(&json!({
        "domain": { "shape": "difference", "of": [ring(1.0), core] }, "mesh.h": 0.15,
        "regions": [{ "where": ring(0.7), "epsilon": 4 }], "walls.core": { "potential": 1 },
    }));
    let exact = 2.0 * PI / ((0.7f64 / 0.4).ln() / 4.0 + (1.0 / 0.7f64).ln());
    checks.within(
        "coaxial",
        (run(&line.unwrap()).capacitance.unwrap() / exact - 1.0).abs(),
        ..1e-9,
    );

    // A uniform charge in an ellipse stores pi a³ b³ / (8 (a² + b²)).
    let ellipse = json!({ "shape": "ellipse", "centre": [1, 2], "radii": [1, 0.5], "angle": 30 });
    let charged = disc(json!({ "name": "poisson", "degree": 5 }))
        .with(&json!({ "domain": ellipse, "charge": 1, "mesh.h": 0.2 }));
    let exact = PI * 0.125 / (8.0 * 1.25);
    checks.within(
        "ellipse",
        (run(&charged.unwrap()).energy.unwrap().end / exact - 1.0).abs(),
        ..1e-8,
    );
}

#[test]
fn elements_in_time_gain_from_their_degree_once_the_step_is_short() {
    let mut checks = Checks::default();
    for polarisation in ["tm", "te"] {
        let method = json!({ "name": "fetd", "degree": 3, "dt": 2e-4 });
        let scene = built_in(
            "disc",
            json!({ "method": method, "polarisation": polarisation, "end_time": 0.3 }),
        );
        let findings = study(&scene, &[0.28, 0.2, 0.14]);
        assert_eq!(findings.expected_order, Some(4.0));
        checks.within(polarisation, findings.order.unwrap(), 3.6..5.0);
        let energy = findings.levels[2].report.energy.unwrap();
        checks.within("energy", (energy.end / energy.start - 1.0).abs(), ..1e-11);
    }
    for (name, h, most) in
        [("skin-depth", 0.1, 1e-3), ("plane-wave", 0.2, 2e-3), ("envelope", 0.1, 1e-4)]
    {
        let report =
            run(&built_in(name, json!({ "method.name": "fetd", "method.degree": 3, "mesh.h": h })));
        checks.within(name, report.error.unwrap().relative.unwrap(), ..most);
    }
}

#[test]
fn the_expected_order_allows_for_the_stepper_straight_cells_and_corners() {
    let sizes = [0.25, 0.125, 0.0625];
    let square = |stepper: &str| {
        cavity(json!({ "method": { "name": "dg", "degree": 3, "stepper": stepper } }))
    };
    let cases = [
        (square("rk4"), 4.0, ""),
        (square("lax-wendroff"), 2.0, "time stepper"),
        (lowest_mode(3, true), 6.0, ""),
        (lowest_mode(3, false), 2.0, "Straight cells"),
        (built_in("l-corner", json!({ "method.degree": 3 })), 4.0 / 3.0, "corner"),
        (built_in("l-modes", json!({ "method.degree": 2 })), 4.0 / 3.0, "corner"),
        // The third mode is smooth at the same corner.
        (built_in("l-modes", json!({ "method.degree": 2, "view.resonance": 3 })), 4.0, ""),
    ];
    for (scene, expected, reason) in cases {
        let findings = study(&scene, &sizes);
        assert!((findings.expected_order.unwrap() - expected).abs() < 1e-9, "{:?}", findings.notes);
        assert!(findings.order.unwrap() > expected - 0.3);
        assert!(
            findings.notes.concat().contains(reason)
                && reason.is_empty() == findings.notes.is_empty(),
            "{:?}",
            findings.notes
        );
    }
}

#[test]
fn a_study_of_the_degree_converges_exponentially_or_says_why_not() {
    let of = |scene: Scene| {
        refine(
            &scene.with(&json!({ "mesh.h": 0.4 })).unwrap(),
            Refine::Degree,
            &[2.0, 3.0, 4.0, 5.0],
        )
    };
    let smooth = of(built_in("disc", json!({ "method.name": "dg" })));
    assert!(smooth.levels[1..].iter().all(|level| level.factor.unwrap() > 8.0));
    assert_eq!((smooth.order, smooth.levels[3].degree, smooth.notes.len()), (None, Some(5), 0));

    for (scene, cause) in [
        (lowest_mode(2, false), "Straight cells"),
        (built_in("l-modes", json!({ "method.count": 1 })), "re-entrant corner"),
        (built_in("disc", json!({ "method.name": "fetd" })), "error in time"),
    ] {
        let notes = of(scene).notes;
        assert!(
            notes[0].contains("not exponential") && notes[1].contains(cause) && notes.len() == 2,
            "{notes:?}"
        );
    }
    let refusal =
        Study::new(&cavity(json!({})), &Resources::default(), Refine::Degree).err().unwrap();
    assert_eq!(refusal.fixes[0].values()["method.name"], "dg");
}

#[test]
fn differences_between_levels_are_taken_at_full_order() {
    let known = cavity(json!({ "method": { "name": "dg", "degree": 4 } }));
    let unknown =
        known.with(&json!({ "exact": null, "initial": { "ez": "sin(pi x) sin(pi y)" } })).unwrap();
    let [errors, differences] = [known, unknown].map(|scene| study(&scene, &[0.4, 0.2, 0.1]));
    for k in 0..2 {
        let ratio =
            differences.levels[k].difference.unwrap() / errors.levels[k].report.error.unwrap().l2;
        assert!((ratio - 1.0).abs() < 0.05, "{ratio}");
    }
}

fn exported(scene: &Scene, ending: &str) -> String {
    export::files(&mut start(scene), ending).unwrap().remove(0).text
}

#[test]
fn a_csv_s_rows_are_a_rule_exact_to_twice_the_degree_and_two() {
    for (name, degree) in [("dg", 1), ("dg", 4), ("fetd", 2), ("fetd", 3)] {
        let field = format!("(0.2 + x + y / 2)^{degree}");
        let changes = json!({ "method": { "name": name, "degree": degree }, "mesh.h": 0.5, "walls.default": "pmc", "initial": { "ez": field } });
        let text = exported(&cavity(changes), "csv");
        assert!(text.starts_with("x,y,weight,ez,hx,hy\n"));
        let mut integral = 0.0;
        for line in text.lines().skip(1) {
            let row: Vec<f64> = line.split(',').map(|number| number.parse().unwrap()).collect();
            assert!((row[3] - (0.2 + row[0] + row[1] / 2.0).powi(degree)).abs() < 1e-12);
            integral += row[2] * row[0].powi(degree + 3) * row[1].powi(degree - 1);
        }
        assert!((integral * f64::from((degree + 4) * degree) - 1.0).abs() < 1e-13);
    }
}

#[test]
fn a_vtu_holds_lagrange_triangles_in_vtk_s_order() {
    let changes = json!({ "method": { "name": "dg", "degree": 3 }, "mesh": { "kind": "structured", "h": 1 }, "initial": { "ez": "x^3 - 2 x y" } });
    let text = exported(&cavity(changes), "vtu");
    let array = |mark: &str| -> Vec<f64> {
        let after = &text[text.find(mark).unwrap()..];
        after
            .lines()
            .nth(1)
            .unwrap()
            .split_whitespace()
            .map(|number| number.parse().unwrap())
            .collect()
    };
    assert_eq!((array("\"types\""), array("\"offsets\"")), (vec![69.0; 2], vec![10.0, 20.0]));
    let places = array("NumberOfComponents=\"3\"");
    let places = places.as_chunks::<3>().0;
    for (&[x, y, _], ez) in places.iter().zip(array("\"ez\"")) {
        assert!((ez - (x.powi(3) - 2.0 * x * y)).abs() < 1e-12);
    }
    // Corners, then each side from its corner to the next, then the middle.
    let shares = [[2, 1, 0], [1, 2, 0], [0, 2, 1], [0, 1, 2], [1, 0, 2], [2, 0, 1], [1, 1, 1]];
    for (place, shares) in places[3..].iter().zip(shares) {
        let mixed =
            |axis: usize| (0..3).map(|k| f64::from(shares[k]) / 3.0 * places[k][axis]).sum::<f64>();
        assert!((place[0] - mixed(0)).abs() + (place[1] - mixed(1)).abs() < 1e-14);
    }
}

/// The unit disc as four triangles of second order, as Gmsh writes them.
const QUARTERS: &str = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n13\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 -1 0 0\n5 0 -1 0
6 0.5 0 0\n7 0 0.5 0\n8 -0.5 0 0\n9 0 -0.5 0\n10 0.7 0.7 0\n11 -0.7 0.7 0\n12 -0.7 -0.7 0\n13 0.7 -0.7 0\n$EndNodes
$Elements\n4\n1 9 2 1 1 1 2 3 6 10 7\n2 9 2 1 1 1 4 3 8 11 7\n3 9 2 1 1 4 5 1 12 9 8\n4 9 2 1 1 1 5 2 9 13 6\n$EndElements\n";

#[test]
fn gmsh_s_curves_are_kept_through_opening_refining_and_saving() {
    let opened = import::open(&[("disc.msh", QUARTERS.as_bytes())], 1000).unwrap();
    let area = |changes: Value| {
        let scene = opened.with(&json!({ "method.name": "dg" })).unwrap().with(&changes).unwrap();
        MeshReport::of(&build_domain(&scene, &Resources::default()).unwrap()).measure
    };
    // By Archimedes, each parabola adds two thirds of its chord times its height.
    let exact = 2.0 + 4.0 * (2.0 / 3.0) * 0.4;
    assert!((area(json!({})) - exact).abs() < 1e-13);
    assert!((area(json!({ "mesh.refine": 2 })) - exact).abs() < 1e-13);
    for straight in
        [json!({ "method.curved": false }), json!({ "method.degree": 1, "mesh.refine": 1 })]
    {
        assert!((area(straight) - 2.0).abs() < 1e-13);
    }

    let own = lowest_mode(5, true).with(&json!({ "mesh.h": 0.3 })).unwrap();
    let read_back =
        own.with(&json!({ "domain": null, "mesh": { "gmsh": exported(&own, "msh") } })).unwrap();
    assert!((run(&read_back).wavenumbers.unwrap()[0] - LOWEST).abs() < 1e-9);
}

#[test]
fn a_degree_out_of_range_or_too_many_unknowns_is_refused_with_an_offer_that_runs() {
    let resources = Resources::default().limited_to(4000);
    for (method, said) in [
        (json!({ "name": "dg", "degree": 9 }), "from 0 to 8"),
        (json!({ "name": "dg", "degree": -1 }), "from 0 to 8"),
        (json!({ "name": "poisson", "degree": 0 }), "from 1 to 6"),
        (json!({ "name": "fetd", "degree": 7 }), "from 1 to 6"),
        (json!({ "name": "modes", "basis": "edge", "degree": 2 }), "must be 1"),
        (json!({ "name": "dg", "degree": 5 }), "too many unknowns"),
        (json!({ "name": "poisson", "degree": 3 }), "too many unknowns"),
    ] {
        let scene = disc(method);
        let refusal = CheckedSimulation::new(&scene, &resources).err().unwrap();
        assert!(refusal.message.contains(said) && !refusal.fixes.is_empty(), "{refusal}");
        for fix in refusal.fixes {
            assert!(
                CheckedSimulation::new(&scene.edited(fix.edits()).unwrap(), &resources).is_ok()
            );
        }
    }
    assert!(start(&disc(json!({ "degree": 3 }))).notes()[0].text.contains("no degree"));
}

#[test]
fn an_uncertainty_is_of_about_the_size_of_the_error() {
    let mut checks = Checks::default();
    for degree in 2..=5 {
        let method = json!({ "method.degree": degree, "mesh.h": 0.25 });
        let line = start(&built_in("coaxial-line", method.clone()));
        let found = readings::capacitance(&line).unwrap().value().unwrap();
        let exact = run(&line.scene().with(&json!({ "method.degree": 6, "mesh.h": 0.1 })).unwrap())
            .capacitance
            .unwrap();
        checks.within(
            format!("capacitance, {degree}"),
            found.uncertainty / (found.value - exact).abs(),
            0.3..30.0,
        );

        // A sheet along a wall changes nothing, but hides the L-shape's published values.
        let hidden = json!({ "sheets": [{ "points": [[-1, 1], [1, 1]] }], "method.count": 1 });
        let simulation = start(&built_in("l-modes", method).with(&hidden).unwrap());
        let lowest = readings::spectrum(&simulation).unwrap().resonances[0];
        assert_eq!(lowest.exact, None);
        let error = lowest.wavenumber - 9.639_723_844f64.sqrt();
        checks.within(format!("resonance, {degree}"), lowest.uncertainty / error, 0.3..30.0);
    }
}

#[test]
fn a_curved_wall_from_a_file_is_not_taken_for_a_seam() {
    let gmsh =
        std::fs::read_to_string(path("tests/fixtures/meshes/coax-second-order.msh")).unwrap();
    let scene = json!({ "mesh": { "gmsh": gmsh }, "method": { "name": "dg" } });
    let simulation = start(&Scene::from_value(scene).unwrap());
    let touching = simulation.notes().iter().find(|note| note.text.contains("touch"));
    assert_eq!(touching, None);
}
