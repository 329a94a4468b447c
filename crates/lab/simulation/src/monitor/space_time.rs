//! The past of a field in one dimension, for an x-t diagram.

use std::collections::VecDeque;

use curlscope_model::domain::Domain;
use curlscope_model::fields::{EvaluationPoint, Fields};
use curlscope_physics::Component;

/// The diagram's size. Once it is full, each new row takes the place of the oldest.
const COLUMNS: usize = 600;
const ROWS: usize = 400;
/// The fewest rows in a period of a source, so that its wave is not aliased.
const ROWS_IN_PERIOD: f64 = 8.0;

#[derive(Clone)]
pub struct SpaceTime {
    /// The steps between rows, and that time.
    pub(crate) stride: u64,
    pub interval: f64,
    /// The time that the diagram spans: the run's, unless its rows would then be too far apart.
    pub span: f64,
    /// The time of the newest row.
    pub last: f64,
    points: Vec<EvaluationPoint>,
    /// For each component, its rows from the oldest.
    rows: Vec<(Component, VecDeque<Vec<f32>>)>,
}

impl SpaceTime {
    /// A diagram whose one row is the field at time 0.
    pub fn starting(domain: &Domain, fields: &Fields, dt: f64, end_time: f64, period: f64) -> Self {
        let [min, max] = domain.cells.bounds();
        let point = |column: usize| {
            let at = min.lerp(&max, (column as f64 + 0.5) / COLUMNS as f64);
            EvaluationPoint::new(domain.nearest(at), at)
        };
        let stride = (end_time / dt / ROWS as f64)
            .ceil()
            .min((period / ROWS_IN_PERIOD / dt).floor())
            .max(1.0);
        let mut diagram = Self {
            stride: stride as u64,
            interval: stride * dt,
            span: end_time.min(ROWS as f64 * stride * dt),
            last: 0.0,
            points: (0..COLUMNS).map(point).collect(),
            rows: fields.parts().iter().map(|part| (part.component, VecDeque::new())).collect(),
        };
        diagram.record(domain, fields, 0.0);
        diagram
    }

    pub fn record(&mut self, domain: &Domain, fields: &Fields, t: f64) {
        self.last = t;
        let most = (self.span / self.interval).ceil() as usize + 1;
        for ((_, rows), part) in self.rows.iter_mut().zip(fields.parts()) {
            rows.drain(..usize::from(rows.len() == most));
            rows.push_back(
                self.points.iter().map(|point| part.map.as_drawn(domain, point) as f32).collect(),
            );
        }
    }

    /// A component's rows end to end, from the oldest, each across the whole mesh.
    pub fn values(&self, component: Component) -> Vec<f32> {
        let rows =
            self.rows.iter().filter(|(known, _)| *known == component).flat_map(|(_, rows)| rows);
        rows.flatten().copied().collect()
    }

    pub fn columns(&self) -> usize {
        self.points.len()
    }
}
