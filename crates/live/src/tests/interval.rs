//! A field in one dimension, as the page is sent it.

use super::*;
use crate::arrays::Doubles;
use crate::interval::{CurveForm, Curves, EndKind, Layer};
use crate::pointer::Ray;

fn pairs(numbers: &Doubles) -> Vec<[f64; 2]> {
    numbers.0.as_chunks().0.iter().copied().filter(|[_, value]| !value.is_nan()).collect()
}

/// The pulse of the scene `magic-step`.
fn pulse(x: f64, t: f64) -> f64 {
    (-(((x - t).rem_euclid(4.0) - 2.0) / 0.15).powi(2)).exp()
}

fn distance(points: &Doubles, from: impl Fn(f64) -> f64) -> f64 {
    let distances = pairs(points).into_iter().map(|[x, value]| (value - from(x)).abs());
    distances.reduce(f64::max).expect("a curve has points")
}

fn curves_at(session: &mut Session, until: f64) -> Curves {
    first_pane_at(session, until).curves.expect("a line has curves")
}

#[test]
fn yee_samples_are_drawn_at_their_own_places_and_times() {
    let (mut session, _) = open("magic-step", json!({}));
    let Curves { shown, other, exact, .. } = curves_at(&mut session, 1.0);
    let other = other.unwrap();
    assert_eq!((shown.form, shown.lag, other.lag), (CurveForm::Samples, 0.0, 0.02));
    assert_eq!([&shown, &other].map(|curve| pairs(&curve.dots)[0][0]), [0.0, 0.02]);
    assert!(distance(&shown.dots, |x| pulse(x, 1.0)) < 1e-10);
    assert!(distance(&other.dots, |x| -pulse(x, 0.98)) < 1e-10);
    assert!(distance(&exact, |x| pulse(x, 1.0)) < 1e-10);

    let (mut session, _) = open("magic-step", json!({ "view.show": "hy" }));
    assert!(distance(&curves_at(&mut session, 1.0).exact, |x| -pulse(x, 0.98)) < 1e-10);
}

#[test]
fn each_method_is_drawn_in_its_own_form_and_as_near_as_that_allows() {
    for (method, form, range) in [
        (json!({ "name": "fvtd", "flux": "godunov" }), CurveForm::Steps, 0.1..0.13),
        (json!({ "name": "fvtd", "flux": "muscl" }), CurveForm::Slopes, 0.005..0.03),
        (json!({ "name": "fetd" }), CurveForm::Polynomials, 0.0..0.03),
        (json!({ "name": "fetd", "degree": 3 }), CurveForm::Polynomials, 0.0..1e-4),
        (json!({ "name": "dg", "degree": 3 }), CurveForm::Polynomials, 0.0..1e-4),
    ] {
        let (mut session, _) = open("magic-step", json!({ "method": method }));
        let shown = curves_at(&mut session, 0.0).shown;
        let off = distance(&shown.points, |x| pulse(x, 0.0));
        assert!(shown.form == form && range.contains(&off), "{method}: {:?}, {off}", shown.form);
    }
}

#[test]
fn a_long_line_keeps_its_peak_in_few_points_and_a_close_view_has_every_sample() {
    let (mut session, _) = open("magic-step", json!({ "mesh.h": 4e-5 }));
    let whole = curves_at(&mut session, 0.0).shown;
    assert!(pairs(&whole.points).len() <= 3000 && whole.dots.0.is_empty());
    assert_near(pairs(&whole.points).iter().map(|point| point[1]).fold(0.0, f64::max), 1.0, 1e-12);

    let of = FrameRequest { in_view: Some([2.0, 2.004]), ..frame_request(0.0) };
    let close = ask!(session, Frame { of }).panes.remove(0).curves.unwrap().shown;
    assert!((101..107).contains(&pairs(&close.dots).len()));
}

#[test]
fn the_diagram_has_the_pulse_on_its_characteristic() {
    let (mut session, _) = open("magic-step", json!({ "view.space_time": true }));
    let diagram = curves_at(&mut session, 1.0).diagram.unwrap();
    assert_near(diagram.last, 1.0, 1e-12);
    for (age, row) in diagram.values.0.chunks(diagram.columns).rev().enumerate() {
        let peak = (0..row.len()).max_by(|&a, &b| row[a].total_cmp(&row[b])).unwrap();
        let x = 4.0 * (peak as f64 + 0.5) / row.len() as f64;
        assert_near(x, 3.0 - age as f64 * diagram.interval, 0.01);
    }
}

#[test]
fn the_interval_is_described_with_its_layer_its_pml_and_its_total_field_region() {
    let (_, loaded) = open("slab-pulse", json!({ "method.pml": { "cells": 12, "order": 3 } }));
    let (interval, pml) = (&loaded.panes[0].interval, &loaded.panes[0].pml);
    let (interval, pml) = (interval.as_ref().unwrap(), pml.as_ref().unwrap());
    let [Layer { from, to, epsilon, .. }] = interval.layers[..] else { panic!("not one layer") };
    let [low, high] = &interval.ends;
    let [Some(lit), None] = interval.total_field.unwrap() else { panic!("not lit from the left") };
    let found = [from, to, epsilon, low.outer, high.outer, lit, pml.cells, pml.order];
    for (found, expected) in found.into_iter().zip([4.0, 4.5, 4.0, -0.12, 7.12, 1.0, 12.0, 3.0]) {
        assert_near(found, expected, 1e-9);
    }
    assert_eq!([low.kind, high.kind], [EndKind::Pml; 2]);
}

#[test]
fn every_method_answers_every_question_about_a_line() {
    let quantities = ["ez", "hy", "energy", "error", "intensity", "phase", "estimate"];
    for name in ["fdtd", "fvtd", "dg", "fetd", "helmholtz", "poisson", "modes"] {
        for degree in [json!(null), json!(3)] {
            let mut changes = json!({ "method": { "name": name }, "mesh.h": 0.1, "view.space_time": true, "view.unknowns": true, "view.height": true });
            if !["fdtd", "fvtd"].contains(&name) {
                changes["method"]["degree"] = degree;
            }
            changes["sources"] = json!([{ "kind": "plane-wave", "wavelength": 2 }]);
            if name == "fetd" {
                changes["walls"] = json!({ "default": "absorbing" });
            } else if ["poisson", "modes"].contains(&name) {
                changes["walls"] = json!({ "default": "pec" });
                changes["charge"] = json!(1);
            }
            let mut session = Session::default();
            for (k, quantity) in quantities.into_iter().enumerate() {
                changes["view.show"] = json!(quantity);
                changes["view.scattered"] = json!(k % 2 == 1);
                load(&mut session, scene("slab-pulse", changes.clone()));
                let ray = Ray { pane: 0, origin: [0.1, 0.3, 0.0], direction: [0.0, 0.0, -1.0] };
                let of = FrameRequest { pointer: Some(ray), ..frame_request(5.0) };
                let frame = ask!(session, Frame { of });
                assert_near(frame.pointer.unwrap().at[0], 4.2, 1e-9);
                let shown = &frame.panes[0].curves.as_ref().unwrap().shown;
                assert!(pairs(&shown.points).len() >= 70, "{name}: {quantity}");
            }
            let (pane, selection) = (0, Default::default());
            for cell in [0, 30, usize::MAX] {
                assert!(!ask!(session, Inspect { pane, cell }).pages.is_empty(), "{name}");
                ask!(session, Update { pane, cell, selection });
                ask!(session, Stencil { pane, cell, selection });
                let basis = ask!(session, Basis { pane, cell });
                assert!(basis.is_none_or(|basis| basis.is_graphs), "{name}");
            }
            ask!(session, Measure);
            ask!(session, Matrix { pane, name: None, row: None, zoom: None });
            assert_eq!(ask!(session, Gallery { pane }).pictures.is_empty(), name != "modes");
        }
    }
}
