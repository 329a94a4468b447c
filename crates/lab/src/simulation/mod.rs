//! A scene, running.

mod error;
mod growth;
mod step;

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_physics::{Component, Field, Formula};
use curlscope_scene::{MethodName, Result, Scene, SceneError};
use nalgebra::Vector3;
use web_time::Instant;

pub(crate) use self::step::time_step;
use crate::audit::{self, with_tried_offers};
use crate::domain::{Domain, Resources};
use crate::fields::{Fields, Reference, check_finite};
use crate::measure::Monitor;
use crate::note::Note;
use crate::problem::{Problem, capability, relaxing};
use crate::solver::{self, Solver};
use crate::watchdog::{Health, Watchdog};

pub struct Simulation {
    pub scene: Scene,
    pub domain: Rc<Domain>,
    pub problem: Problem,
    pub solver: Box<dyn Solver>,
    pub monitor: Monitor,
    pub dt: f64,
    /// That of `dt` itself, which is shortened so that whole steps land on the end time.
    pub courant: f64,
    pub end_time: f64,
    pub steps: u64,
    pub start_energy: f64,
    pub setup_seconds: f64,
    /// Why it blew up, if it has.
    pub blow_up: Option<Note>,
    /// Why its energy has risen with nothing to feed it, if it has.
    pub gain: Option<Note>,
    /// The cell where the energy was densest when it first outgrew its bound.
    pub origin: Option<usize>,
    /// The time and step at which `dt` took effect.
    epoch: (f64, u64),
    watchdog: Watchdog,
    exact: Option<Reference>,
    /// The plane wave, and what the solver's field lacks of the whole one.
    incident: Option<Reference>,
    left_out: Option<Reference>,
    notes: OnceCell<Vec<Note>>,
}

impl Simulation {
    pub fn new(scene: &Scene, resources: &Resources) -> Result<Self> {
        let domain = capability::check_scene(scene).and_then(|()| Domain::new(scene, resources));
        Self::on(
            scene,
            Rc::new(domain.map_err(|error| with_tried_offers(scene, resources, error))?),
        )
    }

    /// On a domain already made for this scene, or for one that [`Domain::is_shared`] with it.
    pub fn on(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        Self::set_up(scene, domain.clone())
            .map_err(|error| with_tried_offers(scene, &domain.resources, error))
    }

    /// The same, but a refusal's offers are left untried.
    pub(crate) fn set_up(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        let started = Instant::now();
        capability::check_scene(scene)?;
        capability::check_domain(scene, &domain)?;
        let (end_time, dt) = time_step(scene, &domain)?;

        let mut problem = Problem::new(scene, &domain)?;
        let relaxing_energy = relaxing::add_impulse(&domain, &mut problem, dt);
        let mut solver = solver::build(scene, &domain, &problem, dt)?;
        solver.select(scene.view.resonance - 1);
        solver.add(&relaxing::outside_conductors(&domain, &problem.initial, dt), 0.0);
        let fields = solver.fields(0.0);
        let start_energy = solver.size(0.0) + relaxing_energy;
        if !start_energy.is_finite() {
            check_formulas(
                if scene.initial.is_some() { "initial" } else { "exact" },
                &problem.initial,
                &fields,
                &domain,
                0.0,
            )?;
            return Err(SceneError::new("initial", "the starting field is not finite everywhere"));
        }
        let mut watchdog = Watchdog::new(&domain, &problem);
        watchdog.allow(start_energy);
        let sampled = |field: &Field| Reference::new(field, fields.parts(), &domain, None);
        let illumination = problem.incident.as_ref();
        let mut simulation = Self {
            scene: scene.clone(),
            monitor: Monitor::new(scene, &domain, &problem, &fields, dt)?,
            incident: illumination.map(|own| sampled(&own.wave)),
            left_out: illumination.and_then(|own| own.left_out.as_ref()).map(sampled),
            exact: None,
            start_energy: solver.energy(0.0) + relaxing_energy,
            setup_seconds: 0.0,
            courant: dt / domain.unit_step(),
            steps: 0,
            epoch: (0.0, 0),
            blow_up: None,
            gain: None,
            origin: None,
            notes: OnceCell::new(),
            domain,
            problem,
            solver,
            dt,
            end_time,
            watchdog,
        };
        if let Some(exact) = simulation.problem.exact.as_ref().filter(|_| scene.exact.is_some()) {
            check_formulas(
                "exact",
                &exact.field,
                &fields,
                &simulation.domain,
                if scene.method.is_timed() { end_time } else { 0.0 },
            )?;
        }
        simulation.setup_seconds = started.elapsed().as_secs_f64();
        Ok(simulation)
    }

    /// What should be known before the run, with the warnings first.
    pub fn notes(&self) -> &[Note] {
        self.notes.get_or_init(|| audit::notes(self))
    }

    pub(crate) fn forget_notes(&mut self) {
        self.notes.take();
    }

    /// Carries on from where a run of the same problem, mesh and method has got to, if it can.
    pub fn continue_from(&mut self, other: &mut Self) -> bool {
        let t = other.time();
        if other.blow_up.is_some()
            || other.origin.is_some()
            || !self.solver.continue_from(&mut *other.solver, t)
        {
            return false;
        }
        if other.problem.exact.is_none() {
            self.problem.exact = None;
        }
        (self.steps, self.epoch) = (other.steps, (t, other.steps));
        (self.watchdog, self.start_energy) = (other.watchdog.clone(), other.start_energy);
        true
    }

    pub fn time(&self) -> f64 {
        let time = self.epoch.0 + (self.steps - self.epoch.1) as f64 * self.dt;
        if (time - self.end_time).abs() < 1e-9 * self.dt { self.end_time } else { time }
    }

    /// The steps from the start to the end time.
    pub fn total_steps(&self) -> u64 {
        if self.scene.method.is_timed() { (self.end_time / self.dt).round() as u64 } else { 0 }
    }

    pub fn step(&mut self) {
        if self.blow_up.is_some() || !self.scene.method.is_timed() {
            return;
        }
        self.solver.step(self.time());
        self.steps += 1;
        let t = self.time();
        if self.watchdog.is_due(self.steps) || t == self.end_time {
            let health =
                self.watchdog.look(self.steps, self.solver.size(t), self.solver.peak_current(), t);
            if health >= Health::Gaining && self.gain.is_none() && self.has_gained() {
                let cause = self.why_it_grows();
                self.gain = Some(Note {
                    text: format!("The energy is rising, with nothing to feed it. {}", cause.text),
                    ..cause
                });
            }
            if health >= Health::Growing && self.origin.is_none() {
                self.origin = Some(self.densest_cell());
            }
            if health == Health::Blown {
                self.blow_up = Some(self.why_it_grows());
            }
        }
        if self.monitor.is_due(self.steps) {
            let fields = self.fields(false);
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

    /// The whole field, or what is left of it without the incident plane wave.
    pub fn fields(&mut self, scattered: bool) -> Fields {
        let t = self.time();
        let mut fields = self.solver.fields(t);
        if let Some(left_out) = &mut self.left_out {
            left_out.add_to(&mut fields, 1.0, t);
        }
        if let Some(incident) = self.incident.as_mut().filter(|_| scattered) {
            incident.add_to(&mut fields, -1.0, t);
        }
        fields
    }

    pub fn energy(&mut self) -> f64 {
        // An energy that a scheme conserves stays flat even as the field blows up.
        if self.origin.is_some() {
            self.solver.size(self.time())
        } else if self.problem.incident.as_ref().is_some_and(|own| own.has_shelter) {
            // The solver's own field is then neither the whole one nor the scattered one.
            let density = self.fields(true).energy_density(&self.domain);
            density.iter().zip(&self.domain.measures).map(|(density, area)| density * area).sum()
        } else {
            self.solver.energy(self.time())
        }
    }

    /// The same, unless it means nothing: a mode has no size of its own, and a jump in a fixed
    /// potential stores infinite energy.
    pub fn meaningful_energy(&mut self) -> Option<f64> {
        (!self.is_modal() && self.solver.potential_jump().is_none()).then(|| self.energy())
    }

    /// The largest |div B|.
    pub fn div_b(&mut self) -> Option<f64> {
        Some(
            self.solver
                .divergence(self.time())?
                .into_iter()
                .fold(0.0, |most, value| value.abs().max(most)),
        )
    }

    /// Adds a Gaussian bump of the scalar field. The exact solution then no longer applies.
    pub fn drop_pulse(&mut self, at: Vector3<f64>, height: f64) {
        if !self.scene.method.is_timed() {
            return;
        }
        let domain = &self.domain;
        let width = (2.0 * domain.cells.spacing(domain.measures[domain.nearest(at)]))
            .max(domain.size() / 25.0);
        let bump =
            move |p: Vector3<f64>| height * (-(p - at).norm_squared() / (width * width)).exp();
        let field: Field = if domain.is_solid() {
            // A swirl about z, so that no charge is left behind.
            let swirl = |axis: usize| {
                Formula::of_place(move |p| {
                    2.0 * bump(p) * Vector3::z().cross(&(p - at))[axis] / width
                })
            };
            [(Component::Hx, swirl(0)), (Component::Hy, swirl(1))].into_iter().collect()
        } else {
            [(self.scene.polarisation.scalar(), Formula::of_place(bump))].into_iter().collect()
        };
        let t = self.time();
        self.solver.add(&relaxing::outside_conductors(&self.domain, &field, self.dt), t);
        self.watchdog.allow(self.solver.size(t));
        self.problem.exact = None;
        self.monitor.disturb();
    }

    pub fn is_modal(&self) -> bool {
        self.scene.method.name == MethodName::Modes
    }
}

fn check_formulas(key: &str, field: &Field, like: &Fields, domain: &Domain, t: f64) -> Result<()> {
    like.parts().iter().try_for_each(|part| {
        let places = domain.places(part.map.location);
        let sampled = field.sample_one(part.component, &places).values(t);
        check_finite(&format!("{key}.{}", part.component.name()), &sampled, |k| places[k], t)
    })
}
