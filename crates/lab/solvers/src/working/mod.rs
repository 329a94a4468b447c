//! A method's working, as the data of figures: what a lecturer would draw on the board, with the
//! solver's own numbers. Nothing here knows a method, and the page draws it all without knowing one.
//!
//! | Type | Is |
//! |---|---|
//! | [`Sketch`] | A few cells, with marks on them |
//! | [`Board`] | Sketches beside sums, whose terms are linked to the marks |
//! | [`TimeLine`] | The levels and stages of a time step |
//! | [`NamedMatrix`] | A matrix, with the place on the mesh of each row and column |
//! | [`ElementSystem`] | Element matrices, to be assembled one at a time |
//!
//! Labels are in a small part of TeX: `_{}` and `^{}` make subscripts and superscripts, letters are
//! italic, and text in square brackets is upright. Cells, nodes and edges are numbered from 1.

mod assembly;
mod board;
mod dofs;
mod matrices;
mod node_equation;
pub(crate) mod notation;
mod numbered_mesh;
mod sketch;
mod time_line;

use schemars::JsonSchema;
use serde::Serialize;

pub use self::assembly::{
    AssemblyStage, ElementBlock, ElementProblem, ElementShape, ElementSystem,
};
pub use self::board::{Board, BoardPanel, Selection, Sum, SumStyle, Term};
pub use self::dofs::{Dof, DofBlock, Dofs, Entity, EntityKind};
pub use self::matrices::{EigenvalueRange, NamedMatrix};
pub use self::numbered_mesh::{DualMesh, numbered_mesh};
pub use self::sketch::{Form, Role, Sketch, SketchItem, side_part};
pub use self::time_line::TimeLine;
pub(crate) use self::time_line::stage_names;

/// The figures that not every solver has. Any has its matrices, and any that steps has a time line.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum WorkingFigure {
    /// One cell, with its update.
    Update,
    /// Where the two values on an edge come from.
    Stencil,
    Assembly,
    /// The discrete gradient, curl and divergence, among the solver's matrices.
    Operators,
    /// A dense matrix as a picture, in place of the sparse ones.
    DenseMatrix,
}
