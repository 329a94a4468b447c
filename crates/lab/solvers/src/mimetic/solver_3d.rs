use std::cell::OnceCell;

use curlscope_mimetic::three_d::{Hexahedra, Projection};
use curlscope_mimetic::{Alphas, Engine, Load};
use curlscope_model::domain::{Domain, Domain3d};
use curlscope_model::fields::{Errors, Fields, GridFunction};
use curlscope_physics::{Currents, Field, Setup};
use curlscope_scene::{MethodSpec, Quantity, Result};
use curlscope_sparse::Pencil;

use super::board::{Laws, board};
use super::complex::DeRhamComplex;
use super::{alphas, errors_of, inspect};
use crate::inspect::Inspection;
use crate::solver::{
    ErrorNorm, SecondOrder, Solver, TimeEquation, TimeStepping, same_kind, unsolved,
};
use crate::working::{Board, NamedMatrix, Selection, WorkingFigure};

pub struct Solver3d {
    domain: Domain3d,
    grid: Hexahedra,
    alphas: Alphas,
    dt: f64,
    engine: Box<dyn Engine>,
    currents: Currents,
    load: Load,
    exact: Option<Projection>,
    complex: OnceCell<DeRhamComplex>,
}

pub fn fields(domain: &Domain, grid: &Hexahedra, state: &[Vec<f64>; 2]) -> Fields {
    let in_cell = |cell: usize| {
        let [e, b] = grid.means(state, cell);
        let h = b / domain.materials[cell].mu;
        [e.x, e.y, e.z, h.x, h.y, h.z]
    };
    Fields::new_3d(&(0..domain.cells.count()).map(in_cell).collect::<Vec<_>>())
}

impl Solver3d {
    pub fn new(domain: Domain3d, setup: &Setup, method: &MethodSpec, dt: f64) -> Result<Self> {
        let grid = Hexahedra::new(domain.mesh(), setup, method.diagonal);
        let engine = grid.engine(alphas(method), dt).map_err(unsolved)?;
        Ok(Self {
            domain,
            grid,
            alphas: alphas(method),
            dt,
            engine,
            currents: setup.currents.clone(),
            load: Load::default(),
            exact: None,
            complex: OnceCell::new(),
        })
    }

    fn complex(&self) -> &DeRhamComplex {
        self.complex.get_or_init(|| DeRhamComplex::in_3d(&self.domain, &self.grid))
    }

    fn divergence(&self) -> Vec<f64> {
        let [_, b] = self.engine.synchronised();
        let mesh = self.domain.mesh();
        (0..mesh.count()).map(|cell| self.grid.divergence(mesh, &b, cell)).collect()
    }
}

impl Solver for Solver3d {
    fn unknowns(&self) -> usize {
        self.grid.edges.len() + self.domain.cells.facet_count()
    }

    fn fields(&mut self, _t: f64) -> Fields {
        fields(&self.domain, &self.grid, &self.engine.synchronised())
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        self.complex().matrices_in_time(&self.grid.step_matrix(self.alphas, self.dt))
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        vec![WorkingFigure::Update, WorkingFigure::Operators]
    }

    fn update(&mut self, t: f64, cell: usize, wanted: Selection) -> Option<Board> {
        self.grid.load(&mut self.currents, t + self.dt / 2.0, &mut self.load);
        let states = [self.engine.synchronised(), self.engine.trial_step(&self.load)];
        let laws = Laws::of_step(self.complex(), self.alphas, self.dt, states);
        Some(board(&self.domain, self.complex(), &laws, cell, wanted))
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspect::hexahedron(
            &self.domain,
            cell,
            &self.grid.operators.curl,
            &self.engine.synchronised(),
        )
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

impl TimeStepping for Solver3d {
    fn step(&mut self, t: f64) {
        self.grid.load(&mut self.currents, t + self.dt / 2.0, &mut self.load);
        self.engine.step(&self.load);
    }

    fn add(&mut self, field: &Field, _t: f64) {
        let [e, b] =
            Projection::initial(&self.grid, self.domain.mesh(), &self.domain.materials, field);
        self.engine.add(&e, &b);
    }

    fn continue_from(&mut self, other: &mut dyn TimeStepping, _t: f64) -> bool {
        same_kind::<Self>(other)
            .map(|other| other.engine.synchronised())
            .map(|state| self.engine.set(state))
            .is_some()
    }

    fn energy(&mut self, _t: f64) -> f64 {
        self.engine.energy()
    }

    fn positive_energy(&mut self, _t: f64) -> f64 {
        self.engine.half_norm_squared()
    }

    fn peak_current(&self) -> f64 {
        self.currents.peak()
    }

    fn time_equation(&mut self) -> TimeEquation<'_> {
        TimeEquation::SecondOrder(self)
    }
}

impl SecondOrder for Solver3d {
    fn pencil(&self) -> Pencil {
        let (pencil, _) = self.grid.operators.pencil();
        pencil
    }
}

impl ErrorNorm for Solver3d {
    fn errors(&mut self, exact: &Field, t: f64) -> Option<Errors> {
        let Self { domain, grid, .. } = self;
        let exact = self
            .exact
            .get_or_insert_with(|| {
                Projection::new(grid, domain.mesh(), &domain.materials, exact, 2)
            })
            .at(t);
        let square = |[e, b]: &[Vec<f64>; 2]| {
            grid.operators.electric.quadratic(e) + grid.operators.magnetic.quadratic(b)
        };
        Some(errors_of(self.engine.synchronised(), &exact, square))
    }
}
