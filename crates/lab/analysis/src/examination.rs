//! What can be said of a user-defined flux or Butcher tableau before it runs.

use curlscope_scene::{MethodSpec, Result};
use curlscope_solvers as solvers;
use curlscope_solvers::user_defined::{SchemeDefects, failure, tableau};
use curlscope_stepping::Tableau;
use schemars::JsonSchema;
use serde::Serialize;

use crate::stability::stable_edge;

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct TableauFacts {
    pub order: usize,
    /// The first of the order conditions that fails, and what follows from it.
    pub failure: String,
    /// How far through the step each stage is.
    pub times: Vec<f64>,
    /// The boundary of the stability region.
    pub edge: Vec<[f64; 2]>,
}

#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct Examination {
    pub flaws: SchemeDefects,
    pub tableau: Option<TableauFacts>,
}

/// Finds the defects of a user-defined flux and tableau. One that does not parse is an error.
pub fn examine(spec: &MethodSpec) -> Result<Examination> {
    let method = solvers::of(spec);
    method.check()?;
    let facts = |tableau: Tableau| TableauFacts {
        order: tableau.order().order,
        failure: failure(&tableau),
        times: tableau.c()[..tableau.stages].into(),
        edge: stable_edge(&tableau.polynomial()),
    };
    Ok(Examination { flaws: method.defects(), tableau: tableau(spec)?.map(facts) })
}
