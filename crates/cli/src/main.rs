//! `curlscope`: the page's scenes, without a browser.

mod input;
mod output;
mod print;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use curlscope_lab::domain::{Domain, MAX_CELLS};
use curlscope_lab::report::Status;
use curlscope_lab::study::{Refine, Study};
use curlscope_lab::{Simulation, export, mesh_notes, with_tried_offers};
use curlscope_scene::{Result, SceneError};

const BAD_INPUT: u8 = 2;
const BLEW_UP: u8 = 3;

#[derive(Parser)]
#[command(name = "curlscope", version, about = "Runs Curlscope's scenes without a browser")]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Solve a scene, and report its error and energy
    Run {
        #[command(flatten)]
        input: Input,
        /// Write the field (.csv, .vtu), the mesh (.msh) or the method's matrices (.mtx)
        #[arg(long, value_name = "FILE")]
        out: Vec<PathBuf>,
    },
    /// Solve a scene at several mesh sizes, time steps or degrees, and fit the order
    Converge {
        #[command(flatten)]
        input: Input,
        /// Mesh sizes; by default, four around the scene's own
        #[arg(long, value_delimiter = ',', value_parser = positive, allow_hyphen_values = true)]
        h: Vec<f64>,
        /// Refine the time step alone: at these values, or at four from the scene's own
        #[arg(long, value_delimiter = ',', value_parser = positive, num_args = 0..=1, conflicts_with = "h")]
        dt: Option<Vec<f64>>,
        /// Raise the degree on one mesh: through these, or from 1
        #[arg(long, value_delimiter = ',', num_args = 0..=1, conflicts_with_all = ["h", "dt"])]
        degree: Option<Vec<u16>>,
    },
    /// Make or read a mesh, and report its size and quality
    Mesh {
        #[command(flatten)]
        input: Input,
        /// Write the mesh (.msh, .vtu)
        #[arg(long, value_name = "FILE")]
        out: Vec<PathBuf>,
    },
    /// List the built-in scenes, or print one
    Scenes { name: Option<String> },
}

#[derive(Args)]
struct Input {
    /// A scene file, a built-in scene's name, a Gmsh file, or tables of points and triangles
    #[arg(value_name = "SCENE", required = true, num_args = 1..=2)]
    files: Vec<PathBuf>,
    /// Change one value of the scene, as in method.flux=godunov
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    /// Refuse a mesh of more cells than this
    #[arg(long, default_value_t = MAX_CELLS)]
    max_cells: usize,
}

fn positive(text: &str) -> std::result::Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value| (1e-30..1e30).contains(value))
        .ok_or("expected a positive number".into())
}

fn main() -> ExitCode {
    match execute(Arguments::parse().command) {
        Ok(Status::Ok) => ExitCode::SUCCESS,
        Ok(Status::Unstable) => BLEW_UP.into(),
        Err(error) => {
            print::remark("error", &error.to_string(), &error.fixes);
            BAD_INPUT.into()
        }
    }
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Run { input, out } => run(&input, &out),
        Command::Converge { input, degree: Some(degrees), .. } => {
            converge(&input, Refine::Degree, degrees.into_iter().map(f64::from).collect())
        }
        Command::Converge { input, h, dt: None, .. } => converge(&input, Refine::H, h),
        Command::Converge { input, dt: Some(dt), .. } => converge(&input, Refine::Dt, dt),
        Command::Mesh { input, out } => mesh(&input, &out),
        Command::Scenes { name } => {
            input::list(name.as_deref()).map(|text| print::out(&text)).map(|()| Status::Ok)
        }
    }
}

fn run(input: &Input, out: &[PathBuf]) -> Result<Status> {
    let endings = output::check(out, &["csv", "vtu", "msh", "mtx"], &input.files)?;
    let (scene, resources) = input::read(input)?;
    let mut simulation = Simulation::new(&scene, &resources)?;
    let said = simulation.notes().len();
    simulation.notes().iter().for_each(print::note);
    let mut progress = print::Progress::new();
    let total = simulation.total_steps();
    let report = simulation.finish(&mut |done| progress.update(done, total));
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
        simulation
            .export(&ending)
            .into_iter()
            .flatten()
            .try_for_each(|file| output::write(path, &file.suffix, &file.text))?;
    }
    Ok(report.status)
}

fn converge(input: &Input, refine: Refine, mut values: Vec<f64>) -> Result<Status> {
    let (scene, resources) = input::read(input)?;
    let mut study = Study::new(&scene, &resources, refine)?;
    if values.is_empty() {
        values = study.suggest()?;
    }
    values.sort_by(|a, b| if refine == Refine::Degree { a.total_cmp(b) } else { b.total_cmp(a) });
    values.dedup_by(|a, b| study.scene_at(*a) == study.scene_at(*b));
    if values.len() < 2 {
        return Err(SceneError::new("", "a study needs at least two different levels"));
    }
    // If the finest mesh is past the limit, say so before running the others.
    values.last().map(|&finest| Domain::new(&study.scene_at(finest), &resources)).transpose()?;
    for value in values {
        let mut progress = print::Progress::new();
        study.run(value, &mut |done, total| progress.update(done, total))?;
    }
    let findings = study.findings();
    findings.remarks.iter().for_each(print::note);
    print::out(&if input.json {
        print::json(&findings)
    } else {
        print::findings(&findings, refine)
    });
    let has_blown = findings.levels.iter().any(|level| level.report.status == Status::Unstable);
    Ok(if has_blown { Status::Unstable } else { Status::Ok })
}

fn mesh(input: &Input, out: &[PathBuf]) -> Result<Status> {
    let endings = output::check(out, &["msh", "vtu"], &input.files)?;
    let (scene, resources) = input::read(input)?;
    let domain = Domain::new(&scene, &resources)
        .map_err(|error| with_tried_offers(&scene, &resources, error))?;
    mesh_notes(&scene, &domain).iter().for_each(print::note);
    print::out(&if input.json { print::json(&domain.report()) } else { print::mesh(&domain) });
    for (path, ending) in out.iter().zip(endings) {
        output::write(
            path,
            "",
            &if ending == "msh" { export::gmsh(&domain) } else { export::vtu(&domain, None) },
        )?;
    }
    Ok(Status::Ok)
}
