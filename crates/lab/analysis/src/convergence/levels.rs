//! Choosing a study's levels.

use std::f64::consts::SQRT_2;

use curlscope_diagnostics::{check_step_count, with_verified_fixes};
use curlscope_model::domain::{BoundaryMesh, Domain, Resources, fitted_h};
use curlscope_model::problem::Problem;
use curlscope_model::requirements::Polynomials;
use curlscope_scene::{MeshSpec, Result, Scene};
use curlscope_simulation::time_step;
use curlscope_solvers as solvers;
use curlscope_solvers::{build_domain, check_domain, check_scene, mesh_requirements, support_of};

use super::{Refine, Study};

/// About the most cell updates that a suggested level may take.
const BUDGET: f64 = 1e8;
/// The budget for a study of h in the time domain, which must end within a few seconds in a
/// browser.
const BUDGET_IN_TIME: f64 = 2e7;
/// A first-order scheme needs finer meshes to reach its asymptotic range. Its finest level is this many times
/// finer than the scene's own, if that is within `BUDGET`.
const FIRST_ORDER_REFINEMENT: f64 = 8.0;
/// A slow scene's finest level may be this many times finer than the budget allows. Levels that are closer
/// together give orders that scatter.
const LENIENCY: f64 = 1.15;
/// About the most unknowns of a uniform mesh that is set beside an adapted one.
const MAX_COMPARISON_UNKNOWNS: f64 = 20_000.0;
/// The coarsest level at a high degree has this many DOFs a wavelength. That is about twice the π
/// from which high-order elements start to converge.
const MIN_DOFS_PER_WAVELENGTH: f64 = 7.0;
/// With no wavelength, the finest level at a high degree has at most this many DOFs across the
/// domain. At degree 4 that is 24 cells, where h⁵ is about 1e-7.
const MAX_DOFS_ACROSS: f64 = 96.0;
/// An imported mesh gets a fourth level, 8 times finer than itself, if the budget allows one this
/// many times finer.
const MIN_ROOM_FOR_FOUR_LEVELS: f64 = 6.0;
/// Each level's h is under this fraction of the last. An order divides by the logarithm of that
/// ratio, so closer levels magnify any scatter in the errors tenfold or more.
const MAX_SIZE_RATIO: f64 = 0.9;
/// Each trial size for a lattice is this fraction of the one before.
const TRIAL_RATIO: f64 = 0.95;
/// The most trial sizes for one level. The last is a twentieth of the first.
const MAX_TRIALS: i32 = 60;

/// About the most segments, and the most panels, of a suggested level. Each is solved in a second or two.
const MAX_BOUNDARY_ELEMENTS: [f64; 2] = [600.0, 1600.0];
/// A suggested level's segments are at least this many times as long as a wire's radius.
const MIN_SEGMENT_IN_RADII: f64 = 2.5;

/// What is known of the scene's own run without solving it.
struct RunPlan {
    domain: Domain,
    dt: f64,
    steps: f64,
    wavelength: Option<f64>,
}

impl RunPlan {
    fn of(scene: &Scene, resources: &Resources) -> Result<Self> {
        check_scene(scene)?;
        let domain = build_domain(scene, resources)?;
        check_domain(scene, &domain)?;
        check_step_count(scene, &domain)?;
        let (end_time, dt) = time_step(scene, &domain)?;
        let steps = if solvers::is_time_domain(scene) { (end_time / dt).round() } else { 0.0 };
        let wavelength = Problem::new(scene, &domain)?.signal.map(|signal| signal.wavelength);
        Ok(Self { domain, dt, steps, wavelength })
    }
}

/// The cell updates that a scene would take, on the mesh of one that differs at most in its degree.
fn cost(scene: &Scene, like: &RunPlan) -> f64 {
    let method = solvers::of(&scene.method);
    let domain = &like.domain;
    let divisor = |polynomials: Option<Polynomials>| {
        polynomials.map_or(1.0, |polynomials| polynomials.step_divisor)
    };
    let steps = like.steps * divisor(method.polynomials()) / divisor(domain.polynomials);
    method.cost(domain.dimension()).per_cell * domain.cells.count() as f64 * steps.max(1.0)
}

/// The shortest side of a domain with re-entrant corners. The cells at those corners are no longer than
/// that, so they shrink only once h is under it.
fn shortest_side(domain: &Domain) -> Option<f64> {
    let outline =
        domain.geometry.outline.as_ref().filter(|_| !domain.re_entrant_corners.is_empty())?;
    let lengths =
        outline.wall_pieces().into_iter().map(|piece| (piece.points[2] - piece.points[0]).norm());
    lengths.reduce(f64::min)
}

/// The finest h, and the ratio between levels. A high degree wants coarse meshes: fine ones are slow,
/// and show only round-off. `room` is how many times finer than its own the budget allows.
fn high_order_sizes(scene: &Scene, plan: &RunPlan, room: f64) -> (f64, f64) {
    let RunPlan { domain, wavelength, .. } = plan;
    // On a graded mesh h is not the size of a typical cell.
    let mean_measure = domain.measures.iter().sum::<f64>() / domain.measures.len() as f64;
    let grading =
        if scene.mesh.size.is_some() { domain.h / domain.cells.spacing(mean_measure) } else { 1.0 };
    let coarsest = grading
        * wavelength
            .map_or(f64::INFINITY, |wavelength| {
                wavelength * domain.dofs_per_edge() / MIN_DOFS_PER_WAVELENGTH
            })
            .min(domain.size() / 4.0);
    let needless = if wavelength.is_some() {
        0.0
    } else {
        grading * domain.size() * domain.dofs_per_edge() / MAX_DOFS_ACROSS
    };
    let finest = (domain.h / room.min(4.0)).max(needless).min(coarsest / 2.0);
    let side =
        shortest_side(domain).filter(|_| wavelength.is_some() && !solvers::is_time_domain(scene));
    match side.map(|side| side.max(2.0 * finest)).filter(|&side| side < coarsest) {
        Some(side) => (side / (2.0 * SQRT_2), SQRT_2),
        None => (finest, (coarsest / finest).cbrt().min(2.0)),
    }
}

/// The finest h, and the ratio between levels, at first or second order.
fn low_order_sizes(h: f64, room: f64) -> (f64, f64) {
    match room {
        4.0.. => (h / 4.0, 2.0),
        2.0.. => (h / 2.0, SQRT_2),
        SQRT_2.. => (h / SQRT_2, SQRT_2),
        _ => {
            // Coarser meshes would lose the wave, so the levels close up instead.
            let finest = h / (LENIENCY * room).clamp(1.0 / SQRT_2, 1.0);
            (finest, (2.0 * SQRT_2 * h / finest).cbrt())
        }
    }
}

/// The finest h, and the ratio between levels, for a mesh of boundaries or wires.
fn boundary_sizes(scene: &Scene, plan: &RunPlan) -> (f64, f64) {
    let RunPlan { domain, wavelength, .. } = plan;
    let elements = domain.elements();
    let dimension = elements.cell_dimension().axes() as f64;
    let h = domain.h.min(2.0 * domain.fitted_h);
    let room = (MAX_BOUNDARY_ELEMENTS[dimension as usize - 1] / elements.count().max(1) as f64)
        .powf(1.0 / dimension);
    let thickest = scene.wires.iter().map(|wire| wire.radius).fold(0.0, f64::max);
    let coarsest =
        wavelength.map_or(f64::INFINITY, |wavelength| wavelength / MIN_DOFS_PER_WAVELENGTH);
    let finest =
        (h / room.min(4.0)).max(MIN_SEGMENT_IN_RADII * thickest).min(h.max(coarsest / 2.0));
    let ratio = if dimension > 1.0 { SQRT_2 } else { 2.0 };
    let ratio = (coarsest / finest).cbrt().clamp(1.25, ratio);
    // A small body has a least number of elements, so the levels move down until the two coarsest differ.
    let count = |h: f64| {
        let trial = Scene { mesh: MeshSpec { h: Some(h), ..scene.mesh.clone() }, ..scene.clone() };
        BoundaryMesh::new(&trial, &domain.resources, &domain.requirements)
            .map_or(f64::INFINITY, |mesh| mesh.cells.count() as f64)
    };
    let is_settled = |&finest: &f64| {
        count(finest * ratio.powi(3)) < MAX_SIZE_RATIO * count(finest * ratio.powi(2))
            || count(finest / ratio) > MAX_BOUNDARY_ELEMENTS[dimension as usize - 1]
    };
    ((0..MAX_TRIALS).map(|k| finest / ratio.powi(k)).find(is_settled).unwrap_or(finest), ratio)
}

impl Study {
    /// Four values of h or dt around the scene's own, or the lowest degrees. The finest is still quick to run.
    /// Adapting chooses its own levels as it goes. The study may then leave the coarsest out of its fit.
    pub fn suggest(&mut self) -> Result<Vec<f64>> {
        self.has_own_levels = true;
        if self.refine == Refine::Adapt {
            return Ok(Vec::new());
        }
        let scene = solvers::as_solved(&self.scene);
        let plan = RunPlan::of(&scene, &self.resources)
            .map_err(|error| with_verified_fixes(&scene, &self.resources, error))?;
        let domain = &plan.domain;
        let levels =
            |finest: f64, ratio: f64| (0..4).rev().map(|k| finest * ratio.powi(k)).collect();
        if self.refine == Refine::Dt {
            return Ok(levels(plan.dt / 8.0, 2.0));
        }
        if self.refine == Refine::Degree {
            return Ok(self.degrees(&plan));
        }
        if self.adapts {
            return Ok(self.uniform_comparison_sizes(domain));
        }
        if domain.boundary.is_some() {
            let (finest, ratio) = boundary_sizes(&scene, &plan);
            return Ok(levels(finest, ratio));
        }
        let dimension = domain.cells.dimension().axes() as i32;
        let cost = cost(&self.scene, &plan);
        let room = if solvers::is_time_domain(&scene) {
            (BUDGET_IN_TIME / cost).powf(1.0 / f64::from(dimension + 1))
        } else {
            (BUDGET / cost).powf(1.0 / f64::from(dimension))
        };
        let is_first_order = solvers::is_time_domain(&scene) && self.expected.order == 1.0;
        Ok(match self.imported_h {
            Some(h) => (0..if room > MIN_ROOM_FOR_FOUR_LEVELS { 4 } else { 3 })
                .map(|k| h / 2f64.powi(k))
                .collect(),
            None if domain.polynomials.is_some() => {
                let (finest, ratio) = high_order_sizes(&scene, &plan, room);
                self.fitting(levels(finest, ratio))
            }
            None if is_first_order
                && cost * FIRST_ORDER_REFINEMENT.powi(dimension + 1) < BUDGET =>
            {
                self.fitting(levels(domain.h / FIRST_ORDER_REFINEMENT, 2.0))
            }
            None => {
                let (finest, ratio) = low_order_sizes(domain.h, room);
                self.fitting(levels(finest, ratio))
            }
        })
    }

    /// The sizes of the uniform meshes to compare with an adaptive run: halvings of its first mesh,
    /// which is often very coarse.
    fn uniform_comparison_sizes(&self, domain: &Domain) -> Vec<f64> {
        let unknowns = domain.cells.count() as f64 * domain.dofs_per_edge().powi(2) / 2.0;
        let halvings = (MAX_COMPARISON_UNKNOWNS / unknowns).log(4.0).round().clamp(1.0, 6.0);
        let sizes = (0..=halvings as i32).map(|k| domain.h.min(domain.size()) / 2f64.powi(k));
        if self.imported_h.is_some() { sizes.collect() } else { self.fitting(sizes.collect()) }
    }

    /// The degrees to run: from 1, at least four of them, and more while they are within the
    /// budget.
    fn degrees(&self, plan: &RunPlan) -> Vec<f64> {
        let most = support_of(&self.scene).degrees.map_or(1, |degrees| degrees.max);
        let is_quick = |&degree: &f64| degree <= 4.0 || cost(&self.scene_at(degree), plan) < BUDGET;
        (1..=most).map(|degree| degree as f64).take_while(is_quick).collect()
    }

    /// On a lattice, each size becomes the one that its cells would really have, and sizes that
    /// would give one mesh are moved apart.
    fn fitting(&self, sizes: Vec<f64>) -> Vec<f64> {
        let mut fitted: Vec<f64> = Vec::new();
        for h in sizes {
            let ceiling = fitted.last().map_or(f64::INFINITY, |last| MAX_SIZE_RATIO * last);
            let trials = (0..MAX_TRIALS).map(|k| {
                fitted_h(
                    &self.scene,
                    &mesh_requirements(&self.scene),
                    h.min(ceiling) * TRIAL_RATIO.powi(k),
                )
            });
            fitted.push(trials.into_iter().find(|&size| size < ceiling).unwrap_or(h));
        }
        fitted
    }
}
