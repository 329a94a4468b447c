//! The lab as the page drives it. A [`Session`] lives in a worker and answers one [`Request`] at
//! a time with an [`Answer`]. Both are plain Rust values, so every request is tested natively; the
//! crate `wasm` carries them to and from JavaScript.
//!
//! Start at `protocol.rs` for the messages, and at [`Session::answer`] for where each is handled.

mod analysis;
mod arrays;
mod arrows;
mod coordinates;
mod cut;
mod describe;
mod frame;
mod gallery;
mod geometry;
mod imported;
mod interval;
mod lines;
mod measurement;
mod moments;
mod notes;
mod panes;
mod parameter_sweep;
mod pointer;
mod polynomials;
mod progress;
mod protocol;
mod replay;
mod rounds;
mod surface;
#[cfg(test)]
mod tests;
mod working;

use curlscope_analysis::dispersion::Scale;
use curlscope_analysis::examination::examine;
use curlscope_analysis::exercise::{Attempt, Exercise};
use curlscope_analysis::homework::{self, LessonFile, Mark, Sheet};
use curlscope_analysis::readings::ReadingName;
use curlscope_analysis::{report_card, sweep};
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::Reading;
use curlscope_model::domain::{MAX_CELLS, Resources};
use curlscope_model::import;
use curlscope_scene::si::Measurand;
use curlscope_scene::{LabError, Result, WrittenScene, parse_json};
use curlscope_simulation::export;
use curlscope_solvers::build_domain;
use serde_json::Value;

use crate::analysis::Analysis;
use crate::measurement::measure;
use crate::panes::Panes;
pub use crate::progress::{Progress, WorkUnit};
use crate::protocol::Register;
pub use crate::protocol::{Answer, CheckedScene, Protocol, Request};
use crate::replay::Replay;
use crate::working::Matrices;

struct NamedBytes {
    name: String,
    bytes: Vec<u8>,
}

#[derive(Default)]
pub struct Session {
    panes: Panes,
    analysis: Analysis,
    replay: Option<Replay>,
    /// The matrices of the pane that was last asked about, until the panes change.
    matrices: Option<Matrices>,
    files: Vec<NamedBytes>,
}

impl Session {
    /// Hands over a file for the next request that reads one.
    pub fn give(&mut self, name: String, bytes: Vec<u8>) {
        self.files.push(NamedBytes { name, bytes });
    }

    /// Answers a request. One that steps a run to its end calls `on_progress` now and then meanwhile.
    pub fn answer(
        &mut self,
        request: Request,
        on_progress: &mut dyn FnMut(Progress),
    ) -> Result<Answer> {
        let unit = match request {
            Request::SweepInTime { .. } => WorkUnit::Decibels,
            Request::Prepare { .. } => WorkUnit::Percent,
            _ => WorkUnit::TimeSteps,
        };
        let on_step = &mut progress::throttled(unit, on_progress);
        let Self { panes, analysis, .. } = self;
        Ok(match request {
            Request::Parse { text: Some(text) } => Answer::Parse(parse_json(&text)?),
            Request::Parse { text: None } => Answer::Parse(self.parse_file()?),
            Request::Check { scene } => {
                Answer::Check(CheckedScene::new(&scene, scene.clone().resolve()?)?)
            }
            Request::Formula { text, scene } => {
                Answer::Formula(scene.parameters()?.formula(&text).map(drop)?)
            }
            Request::Amount { text, of, scene } => Answer::Amount(match of {
                Some(Measurand::Frequency) => scene.parameters()?.wavelength(&text)?,
                _ => scene.parameters()?.amount(&text, of.as_slice())?.1,
            }),
            Request::Open => Answer::Open(self.open_files()?),
            Request::Geometry { scene, wall } => {
                Answer::Geometry(geometry::facts(&scene.resolve()?, &wall))
            }

            Request::Prepare { scene, restart, panes: numbers } => {
                let on_share = &mut |share: f64| on_step((100.0 * share) as u64, 100);
                Answer::Prepare(panes.prepare(scene.resolve()?, restart, numbers, on_share)?)
            }
            Request::Commit { drawn } => {
                self.matrices = None;
                Answer::Commit(panes.commit(drawn)?)
            }
            Request::Refine => {
                self.matrices = None;
                Answer::Refine(panes.refine()?)
            }
            Request::Frame { of } => Answer::Frame(panes.frame(&of)),
            Request::Pulse { at, amplitude } => {
                for simulation in &mut panes.simulations {
                    simulation.drop_pulse(at.into(), amplitude);
                }
                Answer::Pulse(())
            }
            Request::Measure => Answer::Measure(
                panes.simulations.iter_mut().map(|simulation| measure(simulation)).collect(),
            ),
            Request::Scales => {
                let scale = |simulation: &CheckedSimulation| Scale::of(simulation).ok();
                Answer::Scales(panes.simulations.iter().map(scale).collect())
            }
            Request::Inspect { pane, cell } => {
                let (simulation, cell) = panes.get_with_cell(pane, cell)?;
                Answer::Inspect(simulation.inspect(cell))
            }
            Request::Basis { pane, cell } => {
                let (simulation, cell) = panes.get_with_cell(pane, cell)?;
                Answer::Basis(gallery::basis(simulation.domain(), cell))
            }
            Request::Locate { pane, at } => {
                Answer::Locate(working::locate(panes.get(pane)?.domain(), at))
            }
            Request::Update { pane, cell, selection } => {
                let (simulation, cell) = panes.get_with_cell(pane, cell)?;
                let t = simulation.time();
                Answer::Update(simulation.solver_mut().update(t, cell, selection))
            }
            Request::Stencil { pane, cell, selection } => {
                let (simulation, cell) = panes.get_with_cell(pane, cell)?;
                let t = simulation.time();
                Answer::Stencil(simulation.solver_mut().stencil(t, cell, selection))
            }
            Request::TimeLines => Answer::TimeLines(
                panes.simulations.iter().map(|simulation| working::time_line(simulation)).collect(),
            ),
            Request::Assembly { pane, stage, matrix, hat, zoom } => Answer::Assembly(
                working::assembly(panes.get(pane)?, stage, matrix.as_deref(), hat, zoom),
            ),
            Request::Matrix { pane, name, row, zoom } => {
                let simulation = panes.get(pane)?;
                if let Some(reason) = working::too_large(simulation) {
                    return Ok(Answer::Matrix(Reading::withheld(reason)));
                }
                let kept = self.matrices.take().filter(|matrices| matrices.pane == pane);
                let matrices =
                    self.matrices.insert(kept.unwrap_or_else(|| Matrices::of(pane, simulation)));
                let value = matrices.figure(simulation.domain(), name.as_deref(), row, zoom);
                Answer::Matrix(Reading::Ready { value })
            }
            Request::DenseMatrix { pane } => {
                Answer::DenseMatrix(moments::dense_matrix(panes.get(pane)?))
            }
            Request::Gallery { pane } => Answer::Gallery(gallery::resonances(panes.get(pane)?)),
            Request::Export { pane, format } => {
                Answer::Export(export::files(panes.get(pane)?, &format))
            }

            Request::Replay { scene } => {
                Answer::Replay(self.replay.insert(Replay::new(&scene.resolve()?)?).len())
            }
            Request::ReplayFrame { number } => {
                let Some(replay) = &self.replay else {
                    return Err(LabError::bug("no replay has begun"));
                };
                Answer::ReplayFrame(replay.frame(number))
            }

            Request::Study { scene, refine } => {
                Answer::Study(analysis.begin_study(&scene.resolve()?, refine)?)
            }
            Request::Level { value, solution } => {
                Answer::Level(analysis.level(value, solution, on_step)?)
            }
            Request::MeshLevel { value } => Answer::MeshLevel(analysis.study()?.mesh_ahead(value)?),
            Request::SolveLevel { scene, refine, value } => Answer::SolveLevel(
                analysis::solve_level(&scene.resolve()?, refine, value, on_step)?,
            ),
            Request::Run { scene } => Answer::Run(analysis::run(&scene.resolve()?, on_step)?),
            Request::Exercise { exercise, posed } => {
                Answer::Exercise(Exercise::new(exercise, posed)?.statement())
            }
            Request::MarkNumber { exercise, posed, answer } => Answer::MarkNumber(
                Exercise::new(exercise, posed)?.mark(Attempt::Number(&answer), on_step)?,
            ),
            Request::MarkScene { exercise, posed, scene, pane } => {
                let attempt = Attempt::Scene { own: &scene, pane };
                Answer::MarkScene(Exercise::new(exercise, posed)?.mark(attempt, on_step)?)
            }
            Request::ReadingNames => Answer::ReadingNames(ReadingName::all()),
            Request::Variant { sheet, student } => {
                Answer::Variant(Sheet::read(sheet)?.variant(&student)?)
            }
            Request::Trial { sheet, step } => Answer::Trial(Sheet::read(sheet)?.trial(step)?),
            Request::Register { sheet } => Answer::Register(self.register(sheet)?),
            Request::MarkWork { sheet, student, exercise, work } => {
                Answer::MarkWork(Sheet::read(sheet)?.mark(&student, exercise, &work))
            }
            Request::MarksFile { exercises, rows } => {
                Answer::MarksFile(homework::csv(exercises, &rows))
            }
            Request::Limit { scene } => {
                Answer::Limit(analysis.stability(scene.resolve()?)?.cfl_limit()?)
            }
            Request::Spectrum { scene, courant } => {
                Answer::Spectrum(analysis.stability(scene.resolve()?)?.picture(courant)?)
            }
            Request::Sweep { scene, from, to, points } => {
                Answer::Sweep(analysis.begin_sweep(&scene.resolve()?, [&from, &to], points)?)
            }
            Request::SweepPoint { place } => Answer::SweepPoint(analysis.sweep_point(place)?),
            Request::SweepInTime { scene, from, to, points } => Answer::SweepInTime(
                analysis::sweep_in_time(&scene.resolve()?, [&from, &to], points, on_step)?,
            ),
            Request::SweepFile { points, kind, is_touchstone, is_in_time } => {
                Answer::SweepFile(sweep::file(&points, kind, is_touchstone, is_in_time))
            }
            Request::PmlReflection { scene } => {
                Answer::PmlReflection(analysis::pml_reflection(&scene.resolve()?, on_step)?)
            }
            Request::ParameterValues { swept, range } => {
                Answer::ParameterValues(swept.sweep()?.values(&range)?)
            }
            Request::ParameterPoint { swept, value } => {
                Answer::ParameterPoint(swept.sweep()?.point(value).into())
            }
            Request::Target { swept, of, target, samples } => {
                Answer::Target(swept.sweep()?.find_target(&of, target, &samples))
            }
            Request::FormulaCurve { swept, formula, ends, log } => {
                Answer::FormulaCurve(swept.sweep()?.curve_of(&formula, ends, log)?)
            }
            Request::History { scene } => {
                Answer::History(analysis::history(&scene.resolve()?, on_step)?)
            }
            Request::Examine { scene } => Answer::Examine(examine(&scene.resolve()?.method)?),
            Request::Grades { scene } => Answer::Grades(report_card::grade(&scene.resolve()?)?),
            Request::Dispersion { scene, scale, angle } => {
                let dispersion = analysis.dispersion(&scene.resolve()?, scale)?;
                Answer::Dispersion(dispersion.curves(angle, scale.wave.map(|wave| wave.cells))?)
            }
            Request::Branches { scene, scale, angle } => {
                Answer::Branches(analysis.dispersion(&scene.resolve()?, scale)?.branches(angle)?)
            }
            Request::Pairs { scene } => {
                Answer::Pairs(analysis.stability(scene.resolve()?)?.table()?)
            }
        })
    }

    fn parse_file(&mut self) -> Result<Value> {
        let NamedBytes { name, bytes } =
            self.files.pop().ok_or(LabError::bug("no file was handed over"))?;
        import::check_kind((&name, &bytes))?;
        parse_json(&import::decode(&bytes))
            .map_err(|error| LabError::new("", format!("{name}: {error}")))
    }

    fn register(&mut self, sheet: LessonFile) -> Result<Register> {
        let files = std::mem::take(&mut self.files);
        let sheet = Sheet::read(sheet)?;
        Ok(Register {
            columns: sheet.columns()?,
            rows: sheet.register(&mut files.into_iter().map(|file| (file.name, Ok(file.bytes)))),
            time_limit: sheet.time_limit,
            past_time_limit: Mark::past_time_limit(sheet.time_limit),
        })
    }

    fn open_files(&mut self) -> Result<CheckedScene> {
        let files = std::mem::take(&mut self.files);
        let files: Vec<_> =
            files.iter().map(|file| (file.name.as_str(), file.bytes.as_slice())).collect();
        let scene = import::open(&files, MAX_CELLS)?;
        // A scene whose mesh cannot be made is refused here, before it replaces anything.
        build_domain(&scene, &Resources::default())?;
        let written = match files.iter().find(|&&file| import::is_scene(file)) {
            Some((_, bytes)) => WrittenScene::parse(&import::decode(bytes))?,
            None => Value::Null.into(),
        };
        CheckedScene::new(&written, scene)
    }
}
