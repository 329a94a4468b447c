//! S-parameters. Each port is driven in turn, and in front of every port the field is projected on its mode
//! and split into the wave that goes in and the one that comes out. With those as the columns of A and B,
//! S = B A⁻¹. So it does not matter how well the guides are matched behind their ports.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use curlscope_fem::Space;
use curlscope_fem::helmholtz::{Band, Cavity, Helmholtz};
use curlscope_model::domain::TriangleDomain;
use curlscope_model::problem::Port;
use curlscope_physics::Polarisation;
use curlscope_physics::exact::GuideMode;
use curlscope_scene::Result;
use curlscope_sparse::SolveError;
use nalgebra::{DMatrix, Matrix2, Vector2};
use num_complex::Complex64;

use crate::results::ScatteringMatrix;
use crate::solver::unsolved;

const STATIONS: u32 = 13;
/// Points across the guide, for each unknown there.
const PER_UNKNOWN: f64 = 3.0;
/// The stations must span this many radians of the mode's phase. Over less, an incoming wave cannot
/// be told from an outgoing one.
const MIN_PHASE: f64 = 0.02;

/// Weights on the nodes, which give the mode's amplitude on one line across a guide.
type Projection = Vec<(usize, f64)>;

/// Projects a field onto one port's mode, at any frequency.
struct PortProjector {
    mode: GuideMode,
    /// The projection on the port's own line. It is also the load vector that drives the port.
    on_port: Projection,
    /// The projections on lines in front of the port, each with its distance.
    stations: Vec<(f64, Projection)>,
}

/// The mode projectors of all of a mesh's ports.
pub struct PortProjectors {
    each: Vec<PortProjector>,
    polarisation: Polarisation,
    nodes: usize,
}

fn as_complex(values: &[f64]) -> Vec<Complex64> {
    values.iter().map(|&value| value.into()).collect()
}

impl PortProjector {
    fn beta_squared(&self, wavelength: f64) -> f64 {
        self.mode.at_wavelength(wavelength).beta_squared()
    }

    fn span(&self) -> f64 {
        self.stations[self.stations.len() - 1].0 - self.stations[0].0
    }

    /// The waves that go in and come out, at the port's own line, as roots of power. It is a least-squares fit.
    fn waves(&self, field: &[Complex64], beta: f64, polarisation: Polarisation) -> [Complex64; 2] {
        let count = self.stations.len() as f64;
        let [mut inwards, mut outwards, mut overlap] = [Complex64::ZERO; 3];
        for (distance, projection) in &self.stations {
            let amplitude: Complex64 =
                projection.iter().map(|&(node, weight)| weight * field[node]).sum();
            let delay = Complex64::cis(-beta * distance);
            inwards += amplitude * delay.conj();
            outwards += amplitude * delay;
            overlap += delay * delay;
        }
        let gram = Matrix2::new(count.into(), overlap.conj(), overlap, count.into());
        let [going_in, coming_out] =
            (gram.try_inverse().unwrap_or_default() * Vector2::new(inwards, outwards)).into();

        // An amplitude is a mean over the guide's width, of the field times the profile.
        let mean_square = if self.mode.number == 0 { 1.0 } else { 0.5 };
        let root = (beta / self.mode.filling.mu * self.mode.width() / mean_square).sqrt();
        match polarisation {
            Polarisation::Tm => [root * going_in, root * coming_out],
            // The signs are those of E across the guide, which turns with the way that a wave goes.
            Polarisation::Te if self.mode.is_reversed() => [-root * going_in, root * coming_out],
            Polarisation::Te => [root * going_in, -root * coming_out],
        }
    }
}

impl PortProjectors {
    fn projection(
        domain: &TriangleDomain,
        space: &Space,
        port: &Port,
        distance: f64,
    ) -> Projection {
        let (mode, mesh) = (&port.mode, domain.mesh());
        let count = (PER_UNKNOWN * mode.width() / port.spacing).clamp(24.0, 2000.0).round();
        let mut weights = BTreeMap::new();
        for across in (0..count as usize).map(|k| (k as f64 + 0.5) / count) {
            let place = mode.from.lerp(&mode.to, across) + mode.forwards() * distance;
            let cell = domain.nearest(place.push(0.0));
            let values = space.basis.table(&[mesh.map(cell).reference(place)]).values;
            let [profile, _] = mode.profile(if mode.is_reversed() { 1.0 - across } else { across });
            for (&node, value) in space.nodes_of(cell).iter().zip(&values) {
                *weights.entry(node as usize).or_default() += profile * value / count;
            }
        }
        weights.into_iter().collect()
    }

    /// Sets up a projector for each port, or says why the ports cannot be read.
    pub fn new(
        domain: &TriangleDomain,
        space: &Space,
        polarisation: Polarisation,
        ports: &[Port],
    ) -> std::result::Result<Self, String> {
        let projector = |(k, port): (usize, &Port)| {
            // The load makes a kink, which disturbs the cells that it crosses.
            let start = 1.5 * port.spacing * domain.dofs_per_edge();
            let ahead = ports
                .iter()
                .filter(|other| other.source != port.source)
                .map(|other| port.mode.coordinates((other.mode.from + other.mode.to) / 2.0));
            let next_port = ahead
                .filter(|&(along, across)| along > 0.0 && (0.0..1.0).contains(&across))
                .map(|(along, _)| along - start);
            let end = next_port
                .fold(port.clear - port.spacing, f64::min)
                .min(start + port.mode.width().max(4.0 * start));
            let number = k + 1;
            if let Some(misfit) = port.misfit {
                Err(format!("port {number} {}", misfit.predicate()))
            } else if port.mode.filling.sigma > 0.0 {
                Err(format!("the guide at port {number} has loss, so its waves carry no one power"))
            } else if end - start < 2.0 * port.spacing {
                let needed = port.describe_needed_length(start + 4.0 * port.spacing);
                Err(format!(
                    "{needed} in front of port {number}, which faces to the right of the line from its first end to its second"
                ))
            } else {
                let distances = (0..STATIONS)
                    .map(|k| start + (end - start) * f64::from(k) / f64::from(STATIONS - 1));
                let stations = distances
                    .map(|distance| (distance, Self::projection(domain, space, port, distance)));
                Ok(PortProjector {
                    mode: port.mode,
                    on_port: Self::projection(domain, space, port, 0.0),
                    stations: stations.collect(),
                })
            }
        };
        let each =
            ports.iter().enumerate().map(projector).collect::<std::result::Result<_, _>>()?;
        Ok(Self { each, polarisation, nodes: space.count() })
    }

    pub fn count(&self) -> usize {
        self.each.len()
    }

    /// Why there are no waves to read at a wavelength, if there are none.
    pub fn cut_off(&self, wavelength: f64) -> Option<String> {
        self.each.iter().zip(1..).find_map(|(projector, number): (_, u32)| match projector.beta_squared(wavelength) {
            ..0.0 => Some(format!("port {number} is below cut-off, and carries no wave")),
            square if square.sqrt() * projector.span() < MIN_PHASE => {
                Some(format!("the wave at port {number} is too long to be read in the straight guide there, as it is near cut-off"))
            }
            _ => None,
        })
    }

    fn loads(&self) -> Vec<Vec<f64>> {
        let load = |projector: &PortProjector| {
            let mut load = vec![0.0; self.nodes];
            projector.on_port.iter().for_each(|&(node, weight)| load[node] = weight);
            load
        };
        self.each.iter().map(load).collect()
    }

    /// The S-matrix, from the field that each port drives.
    fn read(&self, wavelength: f64, fields: &[Vec<Complex64>]) -> Result<ScatteringMatrix> {
        let [mut going_in, mut coming_out] =
            [0; 2].map(|_| DMatrix::zeros(self.count(), self.count()));
        for (driven, field) in fields.iter().enumerate() {
            for (k, projector) in self.each.iter().enumerate() {
                let beta = projector.beta_squared(wavelength).sqrt();
                [going_in[(k, driven)], coming_out[(k, driven)]] =
                    projector.waves(field, beta, self.polarisation);
            }
        }
        let inverse = going_in.lu().try_inverse().ok_or(unsolved(SolveError::Singular))?;
        Ok(coming_out * inverse)
    }

    /// The S-matrix of an equation that is tuned to this wavelength, which is above cut-off.
    pub fn scattering(
        &self,
        equation: &mut Helmholtz,
        wavelength: f64,
    ) -> Result<ScatteringMatrix> {
        let respond = |load: &Vec<f64>| equation.respond(&as_complex(load)).map_err(unsolved);
        self.read(wavelength, &self.loads().iter().map(respond).collect::<Result<Vec<_>>>()?)
    }

    /// The S-matrix of a closed cavity, if the reduced basis of `band` reaches this wavelength.
    pub fn scattering_in(
        &self,
        cavity: &Cavity,
        band: &mut Band,
        wavelength: f64,
    ) -> Option<ScatteringMatrix> {
        let fields = cavity.respond(band, TAU / wavelength, &self.loads())?;
        self.read(wavelength, &fields.iter().map(|field| as_complex(field)).collect::<Vec<_>>())
            .ok()
    }
}
