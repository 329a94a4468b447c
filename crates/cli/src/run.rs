//! `curlscope run` and `curlscope mesh`.

use std::path::PathBuf;
use std::time::Instant;

use curlscope_analysis::report::{MeshReport, Status, run_to_end};
use curlscope_diagnostics::{CheckedSimulation, checked_domain, mesh_notes, with_verified_fixes};
use curlscope_model::domain::Resources;
use curlscope_scene::{LabError, Result, Scene};
use curlscope_simulation::{export, history, on_stopping};
use curlscope_solvers::{build_domain, is_time_domain};

use crate::arguments::Input;
use crate::progress::{Progress, while_doing};
use crate::{input, output, print};

/// Set up, with its mesh adapted as far as the scene asks.
fn adapted(scene: &Scene, resources: &Resources) -> Result<CheckedSimulation> {
    let domain = while_doing("meshing", || checked_domain(scene, resources))?;
    let stage = if is_time_domain(scene) { "setting up" } else { "solving" };
    let mut simulation = if domain.boundary.is_some() {
        let mut progress = Progress::new();
        let on_share =
            &mut |share: f64| progress.count("parts of the solve", (100.0 * share) as u64, 100);
        CheckedSimulation::with_progress(scene, domain.into(), on_share)?
    } else {
        while_doing(stage, || CheckedSimulation::on(scene, domain.into()))?
    };
    let mut progress = Progress::new();
    while simulation.refine()? {
        progress.count_round();
    }
    Ok(simulation)
}

pub fn run(input: &Input, out: &[PathBuf], history: Option<PathBuf>) -> Result<Status> {
    let (scene, resources) = input::read(input)?;
    let inputs = input::paths(input, &scene);
    let files = output::destinations("--out", out, &export::endings(&scene), &inputs)?;
    let history_file =
        output::destinations("--history", history.as_slice(), &["csv"], &inputs)?.pop();
    if let Some(file) = &history_file {
        file.check_apart_from(&files)?;
        history::check(&scene).map_err(|error| LabError::new("--history", error))?;
    }
    let mut simulation = adapted(&scene, &resources)?;
    let said = simulation.notes().len();
    simulation.notes().iter().for_each(print::note);
    let mut progress = Progress::new();
    let total = simulation.total_steps();
    let on_step = &mut |done| progress.update(done, total);
    let started = Instant::now();
    let history =
        history_file.as_ref().map(|_| history::record(&mut simulation, on_step)).transpose()?;
    let recording = started.elapsed().as_secs_f64();
    let mut report = run_to_end(&mut simulation, on_step);
    report.seconds.solve += recording;
    drop(progress);
    let later = report.remarks[said..].iter().filter(|note| simulation.blow_up() != Some(note));
    later.for_each(print::note);
    if let Some(note) = simulation.blow_up() {
        print::remark(
            "error",
            &format!("the run blew up at step {}. {}", simulation.steps(), note.text),
            &note.fixes,
        );
    }
    // The files are written even if the report cannot be.
    let printed = print::out(&if input.json {
        print::json(&report)
    } else {
        print::report(&simulation, &report)
    });
    if let Some((file, text)) = history_file.zip(history) {
        file.write("", &text)?;
    }
    for file in files {
        let is_spoilt =
            report.status == Status::Unstable && ["csv", "vtu"].contains(&&*file.ending);
        if is_spoilt && file.keeps_earlier_file("the run blew up") {
            continue;
        }
        while_doing("writing", || {
            let mut parts = export::files(&mut simulation, &file.ending).into_iter().flatten();
            parts.try_for_each(|part| file.write(&part.suffix, &part.text))
        })?;
    }
    printed.map(|()| report.status)
}

pub fn mesh(input: &Input, out: &[PathBuf]) -> Result<Status> {
    let (scene, resources) = input::read(input)?;
    let files = output::destinations("--out", out, &["msh", "vtu"], &input::paths(input, &scene))?;
    let domain = match scene.mesh.adapt {
        Some(_) => {
            let simulation = adapted(&scene, &resources)?;
            on_stopping(&simulation).iter().for_each(print::note);
            simulation.domain().clone()
        }
        None => while_doing("meshing", || build_domain(&scene, &resources))
            .map_err(|error| with_verified_fixes(&scene, &resources, error))?
            .into(),
    };
    mesh_notes(&scene, &domain).iter().for_each(print::note);
    let printed = print::out(&if input.json {
        print::json(&MeshReport::of(&domain))
    } else {
        print::mesh(&domain)
    });
    for file in files {
        let text = || {
            if file.ending == "msh" { export::gmsh(&domain) } else { export::vtu(&domain, None) }
        };
        while_doing("writing", || file.write("", &text()))?;
    }
    printed.map(|()| Status::Ok)
}
