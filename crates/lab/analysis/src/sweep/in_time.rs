//! A sweep by the scene's own time-domain method: one pulse that covers the band, or one from each port in turn.

use std::rc::Rc;

use curlscope_diagnostics::{port_notes, with_fixes_tried};
use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::{Port, Problem};
use curlscope_model::{Note, Reading};
use curlscope_scene::{ErrorKind, LabError, Result, Scene, SignalSpec, brief, rounded};
use curlscope_simulation::broadband::{
    DECAY_DECIBELS, Observer, PlaneWaveObserver, PortLines, Transforms, guide_end, pulse_for,
    transforms,
};
use curlscope_simulation::{Simulation, set_up, unconditional_instability};
use curlscope_solvers::{self as solvers, build_domain, check_domain, check_scene, shorter_step};

use super::notes;
use super::point::{Kind, Point};
use super::sources::{Driven, shortest, surveying};

/// A point is withheld if its transforms were still changing by more than this share when the run was given up.
const MAX_DRIFT: f64 = 5e-3;
/// The fewest time steps in the shortest period. Under ten the error in time is large, and is warned of.
const MIN_STEPS_IN_PERIOD: f64 = 4.0;
const ENOUGH_STEPS_IN_PERIOD: f64 = 10.0;

enum Observed {
    Ports(PortLines, Vec<Port>),
    PlaneWave(Box<PlaneWaveObserver>),
}

pub struct PulseSweep {
    driven: Driven,
    domain: Rc<Domain>,
    pulse: SignalSpec,
    observed: Observed,
    wavelengths: Vec<f64>,
    pub unknowns: usize,
    /// What should be known before the run. [`Self::run`] adds how each pulse ended.
    pub notes: Vec<Note>,
}

/// The longest wavelength that every port's mode can carry, if there is one.
fn cut_off(ports: &[Port]) -> Option<f64> {
    let of_port = |port: &Port| {
        2.0 * port.mode.filling.index() * port.mode.width() / f64::from(port.mode.number)
    };
    ports.iter().map(of_port).reduce(f64::min).filter(|longest| longest.is_finite())
}

fn check_step(simulation: &Simulation, shortest: f64) -> Result<Option<Note>> {
    let steps = shortest / simulation.dt();
    let fix = shorter_step(simulation.domain(), shortest / 2.0 / ENOUGH_STEPS_IN_PERIOD);
    let count = format!(
        "{} time steps in the shortest period of the band",
        brief(rounded(steps, 2).min(9.9))
    );
    if steps < MIN_STEPS_IN_PERIOD {
        return Err(LabError::new(
            "method.courant",
            format!("a Fourier transform cannot be taken with only {count}"),
        )
        .suggest_all([fix]));
    }
    let is_own_fault =
        steps < ENOUGH_STEPS_IN_PERIOD && simulation.dt() > simulation.domain().max_transit_time();
    Ok(is_own_fault.then(|| {
        Note::warning(format!(
            "There are only {count}; waves need {ENOUGH_STEPS_IN_PERIOD} or more."
        ))
        .suggest_all([fix])
    }))
}

impl PulseSweep {
    pub fn new(scene: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let trial = |fixed: &Scene| Self::set_up(fixed, resources, wavelengths).map(drop);
        Self::set_up(scene, resources, wavelengths)
            .map_err(|error| with_fixes_tried(scene, error, &trial))
    }

    fn set_up(given: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        if !solvers::is_time_domain(given) {
            let message = format!(
                "a pulse needs a method that steps through time, and this one does not: {}",
                solvers::describe_method(given)
            );
            return Err(LabError::new("method.name", message).suggest_all([solvers::in_time()]));
        }
        let mut driven = Driven::of(given)?;
        let surveyed = driven.with_signal(0, surveying(wavelengths));
        check_scene(&surveyed)?;
        let domain = Rc::new(build_domain(&surveyed, resources)?);
        check_domain(&surveyed, &domain)?;
        let mut ports = Problem::new(&surveyed, &domain)?.ports;
        let longest = cut_off(&ports);
        let carried: Vec<_> = wavelengths
            .iter()
            .copied()
            .filter(|&wavelength| longest.is_none_or(|longest| wavelength < longest))
            .collect();
        if carried.is_empty() {
            let message = format!(
                "the whole band is below a port's cut-off, which is at {}",
                given.describe_wavelength(longest.unwrap_or_default())
            );
            return Err(LabError::new("sources", message));
        }
        let pulse = pulse_for(&carried, longest);
        // The run goes on for as long as it needs. So long an end time leaves the step all but as it was asked for.
        driven.scene.end_time = Some(
            given.method.dt.unwrap_or(given.method.courant * domain.unit_courant_step()) * 1e6,
        );
        let (scene, shortest) = (driven.with_signal(0, pulse), shortest(wavelengths));
        let mut simulation = set_up(&scene, domain.clone())?;

        ports.iter_mut().for_each(|port| port.source = driven.indices[port.source]);
        let mut notes = port_notes(given, &ports);
        let fixes: Vec<_> = notes.iter().flat_map(|note| note.fixes.clone()).collect();
        let unreadable =
            |reason: String| LabError::new("sources", reason).suggest_all(fixes.clone());
        notes.extend(unconditional_instability(&scene, simulation.courant()));
        notes.extend(notes::on_mesh(&scene, &domain, shortest));
        notes.extend(check_step(&simulation, shortest)?);
        let observed = if driven.has_ports {
            let lines = PortLines::new(&mut simulation).map_err(unreadable)?;
            notes.extend(notes::other_mode(&scene, &ports, shortest));
            notes.extend(notes::below_cut_off(&scene, wavelengths, |wavelength| {
                lines.cut_off(wavelength)
            }));
            Observed::Ports(lines, ports)
        } else {
            let observer = PlaneWaveObserver::new(&mut simulation, shortest).map_err(unreadable)?;
            notes.extend(notes::oblique_orders(&scene, observer.oblique_below(), shortest));
            Observed::PlaneWave(observer.into())
        };
        notes.extend(driven.note.clone());
        Ok(Self {
            driven,
            domain,
            pulse,
            observed,
            wavelengths: wavelengths.to_vec(),
            unknowns: simulation.unknowns(),
            notes,
        })
    }

    /// Refuses an end of the band that has no unit, and so is a wavelength, but looks like a frequency.
    pub fn check_ends(scene: &Scene, resources: &Resources, ends: [&str; 2]) -> Result<()> {
        build_domain(scene, resources)
            .map_or(Ok(()), |domain| notes::check_ends(scene, domain.size(), ends))
    }

    pub fn kind(&self) -> Kind {
        match &self.observed {
            Observed::Ports(_, ports) => Kind::Ports { count: ports.len() },
            Observed::PlaneWave(observer) if observer.is_backscatter() => Kind::Backscatter,
            Observed::PlaneWave(_) => Kind::Power,
        }
    }

    /// The wavelengths at which there is something to read, by their indices in the band.
    fn readable(&self) -> Vec<usize> {
        let is_carried = |&k: &usize| !matches!(&self.observed, Observed::Ports(lines, _) if lines.cut_off(self.wavelengths[k]).is_some());
        (0..self.wavelengths.len()).filter(is_carried).collect()
    }

    fn run_one(
        &self,
        source: usize,
        wavelengths: &[f64],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Transforms> {
        let observer: &dyn Observer = match &self.observed {
            Observed::Ports(lines, _) => lines,
            Observed::PlaneWave(observer) => &**observer,
        };
        let mut simulation =
            set_up(&self.driven.with_signal(source, self.pulse), self.domain.clone())?;
        let found = transforms(&mut simulation, observer, wavelengths, progress);
        match simulation.blow_up().or(simulation.gain()) {
            Some(cause) => {
                let message = format!(
                    "the run blew up at step {}. {}",
                    simulation.steps(),
                    cause.text.trim_end_matches('.')
                );
                Err(LabError::of_kind(ErrorKind::Numerical, "method", message)
                    .suggest_all(cause.fixes.clone()))
            }
            None => Ok(found),
        }
    }

    /// Says how the pulses ended: the one that left most behind stands for all.
    fn ending(&self, runs: &[Transforms], unsettled: usize) -> Option<Note> {
        let worst = runs
            .iter()
            .min_by(|a, b| a.decibels.total_cmp(&b.decibels))
            .filter(|run| run.decibels < DECAY_DECIBELS)?;
        let start = format!(
            "The energy did not die away: by {} it had fallen only {:.0} dB, of the {DECAY_DECIBELS} that are waited for.",
            self.driven.scene.describe_time(rounded(worst.time, 3)),
            worst.decibels
        );
        Some(match unsettled {
            0 => Note::new(format!(
                "{start} What is left is at other frequencies, as the results had stopped changing."
            )),
            _ => Note::warning(format!(
                "{start} Something rings too long for one pulse, so {unsettled} of the points are left out. A sweep in the frequency domain has no such limit."
            )),
        })
    }

    /// Runs the pulses. `progress` is told the decibels by which their energies have fallen in all, and those due.
    pub fn run(&mut self, progress: &mut dyn FnMut(u64, u64)) -> Result<Vec<Point>> {
        let readable = self.readable();
        let wavelengths: Vec<_> = readable.iter().map(|&k| self.wavelengths[k]).collect();
        let count = if readable.is_empty() { 0 } else { self.driven.indices.len() };
        let mut runs = Vec::new();
        for source in 0..count {
            let mut tell = |decibels: f64| {
                progress(
                    (source as f64 * DECAY_DECIBELS + decibels) as u64,
                    count as u64 * DECAY_DECIBELS as u64,
                )
            };
            runs.push(self.run_one(source, &wavelengths, &mut tell)?);
        }
        let is_unsettled = |place: usize| runs.iter().any(|run| run.drift[place] > MAX_DRIFT);
        let unit = self.driven.scene.unit;
        let point = |(k, &wavelength): (usize, &f64)| {
            let place = readable.binary_search(&k).ok();
            let phasors: Vec<_> =
                runs.iter().filter_map(|run| Some(&run.phasors[place?][..])).collect();
            let ringing = place.is_some_and(is_unsettled).then_some(
                "the field was still ringing at this frequency when the run was given up",
            );
            match &self.observed {
                Observed::Ports(lines, ports) => {
                    let reading = ringing
                        .map_or_else(|| lines.scattering(wavelength, &phasors), Reading::withheld);
                    Point::of_ports(
                        wavelength,
                        unit,
                        reading,
                        guide_end(&self.domain, ports, wavelength),
                    )
                }
                Observed::PlaneWave(observer) => {
                    let reading = ringing.map_or_else(
                        || Reading::Ready { value: observer.response(wavelength, phasors[0]) },
                        Reading::withheld,
                    );
                    Point::of_plane_wave(wavelength, unit, reading, observer.exact(wavelength))
                }
            }
        };
        let points = self.wavelengths.iter().enumerate().map(point).collect();
        let ending =
            self.ending(&runs, (0..readable.len()).filter(|&place| is_unsettled(place)).count());
        self.notes.extend(ending);
        Ok(points)
    }
}
