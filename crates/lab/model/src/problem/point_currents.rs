//! Point sources that are left as points. In 1D the mesh has a node at each, and FDTD shares each among the
//! samples round it.

use curlscope_physics::exact::CurrentSheet;
use curlscope_physics::{BoundaryCondition, Component, PointCurrent, Signal};
use nalgebra::Vector3;

use super::barriers::Barriers;
use super::{PointSource, Problem};
use crate::domain::Domain;

/// Within this many cells of a source in 2D or 3D, the grid's field differs from a point's by several percent.
const NEAR_SOURCE: f64 = 2.0;

/// Whether a current lies on a wall in which its image is its negative.
fn is_shorted(
    domain: &Domain,
    barriers: &Barriers,
    component: Component,
    at: Vector3<f64>,
) -> bool {
    let cancels = |(facet, wall): (usize, BoundaryCondition)| {
        let normal = domain.cells.area_vector(facet).normalize();
        let is_on_wall =
            (at - domain.cells.facet_centre(facet)).dot(&normal).abs() < 1e-9 * domain.size();
        let is_tangential = normal[component as usize % 3] == 0.0;
        let shorting = if is_tangential == component.is_electric() {
            BoundaryCondition::Pec
        } else {
            BoundaryCondition::Pmc
        };
        is_on_wall && wall == shorting
    };
    domain.find_all(at).into_iter().any(|cell| barriers.around(cell).any(cancels))
}

/// Adds the scene's source of some index, which lies in `cell` and drives `component`.
pub(super) fn add(
    domain: &Domain,
    (source, cell): (usize, usize),
    current: (Component, Vector3<f64>, Signal),
    problem: &mut Problem,
) {
    let (component, at, signal) = current;
    let barriers = Barriers::new(domain, signal.omega(), domain.spacing(cell));
    problem.setup.point_currents.push(PointCurrent { component, at, formula: signal.formula() });
    problem.points.push(PointSource {
        source,
        at,
        cell,
        reach: if domain.is_1d() { 0.0 } else { NEAR_SOURCE * domain.spacing(cell) },
        is_shorted: is_shorted(domain, &barriers, component, at),
        is_in_metal: barriers.is_metal(cell),
    });
    if domain.is_1d() {
        let electric = f64::from(component.is_electric());
        problem.sheets.push(CurrentSheet { at: at.x, signal, electric, magnetic: 1.0 - electric });
    }
}
