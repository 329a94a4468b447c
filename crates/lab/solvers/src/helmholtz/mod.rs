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
use curlscope_scene::{
    Axis, Dimension, Edit, LabError, MethodSpec, Point, Result, Scene, SignalSpec, Source,
    SourceEdit, edit, rounded,
};

pub use self::junction::Junction;
use self::solver::HelmholtzSolver;
use crate::cost::Cost;
use crate::degrees::Degrees;
use crate::elements;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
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

/// The one wavelength of a scene's sources.
fn wavelength(scene: &Scene, domain: &Domain) -> Result<f64> {
    if let Some(k) =
        scene.sources.iter().position(|source| matches!(source, Source::Current { .. }))
    {
        let message = "a current that is given by formulas has no one frequency to solve at";
        return Err(LabError::new(format!("sources.{k}"), message)
            .suggest("Remove the source", [Edit::without_source(scene, k)]));
    }
    let signals = || scene.active_sources().filter_map(Source::signal);
    let Some(first) = signals().chain(scene.sources.iter().filter_map(Source::signal)).next()
    else {
        let [low, high] = domain.bounds;
        let inside = domain.cells.centre(domain.nearest(low.lerp(&high, 0.38)));
        let source = Source::Point {
            at: Point(
                inside.iter().take(domain.dimension().axes()).map(|&x| rounded(x, 4)).collect(),
            ),
            axis: Axis::Z,
            signal: SignalSpec::continuous(rounded(0.43 * domain.size(), 2)),
        };
        let message =
            "at one frequency, a field needs a source to drive it: a point, a plane wave or a port";
        return Err(LabError::new("sources", message).suggest(
            "Add a point source",
            [
                edit!(sources = vec![source]),
                edit!(mode = None),
                edit!(initial = None),
                edit!(exact = None),
            ],
        ));
    };
    if let Some(other) = signals().find(|signal| !signal.is_in_tune_with(&first)) {
        let [first_tone, other_tone] =
            [first, other].map(|signal| scene.describe_wavelength(signal.wavelength));
        let message = format!(
            "this method solves at one frequency, but one source has {first_tone} and another has {other_tone}"
        );
        let alike = (0..scene.sources.len())
            .map(|k| Edit::source(k, SourceEdit::Wavelength(first.wavelength)));
        return Err(
            LabError::new("sources", message).suggest(format!("Give them all {first_tone}"), alike)
        );
    }
    Ok(first.wavelength)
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
    ) -> Result<Box<dyn Solver>> {
        let wavelength = wavelength(scene, &domain)?;
        if domain.is_1d() {
            return Ok(Box::new(on_a_line::LineSolver::new(scene, domain, setup, wavelength)?));
        }
        Ok(Box::new(HelmholtzSolver::new(scene, domain.triangles()?, setup, wavelength)?))
    }
}
