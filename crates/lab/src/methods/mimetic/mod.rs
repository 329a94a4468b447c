//! Mimetic finite differences in the time domain, on quadrilaterals and hexahedra.

pub mod inspect;
pub mod plane;
mod profile;
pub mod solid;

use std::rc::Rc;

use curlscope_mimetic::{Alphas, Operators};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Distortion, Fix, MeshKind, MethodName, MethodSpec, Result, Scene, edit};
use curlscope_sparse::Matrix;
use nalgebra::Vector2;

use self::plane::PlaneSolver;
pub use self::profile::diagonal_control;
use self::solid::SolidSolver;
use super::profile::{Homes, Profile};
use super::support::{Family, Support};
use super::{Cost, Equation, Method, Timing};
use crate::Simulation;
use crate::domain::{Domain, Polynomials, kind_of};
use crate::fields::Errors;
use crate::marching::{Marching, Recurrence};
use crate::note::Note;
use crate::solver::AnySolver;
use crate::study::{Evidence, Suspect};

pub struct Mimetic {
    pub spec: MethodSpec,
}

fn alphas(spec: &MethodSpec) -> Alphas {
    Alphas { a1: spec.alpha1, a2: spec.alpha2 }
}

impl Method for Mimetic {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn homes(&self, polarisation: Polarisation) -> Homes {
        homes(polarisation)
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let cells = Family::Grid {
            to_distmesh: Fix::new(
                "Use finite volumes on DistMesh",
                [edit!(mesh.kind = MeshKind::Distmesh), edit!(method.name = MethodName::Fvtd)],
            ),
            to_imported: edit!(method.name = MethodName::Fvtd),
        };
        Support { cells, ..Support::simplices() }
    }

    fn cost(&self, is_solid: bool) -> Cost {
        Cost::with_factor(if is_solid { 300.0 } else { 6.0 }, is_solid)
    }

    fn order_in_space(&self) -> f64 {
        2.0
    }

    fn suspects(&self, evidence: &Evidence) -> Vec<Suspect> {
        let scene = evidence.scene();
        let rough_grid = Suspect {
            applies: kind_of(scene) == MeshKind::Grid
                && scene.mesh.distortion == Some(Distortion::Random),
            text: "On a grid that stays rough as it is refined, the field along the edges is of first order.",
        };
        vec![diagonal_only(evidence), rough_grid]
    }

    fn notes(&self, _: &Simulation) -> Vec<Note> {
        Vec::new()
    }

    fn timing(&self) -> Option<&dyn Timing> {
        Some(self)
    }

    fn build(&self, _: &Scene, domain: Rc<Domain>, setup: &Setup, dt: f64) -> Result<AnySolver> {
        Ok(AnySolver::Wave(if domain.is_solid() {
            Box::new(SolidSolver::new(domain, setup, &self.spec, dt)?)
        } else {
            Box::new(PlaneSolver::new(domain, setup, &self.spec, dt)?)
        }))
    }
}

impl Timing for Mimetic {
    fn order_in_time(&self) -> f64 {
        if alphas(&self.spec).is_centred() { 2.0 } else { 1.0 }
    }

    fn suspects_in_time(&self, _: &Evidence) -> Vec<Suspect> {
        Vec::new()
    }

    fn never_stable(&self) -> Option<Note> {
        (self.spec.alpha1 + self.spec.alpha2 < 1.0 - 1e-12).then(|| {
            Note::warning("With α₁ + α₂ under 1 the scheme is unstable for every time step.")
                .offer("Use leapfrog", [edit!(method.alpha1 = 0.0), edit!(method.alpha2 = 1.0)])
        })
    }

    fn always_stable(&self) -> Option<Fix> {
        Some(Fix::new(
            "Use Crank-Nicolson",
            [edit!(method.alpha1 = 0.5), edit!(method.alpha2 = 0.5)],
        ))
    }

    fn carrier(&self) -> f64 {
        0.0
    }

    fn has_explicit_layer(&self) -> bool {
        false
    }

    fn marching(&self) -> Marching {
        let Alphas { a1, a2 } = alphas(&self.spec);
        Marching::Oscillating(Recurrence { after: a1 * a2, before: (1.0 - a1) * (1.0 - a2) })
    }

    fn places(&self, domain: &Domain) -> Vec<Vector2<f64>> {
        domain.quads().nodes.clone()
    }
}

pub fn diagonal_only(evidence: &Evidence) -> Suspect {
    Suspect {
        applies: evidence.scene().method.diagonal
            && !evidence.by_differences
            && evidence.tells([edit!(method.diagonal = false)]),
        text: "Without the off-diagonal terms, the differences solve the wrong equation on a skewed grid, however fine.",
    }
}

fn named(operators: Operators) -> Vec<(&'static str, Matrix)> {
    let Operators { curl, electric, magnetic, loss, .. } = operators;
    vec![
        ("RtSR", magnetic.within(&curl)),
        ("R", curl),
        ("L", electric),
        ("S", magnetic),
        ("loss", loss),
    ]
}

/// The errors of `state`, given the squared norm.
fn errors_of(
    mut state: [Vec<f64>; 2],
    exact: &[Vec<f64>; 2],
    square: impl Fn(&[Vec<f64>; 2]) -> f64,
) -> Errors {
    state
        .iter_mut()
        .flatten()
        .zip(exact.iter().flatten())
        .for_each(|(value, exact)| *value -= exact);
    Errors::from_squares(square(&state), square(exact))
}

pub fn homes(polarisation: Polarisation) -> Homes {
    match polarisation {
        Polarisation::Tm => Homes { nodes: Some("Ez"), across: Some("B"), ..Homes::default() },
        Polarisation::Te => Homes { along: Some("E"), cells: Some("Bz"), ..Homes::default() },
    }
}
