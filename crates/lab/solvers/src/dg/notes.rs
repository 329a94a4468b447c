//! Settings that waste a high degree.

use curlscope_model::Note;
use curlscope_scene::{Fix, brief, edit, rounded};
use curlscope_stepping::Stepper;

use super::DiscontinuousGalerkin;
use crate::facts::RunFacts;
use crate::method::TimeScheme;

/// A mesh is needlessly fine with this many unknowns a wavelength, if it is also slow.
const LAVISH: f64 = 36.0;
const SLOW_UNKNOWNS: usize = 100_000;
/// The DOFs a wavelength that the suggested mesh aims for.
const AMPLE: f64 = 14.0;

pub fn check(method: &DiscontinuousGalerkin, run: &RunFacts) -> Vec<Note> {
    [slow_stepper(method), over_resolved_mesh(run)].into_iter().flatten().collect()
}

fn slow_stepper(method: &DiscontinuousGalerkin) -> Option<Note> {
    let stepper = method.stepper();
    let is_hidden = method.scheme().degree > 1
        && matches!(stepper, Stepper::LaxWendroff | Stepper::Leapfrog)
        && method.unconditional_instability().is_none();
    let text = format!(
        "The error in time of {} is of second order, and can hide a high degree.",
        stepper.name()
    );
    is_hidden.then(|| {
        Note::new(text)
            .about("method.stepper")
            .suggest("Use RK4", [edit!(method.stepper = Stepper::Rk4)])
    })
}

/// Notes a mesh with many times the DOFs that a high degree needs, as one made for finite volumes
/// has.
fn over_resolved_mesh(run: &RunFacts) -> Option<Note> {
    let scene = run.scene;
    let domain = run.domain;
    let wavelengths = scene.sources.iter().filter_map(|source| Some(source.signal()?.wavelength));
    let unknowns = wavelengths.reduce(f64::min)? / domain.max_transit_time();
    if domain.polynomials.is_none()
        || scene.mesh.is_file()
        || unknowns < LAVISH
        || run.solver.unknowns() < SLOW_UNKNOWNS
    {
        return None;
    }
    let text = format!(
        "At this degree the mesh has {} unknowns a wavelength. A coarser one would run far faster.",
        brief(rounded(unknowns, 2))
    );
    let h = rounded(domain.h * unknowns / AMPLE, 2);
    Some(Note::new(text).about("mesh.h").suggest_all([Fix::mesh_size(scene, h)]))
}
