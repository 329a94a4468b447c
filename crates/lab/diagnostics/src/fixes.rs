//! Verifies suggested fixes, so that every one that is shown is known to run.

use std::rc::Rc;

use curlscope_model::domain::{Domain, Resources};
use curlscope_model::problem::Problem;
use curlscope_model::requirements::Equation;
use curlscope_scene::{Fix, LabError, Result, Scene};
use curlscope_simulation::monitor::locate_probes;
use curlscope_simulation::{Simulation, set_up, time_step};
use curlscope_solvers as solvers;
use curlscope_solvers::{build_domain, cells_at, check_domain, check_scene};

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

/// The error with only those of its fixes that run, each completed with whatever else it needs.
pub fn with_verified_fixes(scene: &Scene, resources: &Resources, mut error: LabError) -> LabError {
    let fixes = std::mem::take(&mut error.fixes).into_iter();
    error.fixes = fixes.filter_map(|fix| completed(scene, resources, fix)).collect();
    error
}

/// Verifies and completes the fix of a warning, on a scene that does run. `None` if it cannot be
/// made to run.
pub fn verified(scene: &Scene, domain: &Domain, fix: Fix) -> Option<Fix> {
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
    completed(scene, &domain.resources, fix)
}

fn completed(scene: &Scene, resources: &Resources, mut fix: Fix) -> Option<Fix> {
    for _ in 0..MAX_LINKS {
        let Err(error) = dry_run(&scene.edited(fix.edits()).ok()?, resources) else {
            return Some(fix);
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

/// Sets the scene up, leaving out the solver where that would be slow.
fn dry_run(scene: &Scene, resources: &Resources) -> Result<()> {
    check_scene(scene)?;
    let domain = Rc::new(build_domain(scene, resources)?);
    let dof_ratio = domain.polynomials.map_or(1.0, |polynomials| polynomials.dof_ratio);
    let quick =
        QUICK_CELLS / dof_ratio / if domain.is_3d() { SOLVER_COST_3D } else { SOLVER_COST_2D };
    // Only solving for a potential shows whether it floats, or is lost in round-off.
    if (domain.cells.count() as f64) < quick || solvers::equation(scene) == Equation::Potential {
        return set_up_checking_units(scene, domain).map(drop);
    }
    check_domain(scene, &domain)?;
    units::check_step_count(scene, &domain)?;
    time_step(scene, &domain)?;
    locate_probes(scene, &domain)?;
    Problem::new(scene, &domain).map(drop)
}

/// Sets a simulation up, unless a value in SI units has made the run absurdly long. An error's suggested fixes
/// have not been verified.
pub fn set_up_checking_units(scene: &Scene, domain: Rc<Domain>) -> Result<Simulation> {
    check_scene(scene)?;
    check_domain(scene, &domain)?;
    units::check_step_count(scene, &domain)?;
    set_up(scene, domain)
}
