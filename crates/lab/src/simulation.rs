//! A scene, running.

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_physics::{Component, Field, Formula};
use glam::DVec3;
use serde_json::json;
use web_time::Instant;

use crate::audit::{self, units, with_tried_offers};
use crate::domain::{Domain, Resources};
use crate::error::{Result, SceneError, brief};
use crate::fields::{Errors, Fields, Reference, check_finite};
use crate::measure::Monitor;
use crate::note::Note;
use crate::problem::{Problem, advice, capability, relaxing};
use crate::reading::Reading;
use crate::scene::{MethodName, Scene};
use crate::solvers::{self, Solver};
use crate::watchdog::{GAINING, Health, Watchdog};

const MOST_STEPS: f64 = 1e9;
/// Past this many, a run that is long only because of a number in SI units is refused.
const MOST_MISTAKEN_STEPS: f64 = 1e6;

/// The end time, and the step that lands on it.
pub(crate) fn time_step(scene: &Scene, domain: &Domain) -> Result<(f64, f64)> {
    let (end_time, unit_step) = (scene.end_time.unwrap_or(domain.size()), domain.unit_step());
    let steps = (end_time / scene.method.dt.unwrap_or(scene.method.courant * unit_step) - 1e-9)
        .ceil()
        .max(1.0);
    if !scene.method.is_timed() || steps <= MOST_MISTAKEN_STEPS {
        return Ok((end_time, end_time / steps));
    }
    if let Some(Note { key, text, fixes, .. }) =
        units::materials(scene).or(units::times(scene, unit_step).pop())
    {
        let message = format!("{text} As it stands, the run would take {} steps.", brief(steps));
        return Err(SceneError { fixes, ..SceneError::new(key, message) });
    }
    if steps > MOST_STEPS {
        let message =
            format!("reaching it would take {} steps, past the limit of 1e9", brief(steps));
        let shorter = crate::error::rounded(1e4 * unit_step, 1).min(domain.size());
        return Err(SceneError::new("end_time", message).offer(
            format!("End at t = {}, with the default step", brief(shorter)),
            json!({ "end_time": shorter, "method.dt": null, "method.courant": 0.5 }),
        ));
    }
    Ok((end_time, end_time / steps))
}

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
    incident: Option<Reference>,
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
        let mut solver = solvers::build(scene, &domain, &problem, dt)?;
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
        let mut simulation = Self {
            scene: scene.clone(),
            monitor: Monitor::new(scene, &domain, &problem, &fields, dt)?,
            incident: problem
                .incident
                .as_ref()
                .map(|(field, _)| Reference::new(field, &fields.0, &domain, None)),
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

    fn densest_cell(&mut self) -> usize {
        let density = self.solver.fields(self.time()).energy_density(&self.domain);
        (0..density.len()).max_by(|&a, &b| density[a].total_cmp(&density[b])).unwrap_or(0)
    }

    /// Whether a scheme that should only lose energy has gained some. The other methods keep a form of
    /// it that differs from the true one, and a scheme that is never stable has been warned of.
    fn has_gained(&mut self) -> bool {
        self.scene.method.name == MethodName::Fvtd
            && self.scene.sources.is_empty()
            && self.domain.layer.is_none()
            && advice::never_stable(&self.scene.method, self.courant).is_none()
            && self.energy() > GAINING * self.watchdog.given()
    }

    /// The step is at fault if the growth goes away when one step is taken in small parts.
    fn why_it_grows(&mut self) -> Note {
        let (method, courant) = (self.scene.method, self.courant);
        if let Some(note) = advice::never_stable(&method, courant) {
            return note;
        }
        let (t, growth) = (self.time(), self.watchdog.growth(self.steps));
        let from_stepping = (courant < 10.0)
            .then(|| self.solver.gain_from_stepping(t, (courant / 0.1).ceil() as usize))
            .flatten();
        if from_stepping.is_some_and(|gain| gain < 0.3 * growth) {
            let cell = self.origin.unwrap_or_else(|| self.densest_cell());
            advice::unstable_mesh(
                &method,
                courant,
                &self.domain.place(self.domain.cells.centre(cell)),
            )
        } else {
            advice::step_too_long(&method, courant)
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
        if let (Some(incident), Some((_, held_scattered))) =
            (&mut self.incident, &self.problem.incident)
            && scattered != *held_scattered
        {
            incident.add_to(&mut fields, if scattered { -1.0 } else { 1.0 }, t);
        }
        fields
    }

    pub fn energy(&mut self) -> f64 {
        // An energy that a scheme conserves stays flat even as the field blows up.
        if self.origin.is_some() {
            self.solver.size(self.time())
        } else {
            self.solver.energy(self.time())
        }
    }

    /// The exact solution, sampled like `fields`.
    pub fn reference(&mut self, fields: &Fields) -> Option<&mut Reference> {
        let exact = self.problem.exact.as_ref()?;
        let held = &fields.0[..self.solver.held()];
        Some(self.exact.get_or_insert_with(|| {
            Reference::new(&exact.field, held, &self.domain, exact.holds.as_deref())
        }))
    }

    /// The same, unless it means nothing: a mode has no size of its own, and a jump in a fixed
    /// potential stores infinite energy.
    pub fn meaningful_energy(&mut self) -> Option<f64> {
        (!self.is_modal() && self.solver.potential_jump().is_none()).then(|| self.energy())
    }

    /// The error of `fields`, the present whole field. For resonances, that of the selected wavenumber.
    pub fn error(&mut self, fields: &Fields) -> Option<Reading<Errors>> {
        if let Some(reason) = self.problem.unmeasured {
            return Some(Reading::withheld(format!("There is no error to read: {reason}.")));
        }
        let steady_from = self.problem.exact.as_ref().and_then(|exact| exact.steady_from);
        if let Some(from) = steady_from.filter(|&from| self.time() < from) {
            let reason = format!(
                "The error is against the steady state, which the wave cannot reach before {}.",
                self.scene.moment(from)
            );
            return Some(Reading::Waiting { so_far: None, reason });
        }
        self.errors(fields)
            .filter(|errors| errors.l2.is_finite())
            .map(|value| Reading::Ready { value })
    }

    /// The distance from the exact solution, whether or not the run should have reached it yet.
    pub fn errors(&mut self, fields: &Fields) -> Option<Errors> {
        if let Some(spectrum) = self.solver.spectrum() {
            let resonance = spectrum.resonances.get(self.scene.view.resonance - 1)?;
            return resonance
                .exact
                .map(|k| Errors::from_squares((resonance.wavenumber - k).powi(2), k * k));
        }
        let (t, exact) = (self.time(), self.problem.exact.as_ref()?);
        let is_everywhere = exact.holds.is_none() && self.domain.layer.is_none();
        let own = is_everywhere.then(|| self.solver.own_errors(&exact.field, t)).flatten();
        own.or_else(|| Some(self.reference(fields)?.errors(fields, t)))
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
    pub fn drop_pulse(&mut self, at: DVec3, height: f64) {
        if !self.scene.method.is_timed() {
            return;
        }
        let domain = &self.domain;
        let width = (2.0 * domain.cells.spacing(domain.measures[domain.nearest(at)]))
            .max(domain.size() / 25.0);
        let bump = move |p: DVec3| height * (-p.distance_squared(at) / (width * width)).exp();
        let field: Field = if domain.is_solid() {
            // A swirl about z, so that no charge is left behind.
            let swirl = |axis: usize| {
                Formula::of_place(move |p| 2.0 * bump(p) * DVec3::Z.cross(p - at)[axis] / width)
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
    like.0.iter().try_for_each(|values| {
        let places = domain.places(values.location);
        let sampled = field.sample_one(values.component, &places).values(t);
        check_finite(&format!("{key}.{}", values.component.name()), &sampled, |k| places[k], t)
    })
}
