//! The slow questions, which the page asks of workers other than the one that steps the field.

use curlscope_analysis::convergence::{Findings, Refine, Solution, Study, Tracked};
use curlscope_analysis::dispersion::{Dispersion, Scale};
use curlscope_analysis::report::{Report, run_to_end};
use curlscope_analysis::stability::{self, Stability};
use curlscope_analysis::sweep::{self, Kind, PulseSweep, Sweep};
use curlscope_diagnostics::CheckedSimulation;
use curlscope_model::domain::Resources;
use curlscope_model::{Note, Reading};
use curlscope_scene::{LabError, Result, Scene, edit};
use curlscope_simulation::history;
use curlscope_simulation::pml_reflection::{self, PmlReflection};
use schemars::JsonSchema;
use serde::Serialize;

use crate::notes::for_the_page;

/// A scene has at most four panes, and each has one dispersion analysis.
const MAX_CACHED_DISPERSIONS: usize = 4;

/// The results of a convergence study, from the levels that have been run so far.
#[derive(Serialize, JsonSchema)]
pub struct StudyResults {
    pub findings: Findings,
    pub notes: Vec<Note>,
    /// The quantities besides the error that the study follows from level to level.
    pub tracked: Vec<Tracked>,
}

impl StudyResults {
    pub fn of(study: &Study) -> Self {
        let findings = study.findings();
        let mut tracked = study.track_all();
        tracked.iter_mut().for_each(|each| each.notes = for_the_page(&each.notes));
        Self { notes: for_the_page(&findings.remarks), findings, tracked }
    }
}

/// A sweep that is ready to be asked for its points.
#[derive(Serialize, JsonSchema)]
pub struct SweepPlan {
    pub wavelengths: Vec<f64>,
    /// The indices of the wavelengths, in batches that are each solved by one worker.
    pub stretches: Vec<Vec<usize>>,
    pub kind: Kind,
    pub notes: Vec<Note>,
}

/// A band that has been swept with one pulse.
#[derive(Serialize, JsonSchema)]
pub struct PulseSpectrum {
    pub kind: Kind,
    pub points: Vec<sweep::Point>,
    pub notes: Vec<Note>,
}

#[derive(Default)]
pub struct Analysis {
    study: Option<Study>,
    sweep: Option<Sweep>,
    stability: Option<(Scene, Box<dyn Stability>)>,
    /// The latest dispersion analyses, newest last, each keyed by its scene without the time step.
    dispersions: Vec<(Scene, Dispersion)>,
}

#[derive(Serialize, JsonSchema)]
pub struct FinishedRun {
    #[serde(flatten)]
    pub report: Report,
    /// The mesh size that the cells really have. A lattice must fit whole cells between its walls.
    pub fitted_h: f64,
}

/// Runs a scene to its end. `on_step` is told the time steps done and due.
pub fn run(scene: &Scene, on_step: &mut dyn FnMut(u64, u64)) -> Result<FinishedRun> {
    let mut simulation = CheckedSimulation::new(scene, &Resources::default())?;
    let total = simulation.total_steps();
    let report = run_to_end(&mut simulation, &mut |done| on_step(done, total));
    Ok(FinishedRun { report, fitted_h: simulation.domain().fitted_h })
}

/// Runs a scene to its end, and gives its history as CSV.
pub fn history(scene: &Scene, on_step: &mut dyn FnMut(u64, u64)) -> Result<String> {
    let mut simulation = CheckedSimulation::new(scene, &Resources::default())?;
    let total = simulation.total_steps();
    history::record(&mut simulation, &mut |done| on_step(done, total))
}

/// Sweeps a band by the scene's own method. `on_decay` is told the decibels by which the energy has fallen, and is to.
pub fn sweep_in_time(
    scene: &Scene,
    ends: [&str; 2],
    points: usize,
    on_decay: &mut dyn FnMut(u64, u64),
) -> Result<PulseSpectrum> {
    let wavelengths = sweep::band(ends, points, scene.unit)?;
    PulseSweep::check_ends(scene, &Resources::default(), ends)?;
    let mut sweep = PulseSweep::new(scene, &Resources::default(), &wavelengths)?;
    let points = sweep.run(on_decay)?;
    Ok(PulseSpectrum { kind: sweep.kind(), points, notes: sweep.notes })
}

/// Measures what a scene's PML reflects. `None` if it has none, or does not ask for that.
pub fn pml_reflection(
    scene: &Scene,
    on_step: &mut dyn FnMut(u64, u64),
) -> Result<Option<Reading<PmlReflection>>> {
    Ok(pml_reflection::measure(&*CheckedSimulation::new(scene, &Resources::default())?, on_step))
}

pub fn solve_level(
    scene: &Scene,
    refine: Refine,
    value: f64,
    on_step: &mut dyn FnMut(u64, u64),
) -> Result<Option<String>> {
    Ok(Study::new(scene, &Resources::default(), refine)?.solve(value, on_step)?.to_json())
}

impl Analysis {
    /// Starts a convergence study, and returns the mesh sizes, time steps or degrees of its levels.
    pub fn begin_study(&mut self, scene: &Scene, refine: Refine) -> Result<Vec<f64>> {
        self.study.insert(Study::new(scene, &Resources::default(), refine)?).suggest()
    }

    pub fn study(&mut self) -> Result<&mut Study> {
        self.study.as_mut().ok_or_else(|| LabError::bug("no study has begun"))
    }

    pub fn level(
        &mut self,
        value: f64,
        solution: Option<String>,
        on_step: &mut dyn FnMut(u64, u64),
    ) -> Result<StudyResults> {
        let study = self.study()?;
        match solution.as_deref().and_then(Solution::from_json) {
            Some(solution) => study.take(value, solution)?,
            None => study.run(value, on_step)?,
        }
        Ok(StudyResults::of(study))
    }

    pub fn begin_sweep(
        &mut self,
        scene: &Scene,
        ends: [&str; 2],
        points: usize,
    ) -> Result<SweepPlan> {
        let wavelengths = sweep::band(ends, points, scene.unit)?;
        let sweep = self.sweep.insert(Sweep::new(scene, &Resources::default(), &wavelengths)?);
        sweep.check_ends(ends)?;
        let stretches = sweep.stretches().into_iter().map(Vec::from_iter).collect();
        Ok(SweepPlan { wavelengths, stretches, kind: sweep.kind(), notes: sweep.notes.clone() })
    }

    pub fn sweep_point(&mut self, place: usize) -> Result<sweep::Point> {
        self.sweep
            .as_mut()
            .map_or(Err(LabError::bug("no sweep has begun")), |sweep| sweep.point(place))
    }

    pub fn dispersion(&mut self, scene: &Scene, scale: Scale) -> Result<&mut Dispersion> {
        let key = scene.edited([
            edit!(method.courant = 1.0),
            edit!(method.dt = None),
            edit!(method.carrier = 0.0),
        ])?;
        let mut dispersion = match self.dispersions.iter().position(|(known, _)| *known == key) {
            Some(place) => self.dispersions.remove(place).1,
            None => Dispersion::new(scene, scale)?,
        };
        dispersion.set_step(scene, scale)?;
        self.dispersions.drain(..self.dispersions.len().saturating_sub(MAX_CACHED_DISPERSIONS));
        let place = self.dispersions.len();
        self.dispersions.push((key, dispersion));
        Ok(&mut self.dispersions[place].1)
    }

    pub fn stability(&mut self, scene: Scene) -> Result<&dyn Stability> {
        let known = self.stability.take().filter(|(known, _)| *known == scene);
        let entry = known.map_or_else(
            || stability::analyse(&scene, &Resources::default()).map(|new| (scene, new)),
            Ok,
        )?;
        Ok(&*self.stability.insert(entry).1)
    }
}
