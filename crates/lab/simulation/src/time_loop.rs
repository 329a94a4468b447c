//! A scene that is running: its state, and the time loop.

use crate::monitor::Due;
use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fields::{Fields, ReferenceField};
use curlscope_model::problem::{Problem, relaxation};
use curlscope_physics::{Component, Field, Formula};
use curlscope_scene::{Result, Scene};
use curlscope_solvers as solvers;
use curlscope_solvers::inspect::Inspection;
use curlscope_solvers::solver::{Capabilities, Solver};
use nalgebra::Vector3;

use crate::clock::Clock;
use crate::incident::IncidentField;
use crate::instability::{InstabilityMonitor, RunState};
use crate::monitor::Monitor;
use crate::pml_return::{self, Moment};
use crate::round::Round;
use crate::steady_state::SteadyState;

/// A whole number, so that every measurement of the PML's return is at the same phase.
const PERIODS_BETWEEN_PML_CHECKS: f64 = 4.0;

/// A solver with the problem that it solves, its clock, and what is recorded as it runs.
///
/// It holds state and advances it. Everything that is computed from that state is a function elsewhere in
/// this crate.
pub struct Simulation {
    pub(crate) scene: Scene,
    pub(crate) domain: Rc<Domain>,
    pub(crate) problem: Problem,
    pub(crate) solver: Box<dyn Solver>,
    pub(crate) capabilities: Capabilities,
    pub(crate) unknowns: usize,
    /// The unknowns of the mesh that any adapting started from.
    pub(crate) first_unknowns: usize,
    pub(crate) clock: Clock,
    pub(crate) monitor: Monitor,
    pub(crate) is_recording: bool,
    pub(crate) instability: InstabilityMonitor,
    pub(crate) incident: IncidentField,
    /// The exact solution, sampled when it is first needed.
    pub(crate) exact: Option<ReferenceField>,
    pub(crate) start_energy: f64,
    pub(crate) start_peak: f64,
    pub(crate) setup_seconds: f64,
    /// The current round, if the scene adapts its mesh.
    pub(crate) round: Option<Round>,
    /// The steady state, if the scene is solved at one frequency.
    pub(crate) steady_state: Option<SteadyState>,
    /// The share of a steady wave that the PML sends back, when that was last measured.
    pub(crate) pml_return: Option<f64>,
    /// The field from a quarter of a period before the PML's return is next measured.
    pub(crate) earlier_moment: Option<Moment>,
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

    pub fn solver(&self) -> &dyn Solver {
        &*self.solver
    }

    pub fn solver_mut(&mut self) -> &mut dyn Solver {
        &mut *self.solver
    }

    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }

    pub fn unknowns(&self) -> usize {
        self.unknowns
    }

    pub fn is_time_domain(&self) -> bool {
        self.capabilities.time_stepping
    }

    pub fn is_frequency_domain(&self) -> bool {
        self.capabilities.phasors
    }

    pub fn dt(&self) -> f64 {
        self.clock.dt
    }

    /// The Courant number of `dt` itself, which is shortened so that whole steps land on the end time.
    pub fn courant(&self) -> f64 {
        self.clock.courant
    }

    pub fn end_time(&self) -> f64 {
        self.clock.end_time
    }

    pub fn steps(&self) -> u64 {
        self.clock.steps
    }

    /// The steps from the start to the end time.
    pub fn total_steps(&self) -> u64 {
        if self.is_time_domain() { (self.end_time() / self.dt()).round() as u64 } else { 0 }
    }

    pub fn time(&self) -> f64 {
        self.clock.time()
    }

    pub fn setup_seconds(&self) -> f64 {
        self.setup_seconds
    }

    /// The largest magnitude of any component at time 0.
    pub fn start_peak(&self) -> f64 {
        self.start_peak
    }

    pub fn start_energy(&self) -> f64 {
        self.start_energy
    }

    /// The current round, if the scene adapts its mesh.
    pub fn round(&self) -> Option<&Round> {
        self.round.as_ref()
    }

    /// Why the run blew up, if it has.
    pub fn blow_up(&self) -> Option<&Note> {
        self.instability.blow_up.as_ref()
    }

    /// Why the energy has risen with nothing to feed it, if it has.
    pub fn gain(&self) -> Option<&Note> {
        self.instability.gain.as_ref()
    }

    /// The share of a steady wave that the PML sends back, once there is such a wave.
    pub fn pml_return(&self) -> Option<f64> {
        self.pml_return
    }

    /// A warning, if the PML sends back enough to mislead.
    pub fn pml_warning(&self) -> Option<Note> {
        pml_return::warning(self.pml_return?, &self.scene)
    }

    /// Where the energy was densest when it first outgrew its bound.
    pub fn origin(&self) -> Option<Vector3<f64>> {
        self.instability.origin.map(|cell| self.domain.cells.centre(cell))
    }

    /// The total field at time 0 and a quarter of a period on, if the scene is solved at one frequency.
    pub fn phasor_parts(&self) -> Option<&[Fields; 2]> {
        self.steady_state.as_ref().map(|steady_state| &steady_state.parts)
    }

    /// The total field now. Outside a TF/SF boundary it is the scattered field, as FDTD holds that.
    pub fn fields(&mut self) -> Fields {
        self.fields_at(self.time())
    }

    /// The total field less any incident plane wave.
    pub fn scattered_fields(&mut self) -> Fields {
        self.scattered_fields_at(self.time())
    }

    /// Only a solver at one frequency knows its field at any time but the present.
    pub(crate) fn fields_at(&mut self, t: f64) -> Fields {
        self.incident.total(self.solver.fields(t), t)
    }

    pub(crate) fn scattered_fields_at(&mut self, t: f64) -> Fields {
        self.united_fields(t, false).unwrap_or_else(|| {
            let total = self.fields_at(t);
            self.incident.scattered(total, t)
        })
    }

    /// The total field now, on both sides of any TF/SF boundary.
    pub fn total_fields(&mut self) -> Fields {
        self.total_fields_at(self.time())
    }

    pub(crate) fn total_fields_at(&mut self, t: f64) -> Fields {
        self.united_fields(t, true).unwrap_or_else(|| self.fields_at(t))
    }

    fn united_fields(&mut self, t: f64, is_total: bool) -> Option<Fields> {
        self.problem.setup.total_field.as_ref()?;
        self.solver.united_fields(t, is_total)
    }

    /// Stops recording probes, averages and the PML's return, for a run that is read in some other way.
    pub fn stop_recording(&mut self) {
        self.is_recording = false;
    }

    /// Gives the monitor whatever is due after this step.
    fn record(&mut self) {
        let (t, steps) = (self.time(), self.steps());
        let due = self.monitor.due(steps);
        let is_read =
            due.probes && self.monitor.record_probes_alone(&self.domain, &*self.solver, t);
        let due = Due { probes: due.probes && !is_read, ..due };
        if due != Due::default() {
            let fields = self.fields();
            let scattered = due.averages.then(|| self.united_fields(t, false)).flatten();
            self.monitor.record(&self.domain, due, (&fields, scattered.as_ref()), t);
        }
    }

    /// The exact solution, sampled where `fields` are held.
    pub fn reference(&mut self, fields: &Fields) -> Option<&mut ReferenceField> {
        let exact = self.problem.exact.as_ref()?;
        Some(self.exact.get_or_insert_with(|| {
            ReferenceField::new(&exact.field, fields.solved(), &self.domain, exact.holds.as_deref())
        }))
    }

    /// The solver's own numbers in one cell.
    pub fn inspect(&mut self, cell: usize) -> Inspection {
        self.solver.inspect(self.clock.time(), cell)
    }

    /// Takes one time step. It does nothing after a blow-up, or for a solver that does not step.
    pub fn step(&mut self) {
        let Some(solver) =
            self.solver.as_time_stepping().filter(|_| self.instability.blow_up.is_none())
        else {
            return;
        };
        solver.step(self.clock.time());
        self.clock.steps += 1;
        self.instability.check(
            RunState { scene: &self.scene, domain: &self.domain, clock: &self.clock },
            solver,
        );
        if self.is_recording {
            self.watch_pml();
            self.record();
        }
    }

    /// Measures the PML's return at the end time and every few periods, once a steady wave has crossed the domain.
    fn watch_pml(&mut self) {
        let steady = self.problem.signal.filter(|signal| signal.is_continuous());
        let Some(signal) = steady.filter(|_| self.domain.pml.is_some() && !self.domain.is_1d())
        else {
            return;
        };
        let (time, steps, last) = (self.time(), self.steps(), self.total_steps());
        let steps_in = |periods: f64| (periods * signal.wavelength / self.dt()).ceil() as u64;
        let [interval, quarter] = [PERIODS_BETWEEN_PML_CHECKS, 0.25].map(steps_in);
        // A regular measurement that would overlap the one at the end time gives way to it.
        let is_due = |step: u64| {
            step == last || (step.is_multiple_of(interval) && step.abs_diff(last) > quarter)
        };
        if time <= signal.start_up() + self.domain.size()
            || !(is_due(steps) || is_due(steps + quarter))
        {
            return;
        }
        let now = Moment::in_time_domain(&self.domain, time, self.solver.fields(time));
        if !is_due(steps) {
            self.earlier_moment = Some(now);
        } else if let Some(earlier) = self.earlier_moment.take() {
            let incident = self.problem.setup.incident.as_ref();
            self.pml_return = pml_return::measure(&self.domain, incident, &[earlier, now]);
        }
    }

    /// Steps to the end time, telling `progress` the steps done.
    pub fn run(&mut self, progress: &mut dyn FnMut(u64)) {
        while self.steps() < self.total_steps() && self.blow_up().is_none() {
            self.step();
            progress(self.steps());
        }
    }

    /// Sets the time at which a solution at one frequency is shown. Any other run is left as it is.
    pub fn turn_to(&mut self, t: f64) {
        if self.is_frequency_domain() {
            self.clock.set(t, 0);
        }
    }

    /// Takes over the field and the time of a run of the same problem, mesh and method, if it can.
    pub fn continue_from(&mut self, other: &mut Self) -> bool {
        let time = other.time();
        let has_grown = other.blow_up().is_some() || other.origin().is_some();
        let (Some(solver), Some(other_solver)) =
            (self.solver.as_time_stepping(), other.solver.as_time_stepping())
        else {
            return false;
        };
        if has_grown || !solver.continue_from(other_solver, time) {
            return false;
        }
        if other.problem.exact.is_none() {
            self.problem.exact = None;
        }
        self.clock.set(time, other.steps());
        self.instability.energy_bound = other.instability.energy_bound.clone();
        self.start_energy = other.start_energy;
        self.start_peak = other.start_peak;
        true
    }

    /// The part of [`Self::restyle`] that can fail. It changes nothing.
    pub fn restyling(&mut self, scene: &Scene) -> Result<Restyling> {
        let scene = solvers::as_solved(scene);
        let fields = self.solver.fields(self.clock.time());
        let monitor = Monitor::new(&scene, &self.domain, &self.problem, &fields, self.dt())?;
        Ok(Restyling { scene, monitor })
    }

    /// Takes on a scene's view and probes, and keeps the field.
    pub fn restyle(&mut self, Restyling { scene, mut monitor }: Restyling) {
        monitor.inherit(&mut self.monitor);
        if let Some(solver) = self.solver.as_eigenmodes_mut() {
            solver.select(scene.view.resonance - 1);
        }
        self.scene = scene;
        self.monitor = monitor;
    }

    /// Adds a Gaussian bump of the scalar field. The exact solution then no longer applies.
    pub fn drop_pulse(&mut self, at: Vector3<f64>, height: f64) {
        let Some(solver) = self.solver.as_time_stepping() else { return };
        let t = self.clock.time();
        let field = pulse(&self.scene, &self.domain, at, height);
        solver.add(&relaxation::outside_conductors(&self.domain, &field, self.clock.dt), t);
        self.instability.energy_bound.allow(solver.positive_energy(t));
        if self.domain.pml.is_some() {
            self.instability.energy_bound.loosen();
        }
        self.problem.exact = None;
        self.monitor.disturb();
    }
}

fn pulse(scene: &Scene, domain: &Domain, at: Vector3<f64>, height: f64) -> Field {
    let width = (2.0 * domain.dof_spacing(domain.nearest(at))).max(domain.size() / 25.0);
    let at = domain.flattened(at);
    let bump = move |p: Vector3<f64>| height * (-(p - at).norm_squared() / (width * width)).exp();
    if domain.is_3d() {
        // A swirl about z, so that no charge is left behind.
        let swirl = |axis: usize| {
            Formula::of_place(move |p| 2.0 * bump(p) * Vector3::z().cross(&(p - at))[axis] / width)
        };
        [(Component::Hx, swirl(0)), (Component::Hy, swirl(1))].into_iter().collect()
    } else {
        [(scene.polarisation.scalar(), Formula::of_place(bump))].into_iter().collect()
    }
}
