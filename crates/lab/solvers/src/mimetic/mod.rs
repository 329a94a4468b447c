//! Mimetic finite differences in the time domain, on quadrilaterals and hexahedra.

pub mod inspect;
pub mod plane;
mod profile;
pub mod solid;

use std::rc::Rc;

use curlscope_mimetic::{Alphas, Operators};
use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Errors;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{
    Dimension, Distortion, Fix, MeshKind, MethodName, MethodSpec, Result, Scene, edit,
};
use curlscope_sparse::Matrix;
use nalgebra::Vector2;

use self::plane::PlaneSolver;
pub use self::profile::diagonal_control;
use self::solid::SolidSolver;
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::marching::{Marching, Recurrence};
use crate::method::{Method, Timing};
use crate::profile::{Homes, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Family, Support};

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

    fn capabilities(&self) -> Capabilities {
        Capabilities { time_stepping: true, ..Capabilities::default() }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        Cost::with_factor(if dimension == Dimension::Three { 300.0 } else { 6.0 }, dimension)
    }

    fn order_in_space(&self) -> f64 {
        2.0
    }

    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect> {
        let scene = study.scene;
        let rough_grid = Suspect::new(
            study.mesh_kind == MeshKind::Grid && scene.mesh.distortion == Some(Distortion::Random),
            "On a grid that stays rough as it is refined, the field along the edges is of first order.",
        );
        vec![diagonal_only(study), rough_grid]
    }

    fn notes(&self, _: &RunFacts) -> Vec<Note> {
        Vec::new()
    }

    fn timing(&self) -> Option<&dyn Timing> {
        Some(self)
    }

    fn build(
        &self,
        _: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
    ) -> Result<Box<dyn Solver>> {
        Ok(if domain.is_solid() {
            Box::new(SolidSolver::new(domain.solid()?, setup, &self.spec, dt)?)
        } else {
            Box::new(PlaneSolver::new(domain.quads()?, setup, &self.spec, dt)?)
        })
    }
}

impl Timing for Mimetic {
    fn order_in_time(&self) -> f64 {
        if alphas(&self.spec).is_centred() { 2.0 } else { 1.0 }
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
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

    fn places(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        Ok(domain.quads()?.mesh().nodes.clone())
    }
}

pub fn diagonal_only(study: &StudyFacts) -> Suspect {
    Suspect::new(study.scene.method.diagonal
            && !study.by_differences, "Without the off-diagonal terms, the differences solve the wrong equation on a skewed grid, however fine.").confirmed_by(edit!(method.diagonal = false))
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
