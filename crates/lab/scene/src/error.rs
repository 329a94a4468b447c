//! What is wrong with a scene, and what would put it right.

use std::fmt;

use schemars::JsonSchema;
use serde::Serialize;

use crate::fix::{Edit, Fix};

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct SceneError {
    /// The dotted path of the value at fault; empty if there is no one place.
    pub key: String,
    pub message: String,
    /// For a formula, the character at fault, from 0.
    pub position: Option<usize>,
    pub fixes: Vec<Fix>,
}

pub type Result<T, E = SceneError> = std::result::Result<T, E>;

impl SceneError {
    pub fn new(key: impl Into<String>, message: impl ToString) -> Self {
        Self { key: key.into(), message: message.to_string(), position: None, fixes: Vec::new() }
    }

    pub fn offer(
        mut self,
        label: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Self {
        self.fixes.push(Fix::new(label, edits));
        self
    }

    pub fn offer_all(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }
}

pub fn refuse<T>(key: impl Into<String>, message: impl ToString) -> Result<T> {
    Err(SceneError::new(key, message))
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.key.is_empty() {
            write!(f, "{}: ", self.key)?;
        }
        write!(f, "{}", self.message)
    }
}

impl std::error::Error for SceneError {}
