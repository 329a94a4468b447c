//! `curlscope converge`: a study's levels, with the finest on threads of their own.

use std::thread::{self, JoinHandle};

use curlscope_analysis::convergence::{Measure, Refine, Solution, Study};
use curlscope_analysis::report::Status;
use curlscope_model::domain::Resources;
use curlscope_scene::{LabError, Result, Scene};
use curlscope_solvers::is_time_domain;

use crate::arguments::Input;
use crate::progress::{Progress, while_doing};
use crate::{input, print, table};

/// What to run.
pub struct Levels {
    pub refine: Refine,
    /// The h, time step or degree of each level. If there are none, the study chooses.
    pub values: Vec<f64>,
    pub threads: usize,
}

fn on_a_thread(
    scene: &Scene,
    resources: &Resources,
    refine: Refine,
    value: f64,
    shows_progress: bool,
) -> JoinHandle<Result<Solution>> {
    let (scene, resources) = (scene.clone(), resources.clone());
    thread::spawn(move || {
        let mut progress = shows_progress.then(Progress::new);
        Study::new(&scene, &resources, refine)?.solve(value, &mut |done, total| {
            progress.iter_mut().for_each(|bar| bar.update(done, total));
        })
    })
}

fn run_levels(
    study: &mut Study,
    scene: &Scene,
    resources: &Resources,
    levels: Levels,
) -> Result<()> {
    let Levels { refine, mut values, threads } = levels;
    if values.is_empty() {
        values = study.suggest()?;
    }
    values.sort_by(|a, b| if refine == Refine::Degree { a.total_cmp(b) } else { b.total_cmp(a) });
    values.dedup_by(|a, b| study.scene_at(*a) == study.scene_at(*b));
    let [_, .., finest] = values[..] else {
        return Err(LabError::new("", "a study needs at least two different levels"));
    };

    let (here, elsewhere) = values.split_at(values.len() + 1 - threads.min(values.len()));
    let helpers: Vec<_> = elsewhere
        .iter()
        .map(|&value| (value, on_a_thread(scene, resources, refine, value, value == finest)))
        .collect();
    // If the finest mesh is past the limit, this says so before the others are run.
    while_doing("meshing", || study.mesh_ahead(finest))?;
    for &value in here {
        let mut progress = helpers.is_empty().then(Progress::new);
        study.run(value, &mut |done, total| {
            progress.iter_mut().for_each(|bar| bar.update(done, total))
        })?;
    }
    for (value, helper) in helpers {
        // A level that steps through time shows its own progress.
        let finished = if is_time_domain(scene) {
            helper.join()
        } else {
            while_doing("solving", || helper.join())
        };
        study.take(value, finished.unwrap_or_else(|panic| std::panic::resume_unwind(panic))?)?;
    }
    Ok(())
}

/// With no measure, it is a study of the error.
pub fn run(input: &Input, levels: Levels, measure: Option<Measure>) -> Result<Status> {
    let (scene, resources) = input::read(input)?;
    let refine = levels.refine;
    measure.map(|measure| measure.check(&scene)).transpose()?;
    let mut study = Study::new(&scene, &resources, refine)?;
    if refine == Refine::Adapt {
        let mut progress = Progress::new();
        while study.run_round()? {
            progress.count_round();
        }
    } else {
        run_levels(&mut study, &scene, &resources, levels)?;
    }
    let findings = measure.map_or_else(|| study.findings(), |measure| study.findings_of(measure));
    findings.remarks.iter().for_each(print::note);
    print::out(&if input.json {
        print::json(&findings)
    } else {
        table::findings(&findings, refine, measure)
    })?;
    let has_blown = findings.levels.iter().any(|level| level.report.status == Status::Unstable);
    Ok(if has_blown { Status::Unstable } else { Status::Ok })
}
