//! Where a run has got to in adapting its mesh.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Why adapting has ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum Stop {
    Unknowns,
    Tolerance,
    CellLimit,
    RoundOff,
}

#[derive(Debug, Clone)]
pub struct Round {
    /// The round's number, which is 0 on the mesh that the scene starts with.
    pub number: usize,
    /// The cells to refine next. There are none once it has stopped.
    pub marked: Vec<usize>,
    pub stop: Option<Stop>,
}
