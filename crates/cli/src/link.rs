//! A link from the page, in place of a file. Only the part after the `#` is read, and nothing is fetched.
//!
//! The page's side of the format is `web/share/link.ts`.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use curlscope_analysis::homework::Sheet;
use curlscope_scene::{LabError, Result, WrittenScene, parse_json, quoted, refuse};
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_with_limit};
use serde_json::Value;

use crate::library::{built_in, with_its_scenes};

const MAX_UNPACKED: usize = 16 << 20;
const DAMAGED: &str =
    "the link is damaged. It may have been cut short when it was copied, or it may need quotes";
/// The names of a link's own parameters. Any other is a dotted path of the scene.
const RESERVED: [&str; 13] = [
    "version",
    "scene",
    "packed",
    "stored",
    "lesson",
    "packed-lesson",
    "step",
    "reveal",
    "band",
    "sweep",
    "figure",
    "inspect",
    "working",
];
/// The keys whose values may be any text, even one that starts like JSON.
const TEXT_KEYS: [&str; 5] = ["title", "description", "name", "where", "path"];

/// The names and values after a link's `#`.
pub struct Link(Vec<(String, String)>);

fn unpack(text: &str) -> Result<Value> {
    let damaged = || LabError::new("", DAMAGED);
    let deflated = URL_SAFE_NO_PAD.decode(text.trim_end_matches('=')).map_err(|_| damaged())?;
    let bytes =
        decompress_to_vec_with_limit(&deflated, MAX_UNPACKED).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => {
                    LabError::new("", "the link unpacks to more than the limit of 16 MB")
                }
                _ => damaged(),
            }
        })?;
    parse_json(&String::from_utf8_lossy(&bytes)).map_err(|_| damaged())
}

/// A parameter's value: JSON, or else text. Text that opens a list or an object has lost its end.
fn value_of(path: &str, text: &str) -> Result<Value> {
    let takes_any_text =
        path.rsplit('.').next().is_some_and(|key| TEXT_KEYS.contains(&&*key.to_lowercase()));
    match serde_json::from_str(text) {
        Ok(value) => Ok(value),
        Err(_) if text.trim_start().starts_with(['[', '{']) && !takes_any_text => {
            refuse("", DAMAGED)
        }
        Err(_) => Ok(text.into()),
    }
}

impl Link {
    /// `None` if the argument is no link. An existing file of that name wins.
    pub fn of(argument: &Path) -> Option<Result<Self>> {
        let text = argument.to_str().filter(|_| !argument.exists())?.trim();
        let fragment = text.split_once('#').map(|(_, fragment)| fragment);
        let is_address =
            ["http://", "https://", "file://"].iter().any(|start| text.starts_with(start));
        if !is_address && !fragment.is_some_and(|fragment| fragment.contains('=')) {
            return None;
        }
        let link = Self(
            form_urlencoded::parse(fragment.unwrap_or_default().as_bytes()).into_owned().collect(),
        );
        Some(match link.get("version").filter(|&version| version != "1") {
            Some(version) => refuse(
                "",
                format!(
                    "the link is of version {}, and this Curlscope reads version 1",
                    quoted(version)
                ),
            ),
            None => Ok(link),
        })
    }

    fn get(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The lesson that the link holds.
    pub fn lesson(&self) -> Result<Value> {
        match self.get("packed-lesson") {
            Some(packed) => unpack(packed),
            None => refuse(
                "",
                "the link does not hold a lesson, and nothing is fetched. Save the lesson as a file",
            ),
        }
    }

    /// The scene of the link's step, in the lesson that it holds.
    fn scene_of_step(&self) -> Result<WrittenScene> {
        let lesson = self.lesson()?;
        if !lesson["variants"].is_null() {
            return refuse(
                "",
                "the link's scene depends on a student's ID. Open the step, and copy its link from there",
            );
        }
        let last = lesson["steps"].as_array().map_or(1, Vec::len).max(1);
        let step = self.get("step").and_then(|step| step.parse().ok()).unwrap_or(1).clamp(1, last);
        let scene = Sheet::read(with_its_scenes(lesson)?)?
            .scene_of(step - 1, self.get("reveal") == Some("true"))?;
        scene.ok_or_else(|| {
            LabError::new("", format!("step {step} of the link's lesson has no scene"))
        })
    }

    pub fn scene(&self) -> Result<WrittenScene> {
        let lacking = |why: &str| refuse("", format!("the link does not hold its scene: {why}"));
        let whole: WrittenScene = match ["stored", "packed", "scene", "packed-lesson"]
            .map(|name| self.get(name))
        {
            [Some(_), ..] => {
                return lacking(
                    "that was too large, and is kept in the browser that made the link. Save it as a file there",
                );
            }
            [_, Some(packed), ..] => unpack(packed)?.into(),
            [_, _, Some(name), _] => WrittenScene::parse(built_in(name)?)?,
            [.., Some(_)] => return self.scene_of_step(),
            _ if self.get("lesson").is_some() => {
                return lacking(
                    "it only names a lesson, and nothing is fetched. Open the step, and copy its link from there",
                );
            }
            _ => {
                return lacking(
                    "nothing after a # names one. A shell needs the whole link in quotes",
                );
            }
        };
        let changes = self.0.iter().filter(|(name, _)| !RESERVED.contains(&name.as_str()));
        let changes = changes
            .map(|(path, text)| Ok((path.clone(), value_of(path, text)?)))
            .collect::<Result<_>>()?;
        let scene = whole.with_changes(&changes)?;
        // An error is left for later, as `--set` may yet mend it.
        let names_file = scene
            .clone()
            .resolve()
            .is_ok_and(|scene| scene.mesh.is_file() && scene.mesh.gmsh.is_none());
        if names_file { lacking("its mesh is in a file") } else { Ok(scene) }
    }
}
