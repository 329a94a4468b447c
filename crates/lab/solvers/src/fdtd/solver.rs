//! Yee's scheme as a solver.

use curlscope_fdtd::{ExactSamples, Layout, Operators, Part, Yee};
use curlscope_model::domain::{GridDomain, Location, MaterialSampler};
use curlscope_model::fields::{Errors, Fields, GridFunction};
use curlscope_model::problem::components;
use curlscope_physics::{Component, Field, Material, Setup};
use curlscope_scene::{ErrorKind, LabError, Quantity, Result, Scene};
use curlscope_sparse::{Pencil, SolveError, available_memory};
use nalgebra::Vector3;

use super::cell;
use crate::inspect::Inspection;
use crate::solver::{ErrorNorm, SecondOrder, Solver, TimeEquation, TimeStepping, same_kind};
use crate::working::{Board, Dof, Dofs, Entity, NamedMatrix, Selection, WorkingFigure};

/// About how many copies of the field a run holds at once, with those that are made to read it.
const COPIES: u64 = 3;
/// The bytes that are taken without asking whether they can be had.
const SURE_TO_FIT: u64 = 1 << 28;

pub struct YeeSolver {
    domain: GridDomain,
    yee: Yee,
    /// Whether the run has a state besides its field, in a PML or a plane wave's own line.
    has_memory: bool,
    exact: ExactSamples,
}

impl YeeSolver {
    pub fn new(scene: &Scene, domain: GridDomain, setup: &Setup, dt: f64) -> Result<Self> {
        let layout = Layout::new(domain.mesh(), &components(scene, domain.dimension()));
        let needed = COPIES
            * layout.array_length() as u64
            * (layout.components.len() * size_of::<f64>()) as u64;
        let available = if needed > SURE_TO_FIT { available_memory(needed) } else { needed };
        if available < needed {
            let message = format!(
                "this grid needs about {} MB, and {} MB can be had",
                needed >> 20,
                available >> 20
            );
            return Err(LabError {
                excess: Some(needed as f64 / available.max(1) as f64),
                ..LabError::of_kind(ErrorKind::OutOfMemory, "mesh.h", message)
            });
        }
        let sampler = MaterialSampler::new(&domain);
        let materials = |component: Component, first: Vector3<f64>, row: &mut [Material]| {
            sampler.fill_row(component, first, row)
        };
        let yee = Yee::new(layout, domain.shared_mesh(), setup, &materials, dt);
        Ok(Self {
            domain,
            yee,
            has_memory: setup.pml.is_some() || setup.total_field.is_some(),
            exact: ExactSamples::default(),
        })
    }

    fn read(&mut self, t: f64, part: Part) -> Fields {
        let components = self.yee.layout.components.clone();
        let of_component = |component: Component| {
            let location =
                if self.yee.is_nodal(component) { Location::Nodes } else { Location::Cells };
            (component, GridFunction { location, values: self.yee.read(component, t, part) })
        };
        Fields::new(components.into_iter().map(of_component))
    }

    /// Some samples as the rows or columns of a matrix.
    fn dofs(&self, label: &'static str, samples: Vec<(Component, [usize; 3])>) -> Dofs {
        let layout = self.yee.layout.clone();
        Dofs::new(label, samples.len(), move |number| {
            let (component, site) = samples[number];
            let name = [
                "Ex, sample",
                "Ey, sample",
                "Ez, sample",
                "Hx, sample",
                "Hy, sample",
                "Hz, sample",
            ][component as usize];
            Dof { entity: Entity::Point(layout.position(component, site)), number, name }
        })
    }
}

impl Solver for YeeSolver {
    fn unknowns(&self) -> usize {
        self.yee.unknowns()
    }

    fn fields(&mut self, t: f64) -> Fields {
        self.read(t, Part::AsHeld)
    }

    fn united_fields(&mut self, t: f64, is_total: bool) -> Option<Fields> {
        Some(self.read(t, if is_total { Part::Total } else { Part::Scattered }))
    }

    fn value_at(&self, component: Component, index: usize) -> Option<f64> {
        self.yee.read_one(component, index)
    }

    fn staggered_samples(&self, component: Component) -> Option<(GridFunction, f64)> {
        let samples = || self.domain.mesh().map_cells(|site| self.yee.value(component, site));
        (self.domain.is_1d() && component == Component::Hy)
            .then(|| (GridFunction::in_cells(samples()), self.yee.dt / 2.0))
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let operators = self.yee.operators();
        let stiffness = operators.pencil().stiffness;
        let Operators { electric, magnetic, curl, permittivity, reluctivity } = operators;
        let (e, h) = (self.dofs("Samples of E", electric), self.dofs("Samples of H", magnetic));
        vec![
            NamedMatrix::between(
                "C",
                "The curl of E, by central differences. Its transpose is the curl of H.",
                curl,
                [&h, &e],
            ),
            NamedMatrix::square(
                "M",
                "Each sample's ε, times the share of its cell that is in the domain.",
                permittivity,
                &e,
            ),
            NamedMatrix::square(
                "N",
                "Each sample's 1/μ, times the share of its cell that is in the domain.",
                reluctivity,
                &h,
            ),
            NamedMatrix::square(
                "K",
                "The curl of the curl, CᵀNC. Without loss, the scheme is leapfrog for M d²E/dt² + K E = 0.",
                stiffness,
                &e,
            ),
        ]
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update]
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        Some(cell::board(&self.domain, &self.yee, t, cell, wanted))
    }

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection {
        cell::inspection(&self.domain, &self.yee, t, cell)
    }

    fn extra_quantities(&self) -> Vec<Quantity> {
        if self.domain.is_1d() { Vec::new() } else { vec![Quantity::DivB] }
    }

    fn extra_quantity(&mut self, quantity: Quantity, _t: f64) -> Option<GridFunction> {
        self.extra_quantities()
            .contains(&quantity)
            .then(|| GridFunction::in_cells(self.yee.magnetic_divergence()))
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }

    fn as_error_norm(&mut self) -> Option<&mut dyn ErrorNorm> {
        Some(self)
    }
}

impl TimeStepping for YeeSolver {
    fn step(&mut self, t: f64) {
        self.yee.step(t);
    }

    fn add(&mut self, field: &Field, _t: f64) {
        self.yee.add(field);
    }

    /// A run on a line starts again, so that the magic time step shows no error of an earlier one.
    fn continue_from(&mut self, other: &mut dyn TimeStepping, t: f64) -> bool {
        let other = same_kind::<Self>(other).filter(|_| !self.has_memory && !self.domain.is_1d());
        other.map(|other| self.yee.continue_from(&mut other.yee, t)).is_some()
    }

    fn energy(&mut self, t: f64) -> f64 {
        self.yee.energy(t)
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        self.yee.positive_energy()
    }

    fn peak_current(&self) -> f64 {
        self.yee.peak_current()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::SecondOrder(self)
    }
}

impl SecondOrder for YeeSolver {
    fn pencil(&self) -> Pencil {
        self.yee.operators().pencil()
    }

    fn highest(&self) -> Result<f64, SolveError> {
        self.yee.highest()
    }
}

impl ErrorNorm for YeeSolver {
    fn errors(&mut self, exact: &Field, t: f64) -> Option<Errors> {
        self.errors_within(exact, &|_| true, t)
    }

    fn errors_within(
        &mut self,
        exact: &Field,
        holds: &dyn Fn(Vector3<f64>) -> bool,
        t: f64,
    ) -> Option<Errors> {
        let [error, norm] = self.yee.error_squares(exact, holds, t, &mut self.exact);
        Some(Errors::from_squares(error, norm))
    }
}
