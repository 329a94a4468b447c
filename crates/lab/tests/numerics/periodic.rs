//! Periodic walls, against travelling waves and the resonances of a torus.

use std::f64::consts::{PI, TAU};

use curlscope_model::domain::Location;
use curlscope_scene::Scene;
use curlscope_simulation::readings;
use serde_json::{Value, json};

use crate::{Checks, Pass, TE, TM, finest, march, refusal, run, start, study, with_noise};

/// A wave that crosses a 1 by 2 torus at a slant, so that it goes through both seams.
fn torus(polarisation: &str, changes: Value) -> Scene {
    let wave = "cos(2 pi x + pi y - sqrt(5) pi t + 0.3)";
    let exact = if polarisation == "te" {
        json!({ "hz": wave, "ex": format!("-{wave} / sqrt(5)"), "ey": format!("2 {wave} / sqrt(5)") })
    } else {
        json!({ "ez": wave, "hx": format!("{wave} / sqrt(5)"), "hy": format!("-2 {wave} / sqrt(5)") })
    };
    let scene = json!({
        "domain": { "shape": "rectangle", "min": [0, 0], "max": [1, 2] },
        "walls": { "default": "periodic" },
        "polarisation": polarisation, "exact": exact, "end_time": 1,
    });
    Scene::from_value(scene).unwrap().with(&changes).unwrap()
}

fn every_method_keeps_its_order(pass: Pass) {
    let mut checks = Checks::default();
    let triangles = ["distmesh", "structured", "crisscross", "jittered"].as_slice();
    let cases = [
        (json!({ "flux": "godunov" }), triangles, 0.025, 0.8),
        (json!({ "flux": "muscl" }), triangles, 0.05, 1.8),
        (json!({ "flux": "truly-upwind" }), triangles, 0.05, 1.8),
        (json!({ "flux": "geometric", "courant": 0.3 }), triangles, 0.05, 1.8),
        (json!({ "flux": "centred", "stepper": "leapfrog" }), &["structured"], 0.05, 0.95),
        (json!({ "name": "dg", "degree": 1 }), triangles, 0.1, 1.8),
        (json!({ "name": "dg", "degree": 3 }), &triangles[..3], 0.2, 3.8),
        (json!({ "name": "fetd" }), triangles, 0.05, 1.8),
        (json!({ "name": "fetd", "degree": 2, "courant": 0.1 }), &["distmesh"], 0.2, 2.7),
        (json!({ "name": "mimetic" }), &["grid"], 0.05, 1.95),
        (json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5 }), &["grid"], 0.05, 1.95),
        (json!({ "name": "mimetic" }), &["structured", "distmesh"], 0.05, 1.8),
    ];
    for (case, (method, kinds, h, least)) in cases.into_iter().enumerate() {
        for (kind, polarisation) in kinds.iter().zip(["tm", "te"].iter().cycle()) {
            if pass.skips(*kind == kinds[case % kinds.len().min(2)]) {
                continue;
            }

            let scene = torus(polarisation, json!({ "method": method, "mesh.kind": kind }));
            let findings = study(&scene, &[h, h / 2.0]);
            let coarse = findings.levels[0].report.error.unwrap().l2;
            let order = (coarse / finest(&findings).l2).log2();
            checks.within(format!("{method} on {kind}, {polarisation}"), order, least..);
        }
    }
    for polarisation in ["tm", "te"] {
        let changes = json!({ "method.name": "mimetic", "mesh.distortion": "sine" });
        let order = study(&torus(polarisation, changes), &[0.05, 0.025]).order.unwrap();
        checks.within(format!("a skewed grid, {polarisation}"), order, 1.85..);
    }
}
in_two_passes!(every_method_keeps_its_order);

#[test]
fn a_conserved_energy_stays_conserved() {
    let mut checks = Checks::default();
    let methods = [
        json!({ "flux": "centred", "stepper": "leapfrog" }),
        json!({ "name": "dg", "upwinding": 0, "stepper": "leapfrog" }),
        json!({ "name": "fetd" }),
        json!({ "name": "fetd", "degree": 3 }),
        json!({ "name": "mimetic" }),
        json!({ "name": "mimetic", "alpha1": 0.5, "alpha2": 0.5 }),
    ];
    // The slab crosses one seam, and the metal walls meet the other.
    let slab = json!([{ "where": { "shape": "rectangle", "min": [0, 0.6], "max": [0.4, 1] }, "epsilon": 3 }]);
    let ring = json!({ "left": "periodic", "right": "periodic" });
    for method in methods {
        for (polarisation, components) in [("tm", TM), ("te", TE)] {
            for walls in [&json!({ "default": "periodic" }), &ring] {
                let changes =
                    json!({ "method": method, "mesh.h": 0.2, "regions": slab, "walls": walls });
                let scene = with_noise(torus(polarisation, changes), components);
                let drift = (march(&mut start(&scene), 300) - 1.0).abs();
                checks.within(format!("{method}, {polarisation}, {walls}"), drift, ..1e-11);
            }
        }
    }
}

#[test]
fn the_resonances_are_those_of_a_torus_and_of_a_ring() {
    let mut checks = Checks::default();
    let ring = json!({ "bottom": "periodic", "top": "periodic" });
    let slant = 5f64.sqrt() * PI;
    let cases = [
        ("tm", json!({ "default": "periodic" }), [PI, PI, TAU, TAU, TAU, TAU, slant]),
        ("tm", ring.clone(), [PI, PI * 2f64.sqrt(), PI * 2f64.sqrt(), TAU, slant, slant, slant]),
        ("te", ring, [PI, PI, PI, PI * 2f64.sqrt(), PI * 2f64.sqrt(), TAU, TAU]),
    ];
    for (polarisation, walls, wanted) in cases {
        let bases =
            [("scalar", 1, 0.02), ("scalar", 4, 1e-6), ("edge", 1, 0.01), ("mimetic", 1, 0.01)];
        for (basis, degree, tolerance) in bases {
            let method = json!({ "name": "modes", "basis": basis, "degree": degree, "count": 7 });
            let changes =
                json!({ "method": method, "mesh.h": 0.05, "walls": walls, "exact": null });
            let simulation = start(&torus(polarisation, changes));
            for (found, wanted) in
                readings::spectrum(&simulation).unwrap().resonances.iter().zip(wanted)
            {
                let what = format!("{basis} {degree}, {polarisation}, {walls}");
                checks.within(&what, (found.wavenumber / wanted - 1.0).abs(), ..tolerance);
                checks.within(&what, (found.exact.unwrap() - wanted).abs(), ..1e-12);
            }
        }
    }
}

#[test]
fn a_source_beside_a_seam_gives_what_it_gives_in_the_middle() {
    let mut checks = Checks::default();
    let methods = [
        json!({ "flux": "muscl" }),
        json!({ "name": "dg", "degree": 2 }),
        json!({ "name": "fetd" }),
        json!({ "name": "mimetic" }),
    ];
    for method in methods {
        let heard = |x: f64| {
            let kind = if method["name"] == "mimetic" { "grid" } else { "structured" };
            let changes = json!({
                "method": method, "mesh": { "kind": kind, "h": 0.05 }, "exact": null, "end_time": 1.5,
                "sources": [{ "kind": "point", "at": [x, 1.02], "wavelength": 0.8, "ramp": 1 }],
                "probes": [[(x + 0.72) % 1.0, 1.21]],
            });
            run(&torus("tm", changes)).probes[0].value
        };
        checks.within(&method, (heard(0.01) / heard(0.51) - 1.0).abs(), ..1e-6);
    }
}

#[test]
fn walls_that_cannot_be_joined_are_refused_with_the_reason() {
    let lone = refusal(&torus("tm", json!({ "walls": { "left": "periodic" } })));
    assert!(lone.message.contains("its partner, the right wall, must be too"), "{lone}");
    let both = lone.fixes.iter().find(|fix| fix.label == "Make both periodic").unwrap();
    let mended = torus("tm", json!({ "walls": { "left": "periodic" } }));
    assert!(start(&mended.edited(both.edits()).unwrap()).domain().is_periodic());

    let step = [[0, 0], [2, 0], [2, 1], [1, 1], [1, 2], [0, 2]];
    let unlike = json!({
        "domain": { "shape": "polygon", "points": step },
        "walls": { "left": "periodic", "right": "periodic" },
    });
    let disc = json!({ "domain": { "shape": "disc", "centre": [0, 0], "radius": 1 } });
    let cube =
        json!({ "domain": { "shape": "box", "min": [0, 0, 0], "max": [1, 1, 1] }, "exact": null });
    let cases = [
        (unlike, "do not match"),
        (disc, "must lie along the left, right, bottom or top"),
        (cube, "two dimensions"),
        (json!({ "method.name": "poisson", "exact": null }), "periodic"),
    ];
    for (changes, words) in cases {
        let error = refusal(&torus("tm", changes));
        assert!(error.message.contains(words), "{error}");
    }
}

#[test]
fn a_start_that_does_not_repeat_gets_a_warning() {
    let warnings = |wave: &str| {
        let simulation = start(&torus("tm", json!({ "exact": null, "initial": { "ez": wave } })));
        simulation.notes().iter().filter(|note| note.text.contains("does not repeat")).count()
    };
    assert_eq!(warnings("sin(2 pi x)"), 0);
    assert_eq!(warnings("sin(5 x)"), 1);
}

#[test]
fn a_probe_on_a_seam_reads_the_same_from_both_sides() {
    let scene = torus("tm", json!({ "mesh.h": 0.05, "method.name": "mimetic" }));
    let simulation = start(&scene);
    let domain = simulation.domain();
    let values: Vec<_> = domain.cells.centres().iter().map(|p| (TAU * p.x).cos()).collect();
    for x in [0.0, 1.0] {
        let place = nalgebra::Vector3::new(x, 0.725, 0.0);
        let read = domain.stencil(Location::Cells, domain.nearest(place), place).apply(&values);
        // A fit from one side alone overshoots the crest by 4%.
        assert!((read - 1.0).abs() < 0.015, "{read}");
    }
}

#[test]
fn what_does_not_wrap_round_is_pointed_out() {
    let said = |changes: Value| {
        let notes = start(&torus("tm", changes)).notes().to_vec();
        notes.iter().map(|note| note.text.clone()).collect::<String>()
    };
    assert_eq!(said(json!({})), "");
    let pulse = "exp(-(x - 0.5 - t)^2 / 0.02)";
    let leaving = json!({ "exact": { "ez": pulse, "hy": format!("-{pulse}") } });
    assert!(said(leaving).contains("The exact solution does not repeat"));
    let disc = json!({ "shape": "disc", "centre": [0.9, 1], "radius": 0.3 });
    assert!(
        said(json!({ "regions": [{ "where": disc, "epsilon": 2 }] })).contains("cuts region 1 off")
    );
}
