//! Edits by dotted path, as in `--set method.flux=godunov`.

use curlscope_physics::MOST_NESTING;
use serde_json::{Map, Value};

use crate::conform::is_same_key;
use crate::error::{Result, refuse};

/// Sets `method.flux`, `regions.0.epsilon` and the like, making any objects on the way.
pub fn set_path(root: &mut Value, path: &str, new: Value) -> Result<()> {
    // A wall's name may hold dots of its own.
    let steps: Vec<_> = match path.strip_prefix("walls.") {
        Some(wall) => wall
            .strip_suffix(".potential")
            .map_or(vec!["walls", wall], |w| vec!["walls", w, "potential"]),
        None => path.split('.').collect(),
    };
    if steps.len() > MOST_NESTING {
        return refuse("", format!("the path nests deeper than the limit of {MOST_NESTING}"));
    }
    let mut place = root;
    for step in steps {
        if !place.is_array() && !place.is_object() {
            *place = Map::new().into();
        }
        place = match place {
            Value::Array(items) => {
                let Some(k) = step.parse().ok().filter(|&k: &usize| k <= items.len()) else {
                    return refuse(
                        path,
                        format!("expected a place in the list, from 0 to {}", items.len()),
                    );
                };
                items.resize(items.len().max(k + 1), Value::Null);
                &mut items[k]
            }
            _ => {
                // A source has one or the other, so setting either replaces both.
                let is_tone =
                    |name: &str| is_same_key(name, "frequency") || is_same_key(name, "wavelength");
                if let Some(entries) =
                    place.as_object_mut().filter(|_| is_tone(step) && path.starts_with("sources."))
                {
                    entries.retain(|name, _| !is_tone(name));
                }
                let mut names = place.as_object().into_iter().flat_map(Map::keys);
                let name = names
                    .find(|name| is_same_key(name, step))
                    .map_or(step, String::as_str)
                    .to_owned();
                &mut place[name]
            }
        };
    }
    *place = new;
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn a_dotted_path_sets_one_value() {
        for (mut scene, path, expected) in [
            (json!({}), "mesh.h", json!({ "mesh": { "h": 7 } })),
            (json!({ "Mesh": { "H": 1 } }), "mesh.h", json!({ "Mesh": { "H": 7 } })),
            (json!({ "mode": [1] }), "mode.1", json!({ "mode": [1, 7] })),
            (json!({}), "walls.a.b.potential", json!({ "walls": { "a.b": { "potential": 7 } } })),
            (
                json!({ "sources": [{ "frequency": "1 GHz" }] }),
                "sources.0.wavelength",
                json!({ "sources": [{ "wavelength": 7 }] }),
            ),
        ] {
            set_path(&mut scene, path, json!(7)).unwrap();
            assert_eq!(scene, expected);
        }
    }

    #[test]
    fn a_path_past_the_end_of_a_list_is_refused() {
        let error = set_path(&mut json!({ "mode": [1] }), "mode.5", json!(7)).unwrap_err();
        assert_eq!(error.to_string(), "mode.5: expected a place in the list, from 0 to 1");
    }
}
