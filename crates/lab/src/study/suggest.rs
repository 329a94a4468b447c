//! Choosing a study's levels.

use curlscope_scene::{Result, Scene};

use super::{Refine, Study};
use crate::domain::{Domain, Polynomials, fitted_h};
use crate::methods::support::Support;
use crate::{Simulation, methods};

/// About the most cell updates that a suggested level may take.
const BUDGET: f64 = 1e8;
/// About the most unknowns of a uniform mesh that is set beside an adapted one.
const MOST_BESIDE: f64 = 20_000.0;

/// The cell updates that a scene would take, on the mesh of a simulation that differs at most in its degree.
fn cost(scene: &Scene, like: &Simulation) -> f64 {
    let method = methods::of(&scene.method);
    let domain = like.domain();
    let divisor = |own: Option<Polynomials>| own.map_or(1.0, |own| own.step_divisor);
    let steps =
        like.total_steps() as f64 * divisor(method.polynomials()) / divisor(domain.polynomials);
    method.cost(domain.is_solid()).per_cell * domain.cells.count() as f64 * steps.max(1.0)
}

/// The finest h, and the ratio between levels. A high degree wants coarse meshes: fine ones are slow,
/// and show only round-off. `room` is how many times finer than its own the budget allows.
fn high_order_sizes(simulation: &Simulation, room: f64) -> (f64, f64) {
    let domain = simulation.domain();
    let wavelength = simulation.problem().signal.map(|signal| signal.wavelength);
    let coarsest = wavelength
        .map_or(f64::INFINITY, |own| own * domain.along_edge() / 7.0)
        .min(domain.size() / 4.0);
    let needless =
        if wavelength.is_some() { 0.0 } else { domain.size() * domain.along_edge() / 96.0 };
    let finest = (domain.h / room.min(4.0)).max(needless).min(coarsest / 2.0);
    (finest, (coarsest / finest).cbrt().min(2.0))
}

impl Study {
    /// Four values of h or dt around the scene's own, or the lowest degrees. The finest is still quick to run.
    /// Adapting chooses its own levels as it goes.
    pub fn suggest(&self) -> Result<Vec<f64>> {
        if self.refine == Refine::Adapt {
            return Ok(Vec::new());
        }
        let simulation = Simulation::new(&self.scene, &self.resources)?;
        let domain = simulation.domain();
        let levels =
            |finest: f64, ratio: f64| (0..4).rev().map(|k| finest * ratio.powi(k)).collect();
        if self.refine == Refine::Dt {
            return Ok(levels(simulation.dt() / 8.0, 2.0));
        }
        if self.refine == Refine::Degree {
            return Ok(self.degrees(&simulation));
        }
        if self.adapts {
            return Ok(self.beside_adapting(domain));
        }
        let dimension = domain.cells.dimension() as i32;
        let cost = cost(&self.scene, &simulation);
        let room =
            (BUDGET / cost).powf(1.0 / f64::from(dimension + i32::from(simulation.is_timed())));
        Ok(match self.imported_h {
            Some(h) => (0..if room > 6.0 { 4 } else { 3 }).map(|k| h / 2f64.powi(k)).collect(),
            None if domain.polynomials.is_some() => {
                let (finest, ratio) = high_order_sizes(&simulation, room);
                self.fitting(levels(finest, ratio))
            }
            None if room >= 4.0 => self.fitting(levels(domain.h / 4.0, 2.0)),
            None => {
                self.fitting(levels(domain.h / if room >= 2.0 { 2.0 } else { 1.0 }, 2f64.sqrt()))
            }
        })
    }

    /// Halvings from the mesh that adapting starts with, which is often a very coarse one.
    fn beside_adapting(&self, domain: &Domain) -> Vec<f64> {
        let unknowns = domain.cells.count() as f64 * domain.along_edge().powi(2) / 2.0;
        let halvings = (MOST_BESIDE / unknowns).log(4.0).round().clamp(1.0, 6.0);
        let sizes = (0..=halvings as i32).map(|k| domain.h.min(domain.size()) / 2f64.powi(k));
        if self.imported_h.is_some() { sizes.collect() } else { self.fitting(sizes.collect()) }
    }

    /// From 1, at least four of them.
    fn degrees(&self, simulation: &Simulation) -> Vec<f64> {
        let most = Support::of(&self.scene).degrees.map_or(1, |own| own.most);
        let is_quick =
            |&degree: &f64| degree <= 4.0 || cost(&self.scene_at(degree), simulation) < BUDGET;
        (1..=most).map(|degree| degree as f64).take_while(is_quick).collect()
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
