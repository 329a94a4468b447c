//! The degrees that a method takes, and the room that they need.

use curlscope_mesh::MeshError;
use curlscope_scene::{MethodSpec, Result, Scene, SceneError, brief, edit, rounded};
use serde_json::json;

use super::profile::{Condition, Control, Input, Slot};
use super::support::Support;
use crate::domain::Resources;

#[derive(Debug, Clone, Copy)]
pub struct Degrees {
    pub least: usize,
    pub most: usize,
    pub usual: usize,
    /// Whose they are, for a sentence.
    pub owner: &'static str,
}

impl Degrees {
    /// The nearest to what some settings ask for.
    pub fn of(&self, spec: &MethodSpec) -> usize {
        spec.degree
            .map_or(self.usual, |asked| asked.clamp(self.least as i64, self.most as i64) as usize)
    }

    /// The slider, and from degree 2 the switch for curved cells.
    pub fn controls(&self) -> [Control; 2] {
        let slider = Input::Slider {
            setting: "degree",
            min: self.least as f64,
            max: self.most as f64,
            step: 1.0,
        };
        let switch = Input::Toggle { setting: "curved", on: json!(true), off: json!(false) };
        let can_curve = Condition::one_of("degree", &(2..=self.most).collect::<Vec<_>>());
        [
            Control::new(Slot::Degree, "Degree", slider),
            Control::new(Slot::Curved, "Curved cells", switch)
                .only_if(can_curve)
                .only_if(Condition::HasCurves),
        ]
    }
}

/// The degree that a scene is solved at, if its method has one.
pub fn of(scene: &Scene) -> Option<usize> {
    Some(Support::of(scene).degrees?.of(&scene.method))
}

pub fn check(scene: &Scene) -> Result<()> {
    let (Some(degrees), Some(asked)) = (Support::of(scene).degrees, scene.method.degree) else {
        return Ok(());
    };
    let nearest = degrees.of(&scene.method);
    if nearest as i64 == asked {
        return Ok(());
    }
    let Degrees { least, most, owner, .. } = degrees;
    let range = if least == most { format!("{least}") } else { format!("from {least} to {most}") };
    let message = format!("the degree of {owner} must be {range}, not {asked}");
    Err(SceneError::new("method.degree", message)
        .offer(format!("Use degree {nearest}"), [edit!(method.degree = nearest as i64)]))
}

fn crowding(spec: &MethodSpec) -> f64 {
    super::of(spec).polynomials().map_or(1.0, |own| own.crowding)
}

/// A plane mesh may have as many unknowns as the limit on cells allows at degree 1.
pub fn most_cells(scene: &Scene, resources: &Resources) -> usize {
    (resources.max_cells as f64 / crowding(&scene.method)) as usize
}

/// A refusal of too many cells, reworded if the degree is what makes them too many.
pub fn crowded(
    scene: &Scene,
    resources: &Resources,
    error: &MeshError,
    mut refusal: SceneError,
) -> SceneError {
    let MeshError::TooManyCells { estimate, limit } = *error else { return refusal };
    let Some(degree) = of(scene).filter(|_| limit < resources.max_cells) else { return refusal };
    refusal.message = format!(
        "at degree {degree}, about {} cells would have too many unknowns; the limit is {limit} cells, or {} at degree 1",
        brief(rounded(estimate, 2)),
        resources.max_cells
    );
    let fits = |&lower: &usize| {
        let spec = MethodSpec { degree: Some(lower as i64), ..scene.method.clone() };
        estimate * crowding(&spec) < resources.max_cells as f64
    };
    match (1..degree).rfind(fits) {
        Some(lower) => {
            refusal.offer(format!("Use degree {lower}"), [edit!(method.degree = lower as i64)])
        }
        None => refusal,
    }
}
