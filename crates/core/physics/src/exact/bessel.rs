//! Bessel and Hankel functions with their derivatives, and a root finder.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2};

use num_complex::Complex64;

/// The Euler-Mascheroni constant.
pub const EULER_GAMMA: f64 = 0.577_215_664_901_532_9;
/// The power series is used up to this |z|, where cancellation costs it three digits.
const MAX_SERIES_ARGUMENT: f64 = 4.0;
const SERIES_TERMS: u32 = 20;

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

/// H0(z) exp(jz) and H1(z) exp(jz), for Hankel functions of the second kind. The argument is that
/// of a passive medium: Re z >= 0 and Im z <= 0. The factor keeps them from underflowing in a metal.
pub fn scaled_hankel(z: Complex64) -> [Complex64; 2] {
    // The modified Bessel functions give H0(z) = (2j / pi) K0(jz) and H1(z) = -(2 / pi) K1(jz).
    let w = Complex64::I * z;
    let [k0, k1] = if z.norm() <= MAX_SERIES_ARGUMENT { k_by_series(w) } else { k_by_fraction(w) };
    [Complex64::I * FRAC_2_PI * k0, -FRAC_2_PI * k1]
}

/// K0(w) exp(w) and K1(w) exp(w), from K0 = sum (w/2)^2m / m!² (1 + ... + 1/m - ln(w/2) - gamma)
/// and K1 = -K0'.
fn k_by_series(w: Complex64) -> [Complex64; 2] {
    let mut power = Complex64::ONE;
    let mut bracket = -(w / 2.0).ln() - EULER_GAMMA;
    let mut sums = [Complex64::ZERO; 2];
    for m in (0..SERIES_TERMS).map(f64::from) {
        sums[0] += power * bracket;
        sums[1] += power * (1.0 - 2.0 * m * bracket);
        power *= w * w / (4.0 * (m + 1.0) * (m + 1.0));
        bracket += 1.0 / (m + 1.0);
    }
    [sums[0] * w.exp(), sums[1] * w.exp() / w]
}

/// K0(w) exp(w) and K1(w) exp(w), by Temme's continued fraction for the ratios of the confluent
/// hypergeometric functions U(n + 1/2, 1, 2w).
fn k_by_fraction(w: Complex64) -> [Complex64; 2] {
    // Term n is about exp(-2 sqrt(n |w|)), which is at round-off when n |w| = 330.
    let count = (330.0 / w.norm()) as u32 + 6;
    let (mut ratio, mut sum) = (Complex64::ZERO, Complex64::ONE);
    for n in (1..=count).rev().map(f64::from) {
        ratio = (2.0 * (n + w) - (n + 0.5) * (n + 0.5) * ratio).inv();
        sum = 1.0 + (n - 0.5) * (n - 0.5) / n * ratio * sum;
    }
    let k0 = (FRAC_PI_2 / w).sqrt() / sum;
    [k0, k0 * (w + 0.5 - ratio / 4.0) / w]
}

/// Jn(z) exp(-jz) and Jn'(z) exp(-jz), for the orders below `count`. The argument is as for
/// [`scaled_hankel`], and the factor keeps them from overflowing in a metal.
pub fn scaled_first_kind(count: usize, z: Complex64) -> Vec<[Complex64; 2]> {
    // The downward recurrence for J(n+1) / Jn forgets its starting value soon below n = |z|. With
    // loss it forgets sooner, as exp(-n² |Im z| / |z|²).
    let size = z.norm();
    let margin = (size + 8.0 * size.cbrt()).min(size * (40.0 / z.im.abs()).sqrt());
    let mut ratios = vec![Complex64::ZERO; count];
    let mut ratio = Complex64::ZERO;
    for n in (0..count + margin as usize + 16).rev() {
        // At a zero of Jn the denominator may round to nothing.
        let denominator = 2.0 * (n + 1) as f64 - z * ratio;
        ratio = z / if denominator == Complex64::ZERO { f64::EPSILON.into() } else { denominator };
        if n < count {
            ratios[n] = ratio;
        }
    }
    // The Wronskian J1 H0 - J0 H1 = -2j / (pi z) gives J0.
    let [h0, h1] = scaled_hankel(z);
    let mut value = Complex64::I * FRAC_2_PI / (z * (h1 - ratio * h0));
    let with_slope = |(n, ratio): (usize, Complex64)| {
        let result = [value, value * (n as f64 / z - ratio)];
        value *= ratio;
        result
    };
    ratios.into_iter().enumerate().map(with_slope).collect()
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn complex_arguments_agree_with_real_ones_on_the_real_axis() {
        for x in [1e-6, 0.3, 2.404_825_557_695_773, 3.99, 4.01, 17.0, 300.0] {
            let phase = Complex64::cis(x);
            let [h0, slope] = hankel(x).next().unwrap();
            for (scaled, exact) in scaled_hankel(x.into()).into_iter().zip([h0, -slope]) {
                assert!((scaled / phase / exact - 1.0).norm() < 1e-13, "H at {x}");
            }
            for (n, scaled) in (0..).zip(scaled_first_kind(30, x.into())) {
                for (scaled, exact) in scaled.into_iter().zip(first_kind(n, x)) {
                    assert!((scaled * phase - exact).norm() < 1e-13, "J{n} at {x}");
                }
            }
        }
    }

    #[test]
    fn the_kelvin_functions_have_their_tabulated_values() {
        // J0(z) = ber x + j bei x and H0(z) = (2j / pi) (ker x + j kei x), at z = x exp(-j pi / 4).
        let table = [
            (1.0, [0.984_381_781, 0.249_566_040, 0.286_706_208, -0.494_994_636]),
            (5.0, [-6.230_082_479, 0.116_034_382, -0.011_511_727, 0.011_187_587]),
        ];
        for (x, [ber, bei, ker, kei]) in table {
            let z = Complex64::from_polar(x, -PI / 4.0);
            let factor = (Complex64::I * z).exp();
            let j0 = scaled_first_kind(1, z)[0][0] * factor;
            let k0 = scaled_hankel(z)[0] / factor / (Complex64::I * FRAC_2_PI);
            assert!((j0 - Complex64::new(ber, bei)).norm() < 2e-9, "{j0}");
            assert!((k0 - Complex64::new(ker, kei)).norm() < 2e-9, "{k0}");
        }
    }

    #[test]
    fn in_a_metal_j0_has_its_asymptotic_form() {
        let z = Complex64::from_polar(1e6, -PI / 4.0);
        let exact = (1.0 - Complex64::I / (8.0 * z)) / (2.0 * PI * Complex64::I * z).sqrt();
        assert!((scaled_first_kind(20, z)[0][0] / exact - 1.0).norm() < 1e-11);
    }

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
