//! Making a mesh's edges follow the arcs that they are chords of.

use std::collections::{BTreeMap, HashMap};

use crate::bend::Bend;
use crate::mesh::TriMesh;
use crate::outline::{ON_ARC_TOLERANCE, Outline};

impl Outline {
    /// Whether any wall or interface is an arc.
    pub fn has_arcs(&self) -> bool {
        self.pieces.iter().any(|piece| !piece.curve.is_line())
    }

    /// Bends each edge that joins a node on an arc to the next one on it.
    pub fn bend(&self, mesh: &mut TriMesh) {
        let all_stops = self.stops(mesh);
        let mut is_stop = vec![false; mesh.nodes.len()];
        all_stops.values().flatten().for_each(|stop| is_stop[stop.node as usize] = true);
        let edges = mesh.edges.iter().enumerate().map(|(k, edge)| (edge.nodes, k));
        let edges: HashMap<_, _> = edges.filter(|([from, _], _)| is_stop[*from as usize]).collect();
        let mut bends = Vec::new();
        for (piece, stops) in all_stops {
            let curve = self.pieces[piece].curve;
            for pair in stops.windows(2) {
                for (from, to) in [(pair[0], pair[1]), (pair[1], pair[0])] {
                    if let Some(&edge) = edges.get(&[from.node, to.node]) {
                        let arc = curve.part(from.along, to.along);
                        bends.push((edge, Bend::along(|s| arc.at(s) * self.scale)));
                    }
                }
            }
        }
        mesh.bend(bends);
    }

    /// The nodes on each arc, in order. A closed arc has its first again at the end.
    fn stops(&self, mesh: &TriMesh) -> BTreeMap<usize, Vec<Stop>> {
        let mut stops = BTreeMap::<usize, Vec<Stop>>::new();
        for (&place, node) in mesh.nodes.iter().zip(0..) {
            let p = self.local(place);
            for piece in self.pieces_around(p) {
                let curve = self.pieces[piece].curve;
                if !curve.is_line() && curve.distance(p) < ON_ARC_TOLERANCE {
                    stops.entry(piece).or_default().push(Stop { node, along: curve.nearest(p) });
                }
            }
        }
        for (&piece, stops) in &mut stops {
            stops.sort_by(|a, b| a.along.total_cmp(&b.along));
            let [start, end] = self.pieces[piece].ends;
            if start == end {
                stops.push(Stop { along: stops[0].along + 1.0, ..stops[0] });
            }
        }
        stops
    }
}

#[derive(Clone, Copy)]
struct Stop {
    node: u32,
    /// How far along the arc the node is, from 0 to 1.
    along: f64,
}
