//! The lines that are drawn over the field: walls, interfaces and the edges of 3D domains.

use std::collections::BTreeMap;

use curlscope_model::domain::Domain;
use curlscope_physics::BoundaryCondition;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Doubles;
use crate::coordinates::DrawnCoordinates;
use crate::polynomials::pieces_of_curves;

/// Two boundary faces meet in a ridge if their normals differ by more than about 45°. A box's differ by
/// 90°, and those on a curved wall by much less on any usable mesh.
const MAX_RIDGE_COSINE: f64 = 0.7;
/// Faces whose normals differ by under about 2° count as coplanar, and get no line between them.
const MAX_FACET_COSINE: f64 = 0.9995;

/// What a line marks. The kinds are drawn in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub enum LineKind {
    Pec,
    Pmc,
    Absorbing,
    Periodic,
    Interface,
    /// The inner edge of the PML.
    Pml,
    /// A sharp edge of a 3D domain.
    Ridge,
    /// A mesh line on a curved wall.
    Facet,
    /// The rim of the cells that are to be refined.
    Marked,
}

#[derive(Serialize, JsonSchema)]
pub struct Lines {
    pub kind: LineKind,
    /// Two points for each segment, in drawn coordinates.
    pub ends: Doubles,
}

struct Segment {
    kind: LineKind,
    ends: [Vector3<f64>; 2],
}

pub fn outline(domain: &Domain, marked: &[usize], coordinates: DrawnCoordinates) -> Vec<Lines> {
    let segments = if domain.is_3d() { segments_3d(domain) } else { segments_2d(domain, marked) };
    let mut by_kind: BTreeMap<_, Vec<f64>> = BTreeMap::new();
    for Segment { kind, ends } in segments {
        let ends = ends.map(|end| coordinates.drawn(end));
        by_kind.entry(kind).or_default().extend(ends.as_flattened());
    }
    by_kind.into_iter().map(|(kind, ends)| Lines { kind, ends: Doubles(ends) }).collect()
}

fn segments_3d(domain: &Domain) -> Vec<Segment> {
    let cells = &domain.cells;
    let mut segments = Vec::new();
    // For each edge, the normal of the first boundary face that was found to have it.
    let mut normals = BTreeMap::new();
    for wall in &domain.walls {
        let nodes = cells.facet(wall.facet).nodes;
        let normal = cells.area_vector(wall.facet).normalize();
        for (&a, &b) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
            let kind = match normals
                .insert([a.min(b), a.max(b)], normal)
                .map(|other| other.dot(&normal))
            {
                Some(cosine) if cosine < MAX_RIDGE_COSINE => LineKind::Ridge,
                Some(cosine) if cosine < MAX_FACET_COSINE => LineKind::Facet,
                _ => continue,
            };
            segments.push(Segment { kind, ends: [cells.node(a), cells.node(b)] });
        }
    }
    segments
}

fn segments_2d(domain: &Domain, marked: &[usize]) -> Vec<Segment> {
    let cells = &domain.cells;
    let mut segments = Vec::new();
    let pieces = pieces_of_curves(domain);
    let mut add = |kind, edge: usize| {
        let path = cells.path(edge, pieces);
        segments.extend(path.windows(2).map(|ends| Segment { kind, ends: [ends[0], ends[1]] }));
    };
    for wall in domain.walls.iter().filter(|wall| !wall.is_pml_backing) {
        let kind = match wall.kind {
            BoundaryCondition::Pec => LineKind::Pec,
            BoundaryCondition::Pmc => LineKind::Pmc,
            BoundaryCondition::Absorbing => LineKind::Absorbing,
        };
        add(kind, wall.facet);
    }

    domain.periodic_facets().for_each(|edge| add(LineKind::Periodic, edge));

    let in_pml = |cell: usize| domain.pml.is_some() && domain.in_pml(cells.centre(cell));
    let mut is_marked = vec![false; cells.count()];
    marked.iter().for_each(|&cell| is_marked[cell] = true);
    for edge in 0..cells.facet_count() {
        let facet = cells.facet(edge);
        if is_marked[facet.left] != facet.right.is_some_and(|right| is_marked[right]) {
            add(LineKind::Marked, edge);
        }
        let Some(right) = facet.right else { continue };
        if domain.is_interface(right, facet.left) {
            add(LineKind::Interface, edge);
        } else if in_pml(right) != in_pml(facet.left) {
            add(LineKind::Pml, edge);
        }
    }
    segments
}
