//! The built-in exercises, each with a right and a wrong answer, and the rules of marking.
//!
//! An exercise's `value` is from theory. Its right answer here is what a student would get from the
//! simulator: a `reading` of the scene after the changes in `set`, through any `formula` in x. With a
//! `target`, it is the value of a `parameter` at which the reading meets that.

use curlscope_analysis::exercise::{Attempt, Exercise, Marking};
use curlscope_physics::Formula;

use super::claims::{read, results};
use super::parameter_sweeps::{samples, sweep_of};
use super::*;

/// An exercise on a scene that has no parameters.
fn read_exercise(exercise: &Value) -> curlscope_scene::Result<Exercise> {
    Exercise::new(exercise.clone(), WrittenScene::from(json!({})).into())
}

fn mark_number(exercise: &Value, answer: &str) -> curlscope_scene::Result<Marking> {
    read_exercise(exercise)?.mark(Attempt::Number(answer), &mut |_, _| {})
}

fn mark_scene(exercise: &Value, posed: &WrittenScene, changes: &Value) -> Marking {
    let attempt = Attempt::Scene { own: &rewritten(posed, changes), pane: 0 };
    Exercise::new(exercise.clone(), posed.clone().into())
        .unwrap()
        .mark(attempt, &mut |_, _| {})
        .unwrap()
}

fn posed_cavity(changes: Value) -> WrittenScene {
    json!(cavity(changes)).into()
}

fn simulated(posed: &WrittenScene, step: &Value, way: &Value) -> String {
    if let Some(target) = way["target"].as_f64() {
        let [parameter, reading] = ["parameter", "reading"].map(|key| way[key].as_str().unwrap());
        let sweep = sweep_of(posed, parameter);
        let found =
            sweep.find_target(reading, target, &samples(&sweep, &Default::default(), reading));
        return found.solution.unwrap().to_string();
    }
    let of = json!({ "of": way["of"].as_str().unwrap_or("run") });
    let results = results(&rewritten(posed, &way["set"]).resolve().unwrap(), &of, step);
    let reading = results.pointer(way["reading"].as_str().unwrap()).unwrap().as_f64().unwrap();
    let formula = Formula::parse(way["formula"].as_str().unwrap_or("x")).unwrap();
    formula.at([reading, 0.0, 0.0].into(), 0.0).to_string()
}

#[test]
fn every_exercise_takes_a_right_answer_and_refuses_a_wrong_one() {
    let answers = read("tests/fixtures/exercise-answers.json");
    let files = ["exercises", "lessons"].map(|folder| std::fs::read_dir(path(folder)).unwrap());
    for file in files.into_iter().flatten().map(|entry| entry.unwrap().path()) {
        let name = file.file_stem().unwrap().to_str().unwrap();
        let (lesson, answers) = (read(file.to_str().unwrap()), &answers[name]);
        let steps = lesson["steps"].as_array().unwrap().iter();
        let steps: Vec<_> = steps.filter(|step| step["exercise"].is_object()).collect();
        assert_eq!(steps.len(), answers.as_array().map_or(0, Vec::len), "{name}");
        for (k, step) in steps.into_iter().enumerate() {
            let exercise = &step["exercise"];
            let [right, wrong] = [&answers[k]["right"], &answers[k]["wrong"]];
            let posed = match step["scene"].as_str() {
                Some(name) => written(name, &step["set"]),
                None => step["scene"].clone().into(),
            };
            let [right, wrong] = if let Some(wrong) = wrong.as_str() {
                [&simulated(&posed, step, right), wrong]
                    .map(|text| mark_number(exercise, text).unwrap())
            } else {
                assert!(!mark_scene(exercise, &posed, &json!({})).is_right, "{name} starts solved");
                [right, wrong].map(|changes| mark_scene(exercise, &posed, changes))
            };
            assert!(right.is_right && !wrong.is_right, "{name}, {k}: {right:?} {wrong:?}");
        }
    }
}

#[test]
fn a_number_is_read_as_a_student_might_type_it() {
    let exercise = json!({ "value": -50, "unit": "Ω" });
    for answer in ["-50", " −49.5 Ω", "-50,5", "-5e1ohms", "-5×10^1", "-100/2"] {
        assert!(mark_number(&exercise, answer).unwrap().is_right, "{answer}");
    }
    for (answer, remark) in [
        ("-49.4", "Close"),
        ("50", "sign"),
        ("-0.05", "unit"),
        ("-75", "not within 1%"),
        ("0", "not within"),
    ] {
        let marking = mark_number(&exercise, answer).unwrap();
        assert!(!marking.is_right && marking.remark.unwrap().contains(remark), "{answer}");
    }
    for (answer, reason) in [
        ("-0.05 kΩ", "a number in Ω"),
        ("fifty", "a number"),
        ("1/0", "a number"),
        ("-50,000", "ambiguous"),
    ] {
        assert!(mark_number(&exercise, answer).unwrap_err().message.contains(reason), "{answer}");
    }
}

#[test]
fn a_goal_cannot_be_met_by_changing_the_problem_or_by_a_reading_that_is_missing() {
    let posed = posed_cavity(json!({ "mesh.h": 0.2, "probes": [[0.5, 0.5]] }));
    let exercise = json!({ "goals": [{ "reading": "error.l2", "below": 0.005 }] });
    let mark = |changes: Value| mark_scene(&exercise, &posed, &changes);
    assert!(!mark(json!({})).is_right);
    assert!(
        mark(json!({ "mesh.h": 0.04, "probes": [], "view.show": "hx", "title": "Mine" })).is_right
    );
    assert!(mark(json!({ "end_time": 1e-3 })).remark.unwrap().contains("`end_time` has changed"));
    assert!(
        mark(json!({ "mesh.h": 0.05, "method.courant": 3 })).remark.unwrap().contains("blows up")
    );

    let of_another_method = json!({ "goals": [{ "reading": "capacitance", "below": 1 }] });
    let missing = mark_scene(&of_another_method, &posed, &json!({}));
    assert!(!missing.is_right && missing.goals[0].found.is_none());
}

#[test]
fn a_goal_and_its_reading_have_the_digits_that_its_tolerance_needs() {
    let goal = json!({ "setting": "end_time", "near": "pi/10", "tolerance": 1e-5 });
    let exercise = json!({ "goals": [goal], "may_change": ["end_time"] });
    let statement = read_exercise(&exercise).unwrap().statement();
    assert!(statement.goals[0].ends_with("within 0.001% of 0.3141593"), "{:?}", statement.goals);
    let posed = posed_cavity(json!({ "mesh.h": 0.3 }));
    let marking = mark_scene(&exercise, &posed, &json!({ "end_time": 0.314171234 }));
    assert!(!marking.is_right);
    assert_eq!(marking.goals[0].found.as_deref(), Some("0.3141712"));
}

#[test]
fn a_goal_on_a_setting_sees_the_methods_default() {
    let goals = json!([{ "setting": "method.degree", "equals": [2, 3.0] }, { "setting": "mesh.h", "above": 0.1, "below": 0.5 }]);
    let exercise = json!({ "goals": goals });
    let posed = posed_cavity(json!({ "mesh.h": 0.3, "method.name": "dg" }));
    assert!(mark_scene(&exercise, &posed, &json!({})).is_right);
    assert!(!mark_scene(&exercise, &posed, &json!({ "method.degree": 1 })).is_right);
    let statement = read_exercise(&exercise).unwrap().statement();
    assert_eq!(statement.goals, ["Degree is 2 or 3", "Mesh size over 0.1 and under 0.5"]);
}

#[test]
fn only_the_parameters_that_an_exercise_frees_may_change() {
    let sizes = json!({ "parameters": { "a": "1 mm", "b": 1 }, "unit": "mm", "domain.max": ["a", "b"], "mesh.h": 0.3 });
    let posed = rewritten(&posed_cavity(json!({})), &sizes);
    let goals = json!([{ "setting": "parameters.A", "above": 1.5 }]);
    let exercise = json!({ "goals": goals, "may_change": ["parameters.a"] });
    let mark = |changes: Value| mark_scene(&exercise, &posed, &changes);
    assert!(mark(json!({ "parameters.a": "0.2 cm" })).is_right);
    assert!(!mark(json!({ "parameters.a": 1.2 })).is_right);
    for (path, cause) in [("parameters.b", "`b`"), ("domain.max.0", "`domain.max.0`")] {
        assert!(mark(json!({ "parameters.a": 2, path: 3 })).remark.unwrap().contains(cause));
    }
}

#[test]
fn a_mistake_in_an_exercise_is_named() {
    let goal = |goal: Value| json!({ "goals": [goal] });
    for (exercise, words) in [
        (json!({}), "either a `value` or `goals`"),
        (json!({ "value": 1, "tolerence": 0.1 }), "unknown field `tolerence`"),
        (json!({ "value": 1, "tolerance": 5 }), "0.01 for 1%"),
        (json!({ "value": 1, "tolerance": "1%" }), "a fraction such as 0.01"),
        (json!({ "value": 0 }), "absolute tolerance"),
        (json!({ "value": "2 x" }), "no x, y, z or t"),
        (json!({ "goals": [] }), "from 1 to 8"),
        (goal(json!({ "reading": "unknwns", "below": 1 })), "Did you mean \"unknowns\""),
        (goal(json!({ "setting": "degree", "equals": 1 })), "a scene has no \"degree\""),
        (goal(json!({ "reading": "cells" })), "expected one of"),
        (goal(json!({ "reading": "cells", "above": 2, "below": 1 })), "nothing is above 2"),
    ] {
        let error = read_exercise(&exercise).err().unwrap().to_string();
        assert!(error.contains(words), "{exercise}: {error}");
    }
}
