//! The degrees that a method takes, and the room that they need.

use curlscope_scene::MethodSpec;
use serde_json::json;

use super::profile::{Condition, Control, Input, Slot};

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
