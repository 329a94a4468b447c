//! Meshes in files.

mod check;
mod cursor;
mod elements;
mod gmsh;
mod table;
mod tables;
mod text;
mod write;

pub use elements::{Elements, Imported, Set};
pub use gmsh::read_gmsh;
pub use tables::read_tables;
pub use text::decode;
pub use write::write_gmsh;

use crate::error::MeshError;

fn bad<T>(message: impl Into<String>) -> Result<T, MeshError> {
    Err(MeshError::File(message.into()))
}
