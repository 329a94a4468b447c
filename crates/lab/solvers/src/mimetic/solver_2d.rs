use std::cell::OnceCell;

use curlscope_mesh::Mesh;
use curlscope_mimetic::Engine;
use curlscope_mimetic::two_d::{Drive, DualDefect, Grid, Projection, Space};
use curlscope_model::domain::{DomainOf, Location};
use curlscope_model::fields::{Errors, Fields, GridFunction};
use curlscope_physics::{Field, Setup};
use curlscope_scene::{LabError, MethodSpec, Quantity, Result, edit};
use curlscope_sparse::Pencil;

use super::board::{Laws, board};
use super::complex::{DeRhamComplex, dual_of};
use super::{alphas, errors_of, inspect};
use crate::inspect::Inspection;
use crate::solver::{
    ErrorNorm, SecondOrder, Solver, TimeEquation, TimeStepping, same_kind, unsolved,
};
use crate::working::{Board, DualMesh, NamedMatrix, Selection, WorkingFigure};

/// The solver on cells of N corners.
pub struct Solver2d<const N: usize> {
    domain: DomainOf<Mesh<N>>,
    setup: Setup,
    method: MethodSpec,
    dt: f64,
    engine: Box<dyn Engine>,
    drive: Drive,
    exact: Option<Projection>,
    complex: OnceCell<DeRhamComplex>,
}

pub fn grid<'a, const N: usize>(
    domain: &'a DomainOf<Mesh<N>>,
    setup: &'a Setup,
    method: &MethodSpec,
) -> Grid<'a, N> {
    Grid { mesh: domain.mesh(), setup, diagonal: method.diagonal }
}

/// Refuses the diagonal inner products on triangles where they cannot work, and offers Whitney's.
pub fn check_dual<const N: usize>(domain: &DomainOf<Mesh<N>>, grid: &Grid<N>) -> Result<()> {
    let Some((defect, at)) = grid.dual_defect() else { return Ok(()) };
    let place = domain.describe_point(at.push(0.0));
    let reason = match defect {
        DualDefect::ZeroRatio => format!(
            "the edge at {place} has a dual edge of no length, and in TE the diagonal inner product divides by that length"
        ),
        DualDefect::NegativeRatio => format!(
            "an obtuse angle faces the edge at {place}, which makes its ratio of dual to primal length negative, so a wave could grow"
        ),
        DualDefect::NegativeArea => format!(
            "obtuse angles leave the node at {place} no positive dual area, so a wave could grow"
        ),
        DualDefect::SlantedInPml => format!(
            "with diagonal inner products a PML needs its edges along x and y, and the one at {place} is slanted"
        ),
    };
    Err(LabError::new("method.diagonal", reason)
        .suggest("Use Whitney's inner products", [edit!(method.diagonal = false)]))
}

pub fn fields<const N: usize>(grid: &Grid<N>, state: &[Vec<f64>; 2]) -> Fields {
    let polarisation = grid.setup.polarisation;
    let location =
        if polarisation.scalar().is_electric() { Location::Nodes } else { Location::Cells };
    let in_plane = grid.in_plane_means(state).into_iter();
    Fields::new_2d(
        polarisation.components(),
        GridFunction { location, values: grid.scalar(state) },
        in_plane,
    )
}

impl<const N: usize> Solver2d<N> {
    pub fn new(
        domain: DomainOf<Mesh<N>>,
        setup: &Setup,
        method: &MethodSpec,
        dt: f64,
    ) -> Result<Self> {
        let grid = grid(&domain, setup, method);
        check_dual(&domain, &grid)?;
        let engine = grid.engine(alphas(method), dt).map_err(unsolved)?;
        let drive = Drive::new(&grid).map_err(unsolved)?;
        Ok(Self {
            domain,
            setup: setup.clone(),
            method: method.clone(),
            dt,
            engine,
            drive,
            exact: None,
            complex: OnceCell::new(),
        })
    }

    fn grid(&self) -> Grid<'_, N> {
        grid(&self.domain, &self.setup, &self.method)
    }

    fn complex(&self) -> &DeRhamComplex {
        self.complex.get_or_init(|| DeRhamComplex::in_2d(&self.domain, &self.grid()))
    }

    fn divergence(&self) -> Vec<f64> {
        let [_, b] = self.engine.synchronised();
        let grid = self.grid();
        (0..self.domain.cells.count()).map(|cell| grid.divergence(&b, cell)).collect()
    }
}

impl<const N: usize> Solver for Solver2d<N> {
    fn unknowns(&self) -> usize {
        let mesh = self.domain.mesh();
        let count = |space: &Space| {
            (0..space.size(mesh)).filter(|&k| space.primary_dof(mesh, k).0 == k).count()
        };
        self.grid().spaces().iter().map(count).sum()
    }

    fn fields(&mut self, _t: f64) -> Fields {
        fields(&self.grid(), &self.engine.physical())
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let complex = self.complex();
        let step = self.grid().step_matrix(&complex.operators, alphas(&self.method), self.dt);
        complex.matrices_in_time(&step)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Operators]
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        let alphas = alphas(&self.method);
        let load =
            self.drive.load(&grid(&self.domain, &self.setup, &self.method), alphas, t, self.dt);
        let states = [self.engine.synchronised(), self.engine.trial_step(load)];
        let laws = Laws::of_step(self.complex(), alphas, self.dt, states);
        Some(board(&self.domain, self.complex(), &laws, cell, wanted))
    }

    fn dual_mesh(&self) -> Option<DualMesh> {
        Some(dual_of(&self.grid()))
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspect::polygon(&self.domain, cell, self.setup.polarisation, &self.engine.synchronised())
    }

    fn extra_quantities(&self) -> Vec<Quantity> {
        vec![Quantity::DivB]
    }

    fn extra_quantity(&mut self, quantity: Quantity, _t: f64) -> Option<GridFunction> {
        (quantity == Quantity::DivB).then(|| GridFunction::in_cells(self.divergence()))
    }

    fn as_time_stepping(&mut self) -> Option<&mut dyn TimeStepping> {
        Some(self)
    }

    fn as_error_norm(&mut self) -> Option<&mut dyn ErrorNorm> {
        Some(self)
    }
}

impl<const N: usize> TimeStepping for Solver2d<N> {
    fn step(&mut self, t: f64) {
        let grid = grid(&self.domain, &self.setup, &self.method);
        self.engine.step(self.drive.load(&grid, alphas(&self.method), t, self.dt));
    }

    fn add(&mut self, field: &Field, _t: f64) {
        let [e, b] = Projection::initial(&self.grid(), field);
        self.engine.add(&e, &b);
    }

    /// The PML's auxiliary fields belong to their time step, so with a PML the run starts again.
    fn continue_from(&mut self, other: &mut dyn TimeStepping, _t: f64) -> bool {
        let state = same_kind::<Self>(other)
            .filter(|_| self.setup.pml.is_none())
            .map(|other| other.engine.synchronised());
        state.map(|state| self.engine.set(state)).is_some()
    }

    fn energy(&mut self, _t: f64) -> f64 {
        self.engine.energy()
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        self.engine.half_norm_squared()
    }

    fn peak_current(&self) -> f64 {
        self.drive.currents.peak()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::SecondOrder(self)
    }
}

impl<const N: usize> SecondOrder for Solver2d<N> {
    fn pencil(&self) -> Pencil {
        let (pencil, _) = self.grid().operators().pencil();
        pencil
    }
}

impl<const N: usize> ErrorNorm for Solver2d<N> {
    fn errors(&mut self, exact: &Field, t: f64) -> Option<Errors> {
        let grid = grid(&self.domain, &self.setup, &self.method);
        let exact = self.exact.get_or_insert_with(|| Projection::new(&grid, exact, 2)).at(t);
        Some(errors_of(self.engine.synchronised(), &exact, |state| grid.norm_squared(state)))
    }
}
