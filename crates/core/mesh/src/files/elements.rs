//! A mesh as a file holds it: bare lists of nodes, cells and named sets.

use std::collections::HashMap;

use nalgebra::{Vector2, Vector3};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::curves::Curves;
use super::{bad, check};
use crate::bend::Bend;
use crate::bounds::Bounds;
use crate::curve::Curve;
use crate::error::{MeshError, check_count};
use crate::mesh::{Edge, Group, InnerGroup, Mesh, NONE, TriMesh};
use crate::numbering::{cell_order, renumber};
use crate::outline::side_name;
use crate::three_d::{Mesh3d, key, upright, without_unused};

/// The largest coordinate that a file may have. It is a margin that keeps products of lengths
/// finite.
const MAX_COORDINATE: f64 = 1e30;
/// Nodes closer than this fraction of the mesh's size are merged. It is a margin for rounded
/// coordinates.
const MERGE_TOLERANCE: f64 = 1e-8;
/// A mesh is flat along an axis if its extent there is under this fraction of its size. It is a
/// margin for coordinates written in single precision.
const FLATNESS_TOLERANCE: f64 = 1e-7;

/// A quadrangle is cut along its second diagonal only if that betters the first by this factor, so
/// that rounding does not choose between a rectangle's two.
const BETTER_DIAGONAL: f64 = 1.01;

/// A named set of either cells or facets (edges in 2D, faces in 3D).
#[derive(Debug, Clone, PartialEq)]
pub struct Set {
    pub name: String,
    pub cells: Vec<u32>,
    /// The corners of each facet, end to end.
    pub facets: Vec<u32>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Elements {
    pub dimension: usize,
    /// The number of corners of each cell.
    pub corners: usize,
    pub nodes: Vec<Vector3<f64>>,
    pub cells: Vec<u32>,
    pub sets: Vec<Set>,
    pub curves: Curves,
}

pub enum Imported {
    TwoD(TriMesh),
    ThreeD(Mesh3d),
}

/// A set for each of the numbers that the cells, in order, are marked with.
pub(super) fn subdomains(marks: impl Iterator<Item = f64>) -> Vec<Set> {
    let mut members = std::collections::BTreeMap::<i64, Vec<u32>>::new();
    for (mark, cell) in marks.zip(0..) {
        members.entry(mark as i64).or_default().push(cell);
    }
    let set = |(mark, cells): (i64, _)| Set { name: mark.to_string(), cells, facets: Vec::new() };
    members.into_iter().map(set).collect()
}

/// A quadrangle as two triangles, cut along the diagonal that leaves the worse of them the better. That
/// diagonal lies inside it, even if it is not convex.
pub(super) fn halves(nodes: &[Vector3<f64>], mut c: [u32; 4]) -> [u32; 6] {
    let p = c.map(|node| nodes[node as usize]);
    let normal = (p[2] - p[0]).cross(&(p[3] - p[1]));
    // A triangle's area over the sum of its squared sides, which is negative if it is turned over.
    let quality = |first: usize| {
        let [a, b, c] = [0, 1, 2].map(|k| p[(first + k) % 4]);
        let squares = (b - a).norm_squared() + (c - b).norm_squared() + (a - c).norm_squared();
        (b - a).cross(&(c - a)).dot(&normal) / squares
    };
    let [first, second] = [0, 1].map(|corner| quality(corner).min(quality(corner + 2)));
    c.rotate_left(usize::from(second > BETTER_DIAGONAL * first.max(0.0)));
    [c[0], c[1], c[2], c[0], c[2], c[3]]
}

impl Elements {
    /// Merges the copies of a cell that were listed once for each of its sets.
    pub(super) fn without_repeats(mut self) -> Self {
        let mut numbers = HashMap::new();
        let mut cells = Vec::new();
        let number = |cell: &[u32]| {
            *numbers.entry(key(cell)).or_insert_with(|| {
                cells.extend(cell);
                (cells.len() / self.corners) as u32 - 1
            })
        };
        let renumbered: Vec<u32> = self.cells.chunks(self.corners).map(number).collect();
        self.sets
            .iter_mut()
            .flat_map(|set| &mut set.cells)
            .for_each(|cell| *cell = renumbered[*cell as usize]);
        Self { cells, ..self }
    }

    /// Checks the triangles or tetrahedra, and makes a mesh of them with every edge halved
    /// `halvings` times.
    pub fn mesh(&self, halvings: u32, max_cells: usize) -> Result<Imported, MeshError> {
        let count = (self.cells.len() / self.corners) as f64;
        check_count(count * 2f64.powi((self.dimension as u32 * halvings) as i32), max_cells)?;
        if self.nodes.iter().any(|p| p.abs().max() > MAX_COORDINATE) {
            return bad("a coordinate is past the limit of 1e30");
        }
        let elements = (0..halvings).fold(self.clone(), |elements, _| elements.halved());
        if self.dimension == 2 {
            elements.mesh_2d().map(Imported::TwoD)
        } else {
            elements.mesh_3d().map(Imported::ThreeD)
        }
    }

    /// The elements, with coincident nodes merged.
    pub fn merged(&self) -> Self {
        let size = self.nodes.iter().map(|p| (p - self.nodes[0]).norm()).fold(0.0, f64::max);
        let places =
            self.nodes.iter().zip(0u32..).map(|(p, k)| GeomWithData::new([p.x, p.y, p.z], k));
        let tree = RTree::bulk_load(places.collect());
        let first_here = |node: u32| {
            let near = tree.locate_within_distance(
                self.nodes[node as usize].into(),
                (MERGE_TOLERANCE * size).powi(2),
            );
            near.map(|entry| entry.data).min().unwrap_or(node)
        };
        let mut merged = self.clone();
        let facets = merged.sets.iter_mut().flat_map(|set| &mut set.facets);
        for node in merged.cells.iter_mut().chain(facets) {
            *node = first_here(*node);
        }
        merged.curves = self.curves.renumbered(first_here);
        merged
    }

    /// The elements, with every edge taken as straight.
    pub fn straightened(self) -> Self {
        Self { curves: Curves::default(), ..self }
    }

    fn halved(mut self) -> Self {
        let mut middles = HashMap::new();
        let mut split = |corners: &[u32]| -> Vec<u32> {
            let nodes = &mut self.nodes;
            let mut m = |i: usize, j: usize| {
                *middles.entry(key(&[corners[i], corners[j]])).or_insert_with(|| {
                    let straight = (nodes[corners[i] as usize] + nodes[corners[j] as usize]) / 2.0;
                    let curve = self.curves.between([corners[i], corners[j]]);
                    nodes.push(curve.map_or(straight, |curve| curve(0.5)));
                    nodes.len() as u32 - 1
                })
            };
            match *corners {
                [a, b] => vec![a, m(0, 1), m(0, 1), b],
                [a, b, c] => {
                    let [ab, bc, ca] = [m(0, 1), m(1, 2), m(2, 0)];
                    vec![a, ab, ca, ab, b, bc, ca, bc, c, ab, bc, ca]
                }
                _ => {
                    let [ab, ac, ad, bc, bd, cd] =
                        [m(0, 1), m(0, 2), m(0, 3), m(1, 2), m(1, 3), m(2, 3)];
                    let tips = [
                        corners[0], ab, ac, ad, corners[1], ab, bc, bd, corners[2], ac, bc, cd,
                        corners[3], ad, bd, cd,
                    ];
                    // The octahedron between the tips is cut along its shortest diagonal.
                    let mut diagonals = [[ab, cd], [ac, bd], [ad, bc]];
                    let length =
                        |[a, b]: [u32; 2]| (self.nodes[a as usize] - self.nodes[b as usize]).norm();
                    diagonals.sort_by(|&a, &b| length(a).total_cmp(&length(b)));
                    let [[p, q], u, v] = diagonals;
                    tips.into_iter()
                        .chain((0..4).flat_map(|k| [p, q, u[k / 2], v[k % 2]]))
                        .collect()
                }
            }
        };
        self.cells = self.cells.chunks(self.corners).flat_map(&mut split).collect();
        let children = 1 << self.dimension;
        for set in &mut self.sets {
            set.facets = set.facets.chunks(self.dimension).flat_map(&mut split).collect();
            set.cells =
                set.cells.iter().flat_map(|cell| cell * children..(cell + 1) * children).collect();
        }
        self.curves = self.curves.halved(|ends| middles.get(&key(&ends)).copied());
        self
    }

    fn facet_names(&self) -> HashMap<[u32; 4], Vec<String>> {
        let mut names: HashMap<_, Vec<_>> = HashMap::new();
        for set in &self.sets {
            set.facets
                .chunks(self.dimension)
                .for_each(|f| names.entry(key(f)).or_default().push(set.name.clone()));
        }
        names
    }

    fn groups(&self, number: impl Fn(u32) -> u32) -> Vec<Group> {
        let group = |set: &Set| Group {
            name: set.name.clone(),
            cells: set.cells.iter().map(|&c| number(c)).collect(),
        };
        self.sets.iter().filter(|set| !set.cells.is_empty()).map(group).collect()
    }

    fn mesh_2d(self) -> Result<TriMesh, MeshError> {
        let used = || self.cells.iter().map(|&node| self.nodes[node as usize]);
        let max = used().fold(Vector3::repeat(f64::NEG_INFINITY), |max, p| max.sup(&p));
        let min = used().fold(Vector3::repeat(f64::INFINITY), |min, p| min.inf(&p));
        let size = max - min;
        let Some(flat) = (0..3).rfind(|&axis| size[axis] <= FLATNESS_TOLERANCE * size.max()) else {
            return bad(
                "the triangles do not lie in a plane of constant x, y or z, and there are no tetrahedra",
            );
        };
        let [u, v] = [[1, 2], [0, 2], [0, 1]][flat];
        let nodes: Vec<_> = self.nodes.iter().map(|p| Vector2::new(p[u], p[v])).collect();
        let cells = check::anticlockwise(&nodes, self.cells.as_chunks().0)?;

        let order = cell_order(&nodes, &cells);
        let new = renumber(&nodes, &cells, &order);
        let bounds = Bounds::of(new.nodes.iter().copied());
        let names = self.facet_names();
        let mut parts = Vec::new();
        let mut numbers = HashMap::new();
        let part_of = |ends: [u32; 2]| {
            let [a, b] = ends.map(|node| new.old_node[node as usize]);
            let side = side_name(&Curve::Line(nodes[a as usize], nodes[b as usize]), &bounds);
            let mut part_names = names.get(&key(&[a, b])).cloned().unwrap_or_default();
            part_names.extend(side.map(String::from));
            *numbers.entry(part_names.clone()).or_insert_with(|| {
                parts.push(part_names);
                parts.len() as u32 - 1
            })
        };
        let mut mesh = Mesh::new(new.nodes, new.cells, Vec::new(), part_of)?;
        check::no_overlap(&mesh)?;
        let inner = (0..).zip(&mesh.edges).filter(|(_, edge)| edge.right != NONE);
        let old_ends = |ends: [u32; 2]| key(&ends.map(|node| new.old_node[node as usize]));
        mesh.inner_groups = inner_groups(&names, inner.map(|(k, edge)| (k, old_ends(edge.nodes))));
        let mut places = vec![0; order.len()];
        order.iter().zip(0..).for_each(|(&cell, place)| places[cell as usize] = place);
        mesh.parts = parts;
        let bend = |(k, edge): (usize, &Edge)| {
            let curve = self.curves.between(edge.nodes.map(|node| new.old_node[node as usize]))?;
            Some((k, Bend::along(|s| Vector2::new(curve(s)[u], curve(s)[v]))))
        };
        let bends: Vec<_> = mesh.edges.iter().enumerate().filter_map(bend).collect();
        mesh.bend(bends);
        mesh.groups = self.groups(|cell| places[cell as usize]);
        Ok(mesh)
    }

    fn mesh_3d(self) -> Result<Mesh3d, MeshError> {
        let old: Vec<_> =
            self.cells.as_chunks().0.iter().flat_map(|&cell| upright(&self.nodes, cell)).collect();
        let mut nodes = self.nodes.clone();
        let cells = without_unused(&mut nodes, old.clone());
        let mut old_node = vec![0; nodes.len()];
        cells.iter().zip(old).for_each(|(&new, old)| old_node[new as usize] = old);
        let names = self.facet_names();
        let old_face = |face: &[u32]| {
            key(&face.iter().map(|&node| old_node[node as usize]).collect::<Vec<_>>())
        };
        let names_of = |face: &[u32]| names.get(&old_face(face)).cloned().unwrap_or_default();
        let mut mesh = Mesh3d::new(nodes, 4, cells, names_of)?;
        let inner = (0..).zip(&mesh.faces).filter(|(_, face)| face.right != NONE);
        mesh.inner_groups =
            inner_groups(&names, inner.map(|(k, face)| (k, old_face(face.nodes()))));
        mesh.groups = self.groups(|cell| cell);
        Ok(mesh)
    }
}

/// The named groups of inner facets. Each facet is given by its number and its nodes in the file.
fn inner_groups(
    names: &HashMap<[u32; 4], Vec<String>>,
    facets: impl Iterator<Item = (u32, [u32; 4])>,
) -> Vec<InnerGroup> {
    let mut groups = std::collections::BTreeMap::<&String, Vec<u32>>::new();
    for (facet, nodes) in facets {
        for name in names.get(&nodes).into_iter().flatten() {
            groups.entry(name).or_default().push(facet);
        }
    }
    groups.into_iter().map(|(name, facets)| InnerGroup { name: name.clone(), facets }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quadrangle_with_three_corners_on_a_wall_is_cut_from_the_middle_one() {
        let on_rim = |angle: f64| Vector3::new(angle.cos(), angle.sin(), 0.0);
        let nodes = [on_rim(-0.2), on_rim(0.0), on_rim(0.2), 0.75 * on_rim(0.0)];
        for corners in [[0, 1, 2, 3], [1, 2, 3, 0], [2, 1, 0, 3]] {
            let cut = halves(&nodes, corners);
            assert!(cut.chunks(3).all(|half| half.contains(&1) && half.contains(&3)), "{cut:?}");
        }
    }
}
