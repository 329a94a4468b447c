//! From text to a scene.

use std::sync::LazyLock;

use curlscope_physics::MOST_NESTING;
use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde_json::{Map, Value};

use super::conform::{Schema, is_same_key};
use super::{Scene, Unit, VERSION, si};
use crate::error::{Result, SceneError, quoted, refuse};

static SCHEMA: LazyLock<Schema> = LazyLock::new(|| Schema(schemars::schema_for!(Scene).to_value()));

impl Scene {
    /// Of what may be written.
    pub fn schema() -> Value {
        let mut schema = SCHEMA.0.clone();
        si::allow_in(&mut schema);
        schema
    }

    pub fn parse(text: &str) -> Result<Self> {
        Self::from_value(parse_json(text)?)
    }

    pub fn from_value(mut value: Value) -> Result<Self> {
        if !value.is_object() {
            return refuse(
                "",
                "a scene is a JSON object, such as {\"domain\": {\"shape\": \"disc\", \"radius\": 1}}",
            );
        }
        if let Some(version) = value["version"].as_f64().filter(|&version| version > VERSION.into())
        {
            let message = format!(
                "the scene is of version {version}, and this Curlscope reads up to {VERSION}"
            );
            return refuse("version", message);
        }
        let unit = unit_of(&value)?;
        si::normalise(&mut value, unit)?;
        SCHEMA.conform(&mut value)?;
        serde_json::from_value(value).map_err(|error| SceneError::new("", error))
    }

    /// A copy with new values at dotted paths.
    pub fn with(&self, changes: &Value) -> Result<Self> {
        let mut value = serde_json::json!(self);
        for (path, new) in changes.as_object().into_iter().flatten() {
            set_path(&mut value, path, new.clone())?;
        }
        Self::from_value(value)
    }
}

fn unit_of(scene: &Value) -> Result<Option<Unit>> {
    let written =
        scene.as_object().into_iter().flatten().filter(|(key, _)| is_same_key(key, "unit"));
    let mut alone = Value::Object(written.map(|(key, unit)| (key.clone(), unit.clone())).collect());
    SCHEMA.conform(&mut alone)?;
    serde_json::from_value(alone["unit"].take()).map_err(|error| SceneError::new("unit", error))
}

/// JSON as people write it: with comments and trailing commas.
pub fn parse_json(text: &str) -> Result<Value> {
    let text = text.trim_start_matches('\u{feff}');
    check_depth(text)?;
    let options = jsonc_parser::ParseOptions {
        allow_missing_commas: false,
        allow_hexadecimal_numbers: false,
        ..Default::default()
    };
    let parsed =
        jsonc_parser::parse_to_ast(text, &Default::default(), &options).map_err(|error| {
            let line = error.line_display();
            let column = error.column_display();
            SceneError::new(
                "",
                format!("not valid JSON at line {line}, column {column}: {}", error.kind()),
            )
        })?;
    parsed.value.map_or(refuse("", "the file is empty"), |value| convert(value, text))
}

/// Done before parsing, which would otherwise run out of stack.
fn check_depth(text: &str) -> Result<()> {
    use jsonc_parser::tokens::Token::{CloseBrace, CloseBracket, OpenBrace, OpenBracket};
    let mut scanner = jsonc_parser::Scanner::new(text, &Default::default());
    let mut depth = 0usize;
    while let Ok(Some(token)) = scanner.scan() {
        match token {
            OpenBrace | OpenBracket => depth += 1,
            CloseBrace | CloseBracket => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MOST_NESTING {
            return refuse("", format!("the file nests deeper than the limit of {MOST_NESTING}"));
        }
    }
    Ok(())
}

fn convert(value: ast::Value, text: &str) -> Result<Value> {
    let line = |start: usize| text[..start].matches('\n').count() + 1;
    Ok(match value {
        ast::Value::NullKeyword(_) => Value::Null,
        ast::Value::BooleanLit(flag) => flag.value.into(),
        ast::Value::StringLit(string) => string.value.as_ref().into(),
        ast::Value::NumberLit(number) => {
            match (number.value.parse::<i64>(), number.value.parse::<f64>()) {
                // The page's numbers hold no longer whole number than this.
                (Ok(whole), _) if whole.unsigned_abs() < 1 << 53 => whole.into(),
                (_, Ok(real)) if real.is_finite() => real.into(),
                _ => {
                    return refuse(
                        "",
                        format!(
                            "line {}: {} is not a finite number",
                            line(number.start()),
                            quoted(number.value)
                        ),
                    );
                }
            }
        }
        ast::Value::Array(list) => {
            list.elements.into_iter().map(|item| convert(item, text)).collect::<Result<_>>()?
        }
        ast::Value::Object(object) => {
            let mut entries = Map::new();
            for property in object.properties {
                let start = property.start();
                let name = property.name.into_string();
                if entries.insert(name.clone(), convert(property.value, text)?).is_some() {
                    return refuse(
                        "",
                        format!("line {}: the key {} is given twice", line(start), quoted(&name)),
                    );
                }
            }
            entries.into()
        }
    })
}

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

    #[test]
    fn other_spellings_mean_the_same() {
        let plain = r#"{"domain": {"shape": "disc", "centre": [0, 1], "radius": 2}, "polarisation": "te", "method": {"flux": "centred", "stepper": "ssp-rk3"}}"#;
        let other = "\u{feff}// A comment\r\n{\"Domain\": {\"SHAPE\": \"Disk\", \"center\": [0, 1e0,], \"radius\": \"4 / 2\"}, /* another */\r\n\
        \"polarization\": \"TE\", \"method\": {\"flux\": \"Centered\", \"stepper\": \"SSP_RK3\",},}";
        assert_eq!(Scene::parse(other), Ok(Scene::parse(plain).unwrap()));
    }
}
