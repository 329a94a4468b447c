//! The triangle functions. Each carries one ampere through a joint, and falls to zero at the far ends
//! of two segments that meet there.

use curlscope_mesh::{SegmentEnd, WireMesh};
use num_complex::Complex64;

/// The half of a triangle function that lies on one segment.
#[derive(Clone, Copy)]
pub struct HalfTriangle {
    pub unknown: usize,
    /// The segment's end at which it peaks: 0 for the start, and 1 for the end.
    pub end: usize,
    /// 1 if its current flows in the segment's direction, and otherwise -1.
    pub sign: f64,
}

pub struct Basis {
    pub unknowns: usize,
    /// The halves that lie on each segment.
    pub halves: Vec<Vec<HalfTriangle>>,
}

impl Basis {
    /// Where N segments meet, N - 1 functions lead from the first into each of the others, so that
    /// Kirchhoff's current law holds. At the ground each segment has its own, whose other half is its
    /// image.
    pub fn new(mesh: &WireMesh) -> Self {
        let mut basis = Self { unknowns: 0, halves: vec![Vec::new(); mesh.segments.len()] };
        for joint in &mesh.joints {
            let inlet = (!mesh.is_grounded(joint[0])).then_some(joint[0]);
            for &outlet in joint.iter().filter(|&&end| Some(end) != inlet) {
                basis.add_half(outlet, 1.0);
                inlet.into_iter().for_each(|inlet| basis.add_half(inlet, -1.0));
                basis.unknowns += 1;
            }
        }
        basis
    }

    /// Adds a half of the next function, with the current that flows from the joint into the segment.
    fn add_half(&mut self, SegmentEnd { segment, end }: SegmentEnd, outflow: f64) {
        let sign = if end == 0 { outflow } else { -outflow };
        self.halves[segment].push(HalfTriangle { unknown: self.unknowns, end, sign });
    }

    /// The current at the start and the end of each segment, given the functions' coefficients.
    pub fn segment_currents(&self, coefficients: &[Complex64]) -> Vec<[Complex64; 2]> {
        let currents = |halves: &Vec<HalfTriangle>| {
            let mut ends = [Complex64::ZERO; 2];
            halves.iter().for_each(|half| ends[half.end] += half.sign * coefficients[half.unknown]);
            ends
        };
        self.halves.iter().map(currents).collect()
    }
}
