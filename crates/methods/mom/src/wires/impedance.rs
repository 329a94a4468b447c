//! The impedance matrix, filled pair of segments by pair of segments.
//!
//! The kernel here is g = exp(-j k R) / R + j k. The constant j k adds nothing to the scalar potential
//! of a triangle function, which has no net charge. Without it, a small antenna's radiation resistance
//! would be the difference of large terms.

use std::f64::consts::PI;

use curlscope_sparse::SolveError;
use multiversion::multiversion;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::basis::Basis;
use super::near::{NearIntegrals, are_near};
use super::phase::Phase;
use super::segment::{Segment, smooth_rule};
use crate::Progress;
use crate::dense::ComplexMatrix;

/// The impedance of free space, eta, in ohms.
pub const FREE_SPACE_IMPEDANCE: f64 = 376.730_313_4;
/// Progress is reported once in this many source segments.
const REPORT_INTERVAL: usize = 32;

/// A value for each of two segments' shape functions N_0 = 1 - u and N_1 = u, the test segment's first.
type Block = [[Complex64; 2]; 2];

/// The lower triangle of Z, in ohms.
pub fn impedance_matrix(
    segments: &[Segment],
    basis: &Basis,
    has_ground: bool,
    wavenumber: f64,
    progress: Progress,
) -> Result<ComplexMatrix, SolveError> {
    let mut matrix = ComplexMatrix::zeros(basis.unknowns)?;
    let mut integrals = Integrals::new(segments, wavenumber);
    for (j, segment) in segments.iter().enumerate() {
        let image = has_ground.then(|| (segment.reflected(), -1.0));
        for (source, sign) in [(*segment, 1.0)].into_iter().chain(image) {
            integrals.evaluate_kernel(j, &source);
            for i in j..segments.len() {
                let block =
                    impedances(&segments[i], &source, &integrals.means(i, &source), wavenumber);
                // A pair of segments also stands for the same pair in the other order.
                let share = if i == j { sign / 2.0 } else { sign };
                for test in &basis.halves[i] {
                    for trial in &basis.halves[j] {
                        let (m, n) = (test.unknown, trial.unknown);
                        let weight =
                            share * test.sign * trial.sign * if m == n { 2.0 } else { 1.0 };
                        matrix.add(m.max(n), m.min(n), weight * block[test.end][trial.end]);
                    }
                }
            }
        }
        if j % REPORT_INTERVAL == 0 {
            progress(1.0 - (1.0 - j as f64 / segments.len() as f64).powi(2));
        }
    }
    Ok(matrix)
}

/// The mutual impedances of two segments' shape functions, from the means of N_i N_j g over both:
/// j eta / (4 pi) int int (k t . t' N_i N_j (g - j k) - N_i' N_j' g / k).
#[inline]
fn impedances(test: &Segment, source: &Segment, means: &Block, k: f64) -> Block {
    let vector = k * test.length * source.length * test.tangent.dot(&source.tangent);
    let scalar = (means[0][0] + means[0][1] + means[1][0] + means[1][1]) * (1.0 / k);
    let entry = |i: usize, j: usize| {
        let slopes = if i == j { 1.0 } else { -1.0 };
        let sum = vector * (means[i][j] - Complex64::new(0.0, k / 4.0)) - slopes * scalar;
        Complex64::new(-sum.im, sum.re) * (FREE_SPACE_IMPEDANCE / (4.0 * PI))
    };
    [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]]
}

/// The integrals of the kernel between one source segment at a time and the test segments.
struct Integrals<'a> {
    segments: &'a [Segment],
    wavenumber: f64,
    rule: Vec<(f64, f64)>,
    near: NearIntegrals,
    /// The x, y, z and wire radius of the test points, segment by segment.
    points: [Vec<f64>; 4],
    /// At each test point, the real and imaginary parts of the means over the source of N_0 g and N_1 g.
    potentials: [Vec<f64>; 4],
}

impl<'a> Integrals<'a> {
    fn new(segments: &'a [Segment], wavenumber: f64) -> Self {
        let rule = smooth_rule(segments, wavenumber);
        let mut points: [Vec<f64>; 4] = Default::default();
        for segment in segments {
            for &(u, _) in &rule {
                let values = segment.line.at(u).push(segment.radius);
                (0..4).for_each(|k| points[k].push(values[k]));
            }
        }
        let potentials = points.clone();
        Self {
            segments,
            wavenumber,
            rule,
            near: NearIntegrals::new(wavenumber),
            points,
            potentials,
        }
    }

    /// Finds a source's potentials on the test segments from `first` on.
    fn evaluate_kernel(&mut self, first: usize, source: &Segment) {
        let start = first * self.rule.len();
        self.potentials.iter_mut().for_each(|values| values[start..].fill(0.0));
        for &(v, weight) in &self.rule {
            let [re0, im0, re1, im1] =
                self.potentials.each_mut().map(|values| &mut values[start..]);
            let points = self.points.each_ref().map(|values| &values[start..]);
            let from = (source.line.at(v), source.radius);
            let weights = [weight * (1.0 - v), weight * v];
            add_kernel(points, from, self.wavenumber, weights, [re0, im0, re1, im1]);
        }
    }

    /// The means of N_i N_j g over a test segment and the source last evaluated.
    #[inline]
    fn means(&self, test: usize, source: &Segment) -> Block {
        let mut means = Block::default();
        for (point, &(u, weight)) in (test * self.rule.len()..).zip(&self.rule) {
            for j in 0..2 {
                let [re, im] = [2 * j, 2 * j + 1].map(|part| self.potentials[part][point]);
                means[0][j] += weight * (1.0 - u) * Complex64::new(re, im);
                means[1][j] += weight * u * Complex64::new(re, im);
            }
        }
        if are_near(&self.segments[test], source) {
            let correction = self.near.correction(&self.segments[test], source, &self.rule);
            (0..2).for_each(|i| (0..2).for_each(|j| means[i][j].re += correction[i][j]));
        }
        means
    }
}

/// Adds g from one source point, with each of two weights, to the potentials at many test points.
#[multiversion(targets("x86_64+avx2"))]
fn add_kernel(
    points: [&[f64]; 4],
    source: (Vector3<f64>, f64),
    k: f64,
    weights: [f64; 2],
    potentials: [&mut [f64]; 4],
) {
    let (p, source_radius) = source;
    let n = points[0].len();
    let [x, y, z, radius] = points.map(|values| &values[..n]);
    let [re0, im0, re1, im1] = potentials;
    let (re0, im0, re1, im1) = (&mut re0[..n], &mut im0[..n], &mut re1[..n], &mut im1[..n]);
    for i in 0..n {
        let (dx, dy, dz) = (x[i] - p.x, y[i] - p.y, z[i] - p.z);
        let radii = radius[i] * radius[i] + source_radius * source_radius;
        let r = (dx * dx + dy * dy + dz * dz + radii).sqrt();
        let (phase, inverse) = (Phase::of(k * r), 1.0 / r);
        let (re, im) = (phase.cos * inverse, phase.x_minus_sin * inverse);
        re0[i] += weights[0] * re;
        im0[i] += weights[0] * im;
        re1[i] += weights[1] * re;
        im1[i] += weights[1] * im;
    }
}
