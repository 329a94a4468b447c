//! Boundary conditions, which a scene lists under `walls`.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::expression::Expression;

/// Boundary conditions, keyed by `default`, by side, by a shape's name or by a mesh file's group.
pub type Walls = BTreeMap<String, BoundarySpec>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(untagged, deny_unknown_fields)]
pub enum BoundarySpec {
    Kind(BoundaryKind),
    Potential { potential: Expression },
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum BoundaryKind {
    Pec,
    Pmc,
    Absorbing,
    Pml,
    Periodic,
    /// A conductor that is joined to nothing. To a wave it is PEC.
    Floating,
}

impl BoundarySpec {
    /// The kind of boundary condition. A wall with a Dirichlet potential is a conductor.
    pub fn kind(&self) -> BoundaryKind {
        if let Self::Kind(kind) = self { *kind } else { BoundaryKind::Pec }
    }
}

impl From<BoundaryKind> for BoundarySpec {
    fn from(kind: BoundaryKind) -> Self {
        Self::Kind(kind)
    }
}
