//! A time-domain problem as laid onto a mesh: the input of every method.

use crate::currents::Currents;
use crate::field::{Field, Polarisation};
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
    pub incident: Option<Incident>,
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
        Self {
            polarisation,
            materials: vec![Material::VACUUM; cells],
            walls: vec![wall; walls],
            currents: Currents::default(),
            incident: None,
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
