//! Local refinement of triangles, by longest-edge bisection (Rivara, Int. J. Numer. Methods Eng.
//! 20, 1984).
//!
//! A marked cell has all three edges halved. Any cell with a halved edge has its longest edge halved
//! too, and is cut there first. So no node is left hanging, and no angle of a straight cell ever falls
//! below half the least that the mesh began with.

use std::collections::HashMap;

use nalgebra::Vector2;

use crate::error::MeshError;
use crate::mesh::{Group, InnerGroup, Mesh, NONE, TriMesh};

/// A node is not put on its curve if that leaves a new cell with under this fraction of its
/// parent's area. It is a margin against folding: a child normally has a quarter or more.
const MIN_CHILD_AREA: f64 = 0.02;
/// A curved side counts as longer by this many times its bulge; the factor is a tuning choice.
/// Following the curve narrows the angles at its ends, so it is better cut first.
const BULGE_WEIGHT: f64 = 8.0;

pub struct Bisected {
    /// The refined mesh, whose cells follow their arcs.
    pub mesh: TriMesh,
    /// For each new cell, the old cell that it was cut from.
    pub parents: Vec<usize>,
    /// New nodes that had to stay off their curves.
    pub strays: Vec<Vector2<f64>>,
}

/// A new edge, as the part of an old one between two fractions. It runs backwards if `to < from`.
#[derive(Clone, Copy)]
struct SubEdge {
    edge: usize,
    from: f64,
    to: f64,
}

struct Bisection<'a> {
    old: &'a TriMesh,
    nodes: Vec<Vector2<f64>>,
    /// For each old edge, the node that halves it.
    middles: Vec<Option<u32>>,
    /// The edges whose middles stay on their chords.
    stray_edges: Vec<usize>,
}

impl TriMesh {
    pub fn bisect(&self, marked: &[usize]) -> Result<Bisected, MeshError> {
        let mut bisection = Bisection::new(self, &self.edges_to_halve(marked));
        bisection.keep_from_folding();
        bisection.finish()
    }

    fn longest_side(&self, cell: usize) -> usize {
        let p = self.corners(cell);
        let length = |side: usize| {
            (p[(side + 1) % 3] - p[side]).norm() + BULGE_WEIGHT * self.arc(cell, side).bulge()
        };
        (0..3).max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(0)
    }

    /// The true curve of an edge, from its first node to its second.
    fn arc_of(&self, edge: usize) -> crate::Bend {
        let cell = self.edges[edge].left as usize;
        self.arc(cell, self.side_of(cell, edge))
    }

    /// For each edge along a sheet, the one on the sheet's other face.
    fn twins(&self) -> HashMap<usize, usize> {
        let key = |ends: [Vector2<f64>; 2]| ends.map(|p| [p.x.to_bits(), p.y.to_bits()]);
        let edges = || self.walls.iter().map(|wall| wall.edge as usize);
        let by_ends: HashMap<_, _> = edges().map(|edge| (key(self.ends(edge)), edge)).collect();
        let twin = |edge: usize| {
            let [a, b] = self.ends(edge);
            Some((edge, *by_ends.get(&key([b, a]))?))
        };
        edges().filter_map(twin).collect()
    }

    fn edges_to_halve(&self, marked: &[usize]) -> Vec<bool> {
        let twins = self.twins();
        let mut is_halved = vec![false; self.edges.len()];
        let mut waiting: Vec<u32> = marked.iter().flat_map(|&cell| self.cell_edges[cell]).collect();
        while let Some(edge) = waiting.pop().map(|edge| edge as usize) {
            if is_halved[edge] {
                continue;
            }
            is_halved[edge] = true;
            waiting.extend(twins.get(&edge).map(|&twin| twin as u32));
            for cell in [self.edges[edge].left, self.edges[edge].right] {
                if cell != NONE {
                    waiting.push(self.cell_edges[cell as usize][self.longest_side(cell as usize)]);
                }
            }
        }
        is_halved
    }
}

impl<'a> Bisection<'a> {
    fn new(old: &'a TriMesh, is_halved: &[bool]) -> Self {
        let mut nodes = old.nodes.clone();
        let mut middles = vec![None; old.edges.len()];
        for edge in (0..old.edges.len()).filter(|&edge| is_halved[edge]) {
            let [a, b] = old.ends(edge);
            middles[edge] = Some(nodes.len() as u32);
            nodes.push((a + b) / 2.0 + old.arc_of(edge).offset(0.5));
        }
        Self { old, nodes, middles, stray_edges: Vec::new() }
    }

    /// One to four cells in place of an old one.
    fn children(&self, cell: usize) -> Vec<[u32; 3]> {
        let longest = self.old.longest_side(cell);
        let turned = [0, 1, 2].map(|k| (longest + k) % 3);
        let [a, b, c] = turned.map(|corner| self.old.cells[cell][corner]);
        let [ab, bc, ca] =
            turned.map(|side| self.middles[self.old.cell_edges[cell][side] as usize]);
        let Some(ab) = ab else { return vec![self.old.cells[cell]] };
        let by_a = match ca {
            Some(ca) => vec![[a, ab, ca], [ca, ab, c]],
            None => vec![[a, ab, c]],
        };
        let by_b = match bc {
            Some(bc) => vec![[ab, bc, c], [ab, b, bc]],
            None => vec![[ab, b, c]],
        };
        [by_a, by_b].concat()
    }

    fn folds(&self, cell: usize) -> bool {
        self.children(cell).into_iter().any(|child| {
            let [a, b, c] = child.map(|node| self.nodes[node as usize]);
            (b - a).perp(&(c - a)) / 2.0 < MIN_CHILD_AREA * self.old.area(cell)
        })
    }

    /// Moves new nodes back to their chords where a curve bulges right through a thin cell.
    fn keep_from_folding(&mut self) {
        let old = self.old;
        let curved = || (0..old.arcs.len()).filter(|&cell| old.arcs[cell].is_some());
        // Moving a node back can fold the cell on its other side.
        loop {
            let folded = curved().filter(|&cell| self.folds(cell));
            let edges = folded.flat_map(|cell| old.cell_edges[cell]).map(|edge| edge as usize);
            let mut edges = edges.filter(|edge| !self.stray_edges.contains(edge));
            let moved = |edge: usize| {
                self.middles[edge].filter(|_| !old.arc_of(edge).is_straight()).map(|at| (edge, at))
            };
            let Some((edge, middle)) = edges.find_map(moved) else { return };
            let [a, b] = old.ends(edge);
            self.nodes[middle as usize] = (a + b) / 2.0;
            self.stray_edges.push(edge);
        }
    }

    /// The new edges that lie along the given old ones, by their nodes in either order.
    fn sub_edges(&self, edges: impl Iterator<Item = usize>) -> HashMap<[u32; 2], SubEdge> {
        let mut sub_edges = HashMap::new();
        for edge in edges {
            let [a, b] = self.old.edges[edge].nodes;
            let stops = match self.middles[edge] {
                Some(middle) => vec![(a, 0.0), (middle, 0.5), (b, 1.0)],
                None => vec![(a, 0.0), (b, 1.0)],
            };
            for pair in stops.windows(2) {
                let [(first, from), (second, to)] = [pair[0], pair[1]];
                sub_edges.insert([first, second], SubEdge { edge, from, to });
                sub_edges.insert([second, first], SubEdge { edge, from: to, to: from });
            }
        }
        sub_edges
    }

    /// The edges of the new mesh that lie along the given old ones.
    fn along(&self, new: &TriMesh, edges: impl Iterator<Item = usize>) -> Vec<(usize, SubEdge)> {
        let sub_edges = self.sub_edges(edges);
        let found = |k: usize| Some((k, *sub_edges.get(&new.edges[k].nodes)?));
        (0..new.edges.len()).filter_map(found).collect()
    }

    fn finish(self) -> Result<Bisected, MeshError> {
        let old = self.old;
        let mut cells = Vec::new();
        let mut parents = Vec::new();
        // Children take their parent's place, which keeps neighbours together in memory.
        let mut first_child = vec![0];
        for cell in 0..old.cells.len() {
            cells.extend(self.children(cell));
            parents.resize(cells.len(), cell);
            first_child.push(cells.len() as u32);
        }

        let parts: HashMap<_, _> =
            old.walls.iter().map(|wall| (wall.edge as usize, wall.part)).collect();
        let on_walls = self.sub_edges(parts.keys().copied());
        let part_of = |ends: [u32; 2]| parts[&on_walls[&ends].edge];
        let mut mesh = Mesh::new(self.nodes.clone(), cells, old.parts.clone(), part_of)?;

        for Group { name, cells } in &old.groups {
            let children = |&cell: &u32| first_child[cell as usize]..first_child[cell as usize + 1];
            let cells = cells.iter().flat_map(children).collect();
            mesh.groups.push(Group { name: name.clone(), cells });
        }
        for InnerGroup { name, facets } in &old.inner_groups {
            let along = self.along(&mesh, facets.iter().map(|&edge| edge as usize));
            let facets = along.into_iter().map(|(edge, _)| edge as u32).collect();
            mesh.inner_groups.push(InnerGroup { name: name.clone(), facets });
        }

        let is_curved =
            |edge: &usize| !old.arc_of(*edge).is_straight() && !self.stray_edges.contains(edge);
        let curved = self.along(&mesh, (0..old.edges.len()).filter(is_curved));
        let arc = |SubEdge { edge, from, to }| old.arc_of(edge).part(from, to);
        mesh.bend(curved.into_iter().map(|(edge, sub_edge)| (edge, arc(sub_edge))));

        let strays = self.stray_edges.iter().filter_map(|&edge| self.middles[edge]);
        let strays = strays.map(|node| self.nodes[node as usize]).collect();
        Ok(Bisected { mesh, parents, strays })
    }
}

#[cfg(test)]
mod tests;
