//! Nothing in a scene is lost silently, and every fix on offer works.

use super::*;

fn square(changes: Value) -> Scene {
    built_in("square", changes)
}

fn rectangle(min: [f64; 2], max: [f64; 2]) -> Value {
    json!({ "shape": "rectangle", "min": min, "max": max })
}

#[test]
fn a_plate_too_thin_to_mesh_becomes_a_sheet() {
    let scene = fault("thin-plate-vanishes", json!({}));
    let fixed = warned_of(&scene, "domain.of.1").remove(0);
    assert!(fixed.sheets.len() == 1 && warnings(&fixed).is_empty());
    let k = run(&fixed.with(&json!({ "mesh.h": 0.02 })).unwrap()).wavenumbers.unwrap()[0];
    Checks::default().within("k", k, 2.88..2.93);
}

#[test]
fn shapes_that_the_mesh_misses_are_named() {
    let slanted = json!({ "shape": "polygon", "points": [[0.2, 0.1], [0.21, 0.1], [0.81, 0.9], [0.8, 0.9]], "name": "vane" });
    let finned = json!({ "shape": "polygon", "points": [[0.1, 0.1], [0.5, 0.1], [0.5, 0.49], [0.9, 0.8], [0.9, 0.81], [0.5, 0.5], [0.1, 0.5]] });
    let coating = json!({ "shape": "difference", "of": [
        { "shape": "disc", "centre": [0.5, 0.5], "radius": 0.3 }, { "shape": "disc", "centre": [0.5, 0.5], "radius": 0.29 }] });
    let wire = json!({ "shape": "disc", "centre": [0.5, 0.5], "radius": 0.02 });
    let lattices = [
        json!({ "kind": "structured" }),
        json!({ "kind": "crisscross", "h": 0.1 }),
        json!({ "kind": "staircase" }),
    ];
    for shape in [&slanted, &finned, &coating, &wire] {
        for mesh in &lattices {
            let method = if mesh["kind"] == "staircase" { "mimetic" } else { "fvtd" };
            let scene = square(
                json!({ "regions": [{ "where": shape, "epsilon": 9 }], "mesh": mesh, "method.name": method }),
            );
            assert!(warned_of(&scene, "regions.0").iter().all(|fixed| fixed.regions.len() == 1));
        }
        let hole = json!({ "domain": { "shape": "difference", "of": [rectangle([0.0, 0.0], [1.0, 1.0]), shape] }, "mesh.kind": "staircase", "method.name": "mimetic" });
        let key = warnings(&square(hole.clone())).remove(0).key;
        assert!(key.starts_with("domain.of.1"), "{key}");
        warned_of(&square(hole), &key);
        assert!(
            warnings(&square(json!({ "regions": [{ "where": shape, "epsilon": 2 }] }))).is_empty()
        );
    }
    let bead = json!({ "regions": [{ "where": { "shape": "ball", "centre": [10, 10, 5], "radius": 1.3 }, "epsilon": 9 }], "method.name": "fvtd" });
    warned_of(&fault("thin-substrate", bead), "regions.0");
    let film = json!({ "domain": { "shape": "ball", "radius": 1 }, "mode": null, "mesh.h": 0.25,
        "regions": [{ "where": { "shape": "box", "min": [-9, -9, 0.3], "max": [9, 9, 0.32] }, "epsilon": 9 }] });
    warned_of(&built_in("cube", film), "regions.0");
    let imported =
        json!({ "regions": [{ "where": rectangle([0.3, -9.0], [0.35, 9.0]), "epsilon": 9 }] });
    warned_of(&fault("gmsh-inner-curve", imported), "regions.0");
}

#[test]
fn an_exact_value_is_not_claimed_for_a_region_that_is_lost() {
    let bead = json!({ "regions": [{ "where": { "shape": "ball", "centre": [10, 10, 4], "radius": 0.5 }, "epsilon": 9 }] });
    assert!(run(&fault("thin-substrate", bead)).error.is_none());
}

#[test]
fn what_lies_nowhere_is_named() {
    let outside = rectangle([2.0, 2.0], [3.0, 3.0]);
    let unit = rectangle([0.0, 0.0], [1.0, 1.0]);
    let named = json!({ "shape": "disc", "centre": [0.5, 0.5], "radius": 0.2, "name": "core" });
    for (changes, key) in [
        (json!({ "regions": [{ "where": outside, "epsilon": 2 }] }), "regions.0"),
        (
            json!({ "regions": [{ "where": named, "epsilon": 2 }, { "where": unit, "epsilon": 3 }] }),
            "regions.0",
        ),
        (json!({ "domain": { "shape": "difference", "of": [unit, outside] } }), "domain.of.1"),
        (
            json!({ "domain": { "shape": "union", "of": [unit, named] }, "mode": null, "walls.core": "pmc" }),
            "walls.core",
        ),
        (
            json!({ "domain.name": "box", "walls": { "box": "pmc", "left": "pec", "right": "pec", "top": "pec", "bottom": "pec" } }),
            "walls.box",
        ),
        (json!({ "sheets": [{ "points": [[2, 0], [3, 1]] }] }), "sheets.0"),
        (json!({ "sheets": [{ "points": [[0.5, 0.5], [0.5, 0.5]] }] }), "sheets.0"),
        (
            json!({ "sheets": [{ "points": [[0.2, 0.1], [0.7, 0.9]] }], "method.name": "mimetic" }),
            "sheets.0",
        ),
        (json!({ "initial": { "ez": "exp(-((x - 5)^2 + y^2) / 0.1)" } }), "initial.ez"),
        (
            json!({ "sources": [{ "kind": "point", "at": [0.5, 0], "wavelength": 1 }] }),
            "sources.0.at",
        ),
        (
            json!({ "sources": [{ "kind": "point", "at": [0.5, 0.5], "wavelength": 1, "pulse": 9 }] }),
            "sources.0",
        ),
        (json!({ "walls.default": "pml", "probes": [[1.1, 0.5]] }), "probes.0"),
    ] {
        warned_of(&square(changes), key);
    }
    // A small bite from a huge disc is a hole like any other.
    let bite = json!({ "shape": "disc", "centre": [-700, -700], "radius": 990.2 });
    assert!(
        warnings(&square(json!({ "domain": { "shape": "difference", "of": [unit, bite] } })))
            .is_empty()
    );
}

#[test]
fn poisson_says_what_it_ignores() {
    warned_of(&fault("poisson-ignores-inputs", json!({})), "sources");
    let disc = json!({ "shape": "disc", "radius": 0.3, "name": "core" });
    warned_of(
        &built_in("charge-4", json!({ "regions": [{ "where": disc, "sigma": 5 }] })),
        "regions.0.sigma",
    );
    let hidden = json!({ "domain": { "shape": "union", "of": [{ "shape": "disc", "radius": 1 }, disc] }, "walls.core.potential": 1 });
    warned_of(&built_in("charge-4", hidden), "walls.core");
    for (scene, key) in [
        (built_in("charge-4", json!({ "initial": { "ez": 1 } })), "initial"),
        (built_in("disc-modes", json!({ "charge": 1 })), "charge"),
        (square(json!({ "charge": 1 })), "charge"),
        (
            built_in(
                "point-source",
                json!({ "method.name": "modes", "walls.default": "pec", "mesh.h": 0.3 }),
            ),
            "sources",
        ),
    ] {
        assert!(start(&scene).notes().iter().any(|note| note.key == key), "{key}");
    }
}

#[test]
fn a_narrow_charge_obeys_gausss_law_once_it_is_refined() {
    let mut checks = Checks::default();
    for width in ["1e-4", "1e-9"] {
        let scene = fault(
            "narrow-charge",
            json!({ "charge": format!("exp(-r^2 / {width}) / (pi * {width})") }),
        );
        for fixed in warned_of(&scene, "charge") {
            checks.within(width, run(&fixed).probes[0].value / 0.1103, 0.98..1.02);
        }
    }
    let off_centre = "1 + exp(-(x - 0.31)^2 / 1e-7) exp(-(y + 0.23)^2 / 1e-7) / 1e-7";
    warned_of(&fault("narrow-charge", json!({ "charge": off_centre })), "charge");
}

#[test]
fn formulas_too_narrow_or_too_fast_are_named() {
    let current = |jz: &str| json!({ "mode": null, "sources": [{ "kind": "current", "jz": jz }] });
    let bump = "exp(-((x - 0.4)^2 + (y - 0.5)^2) / 0.02)";
    for (changes, key) in [
        (json!({ "initial": { "ez": "exp(-((x - 0.4)^2 + (y - 0.5)^2) / 4e-4)" } }), "initial.ez"),
        (json!({ "initial": { "hy": "exp(-(x - 0.4321)^2 / 1e-12)" } }), "initial.hy"),
        (json!({ "initial": { "ez": "sin(40 pi x)" } }), "initial.ez"),
        (
            json!({ "initial": { "ez": bump }, "method": { "name": "fetd", "dt": 0.5 } }),
            "initial.ez",
        ),
        (json!({ "mode": [25, 1] }), "mode"),
        (current("step(0.004 - abs(x - 0.4)) sin(5t)"), "sources.0.jz"),
        (current(&format!("{bump} sin(50t)")), "sources.0.jz"),
        (current(&format!("{bump} exp(-((t - 0.3) / 1e-5)^2)")), "sources.0.jz"),
        (current(&format!("{bump} exp(-(t - 30)^2)")), "sources.0.jz"),
        (
            json!({ "sources": [{ "kind": "point", "at": [0.5, 0.5], "wavelength": 1, "pulse": 0.1 }] }),
            "sources.0.pulse",
        ),
        (
            json!({ "sources": [{ "kind": "point", "at": [0.5, 0.5], "wavelength": 1, "ramp": 1 }], "method": { "name": "fetd", "dt": 0.25 } }),
            "sources.0",
        ),
        (
            json!({ "method.name": "poisson", "walls.top.potential": "sin(40 pi x)" }),
            "walls.top.potential",
        ),
    ] {
        warned_of(&square(changes), key);
    }
    for changes in [
        json!({ "initial": { "ez": bump, "hx": "x^2 y", "hy": "step(x - 0.5)" } }),
        json!({ "initial": { "ez": "sin(9r) / r" } }),
        current(&format!("{bump} sin(9t) step(t - 0.2)")),
        current("exp(-((x - t)^2 + (y - 0.5)^2) / 0.02)"),
        json!({ "method.name": "poisson", "charge": "1 / sqrt(r)", "walls.top.potential": "sin(3 pi x)" }),
    ] {
        assert_eq!(warnings(&square(changes.clone())), [], "{changes}");
    }
}

#[test]
fn numbers_in_si_units_are_noticed_and_converted() {
    let wr90 = |changes: Value| built_in("guide", json!({ "mesh.h": 2.5 })).with(&changes).unwrap();
    let fixed = warned_of(&wr90(json!({ "end_time": 2e-9 })), "end_time");
    assert_eq!(fixed[0].end_time, Some(599.6));
    let fixed = warned_of(
        &wr90(json!({ "sources": [{ "kind": "point", "at": [50, 10], "wavelength": 1e10 }] })),
        "sources.0.wavelength",
    );
    assert_eq!(fixed[0].sources[0].signal().unwrap().wavelength, 29.979);

    let aliased = wr90(
        json!({ "probes": [[80, 11]], "sources": [{ "kind": "current", "jz": "exp(-((x - 30) / 9)^2) sin(2pi*10e9*t)" }] }),
    );
    let peaks = run(&warned_of(&aliased, "sources.0.jz")[0]).probes.remove(0).peaks;
    assert!(
        peaks.iter().any(|peak| (peak * 29.979 / std::f64::consts::TAU - 1.0).abs() < 0.01),
        "{peaks:?}"
    );

    let teflon =
        json!({ "regions": [{ "where": rectangle([0.2, 0.2], [0.6, 0.6]), "epsilon": 1.86e-11 }] });
    let error = refusal(&square(teflon.clone()));
    assert!(error.key == "regions.0.epsilon" && error.message.contains("F/m"), "{error}");
    assert_eq!(error.fixes[0].values()["regions.0.epsilon"], 2.1);
    warned_of(&built_in("charge-4", teflon), "regions.0.epsilon");
    warned_of(
        &square(
            json!({ "regions": [{ "where": rectangle([0.2, 0.2], [0.6, 0.6]), "mu": 1.2566e-6 }] }),
        ),
        "regions.0.mu",
    );
}

#[test]
fn a_seam_in_an_imported_mesh_can_be_closed() {
    let gmsh = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 1 0 0\n6 2 0 0\n7 2 1 0\n8 1 1 0\n$EndNodes\n\
        $Elements\n2\n1 3 0 1 2 3 4\n2 3 0 5 6 7 8\n$EndElements\n";
    let scene =
        Scene::from_value(json!({ "mesh": { "gmsh": gmsh }, "method": { "name": "poisson" },
        "walls": { "default": "pmc", "left": "pec", "right": { "potential": 1 } } }));
    let capacitance = run(&warned_of(&scene.unwrap(), "mesh")[0]).capacitance.unwrap();
    assert!((capacitance - 0.5).abs() < 1e-12);
}

#[test]
fn a_port_is_fitted_to_its_guide() {
    let fixed = warned_of(&fault("port-off-guide", json!({})), "sources.0").remove(0);
    assert!(run(&fixed).error.unwrap().relative.unwrap() < 0.05);
}

#[test]
fn the_offer_for_a_wave_too_short_is_within_the_limit() {
    for fixed in warned_of(&fault("offer-past-limit", json!({})), "sources.0") {
        assert_eq!(run(&fixed).status, curlscope_analysis::report::Status::Ok);
    }
}

#[test]
fn a_tiny_cell_is_placed() {
    let simulation = start(&fault("sliver", json!({})));
    let note = simulation.notes().iter().find(|note| note.text.contains("tiny cell")).unwrap();
    assert!(note.text.contains("(0.19") && note.text.contains("-1.06"), "{note}");
}

#[test]
fn each_offer_of_a_refusal_runs_at_once() {
    let mut offers = 0;
    for name in ["horn", "dipole", "skin-depth", "capacitor", "staircase", "cube"] {
        for method in ["fvtd", "fetd", "mimetic", "poisson", "modes"] {
            let own = built_in(name, json!({ "method": { "name": method, "count": 1 } }));
            let scene = own.with(&json!({ "mesh.h": 2.0 * own.mesh.h.unwrap() })).unwrap();
            let Err(error) = CheckedSimulation::new(&scene, &Resources::default()) else {
                continue;
            };
            assert!(!error.fixes.is_empty(), "{name} {method}: {error}");
            for fix in error.fixes {
                march(&mut start(&scene.edited(fix.edits()).unwrap()), 3);
                offers += 1;
            }
        }
    }
    assert!(offers > 10, "{offers}");
}

#[test]
fn a_slanted_layer_that_a_lattice_pinches_is_named() {
    for thickness in [0.035, 0.05, 0.06] {
        let points = [[0.0, 0.3], [1.0, 0.6], [1.0, 0.6 + thickness], [0.0, 0.3 + thickness]];
        let layer = json!([{ "where": { "shape": "polygon", "points": points }, "epsilon": 2 }]);
        warned_of(
            &square(json!({ "regions": layer, "mesh": { "kind": "structured", "h": 0.05 } })),
            "regions.0",
        );
    }
}

#[test]
fn a_sheet_that_just_misses_a_wall_is_named_and_closed() {
    let septum = json!({ "sheets": [{ "points": [[0.707, 0.707], [-0.707, -0.707]] }], "polarisation": "te" });
    let closed = warned_of(&built_in("disc-modes", septum), "sheets.0.points").remove(0);
    // The half disc's lowest TE mode is at the first zero of J1'.
    assert!((run(&closed).wavenumbers.unwrap()[0] / 1.841_184 - 1.0).abs() < 0.005);
}

#[test]
fn a_pulse_in_seconds_is_converted() {
    let source = json!([{ "kind": "point", "at": [0.5, 0.5], "wavelength": 0.6, "pulse": 2e-9 }]);
    let fixed = warned_of(&square(json!({ "sources": source, "end_time": 4 })), "sources.0.pulse");
    assert_eq!(json!(fixed[0])["sources"][0]["pulse"], 0.999);
}

#[test]
fn a_ring_of_charge_is_not_offered_a_mesh_refined_at_one_point() {
    warned_of(
        &built_in("charge-4", json!({ "charge": "exp(-((r - 0.5) / 0.002)^2)", "exact": null })),
        "charge",
    );
}

#[test]
fn a_screen_that_the_open_sides_cut_off_is_named() {
    let screen = json!({ "sheets": [{ "points": [[0, -2], [0, 2]] }], "polarisation": "te", "method.name": "mimetic",
        "sources": [{ "kind": "plane-wave", "wavelength": 1 }], "probes": [[0.7, 0.3]] });
    let scene = built_in("point-source", screen);
    let mirrored = warned_of(&scene, "sources.0").remove(0);
    assert!(run(&mirrored).probes[0].value.abs() < 0.05);
    let ground = json!({ "sheets": [], "walls.bottom": "pec", "sources.0.angle": -30 });
    assert!(
        warnings(&scene.with(&ground).unwrap())
            .iter()
            .any(|note| note.text.contains("finite plate"))
    );
}

#[test]
fn a_resistive_film_is_sent_to_a_method_that_gets_it_right() {
    let film = json!([{ "where": rectangle([2.0, 0.0], [2.02, 1.0]), "sigma": 50 }]);
    let changes = json!({ "regions": film, "walls.right": "pml", "compare": [], "end_time": 50 });
    let fixed = warned_of(&built_in("open-ends", changes), "regions.0.sigma").remove(0);
    // A conductance G across a guide of admittance Y reflects G / (G + 2 Y).
    assert!((run(&fixed).reflection.unwrap() - 1.0 / (1.0 + 2f64.sqrt())).abs() < 0.02);
}

#[test]
fn long_steps_under_a_carrier_give_no_aliased_reading_in_silence() {
    let method = json!({ "name": "fetd", "carrier": std::f64::consts::TAU, "dt": 1 });
    let changes = json!({ "method": method, "walls.default": "absorbing", "probes": [[1, 0]], "end_time": 40 });
    let scene = built_in("point-source", changes);
    assert!(run(&scene).far_field.is_none());
    warned_of(&scene, "probes");
}
