//! Runs every built-in scene, and checks what its description says.

use super::claims::{Checker, read};
use super::*;

fn every_scene_says_what_is_so(pass: Pass) {
    let (all_claims, mut wrong) = (read("tests/fixtures/scene-claims.json"), Vec::new());
    let all_claims = all_claims.as_object().unwrap();
    assert_eq!(all_claims.len(), std::fs::read_dir(path("scenes")).unwrap().count());
    let mut checker = Checker::default();
    for (name, claims) in all_claims {
        let (file, claims) = (read(&format!("scenes/{name}.json")), claims.as_array().unwrap());
        assert!(!claims.is_empty(), "{name}");
        for claim in claims {
            let says = claim["says"].as_str().unwrap();
            assert!(file["description"].as_str().unwrap().contains(says), "{name}: {says}");
            // A steady wave must be run for many periods.
            if pass.skips(claim["of"] != "wave" || name == "guide") {
                continue;
            }
            let fault = checker.check(claim, &written(name, &json!({})), claim);
            wrong.extend(fault.map(|fault| format!("{name} {fault}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
in_two_passes!(every_scene_says_what_is_so);

fn no_scene_ends_with_a_warning(pass: Pass) {
    for file in std::fs::read_dir(path("scenes")).unwrap() {
        let name = file.unwrap().path().file_stem().unwrap().to_str().unwrap().to_owned();
        if pass.skips(name == "point-source") {
            continue;
        }
        let report = run(&built_in(&name, json!({})));
        assert!(report.remarks.iter().all(|note| !note.warning), "{name}: {:?}", report.notes);
    }
}
in_two_passes!(no_scene_ends_with_a_warning);
