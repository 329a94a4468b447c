use crate::working::Dofs;
use curlscope_fem::{Newmark, Timing};
use curlscope_model::domain::TriangleDomain;
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_physics::{Field, Polarisation, Setup};
use curlscope_scene::{MethodSpec, Quantity, Result};
use curlscope_sparse::{Matrix, Pencil};

use crate::elements;
use crate::inspect::{self, Inspection};
use crate::solver::{SecondOrder, Solver, TimeEquation, TimeStepping, same_kind, unsolved};
use crate::working::{ElementProblem, ElementSystem, NamedMatrix, WorkingFigure};

pub struct ElementSolver {
    domain: TriangleDomain,
    polarisation: Polarisation,
    carrier: f64,
    newmark: Newmark,
}

impl ElementSolver {
    pub fn new(
        domain: TriangleDomain,
        setup: &Setup,
        method: &MethodSpec,
        dt: f64,
    ) -> Result<Self> {
        let newmark = Newmark::new(
            domain.mesh(),
            elements::space(&domain),
            setup,
            Timing { dt, beta: method.beta, carrier: method.carrier },
        )
        .map_err(unsolved)?;
        Ok(Self { domain, polarisation: setup.polarisation, carrier: method.carrier, newmark })
    }
}

impl Solver for ElementSolver {
    fn unknowns(&self) -> usize {
        self.newmark.constrained().iter().filter(|&&fixed| !fixed).count()
    }

    fn fields(&mut self, t: f64) -> Fields {
        Fields::new_2d(
            self.polarisation.components(),
            elements::map(&self.domain, &self.newmark.space, &self.newmark.scalar(t)),
            self.newmark.in_plane(t),
        )
        .derived_from_scalar()
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let Newmark { stiffness, mass, damping, space, .. } = &self.newmark;
        let dofs = elements::dofs(&self.domain, space);
        named_matrices([stiffness, mass, damping], self.newmark.update_weights(), &dofs)
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let [stiffness, mass, _] = self.newmark.element_matrices(self.domain.mesh(), cell);
        let blocks = [
            ("G", elements::rows(stiffness), Some(&self.newmark.stiffness)),
            ("T", elements::rows(mass), Some(&self.newmark.mass)),
        ];
        inspect::element(&self.domain, cell, self.newmark.space.nodes_of(cell), &blocks)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Assembly]
    }

    fn element_system(&mut self, t: f64) -> Option<ElementSystem<'_>> {
        let loads = self.newmark.element_loads(t);
        let (newmark, mesh) = (&self.newmark, self.domain.mesh());
        let weights = newmark.update_weights();
        let element_matrices = move |cell: usize| {
            let [g, t, b] = newmark.element_matrices(mesh, cell);
            let update = weights.map(|[of_g, of_t, of_b]| of_g * &g + of_t * &t + of_b * &b);
            [g, t, b].into_iter().chain(update).collect()
        };
        let problem = ElementProblem::Newmark { has_update: weights.is_some() };
        let names = &["G", "T", "B", "A"][..3 + usize::from(weights.is_some())];
        Some(ElementSystem {
            loads,
            dirichlet: newmark.constrained().iter().map(|&fixed| fixed.then_some(0.0)).collect(),
            solution: newmark.scalar(t),
            ..elements::system(&self.domain, &newmark.space, (problem, names), element_matrices)
        })
    }

    fn extra_quantities(&self) -> Vec<Quantity> {
        if self.carrier == 0.0 { Vec::new() } else { vec![Quantity::Envelope] }
    }

    fn extra_quantity(&mut self, quantity: Quantity, _t: f64) -> Option<GridFunction> {
        (quantity == Quantity::Envelope).then(|| {
            if self.newmark.space.is_linear {
                GridFunction::at_nodes(
                    self.newmark.space.with_periodic_copies(&self.newmark.envelope()),
                )
            } else {
                GridFunction::at_quadrature_points(
                    &self.domain,
                    self.newmark.envelope_at_quadrature_points(),
                )
            }
        })
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }
}

impl TimeStepping for ElementSolver {
    fn step(&mut self, t: f64) {
        self.newmark.step(t);
    }

    fn add(&mut self, field: &Field, t: f64) {
        self.newmark.add_field(self.domain.mesh(), &self.domain.materials, field, t);
    }

    fn continue_from(&mut self, other: &mut dyn TimeStepping, _t: f64) -> bool {
        let other = same_kind::<Self>(other).filter(|other| other.carrier == self.carrier);
        other.map(|other| self.newmark.continue_from(&other.newmark)).is_some()
    }

    fn energy(&mut self, t: f64) -> f64 {
        self.newmark.energy(t)
    }

    fn positive_energy(&mut self, t: f64) -> f64 {
        self.newmark.energy(t)
    }

    fn peak_current(&self) -> f64 {
        self.newmark.currents().peak()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::SecondOrder(self)
    }
}

impl SecondOrder for ElementSolver {
    fn pencil(&self) -> Pencil {
        let free = Matrix::free_basis(self.newmark.constrained());
        Pencil {
            stiffness: self.newmark.stiffness.within(&free),
            mass: self.newmark.mass.within(&free),
        }
    }
}

/// G, T and B, and the update matrix if a step solves with a sum of them that has these weights.
pub(super) fn named_matrices(
    [stiffness, mass, damping]: [&Matrix; 3],
    weights: Option<[f64; 3]>,
    dofs: &Dofs,
) -> Vec<NamedMatrix> {
    let named =
        |name, meaning, matrix: &Matrix| NamedMatrix::square(name, meaning, matrix.clone(), dofs);
    let mut all = vec![
        named("G", "The stiffness matrix, before any Dirichlet condition.", stiffness),
        named("T", "The mass matrix.", mass),
        named("B", "The damping by conductors and absorbing walls.", damping),
    ];
    if let Some([g, t, b]) = weights {
        let meaning = "The update matrix T/Δt² + B/(2Δt) + βG, which each step solves with.";
        all.push(named("A", meaning, &Matrix::sum(&[(t, mass), (b, damping), (g, stiffness)])));
    }
    all
}
