//! Sources as a scene writes them.

use curlscope_physics::{Envelope, Signal};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::expression::Expression;
use crate::shape::{Point, ShapeSpec};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    X,
    Y,
    #[default]
    Z,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
pub enum Source {
    /// Any current density.
    Current {
        #[serde(skip_serializing_if = "Option::is_none")]
        jx: Option<Expression>,
        #[serde(skip_serializing_if = "Option::is_none")]
        jy: Option<Expression>,
        #[serde(skip_serializing_if = "Option::is_none")]
        jz: Option<Expression>,
    },
    /// A current at a point. In 1D and 2D it is magnetic if the polarisation has no E along `axis`.
    Point {
        at: Point,
        #[serde(default)]
        axis: Axis,
        #[serde(flatten)]
        signal: SignalSpec,
    },
    PlaneWave {
        /// The direction of travel, in degrees from the x axis.
        #[serde(default)]
        angle: f64,
        /// The rectangle or interval in which FDTD holds the total field. Outside it is the scattered field.
        #[serde(skip_serializing_if = "Option::is_none")]
        total_field: Option<ShapeSpec>,
        #[serde(flatten)]
        signal: SignalSpec,
    },
    /// A port across a guide, facing to the right of the line from `from` to `to`.
    GuideMode {
        from: [f64; 2],
        to: [f64; 2],
        /// Half-waves across the guide.
        #[serde(default = "first")]
        #[schemars(range(max = 50))]
        mode: u32,
        #[serde(flatten)]
        signal: SignalSpec,
    },
    /// A voltage across a gap in a wire, at the nearest place on one. Its amplitude is in volts.
    Voltage {
        at: [f64; 3],
        /// The gap's width along the wire; a fiftieth of the wavelength by default.
        #[serde(skip_serializing_if = "Option::is_none")]
        #[schemars(extend("exclusiveMinimum" = 0))]
        gap: Option<f64>,
        #[serde(flatten)]
        signal: SignalSpec,
    },
}

fn first() -> u32 {
    1
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SignalSpec {
    /// The wavelength in vacuum.
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub wavelength: f64,
    #[serde(default = "one")]
    pub amplitude: f64,
    /// The phase, in degrees.
    #[serde(default)]
    pub phase: f64,
    /// The length of a pulse, in periods. Without it the source is continuous.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub pulse: Option<f64>,
    /// The periods that a continuous source takes to start; 3 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(extend("exclusiveMinimum" = 0))]
    pub ramp: Option<f64>,
    /// Whether the source is taken to have always been on, as at one frequency. This is no part of
    /// the format.
    #[serde(skip)]
    pub is_steady: bool,
}

impl SignalSpec {
    /// A continuous wave of unit amplitude, with the default ramp.
    pub fn continuous(wavelength: f64) -> Self {
        Self { wavelength, amplitude: 1.0, phase: 0.0, pulse: None, ramp: None, is_steady: false }
    }
}

impl Source {
    pub fn signal(&self) -> Option<Signal> {
        let (Self::Point { signal, .. }
        | Self::PlaneWave { signal, .. }
        | Self::GuideMode { signal, .. }
        | Self::Voltage { signal, .. }) = self
        else {
            return None;
        };
        Some(Signal {
            wavelength: signal.wavelength,
            amplitude: signal.amplitude,
            phase: signal.phase.to_radians(),
            envelope: match signal.pulse {
                _ if signal.is_steady => Envelope::Steady,
                Some(periods) => Envelope::Pulse(periods),
                None => Envelope::Ramp(signal.ramp.unwrap_or(3.0)),
            },
        })
    }

    pub fn signal_mut(&mut self) -> Option<&mut SignalSpec> {
        match self {
            Self::Point { signal, .. }
            | Self::PlaneWave { signal, .. }
            | Self::GuideMode { signal, .. }
            | Self::Voltage { signal, .. } => Some(signal),
            Self::Current { .. } => None,
        }
    }

    /// Whether the source is a port that launches nothing, and only measures.
    pub fn is_passive_port(&self) -> bool {
        matches!(self, Self::GuideMode { signal, .. } if signal.amplitude == 0.0)
    }
}

fn one() -> f64 {
    1.0
}
