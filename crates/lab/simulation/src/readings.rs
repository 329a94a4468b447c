//! The numbers that are read off the present field: its energy, its error and the like.

use curlscope_model::Reading;
use curlscope_model::fields::{Errors, Fields};
use curlscope_physics::Component;
use curlscope_scene::Quantity;
use curlscope_solvers::results::{Capacitance, Capacitances, CoupledPair, Line, Spectrum};
use num_complex::Complex64;

use crate::moments;
use crate::time_loop::Simulation;

/// The field's energy. `None` if it means nothing: a mode has no scale of its own, and a jump in a
/// Dirichlet potential stores infinite energy.
pub fn energy(simulation: &mut Simulation) -> Option<f64> {
    let t = simulation.time();
    let has_total_field_region = simulation
        .problem
        .incident
        .as_ref()
        .is_some_and(|illumination| illumination.has_total_field_region);
    if has_total_field_region
        && simulation.is_time_domain()
        && simulation.instability.origin.is_none()
    {
        // The solver's own field is then neither the total one nor the scattered one.
        Some(simulation.scattered_fields().energy(&simulation.domain))
    } else if let Some(solver) = simulation.solver.as_time_stepping() {
        Some(simulation.instability.energy(solver, t))
    } else if let Some(solver) = simulation.solver.as_electrostatics() {
        solver.potential_jump().is_none().then(|| solver.stored_energy())
    } else {
        // Wires have no field round them to take the energy of.
        let steady_state =
            simulation.steady_state.as_ref().filter(|_| !simulation.domain.cells.is_embedded());
        steady_state.map(|steady_state| steady_state.energy)
    }
}

/// The component that the probes read, and each one's value in `fields`, the present field.
pub fn probes(simulation: &Simulation, fields: &Fields) -> (Component, Vec<f64>) {
    let Some((component, phasors)) = moments::at_probes(simulation) else {
        let component = fields.shown(simulation.scene.view.show).component;
        return (component, simulation.monitor.readings(&simulation.domain, fields));
    };
    let omega = simulation
        .problem
        .signal
        .filter(|_| simulation.is_frequency_domain())
        .map_or(0.0, |signal| signal.omega());
    let turn = Complex64::cis(omega * simulation.time());
    (component, phasors.into_iter().map(|phasor| (phasor * turn).re).collect())
}

/// The largest |div B|.
pub fn div_b(simulation: &mut Simulation) -> Option<f64> {
    let t = simulation.time();
    simulation.solver.extra_quantity(Quantity::DivB, t).map(|map| map.peak())
}

pub fn capacitance(simulation: &Simulation) -> Option<Reading<Capacitance>> {
    simulation.solver.as_electrostatics()?.capacitance()
}

pub fn transmission_line(simulation: &Simulation) -> Option<Reading<Line>> {
    simulation.solver.as_electrostatics()?.line()
}

pub fn coupled_pair(simulation: &Simulation) -> Option<Reading<CoupledPair>> {
    simulation.solver.as_electrostatics()?.coupled_pair()
}

pub fn capacitances(simulation: &Simulation) -> Option<Reading<Capacitances>> {
    simulation.solver.as_electrostatics()?.capacitances()
}

pub fn spectrum(simulation: &Simulation) -> Option<&Spectrum> {
    Some(simulation.solver.as_eigenmodes()?.spectrum())
}

/// The error of `fields`, the present total field. For resonances, that of the selected wavenumber.
pub fn error(simulation: &mut Simulation, fields: &Fields) -> Option<Reading<Errors>> {
    if let Some(reason) = simulation.problem.unmeasured {
        return Some(Reading::withheld(format!("There is no error to read: {reason}.")));
    }
    let steady_from = simulation.problem.exact.as_ref().and_then(|exact| exact.steady_from);
    if let Some(from) =
        steady_from.filter(|&from| simulation.is_time_domain() && simulation.time() < from)
    {
        let reason = format!(
            "The error is against the steady state, which the wave cannot reach before {}.",
            simulation.scene.describe_time(from)
        );
        return Some(Reading::Waiting { so_far: None, reason });
    }
    errors(simulation, fields)
        .filter(|errors| errors.l2.is_finite())
        .map(|value| Reading::Ready { value })
}

/// The distance from the exact solution, whether or not the run should have reached it yet.
pub fn errors(simulation: &mut Simulation, fields: &Fields) -> Option<Errors> {
    if let Some(steady_state) = &simulation.steady_state {
        return steady_state.errors;
    }
    if let Some(spectrum) = spectrum(simulation) {
        let resonance = spectrum.resonances.get(simulation.scene.view.resonance - 1)?;
        return resonance
            .exact
            .map(|k| Errors::from_squares((resonance.wavenumber - k).powi(2), k * k));
    }
    let t = simulation.time();
    let exact = simulation.problem.exact.as_ref()?;
    let is_everywhere = exact.holds.is_none() && simulation.domain.pml.is_none();
    let in_discrete_norm = simulation.solver.as_error_norm().and_then(|norm| match &exact.holds {
        _ if is_everywhere => norm.errors(&exact.field, t),
        holds => norm.errors_within(&exact.field, holds.as_deref().unwrap_or(&|_| true), t),
    });
    let errors =
        in_discrete_norm.or_else(|| Some(simulation.reference(fields)?.errors(fields, t)))?;
    // Before the first step from rest, the exact field is only a pulse's far tail, and no measure of the error.
    let is_at_rest =
        simulation.is_time_domain() && simulation.steps() == 0 && simulation.start_energy() == 0.0;
    Some(Errors { relative: errors.relative.filter(|_| !is_at_rest), ..errors })
}
