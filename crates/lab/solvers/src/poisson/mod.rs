//! Poisson's equation, by Lagrange finite elements. See Silvester and Ferrari, *Finite Elements for
//! Electrical Engineers*.

mod conductors;
mod coupled_pair;
mod electrodes;
mod on_a_line;
mod profile;
mod solver;

use std::rc::Rc;

use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_model::{Note, Reading};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{BoundaryKind, Dimension, Expression, MethodSpec, Result, Scene, edit};

use self::solver::PoissonSolver;
use crate::cost::Cost;
use crate::elements;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::results::Capacitance;
use crate::solver::{Capabilities, Solver};
use crate::support::{Support, UnsupportedBoundaries};

/// A capacitance is noted as inaccurate from this estimated relative error. The fix aims for a
/// quarter of it.
const MAX_CAPACITANCE_ERROR: f64 = 0.05;

pub struct Poisson {
    pub spec: MethodSpec,
}

impl Method for Poisson {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, _: Polarisation) -> DofLocations {
        DofLocations::at_nodes("The potential")
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec)
    }

    fn equation(&self) -> Equation {
        Equation::Potential
    }

    fn support(&self) -> Support {
        let periodic = UnsupportedBoundaries {
            kinds: &[BoundaryKind::Periodic],
            reason: "periodic walls are for waves and resonances".into(),
            instead: BoundaryKind::Pmc,
            label: "Make them insulating",
        };
        let unsupported_boundaries =
            vec![UnsupportedBoundaries::open("a static field has no wave to absorb"), periodic];
        Support {
            unsupported_boundaries,
            degrees: Some(elements::DEGREES),
            ..Support::finite_elements_2d()
        }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["curved"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { electrostatics: true, error_estimate: true, ..Capabilities::default() }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        elements::cost(&self.spec, 1000.0, dimension)
    }

    fn order_in_space(&self) -> f64 {
        (elements::DEGREES.of(&self.spec) + 1) as f64
    }

    fn suspects(&self, _: &StudyFacts) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        [undriven(run), coarse_capacitance(run)].into_iter().flatten().collect()
    }

    fn time_scheme(&self) -> Option<&dyn TimeScheme> {
        None
    }

    fn build(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        _: &Setup,
        _: f64,
        _: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        if domain.is_1d() {
            return Ok(Box::new(on_a_line::LineSolver::new(scene, domain)?));
        }
        Ok(Box::new(PoissonSolver::new(scene, domain.triangles()?)?))
    }
}

fn undriven(run: &RunFacts) -> Option<Note> {
    let text =
        "The potential is zero everywhere, as there is no charge and every conductor is at 0 V.";
    let is_idle = run.start_peak == 0.0 && run.scene.charge.is_none();
    is_idle.then(|| {
        Note::new(text).suggest("Add a uniform charge", [edit!(charge = Expression::Number(1.0))])
    })
}

/// Notes a capacitance that the mesh leaves inaccurate, unless there is an exact solution whose
/// error says as much.
fn coarse_capacitance(run: &RunFacts) -> Option<Note> {
    let solver = run.solver.as_electrostatics()?;
    let share_of = |capacitance: Capacitance| capacitance.uncertainty / capacitance.value;
    let single = solver.capacitance().and_then(Reading::value).map(share_of);
    let matrix = solver.capacitances().and_then(Reading::value);
    let diagonal =
        matrix.iter().flat_map(|matrix| matrix.rows.iter().enumerate().map(|(k, row)| row[k]));
    let share = diagonal.map(share_of).chain(single).reduce(f64::max)?;
    if share < MAX_CAPACITANCE_ERROR || run.problem.exact.is_some() {
        return None;
    }
    // On the true domain, finite elements always store too much energy.
    let way = if run.domain.has_chords { "out" } else { "too high," };
    let text = match matrix {
        None => format!("On this mesh the capacitance is {way} by several percent or more."),
        Some(_) => format!(
            "On this mesh a self-capacitance is {way} by several percent or more, and the mutual ones may be further out."
        ),
    };
    let fix = run.finer((MAX_CAPACITANCE_ERROR / 4.0 / share).max(0.1));
    Some(Note::new(text).about("mesh.h").suggest_all(fix))
}
