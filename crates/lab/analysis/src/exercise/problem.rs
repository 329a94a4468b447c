//! Checks that a student's scene still poses the exercise's problem. An error is easily made small by
//! an earlier end time or an easier mode.

use curlscope_scene::{Parameter, Parameters, Result, Scene, WrittenScene};
use serde_json::{Value, json};

use super::quantities::{check_scene_path, is_same_value, parameter_at};

/// The dotted paths that a student may change. By default, the mesh and the method.
pub fn changeable(written: Option<Vec<String>>) -> Result<Vec<String>> {
    let paths = written.unwrap_or(vec!["mesh".into(), "method".into()]);
    for (k, path) in paths.iter().enumerate() {
        check_scene_path(&format!("exercise.may_change.{k}"), path)?;
    }
    Ok(paths)
}

/// The posed scene, with the student's value for each parameter that they may change.
pub fn with_free_parameters(
    posed: &WrittenScene,
    own: &WrittenScene,
    may_change: &[String],
) -> Result<WrittenScene> {
    let (mut scene, chosen) = (posed.clone(), own.parameters()?);
    for parameter in posed.parameters()?.list() {
        let is_freed_by = |path: &String| {
            path == "parameters"
                || parameter_at(path).is_some_and(|name| name.eq_ignore_ascii_case(&parameter.name))
        };
        if let Ok(own) = chosen.get(&parameter.name)
            && may_change.iter().any(is_freed_by)
        {
            scene = scene.with_parameter(parameter, own.value)?;
        }
    }
    Ok(scene)
}

/// The student's scene with the posed scene's view, and its probes unless those may change. So a student
/// can look at and measure whatever they like, and the goals still read what their author meant.
pub fn measured_as_posed(posed: &Scene, own: &Scene, may_change: &[String]) -> Scene {
    let moves_probes = may_change.iter().any(|path| path.starts_with("probes"));
    Scene {
        title: posed.title.clone(),
        description: posed.description.clone(),
        view: posed.view.clone(),
        probes: if moves_probes { own } else { posed }.probes.clone(),
        compare: Vec::new(),
        ..own.clone()
    }
}

/// The name of the first parameter to which the student has given another value than the one allowed.
pub fn moved_parameter(allowed: &Parameters, own: &Parameters) -> Option<String> {
    let has_moved = |posed: &&Parameter| {
        own.get(&posed.name).is_ok_and(|own| !is_same_value(&json!(own.value), &json!(posed.value)))
    };
    allowed.list().iter().find(has_moved).map(|parameter| parameter.name.clone())
}

/// The dotted path of the first change that the exercise does not allow, if there is one.
pub fn forbidden_change(posed: &Scene, own: &Scene, may_change: &[String]) -> Option<String> {
    let posed = Scene { compare: Vec::new(), ..posed.clone() };
    first_difference(&json!(posed), &json!(own), "", may_change)
}

fn first_difference(a: &Value, b: &Value, path: &str, may_change: &[String]) -> Option<String> {
    if may_change.iter().any(|free| free == path) {
        return None;
    }
    let within = |key: &str, a: &Value, b: &Value| {
        let path = if path.is_empty() { key.into() } else { format!("{path}.{key}") };
        first_difference(a, b, &path, may_change)
    };
    match (a, b) {
        (Value::Object(first), Value::Object(second)) => {
            first.keys().chain(second.keys()).find_map(|key| within(key, &a[key], &b[key]))
        }
        (Value::Array(first), Value::Array(second)) => {
            (0..first.len().max(second.len())).find_map(|k| within(&k.to_string(), &a[k], &b[k]))
        }
        _ => (!is_same_value(a, b)).then(|| path.into()),
    }
}
