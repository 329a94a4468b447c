//! Fixes that are known to run.

use std::rc::Rc;

use curlscope_scene::{Fix, Result, Scene, SceneError, brief, edit, rounded};

use crate::Simulation;
use crate::domain::{Domain, Resources};
use crate::methods::{self, Equation, support};
use crate::problem::Problem;

/// A fix may lead to another refusal, whose own fix is then added, up to so many times.
const MOST_LINKS: usize = 8;
/// A mesh of more cells than this takes too long to try.
const QUICK_CELLS: f64 = 30_000.0;

/// The error, with only the offers that run, each completed with whatever else it needs.
pub fn with_tried_offers(
    scene: &Scene,
    resources: &Resources,
    mut error: SceneError,
) -> SceneError {
    let fixes = std::mem::take(&mut error.fixes).into_iter();
    error.fixes = fixes.filter_map(|fix| completed(scene, resources, fix)).collect();
    error
}

/// The same for the fix of a scene that does run.
pub fn tried(scene: &Scene, domain: &Domain, fix: Fix) -> Option<Fix> {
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
    for _ in 0..MOST_LINKS {
        let Err(error) = rehearse(&scene.edited(fix.edits()).ok()?, resources) else {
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
fn rehearse(scene: &Scene, resources: &Resources) -> Result<()> {
    support::check_scene(scene)?;
    let domain = Rc::new(Domain::new(scene, resources)?);
    let crowding = domain.polynomials.map_or(1.0, |own| own.crowding);
    let quick = QUICK_CELLS / crowding / if domain.is_solid() { 20.0 } else { 5.0 };
    // Only solving for a potential shows whether it floats, or is lost in round-off.
    if (domain.cells.count() as f64) < quick || methods::equation(scene) == Equation::Potential {
        return Simulation::set_up(scene, domain).map(drop);
    }
    support::check_domain(scene, &domain)?;
    crate::simulation::time_step(scene, &domain)?;
    crate::measure::probe_sites(scene, &domain)?;
    Problem::new(scene, &domain).map(drop)
}

fn cells_at(domain: &Domain, factor: f64) -> f64 {
    domain.cells.count() as f64 / factor.powi(domain.cells.dimension() as i32)
}

/// A mesh whose edges are at most `factor` times as long, if that is within reach.
pub fn finer(scene: &Scene, domain: &Domain, factor: f64) -> Option<Fix> {
    let reach = methods::of(&scene.method).cost(domain.is_solid()).most_cells;
    let most = f64::min(reach, methods::degrees::most_cells(scene, &domain.resources) as f64 / 2.0);
    if scene.mesh.is_file() {
        let more = (1.0 / factor).log2().ceil().max(1.0);
        let halvings = scene.mesh.refine.unwrap_or(0) + more.min(20.0) as u32;
        let fix = Fix::new("Refine the mesh", [edit!(mesh.refine = halvings)]);
        return (cells_at(domain, 0.5f64.powf(more)) < most).then_some(fix);
    }
    // An h beyond the domain's own size makes no difference to the mesh.
    let h = rounded(domain.h.min(domain.size()).min(2.0 * domain.fitted_h) * factor, 2);
    let fix = Fix::new(format!("Use h = {}", brief(h)), [edit!(mesh.h = h)]);
    (cells_at(domain, factor) < most).then_some(fix)
}
