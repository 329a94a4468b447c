//! Points at which to integrate a formula that may have narrow features anywhere.

use std::collections::BinaryHeap;

use curlscope_model::geometry::low_discrepancy_point;
use nalgebra::Vector3;

/// How many times a box is halved. A feature a millionth of the domain wide takes 20 halvings along
/// each axis, so this finds several.
const SPLITS: usize = 400;
/// The points that are shared among the parts in proportion to their measure.
const EVEN_POINTS: f64 = 1500.0;
/// A cut counts as this much worse for each time that its side has been halved, which only breaks
/// ties.
const LONG_SIDE_BIAS: f64 = 0.01;
/// A part under this fraction of the box is not halved again, as its corners are within a few
/// hundred roundings of each other.
const MIN_PART_FRACTION: f64 = 1e-13;

#[derive(Clone, Copy)]
pub struct Sample {
    pub at: Vector3<f64>,
    pub weight: f64,
}

/// Cuts a box up, always halving the part in which the formula could hide most, and puts a few
/// points in every part. `range` bounds the formula over a part. Sides of no length are left alone.
pub fn samples(
    bounds: [Vector3<f64>; 2],
    range: impl Fn([Vector3<f64>; 2]) -> [f64; 2],
) -> Vec<Sample> {
    let whole = bounds[1] - bounds[0];
    let axes: Vec<_> = (0..3).filter(|&axis| whole[axis] > 0.0).collect();
    let share = |[min, max]: [Vector3<f64>; 2]| {
        axes.iter().map(|&axis| (max - min)[axis] / whole[axis]).product::<f64>()
    };
    let doubt = |part: [Vector3<f64>; 2]| {
        let [low, high] = range(part);
        if high > low { (high - low).min(1e100) * share(part) } else { 0.0 }
    };

    let mut parts = vec![bounds];
    // The bits of a positive number sort as the number does.
    let mut queue = BinaryHeap::from([(doubt(bounds).to_bits(), 0)]);
    for _ in 0..SPLITS {
        let Some((_, k)) = queue.pop().filter(|&(bits, _)| bits > 0) else { break };
        let [min, max] = parts[k];
        let halves = |&axis: &usize| {
            let mut lower = [min, max];
            let mut upper = [min, max];
            lower[1][axis] = min[axis].midpoint(max[axis]);
            upper[0][axis] = lower[1][axis];
            let doubts = [doubt(lower), doubt(upper)];
            // Between cuts that help about equally, that across the longer side is best.
            let cost = (doubts[0] + doubts[1])
                * (1.0 - LONG_SIDE_BIAS * ((max - min)[axis] / whole[axis]).log2());
            (cost, [lower, upper], doubts)
        };
        let Some((_, [lower, upper], doubts)) =
            axes.iter().map(halves).min_by(|a, b| a.0.total_cmp(&b.0))
        else {
            break;
        };
        parts[k] = lower;
        parts.push(upper);
        for (k, doubt) in [k, parts.len() - 1].into_iter().zip(doubts) {
            let is_divisible = axes
                .iter()
                .all(|&axis| (parts[k][1] - parts[k][0])[axis] > MIN_PART_FRACTION * whole[axis]);
            queue.extend(is_divisible.then_some((doubt.to_bits(), k)));
        }
    }

    let mut samples = Vec::new();
    for [min, max] in parts {
        let count = (EVEN_POINTS * share([min, max])).ceil().max(3.0);
        for _ in 0..count as usize {
            let at = min + (max - min).component_mul(&low_discrepancy_point(samples.len()));
            samples.push(Sample { at, weight: share([min, max]) / count });
        }
    }
    samples
}
