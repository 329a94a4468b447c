//! The results that solvers give besides their fields.

use nalgebra::DMatrix;
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// A capacitance per unit length, over epsilon 0.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Capacitance {
    pub value: f64,
    /// An estimate of the discretisation error in `value`.
    pub uncertainty: f64,
}

/// Two conductors, as a transmission line.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "TransmissionLine")]
pub struct Line {
    /// The characteristic impedance, in ohms.
    pub impedance: f64,
    pub effective_epsilon: f64,
    /// The inductance per unit length, in henries a metre.
    pub inductance: f64,
    /// An estimate of the relative discretisation error in each value.
    pub uncertainty: f64,
}

/// A symmetric pair of coupled lines. Its impedances are in ohms.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct CoupledPair {
    /// The impedance of one line to ground, with the two driven in opposition.
    pub odd_impedance: f64,
    /// The impedance of one line to ground, with the two driven alike.
    pub even_impedance: f64,
    /// The impedance between the two lines, which is twice the odd one.
    pub differential_impedance: f64,
    /// An estimate of the relative discretisation error in each value.
    pub uncertainty: f64,
}

/// Maxwell's matrix: the charge on each conductor, with each in turn at 1 V and the rest at 0.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Capacitances {
    pub names: Vec<String>,
    pub rows: Vec<Vec<Capacitance>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct Resonance {
    pub wavenumber: f64,
    pub exact: Option<f64>,
    /// The wavenumber's error. Where that is not known, it is the fraction (k h)² / 24 that
    /// dispersion typically takes, or from degree 2 the distance from the value at the degree
    /// below.
    pub uncertainty: f64,
    /// Whether the exact values are known here, and none of them answers to this one.
    pub unmatched: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Spectrum {
    pub resonances: Vec<Resonance>,
    /// The number of modes of zero frequency, which are left out.
    pub zeros: usize,
}

/// An error estimate, relative to the field, in the H1 seminorm weighted by the material.
#[derive(Debug, Clone)]
pub struct Estimate {
    pub whole: f64,
    /// Each cell's error indicator. Their squares add up to that of `whole`.
    pub in_cells: Vec<f64>,
    /// The estimate below which round-off hides any gain.
    pub floor: f64,
}

/// S-parameters: a row for each port that a wave leaves by, and a column for each that it came in
/// by.
pub type ScatteringMatrix = DMatrix<Complex64>;

/// A dense matrix reduced to a picture.
#[derive(Debug, Clone, PartialEq)]
pub struct MatrixPicture {
    /// The matrix's rows, and its columns.
    pub size: usize,
    /// Each square of the picture stands for this many rows, and as many columns.
    pub block: usize,
    /// The squares along a side.
    pub side: usize,
    /// The largest magnitude in each square, row by row.
    pub magnitudes: Vec<f64>,
}

/// The impedance, in ohms, to which an antenna's S-parameters are referred.
pub const REFERENCE_IMPEDANCE: f64 = 50.0;

/// An antenna's input impedances and S-matrix, at its voltage sources.
#[derive(Debug, Clone)]
pub struct Feeds {
    /// Each source's voltage over its current, in ohms, with all of them driven. A source of 0 V has none.
    pub impedances: Vec<Option<Complex64>>,
    /// The S-matrix among the sources, for [`REFERENCE_IMPEDANCE`].
    pub scattering: ScatteringMatrix,
}

/// The gain in dBi at every second degree round three planes, each from its first axis towards its second.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Pattern {
    pub xy: Vec<f64>,
    pub xz: Vec<f64>,
    pub yz: Vec<f64>,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Radiation {
    /// The greatest gain, in dBi, and a unit vector along which it is.
    pub gain: f64,
    pub direction: [f64; 3],
    pub pattern: Pattern,
    /// The power that the sources put in, and that which the far field carries away, in watts.
    pub input_power: f64,
    pub radiated_power: f64,
}

/// A ratio of powers in decibels, down to a floor of -120.
pub fn decibels(ratio: f64) -> f64 {
    10.0 * ratio.max(1e-12).log10()
}
