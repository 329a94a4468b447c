//! `curlscope`: the page's scenes, without a browser.
//!
//! Start at `arguments.rs`, which defines the commands and their flags. `run.rs` is the simplest
//! command.

mod arguments;
mod converge;
mod dispersion;
mod input;
mod library;
mod link;
mod mark;
mod output;
mod parameter_sweep;
mod print;
mod progress;
mod run;
mod sweep;
mod table;
mod threads;

use std::process::ExitCode;

use clap::Parser;
use curlscope_analysis::convergence::{Measure, Refine};
use curlscope_analysis::report::Status;
use curlscope_scene::Result;

use crate::arguments::{Arguments, Command};

const BAD_INPUT: u8 = 2;
const BLEW_UP: u8 = 3;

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
        Command::Run { input, out, history } => run::run(&input, &out, history),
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
        Command::Sweep { input, options } => match &options.parameter {
            Some(name) => parameter_sweep::run(&input, name, &options),
            None => sweep::run(&input, &options).map(|()| Status::Ok),
        },
        Command::Dispersion { input, cells, angle } => {
            let (scene, resources) = input::read(&input)?;
            dispersion::find(&scene, &resources, &cells, &angle)?.print(input.json)?;
            Ok(Status::Ok)
        }
        Command::Mesh { input, out } => run::mesh(&input, &out),
        Command::Mark(options) => mark::run(&options).map(|()| Status::Ok),
        Command::MarkOne => mark::mark_from_standard_input().map(|()| Status::Ok),
        Command::Scenes { name } => {
            library::list(name.as_deref()).and_then(|text| print::out(&text)).map(|()| Status::Ok)
        }
    }
}
