//! Richardson's extrapolation, with an error bar.
//!
//! If a value's error is C h^p, three levels fix C, p and the limit. No error is quite that, so the bar
//! reaches the finest level's value, the limit that a lower order would give, and the limit that the
//! levels before gave.

use curlscope_scene::Result;
use schemars::JsonSchema;
use serde::Serialize;

/// The lowest order that is extrapolated. Halving h at order p leaves an error of 1 / (2^p - 1)
/// times the last change. That is 3.1 at this order, and grows without bound below it.
const MIN_ORDER: f64 = 0.4;
const MAX_ORDER: f64 = 60.0;
/// The error bar allows for a true order as low as this fraction of the lowest that is observed or
/// expected. For example, with order 2 and halved meshes the correction is 1/3 of the last change,
/// and the bar reaches the 0.61 that order 1.4 would give. Without a fourth level the factor is
/// applied twice. It is about the ratio 2/3 by which a hidden right-angled corner lowers order 2.
const ORDER_SAFETY_FACTOR: f64 = 0.7;
/// Convergence is not steady if the earlier order is over this multiple of the latest, plus
/// `ORDER_SCATTER`. A fall from 2 to a corner's 4/3 is a factor of 1.5, and passes; a fall from 2
/// to 1 does not.
const MAX_ORDER_FALL: f64 = 1.6;
/// A margin for the scatter that unstructured meshes give to an order found from three levels.
const ORDER_SCATTER: f64 = 0.3;
/// An order over this multiple of the scheme's own, plus one, comes of errors that cancel. That
/// admits the superconvergence of symmetric meshes: up to order 4 from a scheme of order 2.
const MAX_ORDER_EXCESS: f64 = 1.5;
/// An order within this fraction of the expected one bears theory out, and excuses a first level
/// that is too coarse. The band just holds a corner's 4/3 where 2 is expected.
const AS_EXPECTED: f64 = 0.35;
/// The narrower band in which the order of a noisy value must lie, if no fourth level confirms it.
/// Three noisy values give some order by chance, and the narrower the band, the less often it is
/// the expected one.
const AS_EXPECTED_IF_NOISY: f64 = 0.15;
/// Levels whose sizes differ by less than this, just under a halving, change too little to fix the
/// order well. Without a fourth level, the error bar then reaches the second finest value too.
const MIN_WIDE_RATIO: f64 = 1.9;

#[derive(Debug, Clone, Copy)]
pub struct Sample {
    pub size: f64,
    pub value: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, JsonSchema)]
pub struct Extrapolation {
    pub value: f64,
    /// The half-width of the error bar, which should hold the true value.
    pub uncertainty: f64,
}

/// Why some levels cannot be extrapolated.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NoLimit {
    TooFew,
    /// The value rises and falls.
    Swings,
    /// The changes between levels shrink too slowly, or grow.
    Slow,
    /// The observed order falls from the first of these values to the second.
    Drifts(f64, f64),
    /// The observed order, which is far above any that the scheme can have.
    TooFast(f64),
    /// The observed order, which neither theory nor a fourth level bears out.
    Unconfirmed(f64),
}

/// The p of the C h^p that passes through three samples, if there is a positive one.
pub fn order([a, b, c]: [Sample; 3]) -> Option<f64> {
    let seen = (a.value - b.value) / (b.value - c.value);
    // The ratio of the two changes, which rises with the order.
    let ratio = |p: f64| ((a.size / b.size).powf(p) - 1.0) / (1.0 - (c.size / b.size).powf(p));
    let [mut low, mut high] = [1e-3, MAX_ORDER];
    if !(ratio(low)..ratio(high)).contains(&seen) {
        return None;
    }
    while high - low > 1e-12 {
        let middle = (low + high) / 2.0;
        if ratio(middle) < seen { low = middle } else { high = middle }
    }
    Some(low)
}

/// Richardson's formula: the value at zero size, from two samples and an order.
fn limit(coarse: Sample, fine: Sample, order: f64) -> f64 {
    fine.value + (fine.value - coarse.value) / ((coarse.size / fine.size).powf(order) - 1.0)
}

fn steady_order(samples: [Sample; 3]) -> Result<f64, NoLimit> {
    let [a, b, c] = samples;
    if (a.value - b.value) * (b.value - c.value) <= 0.0 {
        return Err(NoLimit::Swings);
    }
    order(samples).filter(|&order| order >= MIN_ORDER).ok_or(NoLimit::Slow)
}

/// The order of the three levels before the last, unless it is far above the `latest` order.
fn earlier_order(samples: [Sample; 3], latest: f64, best: f64) -> Result<f64, NoLimit> {
    let order = steady_order(samples)?;
    if order.min(best) > MAX_ORDER_FALL * latest + ORDER_SCATTER {
        Err(NoLimit::Drifts(order, latest))
    } else {
        Ok(order)
    }
}

/// The a priori orders and error estimate that an extrapolation is checked against.
#[derive(Debug, Clone, Copy)]
pub struct Theory {
    pub expected: f64,
    /// The highest order that the error could have.
    pub best: f64,
    /// Whether the error depends on chance details of each mesh, as that of a value at a point
    /// does.
    pub is_noisy: bool,
    /// The finest level's a posteriori estimate of the error, if it has one. Errors that cancel are
    /// then no danger.
    pub estimate: Option<f64>,
}

/// Extrapolates samples, given from coarse to fine, to zero size.
pub fn extrapolate(samples: &[Sample], theory: Theory) -> Result<Extrapolation, NoLimit> {
    let Theory { expected, best, is_noisy, estimate } = theory;
    let &[.., a, b, c] = samples else { return Err(NoLimit::TooFew) };
    let order = steady_order([a, b, c])?;
    if order > MAX_ORDER_EXCESS * best + 1.0 && estimate.is_none() {
        return Err(NoLimit::TooFast(order));
    }
    let value = limit(b, c, order.min(best));
    let is_within = |share: f64| (order / expected - 1.0).abs() <= share;
    let is_as_due =
        !is_noisy && (is_within(AS_EXPECTED) || (order > expected && estimate.is_some()));
    let mut lowest = order.min(expected);

    let mut others = vec![c.value];

    let mut is_borne_out = false;
    if let &[.., first, _, _, _] = samples {
        match earlier_order([first, a, b], order, best) {
            Ok(before) => {
                is_borne_out = true;
                lowest = lowest.min(before);
                others.push(limit(a, b, before.min(best)));
            }
            // The first level may just be too coarse, if the rest go as they should.
            Err(NoLimit::Slow | NoLimit::Drifts(..)) if is_as_due => {}
            Err(unsteady) => return Err(unsteady),
        }
    }
    if is_noisy && !is_borne_out && !is_within(AS_EXPECTED_IF_NOISY) {
        return Err(NoLimit::Unconfirmed(order));
    }
    let is_close = b.size < MIN_WIDE_RATIO * c.size;
    if is_noisy || (!is_borne_out && (order > best || is_close)) {
        others.push(b.value);
    }
    let doubt =
        if is_borne_out { ORDER_SAFETY_FACTOR } else { ORDER_SAFETY_FACTOR * ORDER_SAFETY_FACTOR };
    others.push(limit(b, c, doubt * lowest));
    let gaps = others.into_iter().map(|other| (other - value).abs());
    let uncertainty = gaps.chain(estimate).fold(0.0, f64::max);
    Ok(Extrapolation { value, uncertainty })
}

#[cfg(test)]
mod tests {
    use super::*;

    const SECOND_ORDER: Theory =
        Theory { expected: 2.0, best: 2.0, is_noisy: false, estimate: None };

    fn samples(sizes: &[f64], value: impl Fn(f64) -> f64) -> Vec<Sample> {
        sizes.iter().map(|&size| Sample { size, value: value(size) }).collect()
    }

    #[test]
    fn a_power_law_gives_its_order_and_its_limit_from_uneven_sizes() {
        let levels = samples(&[0.3, 0.2, 0.07], |h| 5.0 - 3.0 * h.powf(1.7));
        assert!((order([levels[0], levels[1], levels[2]]).unwrap() - 1.7).abs() < 1e-9);
        assert!((extrapolate(&levels, SECOND_ORDER).unwrap().value - 5.0).abs() < 1e-10);
    }

    #[test]
    fn the_error_bar_holds_the_limit_when_a_slower_term_hides_under_the_leading_one() {
        let levels = samples(&[0.4, 0.2, 0.1, 0.05], |h| 5.0 + h * h + 0.1 * h.powf(4.0 / 3.0));
        let Extrapolation { value, uncertainty } = extrapolate(&levels, SECOND_ORDER).unwrap();
        assert!((value - 5.0).abs() < uncertainty && uncertainty < 0.01, "{value} {uncertainty}");
    }

    #[test]
    fn values_that_do_not_converge_steadily_have_no_limit() {
        let why = |sizes: &[f64], value: fn(f64) -> f64| {
            extrapolate(&samples(sizes, value), SECOND_ORDER).unwrap_err()
        };
        let sizes = [0.4, 0.2, 0.1];
        assert_eq!(why(&sizes[..2], |h| h), NoLimit::TooFew);
        assert_eq!(why(&sizes, |h| (h - 0.2).abs()), NoLimit::Swings);
        assert_eq!(why(&sizes, f64::ln), NoLimit::Slow);
        assert!(matches!(why(&sizes, |h| h.powi(7)), NoLimit::TooFast(_)));
    }
}
