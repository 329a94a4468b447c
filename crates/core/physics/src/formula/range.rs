//! Interval arithmetic: the range of a formula over a whole box.
//!
//! Sampling can step right over a narrow peak; a range cannot. Each step's range comes from its
//! values at the ends of its operands' ranges, at zero, and at a few points between. That is exact
//! for sums, products, powers and any function that turns only at zero, and a guide for the rest.

use nalgebra::Vector3;

use super::{Formula, Operator, Step};

type Range = [f64; 2];

impl Formula {
    /// About the least and the greatest value between two corners and two times.
    pub fn range(&self, [min, max]: [Vector3<f64>; 2], times: Range) -> Range {
        let mut ranges: Vec<Range> = Vec::with_capacity(self.0.len());
        for step in &self.0 {
            ranges.push(match *step {
                Step::Number(value) => [value; 2],
                Step::Time => times,
                Step::Place(ref function) => {
                    let corner = |k: u32| {
                        Vector3::from_fn(
                            |axis, _| if k >> axis & 1 == 1 { max[axis] } else { min[axis] },
                        )
                    };
                    let corners = (0..if min.z == max.z { 4 } else { 8 }).map(corner);
                    hull(corners.chain([Vector3::zeros().sup(&min).inf(&max)]).map(|p| function(p)))
                }
                Step::Unary(function, a) => {
                    // Uneven shares, so that a periodic function is not met at one phase alone.
                    let between = [0.137, 0.382, 0.618, 0.851]
                        .map(|s| ranges[a][0] + s * (ranges[a][1] - ranges[a][0]));
                    hull(marks(ranges[a]).into_iter().chain(between).map(function))
                }
                Step::Binary(Operator::Add, a, b) => {
                    [0, 1].map(|end| ranges[a][end] + ranges[b][end])
                }
                Step::Binary(operator, a, b) => {
                    let pairs =
                        marks(ranges[a]).into_iter().flat_map(|x| marks(ranges[b]).map(|y| (x, y)));
                    hull(pairs.map(|(x, y)| operator.apply(x, y)))
                }
            });
        }
        ranges[ranges.len() - 1]
    }
}

/// The ends of a range, and its point nearest to zero.
fn marks([low, high]: Range) -> [f64; 3] {
    [low, high, 0f64.max(low).min(high)]
}

/// The least and greatest of some values, leaving out NaNs.
fn hull(values: impl Iterator<Item = f64>) -> Range {
    values.fold([f64::NAN; 2], |[low, high], value| [low.min(value), high.max(value)])
}
