//! Numerical dispersion: how fast a scheme carries each plane wave on an endless lattice, and how much of it.
//!
//! It all comes from the solver's own operator and stepper. Lengths are in units of h, and c is 1.

mod bloch;
mod diagram;
mod eigen;
mod lattice;
mod scheme;
mod sentences;
mod wave;

use std::f64::consts::{PI, TAU};

use curlscope_scene::{LabError, Result, Scene};
use curlscope_solvers as solvers;
use nalgebra::Vector2;
use schemars::JsonSchema;
use serde::Serialize;

pub use self::diagram::{Branches, Curves};
pub use self::lattice::Lattice;
use self::scheme::{Scheme, Step};
pub use self::wave::{Scale, Wave};

/// Growth in a period that round-off alone can explain.
const NO_GROWTH: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[schemars(rename = "WaveStatus")]
pub enum Status {
    Ok,
    /// Some wave grows at this step, so no run would show this one for long.
    Unstable,
    /// The lattice, or the time step, has no mode that resembles the wave.
    TooShort,
    /// The wave is long enough, but no mode that resembles it travels.
    Standing,
}

/// What a scheme does to one plane wave. Its speed and amplitude are null unless its status is
/// `ok`.
#[derive(Debug, Clone, Copy, Serialize, JsonSchema)]
#[schemars(rename = "WavePoint")]
pub struct Point {
    /// The wavelength over h.
    pub cells: f64,
    /// The direction of travel, in degrees from the x axis.
    pub angle: f64,
    /// The phase velocity over c.
    pub speed: Option<f64>,
    /// The fraction of the amplitude that is left after one true period.
    pub amplitude: Option<f64>,
    pub status: Status,
}

/// One scheme on one lattice. It keeps what it finds, so another time step is quick.
pub struct Dispersion {
    scheme: Scheme,
    step: Step,
    /// The fraction by which the worst mode grows in a step, if any grows.
    growth: Option<f64>,
    nonlinear_parts: Option<&'static str>,
    has_loss: bool,
    /// The run's step over the lattice's.
    step_ratio: f64,
}

fn direction(angle: f64) -> Vector2<f64> {
    let (sine, cosine) = angle.to_radians().sin_cos();
    Vector2::new(cosine, sine)
}

fn no_steps() -> LabError {
    LabError::new("method.name", "dispersion is for the methods that step a wave through time")
}

impl Dispersion {
    pub fn new(scene: &Scene, scale: Scale) -> Result<Self> {
        let method = solvers::of(&scene.method);
        let time_scheme = method.time_scheme().ok_or_else(no_steps)?;
        let scheme = Scheme::new(scene, time_scheme, method.polynomials().is_some())?;
        let mut dispersion = Self {
            scheme,
            step: Step { dt: 0.0, carrier: 0.0 },
            growth: None,
            nonlinear_parts: time_scheme.nonlinear_parts(),
            has_loss: false,
            step_ratio: 1.0,
        };
        dispersion.set_step(scene, scale)?;
        Ok(dispersion)
    }

    /// Takes the step of a scene that has the same scheme. It is never shortened to fit an end time.
    pub fn set_step(&mut self, scene: &Scene, scale: Scale) -> Result<()> {
        let crossing = scale.crossing;
        self.has_loss = scale.has_loss;
        let of_mesh = scale.unit_courant_step.filter(|_| scene.method.dt.is_none());
        // A Courant number of c dt / dx is in the speed of vacuum, and the lattice's unit of time is not.
        let is_by_spacing = solvers::mesh_requirements(scene).is_courant_by_spacing;
        let unit_step = of_mesh.filter(|_| is_by_spacing).unwrap_or(self.scheme.unit_courant_step);
        self.step_ratio = of_mesh.map_or(1.0, |step| step / unit_step);
        let of_courant = scene.method.courant * unit_step;
        let carrier = solvers::of(&scene.method)
            .time_scheme()
            .map_or(0.0, |time_scheme| time_scheme.carrier());
        let step = Step {
            dt: scene.method.dt.map_or(of_courant, |dt| dt / crossing),
            carrier: carrier * crossing,
        };
        if step != self.step {
            self.growth = self.scheme.growth(step)?;
            self.step = step;
        }
        Ok(())
    }

    pub fn lattice(&self) -> Lattice {
        self.scheme.lattice
    }

    pub fn courant(&self) -> f64 {
        self.step.dt / self.scheme.unit_courant_step
    }

    /// The largest wavenumber that the lattice carries in a direction, if the step is short enough for it.
    fn max_wavenumber(&self, angle: f64) -> f64 {
        self.scheme.dofs_per_edge * self.scheme.lattice.zone(direction(angle))
    }

    /// The fewest cells a wavelength that can be carried in a direction.
    fn min_cells_per_wavelength(&self, angle: f64) -> f64 {
        TAU / self.max_wavenumber(angle).min(self.step.carrier + PI / self.step.dt)
    }

    pub fn point(&mut self, Wave { cells, angle }: Wave) -> Result<Point> {
        if self.lattice() == Lattice::Line && angle.rem_euclid(180.0) != 0.0 {
            return Err(LabError::new(
                "angle",
                "in one dimension a wave runs along x, so its angle is 0° or 180°",
            ));
        }
        let marked = |status| Point { cells, angle, speed: None, amplitude: None, status };
        if self.growth.is_some() {
            return Ok(marked(Status::Unstable));
        }
        let k = TAU / cells;
        let Step { dt, carrier } = self.step;
        // With a carrier, the step may be too long for slow waves too.
        if cells < self.min_cells_per_wavelength(angle) * (1.0 - 1e-9) || (carrier - k) * dt > PI {
            return Ok(marked(Status::TooShort));
        }
        let forwards =
            self.scheme.physical(k * direction(angle), self.step)?.filter(|log| log.im < 0.0);
        let Some(log) = forwards else {
            let is_long = cells >= 4.0 * self.min_cells_per_wavelength(angle);
            return Ok(marked(if is_long { Status::Standing } else { Status::TooShort }));
        };
        let amplitude = (log.re * cells / dt).exp();
        if amplitude > 1.0 + NO_GROWTH {
            return Ok(marked(Status::Unstable));
        }
        Ok(Point {
            speed: Some(-log.im / (k * dt)),
            amplitude: Some(amplitude.min(1.0)),
            ..marked(Status::Ok)
        })
    }
}
