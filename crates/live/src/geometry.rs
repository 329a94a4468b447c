//! Cells as the triangles and lines that the renderer draws.

use curlscope_lab::Simulation;
use curlscope_lab::domain::Domain;
use curlscope_physics::Wall;
use curlscope_scene::View;
use nalgebra::{Matrix3, Vector3};

/// A vertex is x, y, z, its node, its cell, and these flags. The lowest three say which of its
/// triangle's sides, opposite each corner, are mesh lines.
const IN_LAYER: u32 = 8;
const SHADED: u32 = 16;

/// Takes a domain to about one unit across, where f32 is precise enough.
#[derive(Debug, Clone, Copy)]
pub struct Frame3 {
    pub centre: Vector3<f64>,
    pub scale: f64,
}

impl Frame3 {
    pub fn around(domain: &Domain) -> Self {
        Self { centre: (domain.bounds[0] + domain.bounds[1]) / 2.0, scale: domain.size() }
    }

    pub fn drawn(&self, p: Vector3<f64>) -> [f32; 3] {
        ((p - self.centre) / self.scale).cast::<f32>().into()
    }
}

pub struct Surface {
    frame: Frame3,
    pub vertices: Vec<f32>,
}

impl Surface {
    pub fn empty(frame: Frame3) -> Self {
        Self { frame, vertices: Vec::new() }
    }

    pub fn is_same(a: &View, b: &View) -> bool {
        (a.height, a.cut_axis, a.cut, a.cut_away) == (b.height, b.cut_axis, b.cut, b.cut_away)
    }

    pub fn new(simulation: &Simulation, frame: Frame3) -> Self {
        let (domain, view, mut surface) =
            (simulation.domain(), &simulation.scene().view, Self::empty(frame));
        let cells = &domain.cells;
        let corners = |nodes: &[u32], cell: usize| {
            nodes.iter().map(|&n| (cells.node(n), n, cell)).collect::<Vec<_>>()
        };
        let facets = (0..cells.facet_count()).map(|k| cells.facet(k));
        if !domain.is_solid() {
            surface.vertices.reserve(18 * cells.count() * (cells.corners(0).len() - 2));
            for cell in 0..cells.count() {
                surface.polygon(
                    &corners(cells.corners(cell), cell),
                    if domain.in_layer(cells.centre(cell)) { IN_LAYER } else { 0 },
                );
            }
            // Raised to their heights, flat cells need a wall between each and the next.
            for (facet, right) in
                facets.filter(|_| view.height).filter_map(|facet| Some((facet, facet.right?)))
            {
                let (near, far) = (corners(facet.nodes, facet.left), corners(facet.nodes, right));
                surface.triangle([near[0], near[1], far[1]], SHADED);
                surface.triangle([near[0], far[1], far[0]], SHADED);
            }
            return surface;
        }

        let (axis, level) = cutting_plane(domain, view);
        if view.cut_away {
            let is_kept = |cell: &usize| cells.centre(*cell)[axis] <= level;
            for facet in facets {
                if let (Some(cell), None) | (None, Some(cell)) =
                    (Some(facet.left).filter(is_kept), facet.right.filter(is_kept))
                {
                    surface.polygon(&corners(facet.nodes, cell), SHADED);
                }
            }
        } else {
            (0..cells.count())
                .for_each(|cell| surface.polygon(&section(domain, cell, axis, level), 0));
        }
        surface
    }

    pub fn triangle(&mut self, corners: [(Vector3<f64>, u32, usize); 3], flags: u32) {
        for (p, node, cell) in corners {
            self.vertices.extend(self.frame.drawn(p));
            self.vertices.extend([node as f32, cell as f32, flags as f32]);
        }
    }

    /// A convex polygon as a fan, with lines on its own sides only.
    pub fn polygon(&mut self, corners: &[(Vector3<f64>, u32, usize)], flags: u32) {
        for k in 2..corners.len() {
            let sides = 1 | u32::from(k == corners.len() - 1) << 1 | u32::from(k == 2) << 2;
            self.triangle([corners[0], corners[k - 1], corners[k]], flags | sides);
        }
    }

    /// The nearest point that a ray, in drawn coordinates, hits; and its cell.
    pub fn pick(
        &self,
        origin: Vector3<f64>,
        direction: Vector3<f64>,
    ) -> Option<(Vector3<f64>, usize)> {
        let hit = |v: &[f32; 18]| {
            let [a, b, c] =
                [0, 6, 12].map(|k| Vector3::from_column_slice(&v[k..k + 3]).cast::<f64>());
            let [u, w, distance] =
                (Matrix3::from_columns(&[b - a, c - a, -direction]).try_inverse()? * (origin - a))
                    .into();
            (u >= 0.0 && w >= 0.0 && u + w <= 1.0 && distance.is_finite())
                .then_some((distance, v[4] as usize))
        };
        let (distance, cell) = self
            .vertices
            .as_chunks()
            .0
            .iter()
            .filter_map(hit)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((self.frame.centre + (origin + direction * distance) * self.frame.scale, cell))
    }
}

/// The plane's axis and place. It is nudged off the lattice, where whole faces would lie in it.
pub fn cutting_plane(domain: &Domain, view: &View) -> (usize, f64) {
    let (axis, [min, max]) = (view.cut_axis as usize, domain.bounds);
    (axis, min[axis] + (max - min)[axis] * (view.cut - 1.234e-5).max(1.234e-5))
}

/// Where the plane cuts a cell, in order round it.
fn section(
    domain: &Domain,
    cell: usize,
    axis: usize,
    level: f64,
) -> Vec<(Vector3<f64>, u32, usize)> {
    let cells = &domain.cells;
    let is_below = |node: &u32| cells.node(*node)[axis] < level;
    if cells.corners(cell).iter().all(is_below) || !cells.corners(cell).iter().any(is_below) {
        return Vec::new();
    }
    let mut crossed = Vec::new();
    for nodes in cells.facets_of(cell).iter().map(|&k| cells.facet(k as usize).nodes) {
        let edges = nodes.iter().zip(nodes.iter().cycle().skip(1));
        crossed.extend(
            edges.filter(|(a, b)| is_below(a) != is_below(b)).map(|(&a, &b)| [a.min(b), a.max(b)]),
        );
    }
    crossed.sort_unstable();
    crossed.dedup();
    let crossing = |ends: [u32; 2]| {
        let [a, b] = ends.map(|node| cells.node(node));
        a.lerp(&b, (level - a[axis]) / (b - a)[axis])
    };
    let mut points: Vec<_> = crossed.into_iter().map(crossing).collect();
    let middle = points.iter().sum::<Vector3<f64>>() / points.len() as f64;
    let angle = |p: &Vector3<f64>| (p - middle)[(axis + 2) % 3].atan2((p - middle)[(axis + 1) % 3]);
    points.sort_by(|a, b| angle(a).total_cmp(&angle(b)));
    points.into_iter().map(|p| (p, 0, cell)).collect()
}

/// Segments as two points and a kind: 0 PEC, 1 PMC, 2 absorbing, 3 a change of material, 4 the
/// layer's inner edge, 5 the edge of a solid, 6 a mesh line on a curved wall.
pub fn outline(domain: &Domain, frame: Frame3) -> Vec<f32> {
    let (cells, mut lines) = (&domain.cells, Vec::new());
    let mut add = |nodes: &[u32], kind: u8| {
        lines.extend(
            nodes.iter().flat_map(|&node| frame.drawn(cells.node(node))).chain([f32::from(kind)]),
        );
    };
    if domain.is_solid() {
        let mut normals = std::collections::BTreeMap::new();
        for wall in &domain.walls {
            let (nodes, normal) =
                (cells.facet(wall.facet).nodes, cells.area_vector(wall.facet).normalize());
            for (&a, &b) in nodes.iter().zip(nodes.iter().cycle().skip(1)) {
                match normals.insert([a.min(b), a.max(b)], normal).map(|other| other.dot(&normal)) {
                    Some(cosine) if cosine < 0.7 => add(&[a, b], 5),
                    Some(cosine) if cosine < 0.9995 => add(&[a, b], 6),
                    _ => {}
                }
            }
        }
        return lines;
    }
    for wall in domain.walls.iter().filter(|wall| !wall.is_backing) {
        add(
            cells.facet(wall.facet).nodes,
            [Wall::Pec, Wall::Pmc].iter().position(|&kind| kind == wall.kind).unwrap_or(2) as u8,
        );
    }
    let in_layer = |cell: usize| domain.layer.is_some() && domain.in_layer(cells.centre(cell));
    for facet in (0..cells.facet_count()).map(|k| cells.facet(k)) {
        match facet.right {
            Some(right) if domain.materials[right] != domain.materials[facet.left] => {
                add(facet.nodes, 3)
            }
            Some(right) if in_layer(right) != in_layer(facet.left) => add(facet.nodes, 4),
            _ => {}
        }
    }
    lines
}
