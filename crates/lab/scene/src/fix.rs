//! Suggested fixes: changes to a scene that the user can apply with one click.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

/// Changes to a scene, offered as one click.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Fix {
    pub label: String,
    /// New values by dotted path. Null removes the key.
    pub set: Map<String, Value>,
}

impl Fix {
    pub fn new(label: impl Into<String>, set: Value) -> Self {
        Self {
            label: label.into(),
            set: if let Value::Object(set) = set { set } else { Map::new() },
        }
    }
}

/// A list without one of its items, for a fix.
pub fn without<T>(items: &[T], place: usize) -> Vec<&T> {
    items.iter().enumerate().filter(|&(k, _)| k != place).map(|(_, item)| item).collect()
}
