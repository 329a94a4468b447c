//! A flat trapezium or triangle that is cut into a grid of panels.

use std::f64::consts::{FRAC_PI_2, PI};

use nalgebra::Vector3;

use crate::proximity::{LineSegment, divisions};

/// Where the sharp edges are in one direction of a patch, and so how a graded grid is spaced.
#[derive(Debug, Clone, Copy)]
pub enum Grading {
    Uniform,
    BothEnds,
    Start,
}

impl Grading {
    /// Cosine spacing: the place of a grid line that a uniform grid has at t, both from 0 to 1.
    pub fn place(self, t: f64) -> f64 {
        match self {
            Self::Uniform => t,
            Self::BothEnds => (1.0 - libm::cos(PI * t)) / 2.0,
            Self::Start => 1.0 - libm::cos(FRAC_PI_2 * t),
        }
    }
}

/// The coordinate u runs from corner 0 to corner 1, and v from that side to the parallel one.
#[derive(Debug, Clone)]
pub struct Patch {
    /// The corners, anticlockwise from outside. In a triangle, 0 and 1 or 2 and 3 are equal.
    pub corners: [Vector3<f64>; 4],
    /// The panels along u and along v. They are floats, so that an absurd number can be reported.
    pub counts: [f64; 2],
    pub gradings: [Grading; 2],
}

impl Patch {
    /// A patch with sharp edges all round, whose panels' sides are no longer than h on average.
    pub fn new(corners: [Vector3<f64>; 4], h: f64) -> Self {
        let [a, b, c, d] = corners;
        let longer_sides = [(b - a).norm().max((c - d).norm()), (d - a).norm().max((c - b).norm())];
        let counts = longer_sides.map(|side| divisions(side, h));
        Self { corners, counts, gradings: [Grading::BothEnds; 2] }
    }

    pub fn at(&self, u: f64, v: f64) -> Vector3<f64> {
        let [a, b, c, d] = self.corners;
        let (near, far) = (a + (b - a) * u, d + (c - d) * u);
        near + (far - near) * v
    }

    pub fn normal(&self) -> Vector3<f64> {
        let [a, b, c, d] = self.corners;
        (c - a).cross(&(d - b)).normalize()
    }

    pub fn distance(&self, p: Vector3<f64>) -> f64 {
        let normal = self.normal();
        let sides = (0..4)
            .map(|k| LineSegment { start: self.corners[k], end: self.corners[(k + 1) % 4] })
            .filter(|side| side.start != side.end);
        if sides.clone().all(|side| side.span().cross(&(p - side.start)).dot(&normal) >= 0.0) {
            (p - self.corners[0]).dot(&normal).abs()
        } else {
            sides.map(|side| side.distance(p)).fold(f64::INFINITY, f64::min)
        }
    }
}
