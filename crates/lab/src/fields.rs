//! A field as a method holds it, and formulas sampled at the same places.

use curlscope_physics::{Component, Field, Sampled};
use curlscope_scene::{Result, brief, refuse};
use nalgebra::{Vector2, Vector3};
use schemars::JsonSchema;
use serde::Serialize;

use crate::domain::{Domain, Location};

#[derive(Debug, Clone, PartialEq)]
pub struct Values {
    pub component: Component,
    pub location: Location,
    pub values: Vec<f64>,
}

/// In two dimensions the scalar field comes first, then the in-plane pair.
#[derive(Debug, Clone, PartialEq)]
pub struct Fields(pub Vec<Values>);

impl Fields {
    pub fn plane(
        [x, y, scalar]: [Component; 3],
        location: Location,
        values: Vec<f64>,
        in_plane: impl Iterator<Item = Vector2<f64>>,
    ) -> Self {
        let (xs, ys) = in_plane.map(|v| (v.x, v.y)).unzip();
        let in_cells = |component, values| Values { component, location: Location::Cells, values };
        Self(vec![Values { component: scalar, location, values }, in_cells(x, xs), in_cells(y, ys)])
    }

    /// From each cell's components, end to end.
    pub fn in_cells(components: &[Component], values: &[f64]) -> Self {
        let one = |(k, &component)| {
            let values = values.iter().skip(k).step_by(components.len()).copied().collect();
            Values { component, location: Location::Cells, values }
        };
        Self(components.iter().enumerate().map(one).collect())
    }

    pub fn get(&self, component: Component) -> Option<&Values> {
        self.0.iter().find(|values| values.component == component)
    }

    /// Ez in three dimensions.
    pub fn scalar(&self) -> &Values {
        self.get(Component::Ez).unwrap_or(&self.0[0])
    }

    /// E or H in one cell, from the components that are held in cells.
    pub fn vector(&self, is_electric: bool, cell: usize) -> Vector3<f64> {
        let held = |k: usize| self.get(Component::MAXWELL[k + if is_electric { 0 } else { 3 }]);
        Vector3::from([0, 1, 2].map(|k| {
            held(k).filter(|v| v.location == Location::Cells).map_or(0.0, |v| v.values[cell])
        }))
    }

    /// (epsilon E² + mu H²) / 2 in each cell.
    pub fn energy_density(&self, domain: &Domain) -> Vec<f64> {
        let mut density = vec![0.0; domain.cells.count()];
        for field in self.0.iter().filter(|field| field.component != Component::U) {
            let values = domain.moved(&field.values, field.location, Location::Cells);
            for ((density, value), material) in
                density.iter_mut().zip(values).zip(&domain.materials)
            {
                *density += field.component.weight(material) * value * value / 2.0;
            }
        }
        density
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct Errors {
    /// In the energy norm.
    pub l2: f64,
    /// As a share of the exact solution's norm, unless that is zero.
    pub relative: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub h1: Option<f64>,
}

impl Errors {
    pub fn from_squares(error: f64, exact: f64) -> Self {
        Self { l2: error.sqrt(), relative: (exact > 0.0).then(|| (error / exact).sqrt()), h1: None }
    }
}

struct Part {
    sampled: Sampled,
    /// Those of the energy norm; zero where the formula does not hold.
    weights: Vec<f64>,
}

/// A formula field, sampled where some [`Fields`] are held.
pub struct Reference(Vec<Part>);

impl Reference {
    /// It is taken to hold outside the matched layer, and where `holds` says.
    pub fn new(
        field: &Field,
        like: &[Values],
        domain: &Domain,
        holds: Option<&dyn Fn(Vector3<f64>) -> bool>,
    ) -> Self {
        let counts: Vec<_> = (0..domain.cells.count())
            .map(|cell| domain.cells.centre(cell))
            .map(|p| f64::from(!domain.in_layer(p) && holds.is_none_or(|holds| holds(p))))
            .collect();
        let part = |values: &Values| Part {
            sampled: field.sample_one(values.component, &domain.places(values.location)),
            weights: domain.weights(values.location, |cell| {
                counts[cell] * values.component.weight(&domain.materials[cell])
            }),
        };
        Self(like.iter().map(part).collect())
    }

    /// Adds `factor` times the formulas to the fields, everywhere.
    pub fn add_to(&mut self, fields: &mut Fields, factor: f64, t: f64) {
        for (Part { sampled, .. }, field) in self.0.iter_mut().zip(&mut fields.0) {
            sampled.for_each(t, |k, value| field.values[k] += factor * value);
        }
    }

    /// One component less its formula; zero where that does not hold.
    pub fn difference(&mut self, fields: &Fields, part: usize, t: f64) -> Vec<f64> {
        let (Part { sampled, weights }, mut values) =
            (&mut self.0[part], fields.0[part].values.clone());
        sampled.for_each(t, |k, exact| {
            values[k] = if weights[k] > 0.0 { values[k] - exact } else { 0.0 }
        });
        values
    }

    pub fn errors(&mut self, fields: &Fields, t: f64) -> Errors {
        let (mut error, mut norm) = (0.0, 0.0);
        for (Part { sampled, weights }, field) in self.0.iter_mut().zip(&fields.0) {
            sampled.for_each(t, |k, exact| {
                if weights[k] > 0.0 {
                    error += weights[k] * (field.values[k] - exact).powi(2);
                    norm += weights[k] * exact * exact;
                }
            });
        }
        Errors::from_squares(error, norm)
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
