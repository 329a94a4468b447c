//! Sines and cosines with no branches or calls, so that the loops that use them are vectorised.

use std::f64::consts::{PI, TAU};

/// Adding and then subtracting this rounds a number under 2^51 to an integer.
const ROUNDING_SHIFT: f64 = 1.5 * (1u64 << 52) as f64;
/// The terms kept of each Taylor series. The first one left out is under 1e-12 at pi / 2.
const TERMS: usize = 8;

/// The coefficients 1/n!, -1/(n + 2)!, 1/(n + 4)! and so on, for n of 2 or 3.
const fn alternating_series(n: usize) -> [f64; TERMS] {
    let mut coefficients = [1.0 / (n * (n - 1)) as f64; TERMS];
    let mut k = 1;
    while k < TERMS {
        coefficients[k] = -coefficients[k - 1] / ((n + 2 * k) * (n + 2 * k - 1)) as f64;
        k += 1;
    }
    coefficients
}

pub struct Phase {
    pub cos: f64,
    pub sin: f64,
    /// x - sin x, with no cancellation when x is small.
    pub x_minus_sin: f64,
}

impl Phase {
    /// The functions of x, from the Taylor series of half the angle that is left after whole turns.
    #[inline(always)]
    pub fn of(x: f64) -> Self {
        let turns = (x * (1.0 / TAU) + ROUNDING_SHIFT) - ROUNDING_SHIFT;
        let half = 0.5 * x - PI * turns;
        let square = half * half;
        let sum = |series: [f64; TERMS]| series.iter().rev().fold(0.0, |sum, c| (sum + c) * square);
        let one_minus_cos = sum(const { alternating_series(2) });
        let half_minus_sin = half * sum(const { alternating_series(3) });
        let sin = half - half_minus_sin;
        Self {
            cos: 1.0 - 2.0 * sin * sin,
            sin: 2.0 * sin * (1.0 - one_minus_cos),
            x_minus_sin: TAU * turns + 2.0 * (half_minus_sin + sin * one_minus_cos),
        }
    }
}

#[test]
fn the_series_match_the_library_functions() {
    for x in (-3000..3000).map(|k| f64::from(k) * 0.0371) {
        let Phase { cos, sin, x_minus_sin } = Phase::of(x);
        assert!(
            (cos - x.cos()).abs() + (sin - x.sin()).abs() + (x_minus_sin - x + sin).abs() < 1e-11
        );
    }
    assert!((Phase::of(1e-7).x_minus_sin * 6e21 - 1.0).abs() < 1e-14);
}
