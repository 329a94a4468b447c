//! The plain facts from which a method draws its notes and its explanations of a low order.

use std::rc::Rc;

use curlscope_model::domain::Domain;
use curlscope_model::problem::Problem;
use curlscope_scene::{Edit, Fix, MeshKind, Scene};

use crate::cost::{Cost, finer_within};
use crate::solver::Solver;

/// A run that has been set up, and has not started.
pub struct RunFacts<'a> {
    pub scene: &'a Scene,
    pub domain: &'a Rc<Domain>,
    pub problem: &'a Problem,
    pub solver: &'a dyn Solver,
    pub cost: Cost,
    pub dt: f64,
    /// The largest magnitude of any component at time 0.
    pub start_peak: f64,
}

impl RunFacts<'_> {
    /// The fix that makes the mesh's edges at most `factor` times as long, if the method can afford it.
    pub(crate) fn finer(&self, factor: f64) -> Option<Fix> {
        finer_within(self.cost, self.scene, self.domain, factor)
    }
}

/// The finest levels of a convergence study whose order falls short.
pub struct StudyFacts<'a> {
    pub scene: &'a Scene,
    pub mesh_kind: MeshKind,
    /// Whether the errors are differences between levels, for want of an exact solution.
    pub by_differences: bool,
    /// The last error or difference, as a fraction of the field's norm.
    pub relative_error: f64,
    pub has_pml: bool,
    /// Whether any field to speak of has reached a material interface.
    pub has_met_interface: bool,
    /// Whether the mesh staircases a material interface.
    pub has_staircased_interface: bool,
    /// Whether a conductor's skin depth is under two DOF spacings.
    pub has_thin_skin: bool,
}

/// Something that is known to lower the order of convergence.
pub struct Suspect {
    /// Whether this cause of a lower order is present in the study.
    pub applies: bool,
    /// The explanation to give if it is the cause.
    pub text: &'static str,
    /// The edit that removes it. If there is one, it is named only once a trial run shows that it matters.
    pub trial: Option<Edit>,
}

impl Suspect {
    pub fn new(applies: bool, text: &'static str) -> Self {
        Self { applies, text, trial: None }
    }

    pub fn confirmed_by(self, trial: Edit) -> Self {
        Self { trial: Some(trial), ..self }
    }
}
