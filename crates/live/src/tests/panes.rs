//! Loading scenes into panes, and stepping them to one clock.

use super::*;

fn coarse_square(changes: Value) -> WrittenScene {
    let square = scene("square", json!({ "mesh.h": 0.1 })).resolve().unwrap();
    json!(square.with(&changes).unwrap()).into()
}

fn four_panes() -> WrittenScene {
    coarse_square(json!({ "compare": [
        { "method": { "flux": "godunov", "courant": 0.3 } },
        { "method": { "name": "fetd" } },
        { "method": { "name": "mimetic" }, "mesh": { "h": 0.07 } },
    ] }))
}

#[test]
fn panes_keep_to_one_clock_within_half_a_step_each() {
    let mut session = Session::default();
    let loaded = load(&mut session, four_panes());
    for until in [0.001, 0.13, 0.5, 3.7] {
        let frame = frame_at(&mut session, until);
        assert_eq!((frame.clock, frame.panes.len()), (until, 4));
        for (pane, description) in frame.panes.iter().zip(&loaded.panes) {
            assert_near(pane.time, until, description.dt / 2.0 + 1e-12);
        }
    }
}

#[test]
fn a_pane_reads_the_same_in_a_session_of_its_own() {
    let mut together = Session::default();
    let drawn = load(&mut together, four_panes()).drawn;
    for (pane, expected) in frame_at(&mut together, 0.3).panes.iter().enumerate() {
        let mut alone = Session::default();
        ask!(alone, Prepare { scene: four_panes(), restart: true, panes: vec![pane] });
        ask!(alone, Commit { drawn });
        assert_eq!(json!(first_pane_at(&mut alone, 0.3)), json!(expected));
    }
}

#[test]
fn a_frame_that_runs_out_of_its_budget_reports_how_far_it_got() {
    let (mut session, loaded) = open("square", json!({ "mesh.h": 0.2 }));
    let frame = ask!(session, Frame { of: FrameRequest { budget: -1.0, ..frame_request(5.0) } });
    assert_eq!((frame.panes[0].steps, frame.clock), (0, loaded.panes[0].dt / 2.0));
}

#[test]
fn only_a_new_problem_or_mesh_restarts_the_clock_and_only_a_new_shape_is_redrawn() {
    for (changes, restarts, redraws) in [
        (json!({ "title": "Mine", "view.arrows": true }), false, false),
        (json!({ "view.height": true }), false, true),
        (json!({ "method.flux": "godunov", "method.stepper": "rk4" }), false, false),
        (json!({ "mode": [1, 1] }), true, false),
        (json!({ "mesh.h": 0.2 }), true, true),
    ] {
        let mut session = Session::default();
        load(&mut session, coarse_square(json!({})));
        let before = first_pane_at(&mut session, 0.2).time;
        let loaded = load(&mut session, coarse_square(changes.clone()));
        let found = (loaded.restarted, loaded.panes[0].drawing.is_some());
        assert_eq!(found, (restarts, redraws), "{changes}");
        assert_eq!(first_pane_at(&mut session, 0.0).time, if restarts { 0.0 } else { before });
    }
}

#[test]
fn a_refused_pane_is_named_and_leaves_the_run_as_it_was() {
    let (mut session, _) = open("square", json!({ "mesh.h": 0.1 }));
    let before = json!(first_pane_at(&mut session, 0.2));
    let scene = coarse_square(json!({ "mesh.h": 0.2, "compare": [{ "mesh": { "h": 1e-5 } }] }));
    let error = refusal(&mut session, Request::Prepare { scene, restart: true, panes: vec![0, 1] });
    assert!(error.message.starts_with("in pane 2"), "{error}");
    assert_eq!(error.fixes[0].pane, Some(1));
    assert_eq!(json!(first_pane_at(&mut session, 0.2)), before);
}

#[test]
fn a_blow_up_stops_the_clock_with_a_finite_energy_and_its_fix_starts_again() {
    let unstable = json!({ "mesh.h": 0.1, "method.flux": "centred", "method.stepper": "euler" });
    let (mut session, loaded) = open("square", unstable);
    let frame = frame_at(&mut session, 100.0);
    let pane = &frame.panes[0];
    assert!(frame.clock < 100.0 && pane.energy.unwrap().is_finite());
    assert!(pane.origin.unwrap()[..2].iter().all(|x| (0.0..=1.0).contains(x)));

    let fix = &pane.blow_up.as_ref().unwrap().fixes[0];
    assert!(load(&mut session, json!(loaded.scene.edited(fix.edits()).unwrap()).into()).restarted);
    assert_eq!(frame_at(&mut session, 100.0).clock, 100.0);
}

#[test]
fn a_pulse_adds_energy_and_ends_the_claim_to_an_error() {
    let (mut session, _) = open("square", json!({}));
    // Half the integral of sin²(2 pi x) sin²(2 pi y).
    assert_near(first_pane_at(&mut session, 0.0).energy.unwrap(), 1.0 / 8.0, 2e-3);
    ask!(session, Pulse { at: [0.5, 0.5, 0.0], amplitude: 2.5 });
    let pane = first_pane_at(&mut session, 0.0);
    assert!(pane.energy.unwrap() > 0.13 && pane.errors.is_none());
}

#[test]
fn adapting_a_round_at_a_time_ends_where_the_command_line_does() {
    let changes = json!({ "mesh.h": 0.5, "mesh.adapt.unknowns": 100 });
    let (mut session, mut loaded) = open("l-corner", changes.clone());
    for round in 0.. {
        let adapting = loaded.panes[0].adapting.as_ref().unwrap();
        assert_eq!((adapting.round, adapting.study.findings.levels.len()), (round, round + 1));
        assert_eq!(adapting.marked == 0, adapting.stop.is_some());
        if adapting.stop.is_some() {
            break;
        }
        loaded = ask!(session, Refine);
    }
    let expected = command_line(&scene("l-corner", changes));
    assert!(expected.round > Some(2));
    assert_eq!(loaded.panes[0].mesh.cells, expected.cells);
    assert_eq!(l2_error(&first_pane_at(&mut session, 0.0)), expected.error.unwrap().l2);
}
