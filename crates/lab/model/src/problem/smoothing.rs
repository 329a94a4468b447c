//! How widely a point source or a port is smoothed.
//!
//! A current in one cell would excite the shortest waves on the mesh, which every scheme gets wrong. So
//! a source is smoothed over about a cell, and tends to the ideal one as the mesh is refined.

use std::f64::consts::TAU;

use curlscope_physics::Signal;
use nalgebra::{Matrix3, Vector3};

use crate::domain::Domain;

/// The narrowest Gaussian that a mesh can carry, in DOF spacings.
const MIN_WIDTH: f64 = 0.7;
/// A Gaussian is one DOF spacing wide on a mesh of this many DOFs a wavelength.
const ORDINARY_RESOLUTION: f64 = 20.0;

/// The length in which the field in a cell varies: its wavelength, unless the domain or the skin is smaller.
fn field_scale(domain: &Domain, cell: usize, signal: &Signal) -> f64 {
    let wavelength = signal.wavelength / domain.materials[cell].index();
    wavelength.min(domain.size()).min(TAU * domain.skin_depth(cell, signal.omega()))
}

/// The standard deviation of a source's Gaussian.
///
/// A Gaussian of n spacings gives the shortest waves exp(-(pi n)² / 2) of its amplitude. On a fine mesh
/// n² grows as (4 / pi²) ln(1 / h), so that this falls as h², as a second-order scheme's error does.
pub fn width(domain: &Domain, cell: usize, signal: &Signal) -> f64 {
    let spacing = domain.dof_spacing(cell);
    let fineness = field_scale(domain, cell, signal) / spacing / ORDINARY_RESOLUTION;
    let spacings = if fineness > 1.0 { (1.0 + 0.4 * fineness.ln()).sqrt() } else { fineness };
    spacing * spacings.max(MIN_WIDTH)
}

/// A length that is no less than [`width`], and stops shrinking once the mesh is fine. What is measured
/// some of these from a port is measured in the same place on every level of a study.
pub fn clearance(domain: &Domain, cell: usize, signal: &Signal) -> f64 {
    (field_scale(domain, cell, signal) / ORDINARY_RESOLUTION).max(width(domain, cell, signal))
}

/// Tilts some shares, which add up to 1, so that the mean of their offsets is zero. They are left as
/// they are if that would take too steep a tilt.
pub fn centred(shares: Vec<f64>, offsets: &[Vector3<f64>]) -> Vec<f64> {
    let weighted = || shares.iter().zip(offsets);
    let mean: Vector3<f64> = weighted().map(|(&share, d)| share * d).sum();
    let moments: Matrix3<f64> =
        weighted().map(|(&share, d)| (d - mean) * (d - mean).transpose() * share).sum();
    let tilt = (moments + Matrix3::identity() * 1e-9).try_inverse().unwrap_or_default() * mean;
    let factors: Vec<_> = offsets.iter().map(|d| 1.0 - tilt.dot(&(d - mean))).collect();
    if factors.iter().any(|factor| !(0.0..3.0).contains(factor)) {
        return shares;
    }
    shares.into_iter().zip(factors).map(|(share, factor)| share * factor).collect()
}
