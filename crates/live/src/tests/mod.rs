//! The page's requests, sent to a [`Session`] as the page sends them.

/// Sends the request of this name, and unwraps the answer of the same name.
macro_rules! ask {
    ($session:expr, $name:ident $($fields:tt)?) => {
        match $session.answer(Request::$name $($fields)?, &mut |_| {}) {
            Ok(Answer::$name(answer)) => answer,
            Ok(_) => panic!("{} got another request's answer", stringify!($name)),
            Err(error) => panic!("{} was refused: {error}", stringify!($name)),
        }
    };
}

mod analysis;
mod drawing;
mod geometry;
mod grids;
mod input;
mod interval;
mod panes;
mod readings;
mod working;

use std::f64::consts::{PI, SQRT_2};

use curlscope_analysis::report::{Report, run_to_end};
use curlscope_diagnostics::CheckedSimulation;

use crate::frame::{Frame, FrameRequest, PaneFrame};
use crate::panes::Loaded;
use curlscope_scene::Scene;
use serde_json::json;

use crate::*;

fn project_file(path: &str) -> Vec<u8> {
    std::fs::read(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// A built-in scene, with new values at dotted paths.
fn scene(name: &str, changes: Value) -> WrittenScene {
    let text = String::from_utf8(project_file(&format!("scenes/{name}.json"))).unwrap();
    json!(Scene::parse(&text).unwrap().with(&changes).unwrap()).into()
}

/// Prepares and commits every pane of a scene.
fn load(session: &mut Session, scene: WrittenScene) -> Loaded {
    let panes = (0..=scene.json()["compare"].as_array().unwrap().len()).collect();
    let drawn = ask!(session, Prepare { scene, restart: false, panes }).drawn;
    ask!(session, Commit { drawn })
}

fn open(name: &str, changes: Value) -> (Session, Loaded) {
    let mut session = Session::default();
    let loaded = load(&mut session, scene(name, changes));
    (session, loaded)
}

/// Asks for a frame at time `until`, however long the stepping takes.
fn frame_request(until: f64) -> FrameRequest {
    FrameRequest {
        until,
        budget: f64::INFINITY,
        arrows: None,
        pointer: None,
        div_b: false,
        in_view: None,
    }
}

fn frame_at(session: &mut Session, until: f64) -> Frame {
    ask!(session, Frame { of: frame_request(until) })
}

fn first_pane_at(session: &mut Session, until: f64) -> PaneFrame {
    frame_at(session, until).panes.remove(0)
}

fn l2_error(pane: &PaneFrame) -> f64 {
    pane.errors.clone().unwrap().value().unwrap().l2
}

/// What `curlscope run` reports of a scene.
fn command_line(scene: &WrittenScene) -> Report {
    let scene = scene.clone().resolve().unwrap();
    run_to_end(&mut CheckedSimulation::new(&scene, &Resources::default()).unwrap(), &mut |_| {})
}

fn refusal(session: &mut Session, request: Request) -> LabError {
    session.answer(request, &mut |_| {}).err().expect("a refusal")
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
