//! Formulas as a scene writes them.

use std::collections::BTreeMap;

use curlscope_physics::{Component, Field, Formula};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::error::{LabError, Result};

/// A formula, or a plain number.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged)]
pub enum Expression {
    Number(f64),
    Text(String),
}

impl Expression {
    pub fn compile(&self, key: &str) -> Result<Formula> {
        match self {
            Self::Number(value) => Ok(Formula::constant(*value)),
            Self::Text(text) => Formula::parse(text).map_err(|error| LabError {
                position: Some(error.position),
                ..LabError::new(key, error)
            }),
        }
    }
}

/// A formula for each component. Missing ones are zero.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct FieldSpec(pub BTreeMap<Component, Expression>);

impl JsonSchema for FieldSpec {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "FieldSpec".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        let names = Component::MAXWELL.into_iter().chain([Component::U]).map(Component::name);
        let properties: BTreeMap<_, _> =
            names.map(|name| (name, generator.subschema_for::<Expression>())).collect();
        schemars::json_schema!({ "type": "object", "properties": properties, "additionalProperties": false })
    }
}

impl FieldSpec {
    pub fn compile(&self, key: &str) -> Result<Field> {
        self.0
            .iter()
            .map(|(&c, text)| Ok((c, text.compile(&format!("{key}.{}", c.name()))?)))
            .collect()
    }
}
