//! Comparisons with nec2c and with closed forms.

use std::f64::consts::PI;

use nalgebra::Vector3;

use super::*;
use crate::wires::FREE_SPACE_IMPEDANCE;

#[test]
fn impedance_and_gain_agree_with_nec2c() {
    let yagi = [(-0.2, 0.5), (0.0, 0.47), (0.2, 0.43)].map(|(x, length)| dipole(x, length, 0.002));
    let folded = [(0.0, -1.0), (0.0, 1.0), (0.02, 1.0), (0.02, -1.0), (0.0, -1.0)];
    let folded = wire(&folded.map(|(x, z)| [x, 0.0, 0.235 * z]), 0.0005);
    let turn = |k: u32| {
        let turns = f64::from(k) / 16.0;
        [0.16 * (TAU * turns).cos(), 0.16 * (TAU * turns).sin(), 0.04 + 0.22 * turns]
    };
    let helix: Vec<_> = [[0.16, 0.0, 0.0]].into_iter().chain((0..=96).map(turn)).collect();
    // Each case has wires, h, whether there is a ground, the feed's x, and nec2c's ohms and dBi.
    let cases = [
        (vec![dipole(0.0, 0.5, 0.001)], 0.5 / 21.0, false, 0.0, [84.8, 48.0, 2.18]),
        (vec![dipole(0.0, 0.5, 0.001)], 0.5 / 41.0, false, 0.0, [85.7, 48.7, 2.18]),
        (yagi.to_vec(), 0.47 / 41.0, false, 0.0, [32.2, 16.8, 8.45]),
        (vec![ring(1.1, 82, 0.001)], 0.02, false, 0.175, [161.3, 59.9, 3.80]),
        (vec![folded], 0.02, false, 0.0, [307.3, 68.2, 2.31]),
        (top_hat(), 0.01, true, 0.0, [14.9, 25.8, 4.86]),
        (vec![wire(&helix, 0.002)], 0.02, true, 0.16, [229.5, -40.1, 9.49]),
    ];
    for (wires, h, has_ground, x, [resistance, reactance, gain]) in cases {
        // NEC's feed at the ground is a whole segment, and its image another.
        let gap = if has_ground { 2.0 * h } else { GAP };
        let antenna = solve(&wires, h, has_ground, &[Feed { gap, ..feed([x, 0.0, 0.0]) }], &[]);
        let (found, expected) =
            (antenna.input_impedances()[0], Complex64::new(resistance, reactance));
        assert!((found - expected).norm() < 0.05 * expected.norm() + 4.0, "{found} for {expected}");
        assert!((10.0 * antenna.max_gain().0.log10() - gain).abs() < 0.2, "{expected}");
    }
}

#[test]
fn tiny_antennas_have_their_radiation_resistance() {
    for size in [1e-2, 1e-3, 1e-4] {
        let short = [dipole(0.0, size, 1e-5 * size)];
        let narrow = Feed { gap: size / 50.0, ..feed([0.0; 3]) };
        let small = [ring(size, 64, 1e-3 * size)];
        for (antenna, ratio) in [
            (solve(&short, size / 40.0, false, &[narrow], &[]), size.powi(2)),
            (solve(&small, size, false, &[feed([size, 0.0, 0.0])], &[]), size.powi(4)),
        ] {
            let expected = FREE_SPACE_IMPEDANCE * PI / 6.0 * ratio;
            assert!((antenna.input_impedances()[0].re / expected - 1.0).abs() < 0.01);
            assert!((antenna.max_gain().0 - 1.5).abs() < 0.001);
        }
    }
}

#[test]
fn a_small_loop_has_the_inductance_of_a_tube() {
    let antenna = solve(&[ring(0.001, 128, 1e-6)], 1.0, false, &[feed([1.0, 0.0, 0.0])], &[]);
    let expected = FREE_SPACE_IMPEDANCE * 0.001 * ((8e3 / TAU).ln() - 2.0);
    assert!((antenna.input_impedances()[0].im / expected - 1.0).abs() < 0.001);
}

#[test]
fn the_impedance_converges_at_first_order_or_better_with_segments_shorter_than_the_radius() {
    let z = [100.0, 200.0, 400.0].map(|n| impedance(&[dipole(0.0, 0.5, 0.01)], 0.5 / n));
    let order = ((z[0] - z[1]).norm() / (z[1] - z[2]).norm()).log2();
    assert!((1.0..2.0).contains(&order) && (z[1] - z[2]).norm() < 0.1, "{order}");
}

#[test]
fn the_greatest_gain_is_that_of_a_fine_search() {
    let mut random = fastrand::Rng::with_seed(5);
    for has_ground in [false, true, false, true] {
        let points = [(); 5].map(|_| [(); 3].map(|_| 0.1 + 1.5 * random.f64()));
        let antenna = solve(&[wire(&points, 1e-4)], 0.1, has_ground, &[feed(points[2])], &[]);
        let (greatest, direction) = antenna.max_gain();
        let gain = |_| antenna.gain(Vector3::from_fn(|_, _| random.f64() - 0.5));
        let searched = (0..30_000).map(gain).fold(0.0, f64::max);
        assert!(searched < greatest * 1.000001 && searched > 0.98 * greatest);
        assert!((antenna.gain(direction) / greatest - 1.0).abs() < 1e-9);
    }
}
