//! Marking one exercise of one student, and the table of a class's marks. The table's columns are public.

use curlscope_scene::{LabError, Result, WrittenScene, brief, rounded};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Sheet, Work};
use crate::csv::text_cell;
use crate::exercise::{Attempt, Exercise, GoalResult, Marking, Statement};

/// One exercise of a sheet.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Column {
    /// The index of its step.
    pub step: usize,
    /// The most marks that it gives.
    pub marks: f64,
    pub is_written: bool,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct Mark {
    /// Null if the lecturer must give the mark.
    pub marks: Option<f64>,
    /// Why marks were lost, or why there are none yet.
    pub remark: Option<String>,
    /// Whether the student changed the problem where they may not.
    pub is_flagged: bool,
}

/// One hand-in.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Row {
    pub file: String,
    pub name: String,
    pub id: String,
    /// When the work last changed, by the file's own account, in ISO 8601.
    pub changed: String,
    /// Why the file cannot be marked. It then has no work and no marks.
    pub fault: Option<String>,
    /// Whether the copy of the sheet in the hand-in poses other problems than the sheet does.
    pub has_other_problems: bool,
    /// Whether a later file has the same ID.
    pub has_second_file: bool,
    pub work: Vec<Work>,
    pub marks: Vec<Mark>,
}

impl Mark {
    fn zero(remark: impl Into<String>) -> Self {
        Self { marks: Some(0.0), remark: Some(remark.into()), is_flagged: false }
    }

    /// An exercise that is left to the lecturer, and why.
    pub fn open(remark: impl Into<String>) -> Self {
        Self { marks: None, ..Self::zero(remark) }
    }

    pub fn past_time_limit(seconds: f64) -> Self {
        Self::open(format!("The scene ran past the time limit of {} s.", brief(seconds)))
    }
}

/// Says why an attempt is wrong, with the right number or the goals that it misses.
fn remark_on(marking: &Marking, statement: &Statement, work: &Work) -> String {
    if let Some(right) = &marking.right_number {
        return format!("The answer is {right}, and not {}.", work.answer);
    }
    let missed = statement.goals.iter().zip(&marking.goals).filter(|(_, result)| !result.is_met);
    let sentence = |(goal, result): (&String, &GoalResult)| {
        format!("Not met: {goal} (found {}).", result.found.as_deref().unwrap_or("none"))
    };
    marking.remark.clone().unwrap_or_else(|| missed.map(sentence).collect::<Vec<_>>().join(" "))
}

fn as_sentence(error: &LabError) -> String {
    let text = error.to_string();
    if text.ends_with(['.', '?']) { text } else { text + "." }
}

/// The marking of any pane that meets the goals, or else of the one that was active.
fn best_of_panes(exercise: &Exercise, own: &WrittenScene, active: usize) -> Result<Marking> {
    let mark = |pane| exercise.mark(Attempt::Scene { own, pane }, &mut |_, _| {});
    let of_active = mark(active);
    if of_active.as_ref().is_ok_and(|marking| marking.is_right) {
        return of_active;
    }
    let others = (0..=own.clone().resolve()?.compare.len()).filter(|&pane| pane != active);
    others.flat_map(mark).find(|marking| marking.is_right).map_or(of_active, Ok)
}

impl Sheet {
    /// Marks a student's work on an exercise, by its index among the sheet's. Every number is computed afresh.
    pub fn mark(&self, student: &str, exercise: usize, work: &Work) -> Mark {
        self.try_marking(student, exercise, work).unwrap_or_else(|error| {
            Mark::open(format!(
                "The sheet has a mistake in this student's variant: {}",
                as_sentence(&error)
            ))
        })
    }

    /// The error is a fault of the sheet's. A fault of the student's gets no marks.
    fn try_marking(&self, student: &str, exercise: usize, work: &Work) -> Result<Mark> {
        let step = *self
            .exercise_steps()
            .get(exercise)
            .ok_or(LabError::bug("there is no such exercise"))?;
        let exercise = self.exercise(step, student)?;
        let statement = exercise.statement();
        let posed = self.pose(step, student)?.scene;
        let marking = if !statement.goals.is_empty() {
            best_of_panes(&exercise, work.scene.as_ref().unwrap_or(&posed), work.pane)
        } else if work.answer.trim().is_empty() {
            return Ok(Mark::zero("No answer."));
        } else if statement.is_written {
            return Ok(Mark::open("The written answer is still to be marked."));
        } else {
            exercise.mark(Attempt::Number(&work.answer), &mut |_, _| {})
        };
        let is_untouched = !statement.goals.is_empty() && work.scene.is_none();
        Ok(match marking {
            Ok(Marking { is_right: true, .. }) => Mark {
                marks: Some(statement.marks.unwrap_or(1.0)),
                remark: None,
                is_flagged: false,
            },
            Err(error) if error.key.starts_with("exercise") => return Err(error),
            _ if is_untouched => Mark::zero("No answer."),
            Ok(marking) => Mark {
                is_flagged: marking.has_changed_problem,
                ..Mark::zero(remark_on(&marking, &statement, work))
            },
            Err(error) => Mark::zero(format!("That cannot be marked: {}", as_sentence(&error))),
        })
    }
}

impl Row {
    /// The sum of the marks that have been given. `None` if the file cannot be marked.
    pub fn total(&self) -> Option<f64> {
        let sum =
            self.marks.iter().filter_map(|mark| mark.marks).fold(0.0, |sum, marks| sum + marks);
        self.fault.is_none().then_some(rounded(sum, 12))
    }

    pub fn is_flagged(&self) -> bool {
        self.has_other_problems || self.marks.iter().any(|mark| mark.is_flagged)
    }

    /// Every remark on the hand-in, as sentences.
    pub fn notes(&self) -> Vec<String> {
        let of_sheet = "Its copy of the sheet poses other problems than the sheet does.";
        let of_exercise = |(mark, number): (&Mark, usize)| {
            Some(format!("Exercise {number}: {}", mark.remark.as_ref()?))
        };
        let of_sheet = self.has_other_problems.then(|| of_sheet.into());
        let of_id = self.has_second_file.then(|| "Another file has the same ID.".into());
        let of_file = [self.fault.clone(), of_sheet, of_id].into_iter().flatten();
        of_file.chain(self.marks.iter().zip(1..).filter_map(of_exercise)).collect()
    }
}

/// The marks as CSV. It starts with a byte order mark, by which a spreadsheet knows that names are UTF-8.
pub fn csv(exercises: usize, rows: &[Row]) -> String {
    let number = |value: Option<f64>| value.map_or(String::new(), |value| value.to_string());
    let mut text = String::from("\u{feff}name,id,");
    text.extend((1..=exercises).map(|number| format!("exercise_{number},")));
    text += "total,flagged,notes,file\r\n";
    for row in rows {
        let mut cells = vec![text_cell(&row.name), text_cell(&row.id)];
        cells.extend((0..exercises).map(|k| number(row.marks.get(k).and_then(|mark| mark.marks))));
        cells.extend([number(row.total()), if row.is_flagged() { "yes" } else { "" }.into()]);
        cells.extend([text_cell(&row.notes().join(" ")), text_cell(&row.file)]);
        text += &(cells.join(",") + "\r\n");
    }
    text
}
