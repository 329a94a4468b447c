//! Finite elements in the time domain, stepped by Newmark's method.

mod notes;
mod profile;
mod solver;

use std::rc::Rc;

use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Fix, MethodSpec, Result, Scene, WallKind, edit};
use nalgebra::Vector2;

use self::solver::ElementSolver;
use super::poisson::elements;
use super::profile::{Homes, Profile};
use super::support::{RefusedWalls, Support};
use super::{Cost, Equation, Method, Timing};
use crate::Simulation;
use crate::domain::{Domain, Polynomials};
use crate::marching::{Marching, Recurrence};
use crate::note::Note;
use crate::solver::AnySolver;
use crate::study::{Evidence, Suspect};

pub struct FiniteElements {
    pub spec: MethodSpec,
}

impl Method for FiniteElements {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn homes(&self, polarisation: Polarisation) -> Homes {
        Homes::scalar_at_nodes(polarisation)
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec)
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let no_layer = RefusedWalls {
            kinds: &[WallKind::Pml],
            reason: "finite elements have no matched layer here".into(),
            instead: WallKind::Absorbing,
            label: "Use absorbing walls",
        };
        Support {
            no_walls: vec![no_layer],
            degrees: Some(elements::DEGREES),
            ..Support::plane_elements()
        }
    }

    fn cost(&self, is_solid: bool) -> Cost {
        elements::cost(&self.spec, 6.0, is_solid)
    }

    fn order_in_space(&self) -> f64 {
        (elements::DEGREES.of(&self.spec) + 1) as f64
    }

    fn suspects(&self, _: &Evidence) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, simulation: &Simulation) -> Vec<Note> {
        notes::check(simulation)
    }

    fn timing(&self) -> Option<&dyn Timing> {
        Some(self)
    }

    fn build(&self, _: &Scene, domain: Rc<Domain>, setup: &Setup, dt: f64) -> Result<AnySolver> {
        Ok(AnySolver::Wave(Box::new(ElementSolver::new(domain, setup, &self.spec, dt)?)))
    }
}

impl Timing for FiniteElements {
    fn order_in_time(&self) -> f64 {
        2.0
    }

    fn suspects_in_time(&self, _: &Evidence) -> Vec<Suspect> {
        Vec::new()
    }

    fn never_stable(&self) -> Option<Note> {
        None
    }

    fn always_stable(&self) -> Option<Fix> {
        Some(Fix::new("Use β = 1/4", [edit!(method.beta = 0.25)]))
    }

    fn carrier(&self) -> f64 {
        self.spec.carrier
    }

    fn has_explicit_layer(&self) -> bool {
        false
    }

    fn marching(&self) -> Marching {
        Marching::Oscillating(Recurrence { after: self.spec.beta, before: self.spec.beta })
    }

    fn places(&self, domain: &Domain) -> Vec<Vector2<f64>> {
        elements::space(domain).places
    }
}
