//! The lines that are drawn over the field: walls, interfaces and the edges of solids.

use std::collections::BTreeMap;

use curlscope_lab::domain::Domain;
use curlscope_physics::Wall;
use schemars::JsonSchema;
use serde::Serialize;

use crate::protocol::Floats;
use crate::surface::Frame3;

/// In the order that they are drawn.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LineKind {
    Pec,
    Pmc,
    Absorbing,
    Interface,
    /// The inner edge of the matched layer.
    Layer,
    /// An edge of a solid.
    Ridge,
    /// A mesh line on a curved wall.
    Facet,
}

#[derive(Serialize, JsonSchema)]
pub struct Lines {
    pub kind: LineKind,
    /// Two points for each segment, in drawn coordinates.
    pub ends: Floats,
}

struct Segment {
    kind: LineKind,
    nodes: [u32; 2],
}

pub fn outline(domain: &Domain, frame: Frame3) -> Vec<Lines> {
    let segments = if domain.is_solid() { of_solid(domain) } else { of_plane(domain) };
    let mut by_kind: BTreeMap<_, Vec<f32>> = BTreeMap::new();
    for Segment { kind, nodes } in segments {
        let ends = nodes.map(|node| frame.drawn(domain.cells.node(node)));
        by_kind.entry(kind).or_default().extend(ends.as_flattened());
    }
    by_kind.into_iter().map(|(kind, ends)| Lines { kind, ends: Floats(ends) }).collect()
}

fn of_solid(domain: &Domain) -> Vec<Segment> {
    let cells = &domain.cells;
    let mut segments = Vec::new();
    // That of the first face to be met at each edge.
    let mut normals = BTreeMap::new();
    for wall in &domain.walls {
        let nodes = cells.facet(wall.facet).nodes;
        let normal = cells.area_vector(wall.facet).normalize();
        for (&a, &b) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
            let kind = match normals
                .insert([a.min(b), a.max(b)], normal)
                .map(|other| other.dot(&normal))
            {
                Some(cosine) if cosine < 0.7 => LineKind::Ridge,
                Some(cosine) if cosine < 0.9995 => LineKind::Facet,
                _ => continue,
            };
            segments.push(Segment { kind, nodes: [a, b] });
        }
    }
    segments
}

fn of_plane(domain: &Domain) -> Vec<Segment> {
    let cells = &domain.cells;
    let mut segments = Vec::new();
    let mut add =
        |kind, nodes: &[u32]| segments.push(Segment { kind, nodes: [nodes[0], nodes[1]] });
    for wall in domain.walls.iter().filter(|wall| !wall.is_backing) {
        let kind = match wall.kind {
            Wall::Pec => LineKind::Pec,
            Wall::Pmc => LineKind::Pmc,
            Wall::Absorbing => LineKind::Absorbing,
        };
        add(kind, cells.facet(wall.facet).nodes);
    }

    let in_layer = |cell: usize| domain.layer.is_some() && domain.in_layer(cells.centre(cell));
    for facet in (0..cells.facet_count()).map(|k| cells.facet(k)) {
        let Some(right) = facet.right else { continue };
        if domain.materials[right] != domain.materials[facet.left] {
            add(LineKind::Interface, facet.nodes);
        } else if in_layer(right) != in_layer(facet.left) {
            add(LineKind::Layer, facet.nodes);
        }
    }
    segments
}
