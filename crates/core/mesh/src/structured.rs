//! Meshes cut from a rectangular lattice, for domains whose walls run along x and y.

use nalgebra::Vector2;

use crate::error::{MeshError, check_count};
use crate::lines::Lines;
use crate::mesh::TriMesh;
use crate::outline::Outline;
use crate::size::Sizing;
use crate::tolerance::TIE_BREAK;

/// Each rectangle of the bounding box counts as at least this much of a cell against the limit, as
/// it takes memory even outside the domain.
const MIN_FILL: f64 = 0.125;

/// Rectangles between lines of constant x and of constant y, in the outline's frame.
pub(crate) struct Lattice {
    pub nodes: Vec<Vector2<f64>>,
    /// The rectangles whose centres are in the domain, anticlockwise from the bottom left.
    pub cells: Vec<[u32; 4]>,
    pub lines: [Lines; 2],
}

impl Lattice {
    /// The lattice of a rectilinear domain, whose walls it can all follow. Any other is refused.
    pub fn fitted(outline: &Outline, sizing: Sizing, per_cell: f64) -> Result<Self, MeshError> {
        if !outline.is_rectilinear() {
            return Err(MeshError::NotRectilinear);
        }
        Self::new(outline, sizing, per_cell)
    }

    /// A lattice with a line along every wall, interface and sheet that runs along x or y. Each
    /// rectangle will make `per_cell` cells.
    pub fn new(outline: &Outline, sizing: Sizing, per_cell: f64) -> Result<Self, MeshError> {
        let h = sizing.h / outline.scale;
        let lines = outline.lines();
        let [across, up] = lines.each_ref().map(|lines| lines.count(h));
        let filled = outline.unit_area() / outline.extent.size().product();
        // The whole box is laid out, however little of it the domain fills.
        check_count(across * up * (per_cell * filled).max(MIN_FILL), sizing.max_cells)?;
        let [xs, ys] = lines.each_ref().map(|lines| lines.places(h));

        let nodes: Vec<_> =
            ys.iter().flat_map(|&y| xs.iter().map(move |&x| Vector2::new(x, y))).collect();
        let row = xs.len() as u32;
        let cells = (0..ys.len() as u32 - 1)
            .flat_map(|j| (0..row - 1).map(move |i| j * row + i))
            .map(|n| [n, n + 1, n + row + 1, n + row])
            .filter(|c| {
                let centre = (nodes[c[0] as usize] + nodes[c[2] as usize]) / 2.0;
                outline.domain.contains(centre + TIE_BREAK.xy())
            })
            .collect();
        Ok(Self { nodes, cells, lines })
    }

    pub fn halves(&self) -> Vec<[u32; 3]> {
        self.cells.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect()
    }
}

/// A structured mesh, in which each rectangle is cut along its rising diagonal.
pub fn structured(outline: &Outline, sizing: Sizing) -> Result<TriMesh, MeshError> {
    let lattice = Lattice::fitted(outline, sizing, 2.0)?;
    outline.finish_nearest(&lattice.nodes, &lattice.halves())
}

/// A criss-cross mesh, in which each rectangle is cut along both diagonals.
pub fn crisscross(outline: &Outline, sizing: Sizing) -> Result<TriMesh, MeshError> {
    let Lattice { mut nodes, cells, .. } = Lattice::fitted(outline, sizing, 4.0)?;
    let mut triangles = Vec::with_capacity(4 * cells.len());
    for cell in cells {
        let middle = nodes.len() as u32;
        nodes.push((nodes[cell[0] as usize] + nodes[cell[2] as usize]) / 2.0);
        triangles.extend((0..4).map(|k| [cell[k], cell[(k + 1) % 4], middle]));
    }
    outline.finish_nearest(&nodes, &triangles)
}
