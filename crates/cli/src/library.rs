//! The built-in scenes, which the build puts inside the binary.

use curlscope_analysis::homework::LessonFile;
use curlscope_scene::{LabError, Result, Scene, parse_json, suggestion};
use serde_json::Value;

const BUILT_IN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/scenes.rs"));

pub fn built_in(name: &str) -> Result<&'static str> {
    BUILT_IN
        .iter()
        .find(|(known, _)| known.eq_ignore_ascii_case(name))
        .map(|(_, text)| *text)
        .ok_or_else(|| {
            let names: Vec<_> = BUILT_IN.iter().map(|(name, _)| *name).collect();
            LabError::new(
                "",
                format!(
                    "there is no file or built-in scene named {name:?}. {}",
                    suggestion(name, &names)
                ),
            )
        })
}

pub fn list(name: Option<&str>) -> Result<String> {
    let line =
        |(name, text): &(&str, &str)| Ok(format!("{name:<22}{}\n", Scene::parse(text)?.title));
    name.map_or_else(
        || BUILT_IN.iter().map(line).collect(),
        |name| built_in(name).map(String::from),
    )
}

/// A lesson, with the built-in scenes that its steps name.
pub fn with_its_scenes(lesson: Value) -> Result<LessonFile> {
    let steps = lesson["steps"].as_array().into_iter().flatten();
    let names: Vec<_> = steps.filter_map(|step| step["scene"].as_str()).collect();
    let named = BUILT_IN.iter().filter(|(name, _)| names.contains(name));
    let scenes = named
        .map(|(name, text)| Ok((name.to_string(), parse_json(text)?)))
        .collect::<Result<_>>()?;
    Ok(LessonFile { lesson, scenes })
}
