//! Shapes with corners and junctions, against identities that any solution must satisfy.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::{Contour, Shape, direction};
use curlscope_physics::exact::scaled_hankel;
use nalgebra::Vector2;
use num_complex::Complex64;

use super::{
    GALERKIN, Method, Scene, angles, dielectric, disc, far_field_error, polyline, rectangle,
    relative_error, wave,
};
use crate::Testing;
use crate::scattering::{Equation, LineCurrent, Medium, Scatterer, Scattering};

const COARSE: Method = Method { h: 0.05, ..GALERKIN };

/// Lossless scenes with every kind of corner and junction.
fn scenes(is_dirichlet: bool) -> Vec<(&'static str, Scene)> {
    let (d, none) = (is_dirichlet, Scene::default);
    let block = || rectangle(-0.3, -0.2, 0.3, 0.2);
    let glass = if d { dielectric(3.0) } else { Medium { mu: 3.0.into(), ..Medium::VACUUM } };
    let strip = [[-0.4, 0.0], [0.4, 0.0]];
    let triangle = Shape::polygon(polyline(&[[-0.4, 0.0], [0.4, -0.1], [0.3, 0.15]]));
    let outline = [[0.0, 0.0], [0.4, 0.0], [0.4, 0.3], [0.0, 0.3], [0.0, 0.0]];
    vec![
        ("strip", none().sheet(&strip, d)),
        ("block", none().conductor(block(), d)),
        ("triangle", none().conductor(triangle, d)),
        (
            "ellipse",
            none()
                .conductor(Shape::ellipse(Vector2::new(0.1, 0.0), Vector2::new(0.5, 0.05), 0.4), d),
        ),
        ("glass block", none().region(block(), glass)),
        ("closed sheet", none().sheet(&outline, d)),
        ("T", none().sheet(&strip, d).sheet(&[[0.1, 0.0], [0.2, 0.4]], d)),
        ("X", none().sheet(&strip, d).sheet(&[[0.0, -0.3], [0.2, 0.4]], d)),
        ("mixed X", none().sheet(&strip, d).sheet(&[[0.0, -0.3], [0.2, 0.4]], !d)),
        ("fin", none().conductor(disc(0.0, 0.0, 0.2), d).sheet(&[[0.0, 0.1], [0.3, 0.5]], d)),
        ("mixed walls", none().conductor(block(), d).conductor(disc(0.3, 0.0, 0.15), !d)),
        ("patch", none().region(block(), glass).sheet(&[[-0.1, 0.2], [0.5, 0.2]], d)),
        ("pierced", none().region(disc(0.2, 0.05, 0.3), glass).sheet(&strip, d)),
        ("half coated", none().conductor(disc(0.0, 0.2, 0.15), d).region(block(), glass)),
        ("two glasses", none().region(block(), glass).region(disc(0.3, 0.1, 0.2), dielectric(2.0))),
        ("tangent", none().region(disc(0.0, 0.0, 0.3), glass).conductor(disc(0.15, 0.0, 0.15), d)),
    ]
}

#[test]
fn lossless_scatterers_conserve_power_and_are_reciprocal() {
    for is_dirichlet in [true, false] {
        for (name, scene) in scenes(is_dirichlet) {
            let (a, b) = (0.7, 2.9);
            let [there, back] = [a, b + PI].map(|angle| scene.under_wave(COARSE, angle));
            // The optical theorem: the mean of |A|² is -Re A in the forward direction.
            let power =
                angles(48).map(|x| there.scattered_far_field(x).norm_sqr()).sum::<f64>() / 48.0;
            let lost = (power + there.scattered_far_field(a).re).abs() / power;
            let swapped = there.scattered_far_field(b) - back.scattered_far_field(a + PI);
            let error = lost.max(swapped.norm() / power.sqrt());
            assert!(error < 5e-3, "{name}, Dirichlet {is_dirichlet}: {lost}, {swapped}");
        }
    }
}

/// A symmetric matrix conserves power whatever its basis, so this test checks the junctions' bases.
#[test]
fn a_region_of_vacuum_changes_nothing() {
    for is_dirichlet in [true, false] {
        for (name, scene) in scenes(is_dirichlet) {
            let mut with_vacuum = scene.clone();
            with_vacuum.regions.insert(0, (rectangle(-0.13, 0.0, 0.6, 0.33), Medium::VACUUM));
            let [plain, cut] = [scene, with_vacuum].map(|scene| scene.under_wave(COARSE, 0.7));
            let error = far_field_error(&cut, |angle| plain.scattered_far_field(angle));
            assert!(error < 1e-2, "{name}, Dirichlet {is_dirichlet}: {error}");
        }
    }
}

#[test]
fn a_closed_sheet_with_a_fin_scatters_as_a_conductor_with_one() {
    let outline = [[0.0, 0.0], [0.4, 0.0], [0.4, 0.3], [0.0, 0.3], [0.0, 0.0]];
    for is_dirichlet in [true, false] {
        let fin = Scene::default().sheet(&[[0.2, 0.3], [0.3, 0.6]], is_dirichlet);
        let solid = fin.clone().conductor(rectangle(0.0, 0.0, 0.4, 0.3), is_dirichlet);
        let [solid, hollow] =
            [solid, fin.sheet(&outline, is_dirichlet)].map(|s| s.under_wave(GALERKIN, 0.7));
        assert!(far_field_error(&hollow, |angle| solid.scattered_far_field(angle)) < 2e-3);
        assert!(hollow.fields(&[(Vector2::new(0.1, 0.1), 0)])[0][2].norm() < 2e-3);
    }
}

#[test]
fn a_region_cut_in_two_changes_nothing() {
    let medium = Medium { epsilon: Complex64::new(3.0, -0.5), mu: 1.5.into() };
    let whole = Scene::default().region(rectangle(-0.3, -0.2, 0.3, 0.2), medium);
    let cut = whole.clone().region(rectangle(0.1, -0.2, 0.3, 0.2), medium);
    let [whole, cut] = [whole, cut].map(|scene| scene.under_wave(GALERKIN, 0.7));
    assert!(far_field_error(&cut, |angle| whole.scattered_far_field(angle)) < 1e-3);
}

#[test]
fn a_narrow_strip_scatters_as_rayleigh_found() {
    // A Dirichlet strip of width w is a wire of radius w / 4. A Neumann one has A = -j pi (kw)² / 16.
    let kw = 0.01;
    let x = Complex64::from(kw / 4.0);
    let wire = -(Complex64::I * x).exp() / scaled_hankel(x)[0];
    for (is_dirichlet, exact) in [(true, wire), (false, -Complex64::I * PI * kw * kw / 16.0)] {
        let scene = Scene::default().sheet(&[[-0.5, 0.0], [0.5, 0.0]], is_dirichlet);
        for (testing, tolerance) in [(Testing::Galerkin, 1e-3), (Testing::Point, 0.06)] {
            let method = Method { wavenumber: kw, h: 1.0 / 40.0, testing, ..GALERKIN };
            let found = scene.under_wave(method, PI / 2.0).scattered_far_field(PI / 2.0);
            assert!((found / exact - 1.0).norm() < tolerance, "{testing:?}: {found}, not {exact}");
        }
    }
}

#[test]
fn a_line_current_radiates_what_it_would_receive() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut complex = || Complex64::new(random.f64() - 0.5, random.f64() - 0.5);
    let medium = Medium { epsilon: Complex64::new(3.0, -1.0), mu: Complex64::new(1.5, -0.2) };
    let scene = (Scene::default().region(rectangle(-0.3, -0.2, 0.3, 0.2), medium))
        .sheet(&[[-0.1, 0.2], [0.5, 0.2]], false);
    let received = scene.under_wave(GALERKIN, 0.7);
    for at in [Vector2::new(0.1, 0.05), Vector2::new(0.0, -0.4), Vector2::new(0.02, -0.17)] {
        let medium = scene.medium_at(at);
        let current =
            LineCurrent { at, medium, electric: complex(), magnetic: [complex(), complex()] };
        let [hx, hy, ez] = received.fields(&[(at, medium)])[0];
        let reaction = ez * current.electric - hx * current.magnetic[0] - hy * current.magnetic[1];
        let sent = scene.try_solve(GALERKIN, &[], &[current]).unwrap().total_far_field(0.7 + PI);
        assert!((sent / (-TAU / 4.0 * reaction) - 1.0).norm() < 2e-3, "{at}: {sent}, {reaction}");
    }
}

#[test]
fn with_no_contour_a_line_current_radiates_freely() {
    let scatterer =
        Scatterer { contour: &Contour::default(), boundaries: &[], media: &[Medium::VACUUM] };
    let current = LineCurrent {
        at: Vector2::zeros(),
        medium: 0,
        electric: Complex64::ONE,
        magnetic: [Complex64::ZERO; 2],
    };
    let (equation, testing) = (Equation::Cfie, Testing::Galerkin);
    let found =
        Scattering::solve(scatterer, 2.0, equation, false, testing, &[], &[current], &mut |_| {})
            .unwrap();
    let points: Vec<_> = (1..300).map(|i| (direction(1.0) * 0.07 * f64::from(i), 0)).collect();
    let exact = |r: f64| -0.5 * Complex64::new(libm::j0(2.0 * r), -libm::y0(2.0 * r));
    let pairs =
        found.fields(&points).into_iter().zip(&points).map(|(f, p)| (f[2], exact(p.0.norm())));
    assert!(relative_error(pairs) < 1e-7);
    assert_eq!((found.unknowns(), found.total_far_field(1.0)), (0, (-0.5).into()));
}

#[test]
fn the_unit_of_length_and_the_origin_make_no_difference() {
    let solve = |scale: f64, shift: f64| {
        let place = |x: f64| scale * (x + shift);
        let scene = (Scene::default().conductor(disc(place(0.0), place(0.2), 0.15 * scale), false))
            .region(rectangle(place(-0.3), place(-0.2), place(0.3), place(0.2)), dielectric(3.0));
        let found =
            scene.under_wave(Method { wavenumber: TAU / scale, h: 0.047 * scale, ..GALERKIN }, 0.7);
        let near = found.fields(&[(Vector2::new(place(0.1), place(-0.1)), 1)])[0][0];
        [found.scattered_far_field(2.0).norm(), near.norm(), found.condition()]
    };
    let expected = solve(1.0, 0.0);
    for found in [solve(1e-9, 0.0), solve(1e6, 1e4)] {
        let errors = [0, 1, 2].map(|i| (found[i] / expected[i] - 1.0).abs());
        assert!(errors[0] < 1e-5 && errors[1] < 1e-5 && errors[2] < 0.02, "{errors:?}");
    }
}

#[test]
fn what_is_not_refused_agrees_with_the_default_method() {
    let mut refused = 0;
    for is_te in [false, true] {
        for (name, scene) in scenes(!is_te) {
            let expected = scene.under_wave(COARSE, 0.7);
            let methods = [
                (Method { equation: Equation::Efie, is_te, ..COARSE }, 1e-2),
                (Method { equation: Equation::Mfie, is_te, ..COARSE }, 3e-2),
                (Method { testing: Testing::Point, h: 0.01, ..COARSE }, 0.1),
            ];
            for (method, tolerance) in methods {
                let Ok(found) = scene.try_solve(method, &[wave(0.7)], &[]) else {
                    refused += 1;
                    continue;
                };
                let error = far_field_error(&found, |angle| expected.scattered_far_field(angle));
                assert!(error < tolerance, "{name}, {method:?}: {error}");
            }
        }
    }
    assert!((10..30).contains(&refused), "{refused}");
}

#[test]
fn a_point_above_a_thin_plate_is_not_taken_to_be_behind_its_underside() {
    // The bump cuts the top into short segments, while those of the underside stay long.
    let plate = Scene::default().conductor(rectangle(-0.5, -0.002, 0.5, 0.0), true);
    let scene = plate.conductor(rectangle(0.0, -0.001, 0.05, 0.01), true);
    let points: Vec<_> =
        (20..200).map(|i| (Vector2::new(-5e-4 * f64::from(i), 0.004), 0)).collect();
    let fields = scene.under_wave(COARSE, -PI / 2.0).fields(&points);
    assert!(fields.iter().all(|field| field[0].norm() > 0.5), "the top is lit");
}

#[test]
fn the_cfie_stays_well_conditioned_at_a_resonance_of_a_conductor_with_a_fin() {
    for (is_dirichlet, ka) in [(true, 2.404_826), (false, 1.841_184)] {
        let body = Scene::default().conductor(disc(0.0, 0.0, ka / TAU), is_dirichlet);
        let scene = body.sheet(&[[0.0, 0.1], [0.0, 0.7]], is_dirichlet);
        let [efie, cfie] = [Equation::Efie, Equation::Cfie].map(|equation| {
            scene.under_wave(Method { equation, is_te: !is_dirichlet, ..GALERKIN }, 0.7).condition()
        });
        assert!(efie > 20.0 * cfie, "{efie}, {cfie}");
    }
}

#[test]
fn a_thin_plate_scatters_as_a_sheet() {
    for is_dirichlet in [true, false] {
        let plate = Shape::polygon(polyline(&[[-0.4, 0.0], [0.4, 0.0], [0.1, 1e-4]]));
        let plate = Scene::default().conductor(plate, is_dirichlet).under_wave(GALERKIN, 0.7);
        let sheet = Scene::default()
            .sheet(&[[-0.4, 0.0], [0.4, 0.0]], is_dirichlet)
            .under_wave(GALERKIN, 0.7);
        let error = far_field_error(&plate, |angle| sheet.scattered_far_field(angle));
        assert!(error < 1e-2, "Dirichlet {is_dirichlet}: {error}");
    }
}
