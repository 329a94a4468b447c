//! The surfaces of conductors in 3D, cut into flat panels for the method of moments.
//!
//! Every surface is first made of flat patches, each of which is then cut into a grid.

mod conductor;
mod contact;
mod mesh;
mod patch;
mod plate;

pub use conductor::{Conductor3d, PanelError};
pub use mesh::{Panel, PanelMesh};

#[cfg(test)]
mod tests;
