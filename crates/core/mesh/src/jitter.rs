//! Rough meshes: a regular one with its nodes moved at random, then triangulated again.

use nalgebra::Vector2;

use crate::boundary::{Boundary, Chord};
use crate::curve::Curve;
use crate::distmesh::relaxed;
use crate::error::MeshError;
use crate::mesh::{NONE, TriMesh};
use crate::outline::Outline;
use crate::size::Sizing;
use crate::structured::Lattice;
use crate::tolerance::TOLERANCE;
use crate::triangulation::Triangulation;

/// A node moves at most this fraction of its distance from a wall or interface. It is a margin that
/// keeps it on its side.
const MAX_MOVE_TO_WALL: f64 = 0.7;
/// A lattice edge this close to a piece lies along it. It is the distance within which
/// [`crate::Lines`] merges lines.
const ON_PIECE_TOLERANCE: f64 = 10.0 * TOLERANCE;

/// Moves each node by up to `amount` of the local spacing in x and in y, and wall nodes along
/// the wall. It starts from the structured mesh where that fits, and otherwise from DistMesh.
pub fn jittered(
    outline: &Outline,
    sizing: Sizing,
    amount: f64,
    seed: u64,
) -> Result<TriMesh, MeshError> {
    let (mut boundary, nodes, triangles) = if outline.pieces.iter().all(|piece| piece.is_axial()) {
        from_lattice(outline, &Lattice::fitted(outline, sizing, 2.0)?)
    } else {
        let (boundary, mesh) = relaxed(outline, sizing, None)?;
        (boundary, mesh.nodes, mesh.triangles)
    };
    let mut spacing = vec![f64::INFINITY; nodes.len()];
    for (a, b) in triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]) {
        let length = (nodes[a as usize] - nodes[b as usize]).norm();
        [a, b].iter().for_each(|&n| spacing[n as usize] = spacing[n as usize].min(length));
    }
    let mut random = fastrand::Rng::with_seed(seed);
    let mut offset = |node: usize| amount * spacing[node] * (2.0 * random.f64() - 1.0);

    let interior: Vec<_> = (boundary.nodes.len()..nodes.len())
        .map(|n| {
            let step = Vector2::new(offset(n), offset(n));
            let room = -MAX_MOVE_TO_WALL * outline.distance(nodes[n]);
            nodes[n] + step.cap_magnitude(room.max(0.0))
        })
        .collect();
    slide(outline, &mut boundary, offset);
    boundary.untangle(outline)?;
    let mesh = Triangulation::new(outline, &boundary, &interior)?;
    outline.finish(&mesh.nodes, &mesh.triangles, boundary.piece_finder())
}

/// Moves each boundary node that is not a corner along its piece. Those on a periodic side must stay level.
fn slide(outline: &Outline, boundary: &mut Boundary, mut offset: impl FnMut(usize) -> f64) {
    let mut arriving = vec![Vec::new(); boundary.nodes.len()];
    for (i, chord) in boundary.chords.iter().enumerate() {
        arriving[chord.nodes[1] as usize].push(i);
    }
    let mut uses = vec![0; boundary.nodes.len()];
    boundary.chords.iter().flat_map(|c| c.nodes).for_each(|node| uses[node as usize] += 1);
    for after in 0..boundary.chords.len() {
        let node = boundary.chords[after].nodes[0] as usize;
        let ([before], 2) = (&arriving[node][..], uses[node]) else { continue };
        let first = boundary.chords[*before];
        let second = boundary.chords[after];
        let Some(both) = first.curve.joined(&second.curve) else { continue };
        if first.piece == second.piece
            && outline.periodic_axis(&outline.pieces[first.piece as usize]).is_none()
        {
            let s = (first.curve.length() + offset(node)) / both.length();
            boundary.nodes[node] = both.at(s);
            boundary.chords[*before].curve = both.part(0.0, s);
            boundary.chords[after].curve = both.part(s, 1.0);
        }
    }
}

/// The lattice's boundary, its nodes with those of the boundary first, and its triangles.
fn from_lattice(
    outline: &Outline,
    lattice: &Lattice,
) -> (Boundary, Vec<Vector2<f64>>, Vec<[u32; 3]>) {
    let mut number = vec![NONE; lattice.nodes.len()];
    let mut nodes = Vec::new();
    let mut renumber = |node: u32| {
        if number[node as usize] == NONE {
            number[node as usize] = nodes.len() as u32;
            nodes.push(lattice.nodes[node as usize]);
        }
        number[node as usize]
    };
    let mut chords = Vec::new();
    for ends in lattice.cells.iter().flat_map(|&[a, b, c, d]| [[a, b], [b, c], [c, d], [d, a]]) {
        let [a, b] = ends.map(|node| lattice.nodes[node as usize]);
        if let Some((piece, distance)) = outline.nearest((a + b) / 2.0, |_, _| true)
            && distance < ON_PIECE_TOLERANCE
            && outline.pieces[piece].curve.tangent(0.5).dot(&(b - a)) > 0.0
        {
            let nodes = ends.map(&mut renumber);
            let curve = Curve::Line(a, b);
            chords.push(Chord { nodes, piece: piece as u32, curve });
        }
    }
    let on_boundary = chords.iter().flat_map(|c| c.nodes).max().map_or(0, |n| n as usize + 1);
    let triangles = lattice.halves().into_iter().map(|t| t.map(&mut renumber)).collect();
    (Boundary { nodes: nodes[..on_boundary].to_vec(), chords }, nodes, triangles)
}
