//! The method of moments: for waves, on scatterers in 2D and thin wires in 3D; and for statics. See
//! Harrington, *Field Computation by Moment Methods*.

mod antenna;
mod antenna_notes;
mod charges;
mod conductors;
mod inspect;
mod orders;
mod profile;
mod scatterer;
mod scatterer_notes;
mod shared;
mod statics;
mod statics_method;
mod statics_notes;

use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::Domain;
use curlscope_model::requirements::{Equation, Polynomials};
use curlscope_physics::{Polarisation, Setup};
use curlscope_scene::{Dimension, Edit, LabError, MethodSpec, Result, Scene, Source, edit};

use self::antenna::AntennaSolver;
use self::scatterer::ScattererSolver;
pub use self::statics_method::StaticMoments;
use crate::cost::Cost;
use crate::facts::{RunFacts, StudyFacts, Suspect};
use crate::method::{BoundaryOrders, Method, TimeScheme};
use crate::one_frequency::wavelength;
use crate::profile::{DofLocations, Profile};
use crate::solver::{Capabilities, Solver};
use crate::support::{Support, to_finite_elements, to_finite_volumes};

pub struct Moments {
    pub spec: MethodSpec,
}

/// Refuses what has no place beside wires.
fn check_antenna(scene: &Scene) -> Result<()> {
    let stray = [
        (scene.domain.is_some(), "a domain", edit!(domain = None)),
        (!scene.regions.is_empty(), "regions", edit!(regions = Vec::new())),
        (!scene.sheets.is_empty(), "sheets", edit!(sheets = Vec::new())),
        (!scene.probes.is_empty(), "probes", edit!(probes = Vec::new())),
    ];
    if let Some((_, what, removal)) = stray.into_iter().find(|(is_there, ..)| *is_there) {
        let message = format!(
            "wires stand alone in free space, or over the ground, so the scene cannot have {what} too"
        );
        return Err(LabError::new(removal.path(), message).suggest("Leave it out", [removal]));
    }
    match scene.sources.iter().position(|source| !matches!(source, Source::Voltage { .. })) {
        Some(k) => Err(LabError::new(
            format!("sources.{k}"),
            "a wire is driven by a source of kind \"voltage\", and by no other",
        )
        .suggest("Remove the source", [Edit::without_source(scene, k)])),
        None => Ok(()),
    }
}

fn check_scatterer(scene: &Scene) -> Result<()> {
    let port = scene.sources.iter().position(|source| matches!(source, Source::GuideMode { .. }));
    if scene.dimension() == Some(Dimension::Three) {
        let message = "in three dimensions the method of moments solves `wires`, which need no domain, and no solid bodies";
        Err(LabError::new("method.name", message).suggest_all([to_finite_volumes()]))
    } else if let Some(k) = port {
        let message = "a port feeds a guide that goes on for ever, and the method of moments takes finite bodies in open space";
        Err(LabError::new(format!("sources.{k}"), message).suggest_all([to_finite_elements(false)]))
    } else {
        Ok(())
    }
}

impl Method for Moments {
    fn profile(&self) -> Profile {
        profile::of_waves()
    }

    fn dof_locations(&self, _: Polarisation) -> DofLocations {
        DofLocations::default()
    }

    fn polynomials(&self) -> Option<Polynomials> {
        None
    }

    fn equation(&self) -> Equation {
        Equation::Waves
    }

    fn support(&self) -> Support {
        shared::support(&self.spec, false)
    }

    fn settings_used(&self) -> Vec<&'static str> {
        vec!["equation", "testing"]
    }

    fn capabilities(&self) -> Capabilities {
        Capabilities { phasors: true, moments: true, ..Capabilities::default() }
    }

    fn check_problem(&self, scene: &Scene) -> Result<()> {
        if scene.has_wires() { check_antenna(scene) } else { check_scatterer(scene) }
    }

    fn cost(&self, _: Dimension) -> Cost {
        shared::COST
    }

    fn order_in_space(&self) -> f64 {
        2.0
    }

    fn orders_on_boundary(&self, scene: &Scene, domain: &Domain) -> Option<BoundaryOrders> {
        Some(orders::of_waves(scene, domain.boundary.as_ref()?))
    }

    fn suspects(&self, _: &StudyFacts) -> Vec<Suspect> {
        Vec::new()
    }

    fn notes(&self, run: &RunFacts) -> Vec<Note> {
        if run.scene.has_wires() { antenna_notes::notes(run) } else { scatterer_notes::notes(run) }
    }

    fn note_on_band(&self, domain: &Domain) -> Option<Note> {
        scatterer_notes::on_band(&self.spec, domain)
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
        if scene.has_wires() {
            antenna::check_fed(scene, &domain)?;
        }
        let wavelength = wavelength(scene, &domain)?;
        Ok(if scene.has_wires() {
            Box::new(AntennaSolver::new(scene, domain, wavelength, progress)?)
        } else {
            Box::new(ScattererSolver::new(scene, domain, wavelength, progress)?)
        })
    }
}
