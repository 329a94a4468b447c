//! A time-domain problem as laid onto a mesh: the input of every method.

use nalgebra::Vector3;

use crate::currents::Currents;
use crate::exact::PlaneWave;
use crate::field::{Component, Field, Polarisation};
use crate::formula::Formula;
use crate::medium::{BoundaryCondition, Material};
use crate::pml::Pml;

#[derive(Clone)]
pub struct Setup {
    /// TM or TE. It is unused in 3D.
    pub polarisation: Polarisation,
    /// The material of each cell.
    pub materials: Vec<Material>,
    /// The boundary condition of each wall edge or face.
    pub walls: Vec<BoundaryCondition>,
    pub currents: Currents,
    pub point_currents: Vec<PointCurrent>,
    pub incident: Option<Incident>,
    pub total_field: Option<TotalField>,
    pub pml: Option<Pml>,
}

impl Setup {
    /// A vacuum, with one boundary condition on every wall.
    pub fn cavity(
        polarisation: Polarisation,
        cells: usize,
        walls: usize,
        wall: BoundaryCondition,
    ) -> Self {
        Self::undriven(polarisation, vec![Material::VACUUM; cells], vec![wall; walls])
    }

    /// Materials and walls, with no source and no PML.
    pub fn undriven(
        polarisation: Polarisation,
        materials: Vec<Material>,
        walls: Vec<BoundaryCondition>,
    ) -> Self {
        Self {
            polarisation,
            materials,
            walls,
            currents: Currents::default(),
            point_currents: Vec::new(),
            incident: None,
            total_field: None,
            pml: None,
        }
    }
}

/// An incident wave that enters through walls: their boundary condition holds for the field less
/// `offset`.
///
/// With `offset` an incoming wave, absorbing walls let it in. With `offset` its negative,
/// conducting walls give off the scattered field.
#[derive(Clone)]
pub struct Incident {
    pub offset: Field,
    /// The indices in [`Setup::walls`] of the walls concerned, ascending.
    pub walls: Vec<usize>,
}

/// A current at one point, which is a current sheet in 1D and a line current in 2D. Only 1D schemes and FDTD
/// take these. For the others a point source is smoothed into [`Currents`].
#[derive(Clone)]
pub struct PointCurrent {
    /// The component that the current drives: Jz by Ez, a magnetic Ky by Hy.
    pub component: Component,
    pub at: Vector3<f64>,
    /// The current, as a function of time.
    pub formula: Formula,
}

/// Plane waves that enter through a total-field/scattered-field (TF/SF) boundary: the sides of a box.
#[derive(Clone)]
pub struct TotalField {
    /// The box's corners, which lie on grid lines. A side that is not there is at infinity.
    pub corners: [Vector3<f64>; 2],
    /// The distance within which a point counts as on a side. It is a margin over round-off.
    pub tolerance: f64,
    pub waves: Vec<PlaneWave>,
}

impl TotalField {
    /// Whether the total field is held at a point. It is on the box's own sides.
    pub fn contains(&self, p: Vector3<f64>) -> bool {
        (self.corners[0] - p).sup(&(p - self.corners[1])).max() < self.tolerance
    }
}
