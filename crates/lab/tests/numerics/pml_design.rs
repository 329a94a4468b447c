//! A PML of a given thickness, grading and design reflection, and the measurement of its echo.

use super::*;

const METHODS: [&str; 4] = ["fdtd", "fvtd", "dg", "helmholtz"];

fn on_a_line(name: &str, pml: Value) -> Scene {
    let source = if name == "helmholtz" {
        json!({ "kind": "point", "at": 1, "wavelength": 1 })
    } else {
        json!({ "kind": "point", "at": 1, "wavelength": 1, "pulse": 1 })
    };
    let scene = json!({
        "domain": { "shape": "interval", "min": 0, "max": 2 }, "mesh": { "h": if name == "dg" { 0.1 } else { 0.02 } },
        "walls": { "left": "absorbing", "right": "pml" },
        "method": { "name": name, "pml": pml }, "sources": [source], "end_time": 9,
    });
    Scene::from_value(scene).unwrap()
}

/// A weak layer, finely meshed, reflects what its conductivity's integral says.
#[test]
fn a_weak_pml_reflects_as_designed_under_every_method() {
    let mut checks = Checks::default();
    for name in METHODS {
        for order in [1, 3] {
            let scene = on_a_line(
                name,
                json!({ "cells": if name == "dg" { 4 } else { 20 }, "order": order, "reflection": 0.01, "measure": true }),
            );
            // Linear elements' dispersion would make the absorbing end echo too.
            let scene = scene
                .with(&json!({ "method.degree": (name == "helmholtz").then_some(2) }))
                .unwrap();
            checks.within(
                format!("{name}, order {order}"),
                run(&scene).pml_reflection.unwrap(),
                -41.0..-39.0,
            );
        }
    }
}

#[test]
fn a_strong_pml_reflects_less_as_it_thickens_and_more_with_no_grading() {
    let reflection = |cells: u32, order: f64| {
        run(&on_a_line(
            "fdtd",
            json!({ "cells": cells, "order": order, "reflection": 1e-12, "measure": true }),
        ))
        .pml_reflection
        .unwrap()
    };
    let [thin, thick, abrupt] = [reflection(8, 3.0), reflection(16, 3.0), reflection(16, 0.0)];
    // The jump in the third derivative of the damping reflects as the fourth power of the cell's share of the layer.
    assert!((20.0..40.0).contains(&(thin - thick)), "{thin} and {thick}");
    assert!(abrupt > thick + 40.0, "{abrupt}");
}

fn in_two_dimensions_every_method_with_a_pml_follows_its_design(pass: Pass) {
    let names = ["fdtd", "mimetic", "fvtd", "dg", "helmholtz"].into_iter();
    for name in names.filter(|name| !pass.skips(["fdtd", "helmholtz"].contains(name))) {
        let reflection = |design: f64| {
            let scene = on_a_line(
                name,
                json!({ "cells": if name == "dg" { 2 } else { 8 }, "reflection": design, "measure": true }),
            );
            let square = json!({ "shape": "rectangle", "min": [0, 0], "max": [1, 1] });
            let h = if name == "dg" { 0.34 } else { 1.0 / 14.0 };
            let mut scene = json!(scene);
            (scene["domain"], scene["mesh"], scene["sources"][0]["at"], scene["end_time"]) =
                (square, json!({ "h": h }), json!([0.5, 0.5]), json!(6));
            scene["walls"] = json!({ "default": "pml" });
            let report = run(&Scene::from_value(scene).unwrap());
            report.pml_reflection.unwrap_or_else(|| panic!("{name}: {:?}", report.notes))
        };
        let [weak, strong] = [reflection(0.3), reflection(1e-3)];
        assert!(
            (-22.0..-3.0).contains(&weak) && strong < weak - 15.0,
            "{name}: {weak} and {strong}"
        );
    }
}
in_two_passes!(in_two_dimensions_every_method_with_a_pml_follows_its_design);

#[test]
fn a_run_too_short_for_an_echo_gives_the_reason_and_no_number() {
    let report = run(&on_a_line("fdtd", json!({ "measure": true }))
        .with(&json!({ "end_time": 0.5 }))
        .unwrap());
    assert!(report.pml_reflection.is_none());
    assert!(
        report.notes.iter().any(|note| note.contains("no wave has reached the PML")),
        "{:?}",
        report.notes
    );
}
