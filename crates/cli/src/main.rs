//! `curlscope`: the page's scenes, without a browser.

mod converge;
mod dispersion;
mod input;
mod output;
mod print;
mod sweep;
mod table;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use curlscope_analysis::convergence::{Measure, Refine};
use curlscope_analysis::report::{MeshReport, Status, run_to_end};
use curlscope_diagnostics::{CheckedSimulation, mesh_notes, with_verified_fixes};
use curlscope_model::domain::{MAX_CELLS, Resources};
use curlscope_scene::{Result, Scene};
use curlscope_simulation::{export, on_stopping};
use curlscope_solvers::build_domain;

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
    /// Solve a scene at several mesh sizes, time steps or degrees, and find the order or the limit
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
        /// Refine the mesh where the estimated error is largest, with a level for each round
        #[arg(long, conflicts_with_all = ["h", "dt", "degree"])]
        adapt: bool,
        /// The number to follow
        #[arg(long, value_name = "NAME", default_value = "error", ignore_case = true, value_parser = measure_names())]
        of: String,
        #[command(flatten)]
        threads: Threads,
    },
    /// Find the S-parameters of a scene's ports across a band
    Sweep {
        #[command(flatten)]
        input: Input,
        /// One end of the band: a frequency such as "8 GHz", or a wavelength
        #[arg(long, allow_hyphen_values = true)]
        from: String,
        /// The other end
        #[arg(long, allow_hyphen_values = true)]
        to: String,
        /// How many frequencies, evenly spaced
        #[arg(long, default_value_t = 81)]
        points: usize,
        /// Write them (.csv, or Touchstone's .s1p, .s2p and so on)
        #[arg(long, value_name = "FILE")]
        out: Vec<PathBuf>,
        #[command(flatten)]
        threads: Threads,
    },
    /// Find the speed and damping of plane waves on the scene's lattice
    Dispersion {
        #[command(flatten)]
        input: Input,
        /// Wavelengths, over the lattice's h; by default, the scene's own
        #[arg(long, value_delimiter = ',', value_parser = cells, allow_hyphen_values = true)]
        cells: Vec<f64>,
        /// Directions, in degrees from the x axis; by default, the scene's own
        #[arg(long, value_delimiter = ',', value_parser = degrees, allow_hyphen_values = true)]
        angle: Vec<f64>,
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
struct Threads {
    /// How many threads to use; by default, one for each core up to 8
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

impl Threads {
    fn count(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or(cores.min(8), usize::from)
    }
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

/// The error in a longer wave's speed is lost in round-off.
fn cells(text: &str) -> std::result::Result<f64, String> {
    positive(text)
        .ok()
        .filter(|&cells| cells <= 1e4)
        .ok_or("expected a positive number, up to 10,000".into())
}

fn degrees(text: &str) -> std::result::Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|angle: &f64| angle.abs() <= 360.0)
        .ok_or("expected degrees, from -360 to 360".into())
}

fn measure_names() -> PossibleValuesParser {
    PossibleValuesParser::new(["error"].into_iter().chain(Measure::ALL.map(Measure::name)))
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
        Command::Converge { input, h, dt, degree, adapt, of, threads } => {
            let (refine, values) = match (dt, degree) {
                _ if adapt => (Refine::Adapt, Vec::new()),
                (_, Some(degrees)) => {
                    (Refine::Degree, degrees.into_iter().map(f64::from).collect())
                }
                (Some(dt), None) => (Refine::Dt, dt),
                (None, None) => (Refine::H, h),
            };
            let measure =
                Measure::ALL.into_iter().find(|measure| measure.name().eq_ignore_ascii_case(&of));
            converge::run(
                &input,
                converge::Levels { refine, values, threads: threads.count() },
                measure,
            )
        }
        Command::Sweep { input, from, to, points, out, threads } => {
            sweep::run(&input, [&from, &to], points, &out, threads.count()).map(|()| Status::Ok)
        }
        Command::Dispersion { input, cells, angle } => {
            let (scene, resources) = input::read(&input)?;
            dispersion::find(&scene, &resources, &cells, &angle)?.print(input.json);
            Ok(Status::Ok)
        }
        Command::Mesh { input, out } => mesh(&input, &out),
        Command::Scenes { name } => {
            input::list(name.as_deref()).map(|text| print::out(&text)).map(|()| Status::Ok)
        }
    }
}

/// Set up, with its mesh adapted as far as the scene asks.
fn adapted(scene: &Scene, resources: &Resources) -> Result<CheckedSimulation> {
    let mut simulation = CheckedSimulation::unadapted(scene, resources)?;
    let mut progress = print::Progress::new();
    while simulation.refine()? {
        progress.count_round();
    }
    Ok(simulation)
}

fn run(input: &Input, out: &[PathBuf]) -> Result<Status> {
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

fn mesh(input: &Input, out: &[PathBuf]) -> Result<Status> {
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
