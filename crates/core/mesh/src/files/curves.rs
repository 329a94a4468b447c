//! The curved edges of a file's higher-order triangles.

use std::collections::BTreeMap;

use nalgebra::Vector3;

/// An edge is straight if its nodes lie within this fraction of its length of their places on a
/// straight one. It is a margin for coordinates written in single precision.
const STRAIGHTNESS_TOLERANCE: f64 = 1e-7;

/// For each curved edge, from its lower-numbered node: its nodes at equal steps of its parameter,
/// ends included.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Curves(BTreeMap<[u32; 2], Vec<Vector3<f64>>>);

/// The polynomial through points at equal steps from 0 to 1, by Neville's scheme.
fn interpolate(points: &[Vector3<f64>], s: f64) -> Vector3<f64> {
    let mut points = points.to_vec();
    let order = points.len() - 1;
    for span in 1..=order {
        for k in 0..=order - span {
            points[k] = points[k].lerp(&points[k + 1], (s * order as f64 - k as f64) / span as f64);
        }
    }
    points[0]
}

impl Curves {
    /// Takes an edge's nodes from `a` to `b`, and keeps them unless it is straight.
    pub fn add(&mut self, [a, b]: [u32; 2], mut points: Vec<Vector3<f64>>) {
        let order = points.len() - 1;
        let (first, last) = (points[0], points[order]);
        let strays = |k: usize| (points[k] - first.lerp(&last, k as f64 / order as f64)).norm();
        if (1..order).any(|k| strays(k) > STRAIGHTNESS_TOLERANCE * (last - first).norm()) {
            if a > b {
                points.reverse();
            }
            self.0.insert([a.min(b), a.max(b)], points);
        }
    }

    /// The highest order of any edge.
    pub fn order(&self) -> usize {
        self.0.values().map(|points| points.len() - 1).max().unwrap_or(1)
    }

    /// The curve from `a` to `b`, for a parameter from 0 to 1.
    pub fn between(&self, [a, b]: [u32; 2]) -> Option<impl Fn(f64) -> Vector3<f64>> {
        let points = self.0.get(&[a.min(b), a.max(b)])?;
        Some(move |s| interpolate(points, if a < b { s } else { 1.0 - s }))
    }

    pub(super) fn renumbered(&self, number: impl Fn(u32) -> u32) -> Self {
        let mut curves = Self::default();
        for (ends, points) in &self.0 {
            curves.add(ends.map(&number), points.clone());
        }
        curves
    }

    /// Both halves of every edge, given the node at its middle.
    pub(super) fn halved(&self, middle: impl Fn([u32; 2]) -> Option<u32>) -> Self {
        let mut curves = Self::default();
        for (&[a, b], points) in &self.0 {
            let Some(middle) = middle([a, b]) else { continue };
            let order = points.len() - 1;
            for (ends, start) in [([a, middle], 0.0), ([middle, b], 0.5)] {
                let node = |k: usize| interpolate(points, start + 0.5 * k as f64 / order as f64);
                curves.add(ends, (0..=order).map(node).collect());
            }
        }
        curves
    }
}
