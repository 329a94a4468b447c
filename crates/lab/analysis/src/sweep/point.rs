//! A sweep's band, and its result at one frequency.

use curlscope_model::Reading;
use curlscope_scene::si::{self, Measurand};
use curlscope_scene::{LabError, Result, Unit, refuse, rounded};
use curlscope_simulation::broadband::Response;
use curlscope_solvers::results::{Feeds, ScatteringMatrix};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub const MAX_POINTS: usize = 10_001;

/// What a sweep finds at each frequency, which the scene's sources and walls decide.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(tag = "of", rename_all = "lowercase")]
#[schemars(rename = "SweepKind")]
pub enum Kind {
    /// The S-matrix of so many ports.
    Ports {
        count: usize,
    },
    /// The reflectance and transmittance of a plane wave.
    Power,
    Backscatter,
    /// An antenna's input impedance, and the S-matrix of its voltage sources for 50 ohms.
    Feeds {
        count: usize,
    },
}

/// What becomes of a plane wave.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
pub struct Scattered {
    /// The shares of the power that come back, and that leave by the far end.
    pub reflectance: Option<f64>,
    pub transmittance: Option<f64>,
    /// The scattering width over the wavelength, back towards the source, in decibels.
    pub backscatter: Option<f64>,
}

/// What theory gives at one frequency.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SweepTheory")]
pub struct Exact {
    #[serde(flatten)]
    pub scattered: Scattered,
    /// The magnitude of S11, for a guide that runs straight to an open end.
    pub reflection: Option<f64>,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "SweepPoint")]
pub struct Point {
    pub wavelength: f64,
    /// The frequency in hertz. In a scene with no unit, it is one over the wavelength.
    pub frequency: f64,
    /// The S-matrix: a row for each port that a wave leaves by, and in it [re, im] for each that it
    /// came in by.
    pub s: Option<Vec<Vec<[f64; 2]>>>,
    /// The impedance at an antenna's first driven source, as [re, im] in ohms.
    pub input_impedance: Option<[f64; 2]>,
    #[serde(flatten)]
    pub scattered: Scattered,
    /// The angle of incidence in degrees, at which a lone port's mode meets the open end of its guide.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub angle: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub exact: Option<Exact>,
    /// Why there is no result, if there is none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

impl Kind {
    /// The size of a point's S-matrix, if it has one.
    pub fn ports(self) -> Option<usize> {
        match self {
            Self::Ports { count } | Self::Feeds { count } => Some(count),
            Self::Power | Self::Backscatter => None,
        }
    }

    /// The keys of a point's result.
    pub fn keys(self) -> &'static [&'static str] {
        match self {
            Self::Ports { .. } => &["s"],
            Self::Power => &["reflectance", "transmittance"],
            Self::Backscatter => &["backscatter"],
            Self::Feeds { .. } => &["s", "input_impedance"],
        }
    }
}

impl From<Response> for Scattered {
    fn from(response: Response) -> Self {
        match response {
            Response::Power { reflectance, transmittance } => Self {
                reflectance: Some(reflectance),
                transmittance: Some(transmittance),
                backscatter: None,
            },
            Response::Backscatter(decibels) => {
                Self { backscatter: Some(decibels), ..Self::default() }
            }
        }
    }
}

impl Point {
    fn empty<T>(wavelength: f64, unit: Option<Unit>, reading: &Reading<T>) -> Self {
        let frequency = unit.map_or(1.0 / wavelength, |unit| rounded(unit.hertz(wavelength), 14));
        Self {
            wavelength,
            frequency,
            s: None,
            input_impedance: None,
            scattered: Scattered::default(),
            angle: None,
            exact: None,
            reason: reading.reason().map(String::from),
        }
    }

    /// `guide_end` is the angle at which a lone port's mode meets its guide's end, and any exact reflection.
    pub(super) fn of_ports(
        wavelength: f64,
        unit: Option<Unit>,
        reading: Reading<ScatteringMatrix>,
        guide_end: Option<(f64, Option<f64>)>,
    ) -> Self {
        let empty = Self::empty(wavelength, unit, &reading);
        Self {
            s: reading.value().map(|s| {
                s.row_iter()
                    .map(|row| row.iter().map(|entry| [entry.re, entry.im]).collect())
                    .collect()
            }),
            angle: guide_end.map(|(angle, _)| angle),
            exact: guide_end
                .and_then(|(_, reflection)| reflection)
                .map(|reflection| Exact { reflection: Some(reflection), ..Exact::default() }),
            ..empty
        }
    }

    pub(super) fn of_feeds(wavelength: f64, unit: Option<Unit>, reading: Reading<Feeds>) -> Self {
        let empty = Self::empty(wavelength, unit, &reading);
        let Some(Feeds { impedances, scattering }) = reading.value() else { return empty };
        Self {
            input_impedance: impedances.into_iter().flatten().next().map(|z| [z.re, z.im]),
            ..Self::of_ports(wavelength, unit, Reading::Ready { value: scattering }, None)
        }
    }

    pub(super) fn of_plane_wave(
        wavelength: f64,
        unit: Option<Unit>,
        reading: Reading<Response>,
        exact: Option<Response>,
    ) -> Self {
        let empty = Self::empty(wavelength, unit, &reading);
        Self {
            scattered: reading.value().map(Scattered::from).unwrap_or_default(),
            exact: exact.map(|exact| Exact { scattered: exact.into(), reflection: None }),
            ..empty
        }
    }

    /// The point as the command line prints it, with only its own kind's keys. Those are null if it has no result.
    pub fn to_json(&self, kind: Kind) -> Value {
        let mut point = json!(self);
        if let Some(exact) = point.get_mut("exact").and_then(Value::as_object_mut) {
            exact.retain(|_, value| !value.is_null());
        }
        if let Some(entries) = point.as_object_mut() {
            entries.retain(|key, value| !value.is_null() || kind.keys().contains(&key.as_str()));
        }
        point
    }
}

/// Wavelengths at even steps of frequency. Each end is a frequency with its unit, or a wavelength.
pub fn band(ends: [&str; 2], points: usize, unit: Option<Unit>) -> Result<Vec<f64>> {
    let read = |name: &str, text: &str| {
        si::wavelength(text, &[Measurand::Frequency, Measurand::Length], unit)
            .map_err(|error| LabError { key: name.into(), ..error })
    };
    let [first, last] = [read("from", ends[0])?, read("to", ends[1])?];
    if !(1..=MAX_POINTS).contains(&points) {
        return refuse("points", format!("expected from 1 to {MAX_POINTS}, found {points}"));
    } else if (points == 1) != (first == last) {
        return refuse(
            "points",
            "expected one point if the two ends are the same, and more if they are not",
        );
    }
    let wavelength = |k: usize| match k {
        0 => first,
        _ if k + 1 == points => last,
        _ => 1.0 / (1.0 / first + (1.0 / last - 1.0 / first) * k as f64 / (points - 1) as f64),
    };
    Ok((0..points).map(wavelength).collect())
}
