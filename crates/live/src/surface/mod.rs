//! Cells as the triangles that the renderer draws.

mod embedded;
mod grid;
mod high_order;

use curlscope_mesh::CellMap;
use curlscope_model::domain::{Cells, Domain};
use curlscope_model::fields::EvaluationPoint;
use curlscope_scene::View;
use curlscope_simulation::Simulation;
use nalgebra::{Matrix3, Vector2, Vector3};

pub use self::grid::Samples;
use crate::coordinates::DrawnCoordinates;
use crate::cut::Cut;

/// A vertex is x, y, z, its node, its cell, these flags, and its place in the reference triangle. The
/// lowest three flags say which of that triangle's sides, opposite each corner, are mesh lines.
pub const ALL_SIDES: u32 = 7;
pub const IN_PML: u32 = 8;
pub const SHADED: u32 = 16;
const MARKED: u32 = 32;
/// The numbers in a vertex, and the places of its cell and flags among them.
const VERTEX: usize = 8;
const CELL: usize = 4;
const FLAGS: usize = 5;

pub struct Surface {
    coordinates: DrawnCoordinates,
    pub vertices: Vec<f32>,
    /// What f32 loses of each vertex's x and y. They are kept only for a static field, whose mesh may
    /// be adapted, or set beside one that is.
    pub remainders: Option<Vec<f32>>,
    /// Which of a large grid's cells and nodes are drawn. Otherwise the vertices have the mesh's own numbers.
    pub samples: Option<Samples>,
}

#[derive(Clone, Copy)]
pub struct Corner {
    pub at: Vector3<f64>,
    /// The node whose value colours this corner, if the field is held at nodes. Otherwise `cell`'s does.
    pub node: u32,
    pub cell: usize,
    pub reference: Vector2<f64>,
}

impl Corner {
    pub fn new(at: Vector3<f64>, node: u32, cell: usize) -> Self {
        Self { at, node, cell, reference: Vector2::zeros() }
    }
}

fn corners(cells: &Cells, nodes: &[u32], cell: usize) -> Vec<Corner> {
    nodes.iter().map(|&node| Corner::new(cells.node(node), node, cell)).collect()
}

impl Surface {
    pub fn empty(coordinates: DrawnCoordinates) -> Self {
        Self { coordinates, vertices: Vec::new(), remainders: None, samples: None }
    }

    pub fn is_same(a: &View, b: &View) -> bool {
        let shape =
            |view: &View| (view.height, view.unknowns, view.cut_axis, view.cut, view.cut_away);
        shape(a) == shape(b)
    }

    pub fn new(simulation: &Simulation, coordinates: DrawnCoordinates) -> Self {
        let domain = simulation.domain();
        let view = &simulation.scene().view;
        let mut surface = Self::empty(coordinates);
        if domain.is_1d() {
            return surface;
        }
        surface.remainders = (!simulation.is_time_domain() && !domain.is_3d()).then(Vec::new);
        let cut = Cut::new(domain, view);
        let grid = domain.cells.as_rectilinear();
        if let Some((polynomials, mesh)) = domain.high_order() {
            surface.add_polynomials(domain, mesh, polynomials.degree, view.height);
        } else if domain.cells.is_embedded() {
            surface.add_embedded(domain);
        } else if grid.is_some() && domain.is_3d() {
            surface.add_grid_section(domain, cut, view.cut_away);
        } else if let Some(grid) = grid.filter(|grid| grid::stride_for(grid.cell_count()) > 1) {
            surface.add_thinned(domain, grid, view.height);
        } else if !domain.is_3d() {
            surface.add_2d(domain, &domain.cells, view.height);
        } else if view.cut_away {
            surface.add_cut_away(&domain.cells, cut);
        } else {
            for cell in 0..domain.cells.count() {
                let section = cut.section(&domain.cells, cell).into_iter();
                surface.polygon(&section.map(|at| Corner::new(at, 0, cell)).collect::<Vec<_>>(), 0);
            }
        }
        if let Some(round) = simulation.round() {
            surface.mark(domain, &round.marked);
        }
        surface
    }

    /// What a pane still needs once its triangles have been sent: any samples, and in 3D the triangles, against
    /// which the pointer's ray is tested.
    pub fn kept(self, is_3d: bool) -> Self {
        if is_3d { self } else { Self { samples: self.samples, ..Self::empty(self.coordinates) } }
    }

    fn mark(&mut self, domain: &Domain, cells: &[usize]) {
        let mut is_marked = vec![false; domain.cells.count()];
        cells.iter().for_each(|&cell| is_marked[cell] = true);
        for vertex in self.vertices.as_chunks_mut::<VERTEX>().0 {
            let flags = vertex[FLAGS] as u32;
            if is_marked[vertex[CELL] as usize] && flags & SHADED == 0 {
                vertex[FLAGS] = (flags | MARKED) as f32;
            }
        }
    }

    fn add_2d(&mut self, domain: &Domain, cells: &Cells, is_raised: bool) {
        self.vertices.reserve(3 * VERTEX * cells.count() * (cells.corners(0).len() - 2));
        for cell in 0..cells.count() {
            let flags = if domain.in_pml(cells.centre(cell)) { IN_PML } else { 0 };
            self.polygon(&corners(cells, &cells.corners(cell), cell), flags);
        }
        if is_raised {
            self.add_risers(cells);
        }
    }

    /// Raised to their heights, flat cells need a wall between each and the next.
    fn add_risers(&mut self, cells: &Cells) {
        for facet in (0..cells.facet_count()).map(|k| cells.facet(k)) {
            let Some(right) = facet.right else { continue };
            let near = corners(cells, &facet.nodes, facet.left);
            let far = corners(cells, &facet.nodes, right);
            self.facet([near[0], near[1], far[1]], SHADED);
            self.facet([near[0], far[1], far[0]], SHADED);
        }
    }

    /// The outside of the whole cells that are behind the plane.
    fn add_cut_away(&mut self, cells: &Cells, cut: Cut) {
        let is_kept = |cell: &usize| cells.centre(*cell)[cut.axis] <= cut.level;
        for facet in (0..cells.facet_count()).map(|k| cells.facet(k)) {
            if let Some(cell) = Some(facet.left).filter(is_kept).xor(facet.right.filter(is_kept)) {
                self.polygon(&corners(cells, &facet.nodes, cell), SHADED);
            }
        }
    }

    /// Adds a triangle whose corners are those of the reference triangle.
    fn facet(&mut self, mut corners: [Corner; 3], flags: u32) {
        for (corner, reference) in corners.iter_mut().zip(CellMap::REFERENCE.corners) {
            corner.reference = reference;
        }
        self.triangle(corners, flags);
    }

    fn triangle(&mut self, corners: [Corner; 3], flags: u32) {
        for Corner { at, node, cell, reference } in corners {
            let [x, y, z] = self.coordinates.drawn(at);
            self.vertices.extend([x as f32, y as f32, z as f32]);
            if let Some(remainders) = &mut self.remainders {
                remainders.extend([x, y].map(|whole| (whole - f64::from(whole as f32)) as f32));
            }
            self.vertices.extend([node as f32, cell as f32, flags as f32]);
            self.vertices.extend(reference.cast::<f32>().iter());
        }
    }

    /// A convex polygon as a fan, with lines on its own sides only.
    pub fn polygon(&mut self, corners: &[Corner], flags: u32) {
        for k in 2..corners.len() {
            let sides = 1 | u32::from(k == corners.len() - 1) << 1 | u32::from(k == 2) << 2;
            self.facet([corners[0], corners[k - 1], corners[k]], flags | sides);
        }
    }

    /// The nearest place that a ray, in drawn coordinates, hits.
    pub fn pick(&self, origin: Vector3<f64>, direction: Vector3<f64>) -> Option<EvaluationPoint> {
        let hit = |triangle: &[[f32; VERTEX]; 3]| {
            let [a, b, c] = triangle.map(|[x, y, z, ..]| Vector3::new(x, y, z).cast::<f64>());
            let inverse = Matrix3::from_columns(&[b - a, c - a, -direction]).try_inverse()?;
            let [u, v, distance] = (inverse * (origin - a)).into();
            let is_inside = u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance.is_finite();
            is_inside.then_some((distance, triangle[0][CELL] as usize))
        };
        let triangles = self.vertices.as_chunks().0.as_chunks().0;
        let (distance, cell) =
            triangles.iter().filter_map(hit).min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        let cell = self.samples.as_ref().map_or(cell, |samples| samples.cells[cell]);
        Some(EvaluationPoint::new(cell, self.coordinates.to_scene(origin + direction * distance)))
    }
}
