//! The far field of the wires' currents.
//!
//! In the direction r the radiation vector is N = int I t exp(j k r . x) dl, and the radiation
//! intensity is U = eta k^2 |r x N|^2 / (32 pi^2).

use std::f64::consts::PI;

use multiversion::multiversion;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::impedance::FREE_SPACE_IMPEDANCE;
use super::phase::Phase;
use super::segment::{Segment, smooth_rule};

/// The current elements that are summed side by side, so that the sum is vectorised.
const LANES: usize = 4;

/// Current elements (Hertzian dipoles), one at each of some quadrature points. Unused lanes are zero.
#[derive(Clone, Default)]
struct Elements {
    /// k x, by component.
    places: [[f64; LANES]; 3],
    /// The real and the imaginary parts of k I t dl, by component.
    moments: [[[f64; LANES]; 2]; 3],
}

pub struct FarField {
    /// k x for each current element, images included.
    pub places: Vec<Vector3<f64>>,
    elements: Vec<Elements>,
}

impl FarField {
    /// The far field of the currents at each segment's two ends, and of their images in any ground.
    pub fn new(
        segments: &[Segment],
        currents: &[[Complex64; 2]],
        has_ground: bool,
        k: f64,
    ) -> Self {
        let mut field = Self { places: Vec::new(), elements: Vec::new() };
        let rule = smooth_rule(segments, k);
        for (segment, [start, end]) in segments.iter().zip(currents) {
            let image = has_ground.then(|| (segment.reflected(), -1.0));
            for (Segment { line, .. }, sign) in [(*segment, 1.0)].into_iter().chain(image) {
                for &(u, weight) in &rule {
                    let current = sign * (start * (1.0 - u) + end * u);
                    field.add(k * line.at(u), current, k * weight * line.span());
                }
            }
        }
        field
    }

    fn add(&mut self, place: Vector3<f64>, current: Complex64, span: Vector3<f64>) {
        let (group, lane) = (self.places.len() / LANES, self.places.len() % LANES);
        self.places.push(place);
        self.elements.resize(group + 1, Elements::default());
        let Elements { places, moments } = &mut self.elements[group];
        for axis in 0..3 {
            places[axis][lane] = place[axis];
            moments[axis][0][lane] = current.re * span[axis];
            moments[axis][1][lane] = current.im * span[axis];
        }
    }

    /// The radiation intensity along a unit vector, in watts per steradian.
    pub fn intensity(&self, direction: Vector3<f64>) -> f64 {
        let sums = radiation_vector(&self.elements, direction.into());
        let transverse = |part: usize| {
            let vector = Vector3::from(sums.map(|component| component[part].iter().sum::<f64>()));
            direction.cross(&vector).norm_squared()
        };
        FREE_SPACE_IMPEDANCE * (transverse(0) + transverse(1)) / (32.0 * PI * PI)
    }
}

/// k N, as each lane's share of each component's real and imaginary parts.
#[multiversion(targets("x86_64+avx2"))]
fn radiation_vector(elements: &[Elements], direction: [f64; 3]) -> [[[f64; LANES]; 2]; 3] {
    let mut sums = [[[0.0; LANES]; 2]; 3];
    for Elements { places: [x, y, z], moments } in elements {
        let (mut cos, mut sin) = ([0.0; LANES], [0.0; LANES]);
        for i in 0..LANES {
            let phase = Phase::of(direction[0] * x[i] + direction[1] * y[i] + direction[2] * z[i]);
            (cos[i], sin[i]) = (phase.cos, phase.sin);
        }
        for ([sum_re, sum_im], [re, im]) in sums.iter_mut().zip(moments) {
            for i in 0..LANES {
                sum_re[i] += re[i] * cos[i] - im[i] * sin[i];
                sum_im[i] += re[i] * sin[i] + im[i] * cos[i];
            }
        }
    }
    sums
}
