//! Runs an exercise as it is posed, to show its author what it will take as right.

use curlscope_scene::Result;
use schemars::JsonSchema;
use serde::Serialize;

use super::Sheet;
use crate::exercise::{Attempt, GoalResult};

#[derive(Debug, Serialize, JsonSchema)]
pub struct Trial {
    /// The right number, or how the untouched scene stands against the goals, as a sentence.
    pub text: String,
    /// Whether a student who did nothing would get the marks.
    pub is_solved_at_start: bool,
}

impl Sheet {
    /// Tries a step's exercise, in the variant that a preview shows.
    pub fn trial(&self, step: usize) -> Result<Trial> {
        let exercise = self.exercise(step, "")?;
        let statement = exercise.statement();
        let lead =
            if self.file.lesson["variants"].is_null() { "The" } else { "In one variant, the" };
        if statement.number.is_some() {
            let right = exercise.mark(Attempt::Number("0"), &mut |_, _| {})?.right_number;
            let text = format!("{lead} right answer is {}.", right.unwrap_or("missing".into()));
            return Ok(Trial { text, is_solved_at_start: false });
        }
        let own = &self.pose(step, "")?.scene;
        let marking = exercise.mark(Attempt::Scene { own, pane: 0 }, &mut |_, _| {})?;
        let stands = |(goal, result): (&String, &GoalResult)| {
            format!("{goal} ({})", result.found.as_deref().unwrap_or("no such reading"))
        };
        let found: Vec<_> = statement.goals.iter().zip(&marking.goals).map(stands).collect();
        let text = match marking.remark {
            _ if marking.is_right => format!(
                "{lead} step's scene already meets the goals, so a blank hand-in would get the marks."
            ),
            Some(remark) => remark,
            None => format!("{lead} goals, and the step's own values, are: {}.", found.join("; ")),
        };
        Ok(Trial { text, is_solved_at_start: marking.is_right })
    }
}
