//! A constrained Delaunay triangulation whose nodes can move: edge flips keep it Delaunay.

use nalgebra::Vector2;
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};

use crate::boundary::Boundary;
use crate::error::MeshError;
use crate::mesh::NONE;
use crate::numbering::order_by;
use crate::outline::Outline;

/// An edge flips only if cot c + cot d is under minus this. It is a margin over round-off, so that
/// four points on a circle do not flip for ever.
const FLIP_TOLERANCE: f64 = 1e-10;

/// A triangulation by half-edges. Half-edge `3 t + k` runs from corner `k` of triangle `t` to its
/// next corner.
#[derive(Clone)]
pub struct Triangulation {
    /// The nodes. The first `fixed` are the boundary's, and do not move.
    pub nodes: Vec<Vector2<f64>>,
    pub fixed: usize,
    pub triangles: Vec<[u32; 3]>,
    /// The opposite half-edge, or `NONE` on a chord, which may not flip.
    twins: Vec<u32>,
}

fn next(half: usize) -> usize {
    if half % 3 == 2 { half - 2 } else { half + 1 }
}

impl Triangulation {
    pub fn new(
        outline: &Outline,
        boundary: &Boundary,
        interior: &[Vector2<f64>],
    ) -> Result<Self, MeshError> {
        let nodes = [&boundary.nodes, interior].concat();
        let too_thin = |node: usize| MeshError::TooThin(outline.world(nodes[node]));
        let points = nodes.iter().map(|p| spade::mitigate_underflow(Point2::new(p.x, p.y)));
        let chords = boundary.chords.iter().map(|chord| chord.nodes.map(|node| node as usize));
        let mut conflict = None;
        let delaunay = ConstrainedDelaunayTriangulation::<Point2<f64>>::try_bulk_load_cdt(
            points.collect(),
            chords.collect(),
            |[node, _]| conflict = Some(node),
        )
        .map_err(|_| too_thin(0))?;
        if conflict.is_some() || delaunay.num_vertices() != nodes.len() {
            return Err(too_thin(conflict.unwrap_or(0)));
        }

        // Flood the domain from the left of every chord.
        let mut faces = Vec::with_capacity(2 * nodes.len());
        for chord in &boundary.chords {
            let [a, b] = chord.nodes.map(|node| FixedVertexHandle::from_index(node as usize));
            let edge = delaunay.get_edge_from_neighbors(a, b).ok_or_else(|| too_thin(a.index()))?;
            faces.extend(edge.face().as_inner());
            if !outline.pieces[chord.piece as usize].is_wall {
                faces.extend(edge.rev().face().as_inner());
            }
        }
        let mut inside = vec![false; delaunay.num_all_faces()];
        while let Some(face) = faces.pop() {
            if !std::mem::replace(&mut inside[face.index()], true) {
                let open = face.adjacent_edges().into_iter().filter(|e| !e.is_constraint_edge());
                faces.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
            }
        }

        // Triangles follow their highest node, and so the seeds' Hilbert curve.
        let faces: Vec<_> = delaunay.inner_faces().filter(|face| inside[face.index()]).collect();
        let highest: Vec<_> = faces
            .iter()
            .map(|face| face.vertices().map(|v| v.index() as u32).into_iter().fold(0, u32::max))
            .collect();
        let faces: Vec<_> =
            order_by(highest.into_iter()).into_iter().map(|k| faces[k as usize]).collect();
        let mut half_of = vec![NONE; delaunay.num_directed_edges()];
        let edges = || faces.iter().flat_map(|face| face.adjacent_edges());
        for (edge, half) in edges().zip(0..).filter(|(edge, _)| !edge.is_constraint_edge()) {
            half_of[edge.index()] = half;
        }
        let corners = faces.iter().map(|f| f.adjacent_edges().map(|e| e.from().index() as u32));
        Ok(Self {
            triangles: corners.collect(),
            twins: edges().map(|edge| half_of[edge.rev().index()]).collect(),
            fixed: boundary.nodes.len(),
            nodes,
        })
    }

    pub fn corners(&self, triangle: usize) -> [Vector2<f64>; 3] {
        self.triangles[triangle].map(|node| self.nodes[node as usize])
    }

    /// Every edge that is not a chord, once.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        let starts = self.triangles.as_flattened();
        (self.twins.iter().enumerate())
            .filter(|&(half, &twin)| (twin as usize) < half)
            .map(|(half, &twin)| [starts[half], starts[twin as usize]])
    }

    /// Flips edges until every one is Delaunay again.
    pub fn restore_delaunay(&mut self) {
        let mut suspects = Vec::new();
        for half in 0..self.twins.len() {
            if (self.twins[half] as usize) < half {
                self.flip_if_needed(half, &mut suspects);
            }
        }
        // In exact arithmetic flipping always ends; the allowance makes sure that it does here.
        for _ in 0..20 * self.twins.len() {
            let Some(half) = suspects.pop() else { break };
            if self.twins[half] != NONE {
                self.flip_if_needed(half, &mut suspects);
            }
        }
    }

    /// Triangles abc and bad become dca and cdb if the angles at c and d add to more than 180°.
    #[inline(always)]
    fn flip_if_needed(&mut self, ab: usize, suspects: &mut Vec<usize>) {
        let ba = self.twins[ab] as usize;
        let bc = next(ab);
        let ad = next(ba);
        let ca = next(bc);
        let db = next(ad);
        let starts = self.triangles.as_flattened_mut();
        let [a, b, c, d] = [starts[ab], starts[ba], starts[ca], starts[db]];
        let [pa, pb, pc, pd] = [a, b, c, d].map(|node| self.nodes[node as usize]);
        let sin_c = (pa - pc).perp(&(pb - pc));
        let cos_c = (pa - pc).dot(&(pb - pc));
        let sin_d = (pb - pd).perp(&(pa - pd));
        let cos_d = (pb - pd).dot(&(pa - pd));
        if sin_c * cos_d + cos_c * sin_d >= -FLIP_TOLERANCE * sin_c * sin_d
            || (pc - pd).perp(&(pa - pd)) <= 0.0
            || (pd - pc).perp(&(pb - pc)) <= 0.0
        {
            return;
        }
        // ab and ba become the new diagonal, and the four outer half-edges move round one slot.
        [starts[ab], starts[bc], starts[ca]] = [d, c, a];
        [starts[ba], starts[ad], starts[db]] = [c, d, b];
        let outer =
            [(bc, ca), (ca, ad), (ad, db), (db, bc)].map(|(to, from)| (to, self.twins[from]));
        for (half, twin) in outer {
            self.twins[half] = twin;
            if twin != NONE {
                self.twins[twin as usize] = half as u32;
                suspects.push(half);
            }
        }
    }
}
