//! The tolerance of geometry, in a frame where the domain is about one unit across.

use std::f64::consts::{E, PI, SQRT_2};

use nalgebra::Vector3;

/// Points closer than this are one point. The domain is about 1 across, so it is a margin well
/// above round-off and well below any feature that can be meshed.
pub const TOLERANCE: f64 = 1e-9;

/// The step by which a cell's centre is moved before a shape is asked whether it holds it. A centre
/// that lies on a slanted edge then falls on the same side of it, whatever the order of the shape's
/// corners and however they were rounded. No lattice has an edge along so irrational a direction.
pub const TIE_BREAK: Vector3<f64> = Vector3::new(PI * TOLERANCE, SQRT_2 * TOLERANCE, E * TOLERANCE);
