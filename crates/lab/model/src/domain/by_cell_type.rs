//! Domains whose type says what their cells are, for the solvers that take only one kind.

use curlscope_mesh::RectilinearGrid;
use std::ops::Deref;
use std::rc::Rc;

use curlscope_mesh::{Mesh3d, QuadMesh, TriMesh};
use curlscope_scene::{LabError, Result};

use crate::domain::{Cells, Domain};

/// A domain together with its mesh as an `M`. It dereferences to the [`Domain`].
pub struct DomainOf<M> {
    domain: Rc<Domain>,
    mesh: Rc<M>,
}

pub type TriangleDomain = DomainOf<TriMesh>;
pub type GridDomain = DomainOf<RectilinearGrid>;
pub type QuadDomain = DomainOf<QuadMesh>;
/// A domain of tetrahedra or of hexahedra.
pub type Domain3d = DomainOf<Mesh3d>;

impl<M> DomainOf<M> {
    pub fn mesh(&self) -> &M {
        &self.mesh
    }

    pub fn shared_mesh(&self) -> &Rc<M> {
        &self.mesh
    }
}

impl<M> Clone for DomainOf<M> {
    fn clone(&self) -> Self {
        Self { domain: self.domain.clone(), mesh: self.mesh.clone() }
    }
}

impl<M> Deref for DomainOf<M> {
    type Target = Domain;

    fn deref(&self) -> &Domain {
        &self.domain
    }
}

/// A scene is checked against its method before it is meshed, so the wrong kind of cell is a bug.
impl Domain {
    pub fn triangles(self: &Rc<Self>) -> Result<TriangleDomain> {
        match &self.cells {
            Cells::Triangles(mesh) => Ok(DomainOf { domain: self.clone(), mesh: mesh.clone() }),
            _ => Err(LabError::bug("the method needs triangles")),
        }
    }

    pub fn quads(self: &Rc<Self>) -> Result<QuadDomain> {
        match &self.cells {
            Cells::Quads(mesh) => Ok(DomainOf { domain: self.clone(), mesh: mesh.clone() }),
            _ => Err(LabError::bug("the method needs quadrilaterals")),
        }
    }

    pub fn rectilinear(self: &Rc<Self>) -> Result<GridDomain> {
        let mesh = self
            .cells
            .as_rectilinear()
            .ok_or_else(|| LabError::bug("the method needs a rectilinear grid"))?;
        Ok(DomainOf { domain: self.clone(), mesh: mesh.clone() })
    }

    pub fn in_3d(self: &Rc<Self>) -> Result<Domain3d> {
        match &self.cells {
            Cells::Polyhedra(mesh) => Ok(DomainOf { domain: self.clone(), mesh: mesh.clone() }),
            _ => Err(LabError::bug("the method needs a 3D mesh")),
        }
    }
}
