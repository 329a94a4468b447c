use curlscope_mesh::Wire;

use super::*;
use crate::wires::tests::{dipole, feed, wire};

fn mesh(wires: &[Wire], h: f64, has_ground: bool) -> WireMesh {
    WireMesh::new(wires, h, has_ground).unwrap()
}

#[test]
fn a_loaded_monopole_has_the_cards_that_nec_expects() {
    let mesh = mesh(&[wire(&[[0.0; 3], [0.0, 0.0, 250.0]], 1.0)], 25.0, true);
    let at = Vector3::new(0.0, 0.0, 112.5);
    let load = SeriesLoad { at, resistance: 50.0, inductance: 1e-8, capacitance: None };
    let deck = nec_deck(&mesh, 0.001, &[1000.0], &[feed([0.0; 3])], &[load], "λ/4\nEN\rGW");
    let expected = "CM ?/4\nCM EN?GW\nCE\nGW 1 10 0 0 0 0 0 2.5E-1 1E-3\nGE 1\nGN 1\n\
        LD 0 1 5 5 5E1 1E-8 0\nEX 0 1 1 0 1 0\nFR 0 1 0 0 2.99792458E2 0\n\
        RP 0 19 73 1000 0 0 5 5\nEN\n";
    assert_eq!(deck, expected);
    assert!(comment_cards(&"x".repeat(500)).lines().all(|card| card.len() <= 80));
}

#[test]
fn a_segment_is_centred_on_each_feed_and_none_is_a_sliver() {
    let mut random = fastrand::Rng::with_seed(2);
    let mesh = mesh(&[dipole(0.0, 1.0, 0.001)], 0.05, false);
    for _ in 0..500 {
        let points = [-0.4, -0.1, 0.2].map(|z| Vector3::z() * (z + 0.27 * random.f64()));
        let Geometry { wires, addresses } = Geometry::new(&mesh, &points);
        for (point, (tag, segment)) in points.iter().zip(addresses) {
            let wire = &wires[tag - 1];
            let centre = wire.line.at((segment as f64 - 0.5) / wire.segments as f64);
            assert!((centre - point).norm() < 0.001);
        }
        assert!(wires.windows(2).all(|pair| pair[0].line.end == pair[1].line.start));
        assert_eq!((wires[0].line.start.z, wires[wires.len() - 1].line.end.z), (-0.5, 0.5));
        assert!(wires.iter().all(|wire| wire.line.length() > 0.012 * wire.segments as f64));
    }
}
