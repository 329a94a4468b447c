//! A run at one frequency. Its field is known at every time, and its readings are means over a period.

use curlscope_scene::Result;
use num_complex::Complex64;

use super::Simulation;
use crate::domain::Location;
use crate::fields::{Errors, Fields, Map};
use crate::measure::Means;
use crate::reading::Reading;
use crate::solver::{AnySolver, Scattering};

/// The steps in a period, for someone who steps through one.
pub const STEPS_IN_PERIOD: f64 = 24.0;

pub struct Harmonic {
    /// The whole field at time 0, and a quarter of a period on.
    pub parts: [Fields; 2],
    pub energy: f64,
    pub errors: Option<Errors>,
    /// If there are ports. A reason is only a clause.
    pub scattering: Option<Reading<Scattering>>,
}

impl Simulation {
    pub fn is_harmonic(&self) -> bool {
        matches!(self.solver, AnySolver::Harmonic(_))
    }

    /// Shows a run at one frequency as it is at some time. Any other is left as it is.
    pub fn turn_to(&mut self, t: f64) {
        if self.is_harmonic() {
            self.epoch.time = t;
        }
    }

    /// What is read at time 0 and a quarter of a period on.
    fn in_quadrature<T>(&mut self, mut read: impl FnMut(&mut Self) -> T) -> [T; 2] {
        let now = self.epoch.time;
        let found = [0.0, STEPS_IN_PERIOD / 4.0 * self.dt].map(|t| {
            self.epoch.time = t;
            read(self)
        });
        self.epoch.time = now;
        found
    }

    pub(super) fn find_means(&mut self) -> Result<()> {
        let AnySolver::Harmonic(solver) = &mut self.solver else { return Ok(()) };
        let ports = &self.problem.ports;
        let scattering = (!ports.is_empty()).then(|| solver.scattering(ports)).transpose()?;

        let parts = self.in_quadrature(Self::fields);
        let [first, second] = self.in_quadrature(|own| {
            let fields = own.fields();
            let t = own.time();
            own.reference(&fields).map(|exact| exact.squares(&fields, t))
        });
        let errors = first
            .zip(second)
            .map(|(a, b)| Errors::from_squares((a[0] + b[0]) / 2.0, (a[1] + b[1]) / 2.0));
        let in_domain = |fields: &Fields| {
            let densities = fields.energy_density(&self.domain).into_iter().enumerate();
            let inside = densities
                .filter(|&(cell, _)| !self.domain.in_layer(self.domain.cells.centre(cell)));
            inside.map(|(cell, density)| density * self.domain.measures[cell]).sum::<f64>()
        };
        let energy = (in_domain(&parts[0]) + in_domain(&parts[1])) / 2.0;
        self.start_energy = energy;
        self.monitor.steady = Some(Means::steady(&self.domain, self.scene.polarisation, &parts));
        self.harmonic = Some(Harmonic { parts, energy, errors, scattering });
        Ok(())
    }

    pub(crate) fn scattering(&self) -> Option<&Reading<Scattering>> {
        self.harmonic.as_ref()?.scattering.as_ref()
    }

    /// The whole field at time 0 and a quarter of a period on, if it is of one frequency.
    pub fn quadratures(&self) -> Option<&[Fields; 2]> {
        self.harmonic.as_ref().map(|own| &own.parts)
    }

    /// Of the component on show, at each probe.
    pub fn probe_phasors(&self) -> Vec<Complex64> {
        let Some(parts) = self.quadratures() else { return Vec::new() };
        let [now, later] =
            parts.each_ref().map(|fields| self.monitor.readings(&self.domain, fields));
        now.into_iter().zip(later).map(|(now, later)| Complex64::new(now, -later)).collect()
    }

    /// The scalar field's phasor, where that is held. It is the scattered one if that is on show.
    fn phasors(&mut self) -> (Location, Vec<Complex64>) {
        let shown = if self.scene.view.scattered { Self::scattered_fields } else { Self::fields };
        let [now, later] = self.in_quadrature(shown).map(|fields| fields.scalar().map.clone());
        (
            now.location,
            now.values
                .into_iter()
                .zip(later.values)
                .map(|(now, later)| Complex64::new(now, -later))
                .collect(),
        )
    }

    pub(super) fn magnitude(&mut self) -> Map {
        let (location, phasors) = self.phasors();
        Map { location, values: phasors.into_iter().map(Complex64::norm).collect() }
    }

    /// In degrees. Each cell's values run on smoothly from that of its mean, so they may pass ±180.
    pub(super) fn phase(&mut self) -> Map {
        let (location, phasors) = self.phasors();
        if location == Location::Nodes {
            let mean = |cell: usize| {
                self.domain
                    .cells
                    .corners(cell)
                    .iter()
                    .map(|&node| phasors[node as usize])
                    .sum::<Complex64>()
            };
            return Map::in_cells(
                (0..self.domain.cells.count()).map(|cell| mean(cell).arg().to_degrees()).collect(),
            );
        }
        let mut values = Vec::with_capacity(phasors.len());
        for in_cell in phasors.chunks(self.domain.sites_per_cell()) {
            let mean: Complex64 = in_cell.iter().sum();
            let turns: Vec<_> =
                in_cell.iter().map(|own| (own * mean.conj()).arg().to_degrees()).collect();
            // At a null the phase jumps, which no polynomial can follow.
            let is_smooth = turns.iter().all(|turn| turn.abs() < 90.0);
            values.extend(
                turns
                    .into_iter()
                    .map(|turn| mean.arg().to_degrees() + if is_smooth { turn } else { 0.0 }),
            );
        }
        Map { location, values }
    }
}
