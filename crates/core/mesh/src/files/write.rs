//! Writing Gmsh's format.

use std::fmt::Write;

use super::elements::{Elements, Set};
use super::nodes::Nodes;

impl Elements {
    /// Puts the cells that are in no set into one. Gmsh drops such cells when it saves a mesh.
    pub fn with_every_cell_in_a_set(mut self) -> Self {
        let mut is_in_one = vec![false; self.cells.len() / self.corners];
        self.sets
            .iter()
            .flat_map(|set| &set.cells)
            .for_each(|&cell| is_in_one[cell as usize] = true);
        let cells: Vec<u32> =
            (0..).zip(is_in_one).filter(|(_, is_in)| !is_in).map(|(cell, _)| cell).collect();
        let mut name = String::from("domain");
        while self.sets.iter().any(|set| set.name.eq_ignore_ascii_case(&name)) {
            name.push('_');
        }
        if !cells.is_empty() {
            self.sets.push(Set { name, cells, facets: Vec::new() });
        }
        self
    }
}

/// Gmsh's numbers for the types of order 1 to 6.
const LINES: [i32; 6] = [1, 8, 26, 27, 28, 62];
const TRIANGLES: [i32; 6] = [2, 9, 21, 23, 25, 42];

/// Writes a mesh as text in Gmsh's format 2.2, which every tool reads. Numbers survive exactly.
pub fn write_gmsh(elements: &Elements) -> String {
    let Elements { dimension, corners, cells, sets, .. } = elements;
    let mut nodes = Nodes::new(elements);
    let (kind, facet_kind, facet_corners) = match (dimension, corners) {
        (1, _) => (1, 15, 1),
        (2, 3) => (TRIANGLES[nodes.order - 1], LINES[nodes.order - 1], 2),
        (2, _) => (3, 1, 2),
        (_, 4) => (4, 2, 3),
        _ => (5, 3, 4),
    };
    let mut text =
        format!("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", sets.len());
    let mut groups = vec![Vec::new(); cells.len() / corners];
    let mut rows: Vec<(i32, usize, Vec<u32>)> = Vec::new();
    for (set, tag) in sets.iter().zip(1..) {
        let name = set.name.replace(|c: char| c == '"' || c.is_control(), " ");
        let _ =
            writeln!(text, "{} {tag} \"{name}\"", dimension - usize::from(set.cells.is_empty()));
        set.cells.iter().for_each(|&cell| groups[cell as usize].push(tag));
        rows.extend(
            set.facets.chunks(facet_corners).map(|facet| (facet_kind, tag, nodes.of(facet))),
        );
    }
    for (cell, tags) in cells.chunks(*corners).zip(&groups) {
        let cell_nodes = nodes.of(cell);
        let tags = tags.iter().chain(tags.is_empty().then_some(&0));
        rows.extend(tags.map(|&tag| (kind, tag, cell_nodes.clone())));
    }
    let _ = writeln!(text, "$EndPhysicalNames\n$Nodes\n{}", nodes.places.len());
    for (p, tag) in nodes.places.iter().zip(1..) {
        let _ = writeln!(text, "{tag} {:?} {:?} {:?}", p.x, p.y, p.z);
    }
    let _ = writeln!(text, "$EndNodes\n$Elements\n{}", rows.len());
    for ((kind, group, nodes), tag) in rows.into_iter().zip(1..) {
        let nodes: String = nodes.iter().map(|node| format!(" {}", node + 1)).collect();
        let _ = writeln!(text, "{tag} {kind} 2 {group} {}{nodes}", group.max(1));
    }
    text + "$EndElements\n"
}
