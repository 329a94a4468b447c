//! What is known to spoil the order of finite volumes.

use curlscope_scene::{Flux, Limiter, MeshKind, Weights, edit};
use curlscope_stepping::Stepper;

use super::FiniteVolumes;
use crate::facts::{StudyFacts, Suspect};
use crate::method::Method;

pub fn in_space(method: &FiniteVolumes, study: &StudyFacts) -> Vec<Suspect> {
    let spec = &method.spec;
    let is_regular = matches!(study.mesh_kind, MeshKind::Structured | MeshKind::Crisscross);
    let scheme = super::scheme(spec);
    let is_nodal = scheme.reconstructions().iter().any(|flux| {
        matches!(flux, curlscope_fvtd::Flux::TrulyUpwind | curlscope_fvtd::Flux::Geometric)
    });
    vec![
        Suspect::new(
            scheme.user_defined.as_ref().is_some_and(|flux| flux.value.qn != 0.0) && !is_regular,
            "The edge's value leans on qn, which stands for a slope only if the edge lies midway between the two cells. On a rough mesh it does not.",
        ),
        Suspect::new(
            scheme.is_centred() && !is_regular,
            "The centred flux takes the mean of two cells as the edge's value, which is true only if the edge lies midway between them. On a rough mesh it does not converge.",
        ),
        limiter(method),
        Suspect::new(
            is_nodal && spec.weights == Weights::Distance,
            "Distance weights do not reproduce a linear field at the nodes of an irregular mesh.",
        )
        .confirmed_by(edit!(method.weights = Weights::Linear)),
        Suspect::new(
            method.order_in_space() > 1.0
                && study.has_met_interface
                && !study.has_staircased_interface
                && !study.has_thin_skin,
            "The field has a kink or a jump where the material changes, which a reconstruction cannot follow.",
        ),
    ]
}

pub fn in_time(method: &FiniteVolumes) -> Vec<Suspect> {
    let spec = &method.spec;
    vec![
        limiter(method),
        Suspect::new(
            super::stepper(spec) == Stepper::Leapfrog && !super::scheme(spec).is_centred(),
            "Leapfrog takes an upwind flux's damping at the old time, which is of first order.",
        ),
    ]
}

fn limiter(method: &FiniteVolumes) -> Suspect {
    let is_on = method.spec.flux == Flux::Muscl && method.spec.limiter != Limiter::None;
    Suspect::new(
        is_on,
        "The limiter flattens the field at every peak, where it falls to first order.",
    )
    .confirmed_by(edit!(method.limiter = Limiter::None))
}
