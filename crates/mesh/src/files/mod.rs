//! Meshes in files.

mod check;
mod cursor;
mod elements;
mod foreign;
mod gmsh;
mod table;
mod tables;
mod text;
mod triangle;
mod write;

pub use elements::{Elements, Imported, Set};
pub use foreign::foreign_kind;
pub use gmsh::read_gmsh;
pub use tables::read_tables;
pub use text::decode;
pub use triangle::read_triangle;
pub use write::write_gmsh;

use crate::error::MeshError;

fn bad<T>(message: impl Into<String>) -> Result<T, MeshError> {
    Err(MeshError::File(message.into()))
}
