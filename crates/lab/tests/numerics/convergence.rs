use super::*;

const SIZES: &[f64] = &[0.1, 0.05, 0.025, 0.0125];

#[test]
fn failures_are_measured_and_explained_only_where_they_apply() {
    let mut checks = Checks::default();
    let first_mode = json!({ "mesh.kind": "structured", "method.count": 1 });
    for (scene, orders, cause) in [
        (cavity(json!({})), 1.9..2.3, None),
        (cavity(json!({ "method.flux": "godunov" })), 0.8..1.0, None),
        (
            cavity(
                json!({ "mesh.kind": "structured", "method.flux": "centred", "method.stepper": "rk4" }),
            ),
            0.9..1.1,
            None,
        ),
        (
            cavity(
                json!({ "mesh.kind": "jittered", "method.flux": "centred", "method.stepper": "rk4" }),
            ),
            -0.2..0.2,
            Some("centred flux"),
        ),
        (cavity(json!({ "method.stepper": "euler" })), 0.8..1.2, Some("stepper is of first order")),
        (built_in("l-modes", first_mode), 1.25..1.55, Some("re-entrant")),
        (built_in("l-corner", json!({})), 1.2..1.5, Some("re-entrant")),
        (built_in("l-modes", json!({ "view.resonance": 3 })), 1.85..2.2, None),
    ] {
        let mut found = study(&scene, SIZES);
        // The levels' own notes follow the study's.
        found.notes.retain(|note| !found.levels[0].report.notes.contains(note));
        checks.within(format!("{cause:?}"), found.order.unwrap(), orders);
        assert_eq!(found.notes.len(), cause.iter().len(), "{:?}", found.notes);
        assert!(
            found.notes.iter().zip(cause).all(|(note, cause)| note.contains(cause)),
            "{:?}",
            found.notes
        );
    }
}

#[test]
fn a_grid_that_sees_only_the_field_s_zeros_does_not_spoil_the_order() {
    // The mode (2, 2) vanishes at every node of a grid of four squares.
    let scene = built_in("square", json!({ "method.name": "mimetic", "mode": [2, 2] }));
    let found = study(&scene, &[0.5, 0.25, 0.125, 0.0625]);
    assert!((found.order.unwrap() - 2.0).abs() < 0.1, "{:?}", found.order);
    assert!(found.levels[0].report.error.is_none());
    assert!(found.notes.iter().any(|note| note.contains("zeros of the field")));
}

#[test]
fn the_cause_that_is_named_is_the_cause() {
    let suggested = |scene: &Scene| {
        Study::new(scene, &Resources::default(), Refine::H).unwrap().suggest().unwrap()
    };
    let early = built_in("guide-cut-off", json!({ "end_time": 800, "sources.0.ramp": 3 }));
    // The pulse has not reached the corner, and the potential is smooth on each side of the disc.
    let before_corner = built_in("l-room", json!({ "end_time": 0.15, "method.stepper": "euler" }));
    let glass = json!({ "regions": [{ "where": { "shape": "disc", "centre": [1.5, 0.25], "radius": 0.15 }, "epsilon": 2 }] });
    let block = json!({ "method.name": "poisson", "mode": null, "walls": { "default": "pmc", "left": "pec", "right": { "potential": 1 } },
        "regions": [{ "where": { "shape": "rectangle", "min": [0.3, 0.3], "max": [0.7, 0.7] }, "epsilon": 100 }] });
    let fichera = fault("fichera", json!({}));
    for (scene, sizes, cause, innocent) in [
        (
            fault("blames-the-start", json!({})),
            vec![0.12, 0.07, 0.045],
            "Absorbing walls",
            "left of the start",
        ),
        (early, vec![3.0, 2.0, 1.5], "left of the start", "Absorbing walls"),
        (fichera.clone(), vec![0.5, 0.25, 0.125], "re-entrant edges", "staircase"),
        (fichera.clone(), suggested(&fichera), "re-entrant edges", "staircase"),
        (fault("mixed-wall", glass), SIZES.into(), "two boundary conditions meet", "material"),
        (built_in("square", block), SIZES.into(), "corner of a material", "kinds of wall"),
        (
            built_in("square", json!({ "method.flux": "godunov" })),
            SIZES.into(),
            "too coarse",
            "none of the causes",
        ),
        (before_corner, vec![0.04, 0.02, 0.01], "first order", "re-entrant"),
        (
            cavity(json!({ "exact": null, "initial": { "ez": "x" } })),
            SIZES.into(),
            "does not meet the walls",
            "singular",
        ),
        (
            cavity(json!({ "method": { "name": "fetd", "dt": 0.05 } })),
            SIZES.into(),
            "time step is fixed",
            "too coarse",
        ),
    ] {
        let notes = study(&scene, &sizes).notes.join("\n");
        assert!(notes.contains(cause) && !notes.contains(innocent), "{cause}: {notes}");
    }
}

#[test]
fn a_lattices_levels_fit_its_walls() {
    let scene = fault("fichera", json!({}));
    let sizes = Study::new(&scene, &Resources::default(), Refine::H).unwrap().suggest().unwrap();
    assert!(sizes.iter().all(|h| ((1.0 / h).round() * h - 1.0).abs() < 1e-9), "{sizes:?}");
    let mut checks = Checks::default();
    checks.within("suggested", study(&scene, &sizes).order.unwrap(), 1.2..1.5);
    checks.within(
        "sizes that do not fit",
        study(&scene, &[0.6, 0.3, 0.21, 0.17]).order.unwrap(),
        1.2..1.5,
    );
}

#[test]
fn refining_the_step_alone_gives_each_steppers_order() {
    let mut checks = Checks::default();
    for (method, order) in [
        (json!({ "stepper": "euler" }), 1.0),
        (json!({ "stepper": "lax-wendroff" }), 2.0),
        (json!({ "stepper": "ssp-rk3" }), 3.0),
        (json!({ "stepper": "rk4" }), 4.0),
        (json!({ "name": "mimetic" }), 2.0),
        (json!({ "name": "mimetic", "alpha1": 1 }), 1.0),
        (json!({ "name": "fetd" }), 2.0),
    ] {
        let found = refine(
            &cavity(json!({ "mesh.h": 0.1, "method": method })),
            Refine::Dt,
            &[0.008, 0.004, 0.002, 0.001],
        );
        assert_eq!(found.expected_order.unwrap(), order);
        checks.within(&method, found.order.unwrap(), order - 0.1..order + 0.1);
    }
}

fn the_order_can_be_found_without_the_exact_solution(pass: Pass) {
    let mut checks = Checks::default();
    let methods = [
        json!({}),
        json!({ "flux": "godunov" }),
        json!({ "flux": "geometric" }),
        json!({ "name": "fetd" }),
        json!({ "name": "mimetic" }),
    ];
    for known in methods
        .map(|method| cavity(json!({ "method": method })))
        .into_iter()
        .chain([built_in("charge-r", json!({}))])
    {
        let withheld = Scene { initial: known.exact.clone(), exact: None, ..known.clone() };
        for sizes in [SIZES, &[0.1, 0.05, 0.03, 0.02]] {
            if pass.skips(sizes != SIZES) {
                continue;
            }

            let (truth, estimate) = (study(&known, sizes), study(&withheld, sizes));
            assert!(estimate.notes[0].starts_with("No exact solution"));
            checks.within(
                format!("{:?} {:?}", known.method.name, known.method.flux),
                estimate.order.unwrap() - truth.order.unwrap(),
                -0.25..0.25,
            );
        }
    }
}
in_two_passes!(the_order_can_be_found_without_the_exact_solution);

#[test]
fn a_problem_that_the_scheme_solves_exactly_has_no_order() {
    let plates = json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [1, 1] }, "method": { "name": "poisson" },
        "walls": { "default": "pmc", "bottom": "pec", "top": { "potential": 1 } },
    });
    let plates = Scene::from_value(plates).unwrap();
    for scene in [plates.with(&json!({ "exact": { "u": "y" } })).unwrap(), plates] {
        let findings = study(&scene, &[0.1, 0.05, 0.025]);
        assert_eq!(findings.order, None);
        assert!(findings.notes.iter().any(|note| note.contains("exact for this problem")));
    }
}

#[test]
fn a_level_too_coarse_to_hold_the_resonance_is_left_out() {
    let findings = study(&built_in("disc-modes", json!({})), &[0.8, 0.2, 0.1]);
    assert!(findings.levels[0].report.error.is_none());
    assert!((findings.order.unwrap() - 2.0).abs() < 0.1);
    assert!(!findings.notes.concat().contains("round-off"));
}

#[test]
fn a_level_solved_elsewhere_gives_the_same_study() {
    let plain = |findings: Findings| {
        let mut value = json!(findings);
        value["levels"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|level| level["seconds"] = json!(0));
        value
    };
    for (name, refine, values) in [
        ("square", Refine::H, [0.2, 0.1, 0.05]),
        ("square", Refine::Dt, [0.004, 0.002, 0.001]),
        ("l-modes", Refine::H, [0.2, 0.1, 0.05]),
        ("coupled-strips", Refine::Degree, [1.0, 2.0, 3.0]),
        ("iris", Refine::H, [4.0, 3.0, 2.0]),
    ] {
        let new = || Study::new(&built_in(name, json!({})), &Resources::default(), refine).unwrap();
        let (mut alone, mut helped) = (new(), new());
        for value in values {
            alone.run(value, &mut |_, _| {}).unwrap();
            let text = new().solve(value, &mut |_, _| {}).unwrap().to_json().unwrap();
            helped
                .take(value, curlscope_analysis::convergence::Solution::from_json(&text).unwrap())
                .unwrap();
        }
        assert_eq!(json!(helped.track_all()), json!(alone.track_all()), "{name}");
        assert_eq!(plain(helped.findings()), plain(alone.findings()), "{name}");
    }
}

#[test]
fn a_default_study_fits_only_the_asymptotic_range_and_a_users_fits_every_level() {
    let scene = built_in("square", json!({ "method.flux": "godunov" }));
    let own = super::extrapolation::suggested(&scene, Refine::H).findings();
    Checks::default().within("order", own.order.unwrap(), 0.9..1.1);
    for level in &own.levels {
        assert_eq!(level.left_out, level.report.error.unwrap().relative.unwrap() > 0.3);
    }
    assert!(own.levels[0].left_out && own.notes[0].contains("asymptotic range"), "{:?}", own.notes);

    let given = study(&scene, &[0.1, 0.05, 0.025, 0.0125]);
    Checks::default().within("order", given.order.unwrap(), 0.69..0.71);
    assert!(given.levels.iter().all(|level| !level.left_out));
}

#[test]
fn the_jump_in_the_field_at_a_port_does_not_hold_the_order_down() {
    // The ABC is exact for this TEM wave, whereas a PML's reflection would be the largest error.
    let ends = json!({ "walls.left": "absorbing", "walls.right": "absorbing" });
    let findings = study(&built_in("quarter-wave", ends), &[4.0, 2.0, 1.0]);
    Checks::default().within("order at degree 3", findings.order.unwrap(), 3.5..);
}
