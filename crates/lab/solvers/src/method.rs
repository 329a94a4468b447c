//! What the rest of the lab may ask of a method, given its settings.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Dimension, Fix, Result, Scene};
use nalgebra::Vector2;

use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::Support;
use crate::update::{SchemeTable, UpdateOperator};
use crate::user_defined::SchemeDefects;

pub trait Method {
    fn profile(&self) -> Profile;

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations;

    /// `None` if it holds a single value at each node or in each cell.
    fn polynomials(&self) -> Option<Polynomials>;

    fn equation(&self) -> Equation;

    fn support(&self) -> Support;

    fn capabilities(&self) -> Capabilities;

    /// Refuses whatever has been typed into its settings, and cannot be read.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// What is wrong with whatever can be.
    fn defects(&self) -> SchemeDefects {
        SchemeDefects::default()
    }

    fn cost(&self, dimension: Dimension) -> Cost;

    /// The order in h, on a smooth problem. It is 0 if nothing says that the scheme converges.
    fn order_in_space(&self) -> f64;

    /// Its own traits that can spoil that order.
    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect>;

    /// What this method, unlike the others, makes a poor job of in a scene.
    fn notes(&self, run: &RunFacts) -> Vec<Note>;

    /// `None` if it has no time step.
    fn time_scheme(&self) -> Option<&dyn TimeScheme>;

    /// Only for a scene and a domain that it supports.
    fn build(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
    ) -> Result<Box<dyn Solver>>;
}

/// What there is to know of a method that steps through time.
pub trait TimeScheme {
    fn order_in_time(&self) -> f64;

    /// Its own traits that can spoil that order.
    fn suspects_in_time(&self) -> Vec<Suspect>;

    /// A warning, if these settings amplify waves at any time step.
    fn unconditional_instability(&self) -> Option<Note>;

    /// Settings that are stable at any time step, if it has any.
    fn unconditionally_stable(&self) -> Option<Fix>;

    /// The angular frequency that its time step need not follow.
    fn carrier(&self) -> f64;

    /// Whether it steps the matched layer's damping explicitly, so that a longer step needs a thicker layer.
    fn has_explicit_layer(&self) -> bool;

    /// Its stability and its dispersion both follow from this.
    fn update_operator(&self) -> UpdateOperator;

    /// Any part of the scheme that that leaves out.
    fn not_linear(&self) -> Option<&'static str> {
        None
    }

    /// Where each unknown is, on a plane mesh in TM with none held.
    fn places(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>>;

    /// The schemes to tabulate CFL limits for, if the method has a choice of flux.
    fn scheme_table(&self) -> Option<SchemeTable> {
        None
    }
}
