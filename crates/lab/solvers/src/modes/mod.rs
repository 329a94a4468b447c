//! A cavity's resonances, as the eigenvalues of finite elements or of mimetic differences.

mod on_a_line;
mod profile;
mod solver;
mod space;
mod tracking;

use std::f64::consts::TAU;
use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Basis, Dimension, Fix, LabError, MeshKind, MethodSpec, Result, Scene, edit};

use self::solver::ModeSolver;
use super::mimetic;
use crate::cost::Cost;
use crate::degrees::Degrees;
use crate::elements;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Family, Support, UnsupportedBoundaries, no_resonances_on_tetrahedra};

/// Under this many DOFs a wavelength, the dispersion error (k h)² / 24 of a wavenumber is over 6%.
const MIN_DOFS_PER_WAVELENGTH: f64 = 5.0;

pub struct Modes {
    pub spec: MethodSpec,
}

impl Modes {
    fn degrees(&self) -> Degrees {
        match self.spec.basis {
            Basis::Scalar => elements::DEGREES,
            _ => Degrees { max: 1, owner: "any basis but the scalar one", ..elements::DEGREES },
        }
    }
}

impl Method for Modes {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        let in_plane = match polarisation {
            Polarisation::Tm => "H",
            Polarisation::Te => "E",
        };
        match self.spec.basis {
            Basis::Scalar => DofLocations::scalar_at_nodes(polarisation),
            Basis::Edge => DofLocations { along: Some(in_plane), ..DofLocations::default() },
            Basis::VectorNodal => DofLocations::at_nodes(in_plane),
            Basis::Mimetic => mimetic::dof_locations(polarisation),
        }
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec).filter(|_| self.spec.basis == Basis::Scalar)
    }

    fn equation(&self) -> Equation {
        Equation::Resonances
    }

    fn support(&self) -> Support {
        let on_tetrahedra = no_resonances_on_tetrahedra();
        let error_in_3d =
            LabError::new("method.basis", "in three dimensions, resonances need the mimetic basis")
                .suggest(
                    "Use the mimetic basis",
                    [edit!(method.basis = Basis::Mimetic), edit!(mesh.kind = MeshKind::Grid)],
                );
        let is_mimetic = self.spec.basis == Basis::Mimetic;
        let support = Support {
            cells: if is_mimetic {
                Family::GridOrTriangles { on_tetrahedra }
            } else {
                Family::Simplices
            },
            to_staircase: Fix::new(
                "Use the mimetic basis on a staircase",
                [edit!(mesh.kind = MeshKind::Staircase), edit!(method.basis = Basis::Mimetic)],
            ),

            unsupported_boundaries: vec![UnsupportedBoundaries::open(
                "resonances need a closed cavity",
            )],
            degrees: Some(self.degrees()),

            loss_unsupported: Some("resonances are found only for lossless materials"),
            ..Support::simplices()
        };
        let error_in_1d = LabError::new(
            "method.basis",
            "in one dimension the field has one component, so the basis is the scalar one",
        )
        .suggest("Use the scalar basis", [edit!(method.basis = Basis::Scalar)]);
        let support = if self.spec.basis == Basis::Scalar {
            support
        } else {
            support.without_1d(error_in_1d)
        };
        if is_mimetic { support } else { support.without_3d(error_in_3d) }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec![
            "basis",
            "count",
            if self.spec.basis == Basis::Mimetic { "diagonal" } else { "curved" },
        ]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities {
            eigenmodes: true,
            error_estimate: self.spec.basis == Basis::Scalar,
            ..Capabilities::default()
        }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        elements::cost(
            &self.spec,
            if dimension == Dimension::Three { 30_000.0 } else { 3000.0 },
            dimension,
        )
    }

    fn order_in_space(&self) -> f64 {
        2.0 * self.degrees().of(&self.spec) as f64
    }

    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect> {
        match self.spec.basis {
            Basis::Scalar | Basis::Edge => Vec::new(),
            Basis::VectorNodal => vec![Suspect::new(
                true,
                "Vector nodal elements have false modes, so the resonance in this place of the list need not be the same one on each mesh.",
            )],
            Basis::Mimetic => vec![mimetic::diagonal_only(study)],
        }
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        [not_found(run), coarse_resonances(run)].into_iter().flatten().collect()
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
        Ok(Box::new(ModeSolver::new(scene, domain, setup, None)?))
    }
}

fn not_found(run: &RunFacts) -> Option<Note> {
    let scene = run.scene;
    let (wanted, count) = (scene.view.resonance, scene.method.count);
    let text = format!(
        "Resonance {wanted} is asked for, but only {count} are found, so the last is shown."
    );
    let more = [edit!(method.count = wanted)];
    (wanted > count)
        .then(|| Note::new(text).suggest(format!("Find {wanted}"), more).about("view.resonance"))
}

fn coarse_resonances(run: &RunFacts) -> Option<Note> {
    let resonances = &run.solver.as_eigenmodes()?.spectrum().resonances;
    let span = run.domain.max_transit_time();
    let cells = |k: usize| TAU / resonances[k].wavenumber / span;
    let first = (0..resonances.len())
        .find(|&k| cells(k) < MIN_DOFS_PER_WAVELENGTH && resonances[k].exact.is_none())?;
    let text = format!(
        "From resonance {} on, the mesh has under 5 {} a wavelength, so they may be 5% out or more.",
        first + 1,
        run.domain.resolution_unit()
    );
    let fix = run.finer(cells(resonances.len() - 1) / 8.0);
    Some(Note::warning(text).about("mesh.h").suggest_all(fix))
}
