//! What is recorded as a run goes, and what is read off it.

mod averages;
mod line;
mod probes;
mod radiation;

pub use averages::Means;
pub use line::LineCut;
pub use probes::Trace;
pub use radiation::{FarField, Reflection};
use serde_json::json;

use self::averages::Averages;
use self::probes::Probes;
use crate::domain::Domain;
use crate::error::{Result, SceneError, brief};
use crate::fields::Fields;
use crate::problem::Problem;
use crate::scene::{Quantity, Scene};

pub struct Monitor {
    /// Steps between records: about the time that a wave takes to cross a cell.
    stride: u64,
    probes: Probes,
    averages: Option<Averages>,
}

impl Monitor {
    pub fn new(
        scene: &Scene,
        domain: &Domain,
        problem: &Problem,
        fields: &Fields,
        dt: f64,
    ) -> Result<Self> {
        let period = problem.signal.map_or(f64::INFINITY, |signal| signal.wavelength);
        let stride = (domain.h.min(period / 12.0) / dt).floor().max(1.0);
        let shown =
            fields.0.iter().position(|f| Some(Quantity::from(f.component)) == scene.view.show);
        let part = shown.unwrap_or(if domain.is_solid() { 2 } else { 0 });
        let stencil = |(k, probe): (usize, &crate::scene::Point)| {
            let at =
                if domain.is_solid() { probe.position() } else { probe.position().with_z(0.0) };
            let cell = domain.nearest(at);
            // A point on a curved wall can fall just outside its polygon.
            if domain.find(at).is_none()
                && domain.cells.centre(cell).distance(at)
                    > domain.cells.spacing(domain.measures[cell])
            {
                let others: Vec<_> = scene.probes.iter().filter(|other| *other != probe).collect();
                return Err(SceneError::new(
                    format!("probes.{k}"),
                    format!("({}, {}) is outside the domain", brief(at.x), brief(at.y)),
                )
                .offer("Remove the probe", json!({ "probes": others })));
            }
            Ok(domain.stencil(fields.0[part].location, cell, at))
        };
        let stencils = scene.probes.iter().enumerate().map(stencil).collect::<Result<_>>()?;
        let is_averaged = !domain.is_solid()
            && (problem.signal.is_some() || scene.view.show == Some(Quantity::Intensity));
        Ok(Self {
            stride: stride as u64,
            probes: Probes::new(
                stencils,
                fields.0[part].component,
                part,
                stride * dt,
                1.0 / domain.h,
            ),
            averages: is_averaged
                .then(|| Averages::new(scene.polarisation, problem.signal, domain.cells.count())),
        })
    }

    /// Keeps what an earlier monitor of the same run has gathered, where it still applies.
    pub fn inherit(&mut self, earlier: &mut Self) {
        self.probes.inherit(&mut earlier.probes);
        if self.averages.is_some() && earlier.averages.is_some() {
            self.averages = earlier.averages.take();
        }
    }

    pub fn is_due(&self, steps: u64) -> bool {
        (!self.probes.is_empty() || self.averages.is_some()) && steps.is_multiple_of(self.stride)
    }

    pub fn record(&mut self, domain: &Domain, fields: &Fields, t: f64) {
        self.probes.record(fields, t);
        self.averages.iter_mut().for_each(|averages| averages.record(domain, fields, t));
    }

    pub fn traces(&self) -> Vec<Trace> {
        self.probes.traces()
    }

    pub fn means(&self) -> Option<&Means> {
        self.averages.as_ref()?.means()
    }

    /// Each probe's value in `fields`.
    pub fn readings(&self, fields: &Fields) -> Vec<f64> {
        self.probes.read(fields).collect()
    }
}
