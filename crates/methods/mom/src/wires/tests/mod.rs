//! Lengths are in wavelengths.

mod identities;
mod references;

use std::f64::consts::TAU;

use curlscope_mesh::{Wire, WireMesh};
use num_complex::Complex64;

use super::{Antenna, Feed, Load};

const GAP: f64 = 0.02;

pub fn wire(points: &[[f64; 3]], radius: f64) -> Wire {
    Wire { points: points.iter().map(|&p| p.into()).collect(), radius }
}

pub fn dipole(x: f64, length: f64, radius: f64) -> Wire {
    wire(&[[x, 0.0, -length / 2.0], [x, 0.0, length / 2.0]], radius)
}

/// A regular polygon in a circle, with the middle of its first side on the x axis.
fn ring(circumference: f64, sides: u32, radius: f64) -> Wire {
    let point = |k| {
        let (sin, cos) = (TAU * (f64::from(k) - 0.5) / f64::from(sides)).sin_cos();
        [cos, sin, 0.0].map(|x| x * circumference / TAU)
    };
    wire(&(0..=sides).map(point).collect::<Vec<_>>(), radius)
}

/// A monopole with four arms on top.
fn top_hat() -> Vec<Wire> {
    let arms = |x: f64, y: f64| wire(&[[-x, -y, 0.1], [0.0, 0.0, 0.1], [x, y, 0.1]], 0.0005);
    vec![wire(&[[0.0; 3], [0.0, 0.0, 0.1]], 0.0005), arms(0.08, 0.0), arms(0.0, 0.08)]
}

pub fn feed(at: [f64; 3]) -> Feed {
    Feed { at: at.into(), voltage: Complex64::ONE, gap: GAP }
}

fn solve(wires: &[Wire], h: f64, has_ground: bool, feeds: &[Feed], loads: &[Load]) -> Antenna {
    let mesh = WireMesh::new(wires, h, has_ground).unwrap();
    Antenna::solve(&mesh, TAU, feeds, loads, &mut |_| {}).unwrap()
}

/// The input impedance in free space, with a feed at the origin.
fn impedance(wires: &[Wire], h: f64) -> Complex64 {
    solve(wires, h, false, &[feed([0.0; 3])], &[]).input_impedances()[0]
}
