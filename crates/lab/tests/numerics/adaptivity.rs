//! The error estimate, and meshes that refine themselves by it.

use std::f64::consts::{PI, TAU};

use curlscope_analysis::convergence::{Level, Measure};
use curlscope_model::fields::EvaluationPoint;
use curlscope_simulation::{Stop, readings};
use curlscope_sparse::{Matrix, Pencil};

use super::*;

fn rounds(scene: &Scene) -> Vec<Level> {
    adapt(scene).findings().levels
}

fn corner(degree: usize, adapt: Value) -> Scene {
    built_in("l-corner", json!({ "mesh": { "h": 0.5, "adapt": adapt }, "method.degree": degree }))
}

/// The H1 error at so many unknowns, between the two rounds on either side.
fn error_at(levels: &[Level], unknowns: f64) -> f64 {
    let point = |level: &Level| {
        [level.report.unknowns as f64, level.report.error.unwrap().h1.unwrap()].map(f64::ln)
    };
    let after = levels.iter().position(|level| level.report.unknowns as f64 >= unknowns).unwrap();
    let [[x0, y0], [x1, y1]] = [point(&levels[after - 1]), point(&levels[after])];
    (y0 + (y1 - y0) * (unknowns.ln() - x0) / (x1 - x0)).exp()
}

fn adapting_gives_the_l_shape_its_full_order(pass: Pass) {
    let mut checks = Checks::default();
    // NGSolve's errors at 5,000 unknowns.
    for (degree, published) in [(1, 1.3e-2), (2, 1.1e-3), (3, 2.2e-4)] {
        if pass.skips(degree == 2) {
            continue;
        }

        let levels = rounds(&corner(degree, json!({ "unknowns": 12_000 })));
        let slope = (error_at(&levels, 12_000.0) / error_at(&levels, 2000.0)).log(6.0);
        checks.within(format!("slope, {degree}"), slope, ..0.1 - degree as f64 / 2.0);
        checks.within(format!("error, {degree}"), error_at(&levels, 5000.0) / published, 0.5..2.0);
        for level in &levels {
            checks.within("effectivity", level.report.effectivity.unwrap(), 1.0..2.5);
        }
    }
}
in_two_passes!(adapting_gives_the_l_shape_its_full_order);

#[test]
fn the_error_at_a_singular_corner_is_integrated_in_full() {
    // With u = 0 for a solution, the error is the exact one's own norm. That of r^a sin(a theta) over
    // a half disc is the root of a pi / 2.
    let half = json!({ "shape": "intersection", "of": [
        { "shape": "disc", "radius": 1 }, { "shape": "rectangle", "min": [-2, 0], "max": [2, 2] }] });
    let scene = json!({ "domain": half, "mesh": { "h": 0.25 }, "method": { "name": "poisson", "degree": 2 },
        "sheets": [{ "points": [[0, 0], [0.5, 0]] }], "exact": { "u": "r^0.25 sin(0.25 atan2(y, x))" } });
    let h1 = run(&Scene::from_value(scene).unwrap()).error.unwrap().h1.unwrap();
    assert!((h1 / (PI / 8.0).sqrt() - 1.0).abs() < 2e-3, "{h1}");
}

#[test]
fn the_l_shapes_lowest_resonance_comes_to_eight_digits() {
    let changes = json!({ "mesh": { "h": 0.5, "adapt": { "unknowns": 20_000 } }, "method.degree": 3, "method.count": 1 });
    let levels = rounds(&built_in("l-modes", changes));
    let best = &levels.iter().rfind(|level| level.report.unknowns <= 20_000).unwrap().report;
    let square = best.wavenumbers.as_ref().unwrap()[0].powi(2);
    assert!((square / 9.639_723_844_0 - 1.0).abs() < 1e-8, "{square}");
    for level in &levels {
        assert!((1.0..2.5).contains(&level.report.effectivity.unwrap()));
    }
}

#[test]
fn following_the_lowest_resonance_finds_what_a_whole_search_does() {
    // With two listed, every round searches afresh. TE has a zero eigenvalue under its lowest.
    for polarisation in ["tm", "te"] {
        let [followed, sought] = [1, 2].map(|count| {
            let changes = json!({
                "mesh": { "h": 0.5, "adapt": { "unknowns": 2000 } },
                "method.degree": 3, "method.count": count, "polarisation": polarisation,
            });
            rounds(&built_in("l-modes", changes))
        });
        assert_eq!(followed.len(), sought.len());
        for (a, b) in followed.iter().zip(&sought).map(|(a, b)| (&a.report, &b.report)) {
            assert_eq!(a.unknowns, b.unknowns);
            let [k_a, k_b] = [a, b].map(|report| report.wavenumbers.as_ref().unwrap()[0]);
            assert!((k_a / k_b - 1.0).abs() < 1e-11, "{k_a} and {k_b}");
            assert!((a.estimate.unwrap() / b.estimate.unwrap() - 1.0).abs() < 1e-4);
        }
    }
}

#[test]
fn one_eigenvalue_under_a_ceiling_is_found_only_if_it_is_alone() {
    // A string of n beads has the eigenvalues 2 - 2 cos(j pi / (n + 1)).
    let n = 40;
    let exact = |j: f64| 2.0 - 2.0 * (j * PI / (n as f64 + 1.0)).cos();
    let stiffness = Matrix::from_rows(n, n, |i, row| {
        let neighbours = i.saturating_sub(1)..(i + 2).min(n);
        row.extend(neighbours.map(|j| (j as u32, if i == j { 2.0 } else { -1.0 })));
    });
    let pencil = Pencil { stiffness, mass: Matrix::from_diagonal(&vec![1.0; n]) };
    let under =
        |ceiling: f64| pencil.sole_eigenpair_below(ceiling, 0).map(|found| found.pairs[0].0);
    assert!((under(1.001 * exact(1.0)).unwrap() / exact(1.0) - 1.0).abs() < 1e-12);
    assert_eq!(under(0.999 * exact(1.0)), None);
    assert_eq!(under(1.001 * exact(2.0)), None);
    // The second is by far the nearer here, and must not be taken for the first.
    assert_eq!(under(0.999 * exact(2.0)), None);
}

#[test]
fn the_mesh_follows_the_resonance_on_show() {
    // The first mode is singular at the corner, and the third is smooth.
    let grading = |resonance: usize| {
        let changes = json!({ "mesh": { "h": 0.5, "adapt": { "unknowns": 3000 } }, "method.degree": 2, "view.resonance": resonance });
        let simulation = start(&built_in("l-modes", changes));
        let domain = simulation.domain();
        domain.mean_spacing() / domain.spacing(domain.nearest([0.0; 3].into()))
    };
    assert!(grading(1) > 30.0 && grading(3) < 3.0);
}

#[test]
fn the_ridged_guide_has_the_cut_off_that_another_method_tends_to() {
    let wavenumber = run(&built_in("ridged-guide", json!({}))).wavenumbers.unwrap()[0];
    let on_grid = |h: f64| {
        let grid = json!({ "method": { "name": "modes", "basis": "mimetic", "count": 1 }, "mesh": { "h": h } });
        run(&built_in("ridged-guide", grid)).wavenumbers.unwrap()[0]
    };
    // The corners give a grid the order 4/3.
    let [coarse, fine] = [0.254, 0.127].map(on_grid);
    let limit = fine + (fine - coarse) / (2f64.powf(4.0 / 3.0) - 1.0);
    assert!((wavenumber / limit - 1.0).abs() < 2e-4, "{wavenumber}, {limit}");
}

fn the_estimate_holds_across_a_jump_of_100(pass: Pass) {
    let rectangle =
        |min: [i32; 2], max: [i32; 2]| json!({ "shape": "rectangle", "min": min, "max": max });
    // A harmonic field in two half spaces, and a dielectric cylinder in a uniform field.
    let layers = "(cosh(3x) + sinh(3x) (1 - 0.99 step(x))) sin(3y)";
    let cylinder = "x (2 / 101 + step(r - 0.5) (99 / 101) (1 - 0.25 / max(r, 0.5)^2))";
    let mut checks = Checks::default();
    for degree in 1..=4 {
        if pass.skips(degree == 2) {
            continue;
        }

        let base = json!({ "domain": rectangle([-1, -1], [1, 1]), "method": { "name": "poisson", "degree": degree },
            "mesh": { "h": 0.4, "adapt": { "unknowns": 4000 } } });
        let base = Scene::from_value(base).unwrap();
        let mut add = |name: &str, ratios: Vec<f64>| {
            assert!(ratios.len() > 3);
            ratios.into_iter().for_each(|ratio| {
                checks.within(format!("{name}, {degree}"), ratio, 1.0 / 3.0..10.0)
            });
        };

        let disc = json!({ "shape": "disc", "radius": 0.5 });
        for (name, place, u) in
            [("layers", rectangle([0, -1], [1, 1]), layers), ("cylinder", disc, cylinder)]
        {
            let changes = json!({ "regions": [{ "where": place, "epsilon": 100 }], "exact": { "u": u }, "walls.default.potential": u });
            let levels = rounds(&base.with(&changes).unwrap());
            add(name, levels.iter().map(|level| level.report.effectivity.unwrap()).collect());
        }

        // By Keller's duality a chessboard's capacitance is the root of 1 x 100. The share by which
        // finite elements overshoot that is the square of their error. The field goes as r^0.13.
        let black = [rectangle([0, 0], [1, 1]), rectangle([-1, -1], [0, 0])]
            .map(|place| json!({ "where": place, "epsilon": 100 }));
        let walls = json!({ "default": "pmc", "left": { "potential": 1 }, "right": "pec" });
        let levels = rounds(&base.with(&json!({ "regions": black, "walls": walls })).unwrap());
        let ratio = |Level { report, .. }: &Level| {
            report.estimate.unwrap() / (1.0 - 10.0 / report.capacitance.unwrap()).sqrt()
        };
        add("chessboard", levels.iter().map(ratio).collect());
    }
}
in_two_passes!(the_estimate_holds_across_a_jump_of_100);

#[test]
fn the_estimate_is_near_the_error_at_every_degree_on_uniform_meshes() {
    let mut checks = Checks::default();
    for name in ["charge-4", "charge-r", "coaxial-line", "l-corner"] {
        for (degree, curved) in (1..=6).map(|degree| (degree, true)).chain([(3, false)]) {
            let changes =
                json!({ "mesh.h": 0.3, "method.degree": degree, "method.curved": curved });
            let effectivity = run(&built_in(name, changes)).effectivity.unwrap();
            checks.within(format!("{name}, {degree}, {curved}"), effectivity, 0.7..3.0);
        }
    }
}

#[test]
fn adapting_stops_at_the_first_mesh_that_reaches_either_target() {
    for (adapt, stop) in [
        (json!({ "unknowns": 300 }), Stop::Unknowns),
        (json!({ "tolerance": 0.02 }), Stop::Tolerance),
        (json!({ "unknowns": 300, "tolerance": 1e-5 }), Stop::Unknowns),
        (json!({ "unknowns": 90_000, "tolerance": 0.02 }), Stop::Tolerance),
    ] {
        let scene = corner(2, adapt);
        let levels = rounds(&scene);
        let has_reached = |Level { report, .. }: &Level| match stop {
            Stop::Unknowns => report.unknowns >= 300,
            _ => report.estimate.unwrap() <= 0.02,
        };
        assert_eq!(levels.iter().position(has_reached), Some(levels.len() - 1));
        let report = run(&scene);
        assert_eq!(
            (report.stopped, report.cells),
            (Some(stop), levels.last().unwrap().report.cells)
        );
    }
}

fn a_tolerance_that_cannot_be_met_says_what_stopped_it(pass: Pass) {
    let ending = |scene: Scene, max_cells: usize| {
        let resources = Resources::default().limited_to(max_cells);
        let report =
            run_to_end(&mut CheckedSimulation::new(&scene, &resources).unwrap(), &mut |_| {});
        assert!(report.cells <= max_cells);
        let warning = report.remarks.into_iter().find(|note| note.warning).unwrap();
        (report.stopped.unwrap(), warning.text)
    };
    let (stop, text) = ending(corner(1, json!({ "tolerance": 1e-6 })), 3000);
    assert!(stop == Stop::CellLimit && text.contains("cell limit"), "{text}");

    let hopeless =
        json!({ "mesh": { "h": 0.5, "adapt": { "tolerance": 1e-20 } }, "method.degree": 6 });
    for name in ["coaxial-line", "disc-modes", "microstrip"] {
        if pass.skips(name == "disc-modes") {
            continue;
        }

        let (stop, text) = ending(built_in(name, hopeless.clone()), 2_000_000);
        assert!(stop == Stop::RoundOff && text.contains("round-off"), "{name}: {text}");
    }
}
in_two_passes!(a_tolerance_that_cannot_be_met_says_what_stopped_it);

#[test]
fn an_imported_mesh_adapts_onto_its_curves_and_keeps_its_groups() {
    let text =
        std::fs::read_to_string(path("tests/fixtures/meshes/coax-second-order.msh")).unwrap();
    for degree in [1, 2] {
        let scene = json!({ "mesh": { "gmsh": text, "adapt": { "unknowns": 6000 } },
            "method": { "name": "poisson", "degree": degree }, "walls": { "inner": { "potential": 1 } } });
        let scene = Scene::from_value(scene).unwrap();
        let first = CheckedSimulation::unadapted(&scene, &Resources::default()).unwrap();
        let mut last = start(&scene);
        let radii = || first.domain().cells.as_triangles().unwrap().nodes.iter().map(|p| p.norm());
        let exact = TAU / (radii().fold(0.0, f64::max) / radii().fold(f64::MAX, f64::min)).ln();
        let capacitance = run_to_end(&mut last, &mut |_| {}).capacitance.unwrap();
        // The file's parabolas are not quite circles. A high degree gives their own capacitance.
        let own = run(&scene.with(&json!({ "mesh.adapt": null, "method.degree": 6 })).unwrap());
        let own = own.capacitance.unwrap();
        assert!((own / exact - 1.0).abs() < 2e-4, "{own}, {exact}");
        assert!((capacitance / own - 1.0).abs() < [4e-4, 5e-6][degree - 1], "{capacitance}, {own}");

        assert_eq!(last.domain().wall_names(), first.domain().wall_names());
        let members: usize =
            last.domain().cells.groups().iter().map(|group| group.cells.len()).sum();
        assert_eq!(members, last.domain().cells.count());
    }
}

#[test]
fn what_cannot_adapt_says_so_and_offers_what_runs() {
    let adapt = |name: &str, mut changes: Value| {
        changes["mesh.adapt"] = json!({ "unknowns": 500 });
        built_in(name, changes)
    };
    for scene in [
        adapt("square", json!({})),
        adapt("square", json!({ "method.name": "dg" })),
        adapt("square", json!({ "method.name": "fetd" })),
        adapt("staircase", json!({})),
        adapt("cube", json!({})),
        adapt("l-modes", json!({ "method.basis": "edge" })),
        fault("lid", json!({ "mesh.adapt": {} })),
    ] {
        let error = CheckedSimulation::new(&scene, &Resources::default()).err().unwrap();
        assert!(error.key == "mesh.adapt" && !error.fixes.is_empty(), "{error}");
        for fix in error.fixes {
            start(&scene.edited(fix.edits()).unwrap());
        }
    }
    let report = run(&fault("lid", json!({})));
    assert!(
        report.estimate.is_none() && report.notes.iter().any(|note| note.contains("no estimate"))
    );
}

#[test]
fn a_resonance_that_starts_second_is_refined_until_it_comes_first() {
    // On the first mesh the square's resonance is the lower, but the L-shape's truly is.
    let l_shape = json!([[-1, -1], [0, -1], [0, 0], [1, 0], [1, 1], [-1, 1]]);
    let scene = Scene::from_value(json!({
        "domain": { "shape": "union", "of": [
            { "shape": "polygon", "points": l_shape },
            { "shape": "rectangle", "min": [2, 0], "max": [3.425, 1.425] },
        ] },
        "mesh": { "h": 0.25, "adapt": { "unknowns": 12_000 } },
        "method": { "name": "modes", "count": 1 },
    }));
    let findings = adapt(&scene.unwrap()).findings_of(Measure::Wavenumber);
    let truth = 9.639_723_844_f64.sqrt();
    let found = findings.levels.last().unwrap().value.unwrap();
    assert!(found < PI * 2f64.sqrt() / 1.425, "{found}");
    if let Some((limit, bar)) = findings.extrapolated.zip(findings.uncertainty) {
        assert!((limit - truth).abs() <= bar, "{limit} ± {bar}");
    }
}

#[test]
fn a_mode_keeps_its_sign_from_round_to_round() {
    let scene = built_in("ridged-guide", json!({ "probes": [] }));
    let mut simulation = CheckedSimulation::unadapted(&scene, &Resources::default()).unwrap();
    let [low, high] = simulation.domain().bounds;
    let at = low + 0.1 * (high - low);
    let mut signs = Vec::new();
    loop {
        let fields = simulation.fields();
        let point = EvaluationPoint::find(simulation.domain(), at).unwrap();
        signs.push(fields.scalar().map.at(simulation.domain(), &point).signum());
        if !simulation.refine().unwrap() {
            break;
        }
    }
    assert!(signs.len() > 5 && signs.iter().all(|&sign| sign == signs[0]), "{signs:?}");
}

#[test]
fn a_sheet_that_the_mesh_makes_steps_of_gets_no_limit() {
    let scene = Scene::from_value(json!({
        "domain": { "shape": "rectangle", "min": [-1, -1], "max": [1, 1] },
        "sheets": [{ "points": [[-0.4, -0.3], [0.4, 0.3]], "name": "a" }],
        "walls": { "a": { "potential": 1 } },
        "mesh": { "h": 0.2, "kind": "structured", "adapt": { "unknowns": 4000 } },
        "method": { "name": "poisson", "degree": 2 },
    }));
    let findings = adapt(&scene.unwrap()).findings_of(Measure::Capacitance);
    assert_eq!(findings.extrapolated, None);
    assert!(findings.notes[0].contains("makes steps"), "{:?}", findings.notes);
}

#[test]
fn discs_that_nearly_touch_show_no_digit_that_is_wrong() {
    let mut checks = Checks::default();
    let exact = TAU / (1.25 - 0.4999_f64.powi(2)).acosh();
    for mesh in
        [json!({ "h": 0.25 }), json!({ "h": 0.25, "adapt": {} }), json!({ "h": 0.05, "adapt": {} })]
    {
        let scene = Scene::from_value(json!({
            "domain": { "shape": "difference", "of": [
                { "shape": "disc", "centre": [0, 0], "radius": 1 },
                { "shape": "disc", "centre": [0.4999, 0], "radius": 0.5, "name": "a" },
            ] },
            "walls": { "a": { "potential": 1 } },
            "mesh": mesh,
            "method": { "name": "poisson", "degree": 2 },
        }));
        match readings::capacitance(&start(&scene.unwrap())).unwrap().value() {
            Some(own) => checks.within(&mesh, (own.value - exact).abs() / own.uncertainty, ..5.0),
            None => assert_eq!(mesh["h"], 0.25),
        }
    }
}
