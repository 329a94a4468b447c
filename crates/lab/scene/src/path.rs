//! Edits by dotted path, as in `--set method.flux=godunov`.
//!
//! The page has the same rule in `web/scene/paths.ts`, as it must edit a scene without waiting for a worker.
//! Both are tested against the cases in `tests/fixtures/path-edits.json`.

use curlscope_physics::MAX_NESTING;
use serde_json::{Map, Value, json};

use crate::conform::is_same_key;
use crate::error::{Result, refuse};

/// One step of a dotted path.
#[derive(Clone, Copy)]
enum Step<'a> {
    /// A key of the format, in any accepted spelling, or an index into a list.
    Key(&'a str),
    /// A key of `walls`. It is the user's own name for a wall, and may hold dots.
    WallName(&'a str),
    /// A key of `parameters`.
    ParameterName(&'a str),
}

fn steps(path: &str) -> Vec<Step<'_>> {
    let parts: Vec<_> = path.split('.').collect();
    let prefix = match parts[..] {
        [first, name, ref rest @ ..] if is_same_key(first, "parameters") => {
            let start = [Step::Key(first), Step::ParameterName(name)];
            return start.into_iter().chain(rest.iter().copied().map(Step::Key)).collect();
        }
        ["walls", _, ..] => &parts[..1],
        ["compare", _, "walls", _, ..] => &parts[..3],
        _ => return parts.into_iter().map(Step::Key).collect(),
    };
    let wall = &path[prefix.join(".").len() + 1..];
    let name = wall.strip_suffix(".potential");
    let rest = [Some(Step::WallName(name.unwrap_or(wall))), name.map(|_| Step::Key("potential"))];
    prefix.iter().copied().map(Step::Key).chain(rest.into_iter().flatten()).collect()
}

/// Whether two names of walls, shapes or groups are the same. Case and surrounding spaces are ignored.
pub fn is_same_name(a: &str, b: &str) -> bool {
    a.trim().to_lowercase() == b.trim().to_lowercase()
}

/// The key that a step refers to: the one that the object already has in some spelling, or else a new one.
fn key_in(entries: &Map<String, Value>, step: Step) -> String {
    let (wanted, is_same): (_, fn(&str, &str) -> bool) = match step {
        Step::Key(key) => (key, is_same_key),
        Step::WallName(name) | Step::ParameterName(name) => (name, is_same_name),
    };
    let respelt = entries.keys().find(|key| !entries.contains_key(wanted) && is_same(key, wanted));
    respelt.map_or(wanted, String::as_str).to_owned()
}

fn set_steps(parent: &mut Value, steps: &[Step], path: &str, new: Value) -> Result<()> {
    let Some((&step, rest)) = steps.split_first() else {
        *parent = new;
        return Ok(());
    };
    let is_removal = rest.is_empty() && new.is_null();
    let (Step::Key(text) | Step::WallName(text) | Step::ParameterName(text)) = step;
    match parent {
        Value::Array(items) => {
            let Some(index) = text.parse().ok().filter(|&index: &usize| index <= items.len())
            else {
                return refuse(
                    path,
                    format!("expected a place in the list, from 0 to {}", items.len()),
                );
            };
            items.resize(items.len().max(index + 1), Value::Null);
            if is_removal {
                items.remove(index);
                return Ok(());
            }
            set_steps(&mut items[index], rest, path, new)
        }
        Value::Object(entries) => {
            let key = key_in(entries, step);
            if is_removal {
                entries.shift_remove(&key);
                return Ok(());
            }
            // A source has a frequency or a wavelength, so setting either removes the other.
            let is_either =
                |key: &str| is_same_key(key, "frequency") || is_same_key(key, "wavelength");
            if is_either(&key) && path.starts_with("sources.") {
                entries.retain(|other, _| *other == key || !is_either(other));
            }
            let entry = entries.entry(key).or_insert(Value::Null);
            if let Step::ParameterName(_) = step {
                return set_parameter(entry, rest, path, new);
            }
            set_steps(entry, rest, path, new)
        }
        _ => {
            *parent = Map::new().into();
            set_steps(parent, steps, path, new)
        }
    }
}

/// A new value for a parameter keeps its range, and a new range keeps its value.
fn set_parameter(parameter: &mut Value, steps: &[Step], path: &str, new: Value) -> Result<()> {
    if steps.is_empty() && parameter.is_object() && !new.is_object() {
        return set_steps(parameter, &[Step::Key("value")], path, new);
    }
    if !steps.is_empty() && (parameter.is_number() || parameter.is_string()) {
        *parameter = json!({ "value": parameter.take() });
    }
    set_steps(parameter, steps, path, new)
}

/// The path with each index moved into its list. One that is not a number counts as 0.
pub fn with_indices_clamped(root: &Value, path: &str) -> String {
    let mut parent = root;
    let clamped = |step: Step| {
        let (Step::Key(text) | Step::WallName(text) | Step::ParameterName(text)) = step;
        let (child, text) = match parent {
            Value::Array(items) => {
                let index = text.parse().unwrap_or(0).min(items.len());
                (items.get(index), index.to_string())
            }
            Value::Object(entries) => (entries.get(&key_in(entries, step)), text.into()),
            _ => (None, text.into()),
        };
        parent = child.unwrap_or(&Value::Null);
        text
    };
    steps(path).into_iter().map(clamped).collect::<Vec<_>>().join(".")
}

/// Sets the value at a dotted path, making any objects on the way. Null removes a key, or an item of a list.
pub fn set_path(root: &mut Value, path: &str, new: Value) -> Result<()> {
    let steps = steps(path);
    if steps.len() > MAX_NESTING {
        return refuse("", format!("the path nests deeper than the limit of {MAX_NESTING}"));
    }
    set_steps(root, &steps, path, new)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edits_follow_the_table_that_the_page_shares() {
        let table = include_str!("../../../../tests/fixtures/path-edits.json");
        for case in serde_json::from_str::<Vec<Value>>(table).unwrap() {
            let mut scene = case["before"].clone();
            let outcome =
                set_path(&mut scene, case["path"].as_str().unwrap(), case["value"].clone());
            match outcome {
                Ok(()) => assert_eq!(scene, case["after"], "{}", case["rule"]),
                Err(error) => assert_eq!(error.to_string(), case["error"], "{}", case["rule"]),
            }
        }
    }
}
