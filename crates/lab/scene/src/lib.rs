//! The scene format: the JSON that describes a problem, and how to solve and show it.
//!
//! Start at [`Scene`]. A [`WrittenScene`] is the same thing as its author wrote it, with units, formulas and [`Parameters`].
//! These types are the format's one definition: the JSON Schema, the page's TypeScript types and the checks
//! on input are all derived from them.

mod amounts;
mod boundary;
mod conform;
mod dimension;
mod edits;
mod error;
mod expression;
mod fix;
mod json;
mod mesh;
mod method;
mod parameters;
mod path;
mod places;
mod region;
mod scene;
mod shape;
pub mod si;
mod source;
mod suggestion;
mod unit;
mod user_defined;
mod view;
mod wire;
mod wording;
mod written;

pub use boundary::{BoundaryKind, BoundarySpec, Walls};
pub use conform::is_same_key;
pub use dimension::Dimension;
pub use edits::SourceEdit;
pub use error::{ErrorKind, LabError, Result, refuse};
pub use expression::{Expression, FieldSpec};
pub use fix::{Edit, Fix};
pub use json::parse_json;
pub use mesh::{Adapt, Distortion, MeshKind, MeshSpec};
pub use method::{
    Basis, Flux, IntegralEquation, Limiter, MethodName, MethodSpec, PmlSpec, Testing, Weights,
};
pub use parameters::{Parameter, ParameterUnit, Parameters};
pub use path::is_same_name;
pub use region::{Place, Region};
pub use scene::{Pane, Scene, VERSION};
pub use shape::{MAX_SIDES, Point, ShapeSpec, Sheet, check_corners};
pub use source::{Axis, SignalSpec, Source};
pub use suggestion::suggestion;
pub use unit::{Unit, describe_length};
pub use user_defined::{FluxSpec, LARGEST_WEIGHT, TableauSpec};
pub use view::{Quantity, View};
pub use wire::{LoadSpec, WireSpec};
pub use wording::{BRIEF_FIGURES, brief, quoted, rounded, to_figures};
pub use written::WrittenScene;
