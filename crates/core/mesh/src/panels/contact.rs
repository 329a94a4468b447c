//! Whether two conductors touch, overlap or lie one in the other. The test is on their exact shapes,
//! so it does not depend on the panels' size.

use nalgebra::Vector3;

use super::conductor::Conductor3d;
use super::patch::Patch;
use crate::proximity::coincidence_distance;

/// The steps of a golden-section search, which narrow its interval to 4e-11.
const SEARCH_STEPS: usize = 50;

/// Whether two conductors, each with its patches, have a point in common.
pub fn are_in_contact(a: (&Conductor3d, &[Patch]), b: (&Conductor3d, &[Patch])) -> bool {
    use Conductor3d::{Ball, Box, Cylinder, Plate};
    let tolerance = coincidence_distance(&[a.0.extremes(), b.0.extremes()].concat());
    match (a.0, b.0) {
        (&Ball { centre, radius }, _) => distance(b, centre) <= radius + tolerance,
        (Plate { .. }, Plate { .. }) => a.1.iter().any(|patch| {
            b.1.iter().any(|other| {
                !is_to_one_side(patch, other, tolerance)
                    && reaches(patch, &|p| other.distance(p), tolerance)
            })
        }),
        (Plate { .. }, Box { .. } | Cylinder { .. }) => {
            a.1.iter().any(|patch| reaches(patch, &|p| distance(b, p), tolerance))
        }
        (&Cylinder { centre, radius, height }, Box { .. } | Cylinder { .. }) => {
            let bounds = b.0.extremes();
            let (bottom, top) = (bounds[0].z, bounds[1].z);
            let on_axis = Vector3::new(centre.x, centre.y, bottom);
            (bottom - centre.z - height).max(centre.z - top) <= tolerance
                && distance(b, on_axis) <= radius + tolerance
        }
        (Box { min, max }, Box { min: other_min, max: other_max }) => {
            (min - other_max).max().max((other_min - max).max()) <= tolerance
        }
        _ => are_in_contact(b, a),
    }
}

/// The distance from a point to a conductor, which is 0 inside it.
fn distance((conductor, patches): (&Conductor3d, &[Patch]), p: Vector3<f64>) -> f64 {
    match *conductor {
        Conductor3d::Box { min, max } => (p - p.sup(&min).inf(&max)).norm(),
        Conductor3d::Ball { centre, radius } => ((p - centre).norm() - radius).max(0.0),
        Conductor3d::Cylinder { centre, radius, height } => {
            let p = p - centre;
            libm::hypot((p.xy().norm() - radius).max(0.0), p.z - p.z.clamp(0.0, height))
        }
        Conductor3d::Plate { .. } => {
            patches.iter().map(|patch| patch.distance(p)).fold(f64::INFINITY, f64::min)
        }
    }
}

/// Whether a patch is wholly on one side of another's plane.
fn is_to_one_side(patch: &Patch, other: &Patch, tolerance: f64) -> bool {
    let heights = patch.corners.map(|p| (p - other.corners[0]).dot(&other.normal()));
    heights.iter().all(|&z| z > tolerance) || heights.iter().all(|&z| z < -tolerance)
}

/// Whether a patch reaches a convex set. The distance to such a set is a convex function, so a search
/// along the patch's parallel rows, inside a search across them, finds its minimum.
fn reaches(patch: &Patch, distance: &dyn Fn(Vector3<f64>) -> f64, tolerance: f64) -> bool {
    let centre = patch.at(0.5, 0.5);
    let radius = patch.corners.iter().map(|p| (p - centre).norm()).fold(0.0, f64::max);
    distance(centre) <= radius + tolerance
        && minimum(&|v| minimum(&|u| distance(patch.at(u, v)))) <= tolerance
}

/// The least value of a convex function between 0 and 1, by golden-section search.
fn minimum(f: &dyn Fn(f64) -> f64) -> f64 {
    let ratio = (5.0_f64.sqrt() - 1.0) / 2.0;
    // The best point so far is at `ratio` of the way from `far` to `near`.
    let (mut far, mut near) = (0.0, 1.0);
    let (mut best, mut least) = (ratio, f(ratio));
    for _ in 0..SEARCH_STEPS {
        let trial = near + ratio * (far - near);
        let value = f(trial);
        if value < least {
            (near, best, least) = (best, trial, value);
        } else {
            (far, near) = (near, trial);
        }
    }
    least
}
