//! Homework: a lesson whose exercises have marks, a variant of it for each student, and the marking of
//! their hand-ins. The formats of sheets and hand-ins are public.
//!
//! Start at [`Sheet`]. [`Sheet::register`] reads the hand-ins into rows, and [`Sheet::mark`] marks one
//! exercise of one row. That may take long, so a front end calls it where it can be stopped.

mod hand_in;
mod marks;
mod trial;
mod variants;

use curlscope_scene::{LabError, Result, WrittenScene, quoted, refuse};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

pub use self::hand_in::{MAX_HAND_IN_BYTES, Work};
pub use self::marks::{Column, Mark, Row, csv};
pub use self::trial::Trial;
use self::variants::Variants;
use crate::exercise::{Exercise, Posed};

/// The seconds that one exercise of one student may take, unless the sheet says otherwise.
const DEFAULT_TIME_LIMIT: f64 = 30.0;
const MAX_TIME_LIMIT: f64 = 3600.0;

/// A lesson as written, with the built-in scenes that its steps name.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
pub struct LessonFile {
    pub lesson: Value,
    pub scenes: Map<String, Value>,
}

/// A lesson as one student gets it.
#[derive(Debug, Serialize, JsonSchema)]
pub struct Variant {
    /// The name of each parameter that was drawn, and its value as a scene would write it.
    pub values: Vec<(String, Value)>,
    pub steps: Vec<Posed>,
}

/// The parts of a lesson that decide its marks. Its text and its figures are the page's business.
pub struct Sheet {
    file: LessonFile,
    /// The name by which hand-ins know the sheet.
    id: String,
    variants: Variants,
    /// In seconds.
    pub time_limit: f64,
}

fn in_step(step: usize) -> impl Fn(LabError) -> LabError {
    move |error| LabError::new("", format!("in step {}, {error}", step + 1))
}

impl Sheet {
    pub fn read(file: LessonFile) -> Result<Self> {
        let lesson = &file.lesson;
        if lesson["steps"].as_array().is_none_or(Vec::is_empty) {
            return refuse("", "this is no lesson or homework sheet, as it has no `steps`");
        } else if lesson["version"].as_f64().is_some_and(|version| version != 1.0) {
            return refuse("version", "this Curlscope reads lessons of version 1");
        }
        let time_limit = match &lesson["time_limit"] {
            Value::Null => DEFAULT_TIME_LIMIT,
            given => (given.as_f64().filter(|&seconds| seconds > 0.0 && seconds <= MAX_TIME_LIMIT))
                .ok_or_else(|| {
                    LabError::new("time_limit", format!("expected up to {MAX_TIME_LIMIT} seconds"))
                })?,
        };
        let id = lesson["id"].as_str().or(lesson["title"].as_str()).unwrap_or_default().into();
        Ok(Self { id, variants: Variants::read(&lesson["variants"])?, time_limit, file })
    }

    fn steps(&self) -> &[Value] {
        self.file.lesson["steps"].as_array().map_or(&[], Vec::as_slice)
    }

    /// The indices of the steps that have an exercise.
    fn exercise_steps(&self) -> Vec<usize> {
        (0..self.steps().len()).filter(|&k| !self.steps()[k]["exercise"].is_null()).collect()
    }

    /// A step's scene, with its changes, and those of its answer if that is revealed. `None` if it has none.
    pub fn scene_of(&self, step: usize, is_revealed: bool) -> Result<Option<WrittenScene>> {
        let step = self.steps().get(step).unwrap_or(&Value::Null);
        let mut scene: WrittenScene = match &step["scene"] {
            Value::Null => return Ok(None),
            Value::String(name) => match self.file.scenes.get(name) {
                Some(scene) => scene.clone().into(),
                None => {
                    return refuse(
                        "scene",
                        format!("there is no built-in scene named {}", quoted(name)),
                    );
                }
            },
            scene => scene.clone().into(),
        };
        let further = is_revealed.then_some(&step["answer"]["set"]);
        for changes in [&step["set"]].into_iter().chain(further).filter_map(Value::as_object) {
            scene = scene.with_changes(changes)?;
        }
        Ok(Some(scene))
    }

    fn pose(&self, step: usize, student: &str) -> Result<Posed> {
        self.variants.apply(self.scene_of(step, false)?, &self.id, student)
    }

    /// The variant of a student, by their ID.
    pub fn variant(&self, student: &str) -> Result<Variant> {
        let pose = |step| self.pose(step, student).map_err(in_step(step));
        Ok(Variant {
            values: self.variants.values(&self.id, student),
            steps: (0..self.steps().len()).map(pose).collect::<Result<_>>()?,
        })
    }

    fn exercise(&self, step: usize, student: &str) -> Result<Exercise> {
        let written = self.steps().get(step).map_or(Value::Null, |step| step["exercise"].clone());
        Exercise::new(written, self.pose(step, student)?)
    }

    /// Checks all that can be checked without a run, and gives a column for each exercise.
    pub fn columns(&self) -> Result<Vec<Column>> {
        if self.file.lesson["student_copy"] == json!(true) {
            return refuse(
                "",
                "this is the students' copy, which has no answers. Mark with the sheet that it was made from",
            );
        }
        let posed = self.variant("")?.steps;
        self.variants.check_used(&posed)?;
        let column = |step: usize| {
            let statement = self.exercise(step, "")?.statement();
            let needs_scene =
                !statement.goals.is_empty() || !self.steps()[step]["exercise"]["reading"].is_null();
            if needs_scene && self.steps()[step]["scene"].is_null() {
                return refuse("scene", "this exercise needs one");
            }
            if statement.number.as_ref().is_some_and(|number| !number.can_be_checked) {
                return refuse("exercise", "it has no `value` or `reading` to mark by");
            }
            posed[step].scene.clone().resolve()?;
            Ok(Column {
                step,
                marks: statement.marks.unwrap_or(1.0),
                is_written: statement.is_written,
            })
        };
        let columns =
            self.exercise_steps().into_iter().map(|step| column(step).map_err(in_step(step)));
        let columns: Vec<_> = columns.collect::<Result<_>>()?;
        if columns.is_empty() {
            refuse("", "the sheet has no exercise to mark")
        } else {
            Ok(columns)
        }
    }
}
