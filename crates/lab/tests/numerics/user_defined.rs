//! Typed fluxes and steppers, against the built-in ones and against the theory of order.

use curlscope_analysis::examination::examine;
use curlscope_analysis::report::Status;
use curlscope_analysis::report_card::{Grades, grade};
use curlscope_analysis::stability::{CflLimit, analyse};
use curlscope_scene::LabError;

use super::*;

fn flux(formulas: Value) -> Value {
    json!({ "flux": "custom", "custom": formulas })
}

fn stepper(a: Value, b: Value) -> Value {
    json!({ "stepper": "custom", "tableau": { "a": a, "b": b } })
}

fn kutta() -> Value {
    stepper(json!([[], [0.5], [-1, 2]]), json!(["1/6", "2/3", "1/6"]))
}

fn three_eighths() -> Value {
    stepper(json!([[], ["1/3"], ["-1/3", 1], [1, -1, 1]]), json!(["1/8", "3/8", "3/8", "1/8"]))
}

fn with_settings(scene: &Scene, settings: &Value) -> Scene {
    let changes = settings
        .as_object()
        .unwrap()
        .iter()
        .map(|(key, value)| (format!("method.{key}"), value.clone()));
    scene.with(&Value::Object(changes.collect())).unwrap()
}

/// A rough mesh with every kind of wall, a lens, a magnetic slab with loss, and a source.
fn obstacle_course(polarisation: &str) -> Scene {
    let current = if polarisation == "tm" { "jz" } else { "jx" };
    let changes = json!({
        "polarisation": polarisation, "mesh": { "kind": "jittered", "h": 0.06 }, "end_time": 0.8,
        "walls": { "left": "pmc", "top": "absorbing" },
        "regions": [
            { "where": { "shape": "disc", "centre": [0.35, 0.4], "radius": 0.2 }, "epsilon": 3 },
            { "where": { "shape": "rectangle", "min": [0.7, 0], "max": [1, 0.7] }, "mu": 2, "sigma": 4 },
        ],
        "sources": [{ "kind": "current", current: "x sin(5t)" }],
    });
    cavity(changes)
}

/// The largest difference between two runs' fields, as a share of the largest value.
fn gap(first: &Scene, second: &Scene) -> f64 {
    let [first, second] = [first, second].map(|scene| {
        let mut simulation = start(scene);
        simulation.run(&mut |_| {});
        simulation
            .fields()
            .parts()
            .iter()
            .flat_map(|part| part.map.values.clone())
            .collect::<Vec<_>>()
    });
    let largest = first.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
    first.iter().zip(second).map(|(a, b)| (a - b).abs() / largest).fold(f64::NAN, f64::max)
}

fn refusal(settings: Value) -> LabError {
    CheckedSimulation::new(&with_settings(&cavity(json!({})), &settings), &Resources::default())
        .err()
        .unwrap()
}

fn graded(settings: Value) -> Grades {
    let grades = grade(&with_settings(&cavity(json!({})), &settings)).unwrap();
    println!("{settings}: {grades:?}");
    grades
}

fn limit_of(grades: &Grades) -> f64 {
    if let CflLimit::UpTo { courant } = grades.limit { courant } else { f64::NAN }
}

#[test]
fn each_flux_typed_is_the_built_in_one() {
    let mut checks = Checks::default();
    let typed = [
        ("godunov", json!({})),
        ("muscl", json!({ "value": "q + slope" })),
        ("centred", json!({ "e_star": "(el + er)/2", "t_star": "0.5 tl + 0.5 tr" })),
        ("truly-upwind", json!({ "value": "q + ((qa + qb)/2 - qo)/3" })),
        ("geometric", json!({ "value": "1.5q - qo/2" })),
    ];
    for polarisation in ["tm", "te"] {
        for (name, formulas) in &typed {
            let scene = with_settings(
                &obstacle_course(polarisation),
                &json!({ "flux": name, "stepper": "rk4" }),
            );
            let typed = with_settings(&scene, &flux(formulas.clone()));
            checks.within(format!("{name}, {polarisation}"), gap(&scene, &typed), ..1e-10);
        }
    }
}

#[test]
fn each_stepper_typed_is_the_built_in_one() {
    let mut checks = Checks::default();
    let typed = [
        ("euler", stepper(json!([[]]), json!([1]))),
        ("lax-wendroff", stepper(json!([[0.5]]), json!([0, 1]))),
        (
            "ssp-rk3",
            stepper(json!([[0, 0, 0], [1, 0, 0], [0.25, 0.25, 0]]), json!(["1/6", "1/6", "2/3"])),
        ),
        (
            "rk4",
            stepper(json!([[], [0.5], [0, 0.5], [0, 0, 1]]), json!(["1/6", "1/3", "1/3", "1/6"])),
        ),
    ];
    let scenes = [
        ("TM", obstacle_course("tm")),
        ("TE", obstacle_course("te")),
        ("copper", obstacle_course("tm").with(&json!({ "regions.1.sigma": 1e7 })).unwrap()),
        (
            "degree 2",
            obstacle_course("te")
                .with(&json!({ "method": { "name": "dg", "degree": 2 }, "end_time": 0.1 }))
                .unwrap(),
        ),
        ("tetrahedra", built_in("cube", json!({ "mesh.h": 0.25 }))),
    ];
    for (what, scene) in scenes {
        for (name, settings) in &typed {
            let scene = with_settings(&scene, &json!({ "stepper": name }));
            checks.within(
                format!("{name}, {what}"),
                gap(&scene, &with_settings(&scene, settings)),
                ..1e-10,
            );
        }
    }
}

#[test]
fn what_the_editor_starts_from_is_the_scheme_that_was_running() {
    let mut checks = Checks::default();
    let catalogue = json!(curlscope_solvers::catalogue());
    let entry = catalogue.as_array().unwrap().iter().find(|entry| entry["name"] == "fvtd").unwrap();
    let controls = entry["controls"].as_array().unwrap();
    let choices =
        controls.iter().filter_map(|control| control["input"]["choices"].as_array()).flatten();
    let written: Vec<_> = choices.filter(|choice| !choice["written"].is_null()).collect();
    assert_eq!(written.len(), 9);
    for choice in written {
        let scene = with_settings(&obstacle_course("tm"), &choice["set"]);
        checks.within(
            &choice["id"],
            gap(&scene, &with_settings(&scene, &choice["written"])),
            ..1e-10,
        );
    }
}

#[test]
fn a_tableau_measures_the_order_that_its_conditions_give() {
    let mut checks = Checks::default();
    let lopsided = stepper(json!([[], [1]]), json!([0.3, 0.7]));
    for (settings, order) in [(kutta(), 3.0), (three_eighths(), 4.0), (lopsided.clone(), 1.0)] {
        let driven = obstacle_course("tm")
            .with(&json!({ "mesh.h": 0.2, "initial": {}, "exact": null }))
            .unwrap();
        for (what, scene) in
            [("free", cavity(json!({ "mesh.h": 0.2 }))), ("driven and lossy", driven)]
        {
            let findings = refine(
                &with_settings(&scene, &settings),
                Refine::Dt,
                &[0.008, 0.004, 0.002, 0.001],
            );
            assert_eq!(findings.expected_order, Some(order));
            // Taking a conductor's loss exponentially keeps three orders, and the study says so.
            let due = if what == "free" { order } else { f64::min(order, 3.0) };
            checks.within(
                format!("{settings}, {what}"),
                findings.order.unwrap(),
                due - 0.1..due + 0.15,
            );
            assert_eq!(
                findings.notes.iter().any(|note| note.contains("exponentially")),
                due < order
            );
        }
    }
    let facts =
        examine(&with_settings(&cavity(json!({})), &lopsided).method).unwrap().tableau.unwrap();
    assert_eq!(facts.failure, "It fails at order 2: Σ bᵢ cᵢ is 0.7, and should be 1/2.");
}

#[test]
fn published_tableaux_have_their_published_orders() {
    let dormand_prince = stepper(
        json!([
            [],
            ["1/5"],
            ["3/40", "9/40"],
            ["44/45", "-56/15", "32/9"],
            ["19372/6561", "-25360/2187", "64448/6561", "-212/729"],
            ["9017/3168", "-355/33", "46732/5247", "49/176", "-5103/18656"],
        ]),
        json!(["35/384", 0, "500/1113", "125/192", "-2187/6784", "11/84"]),
    );
    // It has the series of exp(z) to z⁴, but fails a condition that only sources feel.
    let jameson = stepper(json!([[], ["1/4"], [0, "1/3"], [0, 0, "1/2"]]), json!([0, 0, 0, 1]));
    let facts = |settings: &Value| {
        examine(&with_settings(&cavity(json!({})), settings).method).unwrap().tableau.unwrap()
    };
    assert_eq!(
        [&kutta(), &three_eighths(), &dormand_prince, &jameson].map(|own| facts(own).order),
        [3, 4, 5, 2]
    );
    assert!(facts(&jameson).failure.ends_with("shows order 4."), "{}", facts(&jameson).failure);

    // Every three-stage method of third order reaches √3 along the imaginary axis, and -2.5127 along the real one.
    let edge = facts(&kutta()).edge;
    let reaches = |x: f64, y: f64| edge.iter().any(|[a, b]| (a - x).hypot(b - y) < 0.04);
    assert!(reaches(0.0, 3f64.sqrt()) && reaches(-2.5127, 0.0));
}

#[test]
fn a_formula_that_is_not_linear_is_refused_at_the_place() {
    let cases = [
        ("value", "q + q*qn", 5),
        ("value", "q + abs(slope)", 4),
        ("value", "q + 1", 2),
        ("value", "qa^2", 2),
        ("e_star", "(el + er) / (tl + tr)", 10),
        ("t_star", "tl + yl", 3),
        ("t_star", "max(tl, tr)", 0),
        ("e_star", "yl", 0),
    ];
    for (key, text, position) in cases {
        let error = refusal(flux(json!({ key: text })));
        assert!(error.message.contains("not linear"), "{error}");
        assert_eq!(
            (error.key, error.position),
            (format!("method.custom.{key}"), Some(position)),
            "{text}"
        );
    }
}

#[test]
fn other_faults_are_refused_with_their_cause() {
    let cases = [
        (flux(json!({ "value": "q + el" })), "\"el\" is unknown"),
        (flux(json!({ "value": "q + x*slope" })), "\"x\" is unknown"),
        (flux(json!({ "e_star": "el/(yl - yr)" })), "not finite"),
        (json!({ "stepper": "custom" }), "missing"),
        (stepper(json!([[0.5]]), json!([1])), "explicit"),
        (stepper(json!([[], [1]]), json!([0.2, 0.3, 0.4, 0.1])), "a row for each"),
        (stepper(json!([[], ["t"]]), json!([0, 1])), "expected a number"),
    ];
    for (settings, words) in cases {
        let error = refusal(settings);
        assert!(error.message.contains(words), "{error}");
    }
    let nine = json!({ "method": stepper(json!([]), json!(vec![0.1; 9])) });
    assert!(cavity(json!({})).with(&nine).is_err());
    let solid = built_in("cube", json!({ "method.flux": "custom" }));
    assert_eq!(
        CheckedSimulation::new(&solid, &Resources::default()).err().unwrap().fixes[0].label,
        "Use MUSCL"
    );
}

#[test]
fn a_scheme_that_is_wrong_but_linear_runs_and_is_told_why() {
    let warnings = |settings: Value| {
        let mut simulation = start(&with_settings(&cavity(json!({ "mesh.h": 0.2 })), &settings));
        simulation.step();
        simulation
            .notes()
            .iter()
            .filter(|note| note.warning)
            .map(|note| note.text.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        warnings(flux(json!({ "value": "q + (2/3)*slope + (qn - q)/6" }))),
        Vec::<String>::new()
    );
    let cases = [
        (
            flux(json!({ "value": "q + qn/4" })),
            "changes a constant field. Where every value is 1, the edge's value is 1.25.",
        ),
        (flux(json!({ "e_star": "el" })), "disagree on E*,"),
        (
            flux(json!({ "t_star": "(tl + tr)/2 + yl*(er - el)/2" })),
            "not conservative between two materials",
        ),
        (stepper(json!([[], [0.5]]), json!([0.333, 0.666])), "Σ bᵢ is 0.999, and should be 1"),
    ];
    for (settings, words) in cases {
        let found = warnings(settings);
        assert!(found.iter().any(|text| text.contains(words)), "{found:?}");
    }
    let too_fast = with_settings(&cavity(json!({})), &flux(json!({ "value": "1.2 q" })));
    assert_eq!(study(&too_fast, &[0.1, 0.05]).expected_order, None);
}

#[test]
fn the_card_agrees_with_the_tables() {
    let mut checks = Checks::default();
    let scene = cavity(json!({ "mesh.kind": "structured" }));
    for (formulas, limit, order) in
        [(json!({}), 1.0, 0.87), (json!({ "value": "q + (q - qo)/2" }), 0.67, 2.0)]
    {
        let grades = grade(&with_settings(&scene, &flux(formulas))).unwrap();
        assert!(grades.is_consistent && grades.is_conservative && grades.nanoseconds > 0.0);
        checks.within("limit", limit_of(&grades), limit - 0.02..limit + 0.02);
        checks.within("order", grades.order.unwrap(), order - 0.12..order + 0.12);
        checks.within("order in time", grades.order_in_time.unwrap(), 1.9..2.1);
    }
    let downwind = graded(flux(
        json!({ "e_star": "(el + er - tr + tl)/2", "t_star": "(tl + tr - er + el)/2" }),
    ));
    assert_eq!(
        (downwind.limit, downwind.order, downwind.wave.speed),
        (CflLimit::NeverStable, None, None)
    );
}

#[test]
fn a_short_limit_is_found_and_is_the_true_one() {
    let stiff = flux(
        json!({ "e_star": "(el + er)/2 + 3*(tr - tl)", "t_star": "(tl + tr)/2 + 3*(er - el)" }),
    );
    let scene =
        with_noise(with_settings(&cavity(json!({ "mesh.h": 0.1, "end_time": 100 })), &stiff), TM);
    let CflLimit::UpTo { courant } =
        analyse(&scene, &Resources::default()).unwrap().cfl_limit().unwrap()
    else {
        panic!()
    };
    let kept = |share: f64| {
        march(&mut start(&scene.with(&json!({ "method.courant": share * courant })).unwrap()), 600)
    };
    assert!(
        courant < 0.3 && kept(0.97) < 1.0 && (kept(1.05) > 10.0 || kept(1.05).is_nan()),
        "{courant}"
    );
}

/// Those of docs/lecturers.md.
#[test]
fn the_exercises_have_the_answers_that_are_given() {
    let mut checks = Checks::default();
    let half = graded(flux(json!({ "value": "q + slope/2" })));
    checks.within("1: the order with half the slope", half.order.unwrap(), 0.85..0.95);

    let whole = graded(flux(json!({ "value": "q + slope" })));
    let third = graded(flux(json!({ "value": "q + (2/3)*slope + (qn - q)/6" })));
    checks.within("2: MUSCL's speed", whole.wave.speed.unwrap(), 1.00535..1.00545);
    checks.within("2: the blend's", third.wave.speed.unwrap(), 0.9999..1.0001);
    checks.within("2: its order", third.order.unwrap(), 1.65..1.75);

    let one_sided = graded(flux(json!({ "e_star": "el", "t_star": "tr" })));
    assert!(one_sided.is_consistent && !one_sided.is_conservative);
    checks.within("3: its speed", one_sided.wave.speed.unwrap_or(0.0), ..1e-6);
    assert_eq!(one_sided.limit, CflLimit::GrowsSlowly);

    let ralston =
        with_settings(&cavity(json!({})), &stepper(json!([[], ["2/3"]]), json!(["1/4", "3/4"])));
    let facts = examine(&ralston.method).unwrap().tableau.unwrap();
    assert_eq!(facts.failure, "It fails at order 3: Σ bᵢ aᵢⱼ cⱼ is 0, and should be 1/6.");

    let euler = graded(json!({ "flux": "godunov", "stepper": "euler" }));
    let mut twice = stepper(json!([[], ["1/2"]]), json!(["1/2", "1/2"]));
    twice["flux"] = "godunov".into();
    let twice = graded(twice);
    checks.within("5: Euler's limit", limit_of(&euler), 1.185..1.195);
    checks.within("5: that of two stages", limit_of(&twice), 2.365..2.375);
    checks.within("5: their order in time", twice.order_in_time.unwrap(), 0.95..1.05);
}

fn random_formula(random: &mut fastrand::Rng, names: &[&str], depth: u32) -> String {
    let mut part = || random_formula(random, names, depth.saturating_sub(1));
    let (a, b) = if depth == 0 { (String::new(), String::new()) } else { (part(), part()) };
    let numbers = ["0", "1", "0.5", "2", "1e5", "1e-300", "1/0", "pi"];
    let number = numbers[random.usize(..numbers.len())];
    match if depth == 0 { random.u32(..4) } else { 4 + random.u32(..12) } {
        0 => number.into(),
        1..4 => names[random.usize(..names.len())].into(),
        4..7 => format!("{a} + {b}"),
        7..9 => format!("({a}) - ({b})"),
        9..12 => format!("{number} * ({a})"),
        12 => format!("({a}) / ({b})"),
        13 => format!("sqrt({a})"),
        14 => format!("-{a}"),
        _ => format!("{a}{}{b}", ['^', '(', ')', ',', ' ', '²', 'é', '*'][random.usize(..8)]),
    }
}

fn random_formulas_and_tableaux_run_or_are_refused(pass: Pass) {
    let mut random = fastrand::Rng::with_seed(19);
    let (mut ran, mut refused) = (0, 0);
    for round in 0..600 {
        let settings = if round % 3 == 0 {
            let stages = random.usize(1..=8);
            let entries = [0.0, 0.0, 0.5, 1.0, -1.0, 0.25, 2.0, 1e-9, 9e5, -300.0];
            let mut row = |length: usize| {
                (0..length).map(|_| entries[random.usize(..entries.len())]).collect::<Vec<_>>()
            };
            let a: Vec<_> = (0..stages).map(&mut row).collect();
            stepper(json!(a), json!(row(stages)))
        } else {
            let (key, names): (_, &[&str]) = match random.u32(..3) {
                0 => ("value", &["q", "qn", "slope", "qa", "qb", "qo"]),
                1 => ("e_star", &["el", "er", "tl", "tr", "yl"]),
                _ => ("t_star", &["el", "er", "tl", "tr", "yr"]),
            };
            let depth = random.u32(..4);
            flux(json!({ key: random_formula(&mut random, names, depth) }))
        };
        if pass.skips(round < 90) {
            continue;
        }
        let coverage =
            obstacle_course("te").with(&json!({ "mesh.h": 0.3, "end_time": 0.2 })).unwrap();
        let scene = with_settings(&coverage, &settings);
        match CheckedSimulation::new(&scene, &Resources::default()) {
            Ok(mut simulation) => {
                simulation.inspect(0);
                run_to_end(&mut simulation, &mut |_| {});
                examine(&scene.method).unwrap();
                // The card is slow, and its own refusals are fine.
                if ran % 8 == 0 {
                    drop(grade(&scene));
                }
                ran += 1;
            }
            Err(error) => {
                assert!(error.key.starts_with("method."), "{settings}: {error}");
                refused += 1;
            }
        }
    }
    assert!(
        12 * ran > 5 * (ran + refused) && 6 * refused > ran + refused,
        "{ran} ran, and {refused} were refused"
    );
}
in_two_passes!(random_formulas_and_tableaux_run_or_are_refused);

#[test]
fn a_stiff_flux_is_cured_by_a_shorter_step() {
    for penalty in [10, 50] {
        let stiff = flux(json!({
            "e_star": format!("(el + er)/2 + {penalty}*(tr - tl)/2"),
            "t_star": format!("(tl + tr)/2 + {penalty}*(er - el)/2"),
        }));
        let scene = with_settings(&cavity(json!({ "mesh.h": 0.1 })), &stiff);
        let mut simulation = start(&scene);
        run_to_end(&mut simulation, &mut |_| {});
        let reason = &simulation.blow_up().unwrap().text;
        assert!(!reason.contains("No time step"), "{reason}");

        let grades = grade(&scene).unwrap();
        assert!(grades.is_too_stiff || grades.error.is_some(), "{grades:?}");
        assert_eq!(
            run(&scene.with(&json!({ "method.courant": grades.courant })).unwrap()).status,
            Status::Ok
        );
    }
}

#[test]
fn weights_typed_to_four_figures_are_as_stable_as_exact_ones() {
    let rounded =
        stepper(json!([[], [0.5], [0, 0.5], [0, 0, 1]]), json!([0.1667, 0.3333, 0.3333, 0.1667]));
    let limit = |settings: &Value| {
        let scene =
            with_settings(&cavity(json!({ "mesh.h": 0.1, "method.flux": "centred" })), settings);
        assert!(start(&scene).notes().iter().all(|note| !note.warning));
        match analyse(&scene, &Resources::default()).unwrap().cfl_limit().unwrap() {
            CflLimit::UpTo { courant } => courant,
            other => panic!("{other:?}"),
        }
    };
    assert!((limit(&rounded) / limit(&json!({ "stepper": "rk4" })) - 1.0).abs() < 0.01);
}
