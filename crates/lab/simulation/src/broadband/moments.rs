//! A scene's response at one frequency by the method of moments, with no near field.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::Reading;
use curlscope_model::domain::Domain;
use curlscope_model::problem::{Problem, plane_wave};
use curlscope_scene::{LabError, Result, Scene};
use curlscope_solvers::results::{Feeds, decibels};
use curlscope_solvers::solver::Solver;
use curlscope_solvers::{self as solvers, RunFacts};

use super::Response;
use crate::measure::far_field::scattering_unit;

/// A solve on boundaries or wires alone.
pub struct MomentSolve {
    scene: Scene,
    domain: Rc<Domain>,
    problem: Problem,
    solver: Box<dyn Solver>,
}

impl MomentSolve {
    pub fn new(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        let scene = solvers::as_solved(scene);
        let problem = Problem::new(&scene, &domain)?;
        let solver = solvers::of(&scene.method).build(
            &scene,
            domain.clone(),
            &problem.setup,
            0.0,
            &mut |_| {},
        )?;
        Ok(Self { scene, domain, problem, solver })
    }

    pub fn unknowns(&self) -> usize {
        self.solver.unknowns()
    }

    /// The method's own notes, at this frequency.
    pub fn notes(&self) -> Vec<Note> {
        let Self { scene, domain, problem, solver } = self;
        let method = solvers::of(&scene.method);
        let cost = method.cost(domain.dimension());
        method.notes(&RunFacts {
            scene,
            domain,
            problem,
            solver: &**solver,
            cost,
            dt: 0.0,
            start_peak: 0.0,
        })
    }

    /// An antenna's input impedances and S-matrix. `None` if the scene has no wires.
    pub fn feeds(&self) -> Option<Reading<Feeds>> {
        Some(self.solver.as_moments()?.as_antenna()?.feeds())
    }

    /// The backscatter of the scene's plane wave, and the Mie series' if that is known.
    pub fn backscatter(&self) -> Result<(Response, Option<Response>)> {
        let found = || {
            let wave = plane_wave(&self.scene, &self.domain, self.scene.sources.first()?)?;
            let angle = (-wave.direction.y).atan2(-wave.direction.x);
            let response = |field: num_complex::Complex64| {
                Response::Backscatter(decibels(field.norm_sqr() / scattering_unit(&wave.signal)))
            };
            let exact =
                self.problem.cylinder.as_ref().map(|cylinder| response(cylinder.far_field(angle)));
            Some((response(self.solver.as_moments()?.far_field(angle)?), exact))
        };
        found().ok_or_else(|| LabError::bug("there is no plane wave to scatter"))
    }
}
