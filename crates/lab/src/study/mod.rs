//! Convergence studies: one scene at several mesh sizes or time steps.

mod causes;
mod fit;
mod kept;
mod singular;
mod suggest;

use curlscope_scene::{Result, Scene, brief};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use self::causes::expected_order;
pub(crate) use self::causes::{Evidence, Suspect};
use self::fit::Fit;
use self::kept::{Kept, difference};
use crate::domain::{Domain, Resources};
use crate::methods::Equation;
use crate::note::Note;
use crate::report::{Report, Status};
use crate::{Simulation, methods};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Refine {
    H,
    Dt,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Level {
    pub h: f64,
    #[serde(flatten)]
    pub report: Report,
    /// Without an exact solution, the norm of the difference from the next level.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub difference: Option<f64>,
    /// The slope from the level before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<f64>,
    /// The time step, or h as the mesh has it.
    #[serde(skip)]
    size: f64,
    /// Of the field, or the resonance.
    #[serde(skip)]
    norm: f64,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Findings {
    pub levels: Vec<Level>,
    /// The least-squares slope.
    pub order: Option<f64>,
    pub expected_order: f64,
    /// How the errors were measured, what holds the order down, and the levels' own notes.
    pub notes: Vec<String>,
    /// The same, with which of them are warnings.
    #[serde(skip)]
    pub remarks: Vec<Note>,
}

pub struct Study {
    scene: Scene,
    resources: Resources,
    refine: Refine,
    levels: Vec<Level>,
    kept: Option<Kept>,
    causes: Vec<String>,
    /// The mean edge length of an imported mesh, before any refining.
    imported_h: Option<f64>,
}

impl Study {
    pub fn new(scene: &Scene, resources: &Resources, refine: Refine) -> Result<Self> {
        if refine == Refine::Dt && !methods::is_timed(scene) {
            return curlscope_scene::refuse(
                "method.name",
                "this method has no time step to refine",
            );
        }
        let mut scene = Scene { compare: Vec::new(), ..scene.clone() };
        scene.method.count = scene.method.count.max(scene.view.resonance);
        let halvings = 2f64.powi(scene.mesh.refine.unwrap_or(0) as i32);
        let imported_h = scene
            .mesh
            .is_file()
            .then(|| Domain::new(&scene, resources))
            .transpose()?
            .map(|d| d.h * halvings);
        Ok(Self {
            scene,
            resources: resources.clone(),
            refine,
            levels: Vec::new(),
            kept: None,
            causes: Vec::new(),
            imported_h,
        })
    }

    /// The scene at one value of h or dt. An imported mesh takes the nearest halving.
    pub fn scene_at(&self, value: f64) -> Scene {
        let mut scene = self.scene.clone();
        match (self.refine, self.imported_h) {
            (Refine::Dt, _) => scene.method.dt = Some(value),
            (Refine::H, Some(h)) => {
                scene.mesh.refine = Some((h / value).log2().round().clamp(0.0, 12.0) as u32)
            }
            (Refine::H, None) => scene.mesh.h = Some(value),
        }
        scene
    }

    /// Runs one more level, finer than the last. `progress` is told the steps done and due.
    pub fn run(&mut self, value: f64, progress: &mut dyn FnMut(u64, u64)) -> Result<()> {
        let scene = self.scene_at(value);
        let mut simulation = match &self.kept {
            Some(kept) if self.refine == Refine::Dt => Simulation::on(&scene, kept.domain.clone())?,
            _ => Simulation::new(&scene, &self.resources)?,
        };
        let total = simulation.total_steps();
        let report = simulation.finish(&mut |done| progress(done, total));
        let coarser = self.kept.take();
        let kept = Kept::of(&mut simulation);

        // Refining dt alone leaves the error in space, which would hide the error in time.
        let is_pair = self
            .levels
            .last()
            .is_some_and(|level| (level.report.status, report.status) == (Status::Ok, Status::Ok));
        if let (Some(coarser), Some(level)) = (&coarser, self.levels.last_mut())
            && (report.error.is_none() || self.refine == Refine::Dt)
            && is_pair
        {
            level.difference = difference(coarser, &kept);
        }
        let size =
            if self.refine == Refine::H { simulation.domain().fitted_h } else { simulation.dt() };
        self.levels.push(Level {
            h: simulation.domain().h,
            report,
            difference: None,
            order: None,
            size,
            norm: kept.norm(),
        });

        let fit = Fit::new(&self.levels, self.refine);
        self.causes.clear();
        if let (Some(coarse), Some(error)) = (&coarser, fit.last_error())
            && is_pair
            && fit.is_short_of(expected_order(&self.scene.method, self.refine))
        {
            let evidence = Evidence {
                finest: &simulation,
                fine: &kept,
                coarse,
                error,
                by_differences: fit.by_differences,
            };
            self.causes = evidence.causes(self.refine);
        }
        self.kept = Some(kept);
        Ok(())
    }

    pub fn findings(&self) -> Findings {
        let fit = Fit::new(&self.levels, self.refine);
        let expected_order = expected_order(&self.scene.method, self.refine);
        let mut notes: Vec<String> = Vec::new();
        if fit.by_differences {
            notes.push(match (self.refine, methods::equation(&self.scene)) {
                (Refine::Dt, _) => "Each point is the difference from the next time step on the same mesh, so the error in space cancels.",
                (_, Equation::Resonances) => "No exact value is known, so each point is the difference from the next finer mesh.",
                _ => "No exact solution is known, so each point is the difference from the next finer mesh, interpolated to second order.",
            }.into());
        }
        if self.levels.iter().any(|level| level.report.status == Status::Unstable) {
            notes.push("Levels that blew up are left out.".into());
        }
        notes.extend(fit.verdict(expected_order, self.refine, &self.causes));

        let own_notes = notes.iter().map(Note::new);
        let remarks: Vec<_> = own_notes.chain(self.level_notes()).collect();
        Findings {
            levels: fit.levels_with_orders(),
            order: fit.order(),
            expected_order,
            notes: remarks.iter().map(Note::to_string).collect(),
            remarks,
        }
    }

    /// Each of the levels' own notes once, from the finest level that has it.
    fn level_notes(&self) -> Vec<Note> {
        let gist =
            |note: &Note| note.to_string().replace(|c: char| !c.is_alphabetic() || c == 'e', "");
        let mut notes: Vec<(String, Note)> = Vec::new();
        for level in self.levels.iter().rev() {
            for note in &level.report.remarks {
                if notes.iter().any(|(known, _)| *known == gist(note)) {
                    continue;
                }
                let is_everywhere = self
                    .levels
                    .iter()
                    .all(|other| other.report.remarks.iter().any(|own| own.text == note.text));
                let size = if self.refine == Refine::H {
                    format!("h = {}", brief(level.h))
                } else {
                    format!("Δt = {}", brief(level.size))
                };
                let text = if is_everywhere {
                    note.text.clone()
                } else {
                    format!("At {size}: {}", note.text)
                };
                // The coarser levels are meant to be coarse, and a fix would be for one level alone.
                let warning = note.warning
                    && self.levels.last().is_some_and(|finest| std::ptr::eq(finest, level));
                notes.push((
                    gist(note),
                    Note { text, warning, key: note.key.clone(), fixes: Vec::new() },
                ));
            }
        }
        notes.into_iter().map(|(_, note)| note).collect()
    }
}
