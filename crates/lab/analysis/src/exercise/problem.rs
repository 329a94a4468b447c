//! Checks that a student's scene still poses the exercise's problem. An error is easily made small by
//! an earlier end time or an easier mode.

use curlscope_scene::{Parameter, Parameters, Result, Scene, WrittenScene};
use curlscope_solvers::{degree_of, equation};
use serde_json::{Value, json};

use super::Posed;
use super::quantities::{check_scene_path, is_same_value, parameter_at};

/// The dotted paths that a student may change. By default, the mesh and the method.
pub fn changeable(written: Option<Vec<String>>) -> Result<Vec<String>> {
    let paths = written.unwrap_or(vec!["mesh".into(), "method".into()]);
    for (k, path) in paths.iter().enumerate() {
        check_scene_path(&format!("exercise.may_change.{k}"), path)?;
    }
    Ok(paths)
}

/// The posed scene and the student's, each with the student's value for every parameter that they may change.
/// Writing a value rounds it, so it is written into both.
fn with_free_parameters(
    Posed { scene: posed, drawn }: &Posed,
    own: &WrittenScene,
    may_change: &[String],
) -> Result<[WrittenScene; 2]> {
    let (mut scenes, chosen) = ([posed.clone(), own.clone()], own.parameters()?);
    for parameter in posed.parameters()?.list() {
        let is_freed_by = |path: &String| {
            path == "parameters"
                || parameter_at(path).is_some_and(|name| name.eq_ignore_ascii_case(&parameter.name))
        };
        if let Ok(own) = chosen.get(&parameter.name)
            && may_change.iter().any(is_freed_by)
            && !drawn.contains(&format!("parameters.{}", parameter.name))
        {
            for scene in &mut scenes {
                *scene = scene.with_parameter(parameter, own.value)?;
            }
        }
    }
    Ok(scenes)
}

/// The student's scene with the posed scene's view, and its probes unless those may change. So a student
/// can look at and measure whatever they like, and the goals still read what their author meant.
fn measured_as_posed(posed: &Scene, own: &Scene, may_change: &[String]) -> Scene {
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
fn moved_parameter(allowed: &Parameters, own: &Parameters) -> Option<String> {
    let has_moved = |posed: &&Parameter| {
        own.get(&posed.name).is_ok_and(|own| !is_same_value(&json!(own.value), &json!(posed.value)))
    };
    allowed.list().iter().find(has_moved).map(|parameter| parameter.name.clone())
}

/// The dotted paths of the method's settings that have no effect on either scene. The page keeps such
/// settings when a student tries another method or flux, and comes back.
fn idle_settings(scenes: [&Scene; 2]) -> Vec<String> {
    let used_by = |scene: &Scene| {
        let degree = degree_of(scene).map(|_| "degree");
        curlscope_solvers::of(&scene.method)
            .settings_used()
            .into_iter()
            .chain(["name"])
            .chain(degree)
    };
    let used: Vec<_> = scenes.into_iter().flat_map(used_by).collect();
    let methods = scenes.map(|scene| json!(scene.method));
    let keys = methods.iter().filter_map(Value::as_object).flat_map(|method| method.keys());
    keys.filter(|key| !used.contains(&key.as_str())).map(|key| format!("method.{key}")).collect()
}

/// The dotted path of the first change that the exercise does not allow, if there is one.
fn forbidden_change(
    posed: &Scene,
    own: &Scene,
    may_change: &[String],
    drawn: &[String],
) -> Option<String> {
    let is_listed = |list: &[String], path: &str| list.iter().any(|listed| listed == path);
    // These lie within the mesh and the method, but change the problem itself.
    let has_other_mesh =
        own.mesh.is_file() != posed.mesh.is_file() || own.mesh.gmsh != posed.mesh.gmsh;
    let within_free_parts = [
        ("mesh.gmsh", has_other_mesh && !is_listed(may_change, "domain")),
        ("method.name", equation(own) != equation(posed) && !is_listed(may_change, "method.name")),
        ("mesh.seed", own.mesh.seed != posed.mesh.seed && is_listed(drawn, "mesh.seed")),
    ];
    let free = [may_change, &idle_settings([posed, own])].concat();
    let posed = Scene { compare: Vec::new(), ..posed.clone() };
    first_difference(&json!(posed), &json!(own), "", &free).or_else(|| {
        Some(within_free_parts.into_iter().find(|(_, is_changed)| *is_changed)?.0.into())
    })
}

/// The scene to run for a student's attempt, with its parameters; or else the name of what they have
/// changed and may not. The outer error is for a scene that cannot be read.
pub fn to_be_marked(
    posed: &Posed,
    own: &WrittenScene,
    pane: usize,
    may_change: &[String],
) -> Result<Result<(Scene, Parameters), String>> {
    let [allowed, own] = with_free_parameters(posed, own, may_change)?;
    let parameters = allowed.parameters()?;
    let allowed = allowed.resolve()?.pane(pane);
    let scene = measured_as_posed(&allowed, &own.clone().resolve()?.pane(pane), may_change);
    Ok(match forbidden_change(&allowed, &scene, may_change, &posed.drawn) {
        Some(path) => Err(moved_parameter(&parameters, &own.parameters()?).unwrap_or(path)),
        None => Ok((scene, parameters)),
    })
}

/// The dotted path, from `path`, of the first place at which two values differ and may not.
pub fn first_difference(a: &Value, b: &Value, path: &str, may_change: &[String]) -> Option<String> {
    if may_change.iter().any(|free| free == path) {
        return None;
    }
    if a == b {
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
