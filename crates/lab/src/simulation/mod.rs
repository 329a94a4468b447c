//! A scene, running.

mod advice;
mod estimate;
mod growth;
mod harmonic;
mod maps;
mod readings;
mod rounds;
mod set_up;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_physics::{Component, Field, Formula};
use curlscope_scene::{Result, Scene};
use curlscope_sparse::{Matrix, Pencil};
use nalgebra::Vector3;

pub use self::estimate::ErrorEstimate;
use self::harmonic::Harmonic;
pub use self::rounds::{Round, Stop};
pub(crate) use self::step::time_step;
use crate::domain::Domain;
use crate::fields::{Fields, Reference};
use crate::inspect::Inspection;
use crate::measure::Monitor;
use crate::note::Note;
use crate::problem::{Problem, relaxing};
use crate::solver::{AnySolver, Form};
use crate::watchdog::Watchdog;
use crate::{audit, methods};

pub struct Simulation {
    scene: Scene,
    domain: Rc<Domain>,
    problem: Problem,
    solver: AnySolver,
    unknowns: usize,
    monitor: Monitor,
    dt: f64,
    courant: f64,
    end_time: f64,
    steps: u64,
    /// When `dt` took effect.
    epoch: Moment,
    start_energy: f64,
    start_peak: f64,
    setup_seconds: f64,
    watchdog: Watchdog,
    blow_up: Option<Note>,
    gain: Option<Note>,
    /// The cell where the energy was densest when it first outgrew its bound.
    origin: Option<usize>,
    exact: Option<Reference>,
    /// The plane wave.
    incident: Option<Reference>,
    /// What the solver's field lacks of the whole one.
    left_out: Option<Reference>,
    notes: OnceCell<Vec<Note>>,
    /// If the scene adapts its mesh.
    round: Option<Round>,
    /// If it is solved at one frequency.
    harmonic: Option<Harmonic>,
}

#[derive(Default)]
struct Moment {
    time: f64,
    steps: u64,
}

/// A scene that differs from a run's own only in how it is shown or measured, checked and ready.
pub struct Restyling {
    scene: Scene,
    monitor: Monitor,
}

impl Simulation {
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn domain(&self) -> &Rc<Domain> {
        &self.domain
    }

    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns
    }

    pub fn is_timed(&self) -> bool {
        matches!(self.solver, AnySolver::Wave(_))
    }

    pub fn dt(&self) -> f64 {
        self.dt
    }

    /// That of `dt` itself, which is shortened so that whole steps land on the end time.
    pub fn courant(&self) -> f64 {
        self.courant
    }

    pub fn end_time(&self) -> f64 {
        self.end_time
    }

    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The steps from the start to the end time.
    pub fn total_steps(&self) -> u64 {
        if self.is_timed() { (self.end_time / self.dt).round() as u64 } else { 0 }
    }

    pub fn time(&self) -> f64 {
        let time = self.epoch.time + (self.steps - self.epoch.steps) as f64 * self.dt;
        if (time - self.end_time).abs() < 1e-9 * self.dt { self.end_time } else { time }
    }

    pub fn setup_seconds(&self) -> f64 {
        self.setup_seconds
    }

    /// What should be known before the run, with the warnings first.
    pub fn notes(&self) -> &[Note] {
        self.notes.get_or_init(|| audit::notes(self))
    }

    pub(crate) fn solvers_warning(&self) -> Option<Note> {
        let AnySolver::Harmonic(solver) = &self.solver else { return None };
        solver.warning()
    }

    /// The whole field.
    pub fn fields(&mut self) -> Fields {
        let t = self.time();
        let mut fields = self.solver.common().fields(t);
        if let Some(left_out) = &mut self.left_out {
            left_out.add_to(&mut fields, 1.0, t);
        }
        fields
    }

    /// What is left of it without any incident plane wave.
    pub fn scattered_fields(&mut self) -> Fields {
        let t = self.time();
        let mut fields = self.fields();
        if let Some(incident) = &mut self.incident {
            incident.add_to(&mut fields, -1.0, t);
        }
        fields
    }

    pub fn inspect(&mut self, cell: usize) -> Inspection {
        let t = self.time();
        self.solver.common().inspect(t, cell)
    }

    /// The method's matrices by name, the system's first.
    pub fn matrices(&mut self) -> Vec<(&'static str, Matrix)> {
        self.solver.common().matrices()
    }

    /// The lossless problem in space, for a method that is of second order in time.
    pub fn pencil(&mut self) -> Option<Pencil> {
        match self.solver.as_wave()?.form() {
            Form::SecondOrder(solver) => Some(solver.pencil()),
            Form::FirstOrder(_) => None,
        }
    }

    /// Does nothing after a blow-up, or for a static method.
    pub fn step(&mut self) {
        let before = self.time();
        let Some(solver) = self.solver.as_wave().filter(|_| self.blow_up.is_none()) else { return };
        solver.step(before);
        self.steps += 1;

        let t = self.time();
        if self.watchdog.is_due(self.steps) || t == self.end_time {
            self.look_for_growth();
        }
        if self.monitor.is_due(self.steps) {
            let fields = self.fields();
            self.monitor.record(&self.domain, &fields, t);
        }
    }

    /// Steps to the end time, telling `progress` the steps done.
    pub fn run(&mut self, progress: &mut dyn FnMut(u64)) {
        while self.steps < self.total_steps() && self.blow_up.is_none() {
            self.step();
            progress(self.steps);
        }
    }

    /// Carries on from where a run of the same problem, mesh and method has got to, if it can.
    pub fn continue_from(&mut self, other: &mut Self) -> bool {
        let time = other.time();
        let (Some(solver), Some(others)) = (self.solver.as_wave(), other.solver.as_wave()) else {
            return false;
        };
        let has_grown = other.blow_up.is_some() || other.origin.is_some();
        if has_grown || !solver.continue_from(others, time) {
            return false;
        }
        if other.problem.exact.is_none() {
            self.problem.exact = None;
        }
        self.steps = other.steps;
        self.epoch = Moment { time, steps: other.steps };
        self.watchdog = other.watchdog.clone();
        self.start_energy = other.start_energy;
        self.start_peak = other.start_peak;
        true
    }

    /// The part of [`Self::restyle`] that can be refused. It changes nothing.
    pub fn restyling(&mut self, scene: &Scene) -> Result<Restyling> {
        let scene = &methods::as_solved(scene);
        let t = self.time();
        let fields = self.solver.common().fields(t);
        let monitor = Monitor::new(scene, &self.domain, &self.problem, &fields, self.dt)?;
        Ok(Restyling { scene: scene.clone(), monitor })
    }

    pub fn restyle(&mut self, Restyling { scene, mut monitor }: Restyling) {
        monitor.inherit(&mut self.monitor);
        if let AnySolver::Resonance(solver) = &mut self.solver {
            solver.select(scene.view.resonance - 1);
        }
        if scene.probes != self.scene.probes || scene.unit != self.scene.unit {
            self.notes.take();
        }
        self.scene = scene;
        self.monitor = monitor;
    }

    /// Adds a Gaussian bump of the scalar field. The exact solution then no longer applies.
    pub fn drop_pulse(&mut self, at: Vector3<f64>, height: f64) {
        let t = self.time();
        let Some(solver) = self.solver.as_wave() else { return };
        let field = pulse(&self.scene, &self.domain, at, height);
        solver.add(&relaxing::outside_conductors(&self.domain, &field, self.dt), t);
        self.watchdog.allow(solver.size(t));
        self.problem.exact = None;
        self.monitor.disturb();
    }
}

fn pulse(scene: &Scene, domain: &Domain, at: Vector3<f64>, height: f64) -> Field {
    let width = (2.0 * domain.detail(domain.nearest(at))).max(domain.size() / 25.0);
    let bump = move |p: Vector3<f64>| height * (-(p - at).norm_squared() / (width * width)).exp();
    if domain.is_solid() {
        // A swirl about z, so that no charge is left behind.
        let swirl = |axis: usize| {
            Formula::of_place(move |p| 2.0 * bump(p) * Vector3::z().cross(&(p - at))[axis] / width)
        };
        [(Component::Hx, swirl(0)), (Component::Hy, swirl(1))].into_iter().collect()
    } else {
        [(scene.polarisation.scalar(), Formula::of_place(bump))].into_iter().collect()
    }
}
