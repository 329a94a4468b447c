//! What the rest of the lab may ask of a method's solver, by what that solver can do.
//!
//! `t` is always the solver's current time.

use std::any::Any;
use std::rc::Rc;

use curlscope_physics::{Field, Setup};
use curlscope_scene::{ErrorKind, Quantity, Scene, SceneError};
use curlscope_sparse::{Matrix, Pencil, SolveError};
use nalgebra::{DMatrix, Vector3};
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::domain::Domain;
use crate::fields::{Errors, Fields, Map};
use crate::inspect::Inspection;
use crate::note::Note;
use crate::problem::Port;
use crate::reading::Reading;

/// What every solver can do.
pub trait Solver: Any {
    fn unknowns(&self) -> usize;

    fn fields(&mut self, t: f64) -> Fields;

    /// The method's matrices by name, the system's first.
    fn matrices(&mut self) -> Vec<(&'static str, Matrix)>;

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection;
}

/// One that steps a wave through time. It is built with no field in it.
pub trait WaveSolver: Solver {
    fn step(&mut self, t: f64);

    /// Adds a field, as its formulas are at time 0.
    fn add(&mut self, field: &Field, t: f64);

    /// Takes over the field of a solver of the same method on the same mesh, if it can.
    fn continue_from(&mut self, other: &mut dyn WaveSolver, t: f64) -> bool;

    /// The energy that the scheme conserves, if it conserves one.
    fn energy(&mut self, t: f64) -> f64;

    /// An energy that is never negative, so that growth always shows in it.
    fn size(&mut self, t: f64) -> f64;

    /// A bound on the L2 norm of the currents so far.
    fn peak_current(&self) -> f64;

    /// What it can show besides its fields, such as div B.
    fn own_quantities(&self) -> Vec<Quantity>;

    /// One of those.
    fn own_map(&mut self, quantity: Quantity, t: f64) -> Option<Map>;

    /// Without a norm of its own, the error is taken where the fields are held.
    fn own_norm(&mut self) -> Option<&mut dyn OwnNorm>;

    fn form(&mut self) -> Form<'_>;
}

/// A row for each port that a wave leaves by, and a column for each that it came in by.
pub type Scattering = DMatrix<Complex64>;

/// One that has solved for a steady wave by the time it is built.
pub trait HarmonicSolver: Solver {
    /// The reason that it is withheld is only a clause.
    fn scattering(&mut self, ports: &[Port]) -> curlscope_scene::Result<Reading<Scattering>>;

    /// Anything that solving has shown to be wrong.
    fn warning(&self) -> Option<Note>;
}

/// The equation in time that a scheme in space leaves.
pub enum Form<'a> {
    FirstOrder(&'a mut dyn FirstOrder),
    SecondOrder(&'a dyn SecondOrder),
}

/// dq/dt = L q, with an L that should only lose energy. If a run gains some, either the step or L
/// is at fault.
pub trait FirstOrder {
    /// The logarithm of the energy after one step, over that after the same time in so many parts.
    fn gain_from_stepping(&mut self, t: f64, parts: usize) -> f64;

    /// What to say if L itself makes a wave grow near a place.
    fn growth_in_space(&self, place: &str) -> Note;
}

/// M d²u/dt² + K u = 0, in which space alone cannot make anything grow.
pub trait SecondOrder {
    /// K and M, without any loss.
    fn pencil(&self) -> Pencil;
}

/// One that measures its error in a norm of its own.
pub trait OwnNorm {
    /// `None` if the exact solution lacks what it solves for.
    fn errors(&mut self, exact: &Field, t: f64) -> Option<Errors>;
}

/// One that can tell how far out it is, and where, with no exact solution.
pub trait Estimator {
    /// It is worked out when it is first asked for. `None` if these settings have none.
    fn estimate(&self) -> Option<&Estimate>;

    /// The true value of what that estimates, if it is known.
    fn true_error(&mut self, exact: Option<&Field>) -> Option<f64>;
}

/// In the H1 seminorm weighted by the material, as shares of the field's own.
#[derive(Debug, Clone)]
pub struct Estimate {
    pub whole: f64,
    /// Their squares add up to that of the whole.
    pub in_cells: Vec<f64>,
    /// Below this, round-off hides any gain.
    pub floor: f64,
}

/// One that has solved for a static potential by the time it is built.
pub trait PotentialSolver: Solver + OwnNorm + Estimator {
    fn stored_energy(&self) -> f64;

    /// A place where a fixed potential jumps, which makes the stored energy infinite.
    fn potential_jump(&self) -> Option<Vector3<f64>>;

    /// `None` if every conductor is at one potential.
    fn capacitance(&self) -> Option<Reading<Capacitance>>;

    /// `None` unless there are just two conductors.
    fn line(&self) -> Option<Reading<Line>>;

    /// `None` unless there are more.
    fn capacitances(&self) -> Option<Reading<Capacitances>>;
}

/// One that has found a cavity's lowest resonances by the time it is built.
pub trait ResonanceSolver: Solver + Estimator {
    fn spectrum(&self) -> &Spectrum;

    /// Chooses the resonance that `fields` gives, from 0.
    fn select(&mut self, resonance: usize);

    /// The estimate of a later resonance whose error is so large that it may truly lie below this one.
    /// It is looked for only while the mesh adapts, as that refines for one resonance and neglects the rest.
    fn rival(&self) -> Option<&Estimate>;

    /// The solver for a refinement of this one's mesh, which may start from what this one found.
    fn next_round(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
    ) -> Result<Box<dyn ResonanceSolver>, SceneError>;

    /// The component by which a resonance is best recognised.
    fn picture(&self, resonance: usize) -> Map;
}

/// A solver of any kind.
pub enum AnySolver {
    Wave(Box<dyn WaveSolver>),
    Harmonic(Box<dyn HarmonicSolver>),
    Potential(Box<dyn PotentialSolver>),
    Resonance(Box<dyn ResonanceSolver>),
}

impl AnySolver {
    /// What it can do whatever its kind.
    pub fn common(&mut self) -> &mut dyn Solver {
        match self {
            Self::Wave(solver) => &mut **solver,
            Self::Harmonic(solver) => &mut **solver,
            Self::Potential(solver) => &mut **solver,
            Self::Resonance(solver) => &mut **solver,
        }
    }

    pub fn as_wave(&mut self) -> Option<&mut dyn WaveSolver> {
        match self {
            Self::Wave(solver) => Some(&mut **solver),
            _ => None,
        }
    }
}

/// Over epsilon 0, for unit length.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Capacitance {
    pub value: f64,
    /// Roughly how far out the mesh leaves it.
    pub uncertainty: f64,
}

/// Two conductors, as a transmission line.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "TransmissionLine")]
pub struct Line {
    /// In ohms.
    pub impedance: f64,
    pub effective_epsilon: f64,
    /// Roughly the share by which the mesh leaves each out.
    pub uncertainty: f64,
}

/// Maxwell's matrix: the charge on each conductor, with each in turn at 1 V and the rest at 0.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Capacitances {
    pub names: Vec<String>,
    pub rows: Vec<Vec<Capacitance>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct Resonance {
    pub wavenumber: f64,
    pub exact: Option<f64>,
    /// Its error. Where that is not known, the share (k h)² / 24 that dispersion typically takes, or from
    /// degree 2 its distance from the value at the degree below.
    pub uncertainty: f64,
    /// Whether the exact values are known here, and none of them answers to this one.
    pub unmatched: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Spectrum {
    pub resonances: Vec<Resonance>,
    /// The modes of zero frequency, which are left out.
    pub zeros: usize,
}

/// The lab's error for a failure of the linear algebra.
pub fn unsolved(error: SolveError) -> SceneError {
    let kind = match error {
        SolveError::Singular | SolveError::NotConverged => ErrorKind::Numerical,
        SolveError::TooLarge(_) => ErrorKind::OutOfMemory,
    };
    SceneError::of_kind(kind, "method", error)
}

/// The other solver as itself, if it is an `S`.
pub fn same_kind<S: Solver>(other: &mut dyn WaveSolver) -> Option<&mut S> {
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
            (SolveError::TooLarge(3), ErrorKind::OutOfMemory, "method: too little memory: "),
        ] {
            let error = unsolved(failure);
            assert_eq!(error.kind, kind);
            assert!(error.to_string().starts_with(words), "{error}");
        }
    }
}
