//! The method of moments for statics: the charge on conductors in free space.

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{BoundaryKind, Dimension, Edit, LabError, MethodSpec, Result, Scene, edit};

use super::statics::StaticSolver;
use super::{orders, profile, shared, statics_notes};
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{BoundaryOrders, Method, TimeScheme};
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Support, UnsupportedBoundaries, to_finite_elements};

pub struct StaticMoments {
    pub spec: MethodSpec,
}

impl Method for StaticMoments {
    fn profile(&self) -> Profile {
        profile::of_statics()
    }

    fn dof_locations(&self, _: Polarisation) -> DofLocations {
        DofLocations::default()
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Potential
    }

    fn support(&self) -> Support {
        let mut support = shared::support(&self.spec, true);
        support.unsupported_boundaries.push(UnsupportedBoundaries {
            kinds: &[BoundaryKind::Pmc],
            reason: "in statics the method of moments takes conductors in free space, and no insulating wall".into(),
            instead: BoundaryKind::Pml,
            label: "Open them",
        });
        support
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["testing"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { electrostatics: true, moments: true, ..Capabilities::default() }
    }

    fn check_problem(&self, scene: &Scene) -> Result<()> {
        let in_free_space = |key: &str, what: &str, removal: Edit| {
            let message = format!(
                "in statics the method of moments takes conductors in free space, and no {what}"
            );
            Err(LabError::new(key, message)
                .suggest_all([to_finite_elements(true)])
                .suggest("Leave it out", [removal]))
        };
        if let Some(k) = scene.regions.iter().position(|region| region.epsilon != 1.0) {
            in_free_space(&format!("regions.{k}"), "dielectric", edit!(regions = Vec::new()))
        } else if !scene.regions.is_empty() {
            in_free_space("regions", "regions", edit!(regions = Vec::new()))
        } else if scene.charge.is_some() {
            in_free_space("charge", "space charge", edit!(charge = None))
        } else {
            Ok(())
        }
    }

    fn cost(&self, _: Dimension) -> Cost {
        shared::COST
    }

    fn order_in_space(&self) -> f64 {
        2.0
    }

    fn orders_on_boundary(&self, _: &Scene, domain: &Domain) -> Option<BoundaryOrders> {
        Some(orders::of_statics(&self.spec, domain.boundary.as_ref()?))
    }

    fn suspects(&self, _: &StudyFacts) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        statics_notes::notes(run)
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
        progress: &mut dyn FnMut(f64),
    ) -> Result<Box<dyn Solver>> {
        Ok(Box::new(StaticSolver::new(scene, domain, progress)?))
    }
}
