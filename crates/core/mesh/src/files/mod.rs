//! Reading and writing mesh files: Gmsh's, Triangle's, and MATLAB's tables.

mod check;
mod cursor;
mod curves;
mod element_types;
mod elements;
mod foreign;
mod gmsh;
mod nodes;
mod table;
mod tables;
mod text;
mod triangle;
mod write;

pub use self::curves::Curves;
pub use self::elements::{Elements, Imported, Set};
pub use self::foreign::foreign_kind;
pub use self::gmsh::read_gmsh;
pub use self::tables::read_tables;
pub use self::text::decode;
pub use self::triangle::read_triangle;
pub use self::write::write_gmsh;
use crate::error::MeshError;

fn bad<T>(message: impl Into<String>) -> Result<T, MeshError> {
    Err(MeshError::File(message.into()))
}
