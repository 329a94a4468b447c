//! Formulas sampled where a field is held, and the field's distance from them.

use curlscope_physics::{Component, Field, Sampled};
use curlscope_scene::{Result, brief, refuse};
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ComponentField, Fields, GridFunction};
use crate::domain::{Domain, Location};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Errors {
    /// The error in the energy norm.
    pub l2: f64,
    /// The error over the exact solution's norm, unless that is zero.
    pub relative: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h1: Option<f64>,
}

impl Errors {
    pub fn from_squares(error: f64, exact: f64) -> Self {
        Self { l2: error.sqrt(), relative: (exact > 0.0).then(|| (error / exact).sqrt()), h1: None }
    }
}

struct SampledPart {
    component: Component,
    sampled: Sampled,
    /// The weights of the energy norm. They are zero where the formula does not hold.
    weights: Vec<f64>,
}

/// A formula field, sampled where some [`Fields`] are held.
pub struct ReferenceField(Vec<SampledPart>);

impl ReferenceField {
    /// Samples a field that is taken to hold outside the PML, and where `holds` says.
    pub fn new(
        field: &Field,
        like: &[ComponentField],
        domain: &Domain,
        holds: Option<&dyn Fn(Vector3<f64>) -> bool>,
    ) -> Self {
        let counts =
            |p: Vector3<f64>| f64::from(!domain.in_pml(p) && holds.is_none_or(|holds| holds(p)));
        let in_cells: Vec<_> = domain.cells.centres().into_iter().map(counts).collect();
        let sample = |ComponentField { component, map }: &ComponentField| {
            let places = domain.places(map.location);
            let mut weights = domain.weights(map.location, |cell| {
                in_cells[cell] * component.weight(&domain.materials[cell])
            });
            // A cell is left out whole if the formula fails at any of its points.
            if map.location == Location::Points {
                let count = domain.points_per_cell();
                for (weights, places) in weights.chunks_mut(count).zip(places.chunks(count)) {
                    if places.iter().any(|&p| counts(p) == 0.0) {
                        weights.fill(0.0);
                    }
                }
            }
            SampledPart {
                component: *component,
                sampled: field.sample_one(*component, &places),
                weights,
            }
        };
        Self(like.iter().map(sample).collect())
    }

    /// Adds `factor` times the formulas to the fields, everywhere.
    pub fn add_to(&mut self, fields: &mut Fields, factor: f64, t: f64) {
        for (formula, part) in self.0.iter_mut().zip(fields.parts_mut()) {
            formula.sampled.for_each(t, |k, value| part.map.values[k] += factor * value);
        }
    }

    /// One component less its formula; zero where that does not hold.
    pub fn difference(&mut self, part: &ComponentField, t: f64) -> Option<GridFunction> {
        let SampledPart { sampled, weights, .. } =
            self.0.iter_mut().find(|formula| formula.component == part.component)?;
        let mut map = part.map.clone();
        sampled.for_each(t, |k, exact| {
            map.values[k] = if weights[k] > 0.0 { map.values[k] - exact } else { 0.0 }
        });
        Some(map)
    }

    pub fn errors(&mut self, fields: &Fields, t: f64) -> Errors {
        let [error, norm] = self.squares(fields, t);
        Errors::from_squares(error, norm)
    }

    /// The squared norm of the error, and that of the reference itself.
    pub fn squares(&mut self, fields: &Fields, t: f64) -> [f64; 2] {
        let mut error = 0.0;
        let mut norm = 0.0;
        for (SampledPart { sampled, weights, .. }, part) in self.0.iter_mut().zip(fields.parts()) {
            sampled.for_each(t, |k, exact| {
                if weights[k] > 0.0 {
                    error += weights[k] * (part.map.values[k] - exact).powi(2);
                    norm += weights[k] * exact * exact;
                }
            });
        }
        [error, norm]
    }
}

/// Refuses a formula that gave a value too large to square, or no number at all.
pub fn check_finite(
    key: &str,
    values: &[f64],
    place: impl Fn(usize) -> Vector3<f64>,
    t: f64,
) -> Result<()> {
    let Some(k) = values.iter().position(|value| value.is_nan() || value.abs() > 1e100) else {
        return Ok(());
    };
    let [x, y, z] = place(k).map(brief).into();
    let z = if z == "0" { String::new() } else { format!(", z = {z}") };
    refuse(
        key,
        format!(
            "the formula gives {}, not a finite number of usable size, at x = {x}, y = {y}{z}, t = {}",
            brief(values[k]),
            brief(t)
        ),
    )
}
