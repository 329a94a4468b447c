//! Runs every step of every lesson, and checks what its text says.
//!
//! A claim quotes the text (`says`) and points (`at`) into one kind of result (`of`). The number
//! in the quotation must be the result rounded, unless the claim gives `equals`, `below` or `within`.

use curlscope_lab::stability::Stability;

use super::*;

fn read(file: &str) -> Value {
    serde_json::from_str(&std::fs::read_to_string(path(file)).unwrap()).unwrap()
}

fn results(scene: &Scene, kind: &str, inspect: &Value) -> Value {
    let mut simulation = start(scene);
    match kind {
        "converge" => json!(study(
            scene,
            &Study::new(scene, &Resources::default(), Refine::H).unwrap().suggest().unwrap()
        )),
        "limit" => json!(Stability::new(scene, &Resources::default()).unwrap().limit().unwrap()),
        "matrix" => {
            let (_, matrix) = simulation.solver.matrices().remove(0);
            json!({ "per_row": matrix.stored() as f64 / matrix.rows() as f64 })
        }
        "cell" => {
            let at = [0, 1, 2].map(|k| inspect[k].as_f64().unwrap_or(0.0));
            let inspection =
                simulation.solver.inspect(0.0, simulation.domain.find(at.into()).unwrap());
            let largest = |k: usize| {
                inspection.pages[0].tables[k]
                    .rows
                    .iter()
                    .flat_map(|row| &row.values)
                    .fold(0.0, |a, &b| b.max(a))
            };
            let (stencil, stages, sides) =
                (inspection.stencil.len(), inspection.pages.len(), inspection.outline.len());
            json!({ "largest": largest(0), "assembled": largest(1), "stencil": stencil, "stages": stages, "sides": sides })
        }
        "split" => {
            simulation.run(&mut |_| {});
            let squares: Vec<f64> = simulation
                .fields(false)
                .0
                .iter()
                .map(|field| field.values.iter().map(|v| v * v).sum())
                .collect();
            json!({ "te_share": ((squares[0] + squares[1] + squares[5]) / squares.iter().sum::<f64>()).sqrt() })
        }
        _ => {
            let report = simulation.finish(&mut |_| {});
            let mut value = json!(report);
            value["kept"] = json!(report.energy.map(|energy| energy.end / energy.start));
            value["squares"] = report.wavenumbers.iter().flatten().map(|k| k * k).collect();
            value
        }
    }
}

fn holds(claim: &Value, found: &Value) -> bool {
    if !claim["equals"].is_null() {
        return claim["equals"] == *found;
    }
    let (says, found) = (claim["says"].as_str().unwrap(), found.as_f64().unwrap());
    if let Some(most) = claim["below"].as_f64() {
        return found < most;
    }
    let number = says.split([' ', '%']).find(|word| word.parse::<f64>().is_ok()).unwrap();
    let rounding =
        0.5 * 0.1f64.powi(number.split_once('.').map_or(0, |(_, decimals)| decimals.len() as i32));
    let found = found * if says.contains('%') { 100.0 } else { 1.0 };
    (found - number.parse::<f64>().unwrap()).abs() <= claim["within"].as_f64().unwrap_or(rounding)
}

#[test]
fn every_lesson_says_what_is_so() {
    let (all_claims, mut wrong) = (read("tests/fixtures/lesson-claims.json"), Vec::new());
    assert_eq!(
        all_claims.as_object().unwrap().len(),
        std::fs::read_dir(path("lessons")).unwrap().count()
    );
    for (name, claims) in all_claims.as_object().unwrap() {
        let (lesson, claims) = (read(&format!("lessons/{name}.json")), claims.as_array().unwrap());
        assert_eq!(lesson["steps"].as_array().unwrap().len(), claims.len(), "{name}");
        for (step, claims) in lesson["steps"].as_array().unwrap().iter().zip(claims) {
            assert!(!claims.as_array().unwrap().is_empty());
            for claim in claims.as_array().unwrap() {
                let (says, stage) = (
                    claim["says"].as_str().unwrap(),
                    if claim["answer"] == true { &step["answer"] } else { step },
                );
                assert!(
                    [step, &step["answer"]]
                        .iter()
                        .any(|part| part["text"].as_str().is_some_and(|text| text.contains(says))),
                    "{name}: {says}"
                );
                let scene = built_in(step["scene"].as_str().unwrap(), step["set"].clone())
                    .with(&stage["set"])
                    .unwrap()
                    .with(&claim["set"])
                    .unwrap();
                let pane = &scene.panes()[claim["pane"].as_u64().unwrap_or(0) as usize];
                let results = results(pane, claim["of"].as_str().unwrap(), &stage["inspect"]);
                let found = results.pointer(claim["at"].as_str().unwrap()).unwrap();
                wrong.extend(
                    (!holds(claim, found))
                        .then(|| format!("{name} says {says:?}, but it is {found}")),
                );
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
