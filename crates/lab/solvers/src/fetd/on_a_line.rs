//! Finite elements in time, in one dimension.

use std::rc::Rc;

use curlscope_fem::one_d::LineNewmark;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_physics::{Component, Field, Setup};
use curlscope_scene::{LabError, MethodSpec, Result, edit};
use curlscope_sparse::Pencil;

use super::solver::named_matrices;
use crate::elements::rows;
use crate::inspect::{self, Inspection};
use crate::line::elements;
use crate::solver::{SecondOrder, Solver, TimeEquation, TimeStepping, unsolved};
use crate::working::{ElementProblem, ElementSystem, NamedMatrix, WorkingFigure};

pub struct LineSolver {
    domain: Rc<Domain>,
    newmark: LineNewmark,
    /// The weights of G, T and B in the update matrix.
    weights: [f64; 3],
}

impl LineSolver {
    pub fn new(domain: Rc<Domain>, setup: &Setup, method: &MethodSpec, dt: f64) -> Result<Self> {
        if method.carrier != 0.0 {
            return Err(LabError::new(
                "method.carrier",
                "the envelope of a carrier is solved for in two dimensions only",
            )
            .suggest("Use no carrier", [edit!(method.carrier = 0.0)]));
        }
        let newmark =
            LineNewmark::new(elements::wave_matrices(&domain, setup)?, setup, dt, method.beta)
                .map_err(unsolved)?;
        Ok(Self { domain, newmark, weights: [method.beta, 1.0 / (dt * dt), 0.5 / dt] })
    }
}

impl Solver for LineSolver {
    fn unknowns(&self) -> usize {
        self.newmark.wave.unknowns()
    }

    fn fields(&mut self, t: f64) -> Fields {
        let electric = self.newmark.electric_by_cell(t);
        elements::fields(
            &self.domain,
            &self.newmark.wave.space,
            [Component::Ez, Component::Hy],
            &electric,
            self.newmark.magnetic.clone(),
        )
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let wave = &self.newmark.wave;
        named_matrices(
            [&wave.stiffness, &wave.mass, &wave.damping],
            Some(self.weights),
            &elements::dofs(&wave.space),
        )
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let wave = &self.newmark.wave;
        let [stiffness, mass, _] = wave.element_matrices(cell);
        let blocks =
            [("G", rows(stiffness), Some(&wave.stiffness)), ("T", rows(mass), Some(&wave.mass))];
        inspect::element(&self.domain, cell, &elements::dofs_of(&wave.space, cell), &blocks)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Assembly]
    }

    fn element_system(&mut self, t: f64) -> Option<ElementSystem<'_>> {
        let loads = self.newmark.element_loads(t);
        let (wave, [of_g, of_t, of_b]) = (&self.newmark.wave, self.weights);
        let element_matrices = move |cell: usize| {
            let [g, t, b] = wave.element_matrices(cell);
            let update = of_g * &g + of_t * &t + of_b * &b;
            vec![g, t, b, update]
        };
        let problem = (ElementProblem::Newmark { has_update: true }, &["G", "T", "B", "A"][..]);
        let state = (&wave.space, &wave.constrained[..], self.newmark.electric.clone());
        Some(ElementSystem {
            loads,
            ..elements::system(&self.domain, state, problem, element_matrices)
        })
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }
}

impl TimeStepping for LineSolver {
    fn step(&mut self, t: f64) {
        self.newmark.step(t);
    }

    fn add(&mut self, field: &Field, _t: f64) {
        self.newmark.add(field);
    }

    /// A run on a line starts again, as it does under every method.
    fn continue_from(&mut self, _: &mut dyn TimeStepping, _t: f64) -> bool {
        false
    }

    fn energy(&mut self, t: f64) -> f64 {
        self.newmark.energies(t)[1]
    }

    fn positive_energy(&mut self, t: f64) -> f64 {
        self.newmark.energies(t)[0]
    }

    fn peak_current(&self) -> f64 {
        self.newmark.peak_current()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::SecondOrder(self)
    }
}

impl SecondOrder for LineSolver {
    fn pencil(&self) -> Pencil {
        self.newmark.wave.pencil()
    }
}
