//! Adds a PML to an imported mesh, by extruding its open edges outwards from the sides of its box.

use curlscope_mesh::WallEdge;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use curlscope_mesh::files::Elements;
use curlscope_mesh::{TriMesh, Turning};
use curlscope_physics::Pml;
use curlscope_scene::{BoundaryKind, Scene};
use nalgebra::Vector2;

use super::{Cells, pml};
use crate::geometry::boundary_condition;
use crate::requirements::MeshRequirements;

/// An edge lies along a side of the box if it is within this share of the box's size. It is a margin
/// for coordinates written in single precision.
const ON_SIDE: f64 = 1e-7;

/// A boundary edge that the PML is to stand on. The mesh is on its left.
struct OpenEdge {
    nodes: [u32; 2],
    cell: u32,
    /// The outward normal, which is one step along an axis.
    outwards: Vector2<i32>,
}

/// The walls on the sides of the mesh's box that `is_open` accepts.
fn open_edges(mesh: &TriMesh, is_open: impl Fn(&WallEdge) -> bool) -> Vec<OpenEdge> {
    let bounds = mesh.bounds();
    let on_side = |edge: usize| {
        let ends = mesh.ends(edge);
        let normal = (ends[0] - ends[1]).quarter_turn();
        let axis = normal.iamax();
        let side = if normal[axis] > 0.0 { bounds.max[axis] } else { bounds.min[axis] };
        let outwards = Vector2::ith(axis, normal[axis].signum() as i32);
        let is_along = ends.iter().all(|p| (p[axis] - side).abs() < ON_SIDE * bounds.size().max());
        is_along.then(|| OpenEdge {
            nodes: mesh.edges[edge].nodes,
            cell: mesh.edges[edge].left,
            outwards,
        })
    };
    mesh.walls
        .iter()
        .filter(|wall| is_open(wall))
        .filter_map(|wall| on_side(wall.edge as usize))
        .collect()
}

struct Extrusion {
    elements: Elements,
    layer_thickness: f64,
    /// The new nodes, by the node that each stands out from and its steps along x and y.
    copies: HashMap<(u32, [i32; 2]), u32>,
    /// For each cell of the mesh, the new ones that carry its material on.
    offspring: HashMap<u32, Vec<u32>>,
}

impl Extrusion {
    fn node(&mut self, origin: u32, steps: Vector2<i32>) -> u32 {
        if steps == Vector2::zeros() {
            return origin;
        }
        let nodes = &mut self.elements.nodes;
        *self.copies.entry((origin, steps.into())).or_insert_with(|| {
            nodes.push(nodes[origin as usize] + (steps.cast() * self.layer_thickness).push(0.0));
            nodes.len() as u32 - 1
        })
    }

    fn add_rectangle(&mut self, parent: u32, corners: [(u32, Vector2<i32>); 4]) {
        let [a, b, c, d] = corners.map(|(origin, steps)| self.node(origin, steps));
        let first = (self.elements.cells.len() / 3) as u32;
        self.elements.cells.extend([a, b, c, a, c, d]);
        self.offspring.entry(parent).or_default().extend([first, first + 1]);
    }

    /// Fills the PML's corner at the node where one open edge ends, and one on the next side starts.
    fn add_corner(&mut self, edge: &OpenEdge, next: &OpenEdge, layers: i32) {
        for (i, j) in (0..layers).flat_map(|i| (0..layers).map(move |j| (i, j))) {
            let at = |(di, dj): (i32, i32)| {
                (next.nodes[0], edge.outwards * (i + di) + next.outwards * (j + dj))
            };
            self.add_rectangle(edge.cell, [(0, 0), (1, 0), (1, 1), (0, 1)].map(at));
        }
    }

    /// The facets that take a named one's place. An open edge moves to the back of the PML, and a wall that
    /// ends at the PML carries on along its side.
    fn facets_for(
        &mut self,
        facet: [u32; 2],
        open: &BTreeMap<u32, &OpenEdge>,
        free_ends: &BTreeMap<u32, Vector2<i32>>,
        layers: i32,
    ) -> Vec<u32> {
        if let Some(edge) = open.get(&facet[0]).filter(|edge| edge.nodes == facet) {
            return facet.map(|node| self.node(node, edge.outwards * layers)).into();
        }
        let mut facets = facet.to_vec();
        for (node, outwards) in facet.iter().filter_map(|node| Some((*node, *free_ends.get(node)?)))
        {
            facets.extend(
                (0..layers).flat_map(|k| [k, k + 1]).map(|k| self.node(node, outwards * k)),
            );
        }
        facets
    }
}

/// The mesh's elements with a PML round them. `None` if no side of its box asks for one.
pub fn with_pml(
    scene: &Scene,
    requirements: &MeshRequirements,
    cells: &Cells,
) -> Option<(Elements, Pml)> {
    let mesh = cells.as_triangles()?;
    let edges = open_edges(mesh, |wall| {
        boundary_condition(scene, &mesh.parts[wall.part as usize]).1.kind() == BoundaryKind::Pml
    });
    let length = |edge: &OpenEdge| (cells.node(edge.nodes[0]) - cells.node(edge.nodes[1])).norm();
    let h = edges.iter().map(length).reduce(|a, b| a + b)? / edges.len() as f64;
    let pml = pml::sized(scene, requirements, mesh.bounds(), h);
    let layers =
        (pml.thickness / h).round().max(if requirements.pml.cells.is_some() { 1.0 } else { 2.0 })
            as i32;
    Some((extruded(cells, &edges, pml.thickness / f64::from(layers), layers), pml))
}

/// A mesh's elements with so many more rows of cells behind its PML, which is made that much thicker.
pub fn thickened(cells: &Cells, pml: &mut Pml, h: f64, rows: i32) -> Elements {
    let is_backing = |wall: &WallEdge| {
        pml.depth(cells.facet_centre(wall.edge as usize).xy()).max() > 1.0 - ON_SIDE
    };
    let edges = cells.as_triangles().map_or(Vec::new(), |mesh| open_edges(mesh, is_backing));
    pml.thickness += f64::from(rows) * h;
    extruded(cells, &edges, h, rows)
}

fn extruded(cells: &Cells, edges: &[OpenEdge], layer_thickness: f64, layers: i32) -> Elements {
    let mut extrusion = Extrusion {
        elements: cells.elements(),
        layer_thickness,
        copies: HashMap::new(),
        offspring: HashMap::new(),
    };

    let by_start: BTreeMap<_, _> = edges.iter().map(|edge| (edge.nodes[0], edge)).collect();
    let last_nodes: BTreeSet<_> = edges.iter().map(|edge| edge.nodes[1]).collect();
    let mut free_ends = BTreeMap::new();
    for edge in edges {
        let [a, b] = edge.nodes;
        for k in 0..layers {
            let [near, far] = [k, k + 1].map(|steps| edge.outwards * steps);
            extrusion.add_rectangle(edge.cell, [(a, near), (a, far), (b, far), (b, near)]);
        }
        match by_start.get(&b) {
            Some(next) if next.outwards != edge.outwards => {
                extrusion.add_corner(edge, next, layers)
            }
            Some(_) => {}
            None => drop(free_ends.insert(b, edge.outwards)),
        }
        free_ends.extend((!last_nodes.contains(&a)).then_some((a, edge.outwards)));
    }

    let mut sets = std::mem::take(&mut extrusion.elements.sets);
    for set in &mut sets {
        let added: Vec<_> =
            set.cells.iter().filter_map(|cell| extrusion.offspring.get(cell)).flatten().collect();
        set.cells.extend(added);
        let facets = set.facets.as_chunks().0.iter();
        set.facets = facets
            .flat_map(|&facet| extrusion.facets_for(facet, &by_start, &free_ends, layers))
            .collect();
    }
    Elements { sets, ..extrusion.elements }
}
