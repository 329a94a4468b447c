//! The far field back towards a plane wave's source.
//!
//! In one direction, the near-to-far-field transform depends only on each equivalent current's distance along it. So
//! the currents are gathered into bins by that distance, and only the bins need a Fourier transform.

use std::f64::consts::TAU;

use curlscope_physics::Signal;
use curlscope_physics::exact::{Cylinder, PlaneWave};
use curlscope_solvers::results::decibels;
use nalgebra::Vector2;
use num_complex::Complex64;

use super::{Observer, Response};
use crate::measure::far_field::{BandPoint, NoBand, band_points, free_band, scattering_unit};
use crate::time_loop::Simulation;

/// With this many bins in the shortest wavelength, cubic weights put a current's phase within 4e-5.
const BINS_IN_WAVELENGTH: f64 = 32.0;

pub struct Backscatter {
    /// Each point of the band, with its first bin and the weights of that and the next three.
    points: Vec<(BandPoint, usize, [f64; 4])>,
    bins: usize,
    bin_length: f64,
    /// The unit vector back towards the source.
    ray: Vector2<f64>,
    signal: Signal,
    cylinder: Option<Cylinder>,
}

impl Backscatter {
    pub fn new(simulation: &Simulation, wave: &PlaneWave, shortest: f64) -> Result<Self, String> {
        let domain = simulation.domain();
        let band = free_band(simulation.scene(), domain).map_err(|why| match why {
            NoBand::TooNarrow => format!("a far field needs a band of empty space, over four {} wide, along every side", domain.resolution_unit()),
            _ => "a plane wave must meet a scatterer that has open space all round it, or run along a strip whose sides are periodic".into(),
        })?;
        let (ray, bin_length) = (-wave.direction, shortest.min(domain.size()) / BINS_IN_WAVELENGTH);
        let reach = (domain.bounds[1] - domain.bounds[0]).norm() / 2.0 / bin_length;
        let binned = |point: BandPoint| {
            let place = ray.dot(&point.offset) / bin_length + reach;
            let s = place.fract();
            let weights = [
                -s * (s - 1.0) * (s - 2.0) / 6.0,
                (s + 1.0) * (s - 1.0) * (s - 2.0) / 2.0,
                -(s + 1.0) * s * (s - 2.0) / 2.0,
                (s + 1.0) * s * (s - 1.0) / 6.0,
            ];
            (point, place as usize, weights)
        };
        Ok(Self {
            points: band_points(
                domain,
                band.min(wave.signal.wavelength.max(8.0 * domain.nominal_dof_spacing())),
            )
            .into_iter()
            .map(binned)
            .collect(),
            bins: 2 * reach.ceil() as usize + 4,
            bin_length,
            ray,
            signal: wave.signal,
            cylinder: simulation.problem().cylinder.clone(),
        })
    }

    pub fn response(&self, wavelength: f64, phasors: &[Complex64]) -> Response {
        let k = TAU / wavelength;
        let sum: Complex64 = phasors
            .iter()
            .enumerate()
            .map(|(bin, current)| current * Complex64::cis(k * self.bin_length * bin as f64))
            .sum();
        Response::Backscatter(decibels(
            (sum * k / 4.0).norm_sqr() / scattering_unit(&Signal { amplitude: 1.0, ..self.signal }),
        ))
    }

    pub fn exact(&self, wavelength: f64) -> Option<Response> {
        let far_field = self
            .cylinder
            .as_ref()?
            .at_wavelength(wavelength)
            .far_field(self.ray.y.atan2(self.ray.x));
        Some(Response::Backscatter(decibels(far_field.norm_sqr() / scattering_unit(&self.signal))))
    }
}

impl Observer for Backscatter {
    fn channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64> {
        let fields = simulation.scattered_fields_at(t);
        let (domain, sign) = (simulation.domain(), simulation.scene().polarisation.signs()[0]);
        let scalar = fields.scalar().map.moved_to(domain, domain.quadrature_location());
        let mut bins = vec![0.0; self.bins];
        for (BandPoint { index, gradient, .. }, first, weights) in &self.points {
            let current = sign * gradient.perp(&fields.in_plane(*index))
                - scalar[*index] * gradient.dot(&self.ray);
            bins[*first..]
                .iter_mut()
                .zip(weights)
                .for_each(|(bin, weight)| *bin += weight * current);
        }
        bins
    }
}
