//! The mimetic basis of resonances, on each shape of cell.

use std::cell::OnceCell;
use std::rc::Rc;

use curlscope_mesh::Mesh;
use curlscope_mimetic::Operators;
use curlscope_mimetic::three_d::Hexahedra;
use curlscope_model::domain::{Cells, Domain, Domain3d, DomainOf};
use curlscope_model::fields::Fields;
use curlscope_physics::Setup;
use curlscope_scene::{MethodSpec, Result};
use curlscope_sparse::{Matrix, Pencil};

use super::board::{Laws, State, board};
use super::complex::DeRhamComplex;
use super::solver_2d::{self, check_dual};
use super::{inspect, solver_3d};
use crate::inspect::Inspection;
use crate::working::{Board, Selection};

/// The parts of the mimetic eigenproblem that depend on the cells' shape.
trait Discretisation {
    fn fields(&self, state: &State) -> Fields;

    fn inspect(&self, state: &State, cell: usize) -> Inspection;

    fn complex(&self) -> DeRhamComplex;
}

struct In2d<const N: usize> {
    domain: DomainOf<Mesh<N>>,
    setup: Setup,
    method: MethodSpec,
}

struct In3d {
    domain: Domain3d,
    grid: Hexahedra,
}

impl<const N: usize> Discretisation for In2d<N> {
    fn fields(&self, state: &State) -> Fields {
        solver_2d::fields(&solver_2d::grid(&self.domain, &self.setup, &self.method), state)
    }

    fn inspect(&self, state: &State, cell: usize) -> Inspection {
        inspect::polygon(&self.domain, cell, self.setup.polarisation, state)
    }

    fn complex(&self) -> DeRhamComplex {
        DeRhamComplex::in_2d(
            &self.domain,
            &solver_2d::grid(&self.domain, &self.setup, &self.method),
        )
    }
}

impl Discretisation for In3d {
    fn fields(&self, state: &State) -> Fields {
        solver_3d::fields(&self.domain, &self.grid, state)
    }

    fn inspect(&self, state: &State, cell: usize) -> Inspection {
        inspect::hexahedron(&self.domain, cell, &self.grid.operators.curl, state)
    }

    fn complex(&self) -> DeRhamComplex {
        DeRhamComplex::in_3d(&self.domain, &self.grid)
    }
}

/// One resonance: its wavenumber, and its eigenvector in the free DOFs.
#[derive(Clone, Copy)]
pub struct Mode<'a> {
    pub wavenumber: f64,
    pub vector: &'a [f64],
}

/// The eigenproblem R'SR e = k² L e.
pub struct MimeticModes {
    pub pencil: Pencil,
    /// Takes the free DOFs to all of e.
    pub expansion: Matrix,
    operators: Operators,
    discretisation: Box<dyn Discretisation>,
    complex: OnceCell<DeRhamComplex>,
}

impl MimeticModes {
    pub fn new(domain: &Rc<Domain>, setup: &Setup, method: &MethodSpec) -> Result<Self> {
        match domain.cells {
            Cells::Triangles(_) => Self::in_2d(domain.triangles()?, setup, method),
            Cells::Quads(_) => Self::in_2d(domain.quads()?, setup, method),
            Cells::Polyhedra(_) | Cells::Rectilinear(_) | Cells::Embedded(_) => {
                let domain = domain.in_3d()?;
                let grid = Hexahedra::new(domain.mesh(), setup, method.diagonal);
                Ok(Self::of(grid.operators.clone(), Box::new(In3d { domain, grid })))
            }
        }
    }

    fn in_2d<const N: usize>(
        domain: DomainOf<Mesh<N>>,
        setup: &Setup,
        method: &MethodSpec,
    ) -> Result<Self> {
        let grid = solver_2d::grid(&domain, setup, method);
        check_dual(&domain, &grid)?;
        let operators = grid.operators();
        let discretisation = In2d { domain, setup: setup.clone(), method: method.clone() };
        Ok(Self::of(operators, Box::new(discretisation)))
    }

    fn of(operators: Operators, discretisation: Box<dyn Discretisation>) -> Self {
        let (pencil, expansion) = operators.pencil();
        Self { pencil, expansion, operators, discretisation, complex: OnceCell::new() }
    }

    /// A mode's e at its peak, and its b a quarter of a period later.
    fn state(&self, Mode { wavenumber, vector }: Mode) -> State {
        let e = self.expansion.apply(vector);
        let mut b = vec![0.0; self.operators.curl.rows()];
        self.operators.curl.add_product(-1.0 / wavenumber, &e, &mut b);
        [e, b]
    }

    pub fn fields(&self, mode: Mode) -> Fields {
        self.discretisation.fields(&self.state(mode))
    }

    pub fn complex(&self) -> &DeRhamComplex {
        self.complex.get_or_init(|| self.discretisation.complex())
    }

    pub fn board(&self, domain: &Domain, mode: Mode, cell: usize, wanted: Selection) -> Board {
        let laws = Laws::of_resonance(self.complex(), mode.wavenumber, self.state(mode));
        board(domain, self.complex(), &laws, cell, wanted)
    }

    pub fn inspect(&self, mode: Mode, cell: usize) -> Inspection {
        self.discretisation.inspect(&self.state(mode), cell)
    }
}
