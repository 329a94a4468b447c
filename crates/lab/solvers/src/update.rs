//! How a method takes a wave from one step to the next, with its sources and losses left out.

use std::rc::Rc;

use curlscope_model::domain::Domain;
use curlscope_physics::Setup;
use curlscope_scene::Result;
use curlscope_stepping::Stepping;

use crate::operator::LinearOperator;

/// Builds a method's operator L on any domain that it supports.
pub type OperatorBuilder = Box<dyn Fn(&Rc<Domain>, &Setup) -> Result<Box<dyn LinearOperator>>>;

/// The rows and columns of a table of CFL limits: every operator is paired with every stepper.
pub struct SchemeTable {
    /// `None` for a flux that has no form in the scene's dimension.
    pub operators: Vec<Option<OperatorBuilder>>,
    pub steppers: Vec<Stepping>,
}

pub enum UpdateOperator {
    /// A first-order system, dq/dt = L q, under an explicit stepper.
    Explicit { stepping: Box<Stepping>, linear: OperatorBuilder },
    /// A second-order system, M d²u/dt² + K u = 0, under a three-level recurrence. The solver has K
    /// and M.
    ThreeLevel(Recurrence),
}

/// The second difference of u is set against K times a mean of three levels of u. These are the weights
/// of the two outer levels; the middle one has the rest.
#[derive(Debug, Clone, Copy)]
pub struct Recurrence {
    pub after: f64,
    pub before: f64,
}

impl Recurrence {
    /// The (omega dt)² at which an amplification factor passes -1. It is infinite if none ever does.
    pub fn limit(self) -> f64 {
        let [a, b, c] = self.quadratic(1.0);
        let loss_of_margin = 4.0 - (a - b + c);
        if loss_of_margin < 1e-12 { f64::INFINITY } else { 4.0 / loss_of_margin }
    }

    /// A mode with (omega dt)² = x is multiplied in each step by the roots of a z² + b z + c.
    pub fn quadratic(self, x: f64) -> [f64; 3] {
        let Self { after, before } = self;
        [1.0 + after * x, (1.0 - after - before) * x - 2.0, 1.0 + before * x]
    }
}
