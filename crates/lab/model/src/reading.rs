//! A reading is a value, or the reason that there is none.

use schemars::JsonSchema;
use serde::Serialize;

/// A value that is read off a run, or the reason that there is none. The reason is a whole sentence
/// that names the reading.
#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
#[serde(tag = "state", rename_all = "lowercase")]
#[schemars(rename = "{T}Reading")]
pub enum Reading<T> {
    Ready {
        value: T,
    },
    /// The value will come as the run goes on.
    Waiting {
        so_far: Option<T>,
        reason: String,
    },
    /// The reading's assumptions do not hold in this scene.
    Withheld {
        reason: String,
    },
}

impl<T> Reading<T> {
    pub fn withheld(reason: impl Into<String>) -> Self {
        Self::Withheld { reason: reason.into() }
    }

    pub fn value(self) -> Option<T> {
        if let Self::Ready { value } = self { Some(value) } else { None }
    }

    pub fn reason(&self) -> Option<&str> {
        match self {
            Self::Ready { .. } => None,
            Self::Waiting { reason, .. } | Self::Withheld { reason } => Some(reason),
        }
    }
}
