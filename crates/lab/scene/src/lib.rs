//! The scene format. These types are its one definition: the JSON Schema, the page's TypeScript
//! types and the checks on input are all derived from them.

mod boundary;
mod conform;
mod edits;
mod error;
mod expression;
mod fix;
mod json;
mod mesh;
mod method;
mod path;
mod read;
mod region;
mod scene;
mod shape;
pub mod si;
mod source;
mod typed;
mod unit;
mod view;
mod wording;

pub use boundary::{WallKind, WallSpec, Walls};
pub use edits::SourceEdit;
pub use error::{ErrorKind, Result, SceneError, refuse};
pub use expression::{Expression, FieldSpec};
pub use fix::{Edit, Fix};
pub use json::parse_json;
pub use mesh::{Adapt, Distortion, MeshKind, MeshSpec};
pub use method::{Basis, Flux, Limiter, MethodName, MethodSpec, Weights};
pub use path::set_path;
pub use region::{Place, Region};
pub use scene::{Pane, Scene, VERSION};
pub use shape::{MOST_SIDES, Point, ShapeSpec, Sheet, check_corners};
pub use source::{Axis, SignalSpec, Source};
pub use typed::{FluxSpec, LARGEST_WEIGHT, TableauSpec};
pub use unit::Unit;
pub use view::{Quantity, View};
pub use wording::{brief, quoted, rounded, suggestion};
