//! Finite elements in the frequency domain: the Helmholtz equation, and S-parameters. See Jin, *The
//! Finite Element Method in Electromagnetics*.

mod junction;
mod on_a_line;
mod phasors;
mod ports;
mod profile;
mod s_matrix;
mod solver;

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Dimension, MethodSpec, Result, Scene};

pub use self::junction::Junction;
use self::solver::HelmholtzSolver;
use crate::cost::Cost;
use crate::degrees::Degrees;
use crate::elements;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::one_frequency::wavelength;
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::Support;

const DEGREES: Degrees = Degrees { usual: 2, ..elements::DEGREES };
/// The PML is at fault for an error that stops falling, if that is already under this share of the field.
const PML_ERROR_FLOOR: f64 = 1e-3;

pub struct Helmholtz {
    /// The settings, with the degree filled in.
    spec: MethodSpec,
}

impl Helmholtz {
    pub fn new(spec: MethodSpec) -> Self {
        Self { spec: MethodSpec { degree: Some(DEGREES.of(&spec) as i64), ..spec } }
    }
}

impl Method for Helmholtz {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        DofLocations::scalar_at_nodes(polarisation)
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec)
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        Support { degrees: Some(DEGREES), ..Support::finite_elements_2d() }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["curved", "pml"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { phasors: true, ..Capabilities::default() }
    }

    /// Twice the cost of a real solve, as the factor is complex.
    fn cost(&self, dimension: Dimension) -> Cost {
        let real = elements::cost(&self.spec, 1000.0, dimension);
        Cost { per_cell: 2.0 * real.per_cell, max_cells: real.max_cells / 2.0 }
    }

    fn order_in_space(&self) -> f64 {
        (DEGREES.of(&self.spec) + 1) as f64
    }

    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect> {
        vec![Suspect::new(
            study.has_pml && study.relative_error < PML_ERROR_FLOOR,
            "The PML sends back a little of any wave, and more of one that meets it at a slant. On coarse meshes it thins with the cells, so that reflection falls only on finer ones.",
        )]
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        run.solver.warning().into_iter().collect()
    }

    fn time_scheme(&self) -> Option<&dyn TimeScheme> {
        None
    }

    fn build(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        _: f64,
        _: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        let wavelength = wavelength(scene, &domain)?;
        if domain.is_1d() {
            return Ok(Box::new(on_a_line::LineSolver::new(scene, domain, setup, wavelength)?));
        }
        Ok(Box::new(HelmholtzSolver::new(scene, domain.triangles()?, setup, wavelength)?))
    }
}
