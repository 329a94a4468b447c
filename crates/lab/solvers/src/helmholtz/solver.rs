use std::f64::consts::TAU;

use curlscope_fem::helmholtz::Helmholtz;
use curlscope_model::domain::TriangleDomain;
use curlscope_model::fields::Fields;
use curlscope_model::problem::Port;
use curlscope_model::{Note, Reading};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Result, Scene};
use nalgebra::Vector2;
use num_complex::Complex64;

use super::phasors::{check_resonance, inspection, named_matrices};
use super::ports::PortProjectors;
use super::s_matrix;
use crate::elements;
use crate::inspect::Inspection;
use crate::one_frequency::turned;
use crate::results::ScatteringMatrix;
use crate::solver::{SParameters, Solver, unsolved};
use crate::working::{NamedMatrix, WorkingFigure};

pub struct HelmholtzSolver {
    domain: TriangleDomain,
    equation: Helmholtz,
    polarisation: Polarisation,
    wavelength: f64,
    /// The field at time 0, and a quarter of a period on.
    parts: [Fields; 2],
    near_resonance: Option<Note>,
}

impl HelmholtzSolver {
    pub fn new(
        scene: &Scene,
        domain: TriangleDomain,
        setup: &Setup,
        wavelength: f64,
    ) -> Result<Self> {
        let mesh = domain.mesh();
        let mut equation =
            Helmholtz::new(mesh, elements::space(&domain), setup).map_err(unsolved)?;
        equation.tune(TAU / wavelength).map_err(unsolved)?;

        let near_resonance =
            check_resonance(scene, &domain, wavelength, || equation.detuning(mesh))?;
        let solved = equation.solve(mesh, setup).map_err(unsolved)?;
        let in_plane = equation.in_plane(mesh, &solved, domain.pml);
        let parts = [Complex64::ONE, Complex64::I].map(|turn| {
            let scalar: Vec<_> = solved.scalar.iter().map(|value| (value * turn).re).collect();
            let vectors =
                in_plane.iter().map(|pair| Vector2::from(pair.map(|value| (value * turn).re)));
            let map = elements::map(&domain, &equation.space, &scalar);
            Fields::new_2d(setup.polarisation.components(), map, vectors).derived_from_scalar()
        });
        Ok(Self {
            domain,
            equation,
            polarisation: setup.polarisation,
            wavelength,
            parts,
            near_resonance,
        })
    }
}

impl Solver for HelmholtzSolver {
    fn unknowns(&self) -> usize {
        self.equation.system.constrained().iter().filter(|&&fixed| !fixed).count()
    }

    fn fields(&mut self, t: f64) -> Fields {
        turned(&self.parts, t / self.wavelength)
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let system = &self.equation.system;
        let dofs = elements::dofs(&self.domain, &self.equation.space);
        named_matrices(system, &dofs)
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let Self { domain, equation, .. } = self;
        inspection(domain, cell, equation.space.nodes_of(cell), &equation.cell_matrix(cell))
    }

    fn warning(&self) -> Option<Note> {
        self.near_resonance.clone()
    }

    fn as_s_parameters(&mut self) -> Option<&mut dyn SParameters> {
        Some(self)
    }
}

impl SParameters for HelmholtzSolver {
    fn scattering(&mut self, ports: &[Port]) -> Result<Reading<ScatteringMatrix>> {
        let projectors =
            match PortProjectors::new(&self.domain, &self.equation.space, self.polarisation, ports)
            {
                Ok(projectors) => projectors,
                Err(reason) => return Ok(Reading::withheld(reason)),
            };
        Ok(match projectors.cut_off(self.wavelength) {
            Some(reason) => Reading::withheld(reason),
            None => s_matrix::checked(projectors.scattering(&mut self.equation, self.wavelength)?),
        })
    }
}
