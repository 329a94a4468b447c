//! The shapes of conductors, and the patches that cover each.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector3;

use super::patch::{Grading, Patch};
use super::plate::{Plate, PlateFault};
use crate::proximity::divisions;

/// The fewest panels round a ball or a cylinder.
const MIN_SECTORS: f64 = 8.0;

#[derive(Debug, Clone, PartialEq)]
pub enum Conductor3d {
    Box {
        min: Vector3<f64>,
        max: Vector3<f64>,
    },
    Ball {
        centre: Vector3<f64>,
        radius: f64,
    },
    /// A cylinder that rises along z from the `centre` of its base.
    Cylinder {
        centre: Vector3<f64>,
        radius: f64,
        height: f64,
    },
    /// A flat simple polygon in any plane, of no thickness.
    Plate {
        points: Vec<Vector3<f64>>,
    },
}

/// Why conductors cannot be meshed. Each `conductor` is an index, which the messages count from 1.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum PanelError {
    #[error("conductor {} needs a finite place and a positive size", conductor + 1)]
    BadSize { conductor: usize },
    #[error("conductor {} is a plate whose points are not in one plane", conductor + 1)]
    NotFlat { conductor: usize },
    #[error("conductor {} is a plate with no area", conductor + 1)]
    NoArea { conductor: usize },
    #[error("conductor {} is a plate whose outline crosses itself", conductor + 1)]
    CrossesItself { conductor: usize },
    #[error("conductors {} and {} touch, overlap or lie one in the other", conductors[0] + 1, conductors[1] + 1)]
    Contact { conductors: [usize; 2] },
}

/// A ball's bands of latitude. It has twice as many sectors of longitude.
fn bands(radius: f64, h: f64) -> f64 {
    divisions(PI * radius, h).max(MIN_SECTORS / 2.0)
}

/// A cylinder's panels round it, along it, and along a radius of each end. A slender one has more
/// round it than h asks for, so that its cross-section is refined along with its length.
fn cylinder_counts(radius: f64, height: f64, h: f64) -> [f64; 3] {
    let girth = TAU * radius;
    let sectors = divisions(girth.max((girth * height).sqrt()), h).max(MIN_SECTORS);
    [sectors, divisions(height, h), divisions(radius, h)]
}

impl Conductor3d {
    /// Points that span the conductor: a plate's own, or two opposite corners of a solid's bounds.
    pub(super) fn extremes(&self) -> Vec<Vector3<f64>> {
        match *self {
            Self::Box { min, max } => vec![min, max],
            Self::Ball { centre, radius } => {
                vec![centre.add_scalar(-radius), centre.add_scalar(radius)]
            }
            Self::Cylinder { centre, radius: r, height } => {
                vec![centre - Vector3::new(r, r, 0.0), centre + Vector3::new(r, r, height)]
            }
            Self::Plate { ref points } => points.clone(),
        }
    }

    /// The number of panels, or 0 for a conductor that has a fault.
    pub(super) fn panel_count(&self, h: f64) -> f64 {
        match *self {
            Self::Ball { radius, .. } => 2.0 * bands(radius, h).powi(2),
            Self::Cylinder { radius, height, .. } => {
                let [sectors, rows, rings] = cylinder_counts(radius, height, h);
                sectors * (rows + 2.0 * rings)
            }
            _ => self.patches(0, h).iter().flatten().map(|p| p.counts[0] * p.counts[1]).sum(),
        }
    }

    /// The patches of the surface. `conductor` is the index that an error reports.
    pub(super) fn patches(&self, conductor: usize, h: f64) -> Result<Vec<Patch>, PanelError> {
        let extremes = self.extremes();
        let has_size =
            matches!(self, Self::Plate { .. }) || (extremes[1] - extremes[0]).min() > 0.0;
        if !(has_size && extremes.iter().all(|p| p.norm_squared().is_finite())) {
            return Err(PanelError::BadSize { conductor });
        }
        match *self {
            Self::Box { min, max } => Ok(box_faces(min, max, h)),
            Self::Ball { centre, radius } => Ok(ball(centre, radius, h)),
            Self::Cylinder { centre, radius, height } => Ok(cylinder(centre, radius, height, h)),
            Self::Plate { ref points } => match Plate::new(points) {
                Ok(plate) => Ok(plate.patches(h)),
                Err(PlateFault::NoArea) => Err(PanelError::NoArea { conductor }),
                Err(PlateFault::NotFlat) => Err(PanelError::NotFlat { conductor }),
                Err(PlateFault::CrossesItself) => Err(PanelError::CrossesItself { conductor }),
            },
        }
    }
}

fn box_faces(min: Vector3<f64>, max: Vector3<f64>, h: f64) -> Vec<Patch> {
    let face = |face: usize| {
        let (axis, is_upper) = (face / 2, face % 2 == 1);
        let [u, v] = if is_upper { [axis + 1, axis + 2] } else { [axis + 2, axis + 1] };
        let corner = |(at_u, at_v)| {
            let mut corner = min;
            for (axis, is_at_max) in [(axis, is_upper), (u % 3, at_u), (v % 3, at_v)] {
                corner[axis] = if is_at_max { max[axis] } else { min[axis] };
            }
            corner
        };
        Patch::new([(false, false), (true, false), (true, true), (false, true)].map(corner), h)
    };
    (0..6).map(face).collect()
}

/// The patches that a line sweeps out as it turns about the z axis through a centre. The line's ends
/// are each a radius and a height, and it is cut into `rows`.
fn revolve(
    centre: Vector3<f64>,
    [from, to]: [[f64; 2]; 2],
    sectors: f64,
    (rows, grading): (f64, Grading),
) -> Vec<Patch> {
    let point = |[radius, z]: [f64; 2], k: usize| {
        let (sin, cos) = libm::sincos(TAU * k as f64 / sectors);
        centre + Vector3::new(radius * cos, radius * sin, z)
    };
    // Seen from outside, a line that starts from the base's rim turns the other way.
    let is_base = from[1] == 0.0 && to == [0.0; 2];
    let sector = |k: usize| {
        let [a, b] = if is_base { [k + 1, k] } else { [k, k + 1] };
        let corners = [point(from, a), point(from, b), point(to, b), point(to, a)];
        Patch { corners, counts: [1.0, rows], gradings: [Grading::Uniform, grading] }
    };
    (0..sectors as usize).map(sector).collect()
}

/// An inscribed polyhedron, by latitude and longitude, which keeps its quadrilaterals flat.
fn ball(centre: Vector3<f64>, radius: f64, h: f64) -> Vec<Patch> {
    let bands = bands(radius, h);
    let parallel = |k: usize| {
        let (sin, cos) = libm::sincos(PI * k as f64 / bands);
        [if k == bands as usize { 0.0 } else { radius * sin }, -radius * cos]
    };
    let band =
        |k| revolve(centre, [parallel(k), parallel(k + 1)], 2.0 * bands, (1.0, Grading::Uniform));
    (0..bands as usize).flat_map(band).collect()
}

/// An inscribed prism: its base, its side and its top.
fn cylinder(centre: Vector3<f64>, radius: f64, height: f64, h: f64) -> Vec<Patch> {
    let [sectors, rows, rings] = cylinder_counts(radius, height, h);
    [
        revolve(centre, [[radius, 0.0], [0.0, 0.0]], sectors, (rings, Grading::Start)),
        revolve(centre, [[radius, 0.0], [radius, height]], sectors, (rows, Grading::BothEnds)),
        revolve(centre, [[radius, height], [0.0, height]], sectors, (rings, Grading::Start)),
    ]
    .concat()
}
