//! Finite elements in the time domain (FETD), stepped by Newmark's method. See Jin, *The Finite
//! Element Method in Electromagnetics*.

mod notes;
mod on_a_line;
mod profile;
mod solver;

use crate::line;
use curlscope_fem::one_d::LineSpace;
use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{BoundaryKind, Dimension, Fix, MethodSpec, Result, Scene, edit};
use nalgebra::Vector2;

use self::solver::ElementSolver;
use crate::cost::Cost;
use crate::elements;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Support, UnsupportedBoundaries};
use crate::update::{Recurrence, UpdateOperator};
use crate::working::TimeLine;

pub struct FiniteElements {
    pub spec: MethodSpec,
}

impl Method for FiniteElements {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        DofLocations::scalar_at_nodes(polarisation)
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec)
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let no_pml = UnsupportedBoundaries {
            kinds: &[BoundaryKind::Pml],
            reason: "finite elements in time have no PML here".into(),
            instead: BoundaryKind::Absorbing,
            label: "Use absorbing walls",
        };
        Support {
            unsupported_boundaries: vec![no_pml],
            degrees: Some(elements::DEGREES),
            ..Support::finite_elements_2d()
        }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["curved", "courant", "dt", "beta", "carrier"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { time_stepping: true, ..Capabilities::default() }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        elements::cost(&self.spec, 6.0, dimension)
    }

    fn order_in_space(&self) -> f64 {
        (elements::DEGREES.of(&self.spec) + 1) as f64
    }

    fn suspects(&self, _: &StudyFacts) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        notes::check(run)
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
        if domain.is_1d() {
            return Ok(Box::new(on_a_line::LineSolver::new(domain, setup, &self.spec, dt)?));
        }
        Ok(Box::new(ElementSolver::new(domain.triangles()?, setup, &self.spec, dt)?))
    }
}

impl TimeScheme for FiniteElements {
    fn order_in_time(&self) -> f64 {
        2.0
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
        Vec::new()
    }

    fn unconditional_instability(&self) -> Option<Note> {
        None
    }

    fn unconditionally_stable(&self) -> Option<Fix> {
        Some(Fix::new("Use β = 1/4", [edit!(method.beta = 0.25)]))
    }

    fn carrier(&self) -> f64 {
        self.spec.carrier
    }

    fn has_explicit_pml(&self) -> bool {
        false
    }

    fn update_operator(&self) -> UpdateOperator {
        UpdateOperator::ThreeLevel(Recurrence { after: self.spec.beta, before: self.spec.beta })
    }

    fn time_line(&self, polarisation: Polarisation) -> TimeLine {
        TimeLine::newmark(self.spec.beta, usize::from(polarisation == Polarisation::Te))
    }

    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        if domain.is_1d() {
            let space = LineSpace::new(line::nodes(domain)?, line::elements::degree(domain), false);
            return Ok(space.places().into_iter().map(|x| x * Vector2::x()).collect());
        }
        Ok(elements::space(&domain.triangles()?).places)
    }
}
