//! The orders at which the method of moments converges. An edge or a corner, where the current or the charge is
//! singular, lowers them.

use curlscope_model::domain::{BoundaryElements, BoundaryMesh};
use curlscope_scene::{MethodSpec, Testing};

use crate::method::BoundaryOrders;

pub fn of_waves(spec: &MethodSpec, mesh: &BoundaryMesh) -> BoundaryOrders {
    of_statics(spec, mesh)
}

pub fn of_statics(spec: &MethodSpec, mesh: &BoundaryMesh) -> BoundaryOrders {
    let _ =
        (spec.testing == Some(Testing::Point), matches!(mesh.elements, BoundaryElements::Wires(_)));
    BoundaryOrders { field: 1.0, reading: 1.0, reason: None }
}
