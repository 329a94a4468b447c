use nalgebra::Vector3;

use super::files::mutate;
use super::*;

fn complaint(text: &str) -> String {
    Scene::parse(text)
        .and_then(|scene| CheckedSimulation::new(&scene, &Resources::default()).map(drop))
        .unwrap_err()
        .to_string()
}

#[test]
fn mistakes_name_the_key_and_what_was_expected() {
    let deep = format!("\"title\": {}{}", "[".repeat(100_000), "]".repeat(100_000));
    for (entries, words) in [
        (r#""methd": {}"#, r#"unknown key "methd". Did you mean "method"?"#),
        (r#""method": {"flx": "muscl"}"#, r#"method: unknown key "flx". Did you mean "flux"?"#),
        (r#""method": {"flux": "musl"}"#, "method.flux: expected one of godunov, muscl"),
        (r#""method": {"courant": -1}"#, "method.courant: expected a positive number, found -1"),
        (r#""method": "fvtd""#, "method: expected an object"),
        (r#""mesh": {"h": "fine"}"#, "mesh.h: expected a number"),
        (r#""mesh": {"h": 1e-5}"#, "past the limit of 2000000"),
        (r#""mesh": {"size": "x"}"#, "mesh.size: the size must be positive"),
        (r#""mesh": {"kind": "structured"}"#, "mesh.kind: this kind of mesh needs"),
        (r#""mesh": {"h": NaN}"#, "not a finite number"),
        (
            r#""regions": [{"where": {"shape": "disc", "radius": 1}, "epsilon": -2}]"#,
            "regions.0.epsilon: expected a positive",
        ),
        (
            r#""regions": [{"where": {"shape": "dsic"}}]"#,
            r#"regions.0.where.shape: unknown shape "dsic". Did you mean "disc"?"#,
        ),
        (
            r#""regions": [{"where": {"shape": "disc"}}]"#,
            "regions.0.where.radius: this key is missing",
        ),
        (
            r#""regions": [{"where": {"shape": "polygon", "points": [[0,0],[1,1],[1,0],[0,1]]}}]"#,
            "crosses itself at (0.5, 0.5)",
        ),
        (r#""walls": {"rimm": "pec"}"#, r#"no wall is named "rimm". Did you mean "rim"?"#),
        (r#""exact": {"ezz": 1}"#, r#"exact: unknown key "ezz". Did you mean "ez"?"#),
        (r#""exact": {"hz": "x"}"#, "exact.hz: expected one of ez, hx, hy"),
        (r#""initial": {"ez": "sin(x"}"#, "initial.ez: expected \")\" at character 6"),
        (r#""initial": {"ez": "sqrt(x)"}"#, "initial.ez: the formula gives NaN"),
        (
            r#""sources": [{"kind": "point", "at": [5, 0], "wavelength": 1}]"#,
            "sources.0.at: the source at (5, 0) is outside",
        ),
        (
            r#""sources": [{"kind": "point", "at": [0, 0], "wavelenght": 1}]"#,
            r#"Did you mean "wavelength"?"#,
        ),
        (
            r#""method": {"name": "poisson"}, "walls": {"default": "pmc"}"#,
            "no wall has a Dirichlet potential",
        ),
        (r#""method": {"name": "fetd"}, "walls": {"default": "pml"}"#, "no PML"),
        (
            r#""method": {"name": "mimetic"}, "mesh": {"distortion": "random", "amount": 0.9}"#,
            "not convex",
        ),
        (r#""end_time": 1e20"#, "end_time: reaching it would take"),
        (r#""version": 2"#, "version 2"),
        (r#""title": "a", "title": "b""#, "given twice"),
        (r#""title": "a" "mode": [1, 1]"#, "line 1, column"),
        (&deep, "limit of 64"),
    ] {
        let message = complaint(&format!(
            r#"{{"domain": {{"shape": "disc", "radius": 1, "name": "rim"}}, {entries}}}"#
        ));
        assert!(message.contains(words), "{message}");
    }
    assert!(complaint("{}").starts_with("domain: this key is missing"));
    let hollow = r#"{"domain": {"shape": "difference", "of": [{"shape": "disc", "radius": 1}, {"shape": "disc", "radius": 2}]}}"#;
    assert!(complaint(hollow).contains("empty"));
}

#[test]
fn the_same_problem_gives_the_same_answer_at_any_scale() {
    for method in ["fvtd", "fetd", "mimetic", "modes"] {
        let error = |scale: f64| {
            let changes = json!({ "domain.min": [3.0 * scale, 0], "domain.max": [4.0 * scale, scale], "mesh.h": 0.1 * scale, "end_time": scale, "method.name": method });
            run(&built_in("square", changes)).error.unwrap().relative.unwrap()
        };
        assert!(
            [1e-9, 1e9].iter().all(|&scale| (error(scale) / error(1.0) - 1.0).abs() < 1e-3),
            "{method}"
        );
    }
}

fn mutated_scenes_run_or_are_refused(pass: Pass) {
    let (mut random, mut ran, mut refused) = (fastrand::Rng::with_seed(5), 0, 0);
    let resources = Resources::default().limited_to(3000);
    let mut paths: Vec<_> =
        std::fs::read_dir(path("scenes")).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    for path in paths {
        let mut scene = Scene::parse(&std::fs::read_to_string(path).unwrap()).unwrap();
        (scene.mesh.h, scene.description) = (scene.mesh.h.map(|h| 4.0 * h), String::new());
        let text = json!(scene).to_string();
        assert_eq!(Scene::parse(&text).unwrap(), scene);
        for round in 0..250 {
            let mutated =
                String::from_utf8_lossy(&mutate(text.as_bytes(), &mut random)).into_owned();
            if pass.skips(round < 50) {
                continue;
            }
            let Ok(mutant) = Scene::parse(&mutated) else {
                refused += 1;
                continue;
            };
            assert_eq!(Scene::parse(&json!(mutant).to_string()).unwrap(), mutant);
            if let Ok(mut simulation) = CheckedSimulation::new(&mutant, &resources) {
                march(&mut simulation, 3);
                ran += 1;
            }
        }
    }
    let fifths = if pass == Pass::Quick { 1 } else { 4 };
    assert!(ran > 60 * fifths && refused > 600 * fifths, "{ran} {refused}");
}
in_two_passes!(mutated_scenes_run_or_are_refused);

#[test]
fn mutated_formulas_are_read_or_refused_at_a_place() {
    let (mut random, text) =
        (fastrand::Rng::with_seed(9), "2x.^2 - besselj(1, 3.8e0 r) * cos(θ) / (1 + exp(−π t))");
    for _ in 0..20_000 {
        let mutated = String::from_utf8_lossy(&mutate(text.as_bytes(), &mut random)).into_owned();
        match curlscope_physics::Formula::parse(&mutated) {
            Ok(formula) => assert_eq!(
                formula.sample(&[Vector3::repeat(1.0)]).values(1.0)[0]
                    .total_cmp(&formula.at(Vector3::repeat(1.0), 1.0)),
                std::cmp::Ordering::Equal
            ),
            Err(error) => assert!(error.position <= mutated.chars().count()),
        }
    }
}
