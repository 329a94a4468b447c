//! Suggested fixes: changes to a scene that the user can apply with one click.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

/// A new value for one key of a scene. Null removes the key.
///
/// An edit is made by [`edit!`](crate::edit) or by one of the constructors beside that macro, so the
/// compiler checks that the key exists and that the value has its type.
#[derive(Debug, Clone, PartialEq)]
pub struct Edit {
    pub(crate) path: String,
    pub(crate) value: Value,
}

impl Edit {
    pub(crate) fn at(path: impl Into<String>, value: impl Serialize) -> Self {
        Self { path: path.into(), value: json!(value) }
    }

    /// The key's dotted path, such as `regions.0.epsilon`.
    pub fn path(&self) -> &str {
        &self.path
    }
}

/// A labelled list of edits that resolves an error or a warning.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Fix {
    pub label: String,
    /// New values by dotted path. Null removes the key.
    set: Map<String, Value>,
    /// The pane, from 0, whose mesh, method and walls the edits apply to, if the fix is for one pane.
    pub pane: Option<usize>,
}

impl Fix {
    pub fn new(label: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        let mut fix = Self { label: label.into(), set: Map::new(), pane: None };
        fix.extend(edits);
        fix
    }

    /// Adds edits. One for a key that the fix already sets replaces the earlier edit.
    pub fn extend(&mut self, edits: impl IntoIterator<Item = Edit>) {
        self.set.extend(edits.into_iter().map(|edit| (edit.path, edit.value)));
    }

    pub fn edits(&self) -> impl Iterator<Item = Edit> {
        self.set.iter().map(|(path, value)| Edit::at(path, value))
    }

    /// The new values by dotted path, as `--set` takes them.
    pub fn values(&self) -> &Map<String, Value> {
        &self.set
    }
}
