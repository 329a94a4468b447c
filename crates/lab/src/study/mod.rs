//! Convergence studies: one scene at several mesh sizes or time steps.

mod explain;

use std::rc::Rc;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Simulation;
use crate::domain::{Domain, Location, Resources};
use crate::error::Result;
use crate::fields::Fields;
use crate::report::{Report, Status};
use crate::scene::{MethodName, Scene};

/// About the most cell updates that a suggested level may take.
const BUDGET: f64 = 1e8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Refine {
    H,
    Dt,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Level {
    pub h: f64,
    #[serde(flatten)]
    pub report: Report,
    /// Without an exact solution, the norm of the difference from the next level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<f64>,
    /// The slope from the level before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<f64>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Findings {
    pub levels: Vec<Level>,
    /// The least-squares slope.
    pub order: Option<f64>,
    pub expected_order: f64,
    /// How the errors were measured, and what is known to hold the order down.
    pub notes: Vec<String>,
}

/// What is kept of a level, to compare with the next.
struct Kept {
    domain: Rc<Domain>,
    fields: Fields,
    wavenumber: Option<f64>,
}

pub struct Study {
    scene: Scene,
    resources: Resources,
    refine: Refine,
    levels: Vec<Level>,
    kept: Option<Kept>,
    causes: Vec<&'static str>,
    /// The mean edge length of an imported mesh, before any refining.
    imported_h: Option<f64>,
}

impl Study {
    pub fn new(scene: &Scene, resources: &Resources, refine: Refine) -> Result<Self> {
        if refine == Refine::Dt && !scene.method.is_timed() {
            return crate::error::refuse("method.name", "this method has no time step to refine");
        }
        let mut scene = Scene { compare: Vec::new(), ..scene.clone() };
        scene.method.count = scene.method.count.max(scene.view.resonance);
        let halvings = 2f64.powi(scene.mesh.refine.unwrap_or(0) as i32);
        let imported_h = scene
            .mesh
            .is_file()
            .then(|| Domain::new(&scene, resources))
            .transpose()?
            .map(|d| d.h * halvings);
        Ok(Self {
            scene,
            resources: resources.clone(),
            refine,
            levels: Vec::new(),
            kept: None,
            causes: Vec::new(),
            imported_h,
        })
    }

    /// Four values of h or dt around the scene's own, the finest still quick to run.
    pub fn suggest(&self) -> Result<Vec<f64>> {
        let simulation = Simulation::new(&self.scene, &self.resources)?;
        let (domain, method) = (&simulation.domain, self.scene.method);
        let levels =
            |finest: f64, ratio: f64| (0..4).rev().map(|k| finest * ratio.powi(k)).collect();
        if self.refine == Refine::Dt {
            return Ok(levels(simulation.dt / 8.0, 2.0));
        }
        // A sparse solve costs many explicit updates a cell, and far more in three dimensions.
        let dimension = domain.cells.dimension() as i32;
        let weight = match (method.name, dimension) {
            (MethodName::Fvtd, 2) => 1.0,
            (MethodName::Poisson, _) => 1000.0,
            (MethodName::Modes, 2) => 3000.0,
            (MethodName::Modes, _) => 30_000.0,
            (MethodName::Fvtd, _) => 12.0,
            (_, 2) => 6.0,
            _ => 300.0,
        };
        let cost = weight * domain.cells.count() as f64 * simulation.total_steps().max(1) as f64;
        let room = (BUDGET / cost).powf(1.0 / f64::from(dimension + i32::from(method.is_timed())));
        Ok(match self.imported_h {
            Some(h) => (0..if room > 6.0 { 4 } else { 3 }).map(|k| h / 2f64.powi(k)).collect(),
            None if room >= 4.0 => levels(domain.h / 4.0, 2.0),
            None => levels(domain.h / if room >= 2.0 { 2.0 } else { 1.0 }, 2f64.sqrt()),
        })
    }

    /// The scene at one value of h or dt. An imported mesh takes the nearest halving.
    pub fn scene_at(&self, value: f64) -> Scene {
        let mut scene = self.scene.clone();
        match (self.refine, self.imported_h) {
            (Refine::Dt, _) => scene.method.dt = Some(value),
            (Refine::H, Some(h)) => {
                scene.mesh.refine = Some((h / value).log2().round().clamp(0.0, 12.0) as u32)
            }
            (Refine::H, None) => scene.mesh.h = Some(value),
        }
        scene
    }

    /// Runs one more level, finer than the last. `progress` is told the steps done and due.
    pub fn run(&mut self, value: f64, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        let scene = self.scene_at(value);
        let mut simulation = match &self.kept {
            Some(kept) if self.refine == Refine::Dt => Simulation::on(&scene, kept.domain.clone())?,
            _ => Simulation::new(&scene, &self.resources)?,
        };
        let total = simulation.total_steps();
        let report = simulation.finish(&mut |done| progress(done, total));
        let mut fields = simulation.fields(false);
        fields.0.truncate(simulation.solver.held());
        let wavenumber =
            report.wavenumbers.as_ref().and_then(|all| all.get(scene.view.resonance - 1).copied());
        let kept = Kept { domain: simulation.domain.clone(), fields, wavenumber };

        // Refining dt alone leaves the error in space, which would hide the error in time.
        if let (Some(coarser), Some(level)) = (&self.kept, self.levels.last_mut())
            && (report.error.is_none() || self.refine == Refine::Dt)
            && (level.report.status, report.status) == (Status::Ok, Status::Ok)
        {
            level.difference = difference(coarser, &kept);
        }
        self.causes = explain::causes(&simulation, self.refine);
        self.levels.push(Level { h: simulation.domain.h, report, difference: None, order: None });
        self.kept = Some(kept);
        Ok(())
    }

    pub fn findings(&self) -> Findings {
        let by_differences = self.refine == Refine::Dt
            || self.levels.iter().any(|level| level.report.error.is_none());
        let size = |level: &Level| {
            if self.refine == Refine::H { level.h } else { level.report.dt.unwrap_or(0.0) }
        };
        let error = |level: &Level| {
            if by_differences { level.difference } else { level.report.error.map(|e| e.l2) }
        };
        let usable = |&k: &usize| {
            self.levels[k].report.status == Status::Ok
                && error(&self.levels[k]).is_some_and(|e| e > 0.0)
        };
        let used: Vec<_> = (0..self.levels.len()).filter(usable).collect();
        let fit = |used: &[usize]| {
            // A difference is the error times 1 - r^p, for the ratio r to the next level.
            let points = |order: f64| {
                let share = |k: usize| {
                    1.0 - (size(&self.levels[k + 1]) / size(&self.levels[k]))
                        .powf(order.clamp(0.3, 8.0))
                };
                let whole = |k: usize| {
                    error(&self.levels[k]).unwrap_or(0.0)
                        / if by_differences { share(k).abs() } else { 1.0 }
                };
                used.iter()
                    .map(|&k| [size(&self.levels[k]).ln(), whole(k).ln()])
                    .collect::<Vec<_>>()
            };
            (0..20).try_fold(2.0, |order, _| slope(&points(order)))
        };
        let mut levels = self.levels.clone();
        used.windows(2).for_each(|pair| levels[pair[1]].order = fit(pair));

        let (order, expected_order) =
            (fit(&used), explain::expected_order(&self.scene.method, self.refine));
        let mut notes = Vec::new();
        if by_differences {
            notes.push(match (self.refine, self.scene.method.name) {
                (Refine::Dt, _) => "Each point is the difference from the next time step on the same mesh, so the error in space cancels.",
                (_, MethodName::Modes) => "No exact value is known, so each point is the difference from the next finer mesh.",
                _ => "No exact solution is known, so each point is the difference from the next finer mesh, interpolated to second order.",
            });
        }
        if levels.iter().any(|level| level.report.status == Status::Unstable) {
            notes.push("Levels that blew up are left out.");
        }
        // A slow term can hide on coarse meshes, so the last slope counts as well as the fit.
        let last = used.last().and_then(|&k| levels[k].order);
        if order.into_iter().chain(last).any(|order| order < expected_order - 0.2) {
            let is_round_off =
                used.last().and_then(|&k| error(&levels[k])).is_some_and(|e| e < 1e-13);
            notes.extend(if is_round_off {
                vec!["The errors are down to round-off."]
            } else {
                self.causes.clone()
            });
        }
        Findings {
            levels,
            order,
            expected_order,
            notes: notes.into_iter().map(String::from).collect(),
        }
    }
}

fn slope(points: &[[f64; 2]]) -> Option<f64> {
    let [x, y] = [0, 1].map(|k| points.iter().map(|p| p[k]).sum::<f64>() / points.len() as f64);
    let spread: f64 = points.iter().map(|p| (p[0] - x).powi(2)).sum();
    let slope = points.iter().map(|p| (p[0] - x) * (p[1] - y)).sum::<f64>() / spread;
    (spread > 1e-12 && slope.is_finite()).then_some(slope)
}

/// The energy norm, on the coarser mesh, of its field less the finer one interpolated there.
fn difference(coarser: &Kept, finer: &Kept) -> Option<f64> {
    if let (Some(a), Some(b)) = (coarser.wavenumber, finer.wavenumber) {
        return Some((a - b).abs());
    }
    let (here, there) = (&coarser.domain, &finer.domain);
    // Comparing at nodes would miss the error between them, which can be far the larger part.
    let coarse: Vec<_> = coarser
        .fields
        .0
        .iter()
        .map(|field| here.moved(&field.values, field.location, Location::Cells))
        .collect();
    let mut square = 0.0;
    for (cell, p) in
        here.cells.centres().into_iter().enumerate().filter(|(_, p)| !here.in_layer(*p))
    {
        let near = if Rc::ptr_eq(here, there) { cell } else { there.nearest(p) };
        let stencils =
            [Location::Nodes, Location::Cells].map(|location| there.stencil(location, near, p));
        for (coarse, fine) in coarse.iter().zip(&finer.fields.0) {
            let gap = coarse[cell] - stencils[fine.location as usize].apply(&fine.values);
            square +=
                here.measures[cell] * fine.component.weight(&here.materials[cell]) * gap * gap;
        }
    }
    square.is_finite().then(|| square.sqrt())
}
