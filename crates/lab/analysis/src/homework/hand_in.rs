//! Reads a student's file. Only their name, their ID, their answers and their scenes are taken from it.

use curlscope_model::import::decode;
use curlscope_scene::{WrittenScene, parse_json, quoted};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Sheet;
use super::marks::Row;
use super::variants::folded_id;
use crate::exercise::first_difference;

pub const MAX_HAND_IN_BYTES: usize = 32 << 20;
/// The most characters of a name or an ID.
const MAX_NAME_LENGTH: usize = 200;

/// A student's work on one exercise.
#[derive(Debug, Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct Work {
    /// A number or a written answer, as it was typed.
    pub answer: String,
    /// Null if the student left the step's scene as it was.
    pub scene: Option<WrittenScene>,
    /// The index of the pane to mark.
    pub pane: usize,
}

/// A text, or a number as text, as a file that was edited by hand may have.
fn text_of(value: &Value) -> String {
    match value {
        Value::String(text) => text.trim().into(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

/// A scene, or the changes to one, without what only affects how it is shown.
fn without_presentation(scene: &Value) -> Value {
    let is_presentation =
        |path: &str| matches!(path.split('.').next(), Some("title" | "description" | "view"));
    let entries =
        scene.as_object().into_iter().flatten().filter(|(path, _)| !is_presentation(path));
    entries.map(|(path, value)| (path.clone(), value.clone())).collect()
}

fn exercise_steps(lesson: &Value) -> Vec<&Value> {
    lesson["steps"]
        .as_array()
        .into_iter()
        .flatten()
        .filter(|step| !step["exercise"].is_null())
        .collect()
}

/// Whether two copies of a lesson differ in anything that decides the problem that an exercise poses.
fn pose_other_problems(lessons: [&Value; 2]) -> bool {
    let have_ids = lessons.into_iter().flat_map(exercise_steps).all(|step| step["id"].is_string());
    let problem = |step: &Value| {
        let scene = &step["scene"];
        json!([
            if scene.is_object() { without_presentation(scene) } else { scene.clone() },
            without_presentation(&step["set"])
        ])
    };
    let [first, second] = lessons.map(|lesson| {
        let mut steps = exercise_steps(lesson);
        if have_ids {
            steps.sort_by_key(|step| step["id"].as_str());
        }
        json!([lesson["variants"], steps.into_iter().map(problem).collect::<Vec<_>>()])
    });
    first_difference(&first, &second, "", &[]).is_some()
}

/// The work on an exercise: the entry with its step's ID or, if either has none, with its number from 1.
fn work_on(entries: &[Value], step: &Value, number: usize) -> Option<Work> {
    let id = step["id"].as_str();
    let is_by_number = |entry: &&Value| {
        id.and(entry["step_id"].as_str()).is_none()
            && entry["exercise"].as_f64() == Some(number as f64)
    };
    let by_id = entries.iter().find(|entry| id.is_some() && entry["step_id"].as_str() == id);
    let entry = by_id.or_else(|| entries.iter().find(is_by_number))?;
    let scene = Some(entry["scene"].clone()).filter(|scene| !scene.is_null());
    let pane = entry["pane"].as_f64().map_or(0, |pane| (pane as usize).saturating_sub(1));
    Some(Work { answer: text_of(&entry["answer"]), scene: scene.map(Into::into), pane })
}

impl Sheet {
    /// Fills in a row from a file. The error is the reason that it cannot be marked.
    fn read_hand_in(&self, bytes: &[u8], row: &mut Row) -> Result<(), String> {
        if bytes.len() > MAX_HAND_IN_BYTES {
            return Err(format!("The file is over the limit of {} MB.", MAX_HAND_IN_BYTES >> 20));
        }
        let file =
            parse_json(&decode(bytes)).map_err(|error| format!("The file is damaged: {error}."))?;
        let Some(sheet) = file["hand_in"].as_str() else {
            return Err("The file is not a hand-in.".into());
        };
        [row.name, row.id] =
            ["name", "id"].map(|key| text_of(&file[key]).chars().take(MAX_NAME_LENGTH).collect());
        row.changed = text_of(&file["changed"]);
        let work = file["work"].as_array();
        if file["version"].as_f64() != Some(1.0) {
            return Err("The hand-in is not of version 1, which this Curlscope reads.".into());
        } else if sheet != self.id {
            let title = file["sheet"]["title"].as_str().unwrap_or(sheet);
            return Err(format!("The hand-in is for another sheet, {}.", quoted(title)));
        } else if folded_id(&row.id).is_empty() || work.is_none() {
            return Err("The file is damaged: it lacks the student's ID or their work.".into());
        }

        let steps = exercise_steps(&self.file.lesson).into_iter().zip(1..);
        row.work = steps
            .map(|(step, number)| {
                work.and_then(|work| work_on(work, step, number)).unwrap_or_default()
            })
            .collect();
        row.has_other_problems =
            !file["sheet"].is_null() && pose_other_problems([&self.file.lesson, &file["sheet"]]);
        Ok(())
    }

    /// A row for each file, by its name and its bytes, with no marks yet. A file that cannot be marked gets
    /// the reason. Of two with the same ID, the first counts.
    pub fn register(
        &self,
        files: &mut dyn Iterator<Item = (String, Result<Vec<u8>, String>)>,
    ) -> Vec<Row> {
        let mut rows: Vec<Row> = Vec::new();
        for (file, bytes) in files {
            let mut row = Row { file, ..Row::default() };
            row.fault = bytes.and_then(|bytes| self.read_hand_in(&bytes, &mut row)).err();
            let is_same_student = |other: &&mut Row| {
                other.fault.is_none() && folded_id(&other.id) == folded_id(&row.id)
            };
            if let Some(first) =
                rows.iter_mut().find(is_same_student).filter(|_| row.fault.is_none())
            {
                first.has_second_file = true;
                let age = if row.changed > first.changed {
                    " This one says that it is the newer."
                } else {
                    ""
                };
                row.fault = Some(format!(
                    "This is a second hand-in from the same ID. The first, {}, is marked.{age}",
                    first.file
                ));
                row.work.clear();
            }
            rows.push(row);
        }
        rows
    }
}
