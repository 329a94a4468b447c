//! The slow questions, which the page asks of workers other than the one that steps the field.

use curlscope_lab::domain::Resources;
use curlscope_lab::report::Report;
use curlscope_lab::stability::{self, Stability};
use curlscope_lab::study::{Findings, Refine, Study, Tracked};
use curlscope_lab::{Note, Simulation};
use curlscope_scene::{Result, Scene, refuse};
use schemars::JsonSchema;
use serde::Serialize;

/// A study so far. The page words its notes without their keys.
#[derive(Serialize, JsonSchema)]
pub struct Progress {
    pub findings: Findings,
    pub notes: Vec<Note>,
    /// Each number that it could be a study of, besides the error.
    pub tracked: Vec<Tracked>,
}

impl Progress {
    pub fn of(study: &Study) -> Self {
        let findings = study.findings();
        Self { notes: findings.remarks.clone(), findings, tracked: study.track_all() }
    }
}

#[derive(Default)]
pub struct Analysis {
    study: Option<Study>,
    stability: Option<(Scene, Box<dyn Stability>)>,
}

pub fn run(scene: &Scene) -> Result<Report> {
    Ok(Simulation::new(scene, &Resources::default())?.finish(&mut |_| {}))
}

impl Analysis {
    /// Returns the values to run.
    pub fn begin_study(&mut self, scene: &Scene, refine: Refine) -> Result<Vec<f64>> {
        self.study.insert(Study::new(scene, &Resources::default(), refine)?).suggest()
    }

    pub fn level(&mut self, value: f64) -> Result<Progress> {
        let Some(study) = &mut self.study else { return refuse("", "no study has begun") };
        study.run(value, &mut |_, _| {})?;
        Ok(Progress::of(study))
    }

    pub fn stability(&mut self, scene: Scene) -> Result<&dyn Stability> {
        let known = self.stability.take().filter(|(known, _)| *known == scene);
        let entry = known.map_or_else(
            || stability::analyse(&scene, &Resources::default()).map(|new| (scene, new)),
            Ok,
        )?;
        Ok(&*self.stability.insert(entry).1)
    }
}
