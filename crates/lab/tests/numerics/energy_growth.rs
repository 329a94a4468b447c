//! Energy that rises with no source is reported under every method and boundary condition, with its cause.

use super::*;

/// The run's warning of growth has these words, and its first fix ends the growth.
fn grows_because(scene: &Scene, words: &str) {
    let report = run(scene);
    let fixed = scene.edited(saying(&report.remarks, words).fixes[0].edits()).unwrap();
    let mut simulation = start(&fixed);
    simulation.run(&mut |_| {});
    assert_eq!(simulation.gain().or(simulation.blow_up()), None);
}

#[test]
fn a_step_just_past_the_limit_is_reported_short_of_a_blow_up() {
    grows_because(
        &fault("yee-growth", json!({ "method.dt": 0.0505 })),
        "is rising, with nothing to feed it. Courant",
    );
    assert_eq!(run(&fault("yee-growth", json!({}))).remarks, []);
}

#[test]
fn an_unstable_flux_is_blamed_under_a_pml_too() {
    grows_because(&fault("growth-under-pml", json!({})), "The typed flux makes a wave grow");
}

fn a_pml_that_amplifies_a_trapped_wave_is_named(pass: Pass) {
    for (name, changes, is_quick) in [
        ("pml-growth-blames-courant", json!({}), true),
        ("pml-late-growth", json!({}), false),
        ("pml-late-growth-dg", json!({}), false),
    ] {
        if !pass.skips(is_quick) {
            grows_because(&fault(name, changes), "The PML amplifies");
        }
    }
}
in_two_passes!(a_pml_that_amplifies_a_trapped_wave_is_named);

#[test]
fn an_unstable_study_has_no_order_and_one_cause() {
    let findings =
        study(&built_in("square", json!({ "method.courant": 1.38 })), &[0.1, 0.05, 0.025]);
    saying(&findings.remarks, "Courant number 1.38 is past");
    assert!(
        findings.order.is_none()
            && findings.notes.iter().all(|note| !note.contains("none of the causes"))
    );
}
