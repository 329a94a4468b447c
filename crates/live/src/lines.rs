//! The lines that are drawn over the field: walls, interfaces and the edges of 3D domains.

use std::collections::BTreeMap;

use curlscope_mesh::RectilinearGrid;
use curlscope_model::domain::Domain;
use curlscope_physics::{BoundaryCondition, TotalField};
use curlscope_scene::Dimension;
use curlscope_simulation::Simulation;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::arrays::Doubles;
use crate::coordinates::DrawnCoordinates;
use crate::moments;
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
    /// The boundary between the total field and the scattered field.
    TotalField,
    /// A sharp edge of a 3D domain.
    Ridge,
    /// A mesh line on a curved wall.
    Facet,
    /// The rim of the cells that are to be refined.
    Marked,
    /// The ticks between the segments of a contour.
    Segment,
    /// The diagram of the current or the charge on a contour.
    Density,
    /// The perfect ground under wires.
    Ground,
    /// An antenna's radiation pattern.
    Pattern,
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

pub fn outline(simulation: &Simulation, coordinates: DrawnCoordinates) -> Vec<Lines> {
    let domain = simulation.domain();
    let mut segments = match domain.dimension() {
        Dimension::One => return Vec::new(),
        Dimension::Two => {
            segments_2d(domain, simulation.round().map_or(&[], |round| &round.marked))
        }
        Dimension::Three => segments_3d(domain),
    };
    if let Some(region) = &simulation.problem().setup.total_field {
        segments.extend(total_field_sides(domain, region));
    }
    if domain.boundary.is_some() {
        // The open walls only frame the picture.
        segments.retain(|segment| segment.kind != LineKind::Absorbing);
        let of_moments = [
            (LineKind::Segment, moments::lines::ticks(simulation)),
            (LineKind::Density, moments::lines::density(simulation)),
            (LineKind::Ground, moments::lines::ground(simulation)),
            (LineKind::Pattern, moments::lines::pattern(simulation).unwrap_or_default()),
        ];
        for (kind, strokes) in of_moments {
            segments.extend(strokes.into_iter().map(|ends| Segment { kind, ends }));
        }
    }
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

    if let Some(grid) = cells.as_rectilinear() {
        segments.extend(inside_grid(domain, grid));
        return segments;
    }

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

/// The interfaces and the PML's inner edge in a 2D grid, whose facets may be too many to look up one by one.
fn inside_grid(domain: &Domain, grid: &RectilinearGrid) -> Vec<Segment> {
    let in_pml = grid.map_cells(|site| domain.pml.is_some() && domain.in_pml(grid.centre(site)));
    let mut segments = Vec::new();
    let mut cell = 0;
    grid.for_each_cell_row(|[first, j, _], length| {
        for i in first..first + length {
            for site in [[i + 1, j, 0], [i, j + 1, 0]] {
                let kind = match grid.cell_at(site) {
                    Some(next) if domain.is_interface(cell, next) => LineKind::Interface,
                    Some(next) if in_pml[cell] != in_pml[next] => LineKind::Pml,
                    _ => continue,
                };
                let ends = [site, [i + 1, j + 1, 0]].map(|site| grid.node_position(site));
                segments.push(Segment { kind, ends });
            }
            cell += 1;
        }
    });
    segments
}

/// The sides that a total-field box has. One with no neighbour runs on to the edge of the mesh.
fn total_field_sides(domain: &Domain, region: &TotalField) -> Vec<Segment> {
    let [min, max] = domain.cells.bounds();
    let within = region.corners.map(|corner| corner.sup(&min).inf(&max));
    let side = |(axis, end): (usize, usize)| {
        let mut ends = within;
        ends.iter_mut().for_each(|point| point[axis] = within[end][axis]);
        let kind = LineKind::TotalField;
        region.corners[end][axis].is_finite().then_some(Segment { kind, ends })
    };
    [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter_map(side).collect()
}
