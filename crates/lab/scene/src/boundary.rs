//! Boundary conditions, which a scene lists under `walls`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::expression::Expression;

/// By `default`, by side, by a shape's name or by a mesh file's group.
pub type Walls = BTreeMap<String, WallSpec>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
pub enum WallSpec {
    Kind(WallKind),
    Potential { potential: Expression },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum WallKind {
    Pec,
    Pmc,
    Absorbing,
    Pml,
    Periodic,
    /// A conductor that is joined to nothing. To a wave it is PEC.
    Floating,
}

impl WallSpec {
    /// A wall held at a potential is a conductor.
    pub fn kind(&self) -> WallKind {
        if let Self::Kind(kind) = self { *kind } else { WallKind::Pec }
    }
}

impl From<WallKind> for WallSpec {
    fn from(kind: WallKind) -> Self {
        Self::Kind(kind)
    }
}
