//! The solver traits. Every solver is a [`Solver`], and says which further capabilities it has by returning
//! itself from the `as_*` methods. It may have any combination of them.
//!
//! The argument `t` is always the solver's current time.

use curlscope_physics::Component;
use std::any::Any;
use std::rc::Rc;

use curlscope_model::domain::Domain;
use curlscope_model::fields::{Errors, Fields, GridFunction};
use curlscope_model::problem::Port;
use curlscope_model::{Note, Reading};
use curlscope_physics::{Field, Setup};
use curlscope_scene::{ErrorKind, LabError, Quantity, Result, Scene};
use curlscope_sparse::{Pencil, SolveError};
use nalgebra::Vector3;
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::Serialize;

use crate::inspect::Inspection;
use crate::results::{
    Capacitance, Capacitances, CoupledPair, Estimate, Feeds, Line, MatrixPicture, Radiation,
    ScatteringMatrix, Spectrum,
};
use crate::working::{Board, DualMesh, ElementSystem, NamedMatrix, Selection, WorkingFigure};

/// What a method's solver will be able to do. It is known from the method's settings, before any is built.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, JsonSchema)]
pub struct Capabilities {
    /// The solver steps a field through time.
    pub time_stepping: bool,
    /// The solver gives the phasors of a steady wave, and the S-parameters of any ports.
    pub phasors: bool,
    /// The solver gives a static potential, its stored energy and capacitances.
    pub electrostatics: bool,
    /// The solver gives a list of resonances.
    pub eigenmodes: bool,
    /// The solver estimates its own error in each cell, so the mesh can be adapted.
    pub error_estimate: bool,
    /// The solver meshes only boundaries or wires, and solves an integral equation with a dense matrix.
    pub moments: bool,
}

/// What every solver can do.
pub trait Solver: Any {
    fn unknowns(&self) -> usize;

    fn fields(&mut self, t: f64) -> Fields;

    /// The total field everywhere, or the scattered one, of a solver whose own field is part of each.
    fn united_fields(&mut self, _t: f64, _is_total: bool) -> Option<Fields> {
        None
    }

    /// One value of a component of [`Self::fields`], by its index, if that is quick to find alone.
    fn value_at(&self, _component: Component, _index: usize) -> Option<f64> {
        None
    }

    /// In 1D, how far a component's linear reconstruction rises from each cell's centre to its right end.
    fn reconstructed_rises(&mut self, _t: f64, _component: Component) -> Option<Vec<f64>> {
        None
    }

    /// In 1D, the samples of a component that is held at an earlier time, and how much earlier that is.
    fn staggered_samples(&self, _component: Component) -> Option<(GridFunction, f64)> {
        None
    }

    /// The method's matrices, in the order in which to show them.
    fn matrices(&mut self) -> Vec<NamedMatrix>;

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection;

    /// The figures of its working that this solver can draw.
    fn figures(&self) -> Vec<WorkingFigure>;

    /// One cell with its update, or with the equation of one of its nodes.
    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        Some(self.element_system(t)?.board(cell, wanted))
    }

    /// Where the two values on one of a cell's edges come from.
    fn stencil(&mut self, _t: f64, _cell: usize, _wanted: Selection) -> Option<Board> {
        None
    }

    /// The element matrices and loads, if the solver assembles Lagrange elements.
    fn element_system(&mut self, _t: f64) -> Option<ElementSystem<'_>> {
        None
    }

    /// The dual mesh, if the method has one.
    fn dual_mesh(&self) -> Option<DualMesh> {
        None
    }

    /// A problem that solving has revealed, such as a frequency near a resonance.
    fn warning(&self) -> Option<Note> {
        None
    }

    /// The method-specific quantities that [`Self::extra_quantity`] gives, such as div B.
    fn extra_quantities(&self) -> Vec<Quantity> {
        Vec::new()
    }

    /// Returns a method-specific quantity over the mesh.
    fn extra_quantity(&mut self, _quantity: Quantity, _t: f64) -> Option<GridFunction> {
        None
    }

    /// A solver for a refinement of this one's mesh that starts from this one's solution. `None` if there is
    /// nothing to gain over building one afresh.
    fn on_refined_mesh(
        &self,
        _scene: &Scene,
        _domain: &Rc<Domain>,
        _setup: &Setup,
    ) -> Option<Result<Box<dyn Solver>>> {
        None
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        None
    }

    fn as_s_parameters(&mut self) -> Option<&mut dyn SParameters> {
        None
    }

    fn as_electrostatics(&self) -> Option<&dyn Electrostatics> {
        None
    }

    fn as_eigenmodes(&self) -> Option<&dyn Eigenmodes> {
        None
    }

    fn as_eigenmodes_mut(&mut self) -> Option<&mut dyn Eigenmodes> {
        None
    }

    fn as_moments(&self) -> Option<&dyn MomentSolution> {
        None
    }

    fn as_error_estimator(&self) -> Option<&dyn ErrorEstimator> {
        None
    }

    fn as_error_norm(&mut self) -> Option<&mut dyn ErrorNorm> {
        None
    }
}

/// The capability to step a wave through time. Such a solver is built with no field in it.
pub trait TimeStepping: Solver {
    fn step(&mut self, t: f64);

    /// Adds `field`, evaluated at time 0, to the state at the present time `t`.
    fn add(&mut self, field: &Field, t: f64);

    /// Takes over the field of a solver of the same method on the same mesh, if it can.
    fn continue_from(&mut self, other: &mut dyn TimeStepping, t: f64) -> bool;

    /// The energy that the scheme conserves, if it conserves one.
    fn energy(&mut self, t: f64) -> f64;

    /// Half the squared energy norm of the state. It is never negative, so growth always shows in
    /// it.
    fn positive_energy(&mut self, t: f64) -> f64;

    /// A bound on the L2 norm of the currents so far.
    fn peak_current(&self) -> f64;

    fn time_equation(&mut self) -> TimeEquation<'_>;
}

/// The capability to give S-parameters, of a solver that has found a steady wave by the time it is
/// built.
pub trait SParameters {
    /// The ports' S-matrix. The reason for withholding it is only a clause.
    fn scattering(&mut self, ports: &[Port]) -> Result<Reading<ScatteringMatrix>>;
}

/// The ordinary differential equation in time that is left once space is discretised.
pub enum TimeEquation<'a> {
    FirstOrder(&'a mut dyn FirstOrder),
    SecondOrder(&'a dyn SecondOrder),
}

/// dq/dt = L q, with an L that should only lose energy. If a run gains some, either the step or L
/// is at fault.
pub trait FirstOrder {
    /// The logarithm of the energy after one step, over that after the same time in `parts` smaller
    /// steps.
    fn gain_from_stepping(&mut self, t: f64, parts: usize) -> f64;

    /// The warning to give if L itself makes a wave grow near a place. `None` if the scheme only loses
    /// energy, so that the PML must be at fault.
    fn growth_in_space(&self, place: &str, has_pml: bool) -> Option<Note>;
}

/// M d²u/dt² + K u = 0, in which space alone cannot make anything grow.
pub trait SecondOrder {
    /// K and M, without any loss.
    fn pencil(&self) -> Pencil;

    /// The square of the highest angular frequency, which sets the CFL limit.
    fn highest(&self) -> Result<f64, SolveError> {
        self.pencil().highest()
    }
}

/// The capability to measure the error in the method's own discrete norm. Without it, the error is
/// measured where the fields are held.
pub trait ErrorNorm {
    /// The error against an exact solution. `None` if that lacks the field that is solved for.
    fn errors(&mut self, exact: &Field, t: f64) -> Option<Errors>;

    /// The error outside any PML, and where the solution `holds`. `None` if the norm is of the whole mesh only.
    fn errors_within(
        &mut self,
        _exact: &Field,
        _holds: &dyn Fn(Vector3<f64>) -> bool,
        _t: f64,
    ) -> Option<Errors> {
        None
    }
}

/// The capability to estimate the error in each cell, with no exact solution.
pub trait ErrorEstimator {
    /// The estimate, which is worked out when it is first asked for. `None` if these settings have
    /// none.
    fn estimate(&self) -> Option<&Estimate>;

    /// The true value of the error that [`Self::estimate`] estimates, if it is known.
    fn true_error(&self, exact: Option<&Field>) -> Option<f64>;

    /// Why there can be no estimate for this problem, as a clause.
    fn obstacle(&self) -> Option<String> {
        None
    }

    /// The estimate of a higher eigenvalue whose error is so large that it may truly lie below the selected one.
    /// It is sought only while the mesh adapts, as that refines for one mode and neglects the rest.
    fn competitor(&self) -> Option<&Estimate> {
        None
    }
}

/// The capability to give capacitances, of a solver that has found a static potential by the time
/// it is built.
pub trait Electrostatics {
    fn stored_energy(&self) -> f64;

    /// A point at which a Dirichlet potential jumps, which makes the stored energy infinite.
    fn potential_jump(&self) -> Option<Vector3<f64>>;

    /// The capacitance between the two potentials that the conductors are at. `None` if they are
    /// all at one.
    fn capacitance(&self) -> Option<Reading<Capacitance>>;

    /// The transmission line's impedance and effective permittivity, if there are just two
    /// conductors.
    fn line(&self) -> Option<Reading<Line>>;

    /// The odd and even impedances, if two of the conductors are a pair of lines and the rest their
    /// ground.
    fn coupled_pair(&self) -> Option<Reading<CoupledPair>>;

    /// The capacitance matrix, if there are three or more conductors.
    fn capacitances(&self) -> Option<Reading<Capacitances>>;
}

/// The capability of a solver that has solved an integral equation by the time it is built.
pub trait MomentSolution {
    fn matrix(&self) -> MatrixPicture;

    /// The matrix's condition number in the 2-norm, which is worked out when it is first asked for.
    fn condition(&self) -> f64;

    /// The phasor of the current, or the static charge, a fraction of the way along an element.
    fn density(&self, element: usize, fraction: f64) -> Complex64;

    /// The phasor of the wanted component at a point, or else of the scalar field. It is the integral itself,
    /// and not interpolated. `None` if the solver gives no near field.
    fn field_at(&self, wanted: Option<Quantity>, p: Vector3<f64>)
    -> Option<(Component, Complex64)>;

    /// In 2D, the amplitude A by which the outgoing field is A H0(k r) far away, at an angle from the x axis.
    fn far_field(&self, _angle: f64) -> Option<Complex64> {
        None
    }

    fn as_antenna(&self) -> Option<&dyn Antenna> {
        None
    }
}

/// The capability to give what is measured of a wire antenna.
pub trait Antenna {
    /// The reason for withholding the readings is only a clause.
    fn feeds(&self) -> Reading<Feeds>;

    /// The gain and the pattern. `None` if there are no readings at the feeds.
    fn radiation(&self) -> Option<&Radiation>;

    /// The gain in a direction, as a ratio.
    fn gain(&self, direction: Vector3<f64>) -> f64;

    /// The antenna as a deck of NEC-2 cards.
    fn nec_deck(&self) -> String;
}

/// The capability to give a cavity's lowest resonances, which the solver has found by the time it
/// is built.
pub trait Eigenmodes {
    fn spectrum(&self) -> &Spectrum;

    /// Chooses the resonance that `fields` gives, from 0.
    fn select(&mut self, resonance: usize);

    /// The component by which a resonance is best recognised.
    fn picture(&self, resonance: usize) -> GridFunction;
}

/// The lab's error for a failure of the linear algebra.
pub fn unsolved(error: SolveError) -> LabError {
    let (kind, excess) = match error {
        SolveError::Singular | SolveError::NotConverged => (ErrorKind::Numerical, None),
        SolveError::TooLarge { needed, available } => {
            (ErrorKind::OutOfMemory, Some(needed as f64 / available.max(1) as f64))
        }
        // The size is not known, so the next mesh to try is a guess.
        SolveError::TooLargeToOrder => (ErrorKind::OutOfMemory, Some(10.0)),
    };
    LabError { excess, ..LabError::of_kind(kind, "method", error) }
}

/// The other solver as itself, if it is an `S`.
pub fn same_kind<S: Solver>(other: &mut dyn TimeStepping) -> Option<&mut S> {
    (other as &mut dyn Any).downcast_mut()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_failure_of_the_linear_algebra_has_its_kind_and_its_words() {
        for (failure, kind, words) in [
            (SolveError::Singular, ErrorKind::Numerical, "method: numerical failure: "),
            (SolveError::NotConverged, ErrorKind::Numerical, "method: numerical failure: "),
            (
                SolveError::TooLarge { needed: 3, available: 2 },
                ErrorKind::OutOfMemory,
                "method: too little memory: ",
            ),
        ] {
            let error = unsolved(failure);
            assert_eq!(error.kind, kind);
            assert!(error.to_string().starts_with(words), "{error}");
        }
    }
}
