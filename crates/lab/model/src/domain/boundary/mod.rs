//! Meshes of the boundaries alone, on which an integral equation is solved: the contours of bodies in 2D,
//! and wires or the surfaces of conductors in 3D.

mod contour;
mod near_field;
mod panels;
mod request;
mod wires;

use std::rc::Rc;

use curlscope_mesh::{PanelMesh, WireMesh};
use curlscope_scene::{
    BoundaryKind, BoundarySpec, Dimension, Edit, LabError, Scene, is_same_name, quoted,
};

pub use self::contour::ContourElements;
pub(super) use self::near_field::DRAWN_POLYNOMIALS;
use self::request::Request;
use super::error::MeshingError;
use super::meshed::Meshed;
use super::{BoundaryFacet, Cells, Resources};
use crate::geometry::Geometry;
use crate::medium::Media;
use crate::mesh_kinds::CellFamily;
use crate::requirements::MeshRequirements;

pub struct BoundaryMesh {
    pub elements: BoundaryElements,
    /// The boundary elements as cells with straight sides.
    pub cells: Cells,
    /// A part for each piece of a contour, or for each solid or plate. Wires have none.
    pub parts: Vec<BoundaryPart>,
    /// The sharpest feature of a contour or of panels.
    pub sharpness: Sharpness,
    /// The elements' size, as it was asked for.
    pub h: f64,
}

/// How sharp a boundary is. The current and the charge are singular at a corner, and more so at an edge.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharpness {
    Smooth,
    /// A corner of a contour, or a ridge of a solid.
    Corner,
    /// The free edge of a sheet or a plate.
    Edge,
}

pub enum BoundaryElements {
    Contour(ContourElements),
    Wires(WireMesh),
    Panels(PanelMesh),
}

/// A stretch of boundary that has one condition.
pub struct BoundaryPart {
    /// The names that it answers to, most specific first.
    pub names: Vec<String>,
    /// The key in the scene's `walls` that gave it its condition.
    pub key: String,
    /// The boundary condition. An interface between two media has none.
    pub condition: Option<BoundarySpec>,
}

impl BoundaryPart {
    /// Refuses an open boundary condition, which no body can have.
    fn check_closed(&self) -> Result<(), LabError> {
        let kind = self.condition.as_ref().map(BoundarySpec::kind);
        if !matches!(kind, Some(BoundaryKind::Absorbing | BoundaryKind::Pml)) {
            return Ok(());
        }
        let message = format!(
            "a body takes the open condition of {}, and for the method of moments it must be a conductor",
            quoted(&self.key)
        );
        // A default of PML is for the outer walls alone, and leaves every body PEC.
        let instead =
            if is_same_name(&self.key, "default") { BoundaryKind::Pml } else { BoundaryKind::Pec };
        Err(LabError::new(format!("walls.{}", self.key), message)
            .suggest("Make it a conductor", [Edit::wall(&self.key, instead)]))
    }
}

impl BoundaryMesh {
    pub fn new(
        scene: &Scene,
        resources: &Resources,
        requirements: &MeshRequirements,
    ) -> Result<Self, MeshingError> {
        let request =
            Request { scene, requirements, max_unknowns: resources.limit(CellFamily::Boundaries) };
        Ok(match scene.dimension() {
            _ if scene.has_wires() => wires::mesh(&request),
            Some(Dimension::Three) => panels::mesh(&request),
            _ => contour::mesh(&request),
        }?)
    }

    /// The index in `parts` of the part that an element lies on.
    pub fn part_of(&self, element: usize) -> Option<usize> {
        match &self.elements {
            BoundaryElements::Contour(elements) => Some(elements.contour.segments[element].piece),
            BoundaryElements::Panels(mesh) => Some(mesh.panels[element].conductor),
            BoundaryElements::Wires(_) => None,
        }
    }

    /// The elements' mean length, or the side of a square of their mean area.
    pub fn mean_size(&self) -> f64 {
        // The short segment at a wire's free end is part of one of the equal ones.
        let count = match &self.elements {
            BoundaryElements::Wires(wires) => {
                wires.segments.iter().filter(|segment| !segment.is_tip).count()
            }
            _ => self.cells.count(),
        };
        let total: f64 = (0..self.cells.count()).map(|cell| self.cells.measure(cell)).sum();
        if count == 0 { self.h } else { self.cells.spacing(total / count as f64) }
    }

    /// The cells on which results are drawn, with their walls: the elements themselves in 3D, and triangles
    /// for the near field in 2D.
    pub(super) fn cells_to_draw(
        &self,
        scene: &Scene,
        resources: &Resources,
        requirements: &MeshRequirements,
    ) -> Result<(Meshed, Vec<BoundaryFacet>), MeshingError> {
        let mesh = match &self.cells {
            Cells::Embedded(mesh) if mesh.space == Dimension::Three => mesh,
            _ => {
                let (meshed, walls) = near_field::mesh(scene, resources, requirements)?;
                return Ok((Meshed { h: self.h, ..meshed }, walls));
            }
        };
        let geometry = Geometry {
            dimension: Dimension::Three,
            shape: None,
            regions: Vec::new(),
            media: Media::new(&[]),
            outline: None,
        };
        let meshed = Meshed {
            cells: Cells::Embedded(Rc::clone(mesh)),
            bounds: mesh.bounds(),
            h: self.h,
            pml: None,
            is_filled_out: false,
            has_chords: false,
            geometry,
            notes: Vec::new(),
        };
        Ok((meshed, Vec::new()))
    }
}
