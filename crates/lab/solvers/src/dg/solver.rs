use curlscope_dg::{DgOperator, Scheme};
use curlscope_model::Note;
use curlscope_model::domain::TriangleDomain;
use curlscope_model::fields::{Divergence, Fields, GridFunction};
use curlscope_physics::{Field, Polarisation, Setup};
use curlscope_polynomial::Basis;
use curlscope_scene::Quantity;
use curlscope_stepping::{Operator, Stepper, Stepping, TimeIntegrator};
use nalgebra::Vector2;

use super::linear::LinearGalerkin;
use super::{inspect, update};
use crate::explicit;
use crate::inspect::Inspection;
use crate::operator::{self, LinearOperator, undriven};
use crate::solver::{FirstOrder, Solver, TimeEquation, TimeStepping, same_kind};
use crate::stages::{StageValues, TrialStep};
use crate::working::{Board, Entity, NamedMatrix, Selection, WorkingFigure};

/// How far a node is drawn towards its cell's centroid.
const NODE_INSET: f64 = 0.2;

pub struct GalerkinSolver {
    domain: TriangleDomain,
    /// The problem without its sources.
    setup: Setup,
    scheme: Scheme,
    stepping: Stepping,
    operator: DgOperator,
    integrator: TimeIntegrator,
    /// The operator for div B at degree 0, where the field has no divergence inside a cell.
    divergence: Divergence,
}

impl GalerkinSolver {
    pub fn new(
        domain: TriangleDomain,
        setup: &Setup,
        scheme: Scheme,
        stepping: Stepping,
        dt: f64,
    ) -> Self {
        let operator = DgOperator::new(domain.mesh(), setup, scheme);
        let integrator = TimeIntegrator::new(&operator, stepping, dt, operator.state(&[]));
        let divergence = Divergence::default();
        Self { domain, setup: undriven(setup), scheme, stepping, operator, integrator, divergence }
    }

    fn level(&mut self, t: f64) -> Vec<f64> {
        self.integrator.synchronised(&mut self.operator, t).to_vec()
    }

    fn restart(&mut self, q: Vec<f64>) {
        self.integrator =
            TimeIntegrator::new(&self.operator, self.stepping, self.integrator.dt(), q);
    }

    fn div_b(&mut self, t: f64) -> Vec<f64> {
        if self.setup.polarisation == Polarisation::Te {
            // B points out of the plane, and has none.
            vec![0.0; self.domain.quadrature_point_count()]
        } else if self.scheme.degree == 0 {
            let fields = self.fields(t);
            self.divergence.of_b(&self.domain, &fields)
        } else {
            let q = self.level(t);
            self.operator.divergence(self.domain.mesh(), &q)
        }
    }
}

impl Solver for GalerkinSolver {
    fn unknowns(&self) -> usize {
        3 * self.operator.nodes() * self.domain.cells.count()
    }

    fn fields(&mut self, t: f64) -> Fields {
        let q = self.integrator.synchronised(&mut self.operator, t);
        let [xs, ys, scalar] = self.operator.sampled(q);
        let in_plane = xs.into_iter().zip(ys).map(|(x, y)| Vector2::new(x, y));
        Fields::new_2d(
            self.setup.polarisation.components(),
            GridFunction::at_quadrature_points(&self.domain, scalar),
            in_plane,
        )
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let (domain, basis) = (self.domain.clone(), Basis::of(self.scheme.degree));
        // Neighbouring cells have nodes in the same places, so each is drawn a little inside its own.
        let node = move |dof: usize| {
            let (cell, node) = (dof / 3 / basis.count(), dof / 3 % basis.count());
            let inside = basis.nodes[node].lerp(&Vector2::repeat(1.0 / 3.0), NODE_INSET);
            Entity::Point(domain.mesh().map(cell).place(inside).push(0.0))
        };
        let dofs = operator::dofs(&self.setup.polarisation.components(), self.unknowns(), node);
        let mut linear = LinearGalerkin::new(&self.domain, &self.setup, self.scheme);
        vec![linear.named_matrix(&self.domain, &dofs)]
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update]
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let basis = Basis::of(self.scheme.degree);
        let node = wanted.side.min(basis.count() - 1);
        let at_node = |operator: &DgOperator, q: &[f64]| operator.value(q, cell, node).to_vec();
        let (mut stages, mut found) = (Vec::new(), Vec::new());
        let after = self.integrator.trial_step(&mut self.operator, t, |operator, evaluation| {
            found.push(operator.examine(self.domain.mesh(), evaluation.state, cell));
            let [values, rates] = [evaluation.state, evaluation.rate].map(|q| at_node(operator, q));
            stages.push(StageValues { factor: evaluation.factor, values, rates });
        });
        let step = TrialStep {
            stepping: &self.stepping,
            dt: self.integrator.dt(),
            components: &self.setup.polarisation.components(),
            stages,
            after: at_node(&self.operator, &after),
        };
        Some(update::board(&self.domain, (cell, basis), &step, &found, wanted))
    }

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection {
        let mut q = self.level(t);
        let mut rate = vec![0.0; q.len()];
        self.operator.add_rate(t, &mut q, 1.0, &mut rate);
        let nodes = self.operator.nodes();
        let rates = &self.operator.values(&rate)[cell * nodes..][..nodes];
        let found = self.operator.examine(self.domain.mesh(), &q, cell);
        inspect::cell(&self.domain, cell, self.setup.polarisation, &found, rates)
    }

    fn extra_quantities(&self) -> Vec<Quantity> {
        vec![Quantity::DivB]
    }

    fn extra_quantity(&mut self, quantity: Quantity, t: f64) -> Option<GridFunction> {
        let values = (quantity == Quantity::DivB).then(|| self.div_b(t))?;
        Some(GridFunction::at_quadrature_points(&self.domain, values))
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }
}

impl TimeStepping for GalerkinSolver {
    fn step(&mut self, t: f64) {
        self.integrator.step(&mut self.operator, t);
    }

    fn add(&mut self, field: &Field, t: f64) {
        let places = self.domain.places(self.domain.quadrature_location());
        let components = self.setup.polarisation.components();
        let samples = components.map(|component| field.sample_one(component, &places).values(0.0));
        let added = self.operator.fitted(&samples);
        let q = self.level(t).into_iter().zip(added).map(|(q, added)| q + added).collect();
        self.restart(q);
    }

    fn continue_from(&mut self, other: &mut dyn TimeStepping, t: f64) -> bool {
        // A tableau that is being typed may have spoilt the field.
        let is_retyped = |other: &Self| {
            other.stepping != self.stepping && other.stepping.stepper == Stepper::Custom
        };
        let other = same_kind::<Self>(other).filter(|other| !is_retyped(other));
        other.map(|other| self.restart(other.level(t))).is_some()
    }

    fn energy(&mut self, t: f64) -> f64 {
        if self.scheme.upwinding == 0.0 && self.stepping.stepper == Stepper::Leapfrog {
            return self.integrator.staggered_energy(&mut self.operator, t);
        }
        let q = self.integrator.synchronised(&mut self.operator, t);
        self.operator.inner_product(q, q) / 2.0
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        let q = self.integrator.raw();
        self.operator.inner_product(q, q) / 2.0
    }

    fn peak_current(&self) -> f64 {
        self.operator.currents().peak()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::FirstOrder(self)
    }
}

impl FirstOrder for GalerkinSolver {
    fn gain_from_stepping(&mut self, t: f64, parts: usize) -> f64 {
        explicit::gain_from_stepping(&mut self.operator, &self.integrator, t, parts)
    }

    /// The fluxes cannot add energy, so any growth is the PML's.
    fn growth_in_space(&self, _: &str, _: bool) -> Option<Note> {
        None
    }
}
