//! The field along a line, beside the exact solution.

use curlscope_model::fields::EvaluationPoint;
use curlscope_physics::Component;
use nalgebra::Vector3;
use schemars::JsonSchema;
use serde::Serialize;

use crate::Simulation;

const POINTS: u32 = 300;

/// The field along a line. Values are null where the line leaves the domain, or the exact solution
/// does not hold.
#[derive(Debug, Clone, Serialize, JsonSchema)]
pub struct LineCut {
    pub component: Component,
    pub distances: Vec<f64>,
    pub values: Vec<Option<f64>>,
    pub exact: Vec<Option<f64>>,
}

/// Samples the component on show, or else the scalar field, between two points.
pub fn line_cut(simulation: &mut Simulation, [from, to]: [Vector3<f64>; 2]) -> LineCut {
    let fields = simulation.fields();
    let field = fields.shown(simulation.scene().view.show);
    let places: Vec<_> =
        (0..=POINTS).map(|k| from.lerp(&to, f64::from(k) / f64::from(POINTS))).collect();
    let value = |&p: &Vector3<f64>| {
        Some(field.map.at(simulation.domain(), &EvaluationPoint::find(simulation.domain(), p)?))
    };
    let values: Vec<_> = places.iter().map(value).collect();
    let exact = simulation.problem().exact.as_ref().filter(|_| {
        simulation.is_time_domain()
            || simulation.is_frequency_domain()
            || field.component == Component::U
    });
    let exact = exact.map_or(Vec::new(), |exact| {
        let holds = |k: usize| {
            values[k].is_some()
                && !simulation.domain().in_pml(places[k])
                && exact.holds.as_ref().is_none_or(|f| f(places[k]))
        };
        let sampled = exact.field.sample_one(field.component, &places).values(simulation.time());
        sampled.into_iter().enumerate().map(|(k, value)| holds(k).then_some(value)).collect()
    });
    LineCut {
        component: field.component,
        distances: places.iter().map(|p| (p - from).norm()).collect(),
        values,
        exact,
    }
}
