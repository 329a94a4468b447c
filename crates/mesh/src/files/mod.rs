//! Meshes in files.

mod check;
mod cursor;
mod elements;
mod gmsh;
mod tables;
mod text;

pub use elements::{Elements, Imported, Set};
pub use gmsh::{read_gmsh, write_gmsh};
pub use tables::read_tables;
pub use text::decode;

use crate::error::MeshError;

fn bad<T>(message: impl Into<String>) -> Result<T, MeshError> {
    Err(MeshError::File(message.into()))
}
