//! Verifies suggested fixes, so that every one that is shown is known to run.

use std::rc::Rc;

use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::Problem;
use curlscope_model::requirements::Equation;
use curlscope_scene::{Fix, LabError, Result, Scene};
use curlscope_simulation::monitor::locate_probes;
use curlscope_simulation::{Simulation, set_up_with_progress, time_step};
use curlscope_solvers as solvers;
use curlscope_solvers::{
    build_domain, cells_at, check_domain, check_scene, coarser, with_mesh_that_fits,
};

use crate::units;

/// A fix may lead to another error, whose own fix is then added to it, up to this many times.
const MAX_LINKS: usize = 8;
/// A mesh of more cells than this takes too long to make just to verify a fix.
const QUICK_CELLS: f64 = 30_000.0;
/// A trial builds its solver only on a mesh this many times under `QUICK_CELLS`, as a factorisation
/// costs more than meshing.
const SOLVER_COST_2D: f64 = 5.0;
/// The same ratio in 3D, where a factorisation has more fill-in.
const SOLVER_COST_3D: f64 = 20.0;
/// A trial fills and factorises a dense matrix only for fewer segments or panels than this.
const QUICK_BOUNDARY_ELEMENTS: usize = 200;

/// A trial meshes at most this many cells of degree 1. Past that it is made on a coarser mesh, so that
/// a refusal comes quickly.
const MAX_TRIAL_CELLS: usize = 40_000;

/// The error with only those of its fixes that run, each completed with whatever else it needs.
pub fn with_verified_fixes(scene: &Scene, resources: &Resources, error: LabError) -> LabError {
    with_fixes_tried(scene, error, &|fixed| dry_run(fixed, resources).map(drop))
}

/// As [`with_verified_fixes`], for a command that sets a scene up in its own way, as `trial` does.
pub fn with_fixes_tried(
    scene: &Scene,
    mut error: LabError,
    trial: &dyn Fn(&Scene) -> Result<()>,
) -> LabError {
    let fixes = std::mem::take(&mut error.fixes).into_iter();
    error.fixes = fixes.filter_map(|fix| Some(completed(scene, fix, trial)?.0)).collect();
    error
}

/// Verifies and completes the fix of a warning, on a scene that does run. `None` if it cannot be
/// made to run, or if `is_unchanged` finds the same complaint after it.
pub fn verified(
    scene: &Scene,
    domain: &Domain,
    fix: Fix,
    is_unchanged: &dyn Fn(&Simulation) -> bool,
) -> Option<Fix> {
    let fixed = scene.edited(fix.edits()).ok()?;
    let finer = match (fixed.mesh.h, fixed.mesh.refine) {
        _ if fixed.mesh.size != scene.mesh.size => 1.0,
        (_, Some(halvings)) if scene.mesh.is_file() => {
            2f64.powi(halvings as i32 - scene.mesh.refine.unwrap_or(0) as i32)
        }
        (h, _) => domain.h / h.unwrap_or(domain.h),
    };
    // These leave the problem as it is, and `finer` has kept them within the limits.
    let is_plain = |key: &String| {
        ["mesh.h", "mesh.refine", "method.courant", "method.dt", "method.stepper"]
            .contains(&key.as_str())
    };
    if cells_at(domain, 1.0 / finer) > QUICK_CELLS && fix.values().keys().all(is_plain) {
        return Some(fix);
    }
    let (fix, simulation) = completed(scene, fix, &|fixed| dry_run(fixed, &domain.resources))?;
    (!simulation.is_some_and(|simulation| is_unchanged(&simulation))).then_some(fix)
}

/// The fix with whatever else it needs to pass a trial, and what that trial gave.
fn completed<T>(
    scene: &Scene,
    mut fix: Fix,
    trial: &dyn Fn(&Scene) -> Result<T>,
) -> Option<(Fix, T)> {
    for _ in 0..MAX_LINKS {
        let error = match trial(&scene.edited(fix.edits()).ok()?) {
            Ok(outcome) => return Some((fix, outcome)),
            Err(error) => error,
        };
        let next = error.fixes.into_iter().next()?;
        let (first, rest) = next.label.split_at(1);
        let addition = format!(", and {}{rest}", first.to_lowercase());
        if !fix.label.contains(&addition) {
            fix.label += &addition;
        }
        fix.extend(next.edits());
    }
    None
}

/// The scene on a mesh that is quick to make, given by how many times its own has too many cells for that.
fn stand_in(scene: &Scene, excess: f64) -> Option<Scene> {
    let dimension = scene.domain.as_ref()?.dimension();
    scene.edited(coarser(scene, scene.mesh.h?, dimension, 4.0 * excess)?.edits()).ok()
}

/// Sets the scene up, as far as is quick. The simulation is given if it was made on the scene's own mesh.
fn dry_run(scene: &Scene, resources: &Resources) -> Result<Option<Simulation>> {
    check_scene(scene)?;
    let quick = resources.limited_to(MAX_TRIAL_CELLS);
    let error = match build_domain(scene, &quick) {
        Ok(mut domain) => {
            domain.resources = resources.clone();
            return dry_run_on(scene, domain);
        }
        Err(error) => error,
    };
    let family = solvers::mesh_requirements(scene).family;
    let is_allowed =
        |excess: &f64| excess * (quick.limit(family) as f64) < resources.limit(family) as f64;
    let coarse = error.excess.filter(is_allowed).and_then(|excess| stand_in(scene, excess));
    let runs = |coarse: Scene| {
        build_domain(&coarse, &quick).and_then(|domain| dry_run_on(&coarse, domain)).is_ok()
    };
    if coarse.is_some_and(runs) {
        Ok(None)
    } else {
        dry_run_on(scene, build_domain(scene, resources)?)
    }
}

/// Sets the scene up on its mesh, leaving out the solver where that would be slow.
fn dry_run_on(scene: &Scene, domain: Domain) -> Result<Option<Simulation>> {
    let domain = Rc::new(domain);
    let dof_ratio = domain.polynomials.map_or(1.0, |polynomials| polynomials.dof_ratio);
    let quick =
        QUICK_CELLS / dof_ratio / if domain.is_3d() { SOLVER_COST_3D } else { SOLVER_COST_2D };
    // Only solving for a potential shows whether it floats, or is lost in round-off.
    let is_solved = match domain.boundary {
        Some(_) => domain.elements().count() < QUICK_BOUNDARY_ELEMENTS,
        None => {
            (domain.cells.count() as f64) < quick || solvers::equation(scene) == Equation::Potential
        }
    };
    if is_solved {
        return set_up_checking_units(scene, domain, &mut |_| {}).map(Some);
    }
    check_domain(scene, &domain)?;
    units::check_step_count(scene, &domain)?;
    time_step(scene, &domain)?;
    locate_probes(scene, &domain)?;
    Problem::new(scene, &domain).map(|_| None)
}

/// Sets a simulation up, unless a value in SI units has made the run absurdly long. An error's suggested fixes
/// have not been verified.
pub fn set_up_checking_units(
    scene: &Scene,
    domain: Rc<Domain>,
    progress: &mut dyn FnMut(f64),
) -> Result<Simulation> {
    check_scene(scene)?;
    check_domain(scene, &domain)?;
    units::check_step_count(scene, &domain)?;
    set_up_with_progress(scene, domain.clone(), progress)
        .map_err(|error| with_mesh_that_fits(error, scene, &domain))
}
