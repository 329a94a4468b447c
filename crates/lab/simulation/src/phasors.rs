//! A run at one frequency. Its field is known at every time, and its readings are means over a period.

use crate::monitor::SpaceTime;
use curlscope_model::domain::Location;
use curlscope_model::fields::{Errors, Fields, GridFunction};
use curlscope_scene::Result;
use num_complex::Complex64;

use crate::moments;
use crate::monitor::TimeAverages;
use crate::pml_return::{self, Moment};
use crate::steady_state::{STEPS_IN_PERIOD, SteadyState};
use crate::time_loop::Simulation;

/// Time 0, and a quarter of a period on. The field at these is the real and minus the imaginary part of its phasor.
fn quadrature_times(simulation: &Simulation) -> [f64; 2] {
    [0.0, STEPS_IN_PERIOD / 4.0 * simulation.dt()]
}

pub(crate) fn measure_steady_state(simulation: &mut Simulation) -> Result<()> {
    if !simulation.is_frequency_domain() {
        return Ok(());
    }
    let ports = &simulation.problem.ports;
    let solver = simulation.solver.as_s_parameters().filter(|_| !ports.is_empty());
    let scattering = solver.map(|solver| solver.scattering(ports)).transpose()?;

    let times = quadrature_times(simulation);
    let parts = times.map(|t| simulation.fields_at(t));
    let moments = times.map(|time| Moment { time, fields: simulation.solver.fields(time) });
    simulation.pml_return = pml_return::measure(
        &simulation.domain,
        simulation.problem.setup.incident.as_ref(),
        &moments,
    );
    let [first, second] = [0, 1]
        .map(|k| simulation.reference(&parts[k]).map(|exact| exact.squares(&parts[k], times[k])));
    let errors = first
        .zip(second)
        .map(|(a, b)| Errors::from_squares((a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0));
    let in_domain = |fields: &Fields| {
        let densities = fields.energy_density(&simulation.domain).into_iter().enumerate();
        let inside = densities
            .filter(|&(cell, _)| !simulation.domain.in_pml(simulation.domain.cells.centre(cell)));
        inside.map(|(cell, density)| density * simulation.domain.measures[cell]).sum::<f64>()
    };
    let energy = (in_domain(&parts[0]) + in_domain(&parts[1])) / 2.0;
    simulation.start_energy = energy;
    simulation.monitor.steady = (!simulation.domain.is_3d())
        .then(|| TimeAverages::steady(&simulation.domain, simulation.scene.polarisation, &parts));
    simulation.steady_state = Some(SteadyState { parts, energy, errors, scattering });
    Ok(())
}

/// The phasor of the component on show, at each probe.
pub fn probe_phasors(simulation: &Simulation) -> Vec<Complex64> {
    let Some(parts) = simulation.phasor_parts() else { return Vec::new() };
    if let Some((_, phasors)) = moments::at_probes(simulation) {
        return phasors;
    }
    let [now, later] =
        parts.each_ref().map(|fields| simulation.monitor.readings(&simulation.domain, fields));
    now.into_iter().zip(later).map(|(now, later)| Complex64::new(now, -later)).collect()
}

/// The scalar field's phasor, where that is held. It is the scattered one if that is on show.
fn phasors(simulation: &mut Simulation) -> (Location, Vec<Complex64>) {
    let shown = if simulation.scene.view.scattered {
        Simulation::scattered_fields_at
    } else {
        Simulation::fields_at
    };
    let [now, later] =
        quadrature_times(simulation).map(|t| shown(simulation, t).scalar().map.clone());
    (
        now.location,
        now.values
            .into_iter()
            .zip(later.values)
            .map(|(now, later)| Complex64::new(now, -later))
            .collect(),
    )
}

pub(crate) fn magnitude(simulation: &mut Simulation) -> GridFunction {
    let (location, phasors) = phasors(simulation);
    GridFunction { location, values: phasors.into_iter().map(Complex64::norm).collect() }
}

/// The scalar field's phase, in degrees. Each cell's values run on smoothly from that of its mean,
/// so they may pass ±180.
pub(crate) fn phase(simulation: &mut Simulation) -> GridFunction {
    let (location, phasors) = phasors(simulation);
    if location == Location::Nodes {
        let mean = |cell: usize| {
            simulation
                .domain
                .cells
                .corners(cell)
                .iter()
                .map(|&node| phasors[node as usize])
                .sum::<Complex64>()
        };
        return GridFunction::in_cells(
            (0..simulation.domain.cells.count())
                .map(|cell| mean(cell).arg().to_degrees())
                .collect(),
        );
    }
    let mut values = Vec::with_capacity(phasors.len());
    for in_cell in phasors.chunks(simulation.domain.points_per_cell()) {
        let mean: Complex64 = in_cell.iter().sum();
        let turns: Vec<_> =
            in_cell.iter().map(|phasor| (phasor * mean.conj()).arg().to_degrees()).collect();
        // At a null the phase jumps, which no polynomial can follow.
        let is_smooth = turns.iter().all(|turn| turn.abs() < 90.0);
        values.extend(
            turns
                .into_iter()
                .map(|turn| mean.arg().to_degrees() + if is_smooth { turn } else { 0.0 }),
        );
    }
    GridFunction { location, values }
}

/// Two periods of a steady wave in 1D, as an x-t diagram.
pub fn steady_space_time(simulation: &mut Simulation) -> Option<SpaceTime> {
    const ROWS_IN_PERIOD: u32 = 48;
    let period = simulation.problem.signal.filter(|_| simulation.is_frequency_domain())?.wavelength;
    let (domain, dt) = (simulation.domain.clone(), period / f64::from(ROWS_IN_PERIOD));
    let mut diagram =
        SpaceTime::starting(&domain, &simulation.fields_at(0.0), dt, 2.0 * period, period);
    for t in (1..=2 * ROWS_IN_PERIOD).map(|row| f64::from(row) * dt) {
        diagram.record(&domain, &simulation.fields_at(t), t);
    }
    Some(diagram)
}
