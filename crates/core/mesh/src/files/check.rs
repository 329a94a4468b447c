//! Whether triangles from a file make a mesh.

use nalgebra::Vector2;

use super::bad;
use crate::curve::{self, Curve};
use crate::error::MeshError;
use crate::locate::Locator;
use crate::mesh::TriMesh;
use crate::quality::triangle_quality;

/// A triangle of lower quality than this, about machine epsilon, has zero area.
const MIN_QUALITY: f64 = 1e-16;
/// Two walls cross only if each reaches this fraction of a length past the other. It is a margin
/// for rounded coordinates.
const CROSSING_TOLERANCE: f64 = 1e-6;

pub fn anticlockwise(
    nodes: &[Vector2<f64>],
    cells: &[[u32; 3]],
) -> Result<Vec<[u32; 3]>, MeshError> {
    let turned = |(&[a, b, c], number): (&[u32; 3], usize)| {
        let corners = [a, b, c].map(|node| nodes[node as usize]);
        match triangle_quality(corners) {
            quality if quality.abs() < MIN_QUALITY => {
                let [x, y] = corners[0].into();
                bad(format!("triangle {number}, at [{x}, {y}], has zero area"))
            }
            quality => Ok(if quality > 0.0 { [a, b, c] } else { [a, c, b] }),
        }
    };
    cells.iter().zip(1..).map(turned).collect()
}

/// Checks that no cells overlap. Triangles that fold over a shared edge are caught when edges are
/// found. Any other overlap makes two walls cross, or puts a wall inside a second cell.
pub fn no_overlap(mesh: &TriMesh) -> Result<(), MeshError> {
    let origin = mesh.bounds().centre();
    let scale = mesh.bounds().size().max();
    let ends =
        |wall: usize| mesh.ends(mesh.walls[wall].edge as usize).map(|p| (p - origin) / scale);
    let lines: Vec<_> = (0..mesh.walls.len()).map(ends).map(|[a, b]| Curve::Line(a, b)).collect();
    let tree = curve::index(lines.iter());
    let locator = Locator::new(mesh);
    let straddles = |[a, b]: [Vector2<f64>; 2], other: [Vector2<f64>; 2]| {
        let [c, d] = other.map(|p| (b - a).perp(&(p - a)) / (a - b).norm_squared());
        c.min(d) < -CROSSING_TOLERANCE && c.max(d) > CROSSING_TOLERANCE
    };
    for (wall, line) in lines.iter().enumerate() {
        let cell = mesh.edges[mesh.walls[wall].edge as usize].left as usize;
        let inside = (origin + line.at(0.5) * scale).lerp(&mesh.centre(cell), 0.01);
        let crosses =
            |other: usize| straddles(ends(wall), ends(other)) && straddles(ends(other), ends(wall));
        if locator.find_all(mesh, inside).any(|other| other != cell)
            || tree
                .locate_in_envelope_intersecting(line.bounds().envelope(0.0))
                .any(|e| crosses(e.data))
        {
            return Err(MeshError::Overlap(inside));
        }
    }
    Ok(())
}
