//! The problems that cannot be solved correctly, and are refused.

use nalgebra::Vector2;

use super::problem::{Boundary, Equation, Scatterer};
use super::sectors::{SegmentEnd, around_nodes};
use crate::Testing;

const OPEN_BOUNDARY: &str =
    "a conductor or region is cut off here, and the method of moments needs its whole boundary";
const POINT_JUNCTION: &str =
    "three or more boundaries meet here, which needs Galerkin testing, not point matching";
const SECOND_KIND_JUNCTION: &str = "a conductor meets a sheet, a dielectric's edge or another \
    kind of wall here, where this integral equation does not hold alone: use the CFIE";

/// Why a problem cannot be solved, and where, if it cannot.
pub fn unsupported(
    scatterer: Scatterer,
    equation: Equation,
    is_te: bool,
    testing: Testing,
) -> Option<(&'static str, Vector2<f64>)> {
    let boundary = |end: &SegmentEnd| scatterer.boundary(end.segment);
    let reason = |ends: &[SegmentEnd]| {
        let is_open = ends.iter().zip(ends.iter().cycle().skip(1)).any(|(a, b)| {
            boundary(a).media()[a.anticlockwise_side()] != boundary(b).media()[b.clockwise_side()]
        });
        // A Dirichlet wall's equation of the first kind is that for the value, and a Neumann wall's
        // that for the derivative. Only that one joins up with the equations of its neighbours.
        let lacks_first_kind = |end: &SegmentEnd| {
            matches!(boundary(end), Boundary::Wall { is_dirichlet, .. }
                if equation.weights(is_te)[usize::from(!is_dirichlet)] == 0.0)
        };
        let is_mixed = ends.iter().any(|end| boundary(end) != boundary(&ends[0]));
        let is_all_dirichlet = ends.iter().all(|end| boundary(end).is_dirichlet());
        if is_open {
            Some(OPEN_BOUNDARY)
        } else if testing == Testing::Point && ends.len() > 2 && !is_all_dirichlet {
            Some(POINT_JUNCTION)
        } else {
            (is_mixed && ends.iter().any(lacks_first_kind)).then_some(SECOND_KIND_JUNCTION)
        }
    };
    let around = around_nodes(scatterer);
    around.iter().zip(&scatterer.contour.nodes).find_map(|(ends, &at)| Some((reason(ends)?, at)))
}
