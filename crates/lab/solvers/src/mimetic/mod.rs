//! Mimetic finite differences in the time domain, on quadrilaterals, triangles and hexahedra: the adapter for
//! `curlscope_mimetic`. See Hyman and Shashkov, J. Comput. Phys. 151 (1999).

mod board;
mod complex;
mod inspect;
pub mod modes;
mod profile;
mod solver_2d;
mod solver_3d;
mod time_line;

use std::rc::Rc;

use curlscope_mimetic::Alphas;
use curlscope_model::Note;
use curlscope_model::domain::{Cells, Domain};
use curlscope_model::fields::Errors;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{
    Dimension, Distortion, Fix, LabError, MeshKind, MethodName, MethodSpec, Result, Scene, edit,
};
use nalgebra::Vector2;

pub use self::profile::{diagonal_controls, inner_products};
use self::solver_2d::Solver2d;
use self::solver_3d::Solver3d;
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Family, Support};
use crate::update::{Recurrence, UpdateOperator};
use crate::working::TimeLine;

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

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        dof_locations(polarisation)
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let on_tetrahedra = LabError::new(
            "method.name",
            "in three dimensions the mimetic method needs a grid, and this mesh is of tetrahedra",
        )
        .suggest("Use finite volumes", [edit!(method.name = MethodName::Fvtd)]);
        let error_in_1d = LabError::new(
            "method.name",
            "in one dimension, mimetic differences with leapfrog are FDTD",
        )
        .suggest("Use FDTD", [edit!(method.name = MethodName::Fdtd)]);
        Support { cells: Family::GridOrTriangles { on_tetrahedra }, ..Support::simplices() }
            .without_1d(error_in_1d)
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["courant", "dt", "alpha1", "alpha2", "diagonal", "pml"]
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
        let irregular_triangles = Suspect::new(
            !study.mesh_kind.is_grid() && study.mesh_kind != MeshKind::Structured,
            "On irregular triangles the field along the edges is only sure of first order. The resonances keep the second.",
        );
        vec![diagonal_only(study), rough_grid, irregular_triangles]
    }

    fn notes(&self, _: &RunFacts) -> Vec<Note> {
        Vec::new()
    }

    fn time_scheme(&self) -> Option<&dyn TimeScheme> {
        Some(self)
    }

    fn build(
        &self,
        _: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
        _: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        let spec = &self.spec;
        Ok(match domain.cells {
            Cells::Triangles(_) => Box::new(Solver2d::new(domain.triangles()?, setup, spec, dt)?),
            Cells::Quads(_) => Box::new(Solver2d::new(domain.quads()?, setup, spec, dt)?),
            Cells::Polyhedra(_) | Cells::Rectilinear(_) | Cells::Embedded(_) => {
                Box::new(Solver3d::new(domain.in_3d()?, setup, spec, dt)?)
            }
        })
    }
}

impl TimeScheme for Mimetic {
    fn order_in_time(&self) -> f64 {
        if alphas(&self.spec).is_centred() { 2.0 } else { 1.0 }
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
        Vec::new()
    }

    fn unconditional_instability(&self) -> Option<Note> {
        (self.spec.alpha1 + self.spec.alpha2 < 1.0 - 1e-12).then(|| {
            Note::warning("With α₁ + α₂ under 1 the scheme is unstable for every time step.")
                .suggest("Use leapfrog", [edit!(method.alpha1 = 0.0), edit!(method.alpha2 = 1.0)])
        })
    }

    fn unconditionally_stable(&self) -> Option<Fix> {
        Some(Fix::new(
            "Use Crank-Nicolson",
            [edit!(method.alpha1 = 0.5), edit!(method.alpha2 = 0.5)],
        ))
    }

    fn carrier(&self) -> f64 {
        0.0
    }

    fn has_explicit_pml(&self) -> bool {
        false
    }

    fn update_operator(&self) -> UpdateOperator {
        let Alphas { a1, a2 } = alphas(&self.spec);
        UpdateOperator::ThreeLevel(Recurrence { after: a1 * a2, before: (1.0 - a1) * (1.0 - a2) })
    }

    fn time_line(&self, _: Polarisation) -> TimeLine {
        time_line::of(alphas(&self.spec))
    }

    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        Ok(domain.cells.nodes().iter().map(|node| node.xy()).collect())
    }

    fn has_edge_dofs_in_te(&self) -> bool {
        true
    }
}

pub fn diagonal_only(study: &StudyFacts) -> Suspect {
    Suspect::new(study.scene.method.diagonal
            && study.mesh_kind.is_grid()
            && !study.by_differences, "Without the off-diagonal terms, the differences solve the wrong equation on a skewed grid, however fine.").confirmed_by(edit!(method.diagonal = false))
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

pub fn dof_locations(polarisation: Polarisation) -> DofLocations {
    match polarisation {
        Polarisation::Tm => {
            DofLocations { nodes: Some("Ez"), across: Some("B"), ..DofLocations::default() }
        }
        Polarisation::Te => {
            DofLocations { along: Some("E"), cells: Some("Bz"), ..DofLocations::default() }
        }
    }
}
