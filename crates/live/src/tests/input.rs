//! Requests that read text and files, and requests that come out of turn.

use curlscope_scene::{ErrorKind, Unit};

use super::*;

#[test]
fn text_is_parsed_and_then_checked_with_its_defaults_filled_in() {
    let mut session = Session::default();
    let text = r#"{"Domain": {"shape": "disk", "radius": 2},} // mine"#;
    let parsed = ask!(session, Parse { text: Some(text.into()) });
    let checked = json!(ask!(session, Check { scene: parsed.into() }).scene);
    assert_eq!(checked["domain"]["shape"], "disc");
    assert_eq!(checked["method"]["courant"], 0.5);

    let scene = json!({ "domain": { "shape": "disc", "radus": 2 } }).into();
    let error = refusal(&mut session, Request::Check { scene });
    assert!(error.message.contains("Did you mean \"radius\"?"), "{error}");
}

#[test]
fn a_mistake_in_a_formula_has_its_position() {
    let mut session = Session::default();
    ask!(session, Formula { text: "2x + sin(y)".into(), scene: json!({}).into() });
    let error = refusal(
        &mut session,
        Request::Formula { text: "2x + sinn(y)".into(), scene: json!({}).into() },
    );
    assert_eq!(error.position, Some(5));
    assert!(error.message.contains("did you mean \"sin\""), "{error}");
}

#[test]
fn amounts_come_in_the_scenes_unit_and_a_frequency_as_its_wavelength() {
    let mut session = Session::default();
    let unit = Some(Unit::Mm);
    let time = ask!(
        session,
        Amount {
            text: "3000 ps".into(),
            of: Some(Measurand::Time),
            scene: json!({ "unit": unit }).into()
        }
    );
    assert_near(time, 3.0 * 299.792_458, 1e-9);
    let of = Measurand::Frequency;
    let wavelength = ask!(
        session,
        Amount { text: "9500MHz".into(), of: Some(of), scene: json!({ "unit": unit }).into() }
    );
    assert_near(wavelength, 299.792_458 / 9.5, 1e-9);
}

#[test]
fn a_mesh_file_opens_as_a_scene_and_a_truncated_one_is_refused_by_name() {
    let mut session = Session::default();
    let bytes = project_file("tests/fixtures/meshes/coax-2.2.msh");
    session.give("cut.msh".into(), bytes[..3000].to_vec());
    let error = refusal(&mut session, Request::Open).to_string();
    assert!(error.contains("cut.msh: line") && error.contains("truncated"), "{error}");

    session.give("coax.msh".into(), bytes);
    let opened = ask!(session, Open).written;
    assert_eq!(load(&mut session, opened).panes[0].mesh.cells, 202);
}

#[test]
fn a_json_file_is_parsed_and_its_mistakes_name_the_file() {
    let mut session = Session::default();
    session.give("mine.json".into(), b"{\"steps\": []}".to_vec());
    assert_eq!(ask!(session, Parse { text: None }), json!({ "steps": [] }));
    session.give("mine.json".into(), b"{\"steps\": [}".to_vec());
    let error = refusal(&mut session, Request::Parse { text: None });
    assert!(error.message.starts_with("mine.json: not valid JSON at line 1"), "{error}");
}

#[test]
fn a_request_that_comes_before_its_set_up_is_refused() {
    for (request, words) in [
        (Request::Parse { text: None }, "no file was handed over"),
        (Request::Commit { drawn: Default::default() }, "no scene has been prepared"),
        (Request::Refine, "no scene is loaded"),
        (Request::Inspect { pane: 0, cell: 0 }, "there is no such pane"),
        (Request::Level { value: 0.1, solution: None }, "no study has begun"),
        (Request::SweepPoint { place: 0 }, "no sweep has begun"),
        (Request::ReplayFrame { number: 0 }, "no replay has begun"),
    ] {
        let error = refusal(&mut Session::default(), request);
        assert!(error.kind == ErrorKind::Bug && error.message.ends_with(words), "{error}");
    }
}

#[test]
fn the_schema_pairs_every_request_with_an_answer() {
    let schema = Protocol::schema();
    let names = |of: &str| -> std::collections::BTreeSet<_> {
        let variants = schema["definitions"][of]["oneOf"].as_array().unwrap();
        variants.iter().map(|one| one["properties"]["ask"]["const"].as_str().unwrap()).collect()
    };
    assert!(names("Request").contains("sweep_point"));
    assert_eq!(names("Request"), names("Answer"));
}

#[test]
fn a_checked_scene_and_an_opened_file_keep_their_amounts_and_formulas() {
    let mut session = Session::default();
    let text = r#"{"unit": "m", "domain": {"shape": "disk", "radius": "1/2"}, "End-Time": "2 ns"}"#;
    session.give("mine.json".into(), text.into());
    let opened = ask!(session, Open);
    let checked = ask!(session, Check { scene: WrittenScene::parse(text).unwrap() });
    for CheckedScene { scene, written, .. } in [opened, checked] {
        assert_near(scene.end_time.unwrap(), 2.0 * 0.299_792_458, 1e-12);
        assert_eq!(written.json()["end_time"], "2 ns");
        assert_eq!(written.json()["domain"]["radius"], "1/2");
        assert_eq!(written.resolve(), Ok(scene));
    }
}
