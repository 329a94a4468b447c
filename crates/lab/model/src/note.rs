//! Things that a user should know about a scene that does run.

use curlscope_scene::{Edit, Fix};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Note {
    /// The dotted path of the value that the note is about; empty if there is no one place.
    pub key: String,
    pub text: String,
    /// Whether the results may mislead.
    pub warning: bool,
    pub fixes: Vec<Fix>,
}

impl Note {
    pub fn new(text: impl Into<String>) -> Self {
        Self { key: String::new(), text: text.into(), warning: false, fixes: Vec::new() }
    }

    pub fn warning(text: impl Into<String>) -> Self {
        Self { warning: true, ..Self::new(text) }
    }

    pub fn about(self, key: impl Into<String>) -> Self {
        Self { key: key.into(), ..self }
    }

    pub fn suggest(
        mut self,
        label: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Self {
        self.fixes.push(Fix::new(label, edits));
        self
    }

    pub fn suggest_all(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }
}

impl std::fmt::Display for Note {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if !self.key.is_empty() {
            write!(f, "{}: ", self.key)?;
        }
        write!(f, "{}", self.text)
    }
}
