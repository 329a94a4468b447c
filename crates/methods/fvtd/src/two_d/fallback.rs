//! The cells in which a second-order reconstruction falls back to first order.
//!
//! Godunov's scheme never gains energy, on any mesh. The second-order ones can, at any time step,
//! on cells of the kinds below. Such a cell falls back to Godunov's: it gives its edges its own
//! value. The kinds come from searching random shapes for growth, and ordinary meshes have none.

use curlscope_mesh::{TriMesh, triangle_quality};
use curlscope_physics::{Admittance, Material};

use crate::scheme::Flux;

/// A cell falls back if its quality, 2 inradius / circumradius, is under this. The value is
/// empirical; DistMesh's cells are above 0.5 (`ordinary_shapes_get_good_meshes`).
const MIN_QUALITY: f64 = 0.2;
/// A cell falls back if its area and a neighbour's differ by this factor. The value is empirical.
const MAX_AREA_RATIO: f64 = 6.0;
/// An angle whose cosine is under this is a right angle. It is a margin for rounded coordinates.
const RIGHT_ANGLE_TOLERANCE: f64 = 1e-6;

/// For each cell, whether it falls back to first order.
pub fn first_order_fallback(mesh: &TriMesh, materials: &[Material], flux: Flux) -> Vec<bool> {
    if matches!(flux, Flux::Godunov | Flux::Centred | Flux::Custom) {
        return vec![false; mesh.cells.len()];
    }
    let survey = Survey::new(mesh, materials);
    let falls_back = |cell: usize| {
        let is_hemmed_in = match flux {
            Flux::Muscl => survey.spans_walls(cell) && !survey.has_right_angle(cell),
            _ => {
                survey.spans_walls(cell)
                    && survey.neighbours(cell).any(|other| survey.spans_walls(other))
            }
        };
        is_hemmed_in
            || triangle_quality(mesh.corners(cell)) < MIN_QUALITY
            || survey.has_unlike_neighbour(cell)
            || survey.is_one_of_three(cell)
    };
    (0..mesh.cells.len()).map(falls_back).collect()
}

struct Survey<'a> {
    mesh: &'a TriMesh,
    /// For each node, whether it is on the boundary or on the surface of metal.
    is_on_wall: Vec<bool>,
    cells_around: Vec<u32>,
}

impl<'a> Survey<'a> {
    fn new(mesh: &'a TriMesh, materials: &[Material]) -> Self {
        let is_metal = |cell: usize| {
            let material = &materials[cell];
            material.sigma > 0.0 && Admittance::new(material, mesh.inradius(cell)).is_metal()
        };
        let mut is_on_wall = vec![false; mesh.nodes.len()];
        let mut cells_around = vec![0; mesh.nodes.len()];
        for (cell, nodes) in mesh.cells.iter().enumerate() {
            let nodes = nodes.map(|node| mesh.primary_node(node) as usize);
            for k in 0..3 {
                cells_around[nodes[k]] += 1;
                if mesh.across(cell, k).is_none_or(|other| is_metal(cell) != is_metal(other.cell)) {
                    is_on_wall[nodes[k]] = true;
                    is_on_wall[nodes[(k + 1) % 3]] = true;
                }
            }
        }
        Self { mesh, is_on_wall, cells_around }
    }

    fn neighbours(&self, cell: usize) -> impl Iterator<Item = usize> {
        self.mesh.neighbour_cells(cell)
    }

    /// Whether every corner of a cell is on a wall. Its gradient then owes more to the boundary
    /// conditions than to the field.
    fn spans_walls(&self, cell: usize) -> bool {
        self.mesh.cells[cell]
            .iter()
            .all(|&node| self.is_on_wall[self.mesh.primary_node(node) as usize])
    }

    /// Whether a cell is right-angled. Its mirror images then make a regular lattice, on which
    /// MUSCL is stable.
    fn has_right_angle(&self, cell: usize) -> bool {
        let p = self.mesh.corners(cell);
        let side = |k: usize| (p[(k + 1) % 3] - p[k % 3]).normalize();
        (0..3).any(|k| side(k).dot(&side(k + 1)).abs() < RIGHT_ANGLE_TOLERANCE)
    }

    fn has_unlike_neighbour(&self, cell: usize) -> bool {
        let area = self.mesh.area(cell);
        let alike = area / MAX_AREA_RATIO..area * MAX_AREA_RATIO;
        self.neighbours(cell).any(|other| !alike.contains(&self.mesh.area(other)))
    }

    /// Whether a cell is one of only three round an interior node. Those are each other's
    /// neighbours, so their gradients depend mostly on each other.
    fn is_one_of_three(&self, cell: usize) -> bool {
        let mut corners =
            self.mesh.cells[cell].iter().map(|&node| self.mesh.primary_node(node) as usize);
        corners.any(|node| self.cells_around[node] == 3 && !self.is_on_wall[node])
    }
}
