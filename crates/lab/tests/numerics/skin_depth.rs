//! A metal whose skin the mesh does not resolve is warned of where its loss matters, and costs no cells.

use curlscope_analysis::sweep::{Sweep, band};

use super::*;

#[test]
fn copper_is_warned_of_in_a_cavity_a_guide_and_a_sweep() {
    for (name, changes) in [
        ("copper-cavity-decay", json!({})),
        ("copper-guide", json!({ "mesh.h": 4, "method.degree": 2 })),
    ] {
        let scene = fault(name, changes);
        saying(&warnings(&scene), "far too low");
        warned_of(&scene, "regions.0.sigma");
    }
    let filter = fault("copper-cavity-no-loss", json!({ "method.degree": 2 }));
    let wavelengths = band(["10.32 GHz", "10.35 GHz"], 2, filter.unit).unwrap();
    saying(&Sweep::new(&filter, &Resources::default(), &wavelengths).unwrap().notes, "far too low");
}

#[test]
fn a_resolved_skin_at_fifty_hertz_has_no_warning_and_falls_by_e_in_its_depth() {
    let scene = fault("fifty-hertz", json!({}));
    assert_eq!(warnings(&scene), []);
    let report = run(&scene);
    let ratio = phasor(&report, 1) / phasor(&report, 0);
    Checks::default().within(
        "error",
        (ratio.ln() + num_complex::Complex64::new(1.0, 1.0)).norm(),
        ..1e-3,
    );
    saying(
        &warnings(
            &scene
                .with(&json!({ "mesh.h": 50, "mesh.kind": "structured", "method.degree": 1 }))
                .unwrap(),
        ),
        "skin depth",
    );
}

#[test]
fn no_wave_travels_in_steel_so_its_mu_refines_nothing() {
    for kind in ["distmesh", "structured"] {
        let simulation = start(&fault("steel-mu-1000", json!({ "mesh.kind": kind })));
        assert!(simulation.domain().cells.count() < 25_000);
        assert!(simulation.notes().iter().all(|note| !note.warning), "{:?}", simulation.notes());
    }
}
