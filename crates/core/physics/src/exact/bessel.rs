//! Bessel and Hankel functions with their derivatives, and a root finder.

use num_complex::Complex64;

/// A function's value and its derivative.
pub type WithSlope = [f64; 2];

pub fn first_kind(n: i32, x: f64) -> WithSlope {
    [libm::jn(n, x), (libm::jn(n - 1, x) - libm::jn(n + 1, x)) / 2.0]
}

pub fn second_kind(n: i32, x: f64) -> WithSlope {
    [libm::yn(n, x), (libm::yn(n - 1, x) - libm::yn(n + 1, x)) / 2.0]
}

/// The roots of `function` past `start`, in order, by bisection. No two may lie within `step` of
/// each other.
pub fn roots(function: impl Fn(f64) -> f64, start: f64, step: f64) -> impl Iterator<Item = f64> {
    (0..100_000).filter_map(move |k| {
        let mut low = start + step * f64::from(k);
        let mut high = start + step * f64::from(k + 1);
        let sign = function(low).signum();
        (sign * function(high) < 0.0).then(|| {
            for _ in 0..60 {
                let middle = low.midpoint(high);
                *(if function(middle) * sign > 0.0 { &mut low } else { &mut high }) = middle;
            }
            low
        })
    })
}

/// The Hankel function H = J - jY and its derivative, for orders 0, 1, 2 and so on. It is an
/// outgoing wave under exp(j omega t).
pub fn hankel(x: f64) -> impl Iterator<Item = [Complex64; 2]> {
    let first =
        (Complex64::new(libm::j0(x), -libm::y0(x)), Complex64::new(libm::j1(x), -libm::y1(x)));
    // The upward recurrence is stable, as Y dominates.
    (0..).scan(first, move |(value, next), n| {
        let order = f64::from(n);
        let result = [*value, *value * order / x - *next];
        (*value, *next) = (*next, *next * 2.0 * (order + 1.0) / x - *value);
        Some(result)
    })
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn the_hankel_functions_have_their_wronskian_at_every_order() {
        for x in [0.3, 5.0, 60.0] {
            for (n, [value, slope]) in (0..12).zip(hankel(x)) {
                let [j, j_slope] = first_kind(n, x);
                // J Y' - J' Y = 2 / (pi x), and Y is minus the imaginary part.
                let wronskian = j_slope * value.im - j * slope.im;
                assert!((wronskian * PI * x / 2.0 - 1.0).abs() < 1e-10, "order {n} at {x}");
            }
        }
    }
}
