//! The wave that a scene is about, in the terms of its lattice.

use std::f64::consts::TAU;

use curlscope_scene::{Result, Source, refuse};
use curlscope_simulation::Simulation;
use curlscope_sparse::dot;
use nalgebra::{Matrix2, Vector2, Vector3};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::no_steps;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Wave {
    /// The wavelength over h.
    pub cells: f64,
    /// The direction of travel, in degrees from the x axis, from 0 to 180.
    pub angle: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "LatticeScale")]
pub struct Scale {
    /// The time that light takes over h. It is the lattice's unit of time.
    pub crossing: f64,
    /// The scene's own wave. `None` if no source or starting field has a wavelength.
    pub wave: Option<Wave>,
    /// The mesh's own step at Courant number 1, as a multiple of `crossing`.
    pub unit_courant_step: Option<f64>,
    pub has_loss: bool,
}

impl Scale {
    /// The scale of a lattice that stands for no scene.
    pub const OF_LATTICE: Self =
        Self { crossing: 1.0, wave: None, unit_courant_step: None, has_loss: false };
    /// The scale of a run's mesh and wave. With several materials, it is that of the vacuum.
    pub fn of(simulation: &Simulation) -> Result<Self> {
        let domain = simulation.domain();
        if !simulation.is_time_domain() {
            return Err(no_steps());
        } else if domain.is_3d() {
            return refuse("domain", "dispersion is worked out in one and two dimensions only");
        }
        let crossing = domain.fitted_h * domain.filling().map_or(1.0, |material| material.index());
        let of_source = |source: &Source| {
            let angle = if let Source::PlaneWave { angle, .. } = source { *angle } else { 0.0 };
            Some(Wave {
                cells: source.signal()?.wavelength / crossing,
                angle: angle.rem_euclid(180.0),
            })
        };
        let wave = simulation.scene().sources.iter().find_map(of_source);
        Ok(Self {
            crossing,
            wave: wave.or_else(|| at_start(simulation)),
            unit_courant_step: Some(domain.unit_courant_step() / crossing),
            has_loss: domain.materials.iter().any(|material| material.sigma > 0.0),
        })
    }
}

/// The wave of the starting field, from the mean square of its gradient. That is exact for one
/// plane wave or for a rectangle's mode, and gives a pulse its typical wavelength.
fn at_start(simulation: &Simulation) -> Option<Wave> {
    let domain = simulation.domain();
    let places = domain.places(domain.quadrature_location());
    let weights = domain.weights(domain.quadrature_location(), |_| 1.0);

    let span = 1e-5 * domain.nominal_dof_spacing();

    let mut slopes = Matrix2::zeros();
    let mut squares = 0.0;
    for (_, formula) in simulation.problem().initial.formulas() {
        let moved = |by: Vector3<f64>| {
            formula.sample(&places.iter().map(|place| place + by).collect::<Vec<_>>()).values(0.0)
        };
        let [here, east, north] =
            [Vector3::zeros(), span * Vector3::x(), span * Vector3::y()].map(moved);
        // With no wall to hold it at zero, a constant part is no part of the wave.
        let is_free =
            domain.periods.iter().take(domain.dimension().axes()).all(|&period| period > 0.0);
        let mean = if is_free { dot(&weights, &here) / weights.iter().sum::<f64>() } else { 0.0 };
        for (k, &weight) in weights.iter().enumerate() {
            let slope = Vector2::new(east[k] - here[k], north[k] - here[k]) / span;
            slopes += weight * slope * slope.transpose();
            squares += weight * (here[k] - mean).powi(2);
        }
    }
    let wavelength = TAU / (slopes.trace() / squares).sqrt();
    let is_falling = slopes.m12 < -1e-3 * slopes.trace();
    let angle = slopes.m22.sqrt().atan2(slopes.m11.sqrt()).to_degrees();
    let wave = Wave {
        cells: wavelength / domain.fitted_h,
        angle: if is_falling { 180.0 - angle } else { angle },
    };
    (1e-3..1e6).contains(&wave.cells).then_some(wave)
}
