//! From a scene to a simulation at time 0, or to the reason that there can be none.

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_physics::Field;
use curlscope_scene::{Result, Scene, SceneError};
use web_time::Instant;

use super::harmonic::STEPS_IN_PERIOD;
use super::{Moment, Simulation, time_step};
use crate::audit::with_tried_offers;
use crate::domain::{Domain, Resources};
use crate::fields::{Fields, Reference, check_finite};
use crate::measure::Monitor;
use crate::methods;
use crate::methods::support;
use crate::problem::{Problem, relaxing};
use crate::solver::AnySolver;
use crate::watchdog::Watchdog;

/// A solver's two energies at the start.
struct Start {
    energy: f64,
    /// The one that is never negative.
    size: f64,
}

impl Simulation {
    /// With the mesh adapted as far as the scene asks.
    pub fn new(scene: &Scene, resources: &Resources) -> Result<Self> {
        let mut simulation = Self::unadapted(scene, resources)?;
        while simulation.refine()? {}
        Ok(simulation)
    }

    /// On the mesh that any adapting starts from.
    pub fn unadapted(scene: &Scene, resources: &Resources) -> Result<Self> {
        let domain = support::check_scene(scene)
            .and_then(|()| Domain::new(scene, resources))
            .map_err(|error| with_tried_offers(scene, resources, error))?;
        Self::on(scene, Rc::new(domain))
    }

    /// On a domain already made for this scene, or for one that [`Domain::is_shared`] with it.
    pub fn on(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        Self::set_up(scene, domain.clone())
            .map_err(|error| with_tried_offers(scene, &domain.resources, error))
    }

    /// The same, but a refusal's offers are left untried.
    pub(crate) fn set_up(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        Self::set_up_after(None, scene, domain)
    }

    /// The next round of adapting.
    pub(super) fn on_refined(&self, domain: Rc<Domain>) -> Result<Self> {
        Self::set_up_after(Some(&self.solver), &self.scene, domain.clone())
            .map_err(|error| with_tried_offers(&self.scene, &domain.resources, error))
    }

    fn set_up_after(before: Option<&AnySolver>, scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        let started = Instant::now();
        let scene = &methods::as_solved(scene);
        support::check_scene(scene)?;
        support::check_domain(scene, &domain)?;
        let (end_time, mut dt) = time_step(scene, &domain)?;

        let mut problem = Problem::new(scene, &domain)?;
        if let Some(signal) = problem.signal.filter(|_| methods::is_harmonic(scene)) {
            dt = signal.wavelength / STEPS_IN_PERIOD;
        }
        let relaxing_energy = relaxing::add_impulse(&domain, &mut problem, dt);
        let mut solver = match before {
            Some(AnySolver::Resonance(before)) => {
                AnySolver::Resonance(before.next_round(scene, domain.clone(), &problem.setup)?)
            }
            _ => methods::of(&scene.method).build(scene, domain.clone(), &problem.setup, dt)?,
        };
        let start = match &mut solver {
            AnySolver::Wave(solver) => {
                solver.add(&relaxing::outside_conductors(&domain, &problem.initial, dt), 0.0);
                Start { energy: solver.energy(0.0), size: solver.size(0.0) }
            }
            AnySolver::Harmonic(_) => Start { energy: 0.0, size: 0.0 },
            AnySolver::Potential(solver) => {
                let energy = solver.stored_energy();
                Start { energy, size: energy }
            }
            AnySolver::Resonance(solver) => {
                solver.select(scene.view.resonance - 1);
                let size = solver.fields(0.0).energy(&domain);
                Start { energy: size, size }
            }
        };

        let fields = solver.common().fields(0.0);
        if !(start.size + relaxing_energy).is_finite() {
            let key = if scene.initial.is_some() { "initial" } else { "exact" };
            check_formulas(key, &problem.initial, &fields, &domain, 0.0)?;
            return Err(SceneError::new("initial", "the starting field is not finite everywhere"));
        }
        let monitor = Monitor::new(scene, &domain, &problem, &fields, dt)?;
        if let Some(exact) = problem.exact.as_ref().filter(|_| scene.exact.is_some()) {
            let t = if solver.as_wave().is_some() { end_time } else { 0.0 };
            check_formulas("exact", &exact.field, &fields, &domain, t)?;
        }

        let mut watchdog = Watchdog::new(&domain, &problem);
        watchdog.allow(start.size + relaxing_energy);
        let sampled = |field: &Field| Reference::new(field, fields.parts(), &domain, None);
        let illumination = problem.incident.as_ref();
        let mut simulation = Self {
            scene: scene.clone(),
            round: None,
            harmonic: None,
            incident: illumination.map(|own| sampled(&own.wave)),
            left_out: illumination.and_then(|own| own.left_out.as_ref()).map(sampled),
            exact: None,
            unknowns: solver.common().unknowns(),
            start_energy: start.energy + relaxing_energy,
            start_peak: fields.peak(),
            courant: dt / domain.unit_step(),
            steps: 0,
            epoch: Moment::default(),
            blow_up: None,
            gain: None,
            origin: None,
            notes: OnceCell::new(),
            domain,
            problem,
            solver,
            monitor,
            dt,
            end_time,
            watchdog,
            setup_seconds: 0.0,
        };
        simulation.find_means()?;
        simulation.round = scene.mesh.adapt.map(|adapt| simulation.mark(adapt)).transpose()?;
        simulation.setup_seconds = started.elapsed().as_secs_f64();
        Ok(simulation)
    }
}

fn check_formulas(key: &str, field: &Field, like: &Fields, domain: &Domain, t: f64) -> Result<()> {
    like.parts().iter().try_for_each(|part| {
        let places = domain.places(part.map.location);
        let sampled = field.sample_one(part.component, &places).values(t);
        check_finite(&format!("{key}.{}", part.component.name()), &sampled, |k| places[k], t)
    })
}
