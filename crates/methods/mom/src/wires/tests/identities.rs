//! What must hold for any antenna: conservation, symmetry and circuit laws.

use nalgebra::{Rotation3, Vector3};

use super::*;

fn assert_close(a: Complex64, b: Complex64, tolerance: f64) {
    assert!((a - b).norm() < tolerance * b.norm(), "{a} is not {b}");
}

fn load(at: [f64; 3]) -> Load {
    Load { at: at.into(), impedance: Complex64::new(50.0, -120.0), gap: GAP }
}

#[test]
fn the_input_power_is_radiated_or_absorbed() {
    let pair = [dipole(0.0, 0.5, 0.001), dipole(0.25, 0.45, 0.003)];
    let phased = [feed([0.0; 3]), Feed { voltage: -Complex64::I, ..feed([0.25, 0.0, 0.03]) }];
    let far_apart = [dipole(0.0, 0.5, 0.001), dipole(300.0, 0.5, 0.001)];
    let antennas = [
        solve(&pair, 0.03, false, &phased, &[]),
        solve(&top_hat(), 0.02, false, &[feed([0.0, 0.0, 0.1])], &[]),
        solve(&top_hat(), 0.02, true, &[feed([0.0; 3])], &[load([0.03, 0.0, 0.1])]),
        solve(&[dipole(0.0, 12.3, 0.001)], 0.1, false, &[feed([0.0, 0.0, 2.0])], &[]),
        solve(&far_apart, 0.05, false, &[feed([0.0; 3]), feed([300.0, 0.0, 0.0])], &[]),
    ];
    for antenna in antennas {
        let spent = antenna.radiated_power() + antenna.load_power();
        assert!(
            antenna.is_pattern_resolved() && (spent / antenna.input_power() - 1.0).abs() < 0.002
        );
    }
}

#[test]
fn an_array_fires_towards_its_lagging_element() {
    let pair = [dipole(0.0, 0.1, 0.001), dipole(0.25, 0.1, 0.001)];
    let feeds = [feed([0.0; 3]), Feed { voltage: -Complex64::I, ..feed([0.25, 0.0, 0.0]) }];
    let antenna = solve(&pair, 0.01, false, &feeds, &[]);
    assert!(antenna.gain(Vector3::x()) > 100.0 * antenna.gain(-Vector3::x()));
    let y = antenna.admittance_matrix();
    assert_close(y[0][1], y[1][0], 1e-9);
    assert_close(y[0][0] + y[1][0] * feeds[1].voltage, antenna.input_impedances()[0].inv(), 1e-9);
}

#[test]
fn a_ground_acts_as_the_image_does() {
    for x in [0.0, 0.15] {
        let (top, image) = ([x, 0.0, 0.25], [x, 0.0, -0.25]);
        let monopole = solve(&[wire(&[[0.0; 3], top], 0.001)], 0.025, true, &[feed([0.0; 3])], &[]);
        let both =
            solve(&[wire(&[image, [0.0; 3], top], 0.001)], 0.025, false, &[feed([0.0; 3])], &[]);
        assert_close(2.0 * monopole.input_impedances()[0], both.input_impedances()[0], 1e-5);
        assert!((monopole.max_gain().0 / both.max_gain().0 - 2.0).abs() < 1e-5);
        assert_eq!(monopole.gain(Vector3::new(1.0, 0.0, -0.01)), 0.0);
    }
}

#[test]
fn a_load_at_the_feed_adds_its_impedance() {
    let (wires, at) = ([dipole(0.0, 0.5, 0.001)], [0.0, 0.0, 0.037]);
    let shorted = Feed { voltage: Complex64::ZERO, ..feed([0.0, 0.0, -0.1]) };
    let bare = solve(&wires, 0.007, false, &[feed(at)], &[]).input_impedances();
    let loaded = solve(&wires, 0.007, false, &[feed(at), shorted], &[load(at)]).input_impedances();
    assert_close(loaded[0], bare[0] + load(at).impedance, 1e-10);
    assert_eq!(loaded[1], Complex64::ZERO);
}

#[test]
fn the_impedance_does_not_depend_on_how_the_wires_are_described() {
    let [a, b, c, d] = [[0.0, 0.0, -0.2], [0.0; 3], [0.12, 0.0, 0.16], [0.12, 0.1, 0.16]];
    let whole = wire(&[a, b, c, d], 0.001);
    let expected = impedance(std::slice::from_ref(&whole), 0.02);
    let descriptions: [&[&[[f64; 3]]]; 3] =
        [&[&[d, c, b, a]], &[&[a, b], &[d, c, b]], &[&[c, d], &[b, c], &[b, a]]];
    for lists in descriptions {
        let wires: Vec<_> = lists.iter().map(|points| wire(points, 0.001)).collect();
        assert_close(impedance(&wires, 0.02), expected, 1e-4);
    }
    for scale in [1e-9, 1e6] {
        let turn = Rotation3::from_euler_angles(0.3, 1.1, 2.0);
        let place = |p: &Vector3<f64>| (turn * p).add_scalar(1e4) * scale;
        let moved =
            Wire { points: whole.points.iter().map(place).collect(), radius: 0.001 * scale };
        let mesh = WireMesh::new(&[moved], 0.02 * scale, false).unwrap();
        let feed = Feed { at: place(&b.into()), gap: GAP * scale, ..feed(b) };
        let antenna = Antenna::solve(&mesh, TAU / scale, &[feed], &[], &mut |_| {}).unwrap();
        assert_close(antenna.input_impedances()[0], expected, 1e-6);
    }
}

#[test]
fn currents_follow_the_wire_and_add_up_at_a_junction() {
    let antenna = solve(&top_hat(), 0.02, true, &[feed([0.0; 3])], &[]);
    let (nodes, segments) = (antenna.node_currents(), antenna.segment_currents());
    assert!(nodes.len() == 28 && nodes[0].re > 0.0 && nodes[6] == Complex64::ZERO);
    assert_close(nodes[5], 4.0 * segments[10][0], 1e-4);
    assert_close(
        nodes[5],
        segments[10][0] - segments[9][1] + segments[20][0] - segments[19][1],
        1e-12,
    );
}
