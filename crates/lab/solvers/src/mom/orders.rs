//! The orders at which the method of moments converges. A corner or an edge, where the current or the charge is
//! singular, lowers them.

use curlscope_mesh::WireMesh;
use curlscope_model::domain::{BoundaryElements, BoundaryMesh, BoundaryPart, Sharpness};
use curlscope_physics::Polarisation;
use curlscope_scene::{BoundaryKind, IntegralEquation, MethodSpec, Scene, Testing};

use super::antenna::feeds;
use crate::method::BoundaryOrders;

const MIN_SEGMENTS_IN_GAP: f64 = 3.0;
const ON_EQUAL_ELEMENTS: &str = "The solution is singular at a corner or an edge, which on equal segments or panels holds the order down. Galerkin's method crowds them there.";

fn orders(field: f64, reading: f64, reason: Option<&'static str>) -> BoundaryOrders {
    BoundaryOrders { field, reading, reason, too_coarse: None }
}

/// Whether point matching on chords misses a term of the first order on a part: the curvature, in the self term of
/// the equation for the normal derivative of a field that is zero on the wall, or of PMCHWT.
fn misses_curvature(scene: &Scene, part: &BoundaryPart) -> bool {
    let Some(condition) = &part.condition else { return true };
    let is_te = scene.polarisation == Polarisation::Te;
    let for_the_value = if is_te { IntegralEquation::Mfie } else { IntegralEquation::Efie };
    (condition.kind() == BoundaryKind::Pmc) == is_te && scene.method.equation != Some(for_the_value)
}

fn of_wires(scene: &Scene, wires: &WireMesh, h: f64) -> BoundaryOrders {
    let reason = if wires.segments.iter().any(|segment| segment.is_tip) {
        "The charge is singular at a wire's free end, which holds the order near 1."
    } else {
        "The field jumps at the edges of a gap, so the order is near 1 until the segments are shorter than the gap."
    };
    let is_unresolved = feeds(scene).iter().any(|feed| feed.gap < MIN_SEGMENTS_IN_GAP * h);
    let too_coarse = is_unresolved.then_some("the finest segments are over a third of a source's gap. Values level off on such segments, and move again once the gap is resolved");
    BoundaryOrders { too_coarse, ..orders(1.0, 1.0, Some(reason)) }
}

pub fn of_waves(scene: &Scene, mesh: &BoundaryMesh) -> BoundaryOrders {
    let is_smooth = mesh.sharpness == Sharpness::Smooth;
    match (&mesh.elements, scene.method.testing.unwrap_or_default()) {
        (BoundaryElements::Wires(wires), _) => of_wires(scene, wires, mesh.h),
        (_, Testing::Galerkin) if is_smooth => orders(3.0, 3.0, None),
        (_, Testing::Galerkin) => orders(2.5, 2.5, None),
        (_, Testing::Point) if !is_smooth => orders(1.0, 1.0, Some(ON_EQUAL_ELEMENTS)),
        (_, Testing::Point) if mesh.parts.iter().any(|part| misses_curvature(scene, part)) => {
            orders(
                1.0,
                1.0,
                Some(
                    "Straight segments miss the curvature in this equation's self terms, which holds the order to 1.",
                ),
            )
        }
        (_, Testing::Point) => orders(2.0, 2.0, None),
    }
}

pub fn of_statics(spec: &MethodSpec, mesh: &BoundaryMesh) -> BoundaryOrders {
    let is_in_2d = matches!(mesh.elements, BoundaryElements::Contour(_));
    match (spec.testing.unwrap_or_default(), mesh.sharpness) {
        (Testing::Galerkin, Sharpness::Smooth) if is_in_2d => orders(2.5, 3.0, None),
        (Testing::Galerkin, _) if is_in_2d => orders(2.5, 2.5, None),
        // Flat panels miss a curved surface by h², and those that crowd towards an edge leave as much.
        (Testing::Galerkin, _) | (Testing::Point, Sharpness::Smooth) => orders(2.0, 2.0, None),
        (Testing::Point, Sharpness::Corner) => {
            orders(4.0 / 3.0, 4.0 / 3.0, Some(ON_EQUAL_ELEMENTS))
        }
        (Testing::Point, Sharpness::Edge) => orders(1.0, 1.0, Some(ON_EQUAL_ELEMENTS)),
    }
}
