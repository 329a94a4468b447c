//! The order that a scheme is built to have, and what is known to hold it down.

use curlscope_fvtd::{Flux, Limiter, Stepper, Weights};
use curlscope_physics::Wall;

use super::Refine;
use crate::Simulation;
use crate::domain::kind_of;
use crate::scene::{Basis, Distortion, Expression, MeshKind, Method, MethodName};

pub fn expected_order(method: &Method, refine: Refine) -> f64 {
    match (method.name, refine) {
        (MethodName::Fvtd, Refine::H) if matches!(method.flux, Flux::Godunov | Flux::Centred) => {
            1.0
        }
        (MethodName::Fvtd, Refine::Dt) => method.stepper.degree().unwrap_or(2).into(),
        (MethodName::Mimetic, Refine::Dt) if !method.alphas().is_centred() => 1.0,
        _ => 2.0,
    }
}

/// The causes that are present in this run.
pub fn causes(simulation: &Simulation, refine: Refine) -> Vec<&'static str> {
    let (scene, domain, method) = (&simulation.scene, &simulation.domain, simulation.scene.method);
    let (kind, is_fvtd) = (kind_of(scene), method.name == MethodName::Fvtd);
    let is_limited = is_fvtd && method.flux == Flux::Muscl && method.limiter != Limiter::None;
    let limiter = (
        is_limited,
        "The limiter flattens the field at every peak, where it falls to first order.",
    );
    if refine == Refine::Dt {
        let damped = is_fvtd && method.stepper == Stepper::Leapfrog && method.flux != Flux::Centred;
        let causes = [
            limiter,
            (
                damped,
                "Leapfrog takes an upwind flux's damping at the old time, which is of first order.",
            ),
        ];
        return causes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
    }

    let is_regular = matches!(kind, MeshKind::Structured | MeshKind::Crisscross);
    let is_first_order = match method.name {
        MethodName::Fvtd => {
            method.stepper == Stepper::Euler && expected_order(&method, refine) > 1.0
        }
        MethodName::Mimetic => !method.alphas().is_centred(),
        _ => false,
    };
    let is_nodal = is_fvtd && matches!(method.flux, Flux::TrulyUpwind | Flux::Geometric);
    let distortion = scene.mesh.distortion.filter(|_| kind == MeshKind::Grid).unwrap_or_default();
    let is_curved = scene
        .domain
        .as_ref()
        .and_then(|shape| curlscope_mesh::Outline::new(&shape.plane("").ok()?, &[]).ok())
        .is_none_or(|o| !o.is_rectilinear());
    let has_step = |formula: &Expression| matches!(formula, Expression::Text(text) if text.contains("step") || text.contains("sign"));
    let start = scene
        .initial
        .as_ref()
        .or(scene.exact.as_ref())
        .filter(|_| method.is_timed() && scene.regions.is_empty());
    let is_steady = simulation.problem.exact.as_ref().is_some_and(|exact| exact.is_steady);
    let absorbs = simulation.problem.incident.is_none()
        && domain.walls.iter().any(|wall| wall.kind == Wall::Absorbing);
    let causes = [
        (
            !domain.re_entrant_corners.is_empty(),
            "The field is singular at a re-entrant corner. On a uniform mesh a right-angled one holds the order near 4/3 at best.",
        ),
        (
            is_fvtd && method.flux == Flux::Centred && !is_regular,
            "The centred flux takes the mean of two cells as the edge's value, which is true only if the edge lies midway between them. On a rough mesh it does not converge.",
        ),
        (
            is_first_order,
            "The time stepper is of first order, and the time step shrinks only in proportion to h.",
        ),
        (
            domain.filling().is_none(),
            "The field has a kink or a jump where the material changes, which smooth approximations cannot follow.",
        ),
        limiter,
        (
            is_nodal && method.weights == Weights::Distance && !is_regular,
            "Distance weights do not reproduce a linear field at the nodes of an irregular mesh.",
        ),
        (
            kind == MeshKind::Staircase && is_curved,
            "A staircase misplaces a curved or slanted wall by a share of h, which is a first-order error.",
        ),
        (
            method.needs_grid() && method.diagonal && (is_curved || distortion != Distortion::None),
            "Without the off-diagonal terms, the differences solve the wrong equation on a skewed grid, however fine.",
        ),
        (
            method.name == MethodName::Mimetic && distortion == Distortion::Random,
            "On a grid that stays rough as it is refined, the field along the edges is of first order.",
        ),
        (
            method.is_timed() && method.dt.is_some(),
            "The time step is fixed, so its error stays as h shrinks.",
        ),
        (
            start.is_some_and(|field| field.0.values().any(has_step)),
            "The starting field has a jump, and no scheme keeps its order across one.",
        ),
        (
            method.name == MethodName::Modes && method.basis == Basis::VectorNodal,
            "Vector nodal elements have false modes, so the resonance in this place of the list need not be the same one on each mesh.",
        ),
        (
            is_steady,
            "The exact solution is the steady state, and what is left of the start does not shrink with h.",
        ),
        (
            is_steady && absorbs,
            "Absorbing walls reflect waves that meet them at a slant, on any mesh.",
        ),
    ];
    causes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect()
}
