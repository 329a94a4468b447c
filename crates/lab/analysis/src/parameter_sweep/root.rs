//! A root of a function that is costly to evaluate, and a little noisy, as each value has its own mesh.
//!
//! This is the Illinois variant of false position: Dowell and Jarratt, *BIT* 11 (1971). It keeps the root
//! bracketed, so noise cannot lead it astray.

/// The search ends once the bracket is this share of what it was.
const MIN_BRACKET: f64 = 1e-5;
const MAX_EVALUATIONS: usize = 30;

/// A place, and the function's value there.
pub type Evaluation = (f64, f64);

/// Closes a bracket, whose ends' values differ in sign, until the value at one is within `tolerance` of
/// zero. Returns the last bracket, with the end that is nearer to zero first.
pub fn close_in<E>(
    bracket: [Evaluation; 2],
    tolerance: f64,
    function: &mut dyn FnMut(f64) -> Result<f64, E>,
) -> Result<[Evaluation; 2], E> {
    let [mut kept, mut latest] = bracket;
    let least_width = MIN_BRACKET * (latest.0 - kept.0).abs();
    // Halving the weight of an end that is kept again and again draws the next trial towards it.
    let mut weight = kept.1;
    for _ in 0..MAX_EVALUATIONS {
        if kept.1.abs().min(latest.1.abs()) <= tolerance || (latest.0 - kept.0).abs() <= least_width
        {
            break;
        }
        let trial = latest.0 - latest.1 * (latest.0 - kept.0) / (latest.1 - weight);
        let value = function(trial)?;
        if (value > 0.0) == (latest.1 > 0.0) {
            weight /= 2.0;
        } else {
            (kept, weight) = (latest, latest.1);
        }
        latest = (trial, value);
    }
    Ok(if kept.1.abs() < latest.1.abs() { [kept, latest] } else { [latest, kept] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_root_is_found_in_few_steps_where_plain_false_position_would_stall() {
        let mut count = 0;
        let mut function = |x: f64| {
            count += 1;
            Ok::<_, ()>(x.powi(6) - 0.2)
        };
        let [(root, _), _] = close_in([(0.0, -0.2), (1.3, 4.626809)], 1e-9, &mut function).unwrap();
        assert!(
            (root - 0.2f64.powf(1.0 / 6.0)).abs() < 1.3 * MIN_BRACKET && count < 16,
            "{root} in {count}"
        );
    }
}
