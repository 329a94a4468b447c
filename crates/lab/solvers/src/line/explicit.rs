//! The solver of a scheme on a line that has a numerical flux and an explicit stepper.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fields::{Fields, GridFunction};
use curlscope_physics::line::{COMPONENTS, NodeFlux};
use curlscope_physics::{Component, Field, Setup};
use curlscope_polynomial::LineElement;
use curlscope_stepping::{Operator, Stepper, Stepping, TimeIntegrator};
use nalgebra::{DMatrix, DVector, Vector3};

use crate::explicit;
use crate::inspect::{Inspection, numbered, one_page, outlined, table, upright};
use crate::operator::{self, LinearOperator};
use crate::solver::{FirstOrder, Solver, TimeEquation, TimeStepping};
use crate::stages::{StageValues, TrialStep};
use crate::working::notation::symbol;
use crate::working::{
    Board, Entity, NamedMatrix, Role, Selection, Sketch, Sum, SumStyle, Term, WorkingFigure,
    side_part,
};

/// Neighbouring cells have nodes in one place, so each is drawn this share of the way to its cell's centre.
const NODE_INSET: f64 = 0.2;

/// An operator whose state starts with [Hy, Ez] at each node of each cell.
pub trait LineKernel: Operator + 'static {
    fn state_length(&self) -> usize;

    fn peak_current(&self) -> f64;

    /// The flux at a node of the mesh, for the state that the operator was last applied to.
    fn flux(&self, q: &[f64], node: usize) -> NodeFlux;

    /// The matrix that takes a cell's values at the domain's quadrature points to those at its nodes.
    fn projection(&self) -> DMatrix<f64>;

    /// The terms of dx times the slope of one component at one of a cell's nodes, and their formula.
    /// `values` are that component's in the cell, and `stars` the flux's at the cell's two ends.
    fn terms(
        &self,
        name: &str,
        node: usize,
        values: &[f64],
        stars: [f64; 2],
    ) -> (String, Vec<Term>);
}

fn element(domain: &Domain) -> &'static LineElement {
    domain.line_element().unwrap_or(LineElement::of(0))
}

/// Where each number of the field is held. The nodes are moved a share `inset` of the way to their cell's centre.
pub fn dof_places(domain: &Domain, inset: f64) -> Vec<Vector3<f64>> {
    let in_cell = |cell: usize| {
        let place = move |share: &f64| {
            domain.cells.centre(cell)
                + (1.0 - inset) * (share - 0.5) * domain.measures[cell] * Vector3::x()
        };
        element(domain).basis.nodes.iter().flat_map(move |share| [place(share); 2])
    };
    (0..domain.cells.count()).flat_map(in_cell).collect()
}

/// A kernel with no sources and no PML, as a linear map.
pub struct LinearOnLine<K>(pub K);

impl<K: LineKernel> LinearOperator for LinearOnLine<K> {
    fn size(&self) -> usize {
        self.0.state_length()
    }

    fn is_staggered(&self, index: usize) -> bool {
        index.is_multiple_of(2)
    }

    fn apply(&mut self, values: &[f64]) -> Vec<f64> {
        let mut rate = vec![0.0; values.len()];
        self.0.add_rate(0.0, &mut values.to_vec(), 1.0, &mut rate);
        rate
    }
}

pub struct LineSolver<K> {
    domain: Rc<Domain>,
    kernel: K,
    /// Makes the kernel without its sources, PML or limiter.
    linear: Box<dyn Fn() -> K>,
    stepping: Stepping,
    integrator: TimeIntegrator,
    is_centred: bool,
}

impl<K: LineKernel> LineSolver<K> {
    /// `make` gives the kernel for a set-up, and leaves out any limiter if it is asked for a linear one.
    pub fn new(
        domain: Rc<Domain>,
        setup: &Setup,
        (stepping, dt): (Stepping, f64),
        is_centred: bool,
        make: impl Fn(&Setup, bool) -> K + 'static,
    ) -> Self {
        let kernel = make(setup, false);
        let undriven = operator::undriven(setup);
        let integrator =
            TimeIntegrator::new(&kernel, stepping, dt, vec![0.0; kernel.state_length()]);
        Self {
            domain,
            kernel,
            linear: Box::new(move || make(&undriven, true)),
            stepping,
            integrator,
            is_centred,
        }
    }

    fn level(&mut self, t: f64) -> Vec<f64> {
        self.integrator.synchronised(&mut self.kernel, t).to_vec()
    }

    /// One component's values at a cell's nodes.
    fn in_cell(&self, q: &[f64], cell: usize, component: usize) -> Vec<f64> {
        let count = element(&self.domain).count();
        q[2 * count * cell + component..].iter().step_by(2).take(count).copied().collect()
    }
}

impl<K: LineKernel> Solver for LineSolver<K> {
    fn unknowns(&self) -> usize {
        2 * element(&self.domain).count() * self.domain.cells.count()
    }

    fn fields(&mut self, t: f64) -> Fields {
        let q = self.level(t);
        let (domain, count) = (&*self.domain, element(&self.domain).count());
        let part = |component: usize| {
            let at_nodes = DMatrix::from_iterator(
                count,
                domain.cells.count(),
                q[component..].iter().step_by(2).copied(),
            );
            let sampled = domain
                .line_element()
                .map(|element| &element.values * &at_nodes)
                .unwrap_or(at_nodes);
            (COMPONENTS[component], GridFunction::at_quadrature_points(domain, sampled.data.into()))
        };
        Fields::new([1, 0].map(part))
    }

    fn reconstructed_rises(&mut self, t: f64, component: Component) -> Option<Vec<f64>> {
        let offset = COMPONENTS
            .iter()
            .position(|&own| own == component && self.domain.line_element().is_none())?;
        let mut q = self.level(t);
        let mut rate = vec![0.0; q.len()];
        self.kernel.add_rate(t, &mut q, 1.0, &mut rate);
        let rise =
            |cell: usize| self.kernel.flux(&q, cell + 1).traces[0][offset] - q[2 * cell + offset];
        let rises: Vec<_> = (0..self.domain.cells.count()).map(rise).collect();
        rises.iter().any(|&rise| rise != 0.0).then_some(rises)
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let places = dof_places(&self.domain, NODE_INSET);
        let dofs = operator::dofs(&COMPONENTS, places.len(), move |dof| Entity::Point(places[dof]));
        vec![LinearOnLine((self.linear)()).named_matrix(&self.domain, &dofs)]
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update]
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let count = element(&self.domain).count();
        let node = wanted.side.min(count - 1);
        let at_node = |q: &[f64]| q[2 * (count * cell + node)..][..2].to_vec();
        let (mut stages, mut found) = (Vec::new(), Vec::new());
        let after = self.integrator.trial_step(&mut self.kernel, t, |kernel, evaluation| {
            found.push((
                evaluation.state.to_vec(),
                [0, 1].map(|end| kernel.flux(evaluation.state, cell + end).stars[1 - end]),
            ));
            stages.push(StageValues {
                factor: evaluation.factor,
                values: at_node(evaluation.state),
                rates: at_node(evaluation.rate),
            });
        });
        let step = TrialStep {
            stepping: &self.stepping,
            dt: self.integrator.dt(),
            components: &COMPONENTS,
            stages,
            after: at_node(&after),
        };
        let sides =
            (1..=count).filter(|_| count > 1).map(|number| format!("Node {number}")).collect();
        let (board, changed) = step.board(wanted, sides);
        let (stage, other) = (board.selection.stage, 1 - changed);
        let (state, stars) = &found[stage];
        let (values, stars) = (self.in_cell(state, cell, other), stars.map(|star| star[other]));
        let name = symbol(COMPONENTS[other]);

        let domain = &self.domain;
        let mut sketch = Sketch::of_cell(domain, cell);
        for (end, star) in stars.into_iter().enumerate() {
            let top = upright(domain, (cell + end) as u32)[1];
            sketch
                .dot(Role::Side, top)
                .labelled(format!("{name}*"))
                .valued(star)
                .part(side_part(end));
        }
        for (k, place) in dof_places(domain, NODE_INSET)[2 * count * cell..]
            .iter()
            .step_by(2)
            .take(count)
            .enumerate()
        {
            let mark = sketch
                .dot(if k == node { Role::Chosen } else { Role::Node }, *place)
                .part(format!("node {k}"));
            mark.labelled(if count > 1 { (k + 1).to_string() } else { "E, H".into() })
                .picks((count > 1).then_some(k));
        }
        let mass_symbol = if COMPONENTS[changed].is_electric() { "ε Δx" } else { "μ Δx" };
        let mass = COMPONENTS[changed].weight(&domain.materials[cell]) * domain.measures[cell];
        let rate = step.stages[stage].rates[changed];
        let derivative = format!("[d]{}/[d]t", symbol(COMPONENTS[changed]));
        let (formula, terms) = self.kernel.terms(&name, node, &values, stars);
        let scale = state.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
        let sums = vec![
            Sum::new(
                SumStyle::Column,
                format!("{mass_symbol} {derivative}"),
                &formula,
                mass * rate,
            )
            .with(terms)
            .with_remainder("sources, loss", scale),
            Sum::given(mass_symbol, mass),
            Sum::given("Δt", step.dt),
            Sum::new(SumStyle::Total, step.rate_symbol(stage), &derivative, rate),
            step.advance(stage, changed),
        ];
        let caption = "A cell meets its neighbours only at its two ends, L and R. A star marks the value that the flux gives there.";
        Some(board.showing(format!("Cell {}", cell + 1), caption.into(), sketch, sums))
    }

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection {
        let mut q = self.level(t);
        let mut rate = vec![0.0; q.len()];
        self.kernel.add_rate(t, &mut q, 1.0, &mut rate);
        let [e, h, e_rate, h_rate] = [(&q, 1), (&q, 0), (&rate, 1), (&rate, 0)]
            .map(|(all, component)| self.in_cell(all, cell, component));
        let nodes = (0..e.len()).map(|k| vec![e[k], h[k], e_rate[k], h_rate[k]]);
        let end = |end: usize| {
            let NodeFlux { traces, stars } = self.kernel.flux(&q, cell + end);
            [traces[1 - end], traces[end], stars[1 - end]]
                .into_iter()
                .flat_map(|[h, e]| [e, h])
                .collect()
        };
        let (inspection, geometry) = outlined(&self.domain, cell);
        let tables = vec![
            table(
                "The field, and its rate of change",
                ["Node", "Ez", "Hy", "dEz/dt", "dHy/dt"],
                numbered(nodes),
            ),
            table(
                "The two sides of each end, and the flux",
                ["End", "Ez in", "Hy in", "Ez out", "Hy out", "Ez*", "Hy*"],
                numbered([0, 1].map(end)),
            ),
            geometry,
        ];
        one_page(inspection, tables)
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }
}

impl<K: LineKernel> TimeStepping for LineSolver<K> {
    fn step(&mut self, t: f64) {
        self.integrator.step(&mut self.kernel, t);
    }

    fn add(&mut self, field: &Field, t: f64) {
        let (places, projection) =
            (self.domain.places(self.domain.quadrature_location()), self.kernel.projection());
        let mut q = self.level(t);
        for (offset, component) in COMPONENTS.into_iter().enumerate() {
            let samples = field.sample_one(component, &places).values(0.0);
            let at_nodes = samples
                .chunks(projection.ncols())
                .flat_map(|cell| Vec::from((&projection * DVector::from_column_slice(cell)).data));
            q[offset..].iter_mut().step_by(2).zip(at_nodes).for_each(|(own, added)| *own += added);
        }
        self.integrator = TimeIntegrator::new(&self.kernel, self.stepping, self.integrator.dt(), q);
    }

    /// A run on a line starts again, which is quick, and leaves no error of other settings in the picture.
    fn continue_from(&mut self, _: &mut dyn TimeStepping, _: f64) -> bool {
        false
    }

    fn energy(&mut self, t: f64) -> f64 {
        if self.is_centred && self.stepping.stepper == Stepper::Leapfrog {
            return self.integrator.staggered_energy(&mut self.kernel, t);
        }
        let q = self.level(t);
        self.kernel.inner_product(&q, &q) / 2.0
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        let q = self.integrator.raw();
        self.kernel.inner_product(q, q) / 2.0
    }

    fn peak_current(&self) -> f64 {
        self.kernel.peak_current()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::FirstOrder(self)
    }
}

impl<K: LineKernel> FirstOrder for LineSolver<K> {
    fn gain_from_stepping(&mut self, t: f64, parts: usize) -> f64 {
        explicit::gain_from_stepping(&mut self.kernel, &self.integrator, t, parts)
    }

    fn growth_in_space(&self, place: &str, _: bool) -> Option<Note> {
        Some(
            Note::warning(format!(
                "The scheme in space makes a wave grow near {place}, whatever the time step."
            ))
            .about("method"),
        )
    }
}
