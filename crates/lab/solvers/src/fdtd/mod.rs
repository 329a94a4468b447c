//! Yee's finite differences in the time domain (FDTD), on a uniform grid: the adapter for `curlscope_fdtd`. See
//! Taflove and Hagness, *Computational Electrodynamics* (3rd edition, 2005).

mod cell;
mod profile;
mod solver;

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Dimension, Distortion, Fix, MethodSpec, Result, Scene, edit};
use nalgebra::Vector2;

use self::solver::YeeSolver;
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Family, Support};
use crate::update::{Recurrence, UpdateOperator};
use crate::working::TimeLine;

pub struct FiniteDifferences {
    pub spec: MethodSpec,
}

impl Method for FiniteDifferences {
    fn profile(&self) -> Profile {
        profile::profile()
    }

    fn dof_locations(&self, polarisation: Polarisation) -> DofLocations {
        match polarisation {
            Polarisation::Tm => {
                DofLocations { nodes: Some("Ez"), across: Some("H"), ..DofLocations::default() }
            }
            Polarisation::Te => {
                DofLocations { along: Some("E"), cells: Some("Hz"), ..DofLocations::default() }
            }
        }
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        let all = Support::simplices();
        Support {
            cells: Family::UniformGrid,
            courant_by_spacing: all.dimensions,
            averages_materials: self.spec.averaging,
            ..all
        }
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["courant", "dt", "averaging", "pml"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { time_stepping: true, ..Capabilities::default() }
    }

    fn cost(&self, dimension: Dimension) -> Cost {
        Cost {
            per_cell: if dimension == Dimension::Three { 0.6 } else { 0.5 },
            max_cells: 2_000_000.0,
        }
    }

    fn order_in_space(&self) -> f64 {
        2.0
    }

    fn suspects(&self, study: &StudyFacts) -> Vec<Suspect> {
        let scene = study.scene;
        let is_crossed =
            scene.dimension() == Some(Dimension::Three) || scene.polarisation == Polarisation::Te;
        vec![
            Suspect::new(
                !self.spec.averaging && study.has_met_interface && !study.has_staircased_interface,
                "Without averaging, a sample on an interface takes one side's material. That moves the interface by half a cell, which is of first order.",
            )
            .confirmed_by(edit!(method.averaging = true)),
            Suspect::new(
                self.spec.averaging && study.has_met_interface && is_crossed,
                "E jumps across an interface. Where that is slanted to the grid, or has a corner, no mean over a cell gives second order.",
            ),
        ]
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        [distortion(run), scattered_probe(run)].into_iter().flatten().collect()
    }

    fn time_scheme(&self) -> Option<&dyn TimeScheme> {
        Some(self)
    }

    fn build(
        &self,
        scene: &Scene,
        domain: Rc<Domain>,
        setup: &Setup,
        dt: f64,
        _: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        Ok(Box::new(YeeSolver::new(scene, domain.rectilinear()?, setup, dt)?))
    }
}

impl TimeScheme for FiniteDifferences {
    fn order_in_time(&self) -> f64 {
        2.0
    }

    fn suspects_in_time(&self) -> Vec<Suspect> {
        Vec::new()
    }

    fn unconditional_instability(&self) -> Option<Note> {
        None
    }

    fn unconditionally_stable(&self) -> Option<Fix> {
        None
    }

    fn carrier(&self) -> f64 {
        0.0
    }

    fn has_explicit_pml(&self) -> bool {
        false
    }

    fn update_operator(&self) -> UpdateOperator {
        UpdateOperator::ThreeLevel(Recurrence { after: 0.0, before: 0.0 })
    }

    fn time_line(&self, _: Polarisation) -> TimeLine {
        let mut line = TimeLine::default();
        let [e, h] = [line.level(0, "E", 0.0), line.level(1, "H", -0.5)];
        line.stage("Update H", "H^{n+½} = H^{n−½} − (Δt/μ) ∇×E^{n}");
        let next_h = line.level(1, "H", 0.5);
        line.arrow(h, next_h, "");
        line.rate(e, next_h, 1.0);
        line.stage("Update E", "E^{n+1} = E^{n} + (Δt/ε) ∇×H^{n+½}");
        let next_e = line.level(0, "E", 1.0);
        line.arrow(e, next_e, "");
        line.rate(next_h, next_e, 1.0);
        line
    }

    fn dof_positions(&self, domain: &Rc<Domain>) -> Result<Vec<Vector2<f64>>> {
        Ok(domain.cells.nodes().iter().map(|node| node.xy()).collect())
    }
}

fn distortion(run: &RunFacts) -> Option<Note> {
    let is_asked = run.scene.mesh.distortion.is_some_and(|shape| shape != Distortion::None);
    let text = "FDTD's grid is uniform, and is not distorted. Mimetic differences are Yee's scheme on a distorted grid.";
    is_asked.then(|| {
        Note::new(text)
            .about("mesh.distortion")
            .suggest("Leave it out", [edit!(mesh.distortion = None)])
    })
}

fn scattered_probe(run: &RunFacts) -> Option<Note> {
    let region = run.problem.setup.total_field.as_ref()?;
    let k = run
        .scene
        .probes
        .iter()
        .position(|probe| !region.contains(run.domain.flattened(probe.position())))?;
    Some(
        Note::new(format!(
            "Probe {} is outside the total-field region, so it reads the scattered field alone.",
            k + 1
        ))
        .about(format!("probes.{k}")),
    )
}
