//! A solved antenna: its currents, impedances, powers and gain. Phasors are peak values.

use std::f64::consts::PI;
use std::sync::OnceLock;

use curlscope_mesh::WireMesh;
use curlscope_sparse::SolveError;
use nalgebra::Vector3;
use num_complex::Complex64;

use super::basis::Basis;
use super::far_field::FarField;
use super::gap::Gap;
use super::impedance::impedance_matrix;
use super::segment::Segment;
use super::sphere::SampledSphere;
use crate::dense::ComplexLu;
use crate::{MatrixPicture, Progress};

/// Filling and factorising take about as long as each other at this many unknowns.
const BREAK_EVEN_UNKNOWNS: f64 = 700.0;
/// A direction is below the ground if its z is under minus this, which allows for round-off at the horizon.
const HORIZON_TOLERANCE: f64 = 1e-12;

/// A voltage source: a uniform field along the wire, across a gap about the nearest place to `at`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Feed {
    pub at: Vector3<f64>,
    /// In volts. A positive voltage drives current in the wire's direction.
    pub voltage: Complex64,
    pub gap: f64,
}

/// An impedance in series with the wire, spread over a gap as a feed is.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Load {
    pub at: Vector3<f64>,
    /// In ohms.
    pub impedance: Complex64,
    pub gap: f64,
}

pub struct Antenna {
    /// The impedance matrix with its loads, in ohms.
    pub picture: MatrixPicture,
    factors: ComplexLu,
    /// Each feed's gap and voltage.
    feeds: Vec<(Gap, Complex64)>,
    /// Each load's gap and impedance.
    loads: Vec<(Gap, Complex64)>,
    /// The coefficient of each triangle function.
    coefficients: Vec<Complex64>,
    segment_currents: Vec<[Complex64; 2]>,
    segment_nodes: Vec<[u32; 2]>,
    has_ground: bool,
    far_field: FarField,
    sphere: OnceLock<SampledSphere>,
}

impl Antenna {
    /// Solves for the currents with all the feeds driven. A mesh with no wires is singular.
    pub fn solve(
        mesh: &WireMesh,
        wavenumber: f64,
        feeds: &[Feed],
        loads: &[Load],
        progress: Progress,
    ) -> Result<Self, SolveError> {
        let basis = Basis::new(mesh);
        if basis.unknowns == 0 {
            return Err(SolveError::Singular);
        }
        let segments = Segment::all(mesh);
        let gap = |at, width| Gap::new(mesh, &basis, at, width);
        let feeds: Vec<_> =
            feeds.iter().map(|feed| (gap(feed.at, feed.gap), feed.voltage)).collect();
        let loads: Vec<_> =
            loads.iter().map(|load| (gap(load.at, load.gap), load.impedance)).collect();

        let fill = BREAK_EVEN_UNKNOWNS / (BREAK_EVEN_UNKNOWNS + basis.unknowns as f64);
        let report = &mut |done| progress(fill * done);
        let mut matrix = impedance_matrix(&segments, &basis, mesh.has_ground, wavenumber, report)?;
        for (Gap { weights }, impedance) in &loads {
            for &(n, trial) in weights {
                weights.iter().for_each(|&(m, test)| matrix.add(m, n, impedance * test * trial));
            }
        }
        matrix.mirror_lower_triangle();
        let picture = matrix.picture();
        let factors =
            ComplexLu::symmetric(matrix, &mut |done| progress(1.0 - (1.0 - fill) * (1.0 - done)))?;

        let mut voltages = vec![Complex64::ZERO; basis.unknowns];
        feeds.iter().for_each(|(gap, voltage)| gap.excite(*voltage, &mut voltages));
        let coefficients = factors.solve(&voltages);
        if !coefficients.iter().all(|current| current.norm_sqr().is_finite()) {
            return Err(SolveError::Singular);
        }
        let segment_currents = basis.segment_currents(&coefficients);
        Ok(Self {
            far_field: FarField::new(&segments, &segment_currents, mesh.has_ground, wavenumber),
            segment_nodes: mesh.segments.iter().map(|segment| segment.nodes).collect(),
            has_ground: mesh.has_ground,
            sphere: OnceLock::new(),
            picture,
            factors,
            feeds,
            loads,
            coefficients,
            segment_currents,
        })
    }

    pub fn unknowns(&self) -> usize {
        self.coefficients.len()
    }

    /// The impedance matrix's condition number in the 2-norm, which is computed at each call.
    pub fn condition(&self) -> f64 {
        self.factors.condition()
    }

    /// The current at each segment's start and end, in amperes along the wire's direction.
    pub fn segment_currents(&self) -> &[[Complex64; 2]] {
        &self.segment_currents
    }

    /// The current at each node. Where a wire passes through a junction, it is the mean of both sides.
    pub fn node_currents(&self) -> Vec<Complex64> {
        let mut currents: Vec<Complex64> = Vec::new();
        for (nodes, &[start, end]) in self.segment_nodes.iter().zip(&self.segment_currents) {
            match currents.get_mut(nodes[0] as usize) {
                Some(before) => *before = (*before + start) / 2.0,
                None => currents.push(start),
            }
            currents.push(end);
        }
        currents
    }

    /// The mean current over each feed's gap, in amperes.
    pub fn feed_currents(&self) -> Vec<Complex64> {
        self.feeds.iter().map(|(gap, _)| gap.current(&self.coefficients)).collect()
    }

    /// V / I at each feed, with all of them driven, in ohms. A feed of 0 V has 0.
    pub fn input_impedances(&self) -> Vec<Complex64> {
        let impedance = |(gap, voltage): &(Gap, Complex64)| match *voltage {
            Complex64::ZERO => Complex64::ZERO,
            voltage => voltage * gap.current(&self.coefficients).finv(),
        };
        self.feeds.iter().map(impedance).collect()
    }

    /// The symmetric matrix Y, in siemens: `[j][i]` is feed i's current for 1 V at feed j alone.
    pub fn admittance_matrix(&self) -> Vec<Vec<Complex64>> {
        let column = |(driven, _): &(Gap, Complex64)| {
            let mut voltages = vec![Complex64::ZERO; self.unknowns()];
            driven.excite(Complex64::ONE, &mut voltages);
            let coefficients = self.factors.solve(&voltages);
            self.feeds.iter().map(|(gap, _)| gap.current(&coefficients)).collect()
        };
        self.feeds.iter().map(column).collect()
    }

    /// The power that the feeds supply, the sum of Re(V I*) / 2, in watts.
    pub fn input_power(&self) -> f64 {
        let power = |(gap, voltage): &(Gap, Complex64)| {
            (voltage * gap.current(&self.coefficients).conj()).re / 2.0
        };
        self.feeds.iter().map(power).sum()
    }

    /// The power that the loads absorb, the sum of R |I|^2 / 2, in watts.
    pub fn load_power(&self) -> f64 {
        let power = |(gap, impedance): &(Gap, Complex64)| {
            impedance.re * gap.current(&self.coefficients).norm_sqr() / 2.0
        };
        self.loads.iter().map(power).sum()
    }

    /// The integral of the far field's intensity, in watts. It is a check on the input power.
    pub fn radiated_power(&self) -> f64 {
        self.sphere().integral() / if self.has_ground { 2.0 } else { 1.0 }
    }

    /// Whether the pattern's lobes are few enough for [`Self::radiated_power`] and [`Self::max_gain`]
    /// to find them all. They are for any antenna up to about 100 wavelengths across.
    pub fn is_pattern_resolved(&self) -> bool {
        self.sphere().is_resolved
    }

    /// The gain in a direction, 4 pi U / P_in, as a ratio. It is 0 below a ground, or with no input.
    pub fn gain(&self, direction: Vector3<f64>) -> f64 {
        let direction = direction.normalize();
        if self.has_ground && direction.z < -HORIZON_TOLERANCE {
            return 0.0;
        }
        self.gain_of(self.far_field.intensity(direction))
    }

    /// The greatest gain, and a unit vector in its direction.
    pub fn max_gain(&self) -> (f64, Vector3<f64>) {
        let (intensity, mut direction) = self.sphere().maximum(&self.far_field);
        if self.has_ground {
            direction.z = direction.z.abs();
        }
        (self.gain_of(intensity), direction)
    }

    fn gain_of(&self, intensity: f64) -> f64 {
        let power = self.input_power();
        if power > 0.0 { 4.0 * PI * intensity / power } else { 0.0 }
    }

    fn sphere(&self) -> &SampledSphere {
        self.sphere.get_or_init(|| SampledSphere::new(&self.far_field))
    }
}
