//! Shapes, and the meshes that fill them.

mod boundary;
mod curve;
mod distmesh;
mod ellipse;
mod error;
pub mod files;
mod grid;
mod jitter;
mod lines;
mod locate;
mod mesh;
mod order;
mod outline;
mod parting;
mod quality;
mod seed;
mod shape;
mod size;
mod solid;
mod springs;
mod structured;
mod triangulation;

pub use distmesh::{Observer, distmesh};
pub use ellipse::Ellipse;
pub use error::MeshError;
pub use grid::{Distortion, grid, staircase};
pub use jitter::jittered;
pub use lines::Lines;
pub use locate::Locator;
pub use mesh::{Edge, Group, InnerGroup, Mesh, NONE, QuadMesh, TriMesh, WallEdge};
pub use outline::{Outline, WallPiece};
pub use quality::{Quality, triangle_quality};
pub use shape::{Bounds, Form, Shape};
pub use size::Sizing;
pub use solid::{Body, Face, Filling, Solid, Surroundings, WallFace, solid};
pub use structured::{crisscross, structured};
