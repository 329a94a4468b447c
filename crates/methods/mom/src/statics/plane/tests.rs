use std::f64::consts::{PI, TAU};

use curlscope_mesh::{Form, direction};
use nalgebra::Vector2;

use super::{ContourCharge, ContourSystem};
use crate::Testing;
use crate::scattering::tests::{Scene, disc};

/// Puts 1 volt on the segments that `is_live` picks, and 0 on the rest. The last of the results is
/// the capacitance over epsilon0.
fn charged(
    scene: &Scene,
    h: f64,
    testing: Testing,
    is_live: impl Fn(Vector2<f64>) -> bool,
) -> (ContourSystem, ContourCharge, f64) {
    let contour = scene.contour(h, testing);
    let potentials: Vec<_> =
        contour.segments.iter().map(|s| f64::from(is_live(s.curve.at(0.5)))).collect();
    let system = ContourSystem::new(&contour, testing, &mut |_| {}).unwrap();
    let charge = system.solve(&potentials);
    let capacitance = charge.charges.iter().zip(&potentials).map(|(q, v)| q * v).sum();
    (system, charge, capacitance)
}

fn two_wires(scale: f64, shift: f64) -> Scene {
    let wire = |x: f64| disc(scale * x, scale * shift, scale);
    Scene::default().conductor(wire(1.5), true).conductor(wire(-1.5), true)
}

/// Checks the order between two meshes, and the relative error on the finer.
fn assert_converges(scene: &Scene, h: f64, exact: f64, cases: [(Testing, f64, f64); 2]) {
    for (testing, order, tolerance) in cases {
        let [coarse, fine] =
            [2.0 * h, h].map(|h| charged(scene, h, testing, |p| p.x > 0.0).2 / exact - 1.0);
        let observed = (coarse / fine).log2();
        assert!(
            (observed - order).abs() < 0.35 && fine.abs() < tolerance,
            "{testing:?}: {observed}, {fine}"
        );
    }
}

#[test]
fn a_two_wire_line_has_its_capacitance() {
    let cases = [(Testing::Galerkin, 3.0, 5e-5), (Testing::Point, 2.0, 2e-3)];
    assert_converges(&two_wires(1.0, 0.0), TAU / 64.0, PI / 1.5_f64.acosh(), cases);
}

#[test]
fn coplanar_strips_have_their_capacitance() {
    // C = K(k') / K(k), where k is the ratio of the inner edges' distance to the outer edges', and
    // K(k) = pi / (2 agm(1, k')).
    let agm = |x: f64| (0..8).fold((1.0_f64, x), |(a, b), _| (a.midpoint(b), (a * b).sqrt())).0;
    let k = 0.5 / 1.5;
    let strips = (Scene::default().sheet(&[[0.5, 0.0], [1.5, 0.0]], true))
        .sheet(&[[-0.5, 0.0], [-1.5, 0.0]], true);
    let cases = [(Testing::Galerkin, 3.0, 2e-4), (Testing::Point, 1.0, 2e-2)];
    assert_converges(&strips, 1.0 / 40.0, agm(f64::sqrt(1.0 - k * k)) / agm(k), cases);
}

#[test]
fn a_coaxial_line_has_its_field_right_up_to_both_conductors() {
    let shield = Form::Difference(vec![disc(0.0, 0.0, 2.5), disc(0.0, 0.0, 2.0)]).into();
    let coax = Scene::default().conductor(disc(0.0, 0.0, 1.0), true).conductor(shield, true);
    for (testing, tolerance) in [(Testing::Galerkin, 1e-4), (Testing::Point, 0.06)] {
        let (system, charge, capacitance) = charged(&coax, 0.1, testing, |p| p.norm() < 1.5);
        assert!((capacitance * 2.0_f64.ln() / TAU - 1.0).abs() < tolerance / 10.0, "{capacitance}");
        assert!(charge.potential_at_infinity.abs() < tolerance);
        let points: Vec<_> =
            (0..60).map(|i| direction(f64::from(i)) * (1.0 + f64::from(i % 3) / 2.0)).collect();
        for (p, (potential, field)) in
            points.iter().zip(system.potentials_and_fields(&charge, &points))
        {
            // On a conductor, the field is taken up to a tenth of a segment away, clear of the nodes.
            let exact = p / (p.norm_squared() * 2.0_f64.ln());
            assert!((potential - (2.0 / p.norm()).log2()).abs() < tolerance, "{p}: {potential}");
            assert!(
                (field - exact).norm() < tolerance.max(0.015) * exact.norm(),
                "{testing:?} at {p}: {field}"
            );
        }
    }
}

#[test]
fn the_unit_of_length_and_the_origin_make_no_difference() {
    let solve = |scale: f64, shift: f64| {
        let (system, charge, capacitance) =
            charged(&two_wires(scale, shift), 0.3 * scale, Testing::Galerkin, |p| p.x > 0.0);
        let (potential, field) =
            system.potentials_and_fields(&charge, &[Vector2::new(0.0, scale * shift)])[0];
        assert!(
            (potential - 0.5).abs() < 1e-3 && (charge.potential_at_infinity - 0.5).abs() < 1e-3
        );
        [capacitance, field.x * scale, system.condition()]
    };
    let expected = solve(1.0, 0.0);
    for found in [solve(1e-9, 0.0), solve(1e6, 1e4)] {
        assert!(
            (0..3).all(|i| (found[i] / expected[i] - 1.0).abs() < 1e-6),
            "{found:?} {expected:?}"
        );
    }
}
