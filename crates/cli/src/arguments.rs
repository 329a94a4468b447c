//! The commands and flags. Their doc comments are the help text.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Args, Parser, Subcommand};
use curlscope_analysis::convergence::Measure;

#[derive(Parser)]
#[command(name = "curlscope", version, about = "Runs Curlscope's scenes without a browser")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Solve a scene, and report its error and energy
    Run {
        #[command(flatten)]
        input: Input,
        /// Write the field (.csv, .vtu), the mesh (.msh) or the method's matrices (.mtx)
        #[arg(long, value_name = "FILE")]
        out: Vec<PathBuf>,
        /// Write the energy, the error and the probes at each time step (.csv)
        #[arg(long, value_name = "FILE")]
        history: Option<PathBuf>,
    },
    /// Solve a scene at several mesh sizes, time steps or degrees, and find the order or an extrapolated value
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
    /// Follow a reading as a parameter varies, or find the S-parameters of a scene's ports across a band
    Sweep {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        options: SweepOptions,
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
    /// Mark a class's hand-ins against a homework sheet
    Mark(MarkOptions),
    /// Mark one exercise for `mark`, which runs this in a process of its own
    #[command(hide = true)]
    MarkOne,
    /// List the built-in scenes, or print one
    Scenes { name: Option<String> },
}

#[derive(Args)]
pub struct MarkOptions {
    /// The sheet with its answers: a file, or a link in quotes
    pub sheet: PathBuf,
    /// The students' files, or a folder of them
    #[arg(value_name = "HANDIN", required = true)]
    pub hand_ins: Vec<PathBuf>,
    /// Write the marks (.csv)
    #[arg(long, value_name = "FILE")]
    pub out: Vec<PathBuf>,
    /// The seconds that one exercise of one student may take; by default the sheet's own limit, or 30
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<f64>,
    /// Print one JSON object in place of the table
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct SweepOptions {
    /// The parameter to vary. Without it, a band is swept, for S-parameters, reflectance or backscatter
    #[arg(long, value_name = "NAME")]
    pub parameter: Option<String>,
    /// The parameter's first value, by default its min. For a band, a frequency such as "8 GHz", or a wavelength
    #[arg(long, allow_hyphen_values = true, required_unless_present = "parameter")]
    pub from: Option<String>,
    /// The other end, by default the parameter's max
    #[arg(long, allow_hyphen_values = true, required_unless_present = "parameter")]
    pub to: Option<String>,
    /// How many values, evenly spaced; by default 10, or 81 frequencies
    #[arg(long)]
    pub points: Option<usize>,
    /// Sweep the band with one pulse, by the scene's own time-domain method
    #[arg(long, conflicts_with = "parameter")]
    pub in_time: bool,
    /// Space the parameter's values by ratio
    #[arg(long, requires = "parameter")]
    pub log: bool,
    /// The reading to follow, by its key in the JSON of `run`: impedance, error.l2, wavenumbers.0
    #[arg(long, value_name = "NAME", requires = "parameter")]
    pub of: Option<String>,
    /// Also find the parameter's value at which the reading is this
    #[arg(long, value_name = "NUMBER", requires = "parameter", allow_hyphen_values = true)]
    pub target: Option<String>,
    /// Write the points (.csv; for a band, also Touchstone's .s1p, .s2p and so on)
    #[arg(long, value_name = "FILE")]
    pub out: Vec<PathBuf>,
    #[command(flatten)]
    pub threads: Threads,
}

#[derive(Args)]
pub struct Threads {
    /// How many threads to use; by default, one for each core, up to 8 unless a parameter is swept
    #[arg(long, value_name = "COUNT", value_parser = clap::value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

impl Threads {
    /// The count for work that gains little from many threads, as each repeats a set-up.
    pub fn count(&self) -> usize {
        self.count_up_to(8)
    }

    /// The count that was asked for, or else one for each core, up to a limit.
    pub fn count_up_to(&self, most: usize) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        self.threads.map_or(cores.min(most), usize::from)
    }
}

#[derive(Args)]
pub struct Input {
    /// A scene file, a built-in scene's name, a link in quotes, a Gmsh file, or tables of points and triangles
    #[arg(value_name = "SCENE", required = true, num_args = 1..=2)]
    pub files: Vec<PathBuf>,
    /// Change one value of the scene, as in method.flux=godunov or parameters.w=0.7
    #[arg(long, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Print one JSON object in place of the table
    #[arg(long)]
    pub json: bool,
    /// Refuse a mesh of more cells than this; by default 2000000, or 16000000 for FDTD
    #[arg(long)]
    pub max_cells: Option<usize>,
}

fn positive(text: &str) -> std::result::Result<f64, String> {
    text.trim()
        .parse()
        .ok()
        .filter(|value| (1e-30..1e30).contains(value))
        .ok_or("expected a positive number".into())
}

fn seconds(text: &str) -> std::result::Result<f64, String> {
    positive(text)
        .ok()
        .filter(|&seconds| seconds <= 86_400.0)
        .ok_or("expected seconds, up to 86,400".into())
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
