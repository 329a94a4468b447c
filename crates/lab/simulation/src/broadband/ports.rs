//! S-parameters from pulses. Each port is driven in turn. With the waves that go in as the columns of A, and those
//! that come out as the columns of B, S = B A⁻¹, however well the guides are matched behind their ports.

use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::problem::Port;
use curlscope_physics::{BoundaryCondition, Polarisation};
use curlscope_solvers::results::ScatteringMatrix;
use nalgebra::DMatrix;
use num_complex::Complex64;

use super::Observer;
use crate::measure::guide_waves::{
    STATIONS, Stations, fitted_phase, root_of_power, span, two_waves,
};
use crate::time_loop::Simulation;

/// The scheme's own wavenumber is fitted to the stations, and is believed if it is within this share of the exact one.
const MAX_WAVENUMBER_ERROR: f64 = 0.15;
/// The stations must span this many radians. Over less, a wave that goes in cannot be told from one that comes out.
const MIN_PHASE: f64 = 0.2;
/// A point is withheld if two waves leave more than this share of the driven port's field unexplained.
const MAX_MISFIT: f64 = 0.05;

pub struct PortLines {
    ports: Vec<(Port, f64, Stations)>,
    polarisation: Polarisation,
}

/// For a lone port whose guide runs straight to an open end: the angle in degrees at which its mode meets that end,
/// and the end's reflection, where theory gives it. Silver-Müller's is (1 - cos) / (1 + cos), and that of a PML
/// of design reflection R is R^cos.
pub fn guide_end(domain: &Domain, ports: &[Port], wavelength: f64) -> Option<(f64, Option<f64>)> {
    let [port] = ports else { return None };
    let mode = port.mode.at_wavelength(wavelength);
    let cosine = mode.beta_squared().sqrt() / (mode.signal.omega() * mode.filling.index());
    if !port.leads_out || cosine.is_nan() || mode.filling.sigma > 0.0 {
        return None;
    }
    let faces_ahead = |facet: usize| {
        domain.cells.area_vector(facet).normalize().xy().dot(&mode.forwards()) > 0.999_999
    };
    let absorbing = domain.walls.iter().filter(|wall| wall.kind == BoundaryCondition::Absorbing);
    let is_ahead = |facet: usize| {
        let (along, across) = mode.coordinates(domain.cells.facet_centre(facet).xy());
        (0.0..port.clear + 1.5 * port.spacing).contains(&along) && (0.0..1.0).contains(&across)
    };
    let end: Vec<_> = absorbing.map(|wall| wall.facet).filter(|&facet| is_ahead(facet)).collect();
    let reflection = if end.is_empty() {
        domain
            .pml
            .filter(|pml| pml.is_designed)
            .map(|pml| pml.reflection().powf(cosine * mode.filling.index()))
    } else {
        end.into_iter().all(faces_ahead).then(|| (1.0 - cosine) / (1.0 + cosine))
    };
    Some((cosine.min(1.0).acos().to_degrees(), reflection))
}

impl PortLines {
    /// The error is the reason that the ports cannot be read.
    pub fn new(simulation: &mut Simulation) -> Result<Self, String> {
        let location = simulation.fields().scalar().map.location;
        let ports = &simulation.problem().ports;
        let line = |(port, number): (&Port, usize)| {
            // Another port's current ends the stretch that holds only this port's two waves.
            let others = ports.iter().map(|other| {
                (port.mode.coordinates((other.mode.from + other.mode.to) / 2.0), other.reach)
            });
            let ahead = others.filter(|&((along, across), _)| {
                along > port.spacing && (0.0..1.0).contains(&across)
            });
            let clear = ahead.map(|((along, _), reach)| along - reach).fold(port.clear, f64::min);
            if port.mode.filling.sigma > 0.0 {
                return Err(format!(
                    "the guide at port {number} has loss, so its waves carry no one power"
                ));
            }
            let mut shortened = *port;
            shortened.clear = clear;
            let span = span(&shortened).map_err(|reason| format!("at port {number}, {reason}"))?;
            Ok((*port, span, Stations::new(simulation.domain(), port, span, location)))
        };
        Ok(Self {
            ports: ports.iter().zip(1..).map(line).collect::<Result<_, _>>()?,
            polarisation: simulation.scene().polarisation,
        })
    }

    /// Why there are no waves to read at a wavelength, if there are none.
    pub fn cut_off(&self, wavelength: f64) -> Option<String> {
        self.ports.iter().zip(1..).find_map(|((port, span, _), number): (_, u32)| match port.mode.at_wavelength(wavelength).beta_squared() {
            ..0.0 => Some(format!("port {number} is below cut-off, and carries no wave")),
            square if square.sqrt() * span < MIN_PHASE => Some(format!("the wave at port {number} is too long to be read in the straight guide there, as it is near cut-off")),
            _ => None,
        })
    }

    /// The S-matrix at a wavelength, from the channels' phasors with each port driven in turn. The reason for
    /// withholding it is only a clause.
    pub fn scattering(&self, wavelength: f64, runs: &[&[Complex64]]) -> Reading<ScatteringMatrix> {
        if let Some(reason) = self.cut_off(wavelength) {
            return Reading::withheld(reason);
        }
        let count = self.ports.len();
        let [mut going_in, mut coming_out] = [0; 2].map(|_| DMatrix::zeros(count, count));
        for (k, (port, span, _)) in self.ports.iter().enumerate() {
            let mode = port.mode.at_wavelength(wavelength);
            let (spacing, at_port) =
                (span / (STATIONS - 1) as f64, |run: usize| &runs[run][k * STATIONS..][..STATIONS]);
            let exact = Complex64::from(mode.beta_squared().sqrt() * spacing);
            let phase = Some(fitted_phase(at_port(k)))
                .filter(|fitted| (fitted / exact - 1.0).norm() < MAX_WAVENUMBER_ERROR)
                .unwrap_or(exact);
            // The waves are taken back to the port's own line. The signs are those of the solve at one frequency.
            let delay = (-Complex64::I * phase * port.reach / spacing).exp();
            let is_turned =
                mode.is_reversed() && mode.number.is_multiple_of(2) == mode.is_dirichlet;
            let root = root_of_power(&mode) * if is_turned { -1.0 } else { 1.0 };
            let signs = match self.polarisation {
                Polarisation::Tm => [1.0, 1.0],
                Polarisation::Te if mode.is_reversed() => [-1.0, 1.0],
                Polarisation::Te => [1.0, -1.0],
            };
            for run in 0..count {
                let waves = two_waves(at_port(run), phase)
                    .filter(|&(_, misfit)| run != k || misfit < MAX_MISFIT);
                let Some(([forward, backward], _)) = waves else {
                    return Reading::withheld(format!(
                        "on this mesh, the field in front of port {} is not a forward and a backward wave",
                        k + 1
                    ));
                };
                going_in[(k, run)] = signs[0] * root * forward / delay;
                coming_out[(k, run)] = signs[1] * root * backward * delay;
            }
        }
        match going_in
            .lu()
            .try_inverse()
            .map(|inverse| coming_out * inverse)
            .filter(|s| s.iter().all(|entry| entry.is_finite()))
        {
            Some(value) => Reading::Ready { value },
            None => Reading::withheld("the ports drive no waves that can be told apart"),
        }
    }
}

impl Observer for PortLines {
    fn channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64> {
        let fields = simulation.fields_at(t);
        self.ports
            .iter()
            .flat_map(|(.., stations)| stations.amplitudes(&fields.scalar().map.values))
            .collect()
    }
}
