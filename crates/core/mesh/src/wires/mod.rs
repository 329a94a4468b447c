//! Thin wires in 3D, cut into straight segments for the method of moments.

mod defects;
mod mesh;
mod network;

pub use defects::{WireDefect, WireDefectKind};
pub use mesh::{SegmentEnd, WireMesh, WirePlace, WireSegment};
pub use network::{Wire, WireError};

#[cfg(test)]
mod tests;
