//! The radiation intensity over all directions: its integral and its maximum.
//!
//! The intensity of currents within a distance R of a centre oscillates no faster than exp(2 j k R
//! theta), which sets the number of samples. The polar axis is along the antenna, so a long wire
//! needs few azimuths.

use std::f64::consts::{PI, TAU};

use curlscope_polynomial::gauss;
use nalgebra::Vector3;

use super::far_field::FarField;

/// The Gauss points in each interval of the polar angle.
const INTERVAL_POINTS: usize = 8;
/// The most phase in one such interval, in radians. The rule's error is then under 1e-5.
const INTERVAL_PHASE: f64 = 12.0;
/// A pattern's angular bandwidth is k R plus this, as even a Hertzian dipole's pattern is not uniform.
const DIPOLE_BANDWIDTH: f64 = 2.5;
/// The most directions, and the most directions times current elements: some seconds' work.
const MAX_DIRECTIONS: f64 = 2e6;
const MAX_WORK: f64 = 4e9;
/// A lobe's best sample is over this fraction of its peak, as samples are about 1 / (k R) apart.
const MIN_SAMPLED_FRACTION: f64 = 0.5;
/// The most lobes whose peaks are found.
const MAX_LOBES: usize = 24;
/// Lobes whose samples agree to this fraction are taken as copies by symmetry.
const SYMMETRY_TOLERANCE: f64 = 1e-9;
/// The search for a peak ends at this fraction of the samples' spacing, or after so many steps.
const MIN_STEP: f64 = 1e-4;
const MAX_STEPS: usize = 200;

pub struct SampledSphere {
    /// Two axes across the antenna, and the polar axis.
    axes: [Vector3<f64>; 3],
    /// Each polar angle, with the solid angle that each of its samples stands for.
    rings: Vec<(f64, f64)>,
    azimuths: usize,
    /// The intensities, ring by ring.
    samples: Vec<f64>,
    /// Whether there are enough samples to find every lobe.
    pub is_resolved: bool,
}

impl SampledSphere {
    pub fn new(field: &FarField) -> Self {
        let places = &field.places;
        let farthest = |from: Vector3<f64>| {
            let by_distance = |a: &Vector3<f64>, b: &Vector3<f64>| {
                (from - a).norm().total_cmp(&(from - b).norm())
            };
            places.iter().copied().max_by(by_distance).unwrap_or(from)
        };
        let centre = places.iter().sum::<Vector3<f64>>() / places.len() as f64;
        let tip = farthest(centre);
        let pole = (tip - farthest(tip)).normalize();
        let across = pole.cross(&Vector3::ith(pole.iamin(), 1.0)).normalize();
        let girth = places.iter().map(|p| (p - centre).cross(&pole).norm()).fold(0.0, f64::max);

        let intervals = TAU * ((tip - centre).norm() + DIPOLE_BANDWIDTH) / INTERVAL_PHASE;
        let azimuths = TAU * (girth + DIPOLE_BANDWIDTH);
        let allowed = MAX_DIRECTIONS.min(MAX_WORK / places.len() as f64) / INTERVAL_POINTS as f64;
        let is_resolved = intervals * azimuths <= allowed;
        let azimuths = azimuths.min(if is_resolved { allowed } else { allowed.sqrt() }).ceil();
        let intervals = intervals.min(allowed / azimuths).ceil();

        let rule = gauss(INTERVAL_POINTS);
        let mut sphere = Self {
            axes: [across, pole.cross(&across), pole],
            rings: Vec::new(),
            azimuths: azimuths as usize,
            samples: Vec::new(),
            is_resolved,
        };
        for interval in 0..intervals as usize {
            for &(t, weight) in &rule {
                let theta = PI * (interval as f64 + t) / intervals;
                sphere
                    .rings
                    .push((theta, weight * libm::sin(theta) * PI / intervals * TAU / azimuths));
            }
        }
        let sample = |k| field.intensity(sphere.direction(sphere.angles(k)));
        sphere.samples = (0..sphere.rings.len() * sphere.azimuths).map(sample).collect();
        sphere
    }

    /// A sample's polar angle and azimuth.
    fn angles(&self, sample: usize) -> [f64; 2] {
        let (ring, azimuth) = (sample / self.azimuths, sample % self.azimuths);
        [self.rings[ring].0, TAU * azimuth as f64 / self.azimuths as f64]
    }

    fn direction(&self, angles: [f64; 2]) -> Vector3<f64> {
        let [(sin_theta, cos_theta), (sin_phi, cos_phi)] = angles.map(libm::sincos);
        (self.axes[0] * cos_phi + self.axes[1] * sin_phi) * sin_theta + self.axes[2] * cos_theta
    }

    /// The integral of the intensity over the whole sphere.
    pub fn integral(&self) -> f64 {
        self.samples
            .iter()
            .enumerate()
            .map(|(k, value)| value * self.rings[k / self.azimuths].1)
            .sum()
    }

    /// The greatest intensity and its direction, from the peaks of the strongest lobes.
    pub fn maximum(&self, field: &FarField) -> (f64, Vector3<f64>) {
        let samples = &self.samples;
        let mut lobes: Vec<_> = (0..samples.len()).filter(|&k| self.is_local_maximum(k)).collect();
        let mut best = (0.0, Vector3::z());
        for _ in 0..MAX_LOBES {
            let strongest = lobes.iter().max_by(|&&a, &&b| samples[a].total_cmp(&samples[b]));
            let Some(&lobe) = strongest.filter(|&&k| samples[k] > MIN_SAMPLED_FRACTION * best.0)
            else {
                break;
            };
            let peak = self.climb(field, lobe);
            if peak.0 > best.0 {
                best = peak;
            }
            lobes.retain(|&k| samples[k] < (1.0 - SYMMETRY_TOLERANCE) * samples[lobe]);
        }
        best
    }

    fn is_local_maximum(&self, k: usize) -> bool {
        let n = self.azimuths;
        let in_ring = |step: usize| k / n * n + (k + step) % n;
        [in_ring(1), in_ring(n - 1), k.wrapping_sub(n), k + n]
            .iter()
            .all(|&other| self.samples.get(other).is_none_or(|&value| value <= self.samples[k]))
    }

    /// Finds the peak of a sample's lobe by compass search.
    fn climb(&self, field: &FarField, sample: usize) -> (f64, Vector3<f64>) {
        let spacing = [PI / self.rings.len() as f64, TAU / self.azimuths as f64];
        let (mut angles, mut value) = (self.angles(sample), self.samples[sample]);
        let mut step = 0.5;
        for _ in 0..MAX_STEPS {
            let before = value;
            for (axis, sign) in [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)] {
                let mut trial = angles;
                trial[axis] += sign * step * spacing[axis];
                let intensity = field.intensity(self.direction(trial));
                if intensity > value * (1.0 + SYMMETRY_TOLERANCE) {
                    (angles, value) = (trial, intensity);
                }
            }
            if value == before {
                step /= 2.0;
            }
            if step < MIN_STEP {
                break;
            }
        }
        (value, self.direction(angles))
    }
}
