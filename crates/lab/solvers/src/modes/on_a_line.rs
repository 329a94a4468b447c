//! The resonances of a line, by Lagrange elements with a consistent mass matrix.

use std::rc::Rc;

use curlscope_fem::one_d::WaveMatrices;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_physics::{Component, Setup};
use curlscope_scene::Result;
use curlscope_sparse::{Matrix, Pencil};

use crate::elements::rows;
use crate::inspect::{self, Inspection};
use crate::line::elements;
use crate::mimetic::modes::Mode;
use crate::working::{Dofs, ElementProblem, ElementSystem};

pub struct LineModes {
    domain: Rc<Domain>,
    wave: WaveMatrices,
    /// Takes the free DOFs to all of them.
    expansion: Matrix,
    pub pencil: Pencil,
}

impl LineModes {
    pub fn new(domain: Rc<Domain>, setup: &Setup) -> Result<Self> {
        let wave = elements::wave_matrices(&domain, setup)?;
        Ok(Self {
            domain,
            expansion: Matrix::free_basis(&wave.constrained),
            pencil: wave.pencil(),
            wave,
        })
    }

    pub fn free_dofs(&self) -> Dofs {
        elements::dofs(&self.wave.space).free(&self.expansion)
    }

    /// Ez, and the Hy of a quarter of a period later.
    pub fn fields(&self, Mode { wavenumber, vector }: Mode) -> Fields {
        let space = &self.wave.space;
        let by_cell = space.by_cell(&self.expansion.apply(vector));
        let magnetic = elements::slopes(space, &by_cell, |cell| {
            1.0 / (wavenumber * self.wave.materials[cell].mu)
        });
        elements::fields(&self.domain, space, [Component::Ez, Component::Hy], &by_cell, magnetic)
    }

    pub fn element_system(&self, Mode { wavenumber, vector }: Mode) -> ElementSystem<'_> {
        let state = (&self.wave.space, &self.wave.constrained[..], self.expansion.apply(vector));
        let matrices = |cell: usize| self.wave.element_matrices(cell)[..2].to_vec();
        elements::system(
            &self.domain,
            state,
            (ElementProblem::Resonance { wavenumber }, &["K", "M"]),
            matrices,
        )
    }

    pub fn inspect(&self, cell: usize) -> Inspection {
        let [stiffness, mass, _] = self.wave.element_matrices(cell);
        let blocks = [("K", rows(stiffness), None), ("M", rows(mass), None)];
        inspect::element(&self.domain, cell, &elements::dofs_of(&self.wave.space, cell), &blocks)
    }
}
