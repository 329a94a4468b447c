//! `curlscope run` and `curlscope mesh`.

use std::path::PathBuf;

use curlscope_analysis::report::{MeshReport, Status, run_to_end};
use curlscope_diagnostics::{CheckedSimulation, mesh_notes, with_verified_fixes};
use curlscope_model::domain::Resources;
use curlscope_scene::{Result, Scene};
use curlscope_simulation::{export, on_stopping};
use curlscope_solvers::build_domain;

use crate::arguments::Input;
use crate::{input, output, print};

/// Set up, with its mesh adapted as far as the scene asks.
fn adapted(scene: &Scene, resources: &Resources) -> Result<CheckedSimulation> {
    let mut simulation = CheckedSimulation::unadapted(scene, resources)?;
    let mut progress = print::Progress::new();
    while simulation.refine()? {
        progress.count_round();
    }
    Ok(simulation)
}

pub fn run(input: &Input, out: &[PathBuf]) -> Result<Status> {
    let endings = output::check(out, &["csv", "vtu", "msh", "mtx"], &input.files)?;
    let (scene, resources) = input::read(input)?;
    let mut simulation = adapted(&scene, &resources)?;
    let said = simulation.notes().len();
    simulation.notes().iter().for_each(print::note);
    let mut progress = print::Progress::new();
    let total = simulation.total_steps();
    let report = run_to_end(&mut simulation, &mut |done| progress.update(done, total));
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
    print::out(&if input.json {
        print::json(&report)
    } else {
        print::report(&simulation, &report)
    });
    for (path, ending) in out.iter().zip(endings) {
        export::files(&mut simulation, &ending)
            .into_iter()
            .flatten()
            .try_for_each(|file| output::write(path, &file.suffix, &file.text))?;
    }
    Ok(report.status)
}

pub fn mesh(input: &Input, out: &[PathBuf]) -> Result<Status> {
    let endings = output::check(out, &["msh", "vtu"], &input.files)?;
    let (scene, resources) = input::read(input)?;
    let domain = match scene.mesh.adapt {
        Some(_) => {
            let simulation = adapted(&scene, &resources)?;
            on_stopping(&simulation).iter().for_each(print::note);
            simulation.domain().clone()
        }
        None => build_domain(&scene, &resources)
            .map_err(|error| with_verified_fixes(&scene, &resources, error))?
            .into(),
    };
    mesh_notes(&scene, &domain).iter().for_each(print::note);
    print::out(&if input.json {
        print::json(&MeshReport::of(&domain))
    } else {
        print::mesh(&domain)
    });
    for (path, ending) in out.iter().zip(endings) {
        output::write(
            path,
            "",
            &if ending == "msh" { export::gmsh(&domain) } else { export::vtu(&domain, None) },
        )?;
    }
    Ok(Status::Ok)
}
