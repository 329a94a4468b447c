//! Studies, sweeps, stability, dispersion and report cards.

use curlscope_analysis::convergence::{Findings, Refine};
use curlscope_analysis::stability::CflLimit;

use super::*;

/// Runs a study's suggested levels. With `is_shared`, another session solves each of them.
fn study(scene: &WrittenScene, refine: Refine, is_shared: bool) -> Findings {
    let mut session = Session::default();
    let values = ask!(session, Study { scene: scene.clone(), refine });
    let levels = values.into_iter().map(|value| {
        let mut solution = None;
        if is_shared {
            ask!(session, MeshLevel { value });
            solution = ask!(Session::default(), SolveLevel { scene: scene.clone(), refine, value });
            assert!(solution.is_some());
        }
        ask!(session, Level { value, solution })
    });
    levels.collect::<Vec<_>>().pop().unwrap().findings
}

#[test]
fn a_study_finds_the_order_and_is_the_same_when_its_levels_are_shared_out() {
    let square = scene("square", json!({ "mesh.h": 0.1, "mode": [1, 1] }));
    let [alone, shared] = [false, true].map(|is_shared| study(&square, Refine::H, is_shared));
    assert_near(alone.order.unwrap(), 2.0, 0.25);
    assert_eq!((alone.order, alone.levels.len()), (shared.order, shared.levels.len()));

    let finest = alone.levels.last().unwrap();
    let by_hand = scene("square", json!({ "mesh.h": finest.h, "mode": [1, 1] }));
    let report = ask!(Session::default(), Run { scene: by_hand }).report;
    assert_eq!(report.error.unwrap().l2, finest.report.error.unwrap().l2);
}

#[test]
fn a_sweep_of_a_lossless_iris_conserves_power_and_is_written_as_it_was_found() {
    let mut session = Session::default();
    let [from, to] = ["8 GHz", "12 GHz"].map(String::from);
    let plan = ask!(session, Sweep { scene: scene("iris", json!({})), from, to, points: 5 });
    assert_eq!((plan.kind.keys(), plan.stretches.concat()), (&["s"][..], vec![0, 1, 2, 3, 4]));
    let points: Vec<_> = (0..5).map(|place| ask!(session, SweepPoint { place })).collect();

    let file = ask!(
        session,
        SweepFile {
            points: points.clone(),
            kind: plan.kind,
            is_touchstone: true,
            is_in_time: false
        }
    );
    let rows: Vec<_> = file.lines().filter(|line| !line.starts_with(['!', '#'])).collect();
    assert_eq!(rows.len(), 5);
    for ((row, point), gigahertz) in rows.iter().zip(&points).zip(8..) {
        let numbers: Vec<f64> = row.split(' ').map(|word| word.parse().unwrap()).collect();
        assert_near(numbers[0], 1e9 * f64::from(gigahertz), 1.0);
        assert_near(numbers[3], point.s.as_ref().unwrap()[1][0][0], 1e-12);
        assert_near(numbers[1..5].iter().map(|part| part * part).sum(), 1.0, 1e-4);
    }
}

#[test]
fn the_eigenvalues_leave_the_stable_region_at_the_cfl_limit() {
    let mut session = Session::default();
    let scene = scene("square", json!({ "mesh.kind": "structured", "mesh.h": 0.2 }));
    let limit = ask!(session, Limit { scene: scene.clone() });
    let CflLimit::UpTo { courant } = limit else { panic!("{limit:?}") };
    assert_near(courant, 0.99, 0.1);
    for (share, grows) in [(0.97, false), (1.03, true)] {
        let picture = ask!(session, Spectrum { scene: scene.clone(), courant: share * courant });
        assert_eq!(picture.points.iter().any(|point| point.growth > 1.0 + 1e-6), grows);
    }
    let table = ask!(session, Pairs { scene }).unwrap();
    assert!(table.limits.concat().contains(&CflLimit::NeverStable));
}

#[test]
fn dispersion_on_a_square_grid_follows_yees_formula_as_the_step_changes() {
    let mut analysis = Session::default();
    for courant in [0.5, 0.9] {
        let changes =
            json!({ "method.name": "mimetic", "mesh.kind": "grid", "method.courant": courant });
        let scale = ask!(open("ring", changes.clone()).0, Scales)[0].unwrap();
        assert_near(scale.wave.unwrap().cells, 10.0, 1e-6);

        let scene = scene("ring", changes);
        let curves = ask!(analysis, Dispersion { scene: scene.clone(), scale, angle: 0.0 });
        // In units of the cell's side, for which the Courant number is 2 dt.
        let (k, dt) = (PI / 5.0, courant / 2.0);
        let speed = 2.0 * (dt * (k / 2.0).sin()).asin() / (k * dt);
        assert_near(curves.own.unwrap().speed.unwrap(), speed, 1e-6);

        let branches = ask!(analysis, Branches { scene, scale, angle: 0.0 }).value().unwrap();
        assert!(!branches.physical.is_empty() && branches.growing.is_empty());
    }
}

#[test]
fn a_user_defined_flux_is_examined_and_graded() {
    let mut session = Session::default();
    let method = |value: &str| {
        json!({ "method": { "flux": "custom", "custom": { "value": value } } }).into()
    };
    assert!(ask!(session, Examine { scene: method("q") }).flaws.inconsistent.is_none());
    assert!(ask!(session, Examine { scene: method("1.1*q") }).flaws.inconsistent.is_some());
    let error = refusal(&mut session, Request::Examine { scene: method("q + slope*qn") });
    assert_eq!(error.position, Some(9));

    let grades = ask!(session, Grades { scene: method("q") });
    assert!(grades.is_consistent && grades.is_conservative);
    assert_near(grades.order.unwrap(), 1.0, 0.15);
}

#[test]
fn each_request_that_steps_a_run_reports_its_first_and_last_steps_and_few_between() {
    let scene = scene("square", json!({ "mesh.h": 0.2, "end_time": 20 }));
    let mut session = Session::default();
    ask!(session, Study { scene: scene.clone(), refine: Refine::H });
    for request in [
        Request::Run { scene: scene.clone() },
        Request::Level { value: 0.2, solution: None },
        Request::SolveLevel { scene, refine: Refine::H, value: 0.2 },
    ] {
        let mut reports = Vec::new();
        assert!(session.answer(request, &mut |progress| reports.push(progress)).is_ok());
        let total = reports[0].total;
        assert_eq!(reports[0], Progress { done: 1, total, of: WorkUnit::TimeSteps });
        assert_eq!(reports.last().unwrap().done, total);
        assert!((reports.len() as u64) < total / 4, "{} of {total}", reports.len());
    }
}
