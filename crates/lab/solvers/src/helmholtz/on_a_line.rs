//! Finite elements at one frequency, in one dimension.

use std::f64::consts::TAU;
use std::rc::Rc;

use curlscope_fem::one_d::LineHelmholtz;
use curlscope_model::domain::Domain;
use curlscope_model::fields::Fields;
use curlscope_model::problem::Port;
use curlscope_model::{Note, Reading};
use curlscope_physics::{Component, Setup};
use curlscope_scene::{Result, Scene};
use num_complex::Complex64;

use super::phasors::{check_resonance, inspection, named_matrices};
use crate::inspect::Inspection;
use crate::line::elements;
use crate::one_frequency::turned;
use crate::results::ScatteringMatrix;
use crate::solver::{SParameters, Solver, unsolved};
use crate::working::{NamedMatrix, WorkingFigure};

pub struct LineSolver {
    domain: Rc<Domain>,
    equation: LineHelmholtz,
    wavelength: f64,
    /// The field at time 0, and a quarter of a period on.
    parts: [Fields; 2],
    near_resonance: Option<Note>,
}

impl LineSolver {
    pub fn new(scene: &Scene, domain: Rc<Domain>, setup: &Setup, wavelength: f64) -> Result<Self> {
        let mut equation = LineHelmholtz::new(
            elements::wave_matrices(&domain, setup)?,
            setup.pml,
            TAU / wavelength,
        )
        .map_err(unsolved)?;
        let near_resonance = check_resonance(scene, &domain, wavelength, || equation.detuning())?;
        let phasors = equation.solve(setup).map_err(unsolved)?;
        let parts = [Complex64::ONE, Complex64::I].map(|turn| {
            let [electric, magnetic]: [Vec<_>; 2] = phasors
                .each_ref()
                .map(|values| values.iter().map(|value| (value * turn).re).collect());
            elements::fields(
                &domain,
                &equation.wave.space,
                [Component::Ez, Component::Hy],
                &electric,
                magnetic,
            )
        });
        Ok(Self { domain, equation, wavelength, parts, near_resonance })
    }
}

impl Solver for LineSolver {
    fn unknowns(&self) -> usize {
        self.equation.wave.unknowns()
    }

    fn fields(&mut self, t: f64) -> Fields {
        turned(&self.parts, t / self.wavelength)
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        named_matrices(&self.equation.system, &elements::dofs(&self.equation.wave.space))
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        inspection(
            &self.domain,
            cell,
            &elements::dofs_of(&self.equation.wave.space, cell),
            &self.equation.cell_matrix(cell),
        )
    }

    fn warning(&self) -> Option<Note> {
        self.near_resonance.clone()
    }

    fn as_s_parameters(&mut self) -> Option<&mut dyn SParameters> {
        Some(self)
    }
}

impl SParameters for LineSolver {
    fn scattering(&mut self, _: &[Port]) -> Result<Reading<ScatteringMatrix>> {
        Ok(Reading::withheld("a line has no ports"))
    }
}
