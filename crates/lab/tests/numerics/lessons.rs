//! Runs every step of every lesson, and checks what its text says.

use super::claims::{Checker, read};
use super::*;

#[test]
fn every_lesson_says_what_is_so() {
    let (all_claims, mut wrong) = (read("tests/fixtures/lesson-claims.json"), Vec::new());
    assert_eq!(
        all_claims.as_object().unwrap().len(),
        std::fs::read_dir(path("lessons")).unwrap().count()
    );
    let mut checker = Checker::default();
    for (name, claims) in all_claims.as_object().unwrap() {
        let (lesson, claims) = (read(&format!("lessons/{name}.json")), claims.as_array().unwrap());
        assert_eq!(lesson["steps"].as_array().unwrap().len(), claims.len(), "{name}");
        for (step, claims) in lesson["steps"].as_array().unwrap().iter().zip(claims) {
            assert!(step["exercise"].is_object() || !claims.as_array().unwrap().is_empty());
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
                let scene = rewritten(
                    &written(step["scene"].as_str().unwrap(), &step["set"]),
                    &stage["set"],
                );
                let fault = checker.check(claim, &scene, stage);
                wrong.extend(fault.map(|fault| format!("{name} {fault}")));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
