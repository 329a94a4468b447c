//! Finding the cell that holds a point.

use nalgebra::Vector2;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use crate::bend::Bend;
use crate::bounds::Bounds;
use crate::mesh::Mesh;

/// How many consecutive cells share a bounding box. Cells are numbered along a Hilbert curve, so a
/// run of them is compact.
const RUN: usize = 8;
/// A point this far outside a cell, relative to its size, is still in it. It is a margin over
/// round-off, so that a point on an edge is found.
const INSIDE_TOLERANCE: f64 = 1e-9;

pub struct Locator {
    tree: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl Locator {
    pub fn new<const N: usize>(mesh: &Mesh<N>) -> Self {
        let boxes = mesh.cells.chunks(RUN).enumerate().map(|(run, cells)| {
            let bounds = Bounds::of(cells.iter().flatten().map(|&n| mesh.nodes[n as usize]));
            let bends = mesh.bends.iter().skip(run * RUN).take(RUN).flatten();
            let bulge = bends.flat_map(|bends| bends.iter().map(Bend::bulge)).fold(0.0, f64::max);
            let envelope = bounds.envelope(INSIDE_TOLERANCE * bounds.size().max() + 2.0 * bulge);
            GeomWithData::new(Rectangle::from_aabb(envelope), run * RUN)
        });
        Self { tree: RTree::bulk_load(boxes.collect()) }
    }

    pub fn find<const N: usize>(&self, mesh: &Mesh<N>, p: Vector2<f64>) -> Option<usize> {
        self.find_all(mesh, p).next()
    }

    pub fn find_all<const N: usize>(
        &self,
        mesh: &Mesh<N>,
        p: Vector2<f64>,
    ) -> impl Iterator<Item = usize> {
        (self.tree.locate_all_at_point(p.into()))
            .flat_map(|run| run.data..(run.data + RUN).min(mesh.cells.len()))
            .filter(move |&cell| match mesh.curved(cell) {
                Some(map) => map.outside_by(p) < INSIDE_TOLERANCE,
                None => outside_by(mesh.corners(cell), p) < INSIDE_TOLERANCE,
            })
    }

    /// The cell that holds `p`, or failing that one close by.
    pub fn nearest<const N: usize>(&self, mesh: &Mesh<N>, p: Vector2<f64>) -> usize {
        self.find(mesh, p).unwrap_or_else(|| {
            let distance = |&cell: &usize| (mesh.centre(cell) - p).norm();
            (self.tree.nearest_neighbor_iter(p.into()).take(6))
                .flat_map(|run| run.data..(run.data + RUN).min(mesh.cells.len()))
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))
                .unwrap_or(0)
        })
    }
}

/// How far `p` lies beyond a convex cell's sides, in side lengths.
fn outside_by<const N: usize>(corners: [Vector2<f64>; N], p: Vector2<f64>) -> f64 {
    let beyond = |k: usize| {
        let side = corners[(k + 1) % N] - corners[k];
        (p - corners[k]).perp(&side) / side.norm_squared()
    };
    (0..N).map(beyond).fold(f64::NEG_INFINITY, f64::max)
}
