//! A scene's wires, cut into segments.

use curlscope_mesh::{Wire, WireError, WireMesh};
use curlscope_scene::{Dimension, LabError, MAX_SIDES, Result, WireSpec, edit, refuse};
use nalgebra::Vector3;

use super::request::Request;
use super::{BoundaryElements, BoundaryMesh, Sharpness};
use crate::domain::Cells;
use crate::domain::embedded::EmbeddedMesh;

/// By default this many segments span the longest side of the box round the wires.
const DEFAULT_SEGMENTS: f64 = 20.0;

pub(super) fn mesh(request: &Request) -> Result<BoundaryMesh> {
    let scene = request.scene;
    if scene.wires.iter().map(|wire| wire.points.len()).sum::<usize>() > 3 * MAX_SIDES {
        return refuse(
            "wires",
            format!("they have more than the limit of {} points", 3 * MAX_SIDES),
        );
    }
    let wire = |spec: &WireSpec| Wire {
        points: spec.points.iter().map(|&p| p.into()).collect(),
        radius: spec.radius,
    };
    let wires: Vec<_> = scene.wires.iter().map(wire).collect();
    let points = || wires.iter().flat_map(|wire| &wire.points).copied();
    let corner = |pick: fn(&Vector3<f64>, &Vector3<f64>) -> Vector3<f64>| {
        points().reduce(|a, b| pick(&a, &b)).unwrap_or_default()
    };
    let size = (corner(Vector3::sup) - corner(Vector3::inf)).max();
    let h = scene.mesh.h.unwrap_or(size / DEFAULT_SEGMENTS);
    if size > 0.0 {
        request.check_count(h, WireMesh::segment_count(&wires, h, scene.ground), Dimension::One)?;
    }
    let mesh = WireMesh::new(&wires, h, scene.ground).map_err(|fault| {
        let error = LabError::new(format!("wires.{}.points", fault.wire()), &fault);
        match fault {
            WireError::BelowGround { .. } | WireError::InGround { .. } => {
                error.suggest("Take the ground away", [edit!(ground = false)])
            }
            _ => error,
        }
    })?;
    let segments =
        mesh.segments.iter().map(|segment| segment.nodes.into_iter().collect()).collect();
    let cells = EmbeddedMesh::new(Dimension::Three, mesh.nodes.clone(), segments);
    Ok(BoundaryMesh {
        elements: BoundaryElements::Wires(mesh),
        cells: Cells::Embedded(cells.into()),
        parts: Vec::new(),
        sharpness: Sharpness::Smooth,
        h,
    })
}
