//! Convergence studies: one scene at several mesh sizes, time steps or degrees, or as its mesh adapts.

mod causes;
mod degree_factor;
mod expected;
mod extrapolation;
mod findings;
mod fit;
mod levels;
mod measure;
mod richardson;
mod rounds;
mod singular;
mod solution;
mod stored;

use std::rc::Rc;

use curlscope_diagnostics::{CheckedSimulation, checked_domain};
use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::Problem;
use curlscope_scene::{LabError, Result, Scene};
use curlscope_solvers as solvers;
use curlscope_solvers::{build_domain, degree_of, support_of};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::causes::Evidence;
use self::expected::{Corner, Expected};
pub use self::extrapolation::Tracked;
pub use self::findings::Findings;
use self::fit::Fit;
pub use self::measure::Measure;
use self::solution::Facts;
pub use self::solution::Solution;
use self::stored::{StoredLevel, difference};
use crate::report::{Report, Status};

/// Why a study that is unstable on every mesh has no order and no limit.
const UNSTABLE: &str = "the scheme is unstable with these settings, and refining only lets its error grow for more steps";

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Refine {
    H,
    Dt,
    Degree,
    /// Refines the mesh where its estimated error is largest.
    Adapt,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Level {
    pub h: f64,
    /// The polynomial degree, if the method has one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degree: Option<usize>,
    #[serde(flatten)]
    pub report: Report,
    /// The value of the quantity that the study follows, if that is not the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub value: Option<f64>,
    /// Without an exact solution, the norm of the difference from the next level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<f64>,
    /// The order observed between the level before and this one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<f64>,
    /// In a study of the degree, by how much each degree since the level before has divided the error.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub factor: Option<f64>,
    /// Whether the level is left out of the fitted order, as too coarse to be in the asymptotic range.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[schemars(default)]
    pub left_out: bool,
    /// The time step, the degree, or h as the mesh has it. While adapting, one over the root of the unknowns.
    #[serde(skip)]
    size: f64,
    /// The energy norm of the field, or the wavenumber of the resonance.
    #[serde(skip)]
    norm: f64,
    /// Whether the field is a polynomial in each cell.
    #[serde(skip)]
    is_high_order: bool,
    #[serde(skip)]
    facts: Facts,
}

impl Level {
    fn new(report: Report, facts: Facts, stored: &StoredLevel, size: f64) -> Self {
        let domain = &stored.domain;
        Self {
            h: domain.h,
            degree: degree_of(&stored.scene),
            report,
            value: None,
            difference: None,
            order: None,
            factor: None,
            left_out: false,
            size,
            norm: stored.norm(),
            is_high_order: domain.polynomials.is_some(),
            facts,
        }
    }
}

pub struct Study {
    scene: Scene,
    resources: Resources,
    refine: Refine,
    levels: Vec<Level>,
    stored: Option<StoredLevel>,
    /// A mesh that was made before its level's turn, with that level's value.
    ahead: Option<(f64, Rc<Domain>)>,
    expected: Expected,
    causes: Vec<String>,
    seeks_causes: bool,
    /// Whether the study chose its own levels. Those that a user gives are all fitted.
    has_own_levels: bool,
    /// The mean edge length of an imported mesh, before any refining.
    imported_h: Option<f64>,
    /// Whether the scene adapts its mesh, which only a study of that does.
    adapts: bool,
    /// The simulation of the latest round, in a study of adapting.
    adapting: Option<CheckedSimulation>,
    /// The sharpest corner at which the field has been seen to be singular.
    singular: Option<Corner>,
    /// The note that names the finest level at which the cells at a singular corner did not shrink.
    unrefined_corner: Option<String>,
}

impl Study {
    pub fn new(scene: &Scene, resources: &Resources, refine: Refine) -> Result<Self> {
        if refine == Refine::Dt && !solvers::is_time_domain(scene) {
            return curlscope_scene::refuse(
                "method.name",
                "this method has no time step to refine",
            );
        }
        if refine == Refine::Degree
            && support_of(scene).degrees.is_none_or(|degrees| degrees.min == degrees.max)
        {
            return Err(LabError::new("method.name", "this method has no degree to raise")
                .suggest_all(solvers::with_degrees(scene)));
        }
        let mut scene = Scene { compare: Vec::new(), ..scene.clone() };
        scene.method.count = scene.method.count.max(scene.view.resonance);
        let adapt = scene.mesh.adapt.take();
        if refine == Refine::Adapt {
            scene.mesh.adapt = Some(adapt.unwrap_or_default());
        }
        let halvings = 2f64.powi(scene.mesh.refine.unwrap_or(0) as i32);
        let imported_h = scene
            .mesh
            .is_file()
            .then(|| build_domain(&scene, resources))
            .transpose()?
            .map(|d| d.h * halvings);
        Ok(Self {
            expected: Expected::of_method(&scene, refine),
            scene,
            resources: resources.clone(),
            refine,
            levels: Vec::new(),
            stored: None,
            ahead: None,
            causes: Vec::new(),
            seeks_causes: true,
            has_own_levels: false,
            imported_h,
            adapts: adapt.is_some(),
            adapting: None,
            singular: None,
            unrefined_corner: None,
        })
    }

    /// Skips the trial runs that would find why an order falls short.
    pub(crate) fn without_causes(self) -> Self {
        Self { seeks_causes: false, ..self }
    }

    /// Whether the energy grew on some mesh at a Courant number that every mesh shares. The others then
    /// only took too few steps to show it.
    fn is_unstable_throughout(&self) -> bool {
        self.refine == Refine::H
            && self.scene.method.dt.is_none()
            && self.levels.iter().any(|level| level.facts.has_grown)
    }

    /// A level's error, without the fixes that the study would overrule, as they change what it varies.
    fn without_overruled_fixes(&self, mut error: LabError) -> LabError {
        let varied: &[&str] = match self.refine {
            Refine::H => &["mesh.h", "mesh.refine"],
            Refine::Dt => &["method.dt", "method.courant"],
            Refine::Degree => &["method.degree"],
            Refine::Adapt => &["mesh.adapt"],
        };
        error.fixes.retain(|fix| varied.iter().all(|&key| !fix.values().contains_key(key)));
        error
    }

    /// Sets up the level at one value of h, dt or the degree.
    fn set_up(&self, value: f64, domain: Rc<Domain>) -> Result<CheckedSimulation> {
        CheckedSimulation::on(&self.scene_at(value), domain)
            .map_err(|error| self.without_overruled_fixes(error))
    }

    /// The scene at one value of h, dt or the degree. An imported mesh takes the nearest halving.
    pub fn scene_at(&self, value: f64) -> Scene {
        let mut scene = self.scene.clone();
        match (self.refine, self.imported_h) {
            (Refine::Adapt, _) => {}
            (Refine::Dt, _) => scene.method.dt = Some(value),
            (Refine::Degree, _) => scene.method.degree = Some(value as i64),
            (Refine::H, Some(h)) => {
                scene.mesh.refine = Some((h / value).log2().round().clamp(0.0, 12.0) as u32)
            }
            (Refine::H, None) => scene.mesh.h = Some(value),
        }
        scene
    }

    fn domain_at(&self, value: f64) -> Result<Rc<Domain>> {
        let scene = self.scene_at(value);
        match (&self.stored, &self.ahead) {
            (Some(stored), _) if self.refine == Refine::Dt => Ok(stored.domain.clone()),
            (_, Some((meshed_value, domain))) if *meshed_value == value => Ok(domain.clone()),
            _ => checked_domain(&scene, &self.resources)
                .map(Rc::new)
                .map_err(|error| self.without_overruled_fixes(error)),
        }
    }

    /// Makes a level's mesh now, and keeps it for that level.
    pub fn mesh_ahead(&mut self, value: f64) -> Result<()> {
        self.ahead = Some((value, self.domain_at(value)?));
        Ok(())
    }

    /// Solves a level for another study of the same scene to [`Self::take`].
    pub fn solve(&self, value: f64, progress: &mut dyn FnMut(u64, u64)) -> Result<Solution> {
        let mut simulation = self.set_up(value, self.domain_at(value)?)?;
        Ok(Solution::of(&mut simulation, progress))
    }

    /// Adds a level that was solved elsewhere, finer than the last. Meshing is repeatable, so its mesh is made again.
    pub fn take(&mut self, value: f64, solution: Solution) -> Result<()> {
        self.add(value, self.domain_at(value)?, solution)
    }

    /// Runs one more level, finer than the last. `progress` is told the steps done and due.
    pub fn run(&mut self, value: f64, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        if self.refine == Refine::Adapt {
            return self.run_round().map(drop);
        }
        let domain = self.domain_at(value)?;
        let solution = Solution::of(&mut self.set_up(value, domain.clone())?, progress);
        self.add(value, domain, solution)
    }

    fn add(&mut self, value: f64, domain: Rc<Domain>, solution: Solution) -> Result<()> {
        let scene = self.scene_at(value);
        let (report, facts, snapshot) = solution.into_parts();
        let coarser = self.stored.take();
        let stored = StoredLevel::new(&scene, domain, snapshot);

        // Refining dt alone leaves the error in space, which would hide the error in time.
        let is_pair = self
            .levels
            .last()
            .is_some_and(|level| (level.report.status, report.status) == (Status::Ok, Status::Ok));
        if let (Some(coarser), Some(level)) = (&coarser, self.levels.last_mut())
            && (report.error.is_none() || self.refine == Refine::Dt)
            && is_pair
        {
            level.difference = difference(coarser, &stored);
        }
        let size = match self.refine {
            Refine::H | Refine::Adapt => stored.domain.fitted_h,
            Refine::Dt => stored.dt,
            Refine::Degree => value,
        };
        self.levels.push(Level::new(report, facts, &stored, size));
        if stored.domain.boundary.is_some() {
            // What follows looks for causes in a mesh of the whole domain.
            self.expected = Expected::on(&scene, &stored.domain, self.refine);
            self.stored = Some(stored);
            return Ok(());
        }
        if let Some(coarse) = coarser.as_ref().filter(|_| is_pair && self.refine != Refine::Dt) {
            // On meshes that are close in size, the growth at a corner can be lost in their scatter.
            self.singular = expected::singular_corner(coarse, &stored).or(self.singular);
            let corner = self.singular.filter(|_| self.refine == Refine::H);
            self.unrefined_corner = corner
                .and_then(|corner| singular::unrefined_corner(coarse, &stored, corner.at))
                .or(self.unrefined_corner.take());
        }

        let fit = Fit::new(&self.levels, self.refine, self.has_own_levels);
        self.causes.clear();
        self.expected = Expected::on(&scene, &stored.domain, self.refine);
        if let (Some(coarse), Some(slope)) = (&coarser, fit.last_slope())
            && self.refine == Refine::H
            && stored.domain.polynomials.is_some()
            && is_pair
            && fit.is_short_of(self.expected.order)
        {
            self.expected.allow_for_corners(coarse, &stored, slope);
        }
        let falls_short = match self.refine {
            Refine::Degree => fit.has_stalled(),
            _ => fit.is_short_of(self.expected.order),
        };
        if let (Some(coarse), Some(error)) = (&coarser, fit.last_error())
            && is_pair
            && falls_short
            && self.seeks_causes
            && !self.is_unstable_throughout()
        {
            let evidence = Evidence {
                problem: &Problem::new(&stored.scene, &stored.domain)?,
                fine: &stored,
                coarse,
                error,
                by_differences: fit.by_differences,
                allows_for_corner: self.expected.is_held_by_corner,
            };
            self.causes = evidence.causes(self.refine);
        }
        self.stored = Some(stored);
        Ok(())
    }
}
