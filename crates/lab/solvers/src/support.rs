//! What a method cannot do, and the nearest thing that it can.

use curlscope_model::mesh_kinds::CellFamily;
use curlscope_scene::{BoundaryKind, Dimension, Fix, LabError, MeshKind, MethodName, edit};

use crate::degrees::Degrees;

pub struct Support {
    pub cells: Family,
    /// The change that takes a scene to a staircase, which can mesh any solid.
    pub to_staircase: Fix,
    pub dimensions: &'static [Dimension],
    /// The error for a problem in any other dimension, if the method has a fix to suggest.
    pub dimension_error: Option<LabError>,
    /// The error in 1D, if that is not among `dimensions` and has a fix of its own.
    pub error_in_1d: Option<LabError>,
    /// The dimensions in which the Courant number is c dt / dx.
    pub courant_by_spacing: &'static [Dimension],
    /// Whether the method averages the materials over a cell.
    pub averages_materials: bool,
    pub unsupported_boundaries: Vec<UnsupportedBoundaries>,
    /// Why the method takes no conducting materials, if it takes none.
    pub loss_unsupported: Option<&'static str>,
    /// The polynomial degrees that the method takes. `None` if it has no use for a degree.
    pub degrees: Option<Degrees>,
}

pub enum Family {
    /// Line segments, triangles and tetrahedra.
    Simplices,
    /// A uniform Cartesian grid.
    UniformGrid,
    /// Segments and panels, on boundaries and wires alone.
    Boundaries {
        /// Whether they follow curves, and crowd towards edges and corners.
        is_graded: bool,
    },
    /// Quadrilaterals and hexahedra by default, and triangles if the scene asks for them.
    GridOrTriangles {
        /// The error for an imported mesh of tetrahedra.
        on_tetrahedra: LabError,
    },
}

pub struct UnsupportedBoundaries {
    pub kinds: &'static [BoundaryKind],
    pub reason: String,
    /// The boundary condition to use instead. `label` words that fix.
    pub instead: BoundaryKind,
    pub label: &'static str,
}

impl Support {
    /// Support for every problem, on line segments, triangles and tetrahedra.
    pub fn simplices() -> Self {
        Self {
            cells: Family::Simplices,
            to_staircase: Fix::new(
                "Use the mimetic method on a staircase",
                [edit!(mesh.kind = MeshKind::Staircase), edit!(method.name = MethodName::Mimetic)],
            ),
            dimensions: &[Dimension::One, Dimension::Two, Dimension::Three],
            error_in_1d: None,
            courant_by_spacing: &[],
            averages_materials: false,
            dimension_error: None,
            unsupported_boundaries: Vec::new(),
            loss_unsupported: None,
            degrees: None,
        }
    }

    /// Support for every problem, on line segments and triangles.
    pub fn finite_elements_2d() -> Self {
        let refusal =
            LabError::new("method.name", "finite elements run in one and two dimensions only")
                .suggest_all([to_finite_volumes()]);
        Self::simplices().without_3d(refusal)
    }

    /// The same support without 3D, with the error to give there.
    pub fn without_3d(self, error: LabError) -> Self {
        Self {
            dimensions: &self.dimensions[..self.dimensions.len() - 1],
            dimension_error: Some(error),
            ..self
        }
    }

    /// The same support without 1D, with the error to give there.
    pub fn without_1d(self, error: LabError) -> Self {
        Self { dimensions: &self.dimensions[1..], error_in_1d: Some(error), ..self }
    }

    pub fn cell_family(&self) -> CellFamily {
        match self.cells {
            Family::Simplices => CellFamily::Simplices,
            Family::UniformGrid => CellFamily::UniformGrid,
            Family::Boundaries { .. } => CellFamily::Boundaries,
            Family::GridOrTriangles { .. } => CellFamily::GridOrTriangles,
        }
    }
}

impl UnsupportedBoundaries {
    /// Rejects the boundary conditions that let a wave out.
    pub fn open(why: &str) -> Self {
        Self {
            kinds: &[BoundaryKind::Absorbing, BoundaryKind::Pml],
            reason: format!("{why}, and some walls are open"),
            instead: BoundaryKind::Pec,
            label: "Make them conductors",
        }
    }
}

pub(crate) fn no_resonances_on_tetrahedra() -> LabError {
    let reason = "resonances on tetrahedra need edge elements in three dimensions, which Curlscope lacks. It finds them only on a grid, for a domain given by shapes";
    LabError::new("method.name", reason)
}

/// The change to finite elements, for waves at one frequency or for a potential.
pub(crate) fn to_finite_elements(is_static: bool) -> Fix {
    let name = if is_static { MethodName::Poisson } else { MethodName::Helmholtz };
    Fix::new("Use finite elements", [edit!(method.name = name)])
}

/// The change to the method that runs on every mesh of simplices, in every dimension.
pub(crate) fn to_finite_volumes() -> Fix {
    Fix::new("Use finite volumes", [edit!(method.name = MethodName::Fvtd)])
}
