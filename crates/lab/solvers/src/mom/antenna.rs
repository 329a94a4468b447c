//! Thin wires, driven by voltages across gaps.

use std::cell::OnceCell;
use std::f64::consts::TAU;
use std::rc::Rc;

use curlscope_mesh::WireMesh;
use curlscope_model::Reading;
use curlscope_model::domain::{BoundaryElements, Domain};
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_mom::wires::{self, Feed, Load, SeriesLoad};
use curlscope_physics::Component;
use curlscope_scene::{
    LabError, LoadSpec, Quantity, Result, Scene, SignalSpec, Source, Unit, edit, rounded,
};
use nalgebra::{DMatrix, Vector3};
use num_complex::Complex64;

use super::{inspect, shared};
use crate::inspect::Inspection;
use crate::results::{Feeds, MatrixPicture, Pattern, REFERENCE_IMPEDANCE, Radiation, decibels};
use crate::solver::{Antenna, MomentSolution, Solver, unsolved};
use crate::working::{NamedMatrix, WorkingFigure};

/// A gap's default width, as a share of the wavelength.
const DEFAULT_GAP: f64 = 0.02;
/// A pattern has a value every second degree.
const DIRECTIONS: u32 = 180;
/// The readings are withheld if the power that is radiated and absorbed differs from that put in by this share.
const MAX_POWER_IMBALANCE: f64 = 0.05;

pub struct AntennaSolver {
    scene: Scene,
    domain: Rc<Domain>,
    wavelength: f64,
    feeds: Vec<Feed>,
    solution: wires::Antenna,
    condition: OnceCell<f64>,
    radiation: OnceCell<Option<Radiation>>,
}

pub fn wires_of(domain: &Domain) -> Option<&WireMesh> {
    if let BoundaryElements::Wires(mesh) = &domain.boundary.as_ref()?.elements {
        Some(mesh)
    } else {
        None
    }
}

/// Refuses wires that nothing drives.
pub fn check_fed(scene: &Scene, domain: &Domain) -> Result<()> {
    if !scene.sources.is_empty() {
        return Ok(());
    }
    let [from, to] = [0, 1].map(|k| Vector3::from(scene.wires[0].points[k]));
    let signal = SignalSpec::continuous(rounded(2.0 * domain.size(), 3));
    let source = Source::Voltage { at: from.lerp(&to, 0.5).into(), gap: None, signal };
    Err(LabError::new("sources", "wires need a source of kind \"voltage\" to drive them")
        .suggest("Feed the first wire", [edit!(sources = vec![source])]))
}

pub fn feeds(scene: &Scene) -> Vec<Feed> {
    let feed = |source: &Source| {
        let (Source::Voltage { at, gap, .. }, Some(signal)) = (source, source.signal()) else {
            return None;
        };
        // As in a circuit, a source of phase 0 has a real phasor.
        let voltage = Complex64::from_polar(signal.amplitude, signal.phase);
        Some(Feed {
            at: (*at).into(),
            voltage,
            gap: gap.unwrap_or(DEFAULT_GAP * signal.wavelength),
        })
    };
    scene.sources.iter().filter_map(feed).collect()
}

/// A load's impedance in ohms: R + j omega L + 1 / (j omega C).
fn impedance(scene: &Scene, k: usize, wavelength: f64) -> Result<Complex64> {
    let LoadSpec { r, l, c, .. } = scene.loads[k];
    let reactance = match (scene.unit, l.or(c)) {
        (_, None) => 0.0,
        (Some(unit), _) => {
            let omega = TAU * unit.hertz(wavelength);
            omega * l.unwrap_or(0.0) - c.map_or(0.0, |c| 1.0 / (omega * c))
        }
        (None, _) => {
            let message = "henries and farads need a frequency in hertz, so the scene needs a `unit` of length";
            return Err(LabError::new(format!("loads.{k}"), message)
                .suggest("Its lengths are in metres", [edit!(unit = Unit::M)])
                .suggest("They are in millimetres", [edit!(unit = Unit::Mm)]));
        }
    };
    Ok(Complex64::new(r.unwrap_or(0.0), reactance))
}

/// A load lies across a gap as wide as that of the nearest feed, so that one at a feed adds just its impedance.
fn gap_of_load(feeds: &[Feed], at: Vector3<f64>) -> f64 {
    let nearest = feeds.iter().min_by(|a, b| (a.at - at).norm().total_cmp(&(b.at - at).norm()));
    nearest.map_or(0.0, |feed| feed.gap)
}

impl AntennaSolver {
    pub fn new(
        scene: &Scene,
        domain: Rc<Domain>,
        wavelength: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let mesh =
            wires_of(&domain).ok_or_else(|| LabError::bug("the wires have not been meshed"))?;
        let feeds = feeds(scene);
        let load = |(k, spec): (usize, &LoadSpec)| {
            let at = spec.at.into();
            Ok(Load {
                at,
                impedance: impedance(scene, k, wavelength)?,
                gap: gap_of_load(&feeds, at),
            })
        };
        let loads: Vec<_> = scene.loads.iter().enumerate().map(load).collect::<Result<_>>()?;
        let solution = wires::Antenna::solve(mesh, TAU / wavelength, &feeds, &loads, progress)
            .map_err(unsolved)?;
        Ok(Self {
            scene: scene.clone(),
            domain,
            wavelength,
            feeds,
            solution,
            condition: OnceCell::new(),
            radiation: OnceCell::new(),
        })
    }

    /// Why the readings would be wrong or meaningless, as a clause.
    fn obstacle(&self) -> Option<&'static str> {
        let solution = &self.solution;
        let (input, output) =
            (solution.input_power(), solution.radiated_power() + solution.load_power());
        if self.feeds.iter().all(|feed| feed.voltage == Complex64::ZERO) {
            Some("every source is of 0 V")
        } else if !solution.is_pattern_resolved() {
            Some(
                "the wires are so many wavelengths across that the pattern's lobes cannot all be found",
            )
        } else if input <= 0.0 || (output / input - 1.0).abs() > MAX_POWER_IMBALANCE {
            Some(
                "the power that leaves is not the power that goes in. The wires may be too thick, or too small a part of a wavelength for round-off",
            )
        } else {
            None
        }
    }

    fn found_radiation(&self) -> Radiation {
        let cut = |first: usize, second: usize| {
            let at = |k: u32| {
                let (sin, cos) = (TAU * f64::from(k) / f64::from(DIRECTIONS)).sin_cos();
                decibels(self.solution.gain(Vector3::ith(first, cos) + Vector3::ith(second, sin)))
            };
            (0..DIRECTIONS).map(at).collect()
        };
        let (gain, direction) = self.solution.max_gain();
        Radiation {
            gain: decibels(gain),
            direction: direction.into(),
            pattern: Pattern { xy: cut(0, 1), xz: cut(0, 2), yz: cut(1, 2) },
            input_power: self.solution.input_power(),
            radiated_power: self.solution.radiated_power(),
        }
    }
}

impl Solver for AntennaSolver {
    fn unknowns(&self) -> usize {
        self.solution.unknowns()
    }

    fn fields(&mut self, t: f64) -> Fields {
        let turn = Complex64::cis(TAU * t / self.wavelength);
        let currents = self.solution.node_currents().into_iter().map(|current| (current * turn).re);
        Fields::new([(Component::Current, GridFunction::at_nodes(currents.collect()))])
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspect::element(&self.domain, cell, self, "The current at its middle, in amperes")
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::DenseMatrix]
    }

    fn as_moments(&self) -> Option<&dyn MomentSolution> {
        Some(self)
    }
}

impl MomentSolution for AntennaSolver {
    fn matrix(&self) -> MatrixPicture {
        shared::picture(&self.solution.picture)
    }

    fn condition(&self) -> f64 {
        *self.condition.get_or_init(|| self.solution.condition())
    }

    fn density(&self, segment: usize, fraction: f64) -> Complex64 {
        let [start, end] = self.solution.segment_currents()[segment];
        start + (end - start) * fraction
    }

    fn field_at(&self, _: Option<Quantity>, _: Vector3<f64>) -> Option<(Component, Complex64)> {
        None
    }

    fn as_antenna(&self) -> Option<&dyn Antenna> {
        Some(self)
    }
}

impl Antenna for AntennaSolver {
    fn feeds(&self) -> Reading<Feeds> {
        if let Some(reason) = self.obstacle() {
            return Reading::withheld(reason);
        }
        // S = (I + Z0 Y)^-1 (I - Z0 Y).
        let (admittances, count) = (self.solution.admittance_matrix(), self.feeds.len());
        let scaled = DMatrix::from_fn(count, count, |i, j| REFERENCE_IMPEDANCE * admittances[j][i]);
        let identity = DMatrix::identity(count, count);
        let Some(scattering) = (&identity + &scaled).lu().solve(&(identity - scaled)) else {
            return Reading::withheld("the sources' admittances are not finite");
        };
        let impedances = self.solution.input_impedances().into_iter().zip(&self.feeds);
        let impedances = impedances
            .map(|(impedance, feed)| (feed.voltage != Complex64::ZERO).then_some(impedance))
            .collect();
        Reading::Ready { value: Feeds { impedances, scattering } }
    }

    fn radiation(&self) -> Option<&Radiation> {
        self.radiation
            .get_or_init(|| self.obstacle().is_none().then(|| self.found_radiation()))
            .as_ref()
    }

    fn gain(&self, direction: Vector3<f64>) -> f64 {
        self.solution.gain(direction)
    }

    fn nec_deck(&self) -> String {
        let Self { scene, domain, wavelength, feeds, .. } = self;
        let series = |load: &LoadSpec| SeriesLoad {
            at: load.at.into(),
            resistance: load.r.unwrap_or(0.0),
            inductance: load.l.unwrap_or(0.0),
            capacitance: load.c,
        };
        let loads: Vec<_> = scene.loads.iter().map(series).collect();
        let metres = scene.unit.unwrap_or(Unit::M).metres();
        wires_of(domain).map_or(String::new(), |mesh| {
            wires::nec_deck(mesh, metres, &[*wavelength], feeds, &loads, &scene.title)
        })
    }
}
