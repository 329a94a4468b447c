//! What the model must know of a method to build a mesh and a problem for it. These are plain values, which
//! the method passes down.

use curlscope_polynomial::Samples;
use curlscope_scene::PmlSpec;
use curlscope_scene::{Dimension, MeshKind, Scene};
use schemars::JsonSchema;
use serde::Serialize;

use crate::mesh_kinds::{CellFamily, generated_kinds};

/// What a method solves for, which decides the parts of a scene that it reads.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Equation {
    Waves,
    Potential,
    Resonances,
}

/// The equation that a method solves, and whether it does so by stepping in time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Formulation {
    pub equation: Equation,
    pub is_time_domain: bool,
}

impl Formulation {
    /// Whether sources drive waves, in time or at one frequency.
    pub fn has_waves(self) -> bool {
        self.equation == Equation::Waves
    }

    pub fn is_frequency_domain(self) -> bool {
        self.has_waves() && !self.is_time_domain
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Polynomials {
    pub degree: usize,
    /// Whether cells may follow curves.
    pub is_curved: bool,
    /// Whether cells share the nodes on their edges.
    pub is_continuous: bool,
    /// The DOFs along an edge, not counting one that the next edge shares.
    pub dofs_per_edge: f64,
    /// How many times shorter the time step is than an inradius would make it.
    pub step_divisor: f64,
    /// The DOFs in a cell. `dof_ratio` is that number over the number at degree 1.
    pub dofs_per_cell: f64,
    pub dof_ratio: f64,
}

impl Polynomials {
    /// The same polynomials on a line, where a cell's DOFs are those along one edge.
    pub fn on_a_line(self) -> Self {
        let components = if self.is_continuous { 1.0 } else { 2.0 };
        Self {
            is_curved: false,
            dofs_per_cell: components * self.dofs_per_edge,
            dof_ratio: self.dofs_per_edge / components,
            ..self
        }
    }

    /// The quadrature of a triangle.
    pub fn samples(&self) -> &'static Samples {
        Samples::of(self.degree)
    }
}

/// A time step, as a scene gives it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TimeStep {
    Courant(f64),
    Fixed(f64),
}

/// Everything about a method that changes the mesh. Two methods with equal requirements can share one.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MeshRequirements {
    pub formulation: Formulation,
    pub family: CellFamily,
    /// `None` for a method with one value at each node or in each cell.
    pub polynomials: Option<Polynomials>,
    /// Whether the mesh may be refined adaptively, so that it must remember the curves that its edges stand for.
    pub is_adaptable: bool,
    /// The time step with which the PML's damping is integrated explicitly. A longer step needs a thicker PML.
    /// `None` if there is no PML, or if its damping is implicit.
    pub explicit_pml_step: Option<TimeStep>,
    /// What the scene says of its PML.
    pub pml: PmlSpec,
    /// A length by which to thicken the PML, with the rest of the mesh kept as it is. It makes the domain
    /// against which a PML's reflection is measured.
    pub pml_margin: f64,
    /// Whether the Courant number is c dt / dx, rather than the local speed times dt over the inradius.
    pub is_courant_by_spacing: bool,
    /// Whether the method averages the materials over a cell, so that an interface need not lie on the mesh.
    pub averages_materials: bool,
    /// Whether a mesh of the boundaries follows their curves, and crowds towards their edges and corners.
    pub grades_boundaries: bool,
}

impl MeshRequirements {
    /// Straight triangles or tetrahedra, for a time-domain method of the lowest order.
    pub const PLAIN: Self = Self {
        formulation: Formulation { equation: Equation::Waves, is_time_domain: true },
        family: CellFamily::Simplices,
        polynomials: None,
        is_adaptable: false,
        explicit_pml_step: None,
        pml: PmlSpec { cells: None, order: None, reflection: None, measure: false },
        pml_margin: 0.0,
        is_courant_by_spacing: false,
        averages_materials: false,
        grades_boundaries: false,
    };

    /// The kind of mesh that the scene names, or else the default for this family of cells.
    pub fn mesh_kind(&self, scene: &Scene) -> MeshKind {
        if scene.mesh.is_file() {
            return MeshKind::File;
        }
        let dimension = scene.domain.as_ref().map_or(Dimension::Two, |shape| shape.dimension());
        let named = scene
            .mesh
            .kind
            .filter(|kind| !(kind.is_grid() && self.family == CellFamily::UniformGrid))
            .filter(|_| self.family != CellFamily::Boundaries);
        named.unwrap_or(generated_kinds(self.family, dimension)[0])
    }

    /// Whether cells may follow curved boundaries and interfaces.
    pub fn is_curved(&self) -> bool {
        self.polynomials.is_some_and(|polynomials| polynomials.is_curved)
    }

    /// The most cells that a 2D mesh may have: as many unknowns as `max_cells` gives at degree 1.
    pub fn cell_limit(&self, max_cells: usize) -> usize {
        (max_cells as f64 / self.polynomials.map_or(1.0, |polynomials| polynomials.dof_ratio))
            as usize
    }
}
