//! The lab's error type: what went wrong, where in the scene, and what would put it right.

use std::fmt;

use schemars::JsonSchema;
use serde::Serialize;

use crate::fix::{Edit, Fix};

/// Whose fault an error is, which decides what the user can do about it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum ErrorKind {
    /// The scene, a file or an option is invalid, or asks for something that is not supported.
    BadInput,
    /// The input is valid, but a computation on it failed: a singular matrix, say, or ruinous round-off.
    Numerical,
    /// The input is valid, but solving it needs more memory than there is.
    OutOfMemory,
    /// Curlscope has broken one of its own rules.
    Bug,
}

impl ErrorKind {
    /// The words that open a message of this kind. Bad input needs none.
    fn introduction(self) -> &'static str {
        match self {
            Self::BadInput => "",
            Self::Numerical => "numerical failure: ",
            Self::OutOfMemory => "too little memory: ",
            Self::Bug => "a bug in Curlscope, and no fault of the scene: ",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct LabError {
    pub kind: ErrorKind,
    /// The dotted path of the value at fault; empty if there is no one place.
    pub key: String,
    pub message: String,
    /// For a formula, the character at fault, from 0.
    pub position: Option<usize>,
    pub fixes: Vec<Fix>,
    /// For a problem that is too large, by what factor its cells or its memory pass the limit.
    #[serde(skip)]
    pub excess: Option<f64>,
}

pub type Result<T, E = LabError> = std::result::Result<T, E>;

impl LabError {
    /// An error for bad input, at a dotted path of the scene.
    pub fn new(key: impl Into<String>, message: impl ToString) -> Self {
        Self::of_kind(ErrorKind::BadInput, key, message)
    }

    /// The message is prefixed with the kind's own words.
    pub fn of_kind(kind: ErrorKind, key: impl Into<String>, message: impl ToString) -> Self {
        let message = kind.introduction().to_owned() + &message.to_string();
        Self { kind, key: key.into(), message, position: None, fixes: Vec::new(), excess: None }
    }

    /// An error that no input should be able to cause.
    pub fn bug(message: &str) -> Self {
        Self::of_kind(ErrorKind::Bug, "", message)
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

pub fn refuse<T>(key: impl Into<String>, message: impl ToString) -> Result<T> {
    Err(LabError::new(key, message))
}

impl fmt::Display for LabError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if !self.key.is_empty() {
            write!(f, "{}: ", self.key)?;
        }
        write!(f, "{}", self.message)
    }
}

impl std::error::Error for LabError {}
