//! From a scene and its mesh to a simulation at time 0.

use std::rc::Rc;

use curlscope_model::domain::Domain;
use curlscope_model::fields::{Fields, check_finite};
use curlscope_model::problem::{Problem, relaxation};
use curlscope_physics::Field;
use curlscope_scene::{LabError, Result, Scene};
use curlscope_solvers as solvers;
use curlscope_solvers::solver::Solver;
use curlscope_solvers::{check_domain, check_scene};
use web_time::Instant;

use crate::clock::Clock;
use crate::energy_bound::EnergyBound;
use crate::incident::IncidentField;
use crate::instability::InstabilityMonitor;
use crate::marking::mark;
use crate::monitor::Monitor;
use crate::phasors::measure_steady_state;
use crate::steady_state::STEPS_IN_PERIOD;
use crate::time_loop::Simulation;
use crate::time_step::time_step;

/// Builds the problem and the solver. An error's suggested fixes have not been verified.
pub fn set_up(scene: &Scene, domain: Rc<Domain>) -> Result<Simulation> {
    set_up_with_progress(scene, domain, &mut |_| {})
}

/// As [`set_up`]. `progress` is told how much of a long solve is done, from 0 to 1.
pub fn set_up_with_progress(
    scene: &Scene,
    domain: Rc<Domain>,
    progress: &mut dyn FnMut(f64),
) -> Result<Simulation> {
    set_up_after(None, scene, domain, progress)
}

/// `coarser` is the solver of the previous round, if the mesh is being adapted.
pub(crate) fn set_up_after(
    coarser: Option<&dyn Solver>,
    scene: &Scene,
    domain: Rc<Domain>,
    progress: &mut dyn FnMut(f64),
) -> Result<Simulation> {
    let started = Instant::now();
    let scene = &solvers::as_solved(scene);
    check_scene(scene)?;
    check_domain(scene, &domain)?;
    let method = solvers::of(&scene.method);
    let capabilities = method.capabilities();

    let (end_time, mut dt) = time_step(scene, &domain)?;
    let mut problem = Problem::new(scene, &domain)?;
    if let Some(signal) = problem.signal.filter(|_| capabilities.phasors) {
        dt = signal.wavelength / STEPS_IN_PERIOD;
    }
    let relaxing_energy = relaxation::add_impulse(&domain, &mut problem, dt);
    let mut solver =
        match coarser.and_then(|solver| solver.on_refined_mesh(scene, &domain, &problem.setup)) {
            Some(solver) => solver?,
            None => method.build(scene, domain.clone(), &problem.setup, dt, progress)?,
        };
    if let Some(solver) = solver.as_time_stepping() {
        solver.add(&relaxation::outside_conductors(&domain, &problem.initial, dt), 0.0);
    }
    if let Some(solver) = solver.as_eigenmodes_mut() {
        solver.select(scene.view.resonance - 1);
    }

    let fields = solver.fields(0.0);
    let [energy, positive_energy] =
        initial_energies(&mut *solver, &fields, &domain).map(|energy| energy + relaxing_energy);
    if !positive_energy.is_finite() {
        let key = if scene.initial.is_some() { "initial" } else { "exact" };
        check_formulas(key, &problem.initial, &fields, &domain, 0.0)?;
        return Err(LabError::new("initial", "the starting field is not finite everywhere"));
    }
    let monitor = Monitor::new(scene, &domain, &problem, &fields, dt)?;
    if let Some(exact) = problem.exact.as_ref().filter(|_| scene.exact.is_some()) {
        let t = if capabilities.time_stepping { end_time } else { 0.0 };
        check_formulas("exact", &exact.field, &fields, &domain, t)?;
    }
    let mut energy_bound = EnergyBound::new(scene, &domain, &problem);
    energy_bound.allow(positive_energy);
    if has_field_in_pml(&fields, &domain, positive_energy) {
        energy_bound.loosen();
    }

    let mut simulation = Simulation {
        scene: scene.clone(),
        clock: Clock::new(dt, domain.unit_courant_step(), end_time),
        incident: IncidentField::new(problem.incident.as_ref(), &fields, &domain),
        instability: InstabilityMonitor::new(energy_bound),
        unknowns: solver.unknowns(),
        first_unknowns: solver.unknowns(),
        start_energy: energy,
        start_peak: fields.peak(),
        is_recording: true,
        exact: None,
        round: None,
        steady_state: None,
        pml_return: None,
        earlier_moment: None,
        setup_seconds: 0.0,
        capabilities,
        domain,
        problem,
        solver,
        monitor,
    };
    measure_steady_state(&mut simulation)?;
    simulation.round = scene.mesh.adapt.map(|adapt| mark(&simulation, adapt)).transpose()?;
    simulation.setup_seconds = started.elapsed().as_secs_f64();
    Ok(simulation)
}

/// Whether the PML starts with more than a thousandth of the energy.
fn has_field_in_pml(fields: &Fields, domain: &Domain, energy: f64) -> bool {
    domain.pml.is_some() && energy > 0.0 && {
        let densities = fields.energy_density(domain);
        let in_pml = (0..densities.len()).filter(|&cell| domain.in_pml(domain.cells.centre(cell)));
        in_pml.map(|cell| densities[cell] * domain.measures[cell]).sum::<f64>() > 1e-3 * energy
    }
}

/// The energy that the scheme conserves, and the one that is never negative. They differ only in time stepping.
fn initial_energies(solver: &mut dyn Solver, fields: &Fields, domain: &Domain) -> [f64; 2] {
    if let Some(solver) = solver.as_time_stepping() {
        [solver.energy(0.0), solver.positive_energy(0.0)]
    } else if let Some(solver) = solver.as_electrostatics() {
        [solver.stored_energy(); 2]
    } else if solver.as_eigenmodes().is_some() {
        [fields.energy(domain); 2]
    } else {
        [0.0; 2]
    }
}

fn check_formulas(key: &str, field: &Field, like: &Fields, domain: &Domain, t: f64) -> Result<()> {
    like.parts().iter().try_for_each(|part| {
        let places = domain.places(part.map.location);
        let sampled = field.sample_one(part.component, &places).values(t);
        check_finite(&format!("{key}.{}", part.component.name()), &sampled, |k| places[k], t)
    })
}
