//! Sweeps of ports that are slightly wrong: each is put right, or refused with its true cause.

use curlscope_analysis::sweep::{Sweep, band};
use curlscope_scene::{MethodName, Result};
use num_complex::Complex64;

use super::*;

const X_BAND: [&str; 2] = ["8 GHz", "12 GHz"];

fn sweep(scene: &Scene, ends: [&str; 2]) -> Result<Sweep> {
    Sweep::new(scene, &Resources::default(), &band(ends, 2, scene.unit).unwrap())
}

/// S11 and S21 at the start of the band.
fn first_column(sweep: &mut Sweep) -> [Complex64; 2] {
    let rows = sweep.point(0).unwrap().s.unwrap();
    [0, 1].map(|row| Complex64::new(rows[row][0][0], rows[row][0][1]))
}

#[test]
fn a_port_that_is_slightly_short_takes_its_guides_mode() {
    let mut sweep = sweep(&fault("port-slightly-short", json!({})), ["7 GHz", "10 GHz"]).unwrap();
    let [s11, s21] = first_column(&mut sweep);
    let beta = std::f64::consts::PI * ((14.0f64 / 299.792_458).powi(2) - 23f64.powi(-2)).sqrt();
    Checks::default().within(
        "error",
        s11.norm() + (s21 - Complex64::cis(-90.0 * beta)).norm(),
        ..1e-4,
    );
}

#[test]
fn a_port_that_faces_away_is_turned_round() {
    let scene = fault("port-reversed", json!({}));
    let mut reversed = sweep(&scene, X_BAND).unwrap();
    assert!(reversed.point(0).unwrap().reason.unwrap().contains("not passive"));
    let fixed =
        scene.edited(saying(&reversed.notes, "Port 2 faces away").fixes[0].edits()).unwrap();
    assert_eq!(warned_of(&scene, "sources.1"), std::slice::from_ref(&fixed));
    let [s11, s21] = first_column(&mut sweep(&fixed, X_BAND).unwrap());
    Checks::default().within("power", s11.norm_sqr() + s21.norm_sqr(), 0.9999..1.0001);
}

#[test]
fn a_misfit_port_is_refused_with_its_cause_and_only_fixes_that_sweep() {
    let short = json!({ "sources.1.from": [95, 15], "sources.2": { "kind": "point", "at": [50, 9], "wavelength": 30 } });
    for (name, changes, words, fixes) in [
        ("half-guide-port", json!({}), "PEC at one end and PMC at the other", 0),
        ("loaded-port", json!({}), "more than one material", 0),
        ("sweep-fix", json!({ "unit": "cm" }), "square across a guide", 0),
        ("port-slightly-short", short, "from one wall of its guide to the other", 1),
    ] {
        let scene = fault(name, changes);
        let error = sweep(&scene, X_BAND).err().unwrap();
        assert!(error.message.contains(words) && error.fixes.len() == fixes, "{error:?}");
        for fix in error.fixes {
            assert!(fix.values().keys().all(|key| key.starts_with("sources.1.")));
            sweep(&scene.edited(fix.edits()).unwrap(), X_BAND).unwrap();
        }
    }
}

#[test]
fn a_sweep_names_its_method_when_that_is_not_the_scenes() {
    let sweep = sweep(&fault("sweep-of-yee", json!({ "mesh.h": 0.1 })), ["4", "2"]).unwrap();
    assert_eq!(sweep.method(), MethodName::Helmholtz);
    saying(&sweep.notes, "does not use the scene's own method, Mimetic");
}

#[test]
fn plain_numbers_that_look_like_hertz_are_refused_but_a_low_frequency_is_not() {
    let scene = fault("sweep-plain-hertz", json!({ "method.degree": 2 }));
    let check = |ends: [&str; 2]| sweep(&scene, ends).unwrap().check_ends(ends);
    assert!(check(["8e9", "12e9"]).unwrap_err().message.contains("Write \"8 GHz\""));
    assert_eq!([check(["50 Hz", "60 Hz"]), check(["37", "25"])], [Ok(()), Ok(())]);
}
