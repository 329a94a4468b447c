//! Circular cylinders, against their series solutions.

use std::f64::consts::{PI, TAU};

use curlscope_mesh::direction;
use curlscope_physics::exact::{Body, Cylinder, PlaneWave};
use curlscope_physics::{BoundaryCondition, Envelope, Material, Polarisation, Signal};
use nalgebra::Vector2;
use num_complex::Complex64;

use super::{GALERKIN, Method, Scene, angles, dielectric, disc, far_field_error, relative_error};
use crate::Testing;
use crate::scattering::{Equation, LineCurrent, Medium, Scattering, Wave};

const PEC: Body = Body::Conductor(BoundaryCondition::Pec);

fn lossy(epsilon: f64, sigma: f64) -> Body {
    Body::Dielectric(Material { epsilon, mu: 1.0, sigma })
}

/// A cylinder of radius 1 under a plane wave, by the method of moments and by the Mie series.
struct Comparison {
    scene: Scene,
    method: Method,
    found: Scattering,
    exact: Cylinder,
}

impl Comparison {
    fn new(body: Body, method: Method) -> Self {
        let (k, angle, shape) = (method.wavenumber, 0.0, disc(0.0, 0.0, 1.0));
        let scene = match body {
            Body::Conductor(_) => Scene::default().conductor(shape, !method.is_te),
            Body::Dielectric(m) => {
                let (a, b) = (Complex64::new(m.epsilon, -m.sigma / k), m.mu.into());
                let (epsilon, mu) = if method.is_te { (b, a) } else { (a, b) };
                Scene::default().region(shape, Medium { epsilon, mu })
            }
        };
        let wave = PlaneWave {
            polarisation: if method.is_te { Polarisation::Te } else { Polarisation::Tm },
            signal: Signal {
                wavelength: TAU / k,
                amplitude: 1.0,
                phase: 0.0,
                envelope: Envelope::Steady,
            },
            direction: direction(angle),
            origin: Vector2::zeros(),
            half_space: None,
        };
        let phasor = wave.steady()(Vector2::zeros())[2];
        let waves = [Wave { direction: wave.direction, phasor }];
        let found = scene.try_solve(method, &waves, &[]).unwrap();
        Self { scene, method, found, exact: Cylinder::new(wave, Vector2::zeros(), 1.0, body) }
    }

    /// The worst error in decibels, wherever the pattern is within `depth` decibels of its peak.
    fn decibels(&self, depth: f64) -> f64 {
        let level = |a: Complex64| 20.0 * a.norm().log10();
        let exact = |angle| level(self.exact.far_field(angle));
        let peak = angles(360).map(exact).fold(f64::MIN, f64::max);
        let errors = (angles(360).filter(|&angle| exact(angle) > peak - depth))
            .map(|angle| (level(self.found.scattered_far_field(angle)) - exact(angle)).abs());
        errors.max_by(f64::total_cmp).unwrap()
    }

    /// The relative error of a conductor's current, at some fractions along every segment.
    fn current_error(&self, fractions: &[f64]) -> f64 {
        let contour = self.scene.contour(self.method.h, self.method.testing);
        relative_error(contour.segments.iter().enumerate().flat_map(|(index, segment)| {
            fractions.iter().map(move |&s| {
                let traces = self.found.traces(index, s);
                (traces.value + traces.flux, self.exact.surface_current(segment.curve.at(s)))
            })
        }))
    }

    /// The relative error of all three components on a circle.
    fn field_error(&self, radius: f64) -> f64 {
        let medium = self.scene.medium_at(Vector2::new(radius, 0.0));
        let points: Vec<_> = angles(210).map(|angle| (direction(angle) * radius, medium)).collect();
        let exact = self.exact.clone().steady();
        let fields = self.found.fields(&points).into_iter().zip(&points);
        relative_error(fields.flat_map(|(found, &(p, _))| found.into_iter().zip(exact(p))))
    }
}

fn at_size(ka: f64, is_te: bool) -> Method {
    Method { wavenumber: ka, h: TAU / ka / 30.0, is_te, ..GALERKIN }
}

#[test]
fn cylinders_agree_with_the_mie_series_even_at_interior_resonances() {
    for body in [PEC, lossy(2.0, 0.0), lossy(4.0, 1.0), lossy(1.0, 100.0), lossy(1.0, 1e9)] {
        for ka in [0.01, 1.841_184, 2.404_826, 3.831_706] {
            for is_te in [false, true] {
                let error = Comparison::new(body, at_size(ka, is_te)).decibels(20.0);
                assert!(error < 0.05, "{body:?} at ka = {ka}, TE {is_te}: {error} dB");
            }
        }
    }
}

#[test]
fn a_dense_dielectric_needs_segments_shortened_by_its_index() {
    for is_te in [false, true] {
        let method = at_size(1.431, is_te);
        let method = Method { h: method.h / 12.0_f64.sqrt(), ..method };
        assert!(Comparison::new(lossy(12.0, 0.1), method).decibels(20.0) < 0.01);
    }
}

#[test]
fn every_equation_gives_the_current_to_second_order() {
    for equation in [Equation::Efie, Equation::Mfie, Equation::Cfie] {
        for is_te in [false, true] {
            let [coarse, fine] = [32.0, 64.0].map(|count| {
                let method = Method { equation, h: TAU / count, ..at_size(PI, is_te) };
                Comparison::new(PEC, method).current_error(&[0.0, 0.3])
            });
            assert!(
                fine < 0.01 && (coarse / fine - 4.0).abs() < 0.5,
                "{equation:?}: {coarse} {fine}"
            );
        }
    }
}

#[test]
fn only_the_cfie_is_well_conditioned_at_an_interior_resonance() {
    let condition = |ka, equation, is_te| {
        Comparison::new(PEC, Method { equation, ..at_size(ka, is_te) }).found.condition()
    };
    for is_te in [false, true] {
        // The EFIE fails at the cavity's resonances in the same polarisation, and the MFIE in the other.
        let [efie, mfie] = if is_te { [1.841_184, 2.404_826] } else { [2.404_826, 1.841_184] };
        assert!(condition(efie, Equation::Efie, is_te) > 1e4);
        assert!(condition(mfie, Equation::Mfie, is_te) > 1e4);
        assert!([efie, mfie].iter().all(|&ka| condition(ka, Equation::Cfie, is_te) < 20.0));
    }
}

#[test]
fn point_matching_agrees_with_a_separate_prototype() {
    // For 64 segments: the current's relative error, the worst error in dB, and the condition number.
    let table = [
        (PI, Equation::Efie, [3.3e-3, 0.009, 21.0]),
        (PI, Equation::Mfie, [0.10, 1.7, 16.0]),
        (PI, Equation::Cfie, [9.6e-3, 0.12, 2.4]),
        (2.404_826, Equation::Efie, [8.2e-2, 0.007, 430.0]),
        (2.404_826, Equation::Cfie, [1.0e-2, 0.12, 2.2]),
    ];
    for (ka, equation, expected) in table {
        let method =
            Method { equation, h: TAU / 64.0, testing: Testing::Point, ..at_size(ka, false) };
        let run = Comparison::new(PEC, method);
        let found = [run.current_error(&[0.5]), run.decibels(100.0), run.found.condition()];
        let is_close = |i: usize| (found[i] / expected[i] - 1.0).abs() < 0.08;
        assert!((0..3).all(is_close), "{equation:?} at {ka}: {found:?}");
    }
}

#[test]
fn the_near_field_is_accurate_right_up_to_the_boundary() {
    for (testing, tolerance) in [(Testing::Galerkin, 2e-3), (Testing::Point, 0.08)] {
        for is_te in [false, true] {
            // Nodes are among the points, and 0.9999 lies between the chords and their arcs.
            let method = Method { testing, h: TAU / 70.0, ..at_size(2.0, is_te) };
            let cases = [(PEC, [1.0, 1.02, 3.0]), (lossy(2.0, 1.0), [0.5, 0.9999, 1.0 + 1e-12])];
            for (body, radii) in cases {
                let run = Comparison::new(body, method);
                for radius in radii {
                    let error = run.field_error(radius);
                    assert!(error < tolerance, "{body:?}, {method:?} at {radius}: {error}");
                }
            }
        }
    }
}

/// Jn and Yn, each with its derivative.
fn bessel(n: i32, x: f64) -> [[f64; 2]; 2] {
    [libm::jn, libm::yn].map(|f| [f(n, x), (f(n - 1, x) - f(n + 1, x)) / 2.0])
}

/// The multiple of Hn(kr) that goes with Jn(kr), if at kr = x the field and its derivative are in
/// the ratio `value` : `slope`.
fn reflection(n: i32, x: f64, [value, slope]: [f64; 2]) -> Complex64 {
    let [j, y] = bessel(n, x).map(|f| f[1] * value - f[0] * slope);
    -j / Complex64::new(j, -y)
}

#[test]
fn a_coated_conductor_agrees_with_its_series() {
    let (inner, index) = (0.3, 1.5);
    for (outer, is_dirichlet) in [(0.45, true), (0.45, false), (0.301, true), (0.301, false)] {
        let term = |n: i32| {
            // In the coating, the combination of Jn and Yn that meets the conductor's condition.
            let [a, b] = bessel(n, index * TAU * inner).map(|f| f[usize::from(!is_dirichlet)]);
            let [j, y] = bessel(n, index * TAU * outer);
            reflection(n, TAU * outer, [b * j[0] - a * y[0], index * (b * j[1] - a * y[1])])
        };
        let exact = |angle: f64| (-12..=12).map(|n| term(n) * (f64::from(n) * angle).cos()).sum();
        let scene = (Scene::default().conductor(disc(0.0, 0.0, inner), is_dirichlet))
            .region(disc(0.0, 0.0, outer), dielectric(index * index));
        let error = far_field_error(&scene.under_wave(GALERKIN, 0.0), exact);
        assert!(error < 5e-4, "radius {outer}, Dirichlet {is_dirichlet}: {error}");
    }
}

#[test]
fn a_line_current_by_a_conductor_agrees_with_its_series() {
    let radius = 0.3;
    for (distance, is_dirichlet, tolerance) in
        [(0.5, true, 1e-4), (0.5, false, 1e-4), (0.303, false, 3e-3)]
    {
        let term = |n: i32| {
            let [[j, _], [y, _]] = bessel(n, TAU * distance);
            let wall = if is_dirichlet { [0.0, 1.0] } else { [1.0, 0.0] };
            -TAU / 4.0 * (j + reflection(n, TAU * radius, wall) * Complex64::new(j, -y))
        };
        let exact = |angle: f64| -> Complex64 {
            (-16..=16).map(|n| term(n) * Complex64::cis(f64::from(n) * (angle + PI / 2.0))).sum()
        };
        let at = Vector2::new(distance, 0.0);
        let current =
            LineCurrent { at, medium: 0, electric: Complex64::ONE, magnetic: [Complex64::ZERO; 2] };
        let scene = Scene::default().conductor(disc(0.0, 0.0, radius), is_dirichlet);
        let found = scene.try_solve(GALERKIN, &[], &[current]).unwrap();
        let error = relative_error(angles(36).map(|a| (found.total_far_field(a), exact(a))));
        assert!(error < tolerance, "at {distance}, Dirichlet {is_dirichlet}: {error}");
    }
}
