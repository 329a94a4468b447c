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
        let found = study(&scene, SIZES);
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
        assert_eq!(found.expected_order, order);
        checks.within(&method, found.order.unwrap(), order - 0.1..order + 0.1);
    }
}

#[test]
fn the_order_can_be_found_without_the_exact_solution() {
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
