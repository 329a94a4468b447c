//! Shapes, and the meshes that fill them.
//!
//! A [`Shape`] is constructive solid geometry (CSG), and an [`Outline`] is its exact boundary.
//! [`distmesh()`], [`structured()`], [`jittered`] and [`grid()`] fill an outline with a 2D
//! [`Mesh`]; [`mesh_3d()`] makes 3D meshes, and [`files`] reads and writes them. Start with
//! `mesh.rs`, for how cells, edges and walls are numbered, and `bend.rs` for curved cells. A
//! [`RectilinearGrid`] is any mesh in 1D, and FDTD's grid in every dimension. A [`Contour`] is a
//! mesh of the outline alone, for the method of moments.

mod arcs;
mod bend;
mod bisection;
mod boundary;
mod bounds;
mod contour;
mod curve;
mod curved;
mod cutting;
mod distmesh;
mod ellipse;
mod error;
pub mod files;
mod grid;
mod jitter;
mod lattice;
mod lines;
mod locate;
mod mesh;
mod numbering;
mod outline;
mod panels;
mod periodic;
mod polygon;
mod proximity;
mod quality;
mod rectilinear;
mod seed;
mod shape;
mod size;
mod springs;
mod structured;
mod three_d;
mod tolerance;
mod triangulation;
mod turning;
mod wires;

pub use bend::{Bend, CellMap, on_side};
pub use bisection::Bisected;
pub use bounds::Bounds;
pub use contour::{Contour, ContourPiece, ContourSegment, SegmentShape};
pub use curve::Curve;
pub use distmesh::{Observer, distmesh};
pub use ellipse::Ellipse;
pub use error::MeshError;
pub use grid::{Distortion, grid, staircase};
pub use jitter::jittered;
pub use lattice::{even_points, lattice};
pub use lines::Lines;
pub use locate::Locator;
pub use mesh::{Edge, Group, InnerGroup, Mesh, NONE, PeriodicPairs, QuadMesh, TriMesh, WallEdge};
pub use outline::{Outline, WallPiece, Zone};
pub use panels::{Conductor3d, Panel, PanelError, PanelMesh};
pub use periodic::Neighbour;
pub use polygon::Polygon;
pub use proximity::LineSegment;
pub use quality::{Quality, circumcentre, triangle_quality};
pub use rectilinear::{GridFacet, Indices, RectilinearGrid, Site};
pub use shape::{Form, Shape};
pub use size::Sizing;
pub use structured::{crisscross, structured};
pub use three_d::{Body, Face, Filling, Mesh3d, Surroundings, WallFace, mesh_3d};
pub use tolerance::TIE_BREAK;
pub use turning::{Turning, direction, tangents};
pub use wires::{
    SegmentEnd, Wire, WireDefect, WireDefectKind, WireError, WireMesh, WirePlace, WireSegment,
};

#[cfg(test)]
mod tests;
