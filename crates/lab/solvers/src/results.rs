//! The results that solvers give besides their fields.

use nalgebra::DMatrix;
use num_complex::Complex64;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Over epsilon 0, for unit length.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Capacitance {
    pub value: f64,
    /// Roughly how far out the mesh leaves it.
    pub uncertainty: f64,
}

/// Two conductors, as a transmission line.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
#[schemars(rename = "TransmissionLine")]
pub struct Line {
    /// In ohms.
    pub impedance: f64,
    pub effective_epsilon: f64,
    /// Roughly the share by which the mesh leaves each out.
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
    /// Its error. Where that is not known, the share (k h)² / 24 that dispersion typically takes, or from
    /// degree 2 its distance from the value at the degree below.
    pub uncertainty: f64,
    /// Whether the exact values are known here, and none of them answers to this one.
    pub unmatched: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize, JsonSchema)]
pub struct Spectrum {
    pub resonances: Vec<Resonance>,
    /// The modes of zero frequency, which are left out.
    pub zeros: usize,
}

/// In the H1 seminorm weighted by the material, as shares of the field's own.
#[derive(Debug, Clone)]
pub struct Estimate {
    pub whole: f64,
    /// Their squares add up to that of the whole.
    pub in_cells: Vec<f64>,
    /// Below this, round-off hides any gain.
    pub floor: f64,
}

/// A row for each port that a wave leaves by, and a column for each that it came in by.
pub type ScatteringMatrix = DMatrix<Complex64>;
