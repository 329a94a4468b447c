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
use crate::working::TimeLine;

pub trait Method {
    fn profile(&self) -> Profile;

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations;

    /// The polynomials that the cells hold. `None` if the method holds one value at each node or in
    /// each cell.
    fn polynomials(&self) -> Option<Polynomials>;

    fn equation(&self) -> Equation;

    fn support(&self) -> Support;

    /// The keys of a scene's `method` that have an effect with these settings, besides `name` and `degree`.
    fn settings_used(&self) -> Vec<&'static str>;

    fn capabilities(&self) -> Capabilities;

    /// Checks that a user-defined flux or tableau parses.
    fn check(&self) -> Result<()> {
        Ok(())
    }

    /// Refuses what the method cannot take in a scene, beyond what [`Self::support`] lists.
    fn check_problem(&self, _scene: &Scene) -> Result<()> {
        Ok(())
    }

    /// Defects of a user-defined scheme that parses, such as inconsistency.
    fn defects(&self) -> SchemeDefects {
        SchemeDefects::default()
    }

    fn cost(&self, dimension: Dimension) -> Cost;

    /// The order in h, on a smooth problem. It is 0 if nothing says that the scheme converges.
    fn order_in_space(&self) -> f64;

    /// That order on a uniform mesh in 1D.
    fn order_on_a_line(&self) -> f64 {
        self.order_in_space()
    }

    /// The orders in h of a method that meshes only boundaries. They depend on the shapes.
    fn orders_on_boundary(&self, _scene: &Scene, _domain: &Domain) -> Option<BoundaryOrders> {
        None
    }

    /// The method's own traits that can lower its order in space.
    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect>;

    /// What this method, unlike the others, makes a poor job of in a scene.
    fn notes(&self, run: &RunFacts) -> Vec<Note>;

    /// A note on errors that arise only at some frequencies inside a sweep's band, such as interior resonances.
    fn note_on_band(&self, _domain: &Domain) -> Option<Note> {
        None
    }

    /// The method's time stepping. `None` if it has no time step.
    fn time_scheme(&self) -> Option<&dyn TimeScheme>;

    /// Builds the solver, for a scene and a domain that the method supports.
    /// A method whose solve can be long tells `progress` the share that is done, from 0 to 1.
    fn build(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>>;
}

/// The orders at which an integral equation's results converge.
pub struct BoundaryOrders {
    /// The order of the field's error, or on a wire of the current's.
    pub field: f64,
    /// The order of a reading that is an integral over the boundary, such as a capacitance.
    pub reading: f64,
    /// Why the orders of convergence are lower than on a smooth boundary, if they are.
    pub reason: Option<&'static str>,
    /// Why this mesh is too coarse for readings to be extrapolated from it, as a clause.
    pub too_coarse: Option<&'static str>,
}

/// What there is to know of a method that steps through time.
pub trait TimeScheme {
    fn order_in_time(&self) -> f64;

    /// The method's own traits that can lower its order in time.
    fn suspects_in_time(&self) -> Vec<Suspect>;

    /// A warning, if these settings amplify waves at any time step.
    fn unconditional_instability(&self) -> Option<Note>;

    /// Settings that are stable at any time step, if it has any.
    fn unconditionally_stable(&self) -> Option<Fix>;

    /// The carrier's angular frequency in an envelope scheme, which the time step need not resolve.
    /// It is zero in any other scheme.
    fn carrier(&self) -> f64;

    /// Whether it steps the PML's damping explicitly, so that a longer step needs a thicker layer.
    fn has_explicit_pml(&self) -> bool;

    /// The linear update from one step to the next, from which stability and dispersion follow.
    fn update_operator(&self) -> UpdateOperator;

    /// One step as a diagram. A 3D problem has that of TM.
    fn time_line(&self, polarisation: Polarisation) -> TimeLine;

    /// Nonlinear parts, such as a limiter, that the stability and dispersion analyses omit.
    fn nonlinear_parts(&self) -> Option<&'static str> {
        None
    }

    /// The position of each DOF, on a 1D or 2D mesh in TM with no Dirichlet condition.
    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>>;

    /// Whether the DOFs in TE are integrals along the mesh's edges. On triangles such a scheme is not
    /// the dual of TM's, and has a dispersion of its own.
    fn has_edge_dofs_in_te(&self) -> bool {
        false
    }

    /// The schemes to tabulate CFL limits for, if the method has a choice of flux.
    fn scheme_table(&self, _dimension: Dimension) -> Option<SchemeTable> {
        None
    }
}
