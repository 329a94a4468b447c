use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::fields::{Divergence, Fields, GridFunction};
use curlscope_physics::{Component, Field, Setup};
use curlscope_scene::{Flux, Limiter, MethodSpec, Quantity, Result, edit};
use curlscope_stepping::{Stepper, TimeIntegrator};

use super::stencil::EdgeOfCell;
use super::update::{self, CellStage};
use super::volumes::{LinearVolumes, Volumes, components};
use super::{inspect, scheme, stepper, stepping};
use crate::explicit;
use crate::inspect::Inspection;
use crate::operator::{self, LinearOperator};
use crate::solver::{FirstOrder, Solver, TimeEquation, TimeStepping, same_kind};
use crate::stages::{self, TrialStep};
use crate::working::{Board, Entity, NamedMatrix, Selection, WorkingFigure};

pub struct VolumeSolver {
    domain: Rc<Domain>,
    /// The problem without its currents, and without its materials, which the domain has.
    setup: Setup,
    method: MethodSpec,
    is_centred: bool,
    dt: f64,
    components: Vec<Component>,
    volumes: Volumes,
    integrator: TimeIntegrator,
    divergence: Divergence,
}

impl VolumeSolver {
    pub fn new(domain: Rc<Domain>, setup: &Setup, method: &MethodSpec, dt: f64) -> Result<Self> {
        let mut volumes = Volumes::new(&domain, setup, &scheme(method))?;
        let q = volumes.state(&[]);
        let integrator = TimeIntegrator::new(volumes.operator(), stepping(method), dt, q);
        let components = components(&domain, setup);
        let setup = Setup { materials: Vec::new(), currents: Default::default(), ..setup.clone() };
        Ok(Self {
            domain,
            setup,
            method: method.clone(),
            is_centred: scheme(method).is_centred(),
            dt,
            components,
            volumes,
            integrator,
            divergence: Divergence::default(),
        })
    }

    fn level(&mut self, t: f64) -> Vec<f64> {
        self.integrator.synchronised(self.volumes.operator(), t).to_vec()
    }

    fn divergence(&mut self, t: f64) -> Vec<f64> {
        let cells = 0..self.domain.cells.count();
        // In TE, B points out of the plane and has none.
        if !self.components.contains(&Component::Hx) {
            return vec![0.0; cells.len()];
        }
        let fields = self.fields(t);
        self.divergence.of_b(&self.domain, &fields)
    }

    fn restart(&mut self, q: Vec<f64>) {
        self.integrator =
            TimeIntegrator::new(self.volumes.operator(), stepping(&self.method), self.dt, q);
    }
}

impl Solver for VolumeSolver {
    fn unknowns(&self) -> usize {
        self.components.len() * self.domain.cells.count()
    }

    fn fields(&mut self, t: f64) -> Fields {
        let q = self.integrator.synchronised(self.volumes.operator(), t);
        let cells = self.domain.cells.count();
        match &self.volumes {
            Volumes::Triangles(operator, _) => {
                let maps =
                    [0, 1, 2].map(|k| GridFunction::in_cells(operator.component(q, k, cells)));
                Fields::of_grid_functions(self.setup.polarisation.components(), maps)
            }
            Volumes::Tetrahedra(..) => Fields::new_3d(self.volumes.values(q, cells).as_chunks().0),
        }
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let setup = Setup { materials: self.domain.materials.clone(), ..self.setup.clone() };
        let linear = LinearVolumes::new(&self.domain, &setup, scheme(&self.method));
        let width = self.components.len();
        let dofs =
            operator::dofs(&self.components, self.unknowns(), move |k| Entity::Cell(k / width));
        linear.into_iter().map(|mut linear| linear.named_matrix(&self.domain, &dofs)).collect()
    }

    fn inspect(&mut self, t: f64, cell: usize) -> Inspection {
        match &mut self.volumes {
            Volumes::Triangles(operator, mesh) => {
                let before = operator.value(self.integrator.raw(), cell);
                let mut stages = Vec::new();
                let after =
                    self.integrator.trial_step(&mut **operator, t, |operator, evaluation| {
                        stages.push(operator.stage(mesh, &evaluation, cell))
                    });
                let after = operator.value(&after, cell);
                let stencil = operator.stencil(mesh, cell);
                inspect::triangle(
                    &self.domain,
                    cell,
                    self.setup.polarisation,
                    stages::names(&stepping(&self.method), &self.components),
                    &stages,
                    [before, after],
                    stencil,
                )
            }
            Volumes::Tetrahedra(operator, mesh) => {
                use curlscope_stepping::Operator;
                let mut q = self.integrator.synchronised(&mut **operator, t).to_vec();
                let mut rate = vec![0.0; q.len()];
                operator.add_rate(t, &mut q, 1.0, &mut rate);
                let faces = operator.face_fluxes(mesh, &q, cell);
                inspect::tetrahedron(&self.domain, cell, &faces, &rate[6 * cell..][..6])
            }
        }
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        let stencil = (!self.domain.is_3d()).then_some(WorkingFigure::Stencil);
        [WorkingFigure::Update].into_iter().chain(stencil).collect()
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let Self { domain, integrator, .. } = self;
        let polarisation = self.setup.polarisation;
        let mut found = Vec::new();
        let after = match &mut self.volumes {
            Volumes::Triangles(operator, mesh) => {
                let after = integrator.trial_step(&mut **operator, t, |operator, evaluation| {
                    let stage = operator.stage(mesh, &evaluation, cell);
                    found.push(CellStage::of_triangle(&stage, polarisation))
                });
                operator.value(&after, cell).into()
            }
            Volumes::Tetrahedra(operator, mesh) => {
                let after = integrator.trial_step(&mut **operator, t, |operator, evaluation| {
                    found.push(CellStage::of_tetrahedron(
                        operator,
                        (domain, mesh),
                        &evaluation,
                        cell,
                    ))
                });
                after[6 * cell..][..6].into()
            }
        };
        let (stages, fluxes) = found.into_iter().map(|stage| (stage.values, stage.fluxes)).unzip();
        let stepping = &stepping(&self.method);
        let step = TrialStep { stepping, dt: self.dt, components: &self.components, stages, after };
        Some(update::board(domain, cell, &step, fluxes, (polarisation, wanted)))
    }

    fn stencil(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let Volumes::Triangles(operator, mesh) = &mut self.volumes else { return None };
        let (domain, polarisation) = (&*self.domain, self.setup.polarisation);
        let edge = EdgeOfCell { domain, mesh, polarisation, cell, side: wanted.side.min(2) };
        let names = stages::names(&stepping(&self.method), &self.components);
        let is_limited = self.method.flux == Flux::Muscl && self.method.limiter != Limiter::None;
        let mut board = None;
        let mut stage = 0;
        self.integrator.trial_step(&mut **operator, t, |operator, evaluation| {
            if stage == wanted.stage.min(names.len() - 1) {
                board =
                    Some(edge.board(operator, &evaluation, (names.clone(), wanted), is_limited));
            }
            stage += 1;
        });
        board
    }

    fn extra_quantities(&self) -> Vec<Quantity> {
        vec![Quantity::DivB]
    }

    fn extra_quantity(&mut self, quantity: Quantity, t: f64) -> Option<GridFunction> {
        (quantity == Quantity::DivB).then(|| GridFunction::in_cells(self.divergence(t)))
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }
}

impl TimeStepping for VolumeSolver {
    fn step(&mut self, t: f64) {
        self.integrator.step(self.volumes.operator(), t);
    }

    fn add(&mut self, field: &Field, t: f64) {
        let centres = self.domain.cells.centres();
        let width = self.components.len();
        let mut values = vec![0.0; self.unknowns()];
        for (k, &component) in self.components.iter().enumerate() {
            field
                .sample_one(component, &centres)
                .for_each(0.0, |cell, value| values[cell * width + k] = value);
        }
        let q = self
            .level(t)
            .into_iter()
            .zip(self.volumes.state(&values))
            .map(|(q, added)| q + added)
            .collect();
        self.restart(q);
    }

    fn continue_from(&mut self, other: &mut dyn TimeStepping, t: f64) -> bool {
        // A scheme that is being typed may have spoilt the field.
        let is_retyped = |other: &MethodSpec| {
            (&other.custom, &other.tableau) != (&self.method.custom, &self.method.tableau)
        };
        let other = same_kind::<Self>(other).filter(|other| !is_retyped(&other.method));
        other.map(|other| self.restart(other.level(t))).is_some()
    }

    fn energy(&mut self, t: f64) -> f64 {
        let operator = self.volumes.operator();
        if self.is_centred && stepper(&self.method) == Stepper::Leapfrog {
            return self.integrator.staggered_energy(operator, t);
        }
        let q = self.integrator.synchronised(operator, t);
        operator.inner_product(q, q) / 2.0
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        let q = self.integrator.raw();
        self.volumes.operator().inner_product(q, q) / 2.0
    }

    fn peak_current(&self) -> f64 {
        match &self.volumes {
            Volumes::Triangles(operator, _) => operator.currents().peak(),
            Volumes::Tetrahedra(operator, _) => operator.currents().peak(),
        }
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::FirstOrder(self)
    }
}

impl FirstOrder for VolumeSolver {
    fn gain_from_stepping(&mut self, t: f64, parts: usize) -> f64 {
        explicit::gain_from_stepping(self.volumes.operator(), &self.integrator, t, parts)
    }

    /// Blames the flux, and suggests Godunov's, which has no growing mode on any mesh.
    fn growth_in_space(&self, place: &str, has_pml: bool) -> Option<Note> {
        let text = format!(
            "The {} flux makes a wave grow on the cells near {place}. No time step cures that, however short.",
            self.method.flux.name()
        );
        let note =
            Note::warning(text).suggest("Use Godunov's flux", [edit!(method.flux = Flux::Godunov)]);
        (!has_pml || self.method.flux == Flux::Custom).then_some(note)
    }
}
