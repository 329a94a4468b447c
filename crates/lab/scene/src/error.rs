//! What is wrong with a scene, and what would put it right.

use std::fmt;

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

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct SceneError {
    /// The dotted path of the value at fault; empty if there is no one place.
    pub key: String,
    pub message: String,
    /// For a formula, the character at fault, from 0.
    pub position: Option<usize>,
    pub fixes: Vec<Fix>,
}

pub type Result<T> = std::result::Result<T, SceneError>;

impl SceneError {
    pub fn new(key: impl Into<String>, message: impl ToString) -> Self {
        Self { key: key.into(), message: message.to_string(), position: None, fixes: Vec::new() }
    }

    pub fn offer(mut self, label: impl Into<String>, set: Value) -> Self {
        self.fixes.push(Fix::new(label, set));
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

/// A list without one of its items, for a fix.
pub fn without<T>(items: &[T], place: usize) -> Vec<&T> {
    items.iter().enumerate().filter(|&(k, _)| k != place).map(|(_, item)| item).collect()
}

/// A user's text in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(60).collect();
    format!("{short:?}{}", if short.len() < text.len() { "…" } else { "" })
}

/// "Did you mean ...?" if one of the known words is near, and otherwise all of them.
pub fn suggestion(word: &str, known: &[&str]) -> String {
    match curlscope_physics::closest(word, known.iter().copied()) {
        Some(near) => format!("Did you mean {}?", quoted(near)),
        None if known.is_empty() => "There are none here.".into(),
        None => format!("Expected one of: {}.", known[..known.len().min(30)].join(", ")),
    }
}

pub fn rounded(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// A number to four significant figures, for a sentence.
pub fn brief(value: f64) -> String {
    let rounded = rounded(value, 4);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}
