//! Setting a scene up with its diagnostics.

use std::cell::OnceCell;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

use curlscope_model::Note;
use curlscope_model::domain::{Domain, Resources};
use curlscope_scene::{Result, Scene};
use curlscope_simulation::{Restyling, Simulation};
use curlscope_solvers::{build_domain, check_scene};

use crate::fixes::{set_up_checking_units, with_verified_fixes};

/// Meshes a scene that its method supports. An error has only fixes that have been verified.
pub fn checked_domain(scene: &Scene, resources: &Resources) -> Result<Domain> {
    check_scene(scene)
        .and_then(|()| build_domain(scene, resources))
        .map_err(|error| with_verified_fixes(scene, resources, error))
}

/// A [`Simulation`], to which it dereferences, with the notes and warnings on its scene. Every fix that these
/// and its errors suggest has been verified.
pub struct CheckedSimulation {
    simulation: Simulation,
    /// Verifying fixes is slow, so the notes are found when they are first asked for.
    notes: OnceCell<Vec<Note>>,
}

impl CheckedSimulation {
    /// Sets a scene up, with its mesh adapted as far as it asks.
    pub fn new(scene: &Scene, resources: &Resources) -> Result<Self> {
        let mut simulation = Self::unadapted(scene, resources)?;
        while simulation.refine()? {}
        Ok(simulation)
    }

    /// Sets a scene up on the mesh that any adapting starts from.
    pub fn unadapted(scene: &Scene, resources: &Resources) -> Result<Self> {
        Self::on(scene, Rc::new(checked_domain(scene, resources)?))
    }

    /// Sets a scene up on a domain that was made for it, or for a scene with which it can share one.
    pub fn on(scene: &Scene, domain: Rc<Domain>) -> Result<Self> {
        Self::with_progress(scene, domain, &mut |_| {})
    }

    /// As [`Self::on`]. `progress` is told how much of a long solve is done, from 0 to 1.
    pub fn with_progress(
        scene: &Scene,
        domain: Rc<Domain>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self> {
        let simulation = set_up_checking_units(scene, domain.clone(), progress)
            .map_err(|error| with_verified_fixes(scene, &domain.resources, error))?;
        Ok(Self { simulation, notes: OnceCell::new() })
    }

    /// What should be known before the run, with the warnings first.
    pub fn notes(&self) -> &[Note] {
        self.notes.get_or_init(|| crate::notes::notes(&self.simulation))
    }

    /// Goes on to the next round of adapting. False if adapting has ended, or the scene asks for none.
    pub fn refine(&mut self) -> Result<bool> {
        if self.round().is_some_and(|round| round.stop.is_none()) {
            self.notes.take();
        }
        curlscope_simulation::refine(&mut self.simulation)
            .map_err(|error| with_verified_fixes(self.scene(), &self.domain().resources, error))
    }

    /// See [`Simulation::restyle`]. Of what that changes, only the probes and the unit bear on the notes.
    pub fn restyle(&mut self, restyling: Restyling) {
        let (probes, unit) = (self.scene().probes.clone(), self.scene().unit);
        self.simulation.restyle(restyling);
        if probes != self.scene().probes || unit != self.scene().unit {
            self.notes.take();
        }
    }
}

impl Deref for CheckedSimulation {
    type Target = Simulation;

    fn deref(&self) -> &Simulation {
        &self.simulation
    }
}

impl DerefMut for CheckedSimulation {
    fn deref_mut(&mut self) -> &mut Simulation {
        &mut self.simulation
    }
}
