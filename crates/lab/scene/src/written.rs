//! The scene as its author wrote it, and how that is resolved into the [`Scene`] that solvers get.

use crate::places;
use std::collections::BTreeMap;
use std::sync::LazyLock;

use schemars::{JsonSchema, SchemaGenerator};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use crate::amounts::{self, spelt};
use crate::conform::{conform, is_same_key};
use crate::error::{LabError, Result, refuse};
use crate::fix::Edit;
use crate::json::parse_json;
use crate::parameters::{MAX_PARAMETERS, Parameter, ParameterSpec, Parameters};
use crate::path::{set_path, with_indices_clamped};
use crate::scene::{Scene, VERSION};
use crate::unit::Unit;

/// The schema of a resolved scene, with the `parameters` that only a written one has.
static SCHEMA: LazyLock<Value> = LazyLock::new(|| {
    let mut generator = SchemaGenerator::default();
    let mut parameters = generator.subschema_for::<BTreeMap<String, ParameterSpec>>().to_value();
    parameters["description"] = "Named numbers, which any formula of the scene may use.".into();
    parameters["maxProperties"] = MAX_PARAMETERS.into();
    let mut schema = generator.into_root_schema_for::<Scene>().to_value();
    schema["properties"]["parameters"] = parameters;
    schema
});

/// A scene as written: JSON in which a number may be a formula (`"pi * w / 2"`) or an amount with a unit
/// (`"10 GHz"`), and a key may have any accepted spelling. It has not been checked.
///
/// Files, links and undo hold this. Nothing is computed from it until it is [resolved](Self::resolve).
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(transparent)]
pub struct WrittenScene(Value);

impl From<Value> for WrittenScene {
    fn from(json: Value) -> Self {
        Self(json)
    }
}

impl WrittenScene {
    pub fn parse(text: &str) -> Result<Self> {
        parse_json(text).map(Self)
    }

    /// The JSON Schema of what may be written.
    pub fn schema() -> Value {
        let mut schema = SCHEMA.clone();
        amounts::allow_in(&mut schema);
        let list = schema["$defs"]["Point"].take();
        schema["$defs"]["Point"] = json!({ "anyOf": [list, { "type": ["number", "string"] }] });
        // The schema is published, and other schemas may refer to these definitions by either name.
        for (alias, name) in [("WallSpec", "BoundarySpec"), ("WallKind", "BoundaryKind")] {
            schema["$defs"][alias] = serde_json::json!({ "$ref": format!("#/$defs/{name}") });
        }
        schema
    }

    pub fn json(&self) -> &Value {
        &self.0
    }

    /// Sets the value at a dotted path, such as `regions.0.epsilon`. Null removes it.
    pub fn set(&mut self, path: &str, value: Value) -> Result<()> {
        set_path(&mut self.0, path, value)
    }

    /// A copy with the changes of a link or a lesson, by dotted path. Version 1 of those formats accepts any
    /// index into a list, so one past its end adds an item.
    pub fn with_changes(&self, changes: &Map<String, Value>) -> Result<Self> {
        let mut copy = self.clone();
        for (path, value) in changes {
            copy.set(&with_indices_clamped(&copy.0, path), value.clone())?;
        }
        Ok(copy)
    }

    /// A copy in which one parameter has another value, in the scene's units.
    pub fn with_parameter(&self, parameter: &Parameter, value: f64) -> Result<Self> {
        let mut copy = self.clone();
        copy.set(&format!("parameters.{}", parameter.name), parameter.written(value))?;
        Ok(copy)
    }

    /// The value of one of the scene's own keys, checked and in its standard spelling. Null if there is none.
    fn part(&self, name: &str) -> Result<Value> {
        let entries = self.0.as_object().into_iter().flatten();
        let written = entries.filter(|(key, _)| is_same_key(key, name));
        let mut alone = written.map(|(key, value)| (key.clone(), value.clone())).collect();
        conform(&mut alone, &SCHEMA, &Parameters::default())?;
        Ok(alone[name].take())
    }

    /// A scene that has this one's unit and parameters, and nothing else.
    pub fn parameters_alone(&self) -> Result<Self> {
        Ok(Self(json!({ "unit": self.part("unit")?, "parameters": self.part("parameters")? })))
    }

    /// Checks and evaluates the parameters, and nothing else of the scene.
    pub fn parameters(&self) -> Result<Parameters> {
        let unit: Option<Unit> = serde_json::from_value(self.part("unit")?)
            .map_err(|error| LabError::new("unit", error))?;
        Parameters::read(self.part("parameters")?.as_object().unwrap_or(&Map::new()), unit)
    }

    /// Checks the scene, fills in its defaults, and turns its amounts and constant formulas into numbers.
    pub fn resolve(self) -> Result<Scene> {
        if !self.0.is_object() {
            return refuse(
                "",
                "a scene is a JSON object, such as {\"domain\": {\"shape\": \"disc\", \"radius\": 1}}",
            );
        }
        if let Some(version) =
            self.0["version"].as_f64().filter(|&version| version > VERSION.into())
        {
            let message = format!(
                "the scene is of version {version}, and this Curlscope reads up to {VERSION}"
            );
            return refuse("version", message);
        }
        let parameters = self.parameters()?;
        let Self(mut json) = self;
        if let Some(key) = spelt(&json, "parameters") {
            json[key] = Value::Null;
        }
        let with_units = amounts::normalise(&mut json, &parameters)?;
        conform(&mut json, &SCHEMA, &parameters)?;
        let scene = serde_json::from_value(json).map_err(|error| LabError::new("", error))?;
        places::check(&scene)?;
        Ok(Scene { with_units, ..scene })
    }

    /// The same scene in its canonical form, given what it resolves to: every default is filled in and every
    /// key has its standard spelling, as in `resolved`, but amounts and formulas stay as they were written.
    /// The parameters come with it, each marked as used or not.
    pub fn canonical(&self, resolved: &Scene) -> Result<(Self, Parameters)> {
        let mut parameters = self.parameters()?;
        let mut json = json!(resolved);
        restore_text(&mut json, &self.0, &mut parameters);
        if let Some(entries) = json.as_object_mut().filter(|_| !parameters.list().is_empty()) {
            let before_geometry = entries.keys().position(|key| key == "domain" || key == "mesh");
            let definitions = self.part("parameters")?;
            entries.shift_insert(before_geometry.unwrap_or(0), "parameters".into(), definitions);
        }
        Ok((Self(json), parameters))
    }
}

/// Puts back the text of each number in `resolved` that was written as a formula or with a unit, and of
/// each formula that was written with parameters. Those parameters are marked as used.
fn restore_text(resolved: &mut Value, written: &Value, parameters: &mut Parameters) {
    match (resolved, written) {
        (value, Value::String(text))
            if value.is_number() || (value != written && parameters.are_named_in(text)) =>
        {
            parameters.mark_used_by(text);
            *value = written.clone();
        }
        (Value::Array(items), Value::Array(written_items)) => {
            items
                .iter_mut()
                .zip(written_items)
                .for_each(|(item, text)| restore_text(item, text, parameters));
        }
        // A place in 1D may be written as a number, or as a list of one.
        (Value::Array(items), Value::String(_)) if items.len() == 1 => {
            restore_text(&mut items[0], written, parameters)
        }
        (value @ Value::Number(_), Value::Array(items)) if items.len() == 1 => {
            restore_text(value, &items[0], parameters)
        }
        (Value::Object(entries), Value::Object(written_entries)) => {
            for (key, value) in written_entries.iter().filter(|(_, value)| !value.is_null()) {
                if is_same_key(key, "frequency")
                    && entries.get("wavelength").is_some_and(Value::is_number)
                {
                    entries.shift_remove("wavelength");
                    parameters.mark_used_by(value.as_str().unwrap_or_default());
                    entries.insert("frequency".into(), value.clone());
                } else if let Some(entry) = entries.get_mut(key) {
                    restore_text(entry, value, parameters);
                } else if let Some((_, entry)) =
                    entries.iter_mut().find(|(name, _)| is_same_key(name, key))
                {
                    restore_text(entry, value, parameters);
                }
            }
        }
        _ => {}
    }
}

impl Scene {
    /// Reads and resolves a scene in one step.
    pub fn parse(text: &str) -> Result<Self> {
        WrittenScene::parse(text)?.resolve()
    }

    /// Resolves a scene that is written as a JSON value.
    pub fn from_value(json: Value) -> Result<Self> {
        WrittenScene(json).resolve()
    }

    /// A copy with these edits made, checked as a new scene is.
    pub fn edited(&self, edits: impl IntoIterator<Item = Edit>) -> Result<Self> {
        self.with(&edits.into_iter().map(|edit| (edit.path, edit.value)).collect())
    }

    /// A copy with new values at the dotted paths that are the keys of a JSON object. The compiler cannot
    /// check those paths, so the lab's own changes go through [`Self::edited`].
    pub fn with(&self, changes: &Value) -> Result<Self> {
        let mut written = WrittenScene(json!(self));
        let value_at = |scene: &WrittenScene, path: &str| {
            scene.0.pointer(&format!("/{}", path.replace('.', "/"))).cloned()
        };
        let mut amounts: Vec<_> =
            self.with_units.0.iter().map(|path| (path.clone(), value_at(&written, path))).collect();
        for (path, value) in changes.as_object().into_iter().flatten() {
            written.set(path, value.clone())?;
        }
        amounts.retain(|(path, before)| value_at(&written, path) == *before);
        let mut scene = written.resolve()?;
        scene.with_units.0.extend(amounts.into_iter().map(|(path, _)| path));
        Ok(scene)
    }
}

impl Default for Scene {
    /// The scene that `{}` describes: every default, and no domain.
    fn default() -> Self {
        serde_json::from_value(Value::Object(Map::new())).expect("every key of a scene is optional")
    }
}

#[cfg(test)]
mod tests {

    use super::*;

    #[test]
    fn other_spellings_mean_the_same() {
        let plain = r#"{"domain": {"shape": "disc", "centre": [0, 1], "radius": 2}, "polarisation": "te", "method": {"flux": "centred", "stepper": "ssp-rk3"}}"#;
        let other = "\u{feff}// A comment\r\n{\"Domain\": {\"SHAPE\": \"Disk\", \"center\": [0, 1e0,], \"radius\": \"4 / 2\"}, /* another */\r\n\
        \"polarization\": \"TE\", \"method\": {\"flux\": \"Centered\", \"stepper\": \"SSP_RK3\",},}";
        assert_eq!(Scene::parse(other), Ok(Scene::parse(plain).unwrap()));
    }

    #[test]
    fn the_canonical_form_keeps_units_and_formulas_and_resolves_to_the_same_scene() {
        let written = WrittenScene::from(json!({
        "unit": "MM",
        "Domain": { "shape": "disk", "center": ["1/3", 0], "radius": "2 pi" },
        "sources": [{ "kind": "point", "at": [0, 0], "Frequency": "10 GHz" }],
        "end_time": "2 ns",
        }));
        let resolved = written.clone().resolve().unwrap();
        let (canonical, _) = written.canonical(&resolved).unwrap();
        let json = canonical.json();
        assert_eq!(
            json["domain"],
            json!({ "shape": "disc", "centre": ["1/3", 0.0], "radius": "2 pi" })
        );
        assert_eq!(
            [&json["unit"], &json["end_time"], &json["sources"][0]["frequency"]],
            ["mm", "2 ns", "10 GHz"]
        );
        assert_eq!(json["method"]["name"], json!(resolved.method.name));
        assert_eq!(canonical.resolve(), Ok(resolved));
    }

    #[test]
    fn the_schemas_released_names_lead_to_a_definition() {
        let schema = WrittenScene::schema();
        for name in ["WallSpec", "WallKind"] {
            let target = schema["$defs"][name]["$ref"].as_str().unwrap();
            let definition = schema.pointer(&target[1..]).unwrap();
            assert!(
                definition
                    .get("anyOf")
                    .or(definition.get("oneOf"))
                    .or(definition.get("enum"))
                    .is_some(),
                "{name}"
            );
        }
    }
}
