//! The polynomial degrees that a method takes, and their controls.

use curlscope_scene::MethodSpec;
use serde_json::json;

use super::profile::{Condition, Control, Input, Slot};

#[derive(Debug, Clone, Copy)]
pub struct Degrees {
    pub min: usize,
    pub max: usize,
    pub usual: usize,
    /// The name of the method or basis that has these degrees, for a sentence.
    pub owner: &'static str,
}

impl Degrees {
    /// The supported degree that is nearest to the one that some settings ask for.
    pub fn of(&self, spec: &MethodSpec) -> usize {
        spec.degree
            .map_or(self.usual, |asked| asked.clamp(self.min as i64, self.max as i64) as usize)
    }

    /// The slider, and from degree 2 the switch for curved cells.
    pub fn controls(&self) -> [Control; 2] {
        let slider = Input::Slider {
            setting: "degree",
            min: self.min as f64,
            max: self.max as f64,
            step: 1.0,
        };
        let switch = Input::Toggle { setting: "curved", on: json!(true), off: json!(false) };
        let can_curve = Condition::one_of("degree", &(2..=self.max).collect::<Vec<_>>());
        [
            Control::new(Slot::Degree, "Degree", slider),
            Control::new(Slot::Curved, "Curved cells", switch)
                .only_if(can_curve)
                .only_if(Condition::HasCurves),
        ]
    }
}
