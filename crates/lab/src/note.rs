//! Things that a user should know about a scene that does run.

use schemars::JsonSchema;
use serde::Serialize;
use serde_json::Value;

use crate::error::Fix;

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Note {
    pub text: String,
    /// Whether the results may mislead.
    pub warning: bool,
    pub fixes: Vec<Fix>,
}

impl Note {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), warning: false, fixes: Vec::new() }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { warning: true, ..Self::new(text) }
    }

    pub fn offer(mut self, label: impl Into<String>, set: Value) -> Self {
        self.fixes.push(Fix::new(label, set));
        self
    }
}
