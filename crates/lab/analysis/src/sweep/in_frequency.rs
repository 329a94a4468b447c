//! A sweep one frequency at a time: by moments if that is the scene's method, and otherwise by finite elements.

use std::ops::Range;
use std::rc::Rc;

use curlscope_diagnostics::{mesh_notes, port_notes, with_fixes_tried};
use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::{Port, Problem};
use curlscope_model::{Note, Reading};
use curlscope_scene::{ErrorKind, LabError, MethodName, Result, Scene, SignalSpec};
use curlscope_simulation::broadband::{MomentSolve, PlaneWaveObserver, guide_end};
use curlscope_simulation::set_up;
use curlscope_solvers::{self as solvers, Junction, build_domain, check_domain, check_scene};

use super::notes;
use super::point::{Kind, Point};
use super::sources::{Driven, shortest, surveying};

/// The most frequencies that share one factorisation. Sharing pays only from `MIN_SHARING`.
const STRETCH: usize = 41;
const MIN_SHARING: usize = 5;

enum Solved {
    Ports {
        junction: Box<Junction>,
        ports: Vec<Port>,
        /// Whether the ports read every mode that their guides carry, so that the guides may be closed.
        may_close: bool,
    },
    PlaneWave {
        observer: Box<PlaneWaveObserver>,
        unknowns: usize,
    },
    Moments {
        unknowns: usize,
    },
}

pub struct Sweep {
    driven: Driven,
    domain: Rc<Domain>,
    solved: Solved,
    wavelengths: Vec<f64>,
    pub notes: Vec<Note>,
    /// The sentence that names the method used, if that is not the scene's own.
    pub on_method: Option<String>,
}

impl Sweep {
    pub fn new(scene: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let trial = |fixed: &Scene| Self::set_up(fixed, resources, wavelengths).map(drop);
        let mut sweep = Self::set_up(scene, resources, wavelengths)
            .map_err(|error| with_fixes_tried(scene, error, &trial))?;
        if let Solved::Ports { junction, may_close: true, .. } = &mut sweep.solved
            && wavelengths.len() >= 2 * MIN_SHARING
        {
            junction.try_closing(wavelengths)?;
        }
        Ok(sweep)
    }

    /// Meshes the scene and surveys its sources. Its fixes are for the scene as it is given.
    fn set_up(given: &Scene, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let driven = Driven::of(&solvers::in_frequency(given)?)?;
        if solvers::capabilities_of(given).moments {
            return Self::by_moments(driven, resources, wavelengths);
        }
        let scene = driven.with_signal(0, surveying(wavelengths));
        let shortest = shortest(wavelengths);
        check_scene(&scene)?;
        // The PML of a plane wave must serve the longest wavelength, for which the domain may be electrically small.
        let longest = SignalSpec::continuous(wavelengths.iter().copied().fold(0.0, f64::max));
        let meshed = if driven.has_ports { scene.clone() } else { driven.with_signal(0, longest) };
        let domain = Rc::new(build_domain(&meshed, resources)?);
        check_domain(&scene, &domain)?;

        let on_method = (!solvers::is_frequency_domain(given)).then(|| {
            format!(
                "These results are by finite elements at each frequency: {}. A sweep does not use the scene's own method, {}, unless it is made from one pulse.",
                solvers::describe_method(&scene),
                solvers::describe_method(given)
            )
        });
        let mut notes = notes::on_mesh(&scene, &domain, shortest);
        notes.extend(on_method.iter().map(|text| Note::new(text).about("method.name")));
        let solved = if driven.has_ports {
            let mut ports = Problem::new(&scene, &domain)?.ports;
            ports.iter_mut().for_each(|port| port.source = driven.indices[port.source]);
            let of_ports = port_notes(given, &ports);
            let junction =
                Junction::new(domain.triangles()?, Problem::bare(&scene, &domain), &ports)
                    .map_err(|reason| {
                        LabError::new("sources", reason)
                            .suggest_all(of_ports.iter().flat_map(|note| note.fixes.clone()))
                    })?;
            let other_mode = notes::other_mode(&scene, &ports, shortest);
            let may_close = other_mode.is_none();
            notes.splice(..0, of_ports);
            notes.extend(other_mode);
            notes.extend(notes::below_cut_off(&scene, wavelengths, |wavelength| {
                junction.projectors.cut_off(wavelength)
            }));
            Solved::Ports { junction: junction.into(), ports, may_close }
        } else {
            let mut simulation = set_up(&meshed, domain.clone())?;
            let observer = PlaneWaveObserver::new(&mut simulation, shortest)
                .map_err(|reason| LabError::new("sources", reason))?;
            notes.extend(notes::oblique_orders(&scene, observer.oblique_below(), shortest));
            Solved::PlaneWave { observer: observer.into(), unknowns: simulation.unknowns() }
        };
        notes.extend(driven.note.clone());
        Ok(Self { driven, domain, solved, wavelengths: wavelengths.to_vec(), notes, on_method })
    }

    /// The notes are those of a solve at each end of the band.
    fn by_moments(driven: Driven, resources: &Resources, wavelengths: &[f64]) -> Result<Self> {
        let scene = driven.at_wavelength(shortest(wavelengths));
        check_scene(&scene)?;
        let domain = Rc::new(build_domain(&scene, resources)?);
        let solve = MomentSolve::new(&scene, domain.clone())?;
        let longest = wavelengths.iter().copied().fold(0.0, f64::max);
        let at_longest = MomentSolve::new(&driven.at_wavelength(longest), domain.clone())
            .map_or(Vec::new(), |solve| solve.notes());
        let mut notes = mesh_notes(&scene, &domain);
        notes.extend(solvers::of(&scene.method).note_on_band(&domain));
        notes.extend(notes::at_ends(
            &scene,
            [(shortest(wavelengths), solve.notes()), (longest, at_longest)],
        ));
        notes.extend(driven.note.clone());
        let solved = Solved::Moments { unknowns: solve.unknowns() };
        Ok(Self {
            driven,
            domain,
            solved,
            wavelengths: wavelengths.to_vec(),
            notes,
            on_method: None,
        })
    }

    /// Refuses an end of the band that has no unit, and so is a wavelength, but looks like a frequency.
    pub fn check_ends(&self, ends: [&str; 2]) -> Result<()> {
        notes::check_ends(&self.driven.scene, self.domain.size(), ends)
    }

    pub fn method(&self) -> MethodName {
        self.driven.scene.method.name
    }

    pub fn kind(&self) -> Kind {
        match &self.solved {
            Solved::Ports { ports, .. } => Kind::Ports { count: ports.len() },
            Solved::PlaneWave { observer, .. } if observer.is_backscatter() => Kind::Backscatter,
            Solved::PlaneWave { .. } => Kind::Power,
            Solved::Moments { .. } if self.driven.scene.has_wires() => {
                Kind::Feeds { count: self.driven.indices.len() }
            }
            Solved::Moments { .. } => Kind::Backscatter,
        }
    }

    pub fn unknowns(&self) -> usize {
        match &self.solved {
            Solved::Ports { junction, .. } => junction.unknowns(),
            Solved::PlaneWave { unknowns, .. } | Solved::Moments { unknowns } => *unknowns,
        }
    }

    /// The points in groups, each of which is best found by one thread, in order. They do not depend
    /// on how many threads there are, and so neither do the numbers.
    pub fn stretches(&self) -> Vec<Range<usize>> {
        let points = self.wavelengths.len();
        let count = match &self.solved {
            Solved::Ports { junction, .. } if junction.is_closed() => {
                points.div_ceil(STRETCH).max(2)
            }
            _ => points.div_ceil(2),
        };
        (0..count).map(|k| k * points / count..(k + 1) * points / count).collect()
    }

    /// Solves at one wavelength, by its index in the band.
    pub fn point(&mut self, place: usize) -> Result<Point> {
        let Some(&wavelength) = self.wavelengths.get(place) else {
            return Err(LabError::bug("there is no such point"));
        };
        let stretch = self.stretches().into_iter().find(|stretch| stretch.contains(&place));
        let middle = self.wavelengths
            [stretch.map_or(place, |stretch| stretch.start.midpoint(stretch.end - 1))];
        let unit = self.driven.scene.unit;
        Ok(match &mut self.solved {
            Solved::Ports { junction, ports, .. } => {
                let reading = match junction.projectors.cut_off(wavelength) {
                    Some(reason) => Reading::withheld(reason),
                    None => junction.scattering(wavelength, middle)?,
                };
                Point::of_ports(
                    wavelength,
                    unit,
                    reading,
                    guide_end(&self.domain, ports, wavelength),
                )
            }
            Solved::Moments { .. } => {
                match MomentSolve::new(&self.driven.at_wavelength(wavelength), self.domain.clone())
                {
                    Ok(solve) => match solve.feeds() {
                        Some(feeds) => Point::of_feeds(wavelength, unit, feeds),
                        None => {
                            let (value, exact) = solve.backscatter()?;
                            Point::of_plane_wave(wavelength, unit, Reading::Ready { value }, exact)
                        }
                    },
                    Err(error) if error.kind == ErrorKind::Numerical => Point::of_plane_wave(
                        wavelength,
                        unit,
                        Reading::withheld(error.message),
                        None,
                    ),
                    Err(error) => return Err(error),
                }
            }
            Solved::PlaneWave { observer, .. } => {
                let reading = match set_up(
                    &self.driven.with_signal(0, SignalSpec::continuous(wavelength)),
                    self.domain.clone(),
                ) {
                    Ok(mut simulation) => Reading::Ready {
                        value: observer
                            .response(wavelength, &observer.steady_phasors(&mut simulation)),
                    },
                    Err(error) if error.kind == ErrorKind::Numerical => {
                        Reading::withheld(error.message)
                    }
                    Err(error) => return Err(error),
                };
                Point::of_plane_wave(wavelength, unit, reading, observer.exact(wavelength))
            }
        })
    }
}
