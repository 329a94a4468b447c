//! The meshed domain: cells, each with its material, and boundary facets, each with its boundary
//! condition.

mod averaging;
mod boundary;
mod boundary_conditions;
mod by_cell_type;
mod cells;
mod embedded;
mod error;
mod extrusion;
mod generate;
mod interpolate;
mod line;
mod materials;
mod meshed;
mod periodic;
mod pml;
mod polynomials;
mod refined;
mod sheets;
mod uniform_grid;

use crate::mesh_kinds::CellFamily;
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;

use curlscope_mesh::files::Elements;
use curlscope_physics::{Material, Pml};
use curlscope_scene::{Dimension, MeshKind, Result, Scene, brief};
use nalgebra::{Vector2, Vector3};

pub use self::averaging::MaterialSampler;
pub use self::boundary::{
    BoundaryElements, BoundaryMesh, BoundaryPart, ContourElements, Sharpness,
};
pub use self::boundary_conditions::BoundaryFacet;
pub use self::by_cell_type::{Domain3d, DomainOf, GridDomain, QuadDomain, TriangleDomain};
pub use self::cells::{Cells, Facet};
pub use self::error::MeshingError;
pub use self::generate::{distmesh_frames, fitted_h, least_size};
use self::interpolate::Finder;
pub use self::interpolate::{Location, Stencil};
pub use self::line::source_places;
use self::polynomials::Points;
use crate::geometry::Geometry;
use crate::medium::MediumId;
use crate::note::Note;
use crate::requirements::{MeshRequirements, Polynomials};

pub const MAX_CELLS: usize = 2_000_000;
/// The limit for a uniform grid, which stores no mesh.
pub const MAX_GRID_CELLS: usize = 16_000_000;
/// The limit on the unknowns of a dense matrix. At 16 bytes an entry it takes 0.4 GB in a browser, and 6.4 GB
/// on the command line.
pub const MAX_DENSE_UNKNOWNS: usize = if cfg!(target_arch = "wasm32") { 5_000 } else { 20_000 };

/// The limits on cells, and any mesh file that the scene names.
#[derive(Clone)]
pub struct Resources {
    pub max_cells: usize,
    pub max_grid_cells: usize,
    pub max_dense_unknowns: usize,
    /// The contents of `mesh.path`.
    pub imported: Option<Arc<Elements>>,
}

impl Default for Resources {
    fn default() -> Self {
        Self {
            max_cells: MAX_CELLS,
            max_grid_cells: MAX_GRID_CELLS,
            max_dense_unknowns: MAX_DENSE_UNKNOWNS,
            imported: None,
        }
    }
}

impl Resources {
    /// The same resources, with no mesh of any kind allowed more than so many cells.
    pub fn limited_to(&self, cells: usize) -> Self {
        Self {
            max_cells: self.max_cells.min(cells),
            max_grid_cells: self.max_grid_cells.min(cells),
            ..self.clone()
        }
    }

    /// The limit for one family of cells, at degree 1.
    pub fn limit(&self, family: CellFamily) -> usize {
        match family {
            CellFamily::UniformGrid => self.max_grid_cells,
            CellFamily::Boundaries => self.max_dense_unknowns.min(self.max_cells),
            CellFamily::Simplices | CellFamily::GridOrTriangles => self.max_cells,
        }
    }
}

pub struct Domain {
    pub geometry: Rc<Geometry>,
    /// What the method asked of the mesh.
    pub requirements: MeshRequirements,
    pub mesh_kind: MeshKind,
    /// The cells on which fields are held and drawn.
    pub cells: Cells,
    /// The segments or panels that carry the unknowns, if the method meshes only boundaries or wires. In 3D
    /// they are `cells` too. In 2D `cells` are triangles that only serve to draw the near field.
    pub boundary: Option<Rc<BoundaryMesh>>,
    /// Each cell's length, area or volume.
    pub measures: Vec<f64>,
    pub materials: Vec<Material>,
    /// The region that gives each cell its material.
    pub cell_regions: Vec<Option<u8>>,
    pub walls: Vec<BoundaryFacet>,
    /// The box around the user's domain, without any PML.
    pub bounds: [Vector3<f64>; 2],
    /// The mesh size that was asked for. For an imported mesh, it is the mean.
    pub h: f64,
    /// The mesh size that the cells really have. A lattice must fit whole cells between its walls.
    pub fitted_h: f64,
    pub pml: Option<Pml>,
    /// The period along x and y, or 0 where there is none. Periodic facets are not among `walls`.
    pub periods: Vector2<f64>,
    /// Whether a rounded domain has been filled out to meet the PML.
    pub is_filled_out: bool,
    /// The re-entrant corners of a 2D boundary, with the ends and bends of sheets.
    pub re_entrant_corners: Vec<Vector2<f64>>,
    pub notes: Vec<Note>,
    pub seconds: f64,
    /// The limits and the imported mesh that the domain was made with.
    pub resources: Resources,

    /// The polynomials that the cells hold, if they hold more than one value or a linear facet.
    pub polynomials: Option<Polynomials>,
    /// Whether any edge is a chord of a curve, and does not follow it.
    pub has_chords: bool,
    /// How many times the mesh has been adaptively refined.
    pub round: usize,
    /// A node that adaptive refinement has left off its curve, if there is one.
    node_off_curve: Option<Vector2<f64>>,
    finder: OnceCell<Finder>,
    points: OnceCell<Points>,
}

impl Domain {
    pub fn new(
        scene: &Scene,
        resources: &Resources,
        requirements: MeshRequirements,
    ) -> Result<Self, MeshingError> {
        let started = web_time::Instant::now();
        let mesh_kind = requirements.mesh_kind(scene);
        let boundary = (requirements.family == CellFamily::Boundaries)
            .then(|| BoundaryMesh::new(scene, resources, &requirements).map(Rc::new))
            .transpose()?;
        let (meshed, walls, periods) = match &boundary {
            Some(boundary) => {
                let (meshed, walls) = boundary.cells_to_draw(scene, resources, &requirements)?;
                (meshed, walls, Vector2::zeros())
            }
            None => {
                let mut meshed = generate::generate(scene, resources, &requirements)?;
                let first_sheet = sheets::cut(scene, &mut meshed)?;
                let (walls, periods) =
                    boundary_conditions::resolve(scene, &mut meshed, first_sheet)?;
                (meshed, walls, periods)
            }
        };
        let cell_regions =
            materials::cell_regions(scene, &meshed.geometry, &meshed.cells, meshed.bounds)?;
        let materials = materials::sample(&meshed.geometry.media, &meshed.cells, &cell_regions);
        let meshed::Meshed { cells, bounds, h, pml, is_filled_out, has_chords, geometry, notes } =
            meshed;
        let sheet_points = scene.sheets.iter().flat_map(|sheet| sheet.line());
        let re_entrant_corners = match (&geometry.outline, &cells) {
            (Some(outline), _) => {
                outline.re_entrant_corners().into_iter().chain(sheet_points).collect()
            }
            (None, Cells::Triangles(mesh)) => mesh.re_entrant_corners(),
            _ => Vec::new(),
        };
        Ok(Self {
            measures: cells.true_measures(),
            polynomials: boundary
                .as_ref()
                .map_or(requirements.polynomials, |_| Some(boundary::DRAWN_POLYNOMIALS))
                .filter(|_| matches!(cells, Cells::Triangles(_) | Cells::Rectilinear(_))),
            has_chords,
            cells,
            materials,
            cell_regions,
            walls,
            bounds,
            h,
            fitted_h: boundary
                .as_ref()
                .map_or_else(|| fitted_h(scene, &requirements, h), |mesh| mesh.mean_size()),
            boundary,
            is_filled_out,
            resources: resources.clone(),
            pml,
            re_entrant_corners,
            geometry: geometry.into(),
            requirements,
            mesh_kind,
            notes,
            seconds: started.elapsed().as_secs_f64(),
            round: 0,
            periods,
            node_off_curve: None,
            finder: OnceCell::new(),
            points: OnceCell::new(),
        })
    }

    /// The cells that carry the method's unknowns.
    pub fn elements(&self) -> &Cells {
        self.boundary.as_ref().map_or(&self.cells, |boundary| &boundary.cells)
    }

    /// The most cells that a 2D mesh may have at this degree.
    pub fn cell_limit(&self) -> usize {
        self.requirements.cell_limit(self.resources.limit(self.requirements.family))
    }

    /// The longest side of the box around the domain.
    pub fn size(&self) -> f64 {
        (self.bounds[1] - self.bounds[0]).max()
    }

    /// The corners of the box around the domain, with repeats in 2D.
    pub fn corners(&self) -> [Vector3<f64>; 8] {
        std::array::from_fn(|k| {
            Vector3::from([0, 1, 2].map(|axis| self.bounds[k >> axis & 1][axis]))
        })
    }

    pub fn dimension(&self) -> Dimension {
        self.geometry.dimension
    }

    pub fn is_3d(&self) -> bool {
        self.dimension() == Dimension::Three
    }

    pub fn is_1d(&self) -> bool {
        self.dimension() == Dimension::One
    }

    pub fn is_uniform_grid(&self) -> bool {
        self.requirements.family == CellFamily::UniformGrid
    }

    /// A point with 0 for each coordinate that the domain lacks.
    pub fn flattened(&self, p: Vector3<f64>) -> Vector3<f64> {
        Vector3::from_fn(|axis, _| if axis < self.dimension().axes() { p[axis] } else { 0.0 })
    }

    /// Whether any boundary or interface is curved, whether or not the cells follow it.
    pub fn has_curves(&self) -> bool {
        self.has_chords
            || self.cells.as_triangles().is_some()
                && (0..self.cells.count()).any(|cell| self.cells.curved(cell).is_some())
    }

    /// For each cell, whether some way leads from it to an open wall.
    pub fn connected_to_open_walls(&self) -> Vec<bool> {
        let mut is_reached = vec![false; self.cells.count()];
        let open = self.walls.iter().filter(|wall| wall.is_open());
        let mut waiting: Vec<_> = open.map(|wall| self.cells.facet(wall.facet).left).collect();
        while let Some(cell) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[cell], true) {
                waiting.extend(self.cells.neighbours(cell));
            }
        }
        is_reached
    }

    pub fn has_sheets(&self) -> bool {
        self.walls.iter().any(|wall| wall.is_sheet)
    }

    /// The h of a regular mesh of cells like this one.
    pub fn spacing(&self, cell: usize) -> f64 {
        self.cells.spacing(self.measures[cell])
    }

    /// A point's coordinates, for a sentence.
    pub fn describe_point(&self, p: Vector3<f64>) -> String {
        // Rounding leaves coordinates such as 1e-17, which are zero.
        let tidy = |x: &f64| brief(if x.abs() < 1e-9 * self.size() { 0.0 } else { *x });
        let coordinates: Vec<_> =
            p.as_slice()[..self.cells.dimension().axes()].iter().map(tidy).collect();
        if self.is_1d() {
            format!("x = {}", coordinates[0])
        } else {
            format!("({})", coordinates.join(", "))
        }
    }

    pub fn in_pml(&self, p: Vector3<f64>) -> bool {
        self.pml.is_some_and(|pml| pml.contains(p.xy()))
    }

    /// Every name that a wall answers to.
    pub fn wall_names(&self) -> Vec<String> {
        let pieces =
            self.geometry.outline.as_ref().map(|outline| {
                outline.wall_pieces().into_iter().map(|piece| piece.names).collect()
            });
        let mut names: std::collections::BTreeSet<String> =
            pieces.unwrap_or_else(|| self.cells.parts().to_vec()).into_iter().flatten().collect();
        for ((_, part), _) in
            self.cells.walls().into_iter().zip(&self.walls).filter(|(_, wall)| wall.is_sheet)
        {
            names.extend(self.cells.parts()[part].iter().cloned());
        }
        names.extend(self.cells.inner_groups().iter().map(|group| group.name.clone()));
        names.extend(
            self.boundary.iter().flat_map(|mesh| &mesh.parts).flat_map(|part| part.names.clone()),
        );
        names.into_iter().collect()
    }

    /// The names of the user's wall that is nearest to `p`, if it is close.
    pub fn wall_near(&self, p: Vector3<f64>) -> Option<Vec<String>> {
        let reach = 0.04 * self.size();
        if let Some(outline) = &self.geometry.outline {
            return outline.wall_within(p.xy(), reach).map(<[_]>::to_vec);
        }
        let distance = |facet: usize| (self.cells.facet_centre(facet) - p).norm();
        let near = self
            .cells
            .walls()
            .into_iter()
            .filter(|&(facet, _)| distance(facet) < reach + self.h / 2.0);
        near.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))
            .map(|(_, part)| self.cells.parts()[part].clone())
    }

    /// The time step at Courant number 1: the least inradius over the local wave speed, and less at
    /// a higher degree. For a method that goes by the spacing, it is the shortest side of any cell. The CFL
    /// limit is a multiple of this.
    pub fn unit_courant_step(&self) -> f64 {
        if let Some(grid) =
            self.cells.as_rectilinear().filter(|_| self.requirements.is_courant_by_spacing)
        {
            return if self.is_uniform_grid() {
                uniform_grid::least_spacing(grid)
            } else {
                self.measures.iter().copied().fold(f64::INFINITY, f64::min)
            };
        }
        let steps = self
            .materials
            .iter()
            .enumerate()
            .map(|(cell, m)| self.cells.inradius(cell) * m.index());
        steps.fold(f64::INFINITY, f64::min)
            / self.polynomials.map_or(1.0, |polynomials| polynomials.step_divisor)
    }

    /// The longest time that a wave takes from one unknown to the next. None travels in a metal, whose
    /// cells count as the vacuum that they stand in.
    pub fn max_transit_time(&self) -> f64 {
        if self.is_uniform_grid() {
            let travelled = self.materials.iter().filter(|material| !material.is_metal_at(self.h));
            let densest = travelled.map(|material| material.epsilon * material.mu).reduce(f64::max);
            return self.fitted_h * densest.unwrap_or(1.0).sqrt();
        }
        (0..self.cells.count())
            .map(|cell| {
                let (spacing, material) = (self.dof_spacing(cell), &self.materials[cell]);
                if material.is_metal_at(self.h) { spacing } else { spacing * material.index() }
            })
            .fold(0.0, f64::max)
    }

    /// Which of the scene's media fills a cell.
    pub fn medium(&self, cell: usize) -> MediumId {
        self.geometry.media.of_region(self.cell_regions[cell].map(usize::from))
    }

    /// Whether two cells are of different media, so that a facet between them is a material interface.
    pub fn is_interface(&self, cell: usize, other: usize) -> bool {
        self.medium(cell) != self.medium(other)
    }

    pub fn is_vacuum(&self, cell: usize) -> bool {
        self.medium(cell) == MediumId::VACUUM
    }

    /// The skin depth at a cell's centre, at angular frequency `omega`. It is infinite without loss.
    pub fn skin_depth(&self, cell: usize, omega: f64) -> f64 {
        let medium = self.geometry.media.get(self.medium(cell));
        if medium.poles().next().is_none() {
            f64::INFINITY
        } else {
            medium.skin_depth(self.cells.centre(cell), omega)
        }
    }

    /// The one material that fills the domain, if there is just one.
    pub fn filling(&self) -> Option<Material> {
        (0..self.cells.count()).all(|cell| !self.is_interface(0, cell)).then(|| self.materials[0])
    }
}
