//! From text to a scene.

use std::sync::LazyLock;

use serde_json::{Map, Value};

use crate::conform::{Schema, is_same_key};
use crate::error::{Result, SceneError, refuse};
use crate::fix::Edit;
use crate::json::parse_json;
use crate::path::set_path;
use crate::scene::{Scene, VERSION};
use crate::si;
use crate::unit::Unit;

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

    /// A copy with these edits made, checked as a new scene is.
    pub fn edited(&self, edits: impl IntoIterator<Item = Edit>) -> Result<Self> {
        self.with(&edits.into_iter().map(|edit| (edit.path, edit.value)).collect())
    }

    /// A copy with new values at the dotted paths that are the keys of a JSON object. The paths are checked
    /// only now, so the lab's own changes go through [`Self::edited`].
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
}
