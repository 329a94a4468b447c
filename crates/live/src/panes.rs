//! The simulations on screen, kept in step with the scene with as little rework as it allows.

use curlscope_lab::Simulation;
use curlscope_lab::domain::{Domain, Resources};
use curlscope_scene::{MethodSpec, Result, Scene, SceneError, View, refuse};
use schemars::JsonSchema;
use serde::Serialize;

use crate::describe::{Description, describe};
use crate::frame::{self, Frame, FrameRequest};
use crate::surface::{Frame3, Surface};

#[derive(Serialize, JsonSchema)]
pub struct Loaded {
    /// With its defaults filled in and its names in their one spelling.
    pub scene: Scene,
    pub panes: Vec<Description>,
    /// Whether time went back to zero.
    pub restarted: bool,
    /// Drawn coordinates are (p - centre) / scale.
    pub centre: [f64; 3],
    pub scale: f64,
}

#[derive(Default)]
pub struct Panes {
    pub simulations: Vec<Simulation>,
    /// Kept in three dimensions, where the pointer picks from them.
    surfaces: Vec<Option<Surface>>,
}

/// The scene without what only affects how it is shown or measured.
fn essence(scene: &Scene) -> Scene {
    Scene {
        title: String::new(),
        description: String::new(),
        unit: None,
        probes: Vec::new(),
        view: View::default(),
        ..scene.clone()
    }
}

fn is_same_problem(a: &Scene, b: &Scene) -> bool {
    let problem = |scene: &Scene| Scene {
        method: MethodSpec { name: scene.method.name, ..MethodSpec::default() },
        ..essence(scene)
    };
    problem(a) == problem(b)
}

impl Panes {
    pub fn get(&mut self, pane: usize) -> Result<&mut Simulation> {
        self.simulations.get_mut(pane).map_or(refuse("", "there is no such pane"), Ok)
    }

    /// On an error, the panes go on as they were.
    pub fn load(&mut self, scene: Scene, restart: bool) -> Result<Loaded> {
        let scenes = scene.panes();
        let in_pane =
            |k: usize, error: SceneError| if k == 0 { error } else { in_further_pane(k, error) };
        let old = &mut self.simulations;
        // The panes share a clock, so if one must start again, all do.
        let mut restarted = restart
            || old.len() != scenes.len()
            || old.iter().zip(&scenes).any(|(old, new)| {
                !is_same_problem(old.scene(), new) || !Domain::is_shared(old.scene(), new)
            });
        let is_changed = |k: usize| essence(old[k].scene()) != essence(&scenes[k]);
        let cannot_go_on = |old: &Simulation| old.blow_up().is_some() || !old.is_timed();
        restarted |= !restarted && (0..old.len()).any(is_changed) && old.iter().any(cannot_go_on);

        let build = |k: usize, old: &[Simulation], new: &[Option<Simulation>]| {
            let shared = old
                .iter()
                .chain(new.iter().flatten())
                .find(|other| Domain::is_shared(other.scene(), &scenes[k]));
            let built = match shared {
                Some(other) => Simulation::on(&scenes[k], other.domain().clone()),
                None => Simulation::new(&scenes[k], &Resources::default()),
            };
            built.map_err(|error| in_pane(k, error))
        };
        let mut new: Vec<Option<Simulation>> = Vec::new();
        for k in 0..scenes.len() {
            new.push(if restarted || is_changed(k) { Some(build(k, old, &new)?) } else { None });
        }
        let mut restylings = Vec::new();
        for (k, old) in old.iter_mut().enumerate().filter(|_| !restarted) {
            restylings.push(if new[k].is_none() { Some(old.restyling(&scenes[k])?) } else { None });
        }
        if !restarted {
            for (new, old) in new.iter_mut().zip(old.iter_mut()) {
                restarted |= new.as_mut().is_some_and(|new| !new.continue_from(old));
            }
            if restarted {
                new = (0..scenes.len())
                    .map(|k| build(k, old, &[]).map(Some))
                    .collect::<Result<_>>()?;
            }
        }

        let before = std::mem::take(old);
        let frame = Frame3::around(new[0].as_ref().unwrap_or_else(|| &before[0]).domain().as_ref());
        let mut before = before.into_iter();
        let mut descriptions = Vec::new();
        self.surfaces.resize_with(scenes.len(), || None);
        for (k, (new, scene)) in new.into_iter().zip(scenes).enumerate() {
            let before = before.next();
            let is_drawn = |new: &Simulation| {
                before.as_ref().is_some_and(|b| {
                    std::rc::Rc::ptr_eq(b.domain(), new.domain())
                        && Surface::is_same(&b.scene().view, &scene.view)
                })
            };
            let is_drawn = !restart && new.as_ref().or(before.as_ref()).is_some_and(is_drawn);
            let Some(mut simulation) = new.or(before) else { continue };
            if let Some(Some(restyling)) =
                restylings.get_mut(k).map(Option::take).filter(|_| !restarted)
            {
                simulation.restyle(restyling);
            }
            let surface = (!is_drawn)
                .then(|| Surface::new(simulation.domain(), &simulation.scene().view, frame));
            descriptions.push(describe(&mut simulation, surface.as_ref(), frame));
            if surface.is_some() {
                self.surfaces[k] = surface.filter(|_| simulation.domain().is_solid());
            }
            self.simulations.push(simulation);
        }
        Ok(Loaded {
            scene,
            panes: descriptions,
            restarted,
            centre: frame.centre.into(),
            scale: frame.scale,
        })
    }

    pub fn frame(&mut self, request: &FrameRequest) -> Frame {
        frame::frame(&mut self.simulations, &self.surfaces, request)
    }
}

/// Points an error, and its fixes, at a further pane's own settings.
fn in_further_pane(pane: usize, mut error: SceneError) -> SceneError {
    error.message = format!("in pane {}, {}", pane + 1, error.message);
    for fix in &mut error.fixes {
        fix.set.insert("$pane".into(), pane.into());
    }
    error
}
