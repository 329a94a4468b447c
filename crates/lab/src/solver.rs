//! Each method behind the one trait through which the rest of the lab sees it.

use std::any::Any;
use std::rc::Rc;

use curlscope_physics::Field;
use curlscope_scene::{MethodName, Result, Scene, SceneError};
use curlscope_sparse::{Matrix, Pencil, SolveError};
use nalgebra::Vector3;

use crate::domain::{Cells, Domain};
use crate::fields::{Errors, Fields};
use crate::inspect::Inspection;
pub use crate::methods::modes::solver::Spectrum;
pub use crate::methods::poisson::solver::Capacitance;
use crate::methods::{fetd, fvtd, mimetic, modes, poisson};
use crate::problem::Problem;
use crate::reading::Reading;

/// `t` is always the solver's current time. A static method leaves the stepping alone.
pub trait Solver: Any {
    fn unknowns(&self) -> usize;

    fn fields(&mut self, t: f64) -> Fields;

    /// The energy that the scheme conserves, if it conserves one.
    fn energy(&mut self, t: f64) -> f64;

    /// The method's matrices by name, the system's first.
    fn matrices(&mut self) -> Vec<(&'static str, Matrix)>;

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection;

    fn step(&mut self, _t: f64) {}

    /// An energy that is never negative, so that growth always shows in it.
    fn size(&mut self, t: f64) -> f64 {
        self.energy(t)
    }

    /// The logarithm of the energy after one step, over that after the same time in so many parts.
    /// It is `None` for a method whose space alone cannot make anything grow.
    fn gain_from_stepping(&mut self, _t: f64, _parts: usize) -> Option<f64> {
        None
    }

    /// Adds a field, as its formulas are at time 0.
    fn add(&mut self, _field: &Field, _t: f64) {}

    /// Takes over the field of a solver of the same method on the same mesh, if it can.
    fn continue_from(&mut self, _other: &mut dyn Solver, _t: f64) -> bool {
        false
    }

    /// The error, if the method has a norm of its own for it.
    fn own_errors(&mut self, _exact: &Field, _t: f64) -> Option<Errors> {
        None
    }

    /// div B in each cell.
    fn divergence(&mut self, _t: f64) -> Option<Vec<f64>> {
        None
    }

    /// |P| at the nodes, when solving for an envelope.
    fn envelope(&self) -> Option<Vec<f64>> {
        None
    }

    /// A bound on the L2 norm of the currents so far.
    fn peak_current(&self) -> f64 {
        0.0
    }

    /// The lossless problem in space, for a method that is of second order in time.
    fn pencil(&self) -> Option<Pencil> {
        None
    }

    /// A place where a fixed potential jumps, which makes the stored energy infinite.
    fn potential_jump(&self) -> Option<Vector3<f64>> {
        None
    }

    fn capacitance(&self) -> Option<Reading<Capacitance>> {
        None
    }

    fn spectrum(&self) -> Option<&Spectrum> {
        None
    }

    /// Chooses the resonance that `fields` gives, from 0.
    fn select(&mut self, _resonance: usize) {}
}

/// A solver with no field in it yet; for a static method, with its solution.
pub fn build(
    scene: &Scene,
    domain: &Rc<Domain>,
    problem: &Problem,
    dt: f64,
) -> Result<Box<dyn Solver>> {
    let (domain, method) = (domain.clone(), &scene.method);
    Ok(match method.name {
        MethodName::Fvtd => {
            Box::new(fvtd::solver::FiniteVolumes::new(domain, &problem.setup, method, dt))
        }
        MethodName::Fetd => {
            Box::new(fetd::solver::FiniteElements::new(domain, &problem.setup, method, dt)?)
        }
        MethodName::Mimetic if domain.is_solid() => {
            Box::new(mimetic::solid::Mimetic::new(domain, &problem.setup, method, dt)?)
        }
        MethodName::Mimetic => {
            Box::new(mimetic::plane::Mimetic::new(domain, &problem.setup, method, dt)?)
        }
        MethodName::Poisson => Box::new(poisson::solver::Poisson::new(scene, domain)?),
        MethodName::Modes => Box::new(modes::solver::Modes::new(scene, domain, &problem.setup)?),
    })
}

/// The refusal of a scene whose matrices cannot be factored.
pub fn unsolved(error: SolveError) -> SceneError {
    SceneError::new("method", error)
}

pub fn same_kind<S: Solver>(other: &mut dyn Solver) -> Option<&mut S> {
    (other as &mut dyn Any).downcast_mut()
}

/// A method gets only the kind of mesh that the capability checks let through.
impl Domain {
    pub(crate) fn triangles(&self) -> &curlscope_mesh::TriMesh {
        let Cells::Triangles(mesh) = &self.cells else {
            unreachable!("the method needs triangles")
        };
        mesh
    }

    pub(crate) fn quads(&self) -> &curlscope_mesh::QuadMesh {
        let Cells::Quads(mesh) = &self.cells else { unreachable!("the method needs a plane grid") };
        mesh
    }

    pub(crate) fn solid(&self) -> &curlscope_mesh::Solid {
        let Cells::Solid(mesh) = &self.cells else { unreachable!("the method needs a solid mesh") };
        mesh
    }
}
