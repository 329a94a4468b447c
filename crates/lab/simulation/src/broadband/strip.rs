//! The reflectance and transmittance of a plane wave on a line, or head on in a strip.
//!
//! The scattered field is read across the end that the wave comes in by, and the total field across the other.
//! Each is split into the strip's diffraction orders, whose powers are summed.

use std::f64::consts::{PI, TAU};

use curlscope_model::domain::{BoundaryFacet, Domain, Location};
use curlscope_model::fields::EvaluationPoint;
use curlscope_model::problem::layers;
use curlscope_physics::exact::{Layers, PlaneWave};
use curlscope_physics::{BoundaryCondition, Material, Polarisation};
use nalgebra::Vector3;
use num_complex::Complex64;

use super::{Observer, Response};
use crate::time_loop::Simulation;

/// The range of the number of points across a strip. Within it there are two for each DOF spacing.
const POINTS_ACROSS: [f64; 2] = [4.0, 600.0];

pub struct Strip {
    /// The points across the entrance, and across the exit. There is no exit at a closed end.
    lines: [Vec<EvaluationPoint>; 2],
    /// The medium at the exit.
    beyond: Material,
    polarisation: Polarisation,
    width: f64,
    is_periodic: bool,
    /// The layers, if that is all that there is, and the end of them that the wave comes in by.
    layers: Option<(Layers, usize)>,
    pub oblique_below: Option<f64>,
}

/// Which end of an axis a wall faces, if it lies on that side of the domain's box or beyond it.
fn end_of(domain: &Domain, wall: &BoundaryFacet, axis: usize) -> Option<usize> {
    let (normal, centre) =
        (domain.cells.area_vector(wall.facet).normalize(), domain.cells.facet_centre(wall.facet));
    let end = usize::from(normal[axis] > 0.0);
    (normal[axis].abs() > 0.999
        && (centre - domain.bounds[end])[axis] * normal[axis] > -1e-7 * domain.size())
    .then_some(end)
}

/// The axis that a wave runs along, if the sides across it repeat or are mirrors, so that it stays plane.
pub fn axis(simulation: &Simulation, wave: &PlaneWave) -> Option<usize> {
    let (domain, axis) = (simulation.domain(), wave.direction.iamax());
    let sides: Vec<_> =
        domain.walls.iter().filter(|wall| end_of(domain, wall, 1 - axis).is_some()).collect();
    let is_mirror = |wall: &&BoundaryFacet| {
        !wall.is_open() && wave.polarisation.wall_as_tm(wall.kind) == BoundaryCondition::Pmc
    };
    let has_sides = domain.is_1d() || domain.periods[1 - axis] > 0.0 || !sides.is_empty();
    (wave.direction[1 - axis].abs() < 1e-9 && has_sides && sides.iter().all(is_mirror))
        .then_some(axis)
}

impl Strip {
    pub fn new(simulation: &mut Simulation, wave: &PlaneWave, axis: usize) -> Result<Self, String> {
        let location = simulation.fields().scalar().map.location;
        let (scene, domain) = (simulation.scene(), simulation.domain());
        let entrance = usize::from(wave.direction[axis] < 0.0);
        let [min, max] = domain.bounds;
        let width = (max - min)[1 - axis];
        let count = if domain.is_1d() {
            1.0
        } else {
            (2.0 * width / domain.nominal_dof_spacing())
                .round()
                .clamp(POINTS_ACROSS[0], POINTS_ACROSS[1])
        };
        let line = |end: usize| -> Result<Vec<_>, String> {
            let walls: Vec<_> = domain
                .walls
                .iter()
                .filter(|wall| end_of(domain, wall, axis) == Some(end))
                .collect();
            if end != entrance && !walls.is_empty() && !walls.iter().any(|wall| wall.is_open()) {
                return Ok(Vec::new());
            }
            let point = |k: usize| {
                let mut p = min + Vector3::ith(1 - axis, width * (k as f64 + 0.5) / count);
                p[axis] =
                    domain.bounds[end][axis] + (1.0 - 2.0 * end as f64) * 1e-9 * domain.size();
                let cell = domain.find(p)?;
                // A field that is held in cells is read at their centres, unless it is dying away there.
                if location == Location::Cells
                    && domain.cells.as_rectilinear().is_some()
                    && domain.materials[cell].sigma == 0.0
                {
                    p[axis] = domain.cells.centre(cell)[axis];
                }
                Some(EvaluationPoint::new(cell, p))
            };
            let points: Option<Vec<_>> = (0..count as usize).map(point).collect();
            let is_even = |points: &Vec<EvaluationPoint>| {
                points.iter().all(|point| !domain.is_interface(point.cell, points[0].cell))
            };
            let is_open = !walls.is_empty() && walls.iter().all(|wall| wall.is_open());
            points.filter(|points| is_open && is_even(points)).ok_or("the wave must come in by a whole open side, and leave by one or meet a wall, with one material all along each".into())
        };
        let lines = [line(entrance)?, line(1 - entrance)?];
        if !domain.is_vacuum(lines[0][0].cell) {
            return Err("the wave must come in through vacuum".into());
        } else if simulation.problem().setup.total_field.as_ref().is_some_and(|region| {
            region.corners[0][1 - axis].is_finite() || region.corners[1][1 - axis].is_finite()
        }) {
            return Err("the total-field region must run right across the strip".into());
        }
        let beyond =
            lines[1].first().map_or(Material::VACUUM, |point| domain.materials[point.cell]);
        let is_periodic = domain.periods[1 - axis] > 0.0;
        let layers = layers(scene, domain, axis).map(|layers| (layers, entrance));
        let has_absorbing =
            domain.walls.iter().any(|wall| wall.kind == BoundaryCondition::Absorbing);
        let first_order = width * beyond.index().max(1.0) * if is_periodic { 1.0 } else { 2.0 };
        let oblique_below = (layers.is_none() && has_absorbing).then_some(first_order);
        Ok(Self {
            lines,
            beyond,
            polarisation: wave.polarisation,
            width,
            is_periodic,
            layers,
            oblique_below,
        })
    }

    /// The power that leaves through a line in some medium, over that of a unit wave in vacuum.
    fn power(&self, phasors: &[Complex64], medium: Material, omega: f64) -> f64 {
        let count = phasors.len() as f64;
        let epsilon = Complex64::new(medium.epsilon, -medium.sigma / omega);
        let step = if self.is_periodic { TAU } else { PI };
        let highest = (omega * (epsilon * medium.mu).sqrt().re * self.width / step)
            .min((count - 1.0) / 2.0) as i32;
        let of_order = |order: i32| {
            let profile = |k: usize| {
                let phase = step * f64::from(order) * (k as f64 + 0.5) / count;
                if self.is_periodic || order == 0 {
                    Complex64::cis(phase)
                } else {
                    (2f64.sqrt() * phase.cos()).into()
                }
            };
            let amplitude = phasors
                .iter()
                .enumerate()
                .map(|(k, phasor)| phasor * profile(k))
                .sum::<Complex64>()
                / count;
            let sine =
                if order == 0 { 0.0 } else { step * f64::from(order) / (omega * self.width) };
            let along = (epsilon * medium.mu - sine * sine).sqrt();
            amplitude.norm_sqr()
                * if self.polarisation == Polarisation::Tm {
                    along / medium.mu
                } else {
                    along / epsilon
                }
                .re
        };
        if phasors.is_empty() {
            0.0
        } else {
            (if self.is_periodic { -highest } else { 0 }..=highest).map(of_order).sum()
        }
    }

    pub fn response(&self, wavelength: f64, phasors: &[Complex64]) -> Response {
        let (back, onwards) = phasors.split_at(self.lines[0].len());
        Response::Power {
            reflectance: self.power(back, Material::VACUUM, TAU / wavelength),
            transmittance: self.power(onwards, self.beyond, TAU / wavelength),
        }
    }

    pub fn exact(&self, wavelength: f64) -> Option<Response> {
        let (layers, entrance) = self.layers.as_ref()?;
        let [reflectance, transmittance] = layers.power_shares(wavelength, *entrance);
        Some(Response::Power {
            reflectance,
            transmittance: if self.lines[1].is_empty() { 0.0 } else { transmittance },
        })
    }
}

impl Observer for Strip {
    fn channels(&self, simulation: &mut Simulation, t: f64) -> Vec<f64> {
        let fields = [simulation.scattered_fields_at(t), simulation.total_fields_at(t)];
        let domain = simulation.domain();
        self.lines
            .iter()
            .zip(&fields)
            .flat_map(|(line, fields)| {
                line.iter().map(|point| fields.scalar().map.at(domain, point))
            })
            .collect()
    }
}
