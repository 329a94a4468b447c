//! One worker's share of the simulations on screen, kept in step with the scene with as little rework as it allows.

use std::rc::Rc;

use curlscope_diagnostics::{CheckedSimulation, checked_domain};
use curlscope_model::domain::Resources;
use curlscope_scene::{LabError, MethodSpec, Result, Scene, View};
use curlscope_simulation::Restyling;
use curlscope_solvers as solvers;
use curlscope_solvers::share_domain;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::coordinates::DrawnCoordinates;
use crate::describe::{Description, describe};
use crate::frame::{self, Frame, FrameRequest};
use crate::rounds::Rounds;
use crate::surface::Surface;

#[derive(Serialize, JsonSchema)]
pub struct Loaded {
    /// The scene that is now running, as resolved.
    pub scene: Scene,
    pub panes: Vec<Description>,
    /// Whether time went back to zero.
    pub restarted: bool,
    #[serde(flatten)]
    pub drawn: Drawn,
}

/// Drawn coordinates are (p - centre) / scale. Every pane takes those of the first.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Drawn {
    pub centre: [f64; 3],
    pub scale: f64,
}

impl From<Drawn> for DrawnCoordinates {
    fn from(Drawn { centre, scale }: Drawn) -> Self {
        Self { centre: centre.into(), scale }
    }
}

#[derive(Serialize, JsonSchema)]
pub struct Prepared {
    /// Whether time must go back to zero.
    pub restarts: bool,
    /// The drawn coordinates that fit the first of this worker's panes.
    pub drawn: Drawn,
}

/// A scene that has been accepted here, and waits for the other workers to accept it too.
struct Pending {
    scene: Scene,
    numbers: Vec<usize>,
    updates: Vec<Update>,
    restarts: bool,
    /// Whether the page may have lost its drawings.
    redraws: bool,
}

#[derive(Default)]
pub struct Panes {
    pub simulations: Vec<CheckedSimulation>,
    /// For each simulation, the index of its pane in the scene.
    numbers: Vec<usize>,
    drawn: Drawn,
    pending: Option<Pending>,
    /// What is kept of each pane's drawn triangles.
    surfaces: Vec<Option<Surface>>,
    rounds: Vec<Rounds>,
    /// The scene that the simulations were loaded from.
    scene: Option<Scene>,
}

enum Update {
    Replace(Box<CheckedSimulation>),
    Restyle(Box<Restyling>),
}

/// The scene without what only affects how it is shown or measured.
fn without_presentation(scene: &Scene) -> Scene {
    // An adapted mesh is made for the resonance on show.
    let resonance = if scene.mesh.adapt.is_some() { scene.view.resonance } else { 1 };
    Scene {
        title: String::new(),
        description: String::new(),
        // The unit turns a load's henries and farads into ohms.
        unit: scene.unit.filter(|_| !scene.loads.is_empty()),
        probes: Vec::new(),
        view: View { resonance, ..View::default() },
        ..solvers::as_solved(scene)
    }
}

fn is_same_problem(a: &Scene, b: &Scene) -> bool {
    let problem = |scene: &Scene| Scene {
        method: MethodSpec { name: scene.method.name, ..MethodSpec::default() },
        ..without_presentation(scene)
    };
    problem(a) == problem(b)
}

impl Panes {
    pub fn get(&mut self, pane: usize) -> Result<&mut CheckedSimulation> {
        match self.numbers.iter().position(|&number| number == pane) {
            Some(place) => Ok(&mut self.simulations[place]),
            None => Err(LabError::bug("there is no such pane")),
        }
    }

    /// A pane and one of its cells. A question may have been put before the mesh changed, so a cell past
    /// the end stands for the last.
    pub fn get_with_cell(
        &mut self,
        pane: usize,
        cell: usize,
    ) -> Result<(&mut CheckedSimulation, usize)> {
        let simulation = self.get(pane)?;
        let last = simulation.domain().cells.count() - 1;
        Ok((simulation, cell.min(last)))
    }

    /// Sets up these panes of a scene, ready for [`Self::commit`]. The running simulations are not disturbed.
    pub fn prepare(
        &mut self,
        scene: Scene,
        restart: bool,
        numbers: Vec<usize>,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Prepared> {
        self.pending = None;
        let scenes = scene.panes();
        if numbers.is_empty() || numbers.iter().any(|&pane| pane >= scenes.len()) {
            return Err(LabError::bug("there is no such pane"));
        }
        let carried_on =
            if restart || numbers != self.numbers { None } else { self.carry_on(&scenes)? };
        let restarts = carried_on.is_none();
        let updates = match carried_on {
            Some(updates) => updates,
            None => self.start_again(&scenes, &numbers, progress)?,
        };
        let first = match &updates[0] {
            Update::Replace(new) => new.domain(),
            Update::Restyle(_) => self.simulations[0].domain(),
        };
        let DrawnCoordinates { centre, scale } = DrawnCoordinates::around(first);
        self.pending = Some(Pending { scene, numbers, updates, restarts, redraws: restart });
        Ok(Prepared { restarts, drawn: Drawn { centre: centre.into(), scale } })
    }

    pub fn commit(&mut self, drawn: Drawn) -> Result<Loaded> {
        let Some(Pending { scene, numbers, updates, restarts: restarted, redraws }) =
            self.pending.take()
        else {
            return Err(LabError::bug("no scene has been prepared"));
        };
        let scenes = scene.panes();
        let redraws = redraws || drawn != self.drawn;
        let mut old = std::mem::take(&mut self.simulations).into_iter();
        let mut need_drawing = Vec::new();
        for (update, scene) in updates.into_iter().zip(numbers.iter().map(|&pane| &scenes[pane])) {
            let before = old.next();
            let drawn_on = before
                .as_ref()
                // Marked cells are part of the drawing, and so are a contour's current and an antenna's pattern.
                .filter(|before| {
                    !restarted || (before.round().is_none() && before.domain().boundary.is_none())
                })
                .filter(|before| !redraws && Surface::is_same(&before.scene().view, &scene.view))
                .map(|before| before.domain().clone());
            let simulation = match update {
                Update::Replace(new) => *new,
                Update::Restyle(restyling) => {
                    let mut kept = before.expect("only a running pane is restyled");
                    kept.restyle(*restyling);
                    kept
                }
            };
            need_drawing
                .push(!drawn_on.is_some_and(|domain| Rc::ptr_eq(&domain, simulation.domain())));
            self.simulations.push(simulation);
        }

        if restarted {
            self.rounds = self.simulations.iter().map(|_| Rounds::default()).collect();
        }
        self.scene = Some(scene.clone());
        self.numbers = numbers;
        self.drawn = drawn;
        Ok(self.described(scene, &need_drawing, restarted))
    }

    pub fn refine(&mut self) -> Result<Loaded> {
        let Some(scene) = self.scene.clone() else {
            return Err(LabError::bug("no scene is loaded"));
        };
        let mut need_drawing = Vec::new();
        for (&k, simulation) in self.numbers.iter().zip(&mut self.simulations) {
            need_drawing.push(simulation.round().is_some_and(|round| round.stop.is_none()));
            simulation.refine().map_err(|error| in_pane(k, error))?;
        }
        Ok(self.described(scene, &need_drawing, false))
    }

    fn described(&mut self, scene: Scene, need_drawing: &[bool], restarted: bool) -> Loaded {
        let coordinates = self.drawn.into();
        self.surfaces.resize_with(self.simulations.len(), || None);
        let mut panes = Vec::new();
        for (k, simulation) in self.simulations.iter_mut().enumerate() {
            let surface = need_drawing[k].then(|| Surface::new(simulation, coordinates));
            let adapting = self.rounds[k].follow(simulation);
            panes.push(Description {
                adapting,
                ..describe(simulation, surface.as_ref(), coordinates)
            });
            if let Some(surface) = surface {
                self.surfaces[k] = Some(surface.kept(simulation.domain().is_3d()));
            }
        }
        Loaded { scene, panes, restarted, drawn: self.drawn }
    }

    /// The updates that let each pane continue from its present time. The panes share a clock, so this is
    /// `None` if any must restart.
    fn carry_on(&mut self, scenes: &[Scene]) -> Result<Option<Vec<Update>>> {
        let old = &self.simulations;
        let is_same_run = |(old, new): (&CheckedSimulation, &Scene)| {
            is_same_problem(old.scene(), new) && share_domain(old.scene(), new)
        };
        let before = self.scene.as_ref().map_or(Vec::new(), Scene::panes);
        let held = self.numbers.iter().map(|&pane| &scenes[pane]);
        if before.len() != scenes.len() || !old.iter().zip(held).all(is_same_run) {
            return Ok(None);
        }
        let is_changed: Vec<_> = before
            .iter()
            .zip(scenes)
            .map(|(old, new)| without_presentation(old) != without_presentation(new))
            .collect();
        let cannot_go_on =
            |old: &CheckedSimulation| old.blow_up().is_some() || !old.is_time_domain();
        if is_changed.contains(&true) && old.iter().any(cannot_go_on) {
            return Ok(None);
        }

        let mut updates = Vec::new();
        for (&k, old) in self.numbers.iter().zip(&mut self.simulations) {
            if !is_changed[k] {
                updates.push(Update::Restyle(Box::new(old.restyling(&scenes[k])?)));
                continue;
            }
            let mut new = CheckedSimulation::on(&scenes[k], old.domain().clone())
                .map_err(|error| in_pane(k, error))?;
            if !new.continue_from(old) {
                return Ok(None);
            }
            updates.push(Update::Replace(Box::new(new)));
        }
        Ok(Some(updates))
    }

    /// New simulations at time 0. A mesh that another pane has, or had, is reused.
    fn start_again(
        &self,
        scenes: &[Scene],
        numbers: &[usize],
        progress: &mut dyn FnMut(f64),
    ) -> Result<Vec<Update>> {
        let mut new: Vec<CheckedSimulation> = Vec::new();
        for &k in numbers {
            let scene = &scenes[k];
            let mut others = self.simulations.iter().chain(&new);
            let is_shared = |other: &&CheckedSimulation| {
                other.domain().round == 0 && share_domain(other.scene(), scene)
            };
            let domain = match others.find(is_shared) {
                Some(other) => Ok(other.domain().clone()),
                None => checked_domain(scene, &Resources::default()).map(Rc::new),
            };
            let on_share =
                &mut |share: f64| progress((new.len() as f64 + share) / numbers.len() as f64);
            let built =
                domain.and_then(|domain| CheckedSimulation::with_progress(scene, domain, on_share));
            new.push(built.map_err(|error| in_pane(k, error))?);
        }
        Ok(new.into_iter().map(|simulation| Update::Replace(Box::new(simulation))).collect())
    }

    pub fn frame(&mut self, request: &FrameRequest) -> Frame {
        frame::frame(
            &mut self.simulations,
            &self.numbers,
            &self.surfaces,
            self.drawn.into(),
            request,
        )
    }
}

/// Points an error, and its fixes, at a further pane's own settings.
fn in_pane(pane: usize, mut error: LabError) -> LabError {
    if pane == 0 {
        return error;
    }
    error.message = format!("in pane {}, {}", pane + 1, error.message);
    for fix in &mut error.fixes {
        fix.pane = Some(pane);
    }
    error
}
