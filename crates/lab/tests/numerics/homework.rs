//! Variants, the built-in sheets, and what a hand-in can and cannot gain.

use std::collections::HashSet;
use std::f64::consts::PI;

use curlscope_analysis::homework::{LessonFile, Mark, Row, Sheet, Work, csv};
use curlscope_scene::parse_json;

use super::parameter_sweeps::{samples, sweep_of};
use super::*;

const FINITE_VOLUMES: &str = include_str!("../../../../sheets/finite-volumes.json");
const FINITE_ELEMENTS: &str = include_str!("../../../../sheets/finite-elements.json");

fn read(lesson: Value) -> curlscope_scene::Result<Sheet> {
    let scenes = [
        ("microstrip", include_str!("../../../../scenes/microstrip.json")),
        ("microstrip-width", include_str!("../../../../scenes/microstrip-width.json")),
    ];
    let scenes =
        scenes.into_iter().map(|(name, text)| (name.into(), parse_json(text).unwrap())).collect();
    Sheet::read(LessonFile { lesson, scenes })
}

fn built_in(text: &str) -> (Value, Sheet) {
    let lesson = parse_json(text).unwrap();
    (lesson.clone(), read(lesson).unwrap())
}

fn typed(answer: impl ToString) -> Work {
    Work { answer: answer.to_string(), ..Work::default() }
}

fn drawn(scene: WrittenScene) -> Work {
    Work { scene: Some(scene), ..Work::default() }
}

fn report_of(scene: &WrittenScene, changes: Value) -> Report {
    run(&rewritten(scene, &changes).resolve().unwrap())
}

fn assert_marks(sheet: &Sheet, id: &str, work: &[Work], expected: &[f64]) {
    let marks: Vec<_> = work.iter().enumerate().map(|(k, work)| sheet.mark(id, k, work)).collect();
    let given: Vec<_> = marks.iter().map(|mark| mark.marks.unwrap_or(f64::NAN)).collect();
    assert_eq!(given, expected, "{:?}: {marks:?}", sheet.variant(id).unwrap().values);
}

/// The first IDs that between them draw the least and the greatest of each parameter, and then some more.
fn students(sheet: &Sheet) -> Vec<String> {
    let number = |value: &Value| {
        value.as_f64().or_else(|| value.as_str()?.split(' ').next()?.parse().ok()).unwrap()
    };
    let class: Vec<_> = (0..150)
        .map(|k| format!("s{k}"))
        .map(|id| (sheet.variant(&id).unwrap().values, id))
        .collect();
    let ends = (0..class[0].0.len()).flat_map(|k| {
        let mut sorted: Vec<_> = class.iter().collect();
        sorted.sort_by(|a, b| number(&a.0[k].1).total_cmp(&number(&b.0[k].1)));
        [sorted[0], sorted[sorted.len() - 1]]
    });
    ends.chain(&class[..2]).map(|(_, id)| id.clone()).collect()
}

#[test]
fn the_finite_volume_sheet_can_be_solved_in_any_variant_and_is_not_solved_at_the_start() {
    let (lesson, sheet) = built_in(FINITE_VOLUMES);
    for id in students(&sheet) {
        let variant = sheet.variant(&id).unwrap();
        let (a, steps) = (variant.values[0].1.as_f64().unwrap(), &variant.steps);
        let energy = report_of(&steps[1].scene, json!({})).energy.unwrap();
        let left = 100.0 * energy.end / energy.start;
        let worked =
            |k: usize| drawn(rewritten(&steps[k].scene, &lesson["steps"][k]["answer"]["set"]));
        let right = [
            typed(PI * (1.0 + a.powi(-2)).sqrt()),
            typed(format!("{left:.0}%")),
            worked(2),
            worked(3),
        ];
        assert_marks(&sheet, &id, &right, &[1.0, 2.0, 3.0, 2.0]);

        let finest_of_first_order = drawn(rewritten(&steps[2].scene, &json!({ "mesh.h": 0.045 })));
        let wrong =
            [typed(PI * 2f64.sqrt()), typed(100.0 - left), finest_of_first_order, Work::default()];
        assert_marks(&sheet, &id, &wrong, &[0.0; 4]);
    }
}

#[test]
fn the_finite_element_sheet_can_be_solved_in_any_variant_and_is_not_solved_at_the_start() {
    let (lesson, sheet) = built_in(FINITE_ELEMENTS);
    for id in students(&sheet) {
        let steps = sheet.variant(&id).unwrap().steps;
        let worked = &lesson["steps"][1]["answer"]["set"];
        let sweep = sweep_of(&steps[3].scene, "w");
        let width = sweep.find_target(
            "impedance",
            50.0,
            &samples(&sweep, &Default::default(), "impedance"),
        );
        let right = [
            typed(report_of(&steps[0].scene, worked.clone()).impedance.unwrap()),
            drawn(rewritten(&steps[1].scene, worked)),
            typed(format!(
                "{:.3}",
                report_of(&steps[2].scene, json!({})).effective_epsilon.unwrap()
            )),
            drawn(rewritten(&steps[3].scene, &json!({ "parameters.w": width.solution.unwrap() }))),
        ];
        assert_marks(&sheet, &id, &right, &[2.0, 3.0, 1.0, 2.0]);
        assert_marks(
            &sheet,
            &id,
            &[typed(10), Work::default(), typed(1), Work::default()],
            &[0.0; 4],
        );
    }
}

#[test]
fn an_id_always_draws_the_same_variant_and_neighbours_differ() {
    let (_, sheet) = built_in(FINITE_VOLUMES);
    let drawn = |id: &str| {
        let variant = sheet.variant(id).unwrap();
        (variant.values[0].1.to_string(), variant.steps[1].scene.json()["mesh"]["seed"].to_string())
    };
    // From an implementation of the documented hash in another language. No release may change them.
    assert_eq!(drawn("u1234567"), ("1.44".into(), "188839".into()));
    assert_eq!(drawn(" U 123 4567"), drawn("u1234567"));
    let class: Vec<_> = (0..60).map(|k| drawn(&format!("u12345{k:02}"))).collect();
    assert_eq!(class.iter().collect::<HashSet<_>>().len(), 60);
    // Sixty draws from 41 widths give 32 different ones, with a standard deviation of 2.
    assert!(class.iter().map(|(width, _)| width).collect::<HashSet<_>>().len() >= 26);
}

#[test]
fn a_changed_problem_is_flagged_and_gains_nothing() {
    let (_, sheet) = built_in(FINITE_VOLUMES);
    let posed = &sheet.variant("u1").unwrap().steps[2].scene;
    let solved = rewritten(posed, &json!({ "method.flux": "muscl", "mesh.h": 0.05 }));
    assert_eq!(sheet.mark("u1", 2, &drawn(solved.clone())).marks, Some(3.0));
    for changes in [
        json!({ "end_time": 0.001 }),
        json!({ "parameters.a": 1.05 }),
        json!({ "domain.max": [1, 1] }),
        json!({ "mesh.seed": 7 }),
        json!({ "mode": [0, 1], "polarisation": "te" }),
        json!({ "method": { "name": "dg", "degree": 3 } }),
        json!({ "regions": [{ "where": { "shape": "disc", "radius": 9 }, "epsilon": 1e4 }] }),
    ] {
        let mark = sheet.mark("u1", 2, &drawn(rewritten(&solved, &changes)));
        assert_eq!((mark.marks, mark.is_flagged), (Some(0.0), true), "{changes}: {mark:?}");
    }
    assert!(sheet.mark("u2", 2, &drawn(solved)).is_flagged, "a neighbour's scene");

    // Where the whole method and mesh are free, the equation and the drawn seed still are not.
    let (_, sheet) = built_in(FINITE_ELEMENTS);
    let posed = &sheet.variant("u1").unwrap().steps[1].scene;
    let other_equation = json!({ "method": { "name": "modes", "degree": 4 } });
    assert!(sheet.mark("u1", 1, &drawn(rewritten(posed, &other_equation))).is_flagged);
}

#[test]
fn a_sheet_s_mistakes_are_named_before_any_marking() {
    let with = |path: &str, value: Value| {
        let mut lesson = WrittenScene::from(built_in(FINITE_VOLUMES).0);
        lesson.set(path, value).unwrap();
        read(lesson.json().clone())
            .and_then(|sheet| sheet.columns())
            .map(|_| ())
            .unwrap_err()
            .to_string()
    };
    for (path, value, words) in [
        ("variants.parameters.a.step", json!(0), "variants.parameters.a"),
        ("variants.parameters.a.max", json!(1), "a `max` that is no less"),
        ("variants.seeds", json!(true), "expected an object with `parameters`"),
        ("steps.0.exercise.value", json!("pi * b"), "in step 1, exercise: unknown name"),
        ("steps.1.exercise.reading", json!("energy.edn"), "in step 2, exercise.reading"),
        ("steps.2.exercise.marks", json!(-1), "in step 3, exercise.marks"),
        ("steps.2.scene", json!("sqare"), "no built-in scene named"),
        ("steps.2.scene", Value::Null, "in step 3, scene: this exercise needs one"),
        ("student_copy", json!(true), "the students' copy"),
        ("time_limit", json!("a minute"), "time_limit"),
        ("version", json!(2), "version 1"),
    ] {
        let message = with(path, value);
        assert!(message.contains(words), "{path}: {message}");
    }
}

#[test]
fn names_come_out_whole_and_stay_text() {
    let row = |name: &str| Row {
        name: name.into(),
        id: "-7".into(),
        marks: vec![Mark { marks: Some(1.5), remark: None, is_flagged: false }],
        ..Row::default()
    };
    let text = csv(1, &["李雷", "مريم", "=SUM(A1)", "O\"Neil, Zoë", " @x\ny"].map(row));
    let expected = [
        "\u{feff}name,id,exercise_1,total,flagged,notes,file",
        "李雷",
        "مريم",
        "'=SUM(A1)",
        "\"O\"\"Neil, Zoë\"",
        "' @x y",
    ];
    let lines: Vec<_> = text.lines().map(|line| line.trim_end_matches(",'-7,1.5,1.5,,,")).collect();
    assert_eq!(lines, expected);
}

#[test]
fn what_a_student_only_tried_or_compared_with_costs_nothing() {
    let (_, sheet) = built_in(FINITE_VOLUMES);
    let solved = rewritten(
        &sheet.variant("u1").unwrap().steps[2].scene,
        &json!({ "method.flux": "muscl", "mesh.h": 0.05 }),
    );
    let left_over = json!({ "method.custom": { "value": "q" }, "method.degree": 2, "method.upwinding": 0.5, "probes": [[0.5, 0.5]] });
    let beside = json!({ "compare": [{ "method": { "name": "dg", "degree": 1 } }] });
    for (changes, pane) in [(left_over, 0), (beside, 1)] {
        let mark = sheet.mark("u1", 2, &Work { pane, ..drawn(rewritten(&solved, &changes)) });
        assert_eq!((mark.marks, mark.is_flagged), (Some(3.0), false), "{changes}: {mark:?}");
    }
}

#[test]
fn a_corrected_title_flags_nobody_and_a_changed_problem_does() {
    let (lesson, sheet) = built_in(FINITE_VOLUMES);
    let is_flagged = |changes: Value| {
        let copy = rewritten(&lesson.clone().into(), &changes);
        let file =
            json!({ "version": 1, "hand_in": lesson["id"], "id": "u1", "work": [], "sheet": copy });
        sheet.register(&mut [(String::new(), Ok(file.to_string().into()))].into_iter())[0]
            .is_flagged()
    };
    assert!(!is_flagged(
        json!({ "steps.1.scene.title": "Old", "steps.1.set": { "view.arrows": true }, "steps.1.text": "" })
    ));
    assert!(is_flagged(json!({ "steps.1.scene.end_time": 2 })));
}
