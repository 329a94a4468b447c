use nalgebra::Vector3;

use super::WireDefectKind::*;
use super::*;

/// Wires of radius 0.001 in the plane y = 0, from their points' x and z.
fn wires(points: &[&[[f64; 2]]]) -> Vec<Wire> {
    let wire = |points: &&[[f64; 2]]| Wire {
        points: points.iter().map(|&[x, z]| Vector3::new(x, 0.0, z)).collect(),
        radius: 0.001,
    };
    points.iter().map(wire).collect()
}

#[test]
fn runs_are_cut_evenly_and_joined_at_their_listed_points() {
    let tee = wires(&[&[[-0.3, 1.0], [0.0, 1.0], [0.25, 1.0]], &[[0.0, 0.0], [1e-13, 1.0]]]);
    let mesh = WireMesh::new(&tee, 0.1, true).unwrap();
    assert_eq!(WireMesh::segment_count(&tee, 0.1, true), 18.0);
    assert_eq!((mesh.segments.len(), mesh.nodes.len(), mesh.joints.len()), (18, 20, 19));
    let tips: Vec<_> = (0..18).filter(|&k| mesh.segments[k].is_tip).collect();
    assert!(tips == [0, 7] && (mesh.line(0).length() - 0.01).abs() < 1e-12);
    assert_eq!(mesh.joints.iter().map(Vec::len).max(), Some(3));
    assert!(mesh.is_grounded(SegmentEnd { segment: 8, end: 0 }));
    let place = mesh.nearest(Vector3::new(0.0, 0.5, 0.125));
    assert_eq!(place.segment, 9);
    assert!((place.fraction - 0.25).abs() + (place.distance - 0.5).abs() < 1e-12);
    assert_eq!(WireMesh::segment_count(&tee[1..], 5.0, false), 4.0);
    assert!(WireMesh::segment_count(&tee, 1e-30, true) > 1e30);
}

#[test]
fn a_wire_that_cannot_be_solved_is_named() {
    let cases: [(&[[f64; 2]], _); 7] = [
        (&[[1.0, 1.0]], WireError::ZeroLength { wire: 1 }),
        (&[[1.0, 1.0], [1.0, 1.0]], WireError::ZeroLength { wire: 1 }),
        (&[[1.0, 1.0], [1.0, f64::NAN]], WireError::BadNumber { wire: 1 }),
        (&[[1.0, 1.0], [1.0, -0.1]], WireError::BelowGround { wire: 1 }),
        (&[[1.0, 0.0], [2.0, 0.0]], WireError::InGround { wire: 1 }),
        (&[[0.0, 2.0], [0.0, 0.9]], WireError::Overlap { wire: 1, other: 0 }),
        (&[[1.0, 1.0], [2.0, 1.0], [1.5, 1.0]], WireError::Overlap { wire: 1, other: 1 }),
    ];
    for (points, error) in cases {
        let both = wires(&[&[[0.0, 0.0], [0.0, 1.0]], points]);
        assert_eq!(WireMesh::new(&both, 0.1, true).err(), Some(error));
    }
}

#[test]
fn near_misses_are_defects_and_proper_joints_are_not() {
    let ring = |k: i32| (f64::from(k) * std::f64::consts::TAU / 90.0).sin_cos();
    let ring: Vec<_> = (0..=90).map(ring).map(|(x, z)| [0.01 * x, 1.01 - 0.01 * z]).collect();
    let cases: [(&[[f64; 2]], &[_]); 11] = [
        (&[[0.0, 1.0], [0.1, 0.5]], &[]),
        (&[[0.0, 1.0], [0.001, 1.0], [0.002, 1.001], [1.0, 1.0]], &[]),
        (&[[0.005, 0.1], [0.005, 1.0]], &[]),
        (&ring, &[]),
        (&[[0.003, 0.1], [0.003, 1.0]], &[NearlyTouch]),
        (&[[0.0, 1.0], [0.002, 0.5]], &[NearlyTouch]),
        (&[[0.0, 1.008], [0.0, 2.0]], &[EndsMiss]),
        (&[[-1.0, 0.5], [1.0, 0.6]], &[Cross]),
        (&[[0.0, 0.5], [1.0, 0.5]], &[Cross]),
        (&[[1.0, 0.001], [1.0, 1.0]], &[NearGround]),
        (&[[1.0, 0.0], [1.0, 0.001], [1.0, 1.0]], &[]),
    ];
    for (points, kinds) in cases {
        let both = wires(&[&[[0.0, 0.0], [0.0, 1.0]], points]);
        let defects = WireMesh::new(&both, 0.1, true).unwrap().defects();
        assert_eq!(defects.iter().map(|d| d.kind).collect::<Vec<_>>(), kinds, "{points:?}");
    }
}
