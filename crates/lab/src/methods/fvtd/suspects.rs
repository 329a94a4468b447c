//! What is known to spoil the order of finite volumes.

use curlscope_scene::{Flux, Limiter, MeshKind, Weights, edit};
use curlscope_stepping::Stepper;

use super::FiniteVolumes;
use crate::domain::kind_of;
use crate::methods::Method;
use crate::study::{Evidence, Suspect};

pub fn in_space(method: &FiniteVolumes, evidence: &Evidence) -> Vec<Suspect> {
    let spec = &method.spec;
    let is_regular =
        matches!(kind_of(evidence.scene()), MeshKind::Structured | MeshKind::Crisscross);
    let scheme = super::scheme(spec);
    let is_nodal = scheme.reconstructions().iter().any(|flux| {
        matches!(flux, curlscope_fvtd::Flux::TrulyUpwind | curlscope_fvtd::Flux::Geometric)
    });
    vec![
        Suspect {
            applies: scheme.typed.as_ref().is_some_and(|own| own.value.qn != 0.0) && !is_regular,
            text: "The edge's value leans on qn, which stands for a slope only if the edge lies midway between the two cells. On a rough mesh it does not.",
        },
        Suspect {
            applies: scheme.is_centred() && !is_regular,
            text: "The centred flux takes the mean of two cells as the edge's value, which is true only if the edge lies midway between them. On a rough mesh it does not converge.",
        },
        limiter(method, evidence),
        Suspect {
            applies: is_nodal
                && spec.weights == Weights::Distance
                && evidence.tells([edit!(method.weights = Weights::Linear)]),
            text: "Distance weights do not reproduce a linear field at the nodes of an irregular mesh.",
        },
        Suspect {
            applies: method.order_in_space() > 1.0
                && evidence.has_met_interface()
                && !evidence.has_stepped_interface()
                && !evidence.has_thin_skin(),
            text: "The field has a kink or a jump where the material changes, which a reconstruction cannot follow.",
        },
    ]
}

pub fn in_time(method: &FiniteVolumes, evidence: &Evidence) -> Vec<Suspect> {
    let spec = &method.spec;
    vec![
        limiter(method, evidence),
        Suspect {
            applies: super::stepper(spec) == Stepper::Leapfrog && !super::scheme(spec).is_centred(),
            text: "Leapfrog takes an upwind flux's damping at the old time, which is of first order.",
        },
    ]
}

fn limiter(method: &FiniteVolumes, evidence: &Evidence) -> Suspect {
    let is_on = method.spec.flux == Flux::Muscl && method.spec.limiter != Limiter::None;
    Suspect {
        applies: is_on && evidence.tells([edit!(method.limiter = Limiter::None)]),
        text: "The limiter flattens the field at every peak, where it falls to first order.",
    }
}
