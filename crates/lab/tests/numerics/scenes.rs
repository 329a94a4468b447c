//! Runs every built-in scene, and checks what its description says.

use super::claims::{check, read};
use super::*;

#[test]
fn every_scene_says_what_is_so() {
    let (all_claims, mut wrong) = (read("tests/fixtures/scene-claims.json"), Vec::new());
    let all_claims = all_claims.as_object().unwrap();
    assert_eq!(all_claims.len(), std::fs::read_dir(path("scenes")).unwrap().count());
    for (name, claims) in all_claims {
        let (file, claims) = (read(&format!("scenes/{name}.json")), claims.as_array().unwrap());
        assert!(!claims.is_empty(), "{name}");
        for claim in claims {
            let says = claim["says"].as_str().unwrap();
            assert!(file["description"].as_str().unwrap().contains(says), "{name}: {says}");
            let fault = check(claim, &built_in(name, json!({})), &claim["inspect"]);
            wrong.extend(fault.map(|fault| format!("{name} {fault}")));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
