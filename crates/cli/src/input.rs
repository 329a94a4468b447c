//! From the arguments to a scene and its mesh file.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use curlscope_model::domain::{MAX_CELLS, MAX_GRID_CELLS, Resources};
use curlscope_model::import::{self, MAX_BYTES};
use curlscope_scene::{
    LabError, Parameter, Result, Scene, WrittenScene, is_same_key, is_same_name, parse_json,
};
use curlscope_sparse::available_memory;
use serde_json::{Value, json};

use crate::arguments::Input;
use crate::library::built_in;
use crate::link::Link;
use crate::print;

/// A generous allowance for what a cell of degree 1 takes, before any matrix is factored.
const BYTES_PER_CELL: u64 = 1500;
/// The same for a cell of FDTD's grid, which stores no mesh.
const BYTES_PER_GRID_CELL: u64 = 250;

/// A file's name and bytes.
pub fn load(path: &Path) -> Result<(String, Vec<u8>)> {
    let name = path.display().to_string();
    let failed = |error: std::io::Error| LabError::new("", format!("cannot read {name}: {error}"));
    let file = File::open(path).map_err(failed)?;
    import::check_size(&name, file.metadata().map_err(failed)?.len())?;
    // A pipe has no size to ask for.
    let mut bytes = Vec::new();
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes).map_err(failed)?;
    import::check_size(&name, bytes.len() as u64)?;
    import::check_kind((&name, &bytes))?;
    Ok((name, bytes))
}

/// `--set` forgives hyphens and underscores in the name of a wall that the scene lists, as it does in any key.
fn with_wall_respelt(scene: &WrittenScene, path: &str) -> String {
    let Some(wall) = path.strip_prefix("walls.") else { return path.into() };
    let name = wall.strip_suffix(".potential").unwrap_or(wall);
    let entries = scene.json().as_object().into_iter().flatten();
    let walls = entries
        .filter(|(key, _)| is_same_key(key, "walls"))
        .filter_map(|(_, walls)| walls.as_object());
    let listed = walls.flat_map(|walls| walls.keys()).filter(|key| is_same_key(key, name));
    let key =
        listed.min_by_key(|key| !is_same_name(key, name)).filter(|key| !is_same_name(key, name));
    key.map_or(path.into(), |key| format!("walls.{key}{}", &wall[name.len()..]))
}

/// The mesh files that a scene names, which are relative to the scene's own file.
fn mesh_paths(input: &Input, scene: &Scene) -> Vec<PathBuf> {
    let folder = input.files[0].parent().unwrap_or(Path::new(""));
    let named = [&scene.mesh.path, &scene.mesh.triangles].into_iter().flatten();
    // A scene saved on Windows may part its folders with backslashes.
    named.map(|path| folder.join(path.replace('\\', "/"))).collect()
}

/// Every file that the command line or the scene names.
pub fn paths(input: &Input, scene: &Scene) -> Vec<PathBuf> {
    [input.files.clone(), mesh_paths(input, scene)].concat()
}

/// The limit on cells, lowered if the process may not have the memory for so many.
fn cell_limit(asked: usize, bytes_per_cell: u64) -> usize {
    let wanted = bytes_per_cell.saturating_mul(asked as u64);
    asked.min((available_memory(wanted) / bytes_per_cell) as usize)
}

/// Refuses two likely slips in `--set`: a new parameter that nothing uses, as its name may be misspelt, and
/// a plain number that was meant in the parameter's unit.
fn check_set_parameters(before: &WrittenScene, after: &WrittenScene, scene: &Scene) -> Result<()> {
    let Ok(known) = before.parameters() else { return Ok(()) };
    if after.parameters()? == known {
        return Ok(());
    }
    let (_, parameters) = after.canonical(scene)?;
    let check = |new: &Parameter| match known.get(&new.name) {
        Ok(old) if new.unit.is_none() => known.value_for(old, &new.value.to_string()).map(drop),
        Err(error) if !new.is_used => Err(error),
        _ => Ok(()),
    };
    parameters.list().iter().try_for_each(check).map_err(|error| LabError::new("--set", error))
}

/// Notes each parameter that is outside its own range, where the scene may make no sense.
fn note_values_out_of_range(scene: &WrittenScene) {
    for parameter in scene.parameters().unwrap_or_default().list() {
        let Parameter { value, min, max, .. } = *parameter;
        if min.is_some_and(|min| value < min) || max.is_some_and(|max| value > max) {
            print::remark(
                "note",
                &format!("{} is outside its range.", parameter.describe(value)),
                &[],
            );
        }
    }
}

/// Adds to the error for `--set w=3`, where `w` is a parameter and no key of a scene.
fn with_parameter_hint(error: LabError, scene: &WrittenScene, input: &Input) -> LabError {
    let parameters = scene.parameters().unwrap_or_default();
    let mut keys = input.set.iter().filter_map(|change| Some(change.split_once('=')?.0.trim()));
    match keys.find(|key| {
        parameters.get(key).is_ok() && error.message.contains(&format!("unknown key {key:?}"))
    }) {
        Some(name) => {
            LabError::new("--set", format!("{name} is a parameter, so write parameters.{name}"))
        }
        None => error,
    }
}

pub fn read(input: &Input) -> Result<(Scene, Resources)> {
    read_as_written(input).map(|(_, scene, resources)| (scene, resources))
}

/// As [`read`], with the scene also as it is written.
pub fn read_as_written(input: &Input) -> Result<(WrittenScene, Scene, Resources)> {
    let first = &input.files[0];
    let is_name =
        !first.is_file() && first.extension().is_none() && first.components().count() == 1;
    let mut files = Vec::new();
    for (k, path) in input.files.iter().enumerate() {
        files.push(if let Some(link) = Link::of(path).filter(|_| k == 0) {
            ("link.json".into(), link?.scene()?.json().to_string().into())
        } else if k == 0 && is_name {
            ("built-in.json".into(), built_in(&path.to_string_lossy())?.into())
        } else {
            load(path)?
        });
    }
    let scene_file = files
        .iter()
        .position(|(name, bytes)| import::is_scene((name, bytes)))
        .map(|k| files.remove(k));
    let mut written = match &scene_file {
        Some((name, bytes)) => WrittenScene::parse(&import::decode(bytes))
            .map_err(|e| LabError::new("", format!("{name}: {e}")))?,
        None => json!({}).into(),
    };
    if !files.is_empty() {
        written.set("mesh.kind", "file".into())?;
        for key in ["mesh.h", "mesh.size", "mesh.distortion"] {
            written.set(key, Value::Null)?;
        }
    }
    let unchanged = written.parameters_alone().unwrap_or(Value::Null.into());
    for change in &input.set {
        let (path, text) = change.split_once('=').ok_or_else(|| {
            LabError::new("--set", format!("expected KEY=VALUE, found {change:?}"))
        })?;
        let is_structured = text.trim_start().starts_with(['{', '[', '"']);
        let new = parse_json(text).or_else(|error| {
            if is_structured { Err(LabError::new(path, error)) } else { Ok(Value::from(text)) }
        })?;
        written.set(&with_wall_respelt(&written, path.trim()), new)?;
    }
    note_values_out_of_range(&written);
    let scene =
        written.clone().resolve().map_err(|error| with_parameter_hint(error, &unchanged, input))?;
    check_set_parameters(&unchanged, &written, &scene)?;

    if files.is_empty() && scene.mesh.is_file() && scene.mesh.gmsh.is_none() {
        for path in mesh_paths(input, &scene) {
            files.push(load(&path).map_err(|error| LabError::new("mesh.path", error))?);
        }
    }
    let files: Vec<_> =
        files.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect();
    let max_cells = cell_limit(input.max_cells.unwrap_or(MAX_CELLS), BYTES_PER_CELL);
    let max_grid_cells = cell_limit(input.max_cells.unwrap_or(MAX_GRID_CELLS), BYTES_PER_GRID_CELL);
    let imported = (!files.is_empty()).then(|| import::read_mesh(&files, max_cells)).transpose()?;
    Ok((
        written,
        scene,
        Resources {
            max_cells,
            max_grid_cells,
            imported: imported.map(Into::into),
            ..Resources::default()
        },
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listed_wall_is_found_under_another_spelling() {
        let scene = json!({ "walls": { "port-1": "pec", "a-b": "pec", "ab": "pec" } }).into();
        assert_eq!(with_wall_respelt(&scene, "walls.port_1.potential"), "walls.port-1.potential");
        assert_eq!(with_wall_respelt(&scene, "walls.ab"), "walls.ab");
        assert_eq!(with_wall_respelt(&scene, "walls.left"), "walls.left");
    }
}
