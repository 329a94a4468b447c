use std::f64::consts::TAU;

use curlscope_fem::helmholtz::Helmholtz;
use curlscope_model::domain::{Domain, TriangleDomain};
use curlscope_model::fields::Fields;
use curlscope_model::problem::Port;
use curlscope_model::{Note, Reading};
use curlscope_physics::{BoundaryCondition, Polarisation, Setup};
use curlscope_scene::{Edit, LabError, Result, Scene, SourceEdit, brief, rounded};
use curlscope_sparse::SolveError;
use nalgebra::Vector2;
use num_complex::Complex64;

use super::ports::PortProjectors;
use super::s_matrix;
use crate::elements;
use crate::inspect::{self, Inspection};
use crate::results::ScatteringMatrix;
use crate::solver::{SParameters, Solver, unsolved};
use crate::working::{NamedMatrix, WorkingFigure};

/// A cavity is at a resonance if omega² is within three times the mesh's own error of one, taken as
/// no less than the first of these fractions and no more than the second.
const AT_RESONANCE: [f64; 2] = [1e-5, 1e-3];
/// A cavity is near a resonance if the mesh's error in omega² is over this fraction of the distance
/// to it. The field goes as one over that distance, so it is out by about as much.
const NEAR_RESONANCE: f64 = 0.03;
/// No warning is given further from a resonance than this fraction of omega², which is 1% of the
/// frequency.
const MAX_WARNED_DETUNING: f64 = 0.02;

pub struct HelmholtzSolver {
    domain: TriangleDomain,
    equation: Helmholtz,
    polarisation: Polarisation,
    wavelength: f64,
    /// The field at time 0, and a quarter of a period on.
    parts: [Fields; 2],
    near_resonance: Option<Note>,
}

/// The share by which the mesh puts a resonance's omega² too high: (p! / (2p)!)² (k h)^2p / (2p + 1).
fn resonance_error(domain: &Domain, omega: f64) -> f64 {
    let p = domain.dofs_per_edge() as i32;
    let phase = omega * domain.max_transit_time() * domain.dofs_per_edge();
    let ratio: f64 = (p + 1..=2 * p).map(f64::from).product();
    phase.powi(2 * p) / (ratio * ratio) / f64::from(2 * p + 1)
}

/// Refuses a lossless cavity at a resonance, and warns of one near it. `detuning` is `None` if it could not be solved.
fn check_resonance(
    scene: &Scene,
    domain: &Domain,
    wavelength: f64,
    detuning: Option<f64>,
) -> Result<Option<Note>> {
    let error = resonance_error(domain, TAU / wavelength);
    let detuning = detuning.unwrap_or(0.0);
    if detuning < (3.0 * error).clamp(AT_RESONANCE[0], AT_RESONANCE[1]) {
        let moved = rounded(1.03 * wavelength, 4);
        let set = (0..scene.sources.len()).map(|k| Edit::source(k, SourceEdit::Wavelength(moved)));
        let message = format!(
            "{} is a resonance of this cavity, as nearly as the mesh can tell. With no loss the field there grows for ever, and has no steady state",
            scene.describe_wavelength(wavelength)
        );

        return Err(LabError::new("sources", message)
            .suggest(format!("Use {}", scene.describe_wavelength(moved)), set));
    }
    let text = format!(
        "The frequency is within {}% of a resonance, and nothing here has loss. The mesh's own error in that resonance may change the field's amplitude greatly.",
        brief(rounded(50.0 * detuning, 2))
    );
    Ok((detuning < MAX_WARNED_DETUNING && error > NEAR_RESONANCE * detuning)
        .then(|| Note::warning(text).about("sources")))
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

        let is_lossless = domain.pml.is_none()
            && !setup.walls.contains(&BoundaryCondition::Absorbing)
            && setup.materials.iter().all(|material| material.sigma == 0.0);
        let mut near_resonance = None;
        if is_lossless {
            let detuning = match equation.detuning(mesh) {
                Err(SolveError::Singular) => None,
                found => Some(found.map_err(unsolved)?),
            };
            near_resonance = check_resonance(scene, &domain, wavelength, detuning)?;
        }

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
        let (sine, cosine) = (TAU * t / self.wavelength).sin_cos();
        let mut fields = self.parts[0].clone();
        for (part, later) in fields.parts_mut().iter_mut().zip(self.parts[1].parts()) {
            for (value, later) in part.map.values.iter_mut().zip(&later.map.values) {
                *value = cosine * *value + sine * later;
            }
        }
        fields
    }

    fn matrices(&mut self) -> Vec<NamedMatrix> {
        let system = &self.equation.system;
        let dofs = elements::dofs(&self.domain, &self.equation.space);
        let of_real =
            "The real part of the matrix of the Helmholtz equation: stiffness less k² times mass.";
        let of_imaginary = "The imaginary part of that matrix, which loss and open walls give it.";
        vec![
            NamedMatrix::square("ReA", of_real, system.part(|a| a.re), &dofs).titled("Re A"),
            NamedMatrix::square("ImA", of_imaginary, system.part(|a| a.im), &dofs).titled("Im A"),
        ]
    }

    fn figures(&self) -> Vec<WorkingFigure> {
        Vec::new()
    }

    fn inspect(&mut self, _t: f64, cell: usize) -> Inspection {
        let Self { domain, equation, .. } = self;
        let block = equation.cell_matrix(cell);
        let mut blocks = vec![("Re A", elements::rows(block.map(|value| value.re)), None)];
        if block.iter().any(|value| value.im != 0.0) {
            blocks.push(("Im A", elements::rows(block.map(|value| value.im)), None));
        }
        inspect::element(domain, cell, equation.space.nodes_of(cell), &blocks)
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
