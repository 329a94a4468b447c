//! Poisson's equation, by finite elements.

mod conductors;
mod electrodes;
pub mod elements;
mod profile;
mod solver;

use std::rc::Rc;

use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Expression, MethodSpec, Result, Scene, WallKind, edit};

use self::solver::PoissonSolver;
use super::profile::{Homes, Profile};
use super::support::{RefusedWalls, Support};
use super::{Cost, Equation, Method, Timing};
use crate::Simulation;
use crate::audit::finer;
use crate::domain::{Domain, Polynomials};
use crate::note::Note;
use crate::solver::AnySolver;
use crate::study::{Evidence, Suspect};

pub struct Poisson {
    pub spec: MethodSpec,
}

impl Method for Poisson {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn homes(&self, _: Polarisation) -> Homes {
        Homes::at_nodes("The potential")
    }

    fn polynomials(&self) -> Option<Polynomials> {
        elements::polynomials(&self.spec)
    }

    fn equation(&self) -> Equation {
        Equation::Potential
    }

    fn support(&self) -> Support {
        let periodic = RefusedWalls {
            kinds: &[WallKind::Periodic],
            reason: "periodic walls are for waves and resonances".into(),
            instead: WallKind::Pec,
            label: "Make them conductors",
        };
        let no_walls = vec![RefusedWalls::open("a static field has no wave to absorb"), periodic];
        Support {
            no_walls,
            degrees: Some(elements::DEGREES),
            estimates: true,
            ..Support::plane_elements()
        }
    }

    fn cost(&self, is_solid: bool) -> Cost {
        elements::cost(&self.spec, 1000.0, is_solid)
    }

    fn order_in_space(&self) -> f64 {
        (elements::DEGREES.of(&self.spec) + 1) as f64
    }

    fn suspects(&self, _: &Evidence) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, simulation: &Simulation) -> Vec<Note> {
        [undriven(simulation), coarse_capacitance(simulation)].into_iter().flatten().collect()
    }

    fn timing(&self) -> Option<&dyn Timing> {
        None
    }

    fn build(&self, scene: &Scene, domain: Rc<Domain>, _: &Setup, _: f64) -> Result<AnySolver> {
        Ok(AnySolver::Potential(Box::new(PoissonSolver::new(scene, domain)?)))
    }
}

fn undriven(simulation: &Simulation) -> Option<Note> {
    let text =
        "The potential is zero everywhere, as there is no charge and every conductor is at 0 V.";
    let is_idle = simulation.start_peak() == 0.0 && simulation.scene().charge.is_none();
    is_idle.then(|| {
        Note::new(text).offer("Add a uniform charge", [edit!(charge = Expression::Number(1.0))])
    })
}

/// With an exact solution, the error says as much.
fn coarse_capacitance(simulation: &Simulation) -> Option<Note> {
    let capacitance = simulation.capacitance()?.value()?;
    let share = capacitance.uncertainty / capacitance.value;
    if share < 0.05 || simulation.problem().exact.is_some() {
        return None;
    }
    // On the true domain, finite elements always store too much energy.
    let way = if simulation.domain().has_chords { "out" } else { "too high," };
    let text = format!("On this mesh the capacitance is {way} by several percent or more.");
    let fix = finer(simulation.scene(), simulation.domain(), (0.0125 / share).max(0.1));
    Some(Note::new(text).about("mesh.h").offer_all(fix))
}
