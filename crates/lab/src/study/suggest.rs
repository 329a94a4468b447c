//! Choosing a study's levels.

use curlscope_scene::Result;

use super::{Refine, Study};
use crate::domain::fitted_h;
use crate::{Simulation, methods};

/// About the most cell updates that a suggested level may take.
const BUDGET: f64 = 1e8;

impl Study {
    /// Four values of h or dt around the scene's own, the finest still quick to run.
    pub fn suggest(&self) -> Result<Vec<f64>> {
        let simulation = Simulation::new(&self.scene, &self.resources)?;
        let domain = simulation.domain();
        let levels =
            |finest: f64, ratio: f64| (0..4).rev().map(|k| finest * ratio.powi(k)).collect();
        if self.refine == Refine::Dt {
            return Ok(levels(simulation.dt() / 8.0, 2.0));
        }
        let dimension = domain.cells.dimension() as i32;
        let weight = methods::of(&self.scene.method).cost(domain.is_solid()).per_cell;
        let cost = weight * domain.cells.count() as f64 * simulation.total_steps().max(1) as f64;
        let room =
            (BUDGET / cost).powf(1.0 / f64::from(dimension + i32::from(simulation.is_timed())));
        Ok(match self.imported_h {
            Some(h) => (0..if room > 6.0 { 4 } else { 3 }).map(|k| h / 2f64.powi(k)).collect(),
            None if room >= 4.0 => self.fitting(levels(domain.h / 4.0, 2.0)),
            None => {
                self.fitting(levels(domain.h / if room >= 2.0 { 2.0 } else { 1.0 }, 2f64.sqrt()))
            }
        })
    }

    /// On a lattice, each size becomes the one that its cells would really have, and sizes that
    /// would give one mesh are moved apart.
    fn fitting(&self, sizes: Vec<f64>) -> Vec<f64> {
        let mut fitted: Vec<f64> = Vec::new();
        for h in sizes {
            let ceiling = fitted.last().map_or(f64::INFINITY, |last| 0.9 * last);
            let trials = (0..60).map(|k| fitted_h(&self.scene, h.min(ceiling) * 0.95f64.powi(k)));
            fitted.push(trials.into_iter().find(|&size| size < ceiling).unwrap_or(h));
        }
        fitted
    }
}
