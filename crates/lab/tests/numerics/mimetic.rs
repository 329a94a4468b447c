use std::f64::consts::PI;

use curlscope_simulation::readings;

use super::*;

const SIZES: &[f64] = &[1.0 / 16.0, 1.0 / 32.0, 1.0 / 64.0];

fn on_grid(distortion: &str, polarisation: &str, alphas: [f64; 2], h: f64) -> Scene {
    let method =
        json!({ "name": "mimetic", "alpha1": alphas[0], "alpha2": alphas[1], "courant": 0.5 });
    cavity(
        json!({ "mesh": { "distortion": distortion, "h": h }, "polarisation": polarisation, "method": method }),
    )
}

#[test]
fn smooth_grids_give_second_order() {
    let mut checks = Checks::default();
    // An independent implementation's errors, in thousandths of the amplitude, of the scalar and of the in-plane field.
    for (distortion, polarisation, scalar, in_plane) in [
        ("none", "tm", [8.6, 2.2, 0.54], [2.4, 0.60, 0.15]),
        ("none", "te", [8.6, 2.2, 0.54], [2.4, 0.60, 0.15]),
        ("sine", "tm", [4.7, 1.1, 0.27], [13.0, 3.5, 0.89]),
        ("sine", "te", [15.0, 3.9, 0.97], [13.0, 3.5, 0.87]),
    ] {
        let error = |h: f64| {
            let scene = on_grid(distortion, polarisation, [0.5, 0.5], h)
                .with(&json!({ "method.dt": h / 4.0 }))
                .unwrap();
            run(&scene).error.unwrap().relative.unwrap()
        };
        let errors: Vec<_> = SIZES.iter().map(|&h| error(h)).collect();
        checks.within(
            format!("{distortion} {polarisation} order"),
            (errors[0] / errors[2]).log2() / 2.0,
            1.85..,
        );
        (0..3).for_each(|k| {
            checks.within("error", errors[k] * 1e3 / f64::hypot(scalar[k], in_plane[k]), ..1.5)
        });
        checks.within(
            "leapfrog order",
            study(&on_grid(distortion, polarisation, [0.0, 1.0], 0.1), SIZES).order.unwrap(),
            1.85..,
        );
    }
}

#[test]
fn ordinary_differences_fail_on_a_skewed_grid() {
    let found = study(
        &on_grid("sine", "tm", [0.5, 0.5], 0.1).with(&json!({ "method.diagonal": true })).unwrap(),
        SIZES,
    );
    assert!(finest(&found).relative.unwrap() > 0.25 && found.order.unwrap().abs() < 0.1);
    assert!(found.notes.iter().any(|note| note.contains("off-diagonal")));
}

#[test]
fn div_b_and_energy_hold_on_a_random_grid() {
    for polarisation in ["tm", "te"] {
        let scene = on_grid("random", polarisation, [0.5, 0.5], 1.0 / 16.0)
            .with(&json!({ "end_time": 1000 }))
            .unwrap();
        let explicit = explicit_limit(&scene);
        for (dt, steps) in [(explicit / 2.0, 10_000), (100.0 * explicit, 1000)] {
            let mut simulation = start(&scene.with(&json!({ "method.dt": dt })).unwrap());
            let drift = march(&mut simulation, steps) - 1.0;
            assert!(
                drift.abs() < 1e-10 && readings::div_b(&mut simulation).unwrap() < 1e-10,
                "{drift} {:?}",
                readings::div_b(&mut simulation)
            );
        }
        let with = |alphas| start(&on_grid("random", polarisation, alphas, 1.0 / 16.0));
        assert!((march(&mut with([0.0, 1.0]), 10_000) - 1.0).abs() < 1e-10);
        assert!(march(&mut with([1.0, 1.0]), 1000) < 0.5);
        let mut forward = with([0.0, 0.0]);
        march(&mut forward, 10_000);
        assert!(forward.blow_up().is_some());
    }
}

#[test]
fn a_random_grid_has_the_true_resonances_and_no_others() {
    for (polarisation, exact) in [
        ("tm", [2.0, 5.0, 5.0, 8.0, 10.0, 10.0, 13.0, 13.0]),
        ("te", [1.0, 1.0, 2.0, 4.0, 4.0, 5.0, 5.0, 8.0]),
    ] {
        let scene = on_grid("random", polarisation, [0.0, 1.0], 1.0 / 32.0)
            .with(&json!({ "method": { "name": "modes", "basis": "mimetic" } }));
        let found = run(&scene.unwrap()).wavenumbers.unwrap();
        assert!(
            found.len() == 8
                && found
                    .iter()
                    .zip(exact)
                    .all(|(k, exact)| ((k / PI).powi(2) / exact - 1.0).abs() < 0.015),
            "{found:?}"
        );
    }
}

#[test]
fn a_fitted_grid_gains_an_order_over_a_staircase() {
    let mut checks = Checks::default();
    for (name, kind, orders) in [
        ("disc-modes", "grid", 1.85..2.2),
        ("disc-modes", "staircase", 0.7..1.3),
        ("coaxial-cavity", "grid", 1.85..2.2),
    ] {
        let scene = built_in(
            name,
            json!({ "mesh.kind": kind, "method": { "name": "modes", "basis": "mimetic", "count": 1 }, "view.resonance": 1 }),
        );
        checks.within(
            format!("{name} {kind}"),
            study(&scene, &[0.1, 0.05, 0.025, 0.0125]).order.unwrap(),
            orders,
        );
    }
}
